"""A score with small points: the dynamic programme over (tests left, amount still needed).

All that matters of the past is which tests are left and the sum so far. So a table has a row for each set of
tests left, and a column for each amount that the highest cut may still need. With n tests of k outcomes and t
amounts, it takes O(n k 2^n t) time and 8 t 2^n bytes. Tests with the same cost, points and chances are only
counted, so m of them make a factor m + 1 and not 2^m.
"""

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from sbfe.function.score.bands import Score
from sbfe.function.score.threshold import Points, Threshold
from sbfe.model import budget
from sbfe.model.arrays import Floats, Ints
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.table import ABSENT, ValueTable
from sbfe.strategy.optimal.tabled import Tabled
from sbfe.strategy.optimal.threads import ThreadTeam, threads_for

_BLOCK_CELLS = 200_000  # Less fits the cache better, but makes threads queue for the interpreter lock.
_SECONDS_A_CELL = 0.65e-9  # for each group of tests, and each amount that one of them can add


class _Group(NamedTuple):
    """Tests that are alike."""

    tests: list[int]
    cost: float
    steps: tuple[tuple[int, float], ...]  # each amount that one can add, rising from 0, with its chance


class _Remainder(NamedTuple):
    """What is left of a score, in the fewest columns. Each test's least points are 0."""

    points: dict[int, Points]  # of the tests that matter
    needs: list[int]  # of the cuts that are still open, rising


class ScoreSearch(Tabled):
    method = "dynamic programme over the tests left and the amount still needed"

    def __init__(self, instance: Instance, score: Score) -> None:
        self._score = score
        super().__init__(instance)

    @staticmethod
    def seconds(instance: Instance, score: Score) -> float:
        """The estimated running time; infinite if the table would not fit in memory."""
        seconds, memory = _needs(instance, _remainder(score, instance.nothing_seen))
        return seconds if memory <= budget.MAX_MEMORY else math.inf

    def fill(self, root: PartialAssignment) -> ValueTable:
        left = _remainder(self._score, root)
        seconds, memory = _needs(self.instance, left)
        budget.require(f"trying every set of {len(left.points):,} tests", seconds=seconds, memory=memory)
        return _Amounts(self.instance, root, left)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return _mattering(_open_cuts(self._score, seen))

    def key(self, seen: PartialAssignment) -> Hashable:
        cuts = _open_cuts(self._score, seen)
        return tuple(cut.theta - cut.low for cut in cuts), *_mattering(cuts)


def _open_cuts(score: Score, seen: PartialAssignment) -> list[Threshold]:
    terms = score.cuts[0].terms
    untested = tuple(term for term in terms if seen[term[0]] == UNTESTED)
    so_far = sum(points[seen[test]] for test, points in terms if seen[test] != UNTESTED)
    return [left for cut in score.cuts if (left := Threshold(untested, cut.theta - so_far)).value is None]


def _mattering(cuts: list[Threshold]) -> list[int]:
    return sorted(frozenset().union(*(cut.support for cut in cuts)))


def _remainder(score: Score, seen: PartialAssignment) -> _Remainder:
    """Counting down from the greatest sum is the same problem, so take the direction that needs less."""
    if not (cuts := _open_cuts(score, seen)):
        return _Remainder({}, [1])
    tests = set(_mattering(cuts))
    terms = [(test, own) for test, own in cuts[0].terms if test in tests]
    needs, total = [cut.theta - cut.low for cut in cuts], sum(max(own) - min(own) for _, own in terms)
    up = _reduced({test: tuple(x - min(own) for x in own) for test, own in terms}, needs)
    down = {test: tuple(max(own) - x for x in own) for test, own in terms}
    return min(
        up, _reduced(down, [total - need + 1 for need in needs[::-1]]), key=lambda left: left.needs[-1]
    )


