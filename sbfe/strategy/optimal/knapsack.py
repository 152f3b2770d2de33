"""Min-Knapsack, and any threshold whose outcomes are all certain.

A dynamic programme over the value still needed keeps, after each item, only the choices that no other
beats on both need and cost (Nemhauser and Ullmann, "Discrete Dynamic Programming and Capital
Allocation"), and drops those that the fractional bound rules out. It takes O(n m log m) time, where m is
at most the target and at most 2^n.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget
from sbfe.model.arrays import Floats, Ints
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import TIE
from sbfe.strategy.optimal.solver import Solver
from sbfe.strategy.optimal.weights import Item, Weights

_MAX_CHOICES = 600_000  # Sorting more for each item would take over a tenth of a second.
_MAX_LONG_CHOICES = 100_000  # of amounts past 64 bits
_MAX_STORED = 200_000_000  # At four bytes each, these take 0.8 GB.
_MAX_REMEMBERED = 2_048  # This covers every node that a page can draw.


class KnapsackProgramme(Solver):
    method = "dynamic programme over the value still needed"

    def __init__(self, instance: Instance, weights: Weights) -> None:
        super().__init__(instance)
        self._weights = weights
        self._first = self._solve(instance.nothing_seen)
        self._plans: dict[Hashable, list[int]] = {}

    @staticmethod
    def applies(instance: Instance, weights: Weights) -> bool:
        return all(len(instance.outcomes[item.test]) == 1 for item in weights.items)

    def value(self, seen: PartialAssignment) -> float:
        return float(self.instance.costs[self._plan(seen)].sum())

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return self._weights.relevant(seen)

    def best(self, seen: PartialAssignment) -> int | None:
        return min(self._plan(seen), default=None)

    def key(self, seen: PartialAssignment) -> Hashable:
        return self._weights.key(seen)

    def _plan(self, seen: PartialAssignment) -> list[int]:
        """The cheapest tests that settle the result. What is left of the first plan is still the cheapest."""
        made = [test for test in self._first if seen[test] == self.instance.outcomes[test][0][0]]
        if len(made) == len(seen) - seen.count(UNTESTED):
            return sorted({*self._first} - {*made})
        if (plan := self._plans.get(key := self.key(seen))) is None:
            if len(self._plans) >= _MAX_REMEMBERED:
                self._plans = {}
            plan = self._plans[key] = self._solve(seen)
        return plan

    def _solve(self, seen: PartialAssignment) -> list[int]:
        items, need = self._weights.left(seen)
        helping = [item for item in items if self.instance.chances[item.test, item.helps]]
        if sum(item.size for item in helping) < need:  # the result will be false: prove that instead
            helping, need = sorted({*items} - {*helping}), sum(item.size for item in items) - need + 1
        return _cheapest(helping, need, self.instance.costs) if need else []


def _cheapest(items: list[Item], need: int, costs: Floats) -> list[int]:
    items = sorted(items, key=lambda item: costs[item.test] / item.size)
    exact = np.int64 if need + sum(item.size for item in items) < 1 << 62 else object
    sizes, prices = np.array([float(item.size) for item in items]), costs[[item.test for item in items]]
    needs, paid, ceiling = np.array([need], exact), np.zeros(1), np.inf
    origins, stored = [], 0
    for at, item in enumerate(items):
        budget.check(at / len(items))
        needs = np.concatenate([np.maximum(needs - item.size, 0), needs])
        paid = np.concatenate([paid + prices[at], paid])
        least, enough = _bounds(needs, sizes[at + 1 :], prices[at + 1 :])
        ceiling = min(ceiling, (paid + enough).min())
        kept = _unbeaten(needs, paid, np.flatnonzero(paid + least <= ceiling * (1 + TIE)))
        origins.append((kept.astype(np.int32), len(needs) // 2))
        needs, paid, stored = needs[kept], paid[kept], stored + len(kept)
        if len(kept) > (_MAX_LONG_CHOICES if exact is object else _MAX_CHOICES) or stored > _MAX_STORED:
            raise OutOfReach("the items make too many different totals that are nearly as good as each other")
    taken, choice = [], 0  # the first choice needs nothing more
    for item, (origin, count) in zip(reversed(items), reversed(origins), strict=True):
        skipped, choice = divmod(int(origin[choice]), count)
        taken += [] if skipped else [item]
    return _without_spares(taken, need)


def _bounds(needs: NDArray[Any], sizes: Floats, prices: Floats) -> tuple[Floats, Floats]:
    """Below and above the cost of meeting each need, taking the items in order: in part, and whole."""
    totals, spent = np.append(0, sizes.cumsum()), np.append(0, prices.cumsum())
    amounts = needs.astype(float)
    # The margins keep both bounds true whatever the rounding.
    least = np.interp(amounts * (1 - 1e-12), totals, spent, right=np.inf)
    return least, np.append(spent, np.inf)[totals.searchsorted(amounts * (1 + 1e-12))]


def _unbeaten(needs: NDArray[Any], paid: Floats, among: Ints) -> Ints:
    """By rising need, the choices that cost less than all before them."""
    order = among[np.argsort(needs[among], kind="stable")]
    order = order[paid[order] < np.append(np.inf, np.minimum.accumulate(paid[order])[:-1])]
    return order.compress(np.append(needs[order][1:] != needs[order][:-1], True))


def _without_spares(taken: list[Item], need: int) -> list[int]:
    """A free item can be in a cheapest choice without being needed."""
    spare, tests = sum(item.size for item in taken) - need, []
    for item in sorted(taken, reverse=True):
        if item.size <= spare:
            spare -= item.size
        else:
            tests.append(item.test)
    return tests
