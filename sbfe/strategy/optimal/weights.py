"""What is left of a threshold of yes-or-no tests after some tests, with every weight made positive."""

import math
from collections.abc import Hashable
from typing import NamedTuple

from sbfe.function.score.threshold import Threshold
from sbfe.model.assignment import UNTESTED, PartialAssignment


class Item(NamedTuple):
    test: int
    helps: int  # the outcome that adds `size` to the sum
    size: int


class Weights:
    """The function is true when the sizes of the tests that help come to `need`."""

    def __init__(self, items: list[Item], need: int) -> None:
        unit = math.gcd(*(item.size for item in items if item.size < need)) or max(need, 1)
        self.need = -(-need // unit)
        self.items = [Item(j, helps, size // unit if size < need else self.need) for j, helps, size in items]
        self.total = sum(item.size for item in self.items)

    @classmethod
    def of(cls, threshold: Threshold) -> "Weights":
        """Without the tests that never matter."""
        assert threshold.weights is not None
        terms = (term for term in threshold.weights.items() if term[0] in threshold.support)
        return cls([Item(test, int(w > 0), abs(w)) for test, w in terms], threshold.theta - threshold.low)

    def left(self, seen: PartialAssignment) -> tuple[list[Item], int]:
        """The untested items and what they must add; no items once the result is known."""
        items, need, total = [], self.need, 0
        for item in self.items:
            if (outcome := seen[item.test]) == UNTESTED:
                items.append(item)
                total += item.size
            elif outcome == item.helps:
                need -= item.size
        return (items, need) if 0 < need <= total else ([], 0)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        items, need = self.left(seen)
        return sorted(Threshold.of_weights(((item.test, item.size) for item in items), need).support)

    def key(self, seen: PartialAssignment) -> Hashable:
        """Cheaper than asking which tests matter, but it merges a little less."""
        need = self.left(seen)[1]
        return (need, bytes([outcome == UNTESTED for outcome in seen])) if need else None
