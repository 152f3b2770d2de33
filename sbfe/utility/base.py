"""A utility, told through its gap: the goal less the utility reached so far."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

from sbfe.model.arrays import Bools, Floats, Outcomes

EXACT_IN_A_FLOAT = 1 << 53  # Whole numbers below this are.
UtilityState = TypeVar("UtilityState", bound=Hashable)
# From `seen[case, test]` to each case's gap, and its `gains[test, outcome, case]`. They are always finite.
InBulk = Callable[[Outcomes], tuple[Floats, Floats]]


class Utility(ABC, Generic[UtilityState]):
    """A state keeps only what the gap depends on, so that equal remaining problems can be merged."""

    name = ""
    merges = True  # Different outcomes often lead to equal states.
    tells_answer = False  # A state at the goal shows which answer was proved.
    start: UtilityState

    @abstractmethod
    def gap(self, state: UtilityState) -> int:
        """Exact, and 0 just when testing may stop."""

    @abstractmethod
    def after(self, state: UtilityState, test: int, outcome: int) -> UtilityState: ...

    @abstractmethod
    def gains(self, state: UtilityState, untested: Bools) -> Floats:
        """`[test, outcome]` is the share of a positive gap that the outcome would close.

        Shares stay within a float's range where gaps do not. Rows of tests already made mean nothing.
        """

    def at_goal(self, state: UtilityState) -> bool:
        return not self.gap(state)

    def needs_preparing(self, state: UtilityState) -> bool:
        """Whether `gains` has work to do here that `prepare` does far quicker for many states at once."""
        return False

    def prepare(self, states: Sequence[UtilityState]) -> None:
        """Do that work."""

    @property
    def in_bulk(self) -> InBulk | None:
        """A way to the gains of many partial assignments at once, without their states, if there is one."""
        return None

    @property
    def goal(self) -> int:
        return self.gap(self.start)
