"""The utility that any function has: completions that make it false, times those that make it true."""

from collections.abc import Collection

import numpy as np

from sbfe.function.diagram.flat import Diagram
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats
from sbfe.utility.base import Utility

Remainder = tuple[Diagram, int]  # the function that is left, and how many of its variables are untested


class Counting(Utility[Remainder]):
    name = "counting"

    def __init__(self, function: Diagram, variables: Collection[int]) -> None:
        self._variables = frozenset(variables)
        self.start = (function, len(self._variables))

    def completions(self, state: Remainder) -> tuple[int, int]:
        """How many make the function false, and how many make it true."""
        function, free = state
        true = _true_counts(function, free)[function.root]
        return (1 << free) - true, true

    def gap(self, state: Remainder) -> int:
        false, true = self.completions(state)
        return false * true

    def after(self, state: Remainder, test: int, outcome: int) -> Remainder:
        return (state[0].after(test, outcome), state[1] - 1) if test in self._variables else state

    def gains(self, state: Remainder, untested: Bools) -> Floats:
        function, free = state
        effort.spend(len(function.nodes) * 1e-6)
        counts = _true_counts(function, free)
        true, half = counts[function.root], 1 << (free - 1)
        gap = true * (2 * half - true)
        leanings = _leanings(function, free, counts)
        gains = np.zeros((len(untested), 2))
        for test in self._variables:
            if untested[test]:
                if_1 = (true + leanings.get(test, 0)) // 2
                gains[test] = [(gap - left * (half - left)) / gap for left in (true - if_1, if_1)]
        return gains


def _true_counts(function: Diagram, free: int) -> list[int]:
    """For each node, on how many assignments of the `free` variables it is true."""
    counts = [0, 1 << free]
    for _, low, high in function.nodes:
        counts.append((counts[low] + counts[high]) >> 1)
    return counts


def _leanings(function: Diagram, free: int, counts: list[int]) -> dict[int, int]:
    """For each test, the true assignments in which it is 1, less those in which it is 0."""
    arrivals = [0] * len(counts)
    arrivals[function.root] = 1 << free
    scaled: dict[int, int] = {}
    for vertex in range(function.root, 1, -1):
        test, low, high = function.nodes[vertex - 2]
        share = arrivals[vertex] >> 1
        arrivals[low] += share
        arrivals[high] += share
        scaled[test] = scaled.get(test, 0) + share * (counts[high] - counts[low])
    return {test: total >> free for test, total in scaled.items()}
