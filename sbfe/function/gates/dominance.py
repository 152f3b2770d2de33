"""Which outcomes of a test are at least as good as which others, for making a function true.

In `a and not b`, outcome 1 of `a` *dominates* outcome 0: whatever the other tests show, changing `a` from 0
to 1 never turns the function false. In `a xor b` neither outcome dominates. This is the usual notion of a
*unate* variable, carried over to tests with any number of outcomes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sbfe.function.atoms import masks_of
from sbfe.model.arrays import Bools, Ints
from sbfe.model.lazy import cached_property

Order = tuple[int, ...]  # for each outcome, the set of those that dominate it, itself included
RISES, FALLS = 1, 2  # These are the bits of a polarity: how the output can move when a wire turns true.
NO_WORST = -1


@dataclass(frozen=True, eq=False)
class Dominance:
    """It may miss that one outcome dominates another, but whatever it says is true."""

    orders: Sequence[Order]  # by test

    @classmethod
    def of_table(cls, truth: Bools) -> "Dominance":
        """The whole truth, from a table with an axis for each test."""
        sides = (np.moveaxis(truth, test, 0).reshape(arity, -1) for test, arity in enumerate(truth.shape))
        return cls([tuple(masks_of(~(own @ ~own.T))) for own in sides])

    def as_good_as(self, test: int, outcomes: int, value: int) -> int:
        """The outcomes that do at least as much for `value` as some one of `outcomes`."""
        return _closure(self.orders[test] if value else _reversed(self.orders[test]), outcomes)

    @cached_property
    def worst_sets(self) -> tuple[list[int], list[int]]:
        """By value and test, the outcomes that do no more for that value than any other outcome does."""
        return [_worst(_reversed(order)) for order in self.orders], list(map(_worst, self.orders))

    @cached_property
    def worst(self) -> Ints:
        """`[value, test]`: one such outcome, or NO_WORST."""
        return np.array([[mask.bit_length() - 1 for mask in own] for own in self.worst_sets], np.int64)

    @cached_property
    def unate(self) -> bool:
        """Whether the outcomes of every test can be ranked in one line."""
        return all(map(is_total, self.orders))


@lru_cache(maxsize=1024)
def wired_order(arity: int, atoms: tuple[tuple[int, int], ...]) -> Order:
    """From the mask and the polarity of each of a test's atoms."""
    every = (1 << arity) - 1
    order = [every] * arity
    for mask, polarity in atoms:
        for outcome in range(arity):
            if polarity & (RISES if mask >> outcome & 1 else FALLS):
                order[outcome] &= mask if mask >> outcome & 1 else every ^ mask
    return tuple(order)


@lru_cache(maxsize=1024)
def through(order: Order, outer: Order) -> Order:
    """The order for the whole function, given that for a gate and that of the gate's own two values."""
    every = (1 << len(order)) - 1
    can_rise, can_fall = not outer[1] & 1, not outer[0] & 2
    pairs = zip(order, _reversed(order), strict=True)
    return tuple((up if can_rise else every) & (down if can_fall else every) for up, down in pairs)


@lru_cache(maxsize=1024)
def is_total(order: Order) -> bool:
    return all(up | down == (1 << len(order)) - 1 for up, down in zip(order, _reversed(order), strict=True))


@lru_cache(maxsize=1024)
def _reversed(order: Order) -> Order:
    return tuple(sum((above >> s & 1) << t for t, above in enumerate(order)) for s in range(len(order)))


def _closure(order: Order, outcomes: int) -> int:
    found = 0
    for outcome, above in enumerate(order):
        found |= above * (outcomes >> outcome & 1)
    return found


def _worst(order: Order) -> int:
    return sum((above == (1 << len(order)) - 1) << outcome for outcome, above in enumerate(order))
