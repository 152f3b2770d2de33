"""What a kind of problem must bring."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from sbfe.formula.names import clip
from sbfe.formula.simplify import substitute
from sbfe.formula.syntax import Node, Parsed
from sbfe.formula.writing.printer import to_text
from sbfe.function.measurement.scale import Scale
from sbfe.function.measurement.sorts import Sort, cannot_be_yes_or_no, sort_of
from sbfe.function.rule import Rule
from sbfe.model.arrays import Floats
from sbfe.model.assignment import PartialAssignment, named
from sbfe.model.errors import Doubt, InputError
from sbfe.model.lazy import cached_property
from sbfe.model.question import Question, Result, Value
from sbfe.model.variable import Variable
from sbfe.utility.base import Utility

_LONGEST_SIMPLIFIED = 3_000  # Nobody reads what is left of a longer formula.
_MOST_LINES_LEFT = 12  # More do not fit in a hover box.


class Kind(ABC):
    """The class describes the kind. An object is one problem, as that kind understands it."""

    name: ClassVar[str]  # in files, links and commands
    title: ClassVar[str] = ""  # in the editor; a kind with none can be made only from Python
    hint: ClassVar[str] = ""  # in the empty formula box

    has_formula: ClassVar[bool] = True
    lines_are_sums: ClassVar[bool] = False
    has_states: ClassVar[bool] = False  # a test lists its outcomes, in place of one p
    takes_measurements: ClassVar[bool] = False
    deterministic: ClassVar[bool] = False  # every test comes out true, whatever its p
    decides_formulas: ClassVar[bool] = False  # testing stops just when every formula's value is certain
    answer_is_of_input: ClassVar[bool] = False  # every input has one, even an impossible one; no run's own

    rules: Sequence[Rule] = ()  # the formulas, if it decides them
    scales: Mapping[int, Scale] = {}  # of the tests whose outcomes are not just no and yes
    warnings: tuple[str, ...] = ()
    given: bool | None = None  # the one formula's answer, if that is known

    def __init__(self, parsed: Parsed, variables: Sequence[Variable]) -> None:
        self.parsed, self.variables = parsed, variables
        self.names = tuple(variable.name for variable in variables)
        self.index = {name: test for test, name in enumerate(self.names)}
        self.sorts = {v.name: sort_of(parsed, v.name, self._measures(v)) for v in variables}
        self.formulas: tuple[Node, ...] = tuple(line.body for line in parsed.lines)
        self.labels = tuple(line.name or f"f{i}" for i, line in enumerate(parsed.lines, 1))

    def _measures(self, row: Variable) -> bool | None:
        """What the row says of its sort."""
        return True if row.values else False if row._has_p or not self.takes_measurements else None

    @property
    def measurements(self) -> list[Variable]:
        """The rows that have `values`, or need them."""
        return [row for row in self.variables if row.values or self.sorts[row.name] != Sort.YES_OR_NO]

    @property
    def formula_warnings(self) -> list[Doubt]:
        """Those about the text that still hold, now that each variable's sort is known."""
        return [
            doubt
            for doubt in self.parsed.warnings
            if all(self.sorts.get(name) == Sort.YES_OR_NO for name in doubt._if_yes_or_no)
        ]

    def check(self) -> None:
        """Raise InputError if the problem is well formed, but makes no sense as one of this kind."""
        self.check_rows()

    def place(self, name: str) -> str:
        return f'Row {self.index[name] + 1} ("{clip(name)}")'

    def check_rows(self) -> None:
        for name in self.parsed.measured:
            row = self.variables[self.index[name]]
            if row._has_p and not row.values and cannot_be_yes_or_no(self.parsed, name):
                raise InputError(
                    f"{self.place(name)} is yes or no (1 or 0), so it cannot be compared with text or with "
                    'other numbers. To evaluate a measurement, give it "values" in place of its "p".'
                )
        if not self.has_states and (stray := next((v.name for v in self.variables if v.states), None)):
            raise InputError(
                f'"{stray}" has states, which only a cover uses. Give it a p, or set the kind to cover.'
            )
        if not self.takes_measurements and (measured := self.measurements):
            raise InputError(
                f"{self.place(measured[0].name)} is a measurement, which a {self.name} problem cannot have. "
                "Give it a p, or set the kind to evaluate."
            )

    def chances(self, variable: Variable) -> list[Fraction]:
        """The probability of each outcome of a test."""
        if variable.states:
            total = sum(state.p for state in variable.states)
            return [state.p / total for state in variable.states]
        p = Fraction(1) if self.deterministic else variable.p
        return [1 - p, p]

    @cached_property
    def exact_chances(self) -> list[list[Fraction]]:
        """By test and outcome."""
        return [self.chances(variable) for variable in self.variables]

    def chance_table(self) -> Floats:
        """`[test, outcome]`."""
        rows = self.exact_chances
        table = np.zeros((len(rows), max([2, *map(len, rows)])))
        for test, row in enumerate(rows):
            table[test, : len(row)] = [float(p) for p in row]
        return table

    def admissible(self, test: int) -> list[int]:
        """The outcomes after which testing can go on to an answer."""
        return [s for s, p in enumerate(self.exact_chances[test]) if p or self.answer_is_of_input]

    def scale_of(self, test: int) -> Scale | None:
        """Which values have which outcome. None if the test shows just the number of its outcome."""
        return self.scales.get(test)

    def outcome_of(self, test: int, value: object) -> int:
        """For what a user says that the test showed. Raises InputError."""
        allowed = self.admissible(test)
        if value not in allowed:
            choices = " or ".join(map(str, allowed))
            raise InputError(f'The outcome of "{self.names[test]}" must be {choices}, not {value!r}.')
        return allowed[allowed.index(value)]

    def value_of(self, test: int, outcome: int) -> object:
        """Something that the test may show, to have this outcome."""
        return outcome

    def values_of(self, outcomes: Mapping[str, int]) -> dict[str, Any]:
        """As a user's function gets them."""
        return {name: self.value_of(self.index[name], outcome) for name, outcome in outcomes.items()}

    def answer_chances(
        self, question: Question, seen: PartialAssignment, chances: Floats
    ) -> dict[Value, float] | None:
        """Of each answer of one formula, or None. Raises OutOfReach when it is too dear."""
        return None

    @property
    def is_true_or_false(self) -> bool:
        return self.one_rule is not None and self.one_rule.is_true_or_false

    @abstractmethod
    def question(self) -> Question: ...

    @abstractmethod
    def utility(self, name: str | None) -> Utility[Any]:
        """The utility of that name, or else the default one."""

    def utility_choices(self) -> list[str]:
        """The utilities that may be asked for by name."""
        return []

    def check_utility(self, name: str | None) -> None:
        if name is not None:
            raise InputError(f'A {self.name} problem has one utility only. Leave out "{name}".')

    @property
    def one_rule(self) -> Rule | None:
        """The formula, when the answer is just its value."""
        return None

    # Plain text. Whoever shows it escapes it.

    @property
    @abstractmethod
    def task(self) -> str:
        """Completes "a plan to"."""

    def outcome_text(self, test: int, outcome: int) -> str:
        return str(outcome)

    def branch_text(self, test: int, outcome: int) -> str:
        """On the edge that leaves a test in a picture."""
        return (
            self.outcome_text(test, outcome)
            if self.variables[test].states or test in self.scales
            else ("no", "yes")[outcome]
        )

    def event_text(self, test: int, outcome: int) -> str:
        return f"{self.names[test]} = {self.branch_text(test, outcome)}"

    def result_text(self, result: Result) -> str:
        return f"tested {tests_text(result)}"

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        """A result in the few characters that fit in a leaf. Height is cheaper there than width."""
        return ("done",)

    def leaf_meaning(self, result: Result) -> str:
        """For a picture's key: what this result's leaf says. It is empty if the leaf needs no key."""
        return "the goal is reached"

    def left_text(self, question: Question, seen: PartialAssignment) -> str:
        """What is left of the problem."""
        if not self.formulas or self.parsed.length > _LONGEST_SIMPLIFIED:
            return f"{len(question.relevant()):,} tests can still matter"
        values = {name: bool(outcome) for name, outcome in named(self.names, seen).items()}
        lines = [to_text(substitute(formula, values)) for formula in self.formulas[:_MOST_LINES_LEFT]]
        if len(self.formulas) > 1:
            lines = [f"{label}: {line}" for label, line in zip(self.labels, lines, strict=False)]
        return ";  ".join(lines) + (";  …" if len(self.formulas) > _MOST_LINES_LEFT else "")


def tests_text(result: Result) -> str:
    assert isinstance(result, list)
    return ", ".join(map(str, result)) or "nothing"
