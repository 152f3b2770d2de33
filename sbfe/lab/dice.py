"""Random choices that are the same on every platform, and that can be played back with changes."""

import random
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


class Dice:
    """Every choice is a whole number, noted in `rolls`. The first are taken from `replay`, if it is given.

    Python promises a stable sequence for `random()` alone, so nothing else of its module is used.

    >>> dice = Dice("seed", replay=[3, 99])
    >>> dice.between(1, 6), dice.between(1, 6), dice.between(1, 6)
    (3, 6, 6)
    """

    def __init__(self, seed: str, replay: Sequence[int] = ()) -> None:
        self._random = random.Random(seed).random
        self._replay = replay
        self.rolls: list[int] = []
        self.ranges: list[tuple[int, int]] = []

    def between(self, low: int, high: int) -> int:
        roll = low + int(self._random() * (high - low + 1))
        if len(self.rolls) < len(self._replay):
            roll = min(max(self._replay[len(self.rolls)], low), high)
        self.rolls.append(roll)
        self.ranges.append((low, high))
        return roll

    def one_in(self, odds: int) -> bool:
        return self.between(1, odds) == odds

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def sample(self, items: Sequence[Item], count: int) -> list[Item]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(count)]
