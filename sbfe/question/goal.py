"""Test until a user's own utility reaches its goal."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sbfe.arrays import UNTESTED, Seen, with_outcome
from sbfe.question.base import Question, Result
from sbfe.utility.custom import CustomUtility


@dataclass(frozen=True)
class Goal(Question):
    seen: Seen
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

    def result(self, names: Sequence[str], seen: Seen) -> Result:
        if self.asked and (left := self.asked.given(seen)).settled:
            return left.result(names, seen)
        return super().result(names, seen)
