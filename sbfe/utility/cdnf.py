"""The utility of a CNF and a DNF: clauses not yet true, times terms not yet false.

From Deshpande, Hellerstein and Kletenik. A clause is true once the term for false that it negates is killed,
so each answer has terms to kill, and named answers need nothing more.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.literals import Literals
from sbfe.function.circuit.sum_product import SumProduct, leaves_of
from sbfe.function.diagram.bdd import TooManyNodes
from sbfe.function.rule import Rule
from sbfe.function.terms.normal_forms import normal_forms
from sbfe.function.terms.primes import TooManyPrimes, counted_primes
from sbfe.function.terms.term import killed_by
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.model.assignment import PackedAssignment, as_rows, nothing_packed, packed_with
from sbfe.model.lazy import cached_property
from sbfe.utility.base import EXACT_IN_A_FLOAT, InBulk, Utility
from sbfe.utility.combine import AllButOne
from sbfe.utility.coverage import Coverage

_MOST_PRIMES = 10**300  # Gains are worked out in floats.


class ListedCdnf(AllButOne):
    def __init__(self, rule: Rule) -> None:
        self.forms, self._rule = normal_forms(rule), rule
        super().__init__("cdnf", [Coverage(killed_by(own, rule.atoms), len(own)) for own in self.forms.terms])

    @cached_property
    def _counted(self) -> "CountedCdnf | None":
        with suppress(TooManyPrimes, TooManyNodes):
            if self.forms.source == "primes" and all(circuit_of(part).exact for part in self._rule.parts):
                return CountedCdnf(self._rule)
        return None

    @property
    def in_bulk(self) -> InBulk | None:
        """Counting the primes gives the same gains as listing them."""
        return self._counted.in_bulk if self._counted else None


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
        return int(state.count) if state.count < EXACT_IN_A_FLOAT else self._count(state)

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
        if waiting := [state for state in states if state.gains is None]:
            counts, gains = self._gains_at(as_rows([state.seen for state in waiting]))
            for state, count, own in zip(
                waiting, counts.tolist(), gains.transpose(2, 0, 1).copy(), strict=True
            ):
                state.count, state.gains = count, own

    @property
    def in_bulk(self) -> InBulk:
        return self._gains_at

    def _gains_at(self, seen: Outcomes) -> tuple[Floats, Floats]:
        """An outcome kills the primes with the literal that leaves it out. The sum's slope counts those."""
        counts, gains = np.empty(len(seen)), np.zeros((*self._literals.shape, len(seen)))
        for batch in self._primes.batches(len(seen)):
            sums = self._primes.sums(self._leaves(seen[batch], float))
            counts[batch] = sums[self._primes.root]
            killed = self._primes.derivatives(sums) / np.maximum(counts[batch], 1)
            gains[self._literals.tests, self._literals.holds.argmin(axis=1), batch] = killed
        return counts, gains

    def _count(self, state: Survivors) -> int:
        effort.spend(cells=16 * self._primes.size)  # Python's integers are that much slower than floats.
        return int(self._primes.sums(self._leaves(as_rows([state.seen]), object))[self._primes.root, 0])

    def _leaves(self, seen: Outcomes, kind: type) -> NDArray[Any]:
        alive = self._literals.values(seen, untested=True, true=True, false=False)
        return leaves_of(alive.astype(np.int8).astype(kind), 0, 1)
