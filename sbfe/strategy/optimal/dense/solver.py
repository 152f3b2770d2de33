"""The dynamic programme over all partial assignments.

V(b) is 0 where testing may stop, and otherwise the least, over tests, of the cost plus the expected V
after it. With n tests of k outcomes it takes O(n (k+1)^n) time and 8 (k+1)^n bytes.
"""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.arrays import Floats, Ints
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.dense.fill import fill_totals
from sbfe.strategy.optimal.dense.grid import Grid, strides_of
from sbfe.strategy.optimal.dense.stopping import Stopping, stopping_for
from sbfe.strategy.optimal.table import ABSENT, ValueTable
from sbfe.strategy.optimal.tabled import Tabled
from sbfe.strategy.optimal.threads import threads_for

_MAX_TRUTH_TABLE = 24  # Even if outcomes are certain, a truth table doubles with each test.
_MAX_INNER = 2_500  # A block of about a hundred rows this long fits in the processor's cache.
# A value is a total less the cost paid. Below these it has lost digits, and is solved again by itself.
_LEAST_SHARE, _LEAST_REACH = 1e-5, 1e-100


class Dense(Tabled):
    method = "dynamic programme over all partial assignments"

    def __init__(self, instance: Instance) -> None:
        _require(instance, range(len(instance.names)))
        effort.spend(cells=2 * math.prod(len(outcomes) + 1 for outcomes in instance.outcomes))
        self._stopping = stopping_for(instance)
        super().__init__(instance)

    @staticmethod
    def seconds(instance: Instance) -> float:
        """The estimated running time; infinite if the table would not fit in memory."""
        seconds, memory = _needs(instance, range(len(instance.names)))
        return seconds if memory <= budget.MAX_MEMORY else math.inf

    def fill(self, root: PartialAssignment) -> ValueTable:
        tests = self.relevant(root)
        _require(self.instance, tests)
        return _Totals(self.instance, root, tests, self._stopping)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return self._stopping.relevant(seen)

    def key(self, seen: PartialAssignment) -> Hashable:
        return self._stopping.key(seen)


def _needs(instance: Instance, tests: Sequence[int]) -> tuple[float, float]:
    """Seconds and bytes."""
    cells = math.prod(len(instance.outcomes[test]) + 1 for test in tests)
    if cells > 1e18 or (len(tests) > _MAX_TRUTH_TABLE and instance.kind.has_formula):
        return math.inf, math.inf
    return cells * (4 + 0.6 * len(tests)) * 1e-9 / threads_for(cells) ** 0.6, 8.5 * cells


def _require(instance: Instance, tests: Sequence[int]) -> None:
    seconds, memory = _needs(instance, tests)
    budget.require(f"trying every partial assignment of {len(tests):,} tests", seconds=seconds, memory=memory)


class _Totals(ValueTable):
    """A state is the outer grid's code followed by the inner grid's."""

    def __init__(
        self, instance: Instance, root: PartialAssignment, tests: list[int], stopping: Stopping
    ) -> None:
        super().__init__(instance, root, tests)
        radices = [len(instance.outcomes[test]) + 1 for test in tests]
        self.start = math.prod(radices) - 1
        largest = min(_MAX_INNER, 1.5 * math.sqrt(self.start + 1))
        split = next(at for at in range(len(tests) + 1) if math.prod(radices[at:]) <= largest)
        outer, inner = Grid(instance, tests[:split]), Grid(instance, tests[split:])
        self.cells = fill_totals(outer, inner, stopping.settled(root, outer, inner)).ravel()
        # By code, for each grid: the offset in `cells`, the probability and the cost paid.
        self._outer = (outer.row_of * inner.size, outer.reach[outer.row_of], outer.paid[outer.row_of])
        self._inner = (inner.row_of, inner.reach[inner.row_of], inner.paid[inner.row_of])
        self._width = inner.size
        # How far each outcome moves the state down; 0 for one that is impossible.
        possible = self.chances > 0
        drops = (
            possible
            * (np.array(radices, np.int64)[:, None] - possible.cumsum(axis=1))
            * strides_of(radices)[:, None]
        )
        self._drops_by_test = list(zip(tests, drops.tolist(), strict=True))
        self._outer_drops = outer.untested[:, :, None] * drops[:split]
        self._inner_drops = inner.untested[:, :, None] * drops[split:]

    def locate(self, seen: PartialAssignment) -> int:
        state = self.start
        for test, drops in self._drops_by_test:
            if (outcome := seen[test]) != UNTESTED:
                if not drops[outcome]:
                    return ABSENT
                state -= drops[outcome]
        return state

    def value_at(self, state: int) -> float | None:
        (high, low), outer, inner = divmod(state, self._width), self._outer, self._inner
        reach, paid = outer[1].item(high) * inner[1].item(low), outer[2].item(high) + inner[2].item(low)
        if reach < _LEAST_REACH:
            return None
        value: float = self.cells.item(outer[0].item(high) + inner[0].item(low)) / reach - paid
        return value if value >= _LEAST_SHARE * paid else None

    def values(self, states: Ints) -> Floats:
        reach, paid = self._reach_and_paid(states)
        values = self._totals(states) / np.maximum(reach, _LEAST_REACH) - paid
        return np.where((values >= _LEAST_SHARE * paid) & (reach >= _LEAST_REACH), values, np.nan)

    def children(self, states: Ints) -> Ints:
        high, low = np.divmod(states, self._width)
        drops = np.concatenate([self._outer_drops.take(high, 0), self._inner_drops.take(low, 0)], axis=1)
        return np.where(drops, states[:, None, None] - drops, ABSENT)

    def costs_to_go(self, states: Ints, children: Ints) -> Floats:
        reach, paid = self._reach_and_paid(states[:, None])
        present = np.flatnonzero(children != ABSENT)
        moves, costs = present // children.shape[2], np.full(children.shape[:2], np.inf)
        costs.ravel()[moves] = np.bincount(moves, self._totals(children.ravel()[present]))[moves]
        costs /= np.maximum(reach, _LEAST_REACH)
        costs -= paid
        return costs

    def _totals(self, states: Ints) -> Floats:
        high, low = np.divmod(states, self._width)
        places: Ints = self._outer[0][high] + self._inner[0][low]
        return self.cells[places]

    def _reach_and_paid(self, states: Ints) -> tuple[Floats, Floats]:
        high, low = np.divmod(states, self._width)
        return self._outer[1][high] * self._inner[1][low], self._outer[2][high] + self._inner[2][low]
