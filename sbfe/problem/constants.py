"""Warn of a formula that has one value on every input, as far as a bounded effort can tell."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from contextvars import Context
from functools import lru_cache

from sbfe.formula.names import clip
from sbfe.formula.polarity import BOTH, NEGATIVE, POSITIVE, Polarities, polarities
from sbfe.formula.syntax import Compare, Count, Node, Parsed
from sbfe.function.diagram.bdd import diagram_of
from sbfe.function.gates.truth_table import TruthTables
from sbfe.function.rule import Rule
from sbfe.kinds.base import Kind
from sbfe.model.errors import Doubt, OutOfReach
from sbfe.model.question import Value

# For the whole text. A step is one node, or one node on 4,096 rows of a truth table.
_MAX_STEPS = 30_000
_ROWS_A_STEP = 4_096
_SUM_FACTOR = 8  # a sum takes a word a row, where a gate takes a bit
_MAX_WARNINGS = 3
_MOST_RULES, _SMALL_DIAGRAM = 10, 200
_YES_OR_NO = (
    " Each variable is yes or no, and counts as 1 or 0 in a comparison, unless it is given values "
    "(in the editor, type 1 to 5 as its p)."
)


def constant_warnings(kind: Kind) -> tuple[Doubt, ...]:
    return _warnings(kind.parsed, tuple(kind.rules), has_measurements=bool(kind.scales))


@lru_cache(maxsize=8)  # The same rules come again whenever one cost changes.
def _warnings(parsed: Parsed, rules: tuple[Rule, ...], has_measurements: bool) -> tuple[Doubt, ...]:
    warnings = []
    for number, value, compares in _constants(rules):
        line = parsed.lines[number - 1]
        subject = "The formula" if len(parsed.lines) == 1 else f"Formula {number}"
        subject = f'"{clip(line.name)}"' if line.name else subject
        cause = _YES_OR_NO if compares and not has_measurements else ""
        answer = f"'{clip(value)}'" if isinstance(value, str) else str(value).lower()
        warnings.append(Doubt(f"{subject} is always {answer}, so no test is needed.{cause}"))
        if len(warnings) == _MAX_WARNINGS:
            break
    return tuple(warnings)


def _constants(rules: Sequence[Rule]) -> Iterator[tuple[int, Value, bool]]:
    """Each constant formula's number, its answer, and whether it holds a comparison."""
    steps = _MAX_STEPS
    for number, rule in enumerate(rules, start=1):
        # Truth tables on the atoms know neither named answers nor how one test's atoms hang together.
        if not (rule.is_true_or_false and rule.atoms.are_tests):
            if number <= _MOST_RULES and (answer := Context().run(_constant_answer, rule)) is not None:
                yield number, answer, False
            continue
        if (found := polarities(rule.formula, most_nodes=steps)) is None:
            return
        effort = found.nodes * (_SUM_FACTOR if found.types & {Compare, Count} else 1)
        steps -= effort
        rows = 2 << sum(sign == BOTH for sign in found.signs.values())
        if (more := effort * rows // _ROWS_A_STEP) <= steps:
            steps -= more
            if (value := _constant_value(rule.formula, found)) is not None:
                yield number, value, Compare in found.types


def _constant_answer(rule: Rule) -> Value | None:
    with suppress(OutOfReach):
        values = tuple(diagram_of(part, _SMALL_DIAGRAM).value for part in rule.parts)
        return next((answer for answer, code in rule.codes.items() if code == values), None)
    return None


def _constant_value(formula: Node, found: Polarities) -> bool | None:
    """The variables of one polarity share one column, since all at once they give the extreme values."""
    binate = [name for name, sign in found.signs.items() if sign == BOTH]
    tables = TruthTables([2] * (len(binate) + 1))
    shared = {POSITIVE: tables.having(len(binate), 0b10), NEGATIVE: tables.having(len(binate), 0b01)}
    columns = {name: shared[sign] for name, sign in found.signs.items() if sign != BOTH}
    columns |= {name: tables.having(test, 0b10) for test, name in enumerate(binate)}
    table = Context().run(tables.of, formula, columns)  # This is outside any budget, which may have run out.
    return {0: False, tables.true: True}.get(table)
