"""The inner loop of the dynamic programme over all partial assignments.

A cell holds T(b) = P(b) · (cost paid to see b + least expected cost of finishing). Then
T(b) = min over tests of the sum of T over its outcomes, which needs no multiplication.

The tests are split in two grids. A block is a few rows of the outer grid with all of the inner one,
small enough for the processor's cache. Either kind of test then combines whole rows of numbers:
outer tests in the table, and inner tests in the transposed block.
"""

import numpy as np

from sbfe.arrays import Floats
from sbfe.strategy.optimal.dense.grid import Grid
from sbfe.strategy.optimal.dense.stopping import Settled
from sbfe.strategy.optimal.solver import Ints
from sbfe.strategy.optimal.threads import Crew, threads_for

_BLOCK_CELLS = 140_000


def fill_totals(outer: Grid, inner: Grid, settled: Settled) -> Floats:
    """T by outer row and inner row, and then a row of zeros that stands for a missing outcome."""
    totals = np.empty((outer.size + 1, inner.size))
    totals[-1] = 0
    height = min(max(1, _BLOCK_CELLS // inner.size), outer.size)
    workers = [_Worker(totals, outer, inner, settled, height) for _ in range(threads_for(totals.size))]
    crew = Crew(outer.size)
    for level in outer.levels:
        first, count = level.rows.start, level.rows.stop - level.rows.start
        spans = [(at, min(at + height, count)) for at in range(0, count, height)]
        jobs = [(slice(first + a, first + b), level.children[:, :, a:b]) for a, b in spans]
        crew.run([worker.fill_block for worker in workers], jobs, count)
    return totals


class _Worker:
    """Owns its scratch space, because fresh arrays of this size cost more than the arithmetic."""

    def __init__(self, totals: Floats, outer: Grid, inner: Grid, settled: Settled, height: int) -> None:
        self._totals, self._outer, self._inner, self._settled = totals, outer, inner, settled
        self._block, self._sum, self._term = np.empty((3, (inner.size + 1) * height))

    def fill_block(self, job: tuple[slice, Ints]) -> None:
        rows, children = job
        result = self._totals[rows]
        result.fill(np.inf)
        self._lower(result, self._totals, children)
        block = self._block[: result.size + len(result)].reshape(-1, len(result))
        block[:-1], block[-1] = result.T, 0
        self._stop_where_settled(block[:-1], rows)
        for level in self._inner.levels[1:]:
            self._lower(block[level.rows], block, level.children)
        result[:] = block[:-1].T

    def _lower(self, least: Floats, source: Floats, children: Ints) -> None:
        """Lower each row of `least` to the sum of each test's children among the rows of `source`."""
        total, term = (space[: least.size].reshape(least.shape) for space in (self._sum, self._term))
        for first, *others in children:
            source.take(first, 0, total, "clip")
            for other in others:
                total += source.take(other, 0, term, "clip")
            np.minimum(least, total, out=least)

    def _stop_where_settled(self, block: Floats, rows: slice) -> None:
        settled = self._settled(rows)
        if settled is not None:
            stopped = self._sum[: block.size].reshape(block.shape)
            np.add(self._inner.paid[:, None], self._outer.paid[rows], out=stopped)
            stopped *= self._inner.reach[:, None]
            stopped *= self._outer.reach[rows]
            np.putmask(block, settled, stopped)
