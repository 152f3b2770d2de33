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
        self._shape = (len(covers), max([2, *map(len, covers)]))
        masks = {(j, s): mask for j, own in enumerate(covers) for s, mask in enumerate(own) if mask}
        budget.require("the table of what each outcome covers", memory=80 * len(masks) * self._words)
        self._places = tuple(
            np.array(list(masks), np.int64).reshape(-1, 2).T
        )  # of the outcomes that cover any
        self._packed = np.zeros((self._words, len(masks)), np.uint64)
        for column, mask in enumerate(masks.values()):
            self._packed[:, column] = self._pack(mask)

    def _pack(self, mask: int) -> NDArray[np.uint64]:
        return np.frombuffer(mask.to_bytes(8 * self._words, "little"), np.uint64)

    def gap(self, state: int) -> int:
        return state.bit_count()

    def after(self, state: int, test: int, outcome: int) -> int:
        return state & ~self._covers[test][outcome]

    def gains(self, state: int, untested: Bools) -> Floats:
        """Most elements are soon covered, so only the words that still hold some are read."""
        words = (uncovered := self._pack(state)).nonzero()[0]
        effort.spend(cells=len(words) * self._packed.shape[1] // 2)
        gains, covered = np.zeros(self._shape), np.bitwise_count(self._packed[words] & uncovered[words, None])
        gains[self._places] = covered.sum(axis=0, dtype=np.uint32) / state.bit_count()
        return gains
