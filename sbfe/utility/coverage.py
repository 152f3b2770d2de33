"""The utility of a set cover: the gap is the number of elements not yet covered."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats
from sbfe.utility.base import Utility


class Coverage(Utility[int]):
    """`covers[test][outcome]` and the state, the uncovered elements, are bit masks."""

    name = "coverage"

    def __init__(self, covers: Sequence[Sequence[int]], elements: int) -> None:
        self.start = (1 << elements) - 1
        self._covers = covers
        self._words = elements // 64 + 1
        shape = (len(covers), max([2, *map(len, covers)]), self._words)
        budget.require("the table of what each outcome covers", memory=80 * shape[0] * shape[1] * shape[2])
        self._packed = np.zeros(shape, np.uint64)
        for test, masks in enumerate(covers):
            for outcome, mask in enumerate(masks):
                self._packed[test, outcome] = self._pack(mask)

    def _pack(self, mask: int) -> NDArray[np.uint64]:
        return np.frombuffer(mask.to_bytes(8 * self._words, "little"), np.uint64)

    def gap(self, state: int) -> int:
        return state.bit_count()

    def after(self, state: int, test: int, outcome: int) -> int:
        return state & ~self._covers[test][outcome]

    def gains(self, state: int, untested: Bools) -> Floats:
        effort.spend(cells=self._packed.size // 2)
        covered: Floats = np.bitwise_count(self._packed & self._pack(state)).sum(axis=2, dtype=np.float64)
        return covered / state.bit_count()
