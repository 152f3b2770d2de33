"""Test until a user's own utility reaches its goal."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from sbfe.function.measurement.scale import Scale
from sbfe.kinds.base import Kind
from sbfe.model.assignment import UNTESTED, PartialAssignment, with_outcome
from sbfe.model.errors import InputError
from sbfe.model.lazy import cached_property
from sbfe.model.question import Question, Result
from sbfe.model.variable import Variable
from sbfe.utility.base import Utility
from sbfe.utility.custom import CustomUtility, UtilityFunction

_NEEDS_UTILITY = "A custom problem needs a utility of your own: pass utility=your_function."


@dataclass(frozen=True)
class Goal(Question):
    seen: PartialAssignment
    utility: CustomUtility = field(compare=False)
    asked: Question | None = field(compare=False)  # the problem's own question, if it has one

    @property
    def settled(self) -> bool:
        return self.utility.gap(self.seen) == 0

    def after(self, test: int, outcome: int) -> "Goal":
        return Goal(with_outcome(self.seen, test, outcome), self.utility, self.asked)

    def relevant(self) -> frozenset[int]:
        """By submodularity, a test that gains nothing now never will."""
        gap = self.utility.gap(self.seen)
        return frozenset(
            test
            for test, outcomes in enumerate(self.utility.outcomes)
            if self.seen[test] == UNTESTED
            and any(self.utility.gap(with_outcome(self.seen, test, s)) < gap for s in outcomes)
        )

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        if self.asked and (left := self.asked.given(seen)).settled:
            return left.result(names, seen)
        return super().result(names, seen)


class Custom(Kind):
    """Tests with no question of their own."""

    name = "custom"
    task = "reach the goal"
    has_formula = False
    has_states = True

    def check(self) -> None:
        if not self.variables:
            raise InputError("A custom problem needs tests. Name them in costs, probabilities or states.")

    def check_utility(self, name: str | None) -> None:
        raise InputError(_NEEDS_UTILITY)

    def question(self) -> Question:
        raise InputError(_NEEDS_UTILITY)

    def utility(self, name: str | None) -> Utility[Any]:
        raise InputError(_NEEDS_UTILITY)


class OwnUtility(Custom):
    """A problem of any kind, once a user's function says when to stop."""

    def __init__(self, asked: Kind, function: UtilityFunction) -> None:
        super().__init__(asked.parsed, asked.variables)
        if asked.given is not None:
            raise InputError("A utility of your own cannot go with a known answer. Leave one of them out.")
        self._asked, self._function, self.scales = asked, function, asked.scales

    def chances(self, variable: Variable) -> list[Fraction]:
        return self._asked.chances(variable)

    def outcome_of(self, test: int, value: object) -> int:
        return super().outcome_of(test, self._asked.outcome_of(test, value) if self.scale_of(test) else value)

    def scale_of(self, test: int) -> Scale | None:
        return self._asked.scale_of(test)

    def value_of(self, test: int, outcome: int) -> object:
        return self._asked.value_of(test, outcome)

    def check_utility(self, name: str | None) -> None:
        pass

    def own_question(self) -> Question | None:
        """What the problem itself asks, if anything."""
        return None if isinstance(self._asked, Custom) else self._asked.question()

    def question(self) -> Goal:
        return Goal(self._utility.start, self._utility, self.own_question())

    def utility(self, name: str | None) -> CustomUtility:
        return self._utility

    @cached_property
    def _utility(self) -> CustomUtility:
        width = max([2, *map(len, self.exact_chances)])
        return CustomUtility(
            self._on_values if self.scales else self._function,
            self.names,
            list(map(self.admissible, self.index.values())),
            width,
        )

    def _on_values(self, outcomes: dict[str, int]) -> int:
        return self._function(self.values_of(outcomes))

    def outcome_text(self, test: int, outcome: int) -> str:
        return self._asked.outcome_text(test, outcome)

    def event_text(self, test: int, outcome: int) -> str:
        return self._asked.event_text(test, outcome)

    def result_text(self, result: Result) -> str:
        return super().result_text(result) if self._lists_tests(result) else self._asked.result_text(result)

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        return super().leaf_lines(result) if self._lists_tests(result) else self._asked.leaf_lines(result)

    def leaf_meaning(self, result: Result) -> str:
        return super().leaf_meaning(result) if self._lists_tests(result) else self._asked.leaf_meaning(result)

    def _lists_tests(self, result: Result) -> bool:
        """The utility may stop before the problem's own question is settled."""
        return isinstance(result, list) and all(part in self.index for part in result)
