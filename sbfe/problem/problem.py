"""What the user asked: a kind of problem, its formulas and its table."""

import copy
from collections.abc import Container, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self

from sbfe.formula.foreign.scikit_learn_model import is_model, model_text
from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Parsed
from sbfe.kinds.base import Kind
from sbfe.kinds.catalogue import DEFAULT_KIND, kind_named
from sbfe.model.errors import Doubt, InputError
from sbfe.model.limits import MAX_VARIABLES
from sbfe.model.variable import DEFAULT_P, Variable
from sbfe.problem.constants import constant_warnings
from sbfe.problem.data import Observed, observe
from sbfe.problem.odds import can_happen
from sbfe.problem.rows import read_rows, unused_row_warnings
from sbfe.problem.statement import ProblemStatement
from sbfe.tabular.cases import Cases, cases_of

Number = int | float | Fraction | str


class Problem:
    """A formula, with the cost of testing each variable and the probability that it is true.

    Parameters
    ----------
    formula : str or DecisionTreeClassifier
        In the language of docs/formulas.md, or in SQL. Several formulas go on separate lines. A fitted
        scikit-learn tree becomes a formula with the answers of its `predict`.
    costs, probabilities : dict, optional
        By name. A number may be text, such as "1/3" or "20%". What is left out is cost 1 and
        probability 1/2. The order of the names breaks ties.
    kind : str
        "evaluate", "rank", "knapsack", "cover" or "custom".
    states : dict, optional
        For a cover, and for custom tests with more than two outcomes: by name, a list like
        `[{"p": 0.3, "covers": ["u"]}, ...]`.
    values : dict, optional
        For measurements: by name, the probability of each number, word or range, as in
        `{"age": {"< 65": 0.7, ">= 65": 0.3}}`.
    data : path or data frame, optional
        Past cases, with a column for each test. They give every probability, and each solution's
        `cost_on_data`.
    given : bool, optional
        The answer of one yes-or-no formula, if that is known and its cause is sought. Inputs are then drawn
        on condition that they give it, and testing goes on until the outcomes prove it.
    dialect : str, optional
        For reading and writing SQL, as sqlglot names it: "mysql", "tsql" and so on.
    title, notes : str
        Kept with the problem, and shown with it.

    Attributes
    ----------
    formula, kind, given, variables
        Assigning to one checks the problem again. Solutions made earlier keep the problem that they had.
    warnings : tuple of str
        What was read in a way that may not be what was meant. Each has a `fix`: None, or a `label`
        and the whole corrected formula as `text`. So has an `InputError`.

    Raises
    ------
    InputError
        With the place and the fix.

    Examples
    --------
    >>> problem = Problem("a or b", costs={"a": 7})
    >>> problem.formula = "a and c"
    >>> [(v.name, str(v.cost), str(v.p)) for v in problem.variables]
    [('a', '7', '1/2'), ('c', '1', '1/2')]
    """

    formula: str
    kind: str
    title: str
    notes: str
    dialect: str
    given: bool | None
    variables: tuple[Variable, ...]
    _rows: tuple[Variable, ...]  # unused rows too, so that a file is saved whole
    _kind: Kind
    _cases: Cases | None  # never saved, linked or sent to a worker
    _observed: Observed | None
    _warnings: tuple[Doubt, ...]

    def __init__(
        self,
        formula: Any = "",
        costs: Mapping[str, Number] | None = None,
        probabilities: Mapping[str, Number] | None = None,
        *,
        kind: str = DEFAULT_KIND,
        states: Mapping[str, Sequence[Mapping[str, Any]]] | None = None,
        values: Mapping[str, Mapping[Any, Number]] | None = None,
        data: Any = None,
        given: bool | None = None,
        dialect: str = "",
        title: str = "",
        notes: str = "",
    ) -> None:
        records: dict[str, dict[str, Any]] = {}
        for key, column in (("cost", costs), ("p", probabilities), ("states", states), ("values", values)):
            if column is not None and not isinstance(column, Mapping):
                raise InputError(f'Give each {key} under the name of its variable, as in {{"a": ...}}.')
            for name, value in (column or {}).items():
                records.setdefault(name, {"name": name})[key] = value
        formula = model_text(formula) if is_model(formula) else formula
        self._set_up(
            ProblemStatement(formula, kind, title, notes, dialect, given),
            read_rows(list(records.values())),
            data,
        )

    @classmethod
    def _from_rows(cls, statement: ProblemStatement, rows: Iterable[Variable], data: Any = None) -> Self:
        problem = cls.__new__(cls)
        problem._set_up(statement, tuple(rows), data)
        return problem

    @property
    def _statement(self) -> ProblemStatement:
        return ProblemStatement.of(self)

    def _set_up(self, statement: ProblemStatement, rows: tuple[Variable, ...], data: Any) -> None:
        """Changes nothing unless all is well."""
        statement.check()
        kind, told = kind_named(statement.kind), {row.name for row in rows if row._has_p or row.values}
        parsed, cases, observed = _parse(statement, rows, told), None, None
        if data is not None:
            if not kind.answer_is_of_input:
                raise InputError(f"A {kind.name} problem takes no data. Leave the data out.")
            cases = cases_of(data, (*parsed.variables, *(parsed.literal.variables if parsed.literal else ())))
            parsed = _parse(statement, rows, told | cases.headings)
        used, listed = set(parsed.variables), {row.name for row in rows}
        unlisted = [name for name in parsed.variables if name not in listed]
        variables = (
            *(row for row in rows if row.name in used),
            *(Variable(n, _has_p=False) for n in unlisted),
        )
        if len(variables) > MAX_VARIABLES:
            raise InputError(f"There are {len(variables):,} variables; the limit is {MAX_VARIABLES:,}.")
        if cases:
            observed = observe(cases, parsed)
            variables = tuple(map(observed.applied_to, variables))
            rows = tuple({row.name: row for row in (*rows, *variables)}.values())
        understood = kind(parsed, variables)
        understood.check()
        if statement.given is not None:
            statement = statement._replace(given=bool(statement.given))
            _give(understood, bool(statement.given))
        unused = [row.name for row in rows if row.name not in used]
        warnings = (
            *understood.formula_warnings,
            *map(Doubt, observed.warnings if observed else ()),
            *map(Doubt, (*understood.warnings, *unused_row_warnings(unused, unlisted))),
        )
        vars(self).update(_cases=cases, _observed=observed)
        vars(self).update(
            statement._asdict(),
            variables=tuple(understood.variables),
            _warnings=warnings,
            _rows=rows,
            _kind=understood,
        )

    @property
    def warnings(self) -> tuple[Doubt, ...]:
        # Only on demand, since workers and sweeps make many problems and show none.
        return tuple(dict.fromkeys((*self._warnings, *constant_warnings(self._kind))))

    @warnings.setter
    def warnings(self, warnings: Iterable[str]) -> None:
        self._warnings = tuple(w if isinstance(w, Doubt) else Doubt(w) for w in warnings)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ("costs", "probabilities", "states", "values", "data"):
            raise InputError(f"A problem's {name} are given when it is made: Problem(formula, {name}=...).")
        if name not in ("formula", "kind", "dialect", "given", "variables"):
            return super().__setattr__(name, value)
        if name == "variables":
            return self._set_up(self._statement, _checked_rows(value), self._cases)
        return self._set_up(self._statement._replace(**{name: value}), self._rows, self._cases)

    def _with_rows(self, rows: Iterable[Variable]) -> Self:
        return self._from_rows(self._statement, rows)

    def _with_data(self, data: Any) -> Self:
        measured = self._from_rows(self._statement, self._rows, data)
        measured.warnings += tuple(
            doubt
            for doubt in self._warnings
            if doubt not in (*self._kind.warnings, *self._kind.parsed.warnings)
        )
        return measured

    def _with_given(self, given: bool) -> Self:
        twin = copy.copy(self)
        twin.given = given
        twin.warnings = self._warnings
        return twin

    def _key(self) -> tuple[ProblemStatement, tuple[Variable, ...]]:
        """All that the answers depend on."""
        return self._statement._replace(title="", notes=""), self.variables

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self.kind, self.formula))  # cheap, since every cache look-up asks

    def __copy__(self) -> Self:
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        # The syntax tree can be too deep for pickle, so the receiver parses again.
        return self._from_rows, (self._statement, self._rows)

    def __repr__(self) -> str:
        return f"<Problem {self.kind} {self.formula[:60]!r}, {len(self.variables)} variables>"


