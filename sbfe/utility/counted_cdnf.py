"""The `cdnf` utility on primes that are too many to list."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.circuit.modular import ModularDiagram
from sbfe.function.circuit.sum_product import SumProduct, leaves_of
from sbfe.function.terms.normal_forms import TooManyPrimes
from sbfe.function.terms.primes import counted_primes
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.model.assignment import PackedAssignment, as_rows, nothing_packed, packed_with
from sbfe.utility.base import Utility
from sbfe.utility.combine import Either

_MOST_PRIMES = 10**300  # gains are worked out in floats
_EXACT_IN_A_FLOAT = 1 << 53


@dataclass(unsafe_hash=True, slots=True)
class Survivors:
    seen: PackedAssignment
    count: float = field(default=0.0, compare=False)
    gains: Floats | None = field(default=None, compare=False)  # None until both are worked out


class LivePrimes(Utility[Survivors]):
    """The gap is the number of one answer's prime implicants that no outcome has contradicted."""

    def __init__(self, primes: SumProduct, tests: int) -> None:
        self._primes, self.start = primes, Survivors(nothing_packed(tests))
        self._goal = self._count(self.start)
        if self._goal > _MOST_PRIMES:
            raise TooManyPrimes("it has more than 1e300 prime clauses or terms")

    def gap(self, state: Survivors) -> int:
        if state is self.start:
            return self._goal
        self.look_ahead([state])
        return int(state.count) if state.count < _EXACT_IN_A_FLOAT else self._count(state)

    def at_goal(self, state: Survivors) -> bool:
        self.look_ahead([state])
        return not state.count

    def after(self, state: Survivors, test: int, outcome: int) -> Survivors:
        seen = packed_with(state.seen, test, outcome)
        kills_none = state.gains is not None and not state.gains[test, outcome]
        return Survivors(seen, state.count, state.gains) if kills_none else Survivors(seen)

    def gains(self, state: Survivors, untested: Bools) -> Floats:
        self.look_ahead([state])
        assert state.gains is not None
        return state.gains

    def waits(self, state: Survivors) -> bool:
        return state.gains is None

    def look_ahead(self, states: Sequence[Survivors]) -> None:
        """An outcome kills the primes that hold its opposite, which are the sum's slope by that one."""
        waiting = [state for state in states if state.gains is None]
        for at in self._primes.batches(len(waiting)):
            sums = self._primes.sums(_alive(as_rows([state.seen for state in waiting[at]]), float))
            counts = sums[self._primes.root]
            shares = self._primes.derivatives(sums)[:, ::-1] / np.maximum(counts, 1)
            for state, count, gains in zip(waiting[at], counts, shares.transpose(2, 0, 1), strict=True):
                state.count, state.gains = float(count), gains

    def _count(self, state: Survivors) -> int:
        effort.spend(self._primes.size * 1e-7)
        return int(self._primes.sums(_alive(as_rows([state.seen]), object))[self._primes.root, 0])


def _alive(seen: Outcomes, kind: type) -> NDArray[Any]:
    return leaves_of((seen.T[:, None] != np.array([[1], [0]])).astype(int).astype(kind), 0, 1)


class CountedCdnf(Either):
    merges = False

    def __init__(self, diagram: ModularDiagram) -> None:
        clauses, terms = (LivePrimes(primes, diagram.graph.tests) for primes in counted_primes(diagram))
        super().__init__("cdnf", clauses, terms)
