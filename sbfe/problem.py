"""What the user asked: a kind of problem, its formulas and its table."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self

from sbfe.errors import InputError
from sbfe.files.rows import read_rows, unused_row_warnings
from sbfe.formula.parse import parse
from sbfe.formula.syntax import Parsed
from sbfe.limits import MAX_VARIABLES
from sbfe.validate import check_meaning
from sbfe.variable import Variable

Number = int | float | Fraction | str
FORMULA_KINDS = ("evaluate", "rank", "knapsack")
FILE_KINDS = (*FORMULA_KINDS, "cover")
_KINDS = (*FILE_KINDS, "custom")


class Problem:
    """A formula, with the cost of testing each variable and the probability that it is true.

    A number may be text, such as "1/3" or "20%". What is left out is cost 1 and probability 1/2.
    For `kind="cover"`, and for tests of `kind="custom"` with more than two outcomes, `states` gives
    each name a list like `[{"p": 0.3, "covers": ["u"]}, ...]`.

    >>> [(v.name, str(v.cost), str(v.p)) for v in Problem("a or b", costs={"a": 7}).variables]
    [('a', '7', '1/2'), ('b', '1', '1/2')]
    """

    def __init__(
        self,
        formula: str = "",
        costs: Mapping[str, Number] | None = None,
        probabilities: Mapping[str, Number] | None = None,
        *,
        kind: str = "evaluate",
        states: Mapping[str, Sequence[Mapping[str, Any]]] | None = None,
        title: str = "",
        notes: str = "",
    ) -> None:
        records: dict[str, dict[str, Any]] = {}
        for key, column in (("cost", costs), ("p", probabilities), ("states", states)):
            if column is not None and not isinstance(column, Mapping):
                raise InputError(f'Give each {key} under the name of its variable, as in {{"a": ...}}.')
            for name, value in (column or {}).items():
                records.setdefault(name, {"name": name})[key] = value
        self._set_up(formula, read_rows(list(records.values())), kind, title, notes)

    @classmethod
    def _from_rows(
        cls, formula: str, rows: Iterable[Variable], kind: str = "evaluate", title: str = "", notes: str = ""
    ) -> Self:
        problem = cls.__new__(cls)
        problem._set_up(formula, tuple(rows), kind, title, notes)
        return problem

    def _set_up(self, formula: str, rows: tuple[Variable, ...], kind: str, title: str, notes: str) -> None:
        for field, text in (("formula", formula), ("title", title), ("notes", notes), ("kind", kind)):
            if not isinstance(text, str):
                raise InputError(f"The {field} must be text, not {type(text).__name__}.")
        if kind not in _KINDS:
            raise InputError(f'There is no kind "{kind}". Choose from {", ".join(FILE_KINDS)}.')
        self.formula, self.kind, self.title, self.notes = formula, kind, title, notes
        self._rows = rows  # unused rows too, so that a file is saved whole
        self._parsed = self._parse()
        used = set(self._parsed.variables)
        listed = {row.name for row in rows}
        unlisted = [name for name in self._parsed.variables if name not in listed]
        self.variables = (*(row for row in rows if row.name in used), *map(Variable, unlisted))
        if len(self.variables) > MAX_VARIABLES:
            raise InputError(f"There are {len(self.variables):,} variables; the limit is {MAX_VARIABLES:,}.")
        unused = [row.name for row in rows if row.name not in used]
        self.warnings = (*self._parsed.warnings, *unused_row_warnings(unused, unlisted))
        check_meaning(kind, self._parsed, self.variables)

    def _parse(self) -> Parsed:
        if self.kind in FORMULA_KINDS:
            return parse(self.formula, ranking=self.kind == "rank")
        if self.formula.strip():
            raise InputError(f"A {self.kind} problem has no formula. Remove it, or choose another kind.")
        return Parsed((), tuple(row.name for row in self._rows))

    def _with_rows(self, rows: Iterable[Variable]) -> Self:
        return self._from_rows(self.formula, rows, self.kind, self.title, self.notes)

    def _key(self) -> tuple[str, str, tuple[Variable, ...]]:
        """All that the answers depend on."""
        return self.kind, self.formula, self.variables

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self.kind, self.formula))  # cheap, since every cache look-up asks

    def __reduce__(self) -> tuple[Any, ...]:
        # The syntax tree can be too deep for pickle, so the receiver parses again.
        return self._from_rows, (self.formula, self._rows, self.kind, self.title, self.notes)

    def __repr__(self) -> str:
        return f"<Problem {self.kind} {self.formula[:60]!r}, {len(self.variables)} variables>"