def _parse(statement: ProblemStatement, rows: Sequence[Variable], told: Container[str]) -> Parsed:
    if (kind := kind_named(statement.kind)).has_formula:
        return parse(
            statement.formula,
            ranking=kind.lines_are_sums,
            dialect=statement.dialect,
            is_told=told.__contains__,
        )
    if statement.formula.strip():
        raise InputError(f"A {kind.name} problem has no formula. Remove it, or choose another kind.")
    return Parsed((), tuple(row.name for row in rows))


def _give(kind: Kind, answer: bool) -> None:
    if not kind.is_true_or_false:
        raise InputError("A known answer goes with one formula that is true or false. Leave it out.")
    if not can_happen(kind.rules[0].parts[0], answer, kind.chance_table()):
        raise InputError(
            f"The answer is said to be {str(answer).lower()}, which cannot happen with this formula and "
            "these probabilities. Change one of them, or leave the answer unknown."
        )
    kind.given = answer


def _checked_rows(variables: object) -> tuple[Variable, ...]:
    if not isinstance(variables, list | tuple) or not all(isinstance(v, Variable) for v in variables):
        raise InputError("The variables must be a list of sbfe.Variable.")
    return read_rows([_record(variable) for variable in variables])


def _record(variable: Variable) -> dict[str, Any]:
    p = variable.p if not variable.values and (variable._has_p or variable.p != DEFAULT_P) else None
    record = {
        "name": variable.name,
        "cost": variable.cost,
        "p": p,
        "states": list(map(vars, variable.states)),
    }
    return record | {"values": dict(variable.values) or None}
