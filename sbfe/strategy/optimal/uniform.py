"""A threshold with equal costs and every p = 1/2: test by falling weight.

A choice takes O(n) time. A value takes one step for each test and each sum that is still undecided
there. Deshpande, Hellerstein and Kletenik state the rule, among the known exact cases.
"""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from sbfe.model import budget
from sbfe.model.assignment import PartialAssignment
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.remembering import Remembering
from sbfe.strategy.optimal.weights import Weights

_MAX_CELLS = 4_000_000  # An array of so many amounts takes 32 MB.
_MAX_SUMS = 150_000  # A step over so many takes a tenth of a second.
_CELLS_FOR_A_SUM = 100  # how much quicker an array is than a dictionary


class Uniform(Remembering):
    method = "the rule for a threshold with equal costs and fair coins (test by falling weight)"

    def __init__(self, instance: Instance, weights: Weights) -> None:
        self._weights = weights
        self._cost = float(instance.costs[weights.items[0].test])
        super().__init__(instance)

    @staticmethod
    def applies(instance: Instance, weights: Weights) -> bool:
        tests = [item.test for item in weights.items]
        rows, chances = instance.problem.variables, instance.kind.exact_chances
        return all(2 * chances[test][1] == 1 and rows[test].cost == rows[tests[0]].cost for test in tests)

    def compute(self, seen: PartialAssignment) -> float:
        items, need = self._weights.left(seen)
        sizes = sorted((item.size for item in items), reverse=True)
        if len(sizes) > 8 and need <= min(_MAX_CELLS, _CELLS_FOR_A_SUM << len(sizes) // 2):
            return self._cost * _tests_by_array(sizes, need)
        return self._cost * _tests_by_sums(sizes, need)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return self._weights.relevant(seen)

    def best(self, seen: PartialAssignment) -> int | None:
        items, need = self._weights.left(seen)
        return max(items, key=lambda item: item.size).test if need else None

    def key(self, seen: PartialAssignment) -> Hashable:
        return self._weights.key(seen)


def _tests_by_array(sizes: list[int], need: int) -> float:
    """The expected number of tests: the sum, over the tests, of the chance of being undecided there."""
    budget.require("adding up the weights", seconds=len(sizes) * need * 5e-10)
    undecided, tests, left = np.zeros(need), 0.0, sum(sizes)  # by the amount still needed, less 1
    undecided[-1] = 1
    for done, size in enumerate(sizes):
        budget.check(done / len(sizes))
        tests += float(undecided.sum())
        left -= size
        undecided[:-size] += undecided[size:]
        undecided = undecided[:left]
        undecided *= 0.5
    return tests


def _tests_by_sums(sizes: list[int], need: int) -> float:
    """The same, for weights too large for an array."""
    undecided, tests, left = {need: 1.0}, 0.0, sum(sizes)
    for done, size in enumerate(sizes):
        budget.check(done / len(sizes))
        if len(undecided) > _MAX_SUMS:
            raise OutOfReach(f"the weights make more than {_MAX_SUMS:,} different sums")
        tests += sum(undecided.values())
        left -= size
        later: dict[int, float] = defaultdict(float)
        for amount, chance in undecided.items():
            if amount > size:
                later[amount - size] += chance / 2
            if amount <= left:
                later[amount] += chance / 2
        undecided = later
    return tests
