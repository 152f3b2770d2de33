"""Cost tables: CSV, TSV, xlsx or pasted text. docs/files.md describes them."""

import math
import os
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.names import clip
from sbfe.formula.numbers import (
    decimal_mark_of,
    is_blank,
    is_number,
    read_cost,
    read_probability,
    write_number,
)
from sbfe.model.errors import InputError
from sbfe.model.variable import Variable
from sbfe.problem.problem import Problem
from sbfe.problem.rows import MAX_ROWS, check_row_count, read_name, row_place
from sbfe.tabular.columns import Columns, Row, find_columns
from sbfe.tabular.delimited import aligned, csv_text, find_delimiter, read_delimited, unguarded
from sbfe.tabular.encoding import check_size, decode, read_file
from sbfe.tabular.workbook import is_workbook, read_workbook

__all__ = ["CostTable", "TableRow", "apply_table", "csv_text", "load_table", "read_table", "write_table"]

_ROWS_READ = MAX_ROWS + 100  # with room for a title
_PERCENT = re.compile(r"%|percent|\bpct\b", re.IGNORECASE)
_TOTALS = ("total", "totals", "sum", "summe", "gesamt")
_MAX_WARNINGS = 10


@dataclass(frozen=True)
class TableRow:
    """None stands for a number that the table does not give."""

    name: str
    cost: Fraction | None = None
    p: Fraction | None = None


class CostTable(NamedTuple):
    rows: list[TableRow]
    warnings: tuple[str, ...] = ()


def load_table(path: str | os.PathLike[str], expected: Collection[str] = ()) -> CostTable:
    return read_table(read_file(path), os.fspath(path), expected)


def read_table(data: bytes | str, filename: str = "", expected: Collection[str] = ()) -> CostTable:
    """A table, whose format is told from its content.

    `filename` opens any message. The `expected` names, those of the problem, settle a legacy code page.

    >>> read_table("Price;Test\\n1,5;a").rows
    [TableRow(name='a', cost=Fraction(3, 2), p=None)]
    """
    try:
        rows, delimiter = _cells(data, expected)
        return _table(rows, delimiter, expected)
    except InputError as error:
        raise InputError(f"{clip(filename, 200)}: {error}" if filename else str(error)) from None


def apply_table(problem: Problem, table: CostTable) -> Problem:
    """The problem with the table's numbers in place of its own. New rows follow its own."""
    used = {variable.name for variable in problem.variables}
    given = {row.name: row for row in table.rows if row.name in used or (row.cost, row.p) != (None, None)}
    merged = {variable.name: variable for variable in problem._rows}
    strays = [name for name in given if name not in used]
    has_formula = problem._kind.has_formula  # without one, every row would become a test
    for name, row in given.items():
        if has_formula or name in used:
            merged[name] = _overridden(merged.get(name, Variable(name, _has_p=False)), row)
    result = problem._with_rows(merged.values())
    passed_over = [row.name for row in problem._rows if row.name in used and row.name not in given]
    noted = problem.notes.splitlines()  # how a fault tree was read, which its rows cannot show again
    result.warnings += tuple(warning for warning in problem.warnings if warning in noted)
    result.warnings += table.warnings + _stray_warnings(strays, passed_over, has_formula)
    return result


def write_table(variables: Iterable[Variable]) -> str:
    """CSV that reads back to the same names and numbers."""
    rows = (
        (v.name, write_number(v.cost), "" if v.states or v.values else write_number(v.p)) for v in variables
    )
    return csv_text([("name", "cost", "p"), *rows])


def _overridden(variable: Variable, row: TableRow) -> Variable:
    cost = variable.cost if row.cost is None else row.cost
    if row.p is None:
        return replace(variable, cost=cost)
    return replace(variable, cost=cost, p=row.p, values=(), _has_p=True)


def _stray_warnings(strays: list[str], passed_over: list[str], has_formula: bool) -> tuple[str, ...]:
    """What the problem cannot see for itself, since its own rows stand in for the misspelt ones."""
    misses = dict(near_misses(strays, passed_over))
    warnings = [
        f'The table has a row "{clip(row)}", but the problem says "{clip(name)}", which keeps its old '
        "numbers. Are they the same? Then spell them alike."
        for row, name in misses.items()
    ]
    if not has_formula:
        warnings += [
            f'There is no test "{clip(n)}", so its row is ignored.' for n in strays if n not in misses
        ]
    return tuple(warnings[:_MAX_WARNINGS])


