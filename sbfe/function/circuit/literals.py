"""The leaves of a circuit. A *literal* says that one test's outcome is in a set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.atoms import members
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.lazy import cached_property


@dataclass(frozen=True, eq=False)
class Literals:
    tests: Ints  # by literal
    masks: Sequence[int]  # by literal
    shape: tuple[int, int]  # the number of tests, and the most outcomes of one

    @cached_property
    def holds(self) -> Bools:
        """`[literal, outcome]`."""
        return members(self.masks, self.shape[1])

    def chances(self, chances: Floats) -> Floats:
        """Of each literal, from `chances[test, outcome]`."""
        found: Floats = (chances[self.tests] * self.holds).sum(axis=1)
        return found

    def true_at(self, inputs: Outcomes) -> Bools:
        """`[literal, case]`, from complete `inputs[case, test]`."""
        return np.take_along_axis(self.holds, inputs.T[self.tests], axis=1)

    def values(self, seen: Outcomes, *, untested: Any, true: Any, false: Any) -> NDArray[Any]:
        """`[literal, case]`, from `seen[case, test]`. `untested` may differ from literal to literal."""
        table = np.empty((len(self.tests), self.shape[1] + 1), np.result_type(untested, true, false))
        table[:, 1:], table[:, 0] = np.where(self.holds, true, false), untested  # UNTESTED is -1.
        starts = np.arange(len(table))[:, None] * table.shape[1]
        found: NDArray[Any] = table.take(starts + np.ascontiguousarray(seen.T)[self.tests] + 1)
        return found

    def by_outcome(self, values: NDArray[Any]) -> NDArray[Any]:
        """`[test, outcome, case]`: the sum of `values[literal, case]` over the literals that hold it."""
        totals = np.zeros((self.shape[0] * self.shape[1], values.shape[1]), values.dtype)
        for literals, places in self._rounds:
            totals[places] += values[literals]
        return totals.reshape(*self.shape, -1)

    @cached_property
    def _rounds(self) -> list[tuple[Ints, Ints]]:
        """Pairs of a literal and an outcome in it, dealt out so that no round has an outcome twice."""
        literals, outcomes = self.holds.nonzero()
        order = np.argsort(places := self.tests[literals] * self.shape[1] + outcomes, kind="stable")
        literals, places = literals[order], places[order]
        turns = np.arange(len(places)) - np.searchsorted(places, places)
        return [(literals[turns == turn], places[turns == turn]) for turn in np.unique(turns)]


class LiteralRows:
    """Gives each distinct literal the next row of a circuit, from `first` on."""

    def __init__(self, first: int, shape: tuple[int, int]) -> None:
        self._first, self._shape, self._rows = first, shape, dict[tuple[int, int], int]()

    def row(self, test: int, mask: int) -> int:
        return self._rows.setdefault((test, mask), self.end)

    @property
    def end(self) -> int:
        return self._first + len(self._rows)

    def literals(self) -> Literals:
        tests = np.array([test for test, _ in self._rows], np.int64)
        return Literals(tests, [mask for _, mask in self._rows], self._shape)
