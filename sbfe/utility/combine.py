"""The two ways to make one goal from several, which both keep a utility monotone and submodular.

They are the OR and AND constructions that Deshpande, Hellerstein and Kletenik build their utilities with.
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.utility.base import InBulk, Utility

States = tuple[Any, ...]  # one for each part
_LARGEST_FLOAT = 10**300


class Combined(Utility[States]):
    """A part that is known to have reached its goal may have the state None."""

    def __init__(self, name: str, parts: Sequence[Utility[Any]]) -> None:
        self.name, self.parts = name, parts
        self.start = tuple(part.start if part.goal else None for part in parts)
        self.merges = all(part.merges for part in parts)

    def gaps(self, state: States) -> list[int]:
        return [0 if own is None else part.gap(own) for part, own in zip(self.parts, state, strict=True)]

    def open_parts(self, state: States) -> Iterator[tuple[Utility[Any], Any]]:
        pairs = zip(self.parts, state, strict=True)
        return ((part, own) for part, own in pairs if own is not None and not part.at_goal(own))

    def after(self, state: States, test: int, outcome: int) -> States:
        pairs = zip(self.parts, state, strict=True)
        return tuple([None if own is None else part.after(own, test, outcome) for part, own in pairs])

    def needs_preparing(self, state: States) -> bool:
        pairs = zip(self.parts, state, strict=True)
        return not self.merges and any(own is not None and part.needs_preparing(own) for part, own in pairs)

    def prepare(self, states: Sequence[States]) -> None:
        for part, own in zip(self.parts, zip(*states, strict=True), strict=False):
            part.prepare([state for state in own if state is not None])

    @property
    def in_bulk(self) -> InBulk | None:
        ways = [way for part in self.parts if (way := part.in_bulk)]
        fits = ways and len(ways) == len(self.parts) and self.goal < _LARGEST_FLOAT
        return partial(self._joined, ways) if fits else None

    @abstractmethod
    def _joined(self, ways: Sequence[InBulk], seen: Outcomes) -> tuple[Floats, Floats]:
        """`gap` and `gains` for many cases, from those of the parts."""


class AllButOne(Combined):
    """Reach every goal but one. Each part rules out one answer, so that one answer is left.

    The gap adds up, over each pair of parts, the product of their gaps. Two parts make one rectangle.
    """

    tells_answer = True

    def gap(self, state: States) -> int:
        gaps = self.gaps(state)
        return (sum(gaps) ** 2 - sum(gap * gap for gap in gaps)) // 2

    def at_goal(self, state: States) -> bool:
        return len(list(self.open_parts(state))) < 2

    def gains(self, state: States, untested: Bools) -> Floats:
        (part, own), *others = self.open_parts(state)
        first = part.gains(own, untested)
        if len(others) == 1:
            return first + others[0][0].gains(others[0][1], untested) * (1 - first)
        # The parts so far act as one side, with the sum of their gaps, of a rectangle with the next part.
        gap, length, total = self.gap(state), part.gap(own), np.zeros(first.shape)
        effort.spend(calls=4 * len(others))
        for part, own in others:
            second, width = part.gains(own, untested), part.gap(own)
            total += length * width / gap * (first + second * (1 - first))
            first, length = first + width / (length + width) * (second - first), length + width
        return total

    def _joined(self, ways: Sequence[InBulk], seen: Outcomes) -> tuple[Floats, Floats]:
        (length, first), *others = (way(seen) for way in ways)
        if len(others) == 1:
            return length * others[0][0], first + others[0][1] * (1 - first)
        gap, total = np.zeros(len(seen)), np.zeros(first.shape)
        for width, second in others:
            gap, total = gap + length * width, total + length * width * (first + second * (1 - first))
            first, length = first + width / np.maximum(length + width, 1) * (second - first), length + width
        return gap, total / np.maximum(gap, 1)


class All(Combined):
    """Reach every goal: add the gaps."""

    def gap(self, state: States) -> int:
        return sum(self.gaps(state))

    def at_goal(self, state: States) -> bool:
        return next(self.open_parts(state), None) is None

    def after(self, state: States, test: int, outcome: int) -> States:
        """Finished parts are forgotten, so that states which differ only in them merge."""
        later = list(state)
        for at, (part, own) in enumerate(zip(self.parts, state, strict=True)):
            if own is not None:
                own = part.after(own, test, outcome)
                later[at] = None if part.merges and part.at_goal(own) else own
        return tuple(later)

    def gains(self, state: States, untested: Bools) -> Floats:
        gap, total = self.gap(state), np.zeros(())
        effort.spend(calls=2 * len(self.parts))
        for part, own in self.open_parts(state):
            budget.check()
            total = total + part.gap(own) / gap * part.gains(own, untested)
        return total

    def _joined(self, ways: Sequence[InBulk], seen: Outcomes) -> tuple[Floats, Floats]:
        gap, total = np.zeros(len(seen)), np.zeros(())
        for length, gains in (way(seen) for way in ways):
            budget.check()
            effort.spend(calls=4, cells=gains.size)
            gap, total = gap + length, total + length * gains
        return gap, total / np.maximum(gap, 1)
