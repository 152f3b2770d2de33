"""What every exact method provides, and the policy that follows one."""

from abc import ABC, abstractmethod
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from sbfe.arrays import Seen, with_outcome
from sbfe.instance import Instance
from sbfe.strategy.policy import Policy, first_least

Ints = NDArray[np.int64]


class Solver(ABC):
    """A solved problem. It pickles small, so that a worker process can hand it to a page."""

    method: str  # in words that a user can read

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @property
    def nbytes(self) -> int:
        """Roughly the memory held now. What is worked out on demand adds a bounded amount."""
        return 1_000 * (1 + len(self.instance.names))

    @abstractmethod
    def value(self, seen: Seen) -> float:
        """The least expected cost of finishing, from any partial assignment at all."""

    @abstractmethod
    def relevant(self, seen: Seen) -> list[int]:
        """The tests that can still matter, in table order; none when testing may stop."""

    def cost_to_go(self, seen: Seen, test: int) -> float:
        """The expected cost of making `test` now and going on optimally."""
        later = sum(p * self.value(with_outcome(seen, test, s)) for s, p in self.instance.outcomes[test])
        return float(self.instance.costs[test]) + later

    def best(self, seen: Seen) -> int | None:
        """An optimal next test that can matter, or None when testing may stop."""
        tests = self.relevant(seen)
        return tests[first_least(np.array([self.cost_to_go(seen, j) for j in tests]))] if tests else None

    def key(self, seen: Seen) -> Hashable:
        """Partial assignments with equal keys get the same tests from `best` onwards."""
        return seen


class Optimal(Policy[Seen]):
    def __init__(self, solver: Solver) -> None:
        super().__init__(solver.instance)
        self.solver = solver
        self.start = solver.instance.nothing_seen

    def choose(self, state: Seen) -> int | None:
        return self.solver.best(state)

    def after(self, state: Seen, test: int, outcome: int) -> Seen:
        return with_outcome(state, test, outcome)

    def key(self, state: Seen) -> Hashable:
        return self.solver.key(state)
