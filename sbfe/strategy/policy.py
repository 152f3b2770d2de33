"""A strategy is a policy. Runs, trees and expected costs all walk one, so they cannot disagree."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

from sbfe.arrays import Floats
from sbfe.instance import Instance

State = TypeVar("State")
TIE = 1e-9  # scores this close, relatively, would be equal in exact arithmetic


def first_least(scores: Floats) -> int:
    """Ties go to the first variable of the table."""
    return int((scores <= scores[scores.argmin()] * (1 + TIE)).argmax())


@dataclass(frozen=True)
class Score:
    """One candidate in the table behind a choice. A strategy fills in what it looks at."""

    test: int
    gain: float | None = None  # as a share of the gap
    residual: float | None = None
    ratio: float | None = None  # cost, or residual cost, over `gain`
    cost_to_go: float | None = None


class Policy(ABC, Generic[State]):
    """A state is all that the policy remembers. It is never changed in place."""

    start: State

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @abstractmethod
    def choose(self, state: State) -> int | None:
        """The next test, or None when testing may stop."""

    @abstractmethod
    def after(self, state: State, test: int, outcome: int) -> State:
        """The state once the chosen `test` has had `outcome`."""

    @abstractmethod
    def key(self, state: State) -> Hashable:
        """States with equal keys go on in the same way."""

    def scores(self, state: State) -> list[Score]:
        """The candidates that `choose` weighed."""
        return []

    def dual(self, state: State) -> float:
        """What the choice here adds to a lower bound on the optimum."""
        return 0.0
