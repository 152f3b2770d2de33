"""Warn of a formula that has one value on every input, as far as a bounded effort can tell."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import Context
from functools import lru_cache

from sbfe.formula.names import clip
from sbfe.formula.polarity import BOTH, NEGATIVE, Polarities, polarities
from sbfe.formula.syntax import Compare, Count, Line, Parsed
from sbfe.function.gates.truth_table import TruthTables
from sbfe.function.measurement.diagram import many_diagram
from sbfe.kinds.base import Kind
from sbfe.kinds.classify import Classify
from sbfe.model.errors import Doubt, OutOfReach

# For the whole text. A step is one node, or one node on 4,096 rows of a truth table.
_MAX_STEPS = 30_000
_ROWS_A_STEP = 4_096
_SUM_FACTOR = 8  # a sum takes a word a row, where a gate takes a bit
_MAX_WARNINGS = 3
_MOST_RULES, _SMALL_DIAGRAM = 10, 200
_Constant = tuple[int, Line, bool | str, bool]  # its number, its value, and whether it holds a comparison
_YES_OR_NO = (
    " Each variable is yes or no, and counts as 1 or 0 in a comparison, unless it is given values "
    "(in the editor, type 1 to 5 as its p)."
)


def constant_warnings(kind: Kind) -> tuple[Doubt, ...]:
    if isinstance(kind, Classify):
        return _worded(kind.parsed, _constant_rules(kind))
    return _of_formulas(kind.parsed) if kind.decides_formulas else ()


@lru_cache(maxsize=8)  # the same `Parsed` comes again whenever one cost changes
def _of_formulas(parsed: Parsed) -> tuple[Doubt, ...]:
    return _worded(parsed, _constant_lines(parsed))


def _constant_rules(kind: Classify) -> Iterator[_Constant]:
    for number, (line, rule) in enumerate(zip(kind.parsed.lines[:_MOST_RULES], kind.rules, strict=False), 1):
        with suppress(OutOfReach):
            if (value := Context().run(many_diagram, rule, _SMALL_DIAGRAM).value) is not None:
                yield number, line, value, False


def _worded(parsed: Parsed, constants: Iterable[_Constant]) -> tuple[Doubt, ...]:
    warnings = []
    for number, line, value, compares in constants:
        subject = "The formula" if len(parsed.lines) == 1 else f"Formula {number}"
        subject = f'"{clip(line.name)}"' if line.name else subject
        cause = _YES_OR_NO if compares else ""
        answer = f"'{clip(value)}'" if isinstance(value, str) else str(value).lower()
        warnings.append(Doubt(f"{subject} is always {answer}, so no test is needed.{cause}"))
        if len(warnings) == _MAX_WARNINGS:
            break
    return tuple(warnings)


def _constant_lines(parsed: Parsed) -> Iterator[_Constant]:
    steps = _MAX_STEPS
    for number, line in enumerate(parsed.lines, start=1):
        found = polarities(line.body, most_nodes=steps)
        if found is None:
            return
        effort = found.nodes * (_SUM_FACTOR if found.types & {Compare, Count} else 1)
        steps -= effort
        rows = 2 << sum(sign == BOTH for sign in found.signs.values())
        if (more := effort * rows // _ROWS_A_STEP) <= steps:
            steps -= more
            if (value := _constant_value(line, found)) is not None:
                yield number, line, value, Compare in found.types


def _constant_value(line: Line, found: Polarities) -> bool | None:
    """The variables of one polarity share one column, since all at once they give the extreme values."""
    binate = [name for name, sign in found.signs.items() if sign == BOTH]
    shared = len(binate)
    tables = TruthTables(shared + 1)
    tables.literals.append(tables.literals[shared][::-1])
    index = {name: shared + (sign == NEGATIVE) for name, sign in found.signs.items()}
    index |= {name: test for test, name in enumerate(binate)}
    table = Context().run(tables.of, line.body, index)  # outside any budget, which may have run out
    return {0: False, tables.true: True}.get(table)
