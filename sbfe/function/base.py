"""What every way of holding a function has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

from sbfe.model.arrays import Floats


class Function(ABC):
    """A true-or-false function of the untested tests, each of which has any number of outcomes.

    It is immutable and hashable, and two that are equal are the same function. "Every input" includes
    those of probability 0, since a plan must be right on them too.
    """

    merges = True  # Different outcomes that leave the same function often leave equal objects.

    @property
    @abstractmethod
    def value(self) -> bool | None:
        """The value on every input, or None if there are two."""

    @property
    @abstractmethod
    def support(self) -> frozenset[int]:
        """The tests that can change the value. One too hard to judge is kept, so none is dropped wrongly."""

    @abstractmethod
    def after(self, test: int, outcome: int) -> Self: ...

    @abstractmethod
    def probability(self, chances: Floats) -> float:
        """The chance of true, given `chances[test, outcome]`. Raises OutOfReach when it is too dear."""

    @property
    def misses_certificates(self) -> bool:
        """Whether `value` may be None although the outcomes so far force it. It is never wrong otherwise."""
        return False

    @property
    def needs_preparing(self) -> bool:
        """Whether `value` and `support` have work to do that `prepare` does far quicker for many at once."""
        return False

    def prepare(self, functions: Sequence[Self]) -> None:  # noqa: B027 - most need nothing
        """Do that work, for functions that are left of this one."""
