"""A threshold's utility: how far the least sum must rise, times how far the greatest must fall."""

from collections.abc import Mapping, Sequence

import numpy as np

from sbfe.function.score.threshold import Threshold
from sbfe.model.arrays import Bools, Floats
from sbfe.utility.base import Utility
from sbfe.utility.combine import Either

Amounts = Mapping[int, Sequence[int]]  # what each outcome of a test adds to a sum


def amounts_of(function: Threshold) -> Amounts:
    return {test: (0, weight) for test, weight in function.terms}


class Shortfall(Utility[int]):
    """An amount to collect. An outcome pays what it adds over its test's least, or under its greatest."""

    def __init__(self, amounts: Amounts, amount: int, shape: tuple[int, int], *, raising: bool) -> None:
        self.start = max(0, amount)
        bases = {test: min(own) if raising else max(own) for test, own in amounts.items()}
        self._pays = {
            (test, outcome): abs(added - bases[test])
            for test, own in amounts.items()
            for outcome, added in enumerate(own)
            if added != bases[test]
        }
        # Exact amounts can pass a float's range; their leading bits are enough for a share.
        self._shift = max(0, sum(self._pays.values()).bit_length() - 1000)
        self._sizes = np.zeros(shape)
        for place, size in self._pays.items():
            self._sizes[place] = size / (1 << self._shift)

    def gap(self, state: int) -> int:
        return state

    def after(self, state: int, test: int, outcome: int) -> int:
        return max(0, state - self._pays.get((test, outcome), 0))

    def gains(self, state: int, untested: Bools) -> Floats:
        amount = state / (1 << self._shift)
        return np.minimum(self._sizes, amount) / amount


def threshold_utility(function: Threshold, tests: int) -> Either:
    return sum_utility(amounts_of(function), function.theta, (tests, 2))


def sum_utility(amounts: Amounts, theta: int, shape: tuple[int, int]) -> Either:
    """For "the amounts come to `theta` or more". `shape` is the tests by their most outcomes."""
    low, high = (sum(map(extreme, amounts.values())) for extreme in (min, max))
    to_true = Shortfall(amounts, theta - low, shape, raising=True)
    to_false = Shortfall(amounts, high - theta + 1, shape, raising=False)
    return Either("threshold", to_true, to_false)
