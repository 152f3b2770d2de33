"""What every kind of problem has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

from sbfe.model.assignment import UNTESTED, PartialAssignment

Value = bool | str  # the answer of one formula
Result = bool | str | list[bool] | list[str] | list[bool | str]


class Question(ABC):
    """What is still to be found out. Immutable and hashable: equal questions cost the same to finish."""

    @property
    @abstractmethod
    def settled(self) -> bool:
        """Whether testing may stop."""

    @abstractmethod
    def after(self, test: int, outcome: int) -> "Question":
        """What is left once an untested `test` has had `outcome`."""

    @abstractmethod
    def relevant(self) -> frozenset[int]:
        """The untested tests that can still affect the result."""

    @property
    def misses_certificates(self) -> bool:
        """Whether the outcomes so far may force the answer although this is not yet `settled`."""
        return False

    @property
    def merges(self) -> bool:
        """Whether different outcomes that leave the same question often leave equal objects."""
        return True

    @property
    def needs_preparing(self) -> bool:
        """Whether `relevant` has work to do that `prepare` does far quicker for many at once."""
        return False

    def prepare(self, questions: Sequence[Self]) -> None:  # noqa: B027 - most need nothing
        """Do that work, for questions that are left of this one."""

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        """The answer to a settled question; unless a kind says otherwise, the names tested."""
        return [name for name, outcome in zip(names, seen, strict=True) if outcome != UNTESTED]

    def given(self, seen: PartialAssignment) -> "Question":
        question = self
        for test, outcome in enumerate(seen):
            if outcome != UNTESTED:
                question = question.after(test, outcome)
        return question
