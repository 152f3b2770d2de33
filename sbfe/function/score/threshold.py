"""A linear threshold function: each test adds whole points of any size, and their sum meets a cut."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

from sbfe.function.base import Function
from sbfe.function.score.sums import chance_of_reaching
from sbfe.model import budget, effort
from sbfe.model.arrays import Floats
from sbfe.model.lazy import cached_property

Points = tuple[int, ...]  # what a test adds, by outcome
Terms = tuple[tuple[int, Points], ...]  # tests with their points
_MAX_SPANS = 4_000  # This keeps the search for one test's relevance under a second.


@dataclass(frozen=True)
class Threshold(Function):
    """True when the tests' points come to `theta` or more.

    The terms are by rising test. Outcome 0 adds nothing, and some other outcome adds or takes something,
    so a yes-or-no test of weight w has the points (0, w).
    """

    terms: Terms
    theta: int

    @classmethod
    def of_weights(cls, weights: Iterable[tuple[int, int]], theta: int) -> Self:
        return cls(tuple((test, (0, weight)) for test, weight in sorted(weights) if weight), theta)

    @cached_property
    def weights(self) -> dict[int, int] | None:
        """By test, if each has two outcomes. That is the paper's threshold, and some rules need it."""
        weights = {test: points[1] for test, points in self.terms if len(points) == 2}
        return weights if len(weights) == len(self.terms) else None

    @cached_property
    def low(self) -> int:
        return sum(min(points) for _, points in self.terms)

    @cached_property
    def high(self) -> int:
        return sum(max(points) for _, points in self.terms)

    @property
    def value(self) -> bool | None:
        return True if self.low >= self.theta else False if self.high < self.theta else None

    def negated(self) -> Self:
        return type(self)(negated_terms(self.terms), 1 - self.theta)

    def after(self, test: int, outcome: int) -> Self:
        at = bisect_left(self.terms, (test,))
        if at == len(self.terms) or self.terms[at][0] != test:
            return self
        points = self.terms[at][1]
        later = type(self)(self.terms[:at] + self.terms[at + 1 :], self.theta - points[outcome])
        vars(later).update(low=self.low - min(points), high=self.high - max(points))
        return later

    @cached_property
    def support(self) -> frozenset[int]:
        """Deciding this is subset sum, so a test that is too hard to judge is kept."""
        if self.value is not None:
            return frozenset()
        ladders = sorted(_ladder(points) for _, points in self.terms)
        need = self.theta - self.low

        def matters(at: int) -> bool:
            return _can_tip(ladders[at].height, ladders[:at] + ladders[at + 1 :], need)

        # A test with a wider range of points matters whenever one with a narrower range does.
        first = 0 if matters(0) else bisect_left(range(len(ladders)), True, lo=1, key=matters)
        least = ladders[first].height
        return frozenset(test for test, points in self.terms if not first or _ladder(points).height >= least)

    def probability(self, chances: Floats) -> float:
        if self.value is not None:
            return float(self.value)
        addends = [
            [(added - min(points), p) for added, p in zip(points, chances[test].tolist(), strict=False)]
            for test, points in self.terms
        ]
        return chance_of_reaching(addends, self.theta - self.low)


def negated_terms(terms: Terms) -> Terms:
    return tuple((test, tuple(-added for added in points)) for test, points in terms)


class _Ladder(NamedTuple):
    """The different amounts that a test can add over its least."""

    height: int
    widest_step: int
    rungs: tuple[int, ...]  # rising from 0 to `height`


@lru_cache(maxsize=4096)
def _ladder(points: Points) -> _Ladder:
    rungs = tuple(sorted({added - min(points) for added in points}))
    return _Ladder(rungs[-1], max(high - low for low, high in pairwise(rungs)), rungs)


def _can_tip(size: int, others: Sequence[_Ladder], need: int) -> bool:
    """Whether the `others`, by rising height, can fall short of `need` by `size` or less."""
    if need <= size or sum(ladder.height for ladder in others) < need or others[-1].height <= size:
        return True
    # Close heights merge into few spans when taken rising; far-apart ones are pruned when taken falling.
    for order in (others, others[::-1]):
        verdict = _spans_reach(size, order, need)
        if verdict is not None:
            return verdict
    return True


def _spans_reach(size: int, others: Sequence[_Ladder], need: int) -> bool | None:
    """Grow the spans (s, s + size] over the others' sums s, looking for `need`. None if they get too many."""
    spans, left = [(0, size)], sum(ladder.height for ladder in others)
    widest_step = max(ladder.widest_step for ladder in others)
    for ladder in others:
        budget.check()
        effort.spend(nodes=(1 + len(spans)) * len(ladder.rungs))
        left -= ladder.height
        merged: list[tuple[int, int]] = []
        for start, end in sorted((a + rung, b + rung) for rung in ladder.rungs for a, b in spans):
            if start >= need or end + left < need:
                continue
            # A span as long as any step leaves no hole as the rest are added.
            if end >= need or end - start >= widest_step:
                return True
            if merged and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
            else:
                merged.append((start, end))
        spans = merged
        if len(spans) > _MAX_SPANS:
            return None
    return False
