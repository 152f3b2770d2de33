"""A diagram as arithmetic: each node is a × x + b × y of earlier rows.

With probabilities at the leaves that gives a probability; with counts, a count; and with min and + in
place of + and ×, a shortest path. A pass takes a layer of nodes at a time, for many cases at once.

One pass back down gives the derivative by every leaf, as in Darwiche, "A Differential Approach to Inference
in Bayesian Networks". That is how all tests are scored for the price of one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats, Ints
from sbfe.model.lazy import cached_property

# These are the first rows. Every path stops at one of the two ends, and the literals follow from LITERALS on.
ZERO, ONE, FALSE_END, TRUE_END, LITERALS = range(5)
PRIME = 2**31 - 1  # Two products of numbers below it add up within 64 bits.
_MOST_CELLS = 6_000_000  # A batch of cases then takes about 50 MB.
_WIDEST_LAYER = 1_500  # A layer's temporary arrays then stay in the processor's cache.


@dataclass(frozen=True, eq=False)
class SumProduct:
    leaves: int
    operands: NDArray[np.int32]  # the rows a, x, b and y of each node
    bounds: list[int]  # where each layer of nodes starts; a node uses only earlier layers
    root: int

    @classmethod
    def layered(cls, leaves: int, operands: Ints, groups: Ints, root: int) -> Self:
        """Keep the nodes that `root` needs. A node may use only those of lower `groups`."""
        by_group = np.argsort(groups, kind="stable")
        parts = np.split(by_group, np.flatnonzero(np.diff(groups[by_group])) + 1)
        heights, needed = np.zeros(leaves + len(groups), np.int64), np.zeros(leaves + len(groups), bool)
        for part in parts:
            heights[leaves + part] = 1 + heights[operands[:, part]].max(axis=0)
        needed[root] = True
        for part in reversed(parts):
            needed[operands[:, part[needed[leaves + part]]]] = True
        kept = by_group[needed[leaves + by_group]]
        kept = kept[np.argsort(heights[leaves + kept], kind="stable")]
        rows = np.arange(len(needed))
        rows[leaves + kept] = leaves + np.arange(len(kept))
        ends = [0, *(np.flatnonzero(np.diff(heights[leaves + kept])) + 1).tolist(), len(kept)]
        bounds = [at for first, end in pairwise(ends) for at in range(first, end, _WIDEST_LAYER)]
        return cls(leaves, rows[operands[:, kept]].astype(np.int32), [*bounds, len(kept)], int(rows[root]))

    def __reduce__(self) -> tuple[Any, ...]:
        return SumProduct, (self.leaves, self.operands, self.bounds, self.root)

    @property
    def size(self) -> int:
        return self.leaves + len(self.operands[0])

    def batches(self, cases: int) -> Iterator[slice]:
        width = max(4, _MOST_CELLS // self.size)
        return (slice(first, first + width) for first in range(0, cases, width))

    def _spend(self, cases: int, passes: int) -> None:
        effort.spend(calls=passes * len(self.bounds), cells=passes * self.size * (cases + 2))

    @cached_property
    def _layers(self) -> list[tuple[slice, Ints]]:
        """Each one's rows, and its operands as [[a, b], [x, y]]."""
        paired = self.operands[[[0, 2], [1, 3]]].astype(np.int64)
        spans = pairwise(self.bounds)
        return [
            (slice(self.leaves + a, self.leaves + b), np.ascontiguousarray(paired[..., a:b]))
            for a, b in spans
        ]

    def _up(self, leaves: NDArray[Any], plus: np.ufunc, times: np.ufunc, modulus: int = 0) -> NDArray[Any]:
        self._spend(leaves.shape[1], passes=3 if modulus else 1)  # Taking remainders costs two passes more.
        values = np.empty((self.size, leaves.shape[1]), leaves.dtype)
        values[: self.leaves] = leaves
        for rows, operands in self._layers:
            budget.check()
            left, right = values.take(operands, axis=0, mode="clip")
            times(left, right, out=left)
            plus(left[0], left[1], out=values[rows])
            if modulus:
                values[rows] %= modulus
        return values

    def sums(self, leaves: NDArray[Any], modulus: int = 0) -> NDArray[Any]:
        """`[row, case]`, given that of the leaves."""
        return self._up(leaves, np.add, np.multiply, modulus)

    def lightest(self, leaves: Floats) -> Floats:
        return self._up(leaves, np.minimum, np.add)

    @cached_property
    def _scatters(self) -> list[tuple[Ints, Any]]:
        """For each layer, the rows that it uses, and the matrix that adds up what each is owed."""
        from scipy.sparse import csr_array  # It is slow to import, and small problems never get here.

        scatters = []
        for _, operands in self._layers:
            flat = operands.ravel()
            order = np.argsort(flat, kind="stable")
            order = order[flat[order] >= LITERALS]
            targets, firsts = np.unique(flat[order], return_index=True)
            entries = (np.ones(len(order), np.int8), order, np.append(firsts, len(order)))
            scatters.append((targets, csr_array(entries, shape=(len(targets), len(flat)))))
        return scatters

    def derivatives(self, values: NDArray[Any], modulus: int = 0) -> NDArray[Any]:
        """`[literal, case]`: of the root's sum by that literal's value. `values` come from `sums`."""
        cases = values.shape[1]
        self._spend(cases, passes=7 if modulus else 3)  # Gathering, multiplying and scattering are one each.
        slopes = np.zeros_like(values)
        slopes[self.root] = 1
        for layer in reversed(range(len(self._layers))):
            budget.check()
            rows, operands = self._layers[layer]
            owed = values.take(operands[::-1], axis=0, mode="clip")
            owed *= slopes[rows] % modulus if modulus else slopes[rows]
            owed = (owed % modulus if modulus else owed).reshape(-1, cases)
            if owed.size < _WIDEST_LAYER:
                np.add.at(slopes, operands.ravel(), owed)
            else:
                targets, matrix = self._scatters[layer]
                slopes[targets] += matrix @ owed
        found = slopes[LITERALS : self.leaves]
        return found % modulus if modulus else found

    def on_lightest_path(self, values: Floats) -> Bools:
        """`[literal, case]`: those that weigh something in the root's value from `lightest`."""
        count, flat = values.shape[1], values.ravel()
        taken, stamps = np.zeros(values.size, bool), np.empty(values.size, np.int32)
        cells = self.root * count + np.arange(count)  # places in `flat`
        cells = cells[flat[cells] < np.inf]
        while len(cells := cells[flat[cells] > 0]):
            effort.spend(calls=6, cells=8 * len(cells))
            # Of equal cells, only the one that wrote the last stamp is kept.
            stamps[cells] = turns = np.arange(len(cells), dtype=np.int32)
            cells = cells[(stamps[cells] == turns) & ~taken[cells]]
            taken[cells] = True
            nodes, cases = np.divmod(cells[cells >= self.leaves * count] - self.leaves * count, count)
            operands = self.operands[:, nodes] * np.int64(count) + cases
            a, x, b, y = flat.take(operands)
            cells = np.where(a + x <= b + y, operands[:2], operands[2:]).ravel()
        return taken.reshape(values.shape)[LITERALS : self.leaves]


def leaves_of(literals: NDArray[Any], zero: Any, one: Any, true_end: Bools | bool = True) -> NDArray[Any]:
    """From `literals[literal, case]`. `true_end` says at which end the paths that count stop."""
    leaves = np.empty((LITERALS + len(literals), literals.shape[1]), literals.dtype)
    leaves[ZERO], leaves[ONE] = zero, one
    leaves[FALSE_END], leaves[TRUE_END] = np.where(true_end, zero, one), np.where(true_end, one, zero)
    leaves[LITERALS:] = literals
    return leaves