def _reduced(points: dict[int, Points], needs: list[int]) -> _Remainder:
    """Points past the highest cut count for no more than it, and the rest are put in lowest terms."""
    unit = math.gcd(*(x for own in points.values() for x in own if x < needs[-1])) or needs[-1]
    smaller = sorted({-(-need // unit) for need in needs})
    return _Remainder(
        {j: tuple(x // unit if x < needs[-1] else smaller[-1] for x in own) for j, own in points.items()},
        smaller,
    )


def _alike(instance: Instance, left: _Remainder) -> list[_Group]:
    groups: dict[tuple[float, tuple[tuple[int, float], ...]], list[int]] = {}
    for test, points in left.points.items():
        steps = dict.fromkeys(sorted(points), 0.0)
        for outcome, p in instance.outcomes[test]:
            steps[points[outcome]] += p
        groups.setdefault((instance.costs.item(test), tuple(steps.items())), []).append(test)
    return [_Group(tests, *alike) for alike, tests in groups.items()]


def _needs(instance: Instance, left: _Remainder) -> tuple[float, float]:
    """Seconds and bytes."""
    groups = _alike(instance, left)
    rows, steps = math.prod(len(group.tests) + 1 for group in groups), sum(len(own.steps) for own in groups)
    if (cells := rows * left.needs[-1]) > 1e18:
        return math.inf, math.inf
    seconds = steps * (cells + 10 * rows) * _SECONDS_A_CELL / threads_for(cells) ** 0.6
    return seconds + 1e-5 * steps * len(left.points), 8 * cells + 24 * rows


class _Amounts(ValueTable):
    """A row has a digit for each group, the number of its tests left. A state is row · width + need - 1.

    Once the highest cut is reached the state is 0, whose value is 0 because no test is left there.
    """

    def __init__(self, instance: Instance, root: PartialAssignment, left: _Remainder) -> None:
        groups = _alike(instance, left)
        super().__init__(instance, root, [test for group in groups for test in group.tests])
        self._groups, self._points, self._width = groups, left.points, left.needs[-1]
        sizes = [len(group.tests) for group in groups]
        strides = np.cumprod([1, *(size + 1 for size in sizes)]).tolist()
        self._strides = strides[:-1]
        self.start = strides[-1] * self._width - 1
        self.cells = self._fill(left.needs).ravel()
        # For each test: its group's stride and size, and how many of the group are left at its turn.
        turns = [
            (stride, size, size - i)
            for stride, size in zip(strides, sizes, strict=False)
            for i in range(size)
        ]
        self._test_strides, self._counts, self._turns = np.array(turns, np.int64).reshape(-1, 3).T
        self._gains = np.zeros(self.chances.shape, np.int64)
        for place, test in enumerate(self.tests):
            self._gains[place, : len(left.points[test])] = left.points[test]

    def locate(self, seen: PartialAssignment) -> int:
        state, need = self.start, self._width
        for stride, group in zip(self._strides, self._groups, strict=True):
            for test in group.tests:
                if (outcome := seen[test]) != UNTESTED:
                    state -= stride * self._width
                    need -= self._points[test][outcome]
        return state - self._width + need if need > 0 else 0

    def values(self, states: Ints) -> Floats:
        return self.cells[states]

    def children(self, states: Ints) -> Ints:
        row, column = np.divmod(states[:, None, None], self._width)
        strides = self._test_strides[:, None]
        is_next = row // strides % (self._counts[:, None] + 1) == self._turns[:, None]
        after = np.where(column >= self._gains, (row - strides) * self._width + column - self._gains, 0)
        return np.where(is_next, after, ABSENT)

    def options(self, seen: PartialAssignment) -> dict[int, float]:
        """Whichever tests of a group were made, the first untested one stands for the group."""
        by_turn = super().options(seen)
        left = ((group, [test for test in group.tests if seen[test] == UNTESTED]) for group in self._groups)
        return {tests[0]: by_turn[group.tests[-len(tests)]] for group, tests in left if tests}

    def _fill(self, needs: list[int]) -> Floats:
        tests_left, points_left = np.zeros(1, np.int16), np.zeros(1, np.int64)
        for group in self._groups:
            counts = np.arange(len(group.tests) + 1)
            tests_left = np.add.outer(counts.astype(np.int16), tests_left).ravel()
            points_left = np.add.outer(counts * group.steps[-1][0], points_left).ravel()
        sums = np.arange(self._width)[::-1]  # so far, by column
        to_next_cut = np.array(needs)[np.searchsorted(needs, sums, "right")] - sums
        values = np.empty((len(tests_left), self._width))
        values[0] = 0
        height = max(1, _BLOCK_CELLS // self._width)
        workers = [
            _Worker(self._groups, values, points_left, to_next_cut, height)
            for _ in range(threads_for(values.size))
        ]
        team = ThreadTeam(len(values) - 1)
        for level in np.split(np.argsort(tests_left, kind="stable"), np.bincount(tests_left).cumsum())[1:-1]:
            blocks = [level[at : at + height] for at in range(0, len(level), height)]
            team.run([worker.fill_rows for worker in workers], blocks, len(level))
        return values


class _Worker:
    """Owns its scratch space, because fresh arrays of this size cost more than the arithmetic."""

    def __init__(
        self, groups: list[_Group], values: Floats, points_left: Ints, to_next_cut: Ints, height: int
    ) -> None:
        self._groups, self._values = groups, values
        self._points_left, self._to_next_cut = points_left, to_next_cut
        self._radices = np.array([len(group.tests) + 1 for group in groups], np.int64)
        self._strides = np.append(1, self._radices.cumprod())
        scratch = np.empty((4, min(height, len(values)), values.shape[1]))
        self._least, self._total, self._later, self._spare = scratch

    def fill_rows(self, rows: Ints) -> None:
        least = self._least[: len(rows)]
        least.fill(np.inf)
        quotients = rows // self._strides[:, None]
        has_group = quotients[:-1] != quotients[1:] * self._radices[:, None]
        for group, stride, has in zip(self._groups, self._strides, has_group, strict=False):
            (having,) = has.nonzero()
            total = self._cost_to_go(group, rows[having] - stride)
            np.minimum(total, least.take(having, 0, self._later[: len(having)], "clip"), out=total)
            _put_rows(least, having, total)
        # Testing stops where all the points left cannot reach the next cut.
        np.putmask(least, self._to_next_cut > self._points_left[rows, None], 0)
        _put_rows(self._values, rows, least)

    def _cost_to_go(self, group: _Group, rows_after: Ints) -> Floats:
        later = self._values.take(rows_after, 0, self._later[: len(rows_after)], "clip")
        total = np.multiply(later, group.steps[0][1], out=self._total[: len(rows_after)])
        total += group.cost
        for size, p in group.steps[1:]:
            is_last = size == group.steps[-1][0]
            share = np.multiply(later, p, out=later if is_last else self._spare[: len(rows_after)])
            # One shift of the flat block is far quicker than one for each row; zeros spill into the next.
            share[:, -size:] = 0
            total.ravel()[size:] += share.ravel()[:-size]
        return total


def _put_rows(target: Floats, rows: Ints, source: Floats) -> None:
    """`target[rows] = source`, but quicker, because it copies each row as one item."""
    row = np.dtype((np.void, target.strides[0]))
    target.view(row).put(rows, source.view(row), "clip")