def _cells(data: bytes | str, expected: Collection[str]) -> tuple[list[Row], str]:
    """The filled rows, and the delimiter if the table is text."""
    check_size(len(data))
    if isinstance(data, bytes) and is_workbook(data):
        return read_workbook(data, _ROWS_READ), ""
    text = decode(data, expected)
    if re.match(r'\s*\{\s*"', text):
        raise InputError("This looks like a problem file, not a cost table. Open it as a problem.")
    delimiter = find_delimiter(text)
    return aligned(list(islice(read_delimited(text, delimiter), _ROWS_READ)), delimiter), delimiter


def _table(rows: list[Row], delimiter: str, expected: Collection[str]) -> CostTable:
    if len(rows) == _ROWS_READ:
        check_row_count(len(rows))
    columns = find_columns(rows)
    body = _body(rows, columns, delimiter)
    chances = _chances(body, columns)
    mark = decimal_mark_of((row.cell(columns.cost) for row in body), chances)
    if mark is None and delimiter == ";":
        mark = "unsure"  # semicolons go with decimal commas, where 1.200 is a thousand and more
    table: list[TableRow] = []
    seen: dict[str, int] = {}
    for row, text, p_cell in zip(body, _names(body, columns, expected), chances, strict=True):
        name = read_name(text, row.number, seen)
        place, cell = row_place(row.number, name), row.cell(columns.cost)
        cost = None if is_blank(cell) else read_cost(cell, place, mark)
        try:
            p = None if is_blank(p_cell) else read_probability(p_cell, place)
            table.append(TableRow(name, cost, 1 - p if columns.complement and p is not None else p))
        except InputError:
            if not (row is body[-1] and _is_total(name, cost, table)):
                raise
    return CostTable(table, columns.warnings)


def _is_total(name: str, cost: Fraction | None, above: list[TableRow]) -> bool:
    """A spreadsheet's last row of sums is no test, and its "probability" is no mistake."""
    costs = math.fsum(row.cost or 0 for row in above)
    return name.casefold().rstrip(":") in _TOTALS and cost is not None and math.isclose(cost, costs)


def _body(rows: list[Row], columns: Columns, delimiter: str) -> list[Row]:
    """The rows under the header that say something, without repeats of the header."""
    header = columns.header
    if header:
        rows = [row for row in rows if row.number > header.number and row.cells != header.cells]
    wanted = (columns.name, columns.cost, columns.p)
    body = [row for row in rows if not all(is_blank(row.cell(column)) for column in wanted)]
    body = [row for row in body if not _is_comment(row)]
    if not body:
        raise InputError("The table has headings but no rows.")
    check_row_count(len(body))
    if delimiter in (",", " ") or not header:
        for row in body:
            _check_width(row, columns, delimiter)
    return body


def _is_comment(row: Row) -> bool:
    return str(row.cell(0)).startswith("# ") and not any(map(is_number, row.cells))


def _check_width(row: Row, columns: Columns, delimiter: str) -> None:
    """A comma or a space inside a cell would push the next cells under the wrong headings."""
    width = columns.header.width if columns.header and delimiter == " " else columns.width
    if row.width > width or (delimiter == " " and 1 < row.width < width):
        fixes = {
            ",": "Put quotes around a cell with a comma in it.",
            " ": "Separate cells with tabs or commas.",
        }
        fix = fixes.get(delimiter, 'Add the headings "name", "cost" and "p".')
        raise InputError(f"Row {row.number} has {row.width} cells, but the table has {width} columns. {fix}")


def _chances(body: list[Row], columns: Columns) -> list[object]:
    """The cells of the probability column, with the % that its heading may give them."""
    cells = [row.cell(columns.p) for row in body]
    heading = str(columns.header.cell(columns.p)) if columns.header else ""
    bare = [str(cell).strip() for cell in cells if not is_blank(cell) and "%" not in str(cell)]
    if not bare or not _PERCENT.search(heading):
        return cells
    if all(re.fullmatch(r"0?[.,]\d+|[01](?:[.,]0*)?", text) for text in bare):
        raise InputError(
            f'The heading "{clip(heading)}" says percent, but no number under it is above 1. '
            "Write % after each number, or take it out of the heading."
        )
    return [cell if is_blank(cell) or "%" in str(cell) else f"{cell}%" for cell in cells]


def _names(body: list[Row], columns: Columns, expected: Collection[str]) -> list[str]:
    """Without the colon that follows each name in a list such as `fever: 4`."""
    cells = (row.cell(columns.name) for row in body)
    names = ["" if cell is None else unguarded(str(cell).strip()) for cell in cells]
    is_list = not columns.header and all(name.endswith(":") and name not in expected for name in names)
    return [name[:-1] for name in names] if is_list else names
