"""The utility of a CNF and a DNF: clauses not yet true, times terms not yet false.

From Deshpande, Hellerstein and Kletenik. A clause is true once the term for false that it negates is killed,
so each answer has terms to kill, and named answers need nothing more.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.literals import Literals
from sbfe.function.circuit.sum_product import SumProduct, leaves_of
from sbfe.function.rule import Rule
from sbfe.function.terms.normal_forms import normal_forms
from sbfe.function.terms.primes import TooManyPrimes, counted_primes
from sbfe.function.terms.term import killed_by
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats
from sbfe.model.assignment import PackedAssignment, as_rows, nothing_packed, packed_with
from sbfe.utility.base import Utility
from sbfe.utility.combine import AllButOne
from sbfe.utility.coverage import Coverage

_MOST_PRIMES = 10**300  # Gains are worked out in floats.
_EXACT_IN_A_FLOAT = 1 << 53


class ListedCdnf(AllButOne):
    def __init__(self, rule: Rule) -> None:
        self.forms = normal_forms(rule)
        super().__init__("cdnf", [Coverage(killed_by(own, rule.atoms), len(own)) for own in self.forms.terms])


class CountedCdnf(AllButOne):
    """The same utility, on primes that are too many to list."""

    def __init__(self, rule: Rule) -> None:
        if rule.is_true_or_false:
            literals, *sides = counted_primes(circuit_of(rule.parts[0]))
            parts = [LivePrimes(literals, primes) for primes in sides]
        else:
            counted = (counted_primes(circuit_of(indicator)) for indicator in rule.indicators)
            parts = [LivePrimes(literals, true) for literals, _, true in counted]
        super().__init__("cdnf", parts)


@dataclass(unsafe_hash=True, slots=True)
class Survivors:
    seen: PackedAssignment
    count: float = field(default=0.0, compare=False)
    gains: Floats | None = field(default=None, compare=False)  # None until both are worked out


class LivePrimes(Utility[Survivors]):
    """The gap is the number of one answer's prime implicants that no outcome has killed."""

    merges = False

    def __init__(self, literals: Literals, primes: SumProduct) -> None:
        self._literals, self._primes = literals, primes
        self.start = Survivors(nothing_packed(literals.shape[0]))
        self._goal = self._count(self.start)
        if self._goal > _MOST_PRIMES:
            raise TooManyPrimes("it has more than 1e300 prime clauses or terms")

    def gap(self, state: Survivors) -> int:
        if state is self.start:
            return self._goal
        self.prepare([state])
        return int(state.count) if state.count < _EXACT_IN_A_FLOAT else self._count(state)

    def at_goal(self, state: Survivors) -> bool:
        self.prepare([state])
        return not state.count

    def after(self, state: Survivors, test: int, outcome: int) -> Survivors:
        seen = packed_with(state.seen, test, outcome)
        kills_none = state.gains is not None and not state.gains[test, outcome]
        return Survivors(seen, state.count, state.gains) if kills_none else Survivors(seen)

    def gains(self, state: Survivors, untested: Bools) -> Floats:
        self.prepare([state])
        assert state.gains is not None
        return state.gains

    def needs_preparing(self, state: Survivors) -> bool:
        return state.gains is None

    def prepare(self, states: Sequence[Survivors]) -> None:
        """An outcome kills the primes with the literal that leaves it out. The sum's slope counts those."""
        if not (waiting := [state for state in states if state.gains is None]):
            return
        for batch in self._primes.batches(len(waiting)):
            sums = self._primes.sums(self._leaves(waiting[batch], float))
            counts = sums[self._primes.root]
            killed = np.zeros((len(counts), *self._literals.shape))
            killed[:, self._literals.tests, self._literals.holds.argmin(axis=1)] = self._primes.derivatives(
                sums
            ).T
            killed /= np.maximum(counts, 1)[:, None, None]
            for state, count, gains in zip(waiting[batch], counts, killed, strict=True):
                state.count, state.gains = float(count), gains

    def _count(self, state: Survivors) -> int:
        effort.spend(cells=16 * self._primes.size)  # Python's integers are that much slower than floats.
        return int(self._primes.sums(self._leaves([state], object))[self._primes.root, 0])

    def _leaves(self, states: Sequence[Survivors], kind: type) -> NDArray[Any]:
        alive = self._literals.values(as_rows([state.seen for state in states]), untested=1, true=1, false=0)
        return leaves_of(alive.astype(kind), 0, 1)
