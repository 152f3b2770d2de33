"""The chance that independent whole amounts add up to a target."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget
from sbfe.model.arrays import Floats
from sbfe.model.errors import OutOfReach

_MAX_CELLS = 4_000_000
_MAX_CELL_STEPS = 500_000_000
_MAX_SUMS = 1 << 21
_MAX_LONG_SUMS = 1 << 17  # of amounts past 64 bits

Addend = tuple[int, float]  # a positive size, and the chance that it is added


def chance_of_reaching(amounts: Sequence[Addend], target: int) -> float:
    """For a positive target that all the amounts together reach."""
    if target <= min(_MAX_CELLS, _MAX_CELL_STEPS // len(amounts), 1 << len(amounts)):
        return _by_table(amounts, target)
    return _by_halves(amounts, target)


def _by_table(amounts: Sequence[Addend], target: int) -> float:
    short, reached = np.zeros(target), 0.0  # the chance of each sum below the target
    short[0] = 1.0
    for size, p in amounts:
        budget.check()
        staying = max(0, target - size)
        reached += p * float(short[staying:].sum())
        moved = p * short[:staying]
        short *= 1 - p
        short[target - staying :] += moved
    return reached


@dataclass
class _Half:
    """The distinct sums of some of the amounts, rising, without those that can no longer reach the target."""

    target: int
    others: int  # the total of the amounts that are not in this half
    sums: NDArray[Any]
    chances: Floats

    def add(self, size: int, p: float) -> None:
        self.others -= size
        sums = np.concatenate([self.sums, np.minimum(self.sums + size, self.target)])
        chances = np.concatenate([self.chances * (1 - p), self.chances * p])
        order = np.argsort(sums, kind="stable")
        order = order[sums[order] >= self.target - self.others]
        sums, chances = sums[order], chances[order]
        firsts = np.flatnonzero(np.concatenate([[True], sums[1:] != sums[:-1]]))
        self.sums, self.chances = sums[firsts], np.add.reduceat(chances, firsts)


def _by_halves(amounts: Sequence[Addend], target: int) -> float:
    """Meet in the middle: the heavy end and the light end take turns, whichever has fewer sums."""
    total = sum(size for size, _ in amounts)
    kind, limit = (np.int64, _MAX_SUMS) if total < 1 << 62 else (object, _MAX_LONG_SUMS)
    heavy, light = (_Half(target, total, np.zeros(1, kind), np.ones(1)) for _ in range(2))
    waiting = deque(sorted(amounts))
    while waiting:
        budget.check()
        if min(len(heavy.sums), len(light.sums)) * 2 > limit:
            raise OutOfReach(f"the weights make more than {limit:,} different sums")
        if len(heavy.sums) <= len(light.sums):
            heavy.add(*waiting.pop())
        else:
            light.add(*waiting.popleft())
    at_least = np.append(np.cumsum(light.chances[::-1])[::-1], 0.0)
    return float(heavy.chances @ at_least[np.searchsorted(light.sums, target - heavy.sums)])
