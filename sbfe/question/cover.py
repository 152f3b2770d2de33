"""Test items until every element is covered."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from typing import Self

from sbfe.question.base import Question
from sbfe.variable import Variable


@dataclass(frozen=True)
class Cover(Question):
    """Sets are bit masks: `uncovered` and `covers[test][outcome]` over elements, `untested` over tests."""

    uncovered: int
    untested: int
    covers: tuple[tuple[int, ...], ...] = field(compare=False)
    elements: tuple[str, ...] = field(compare=False)
    may_cover: tuple[int, ...] = field(compare=False)  # by each test, in any of its states

    @classmethod
    def of(cls, items: Sequence[Variable]) -> Self:
        elements = tuple(dict.fromkeys(e for item in items for state in item.states for e in state.covers))
        place = {element: i for i, element in enumerate(elements)}
        covers = tuple(
            tuple(sum(1 << place[e] for e in set(state.covers)) if state.p else 0 for state in item.states)
            for item in items
        )
        may_cover = tuple(reduce(or_, masks) for masks in covers)
        return cls((1 << len(elements)) - 1, (1 << len(items)) - 1, covers, elements, may_cover)

    @property
    def settled(self) -> bool:
        return not self.uncovered

    def after(self, test: int, outcome: int) -> "Cover":
        uncovered = self.uncovered & ~self.covers[test][outcome]
        return replace(self, uncovered=uncovered, untested=self.untested & ~(1 << test))

    def relevant(self) -> frozenset[int]:
        useful = (test for test, mask in enumerate(self.may_cover) if mask & self.uncovered)
        return frozenset(test for test in useful if self.untested >> test & 1)

    def missing(self) -> list[str]:
        return [element for i, element in enumerate(self.elements) if self.uncovered >> i & 1]
