"""The chance that independent whole amounts add up to a target."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget
from sbfe.model.arrays import Floats
from sbfe.model.errors import OutOfReach

# These keep either method within about a second and 100 MB.
_MAX_CELLS = 4_000_000
_MAX_CELL_STEPS = 500_000_000
_MAX_SUMS = 1 << 21
_MAX_LONG_SUMS = 1 << 17  # Amounts past 64 bits are Python objects, which are far slower.

Addend = Sequence[tuple[int, float]]  # the amounts that one test may add, none negative, with their chances


def chance_of_reaching(addends: Sequence[Addend], target: int) -> float:
    """For a positive target that the greatest amounts together reach."""
    if target <= min(_MAX_CELLS, _MAX_CELL_STEPS // len(addends), math.prod(map(len, addends))):
        return _by_table(addends, target)
    return _by_halves(addends, target)


def _by_table(addends: Sequence[Addend], target: int) -> float:
    short, reached = np.zeros(target), 0.0  # the chance of each sum below the target
    short[0] = 1.0
    for addend in addends:
        budget.check()
        earlier, short = short, np.zeros(target)
        for size, p in addend:
            staying = max(0, target - size)
            reached += p * float(earlier[staying:].sum())
            short[target - staying :] += p * earlier[:staying]
    return reached


@dataclass
class _Half:
    """The distinct sums of some of the amounts, rising, without those that can no longer reach the target."""

    target: int
    others: int  # the most that the addends outside this half can add
    sums: NDArray[Any]
    chances: Floats

    def add(self, addend: Addend) -> None:
        self.others -= max(addend)[0]
        sums = np.concatenate([np.minimum(self.sums + size, self.target) for size, _ in addend])
        chances = np.concatenate([self.chances * p for _, p in addend])
        order = np.argsort(sums, kind="stable")
        order = order[sums[order] >= self.target - self.others]
        sums, chances = sums[order], chances[order]
        firsts = np.flatnonzero(np.concatenate([[True], sums[1:] != sums[:-1]]))
        self.sums, self.chances = sums[firsts], np.add.reduceat(chances, firsts)


def _by_halves(addends: Sequence[Addend], target: int) -> float:
    """Meet in the middle: the heavy end and the light end take turns, whichever has fewer sums."""
    total = sum(max(addend)[0] for addend in addends)
    kind, limit = (np.int64, _MAX_SUMS) if total < 1 << 62 else (object, _MAX_LONG_SUMS)
    heavy, light = (_Half(target, total, np.zeros(1, kind), np.ones(1)) for _ in range(2))
    waiting = deque(sorted(addends, key=max))
    while waiting:
        budget.check()
        half, addend = (
            (heavy, waiting.pop()) if len(heavy.sums) <= len(light.sums) else (light, waiting.popleft())
        )
        if len(half.sums) * len(addend) > limit:
            raise OutOfReach(f"the weights make more than {limit:,} different sums")
        half.add(addend)
    at_least = np.append(np.cumsum(light.chances[::-1])[::-1], 0.0)
    return float(heavy.chances @ at_least[np.searchsorted(light.sums, target - heavy.sums)])
