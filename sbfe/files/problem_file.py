"""Problem files: JSON. docs/files.md describes them."""

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from sbfe.files.document import check_document, document_of, read_document
from sbfe.formula.numbers import write_number
from sbfe.kinds.catalogue import DEFAULT_KIND, kind_named
from sbfe.model.errors import InputError
from sbfe.model.variable import DEFAULT_P, Variable
from sbfe.problem.problem import Problem
from sbfe.problem.rows import read_rows
from sbfe.problem.statement import ProblemStatement


def read_problem(data: bytes | str) -> Problem:
    return problem_from_dict(read_document(data))


def problem_from_dict(document: Mapping[str, Any]) -> Problem:
    document = check_document(document)
    kind = document.get("kind", DEFAULT_KIND)
    if "formula" not in document and kind_named(kind).has_formula:
        raise InputError('The problem has no "formula". Add one, as in {"formula": "a or b"}.')
    rows = read_rows(document.get("variables", []))
    return Problem._from_rows(ProblemStatement.from_document(document), rows)


def problem_to_dict(problem: Problem) -> dict[str, Any]:
    """The whole problem: its rows in order, unused ones too, then the variables that had no row."""
    rows = {row.name: row for row in (*problem._rows, *problem.variables)}
    used = {variable.name for variable in problem.variables}
    records = [_record(row, is_used=row.name in used) for row in rows.values()]
    return document_of(problem._statement, records)


def write_problem(problem: Problem) -> str:
    """The text of a problem file, with one variable a line."""
    document = problem_to_dict(problem)
    rows = ",\n".join(f"    {_json(record)}" for record in document.pop("variables"))
    fields = "".join(f"  {_json(key)}: {_json(value)},\n" for key, value in document.items())
    return f'{{\n{fields}  "variables": [\n{rows}\n  ]\n}}\n'


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _record(row: Variable, is_used: bool) -> dict[str, Any]:
    record: dict[str, Any] = {"name": row.name, "cost": _json_number(row.cost)}
    if row.values:
        record["values"] = {key: _json_number(p) for key, p in row.values}
    elif (not row.states and (is_used or row._has_p)) or row.p != DEFAULT_P:
        record["p"] = _json_number(row.p)
    if row.states:
        record["states"] = [
            {"p": _json_number(state.p), "covers": list(state.covers)} for state in row.states
        ]
    return record


def _json_number(x: Fraction) -> int | float | str:
    """A number where every JSON reader keeps it exact, and text otherwise."""
    if x.denominator == 1:
        return x.numerator if x < 2**53 else write_number(x)
    return float(x) if Fraction(repr(float(x))) == x else write_number(x)
