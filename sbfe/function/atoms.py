"""The variables of a formula once its measurements are gone.

An *atom* says that one test's outcome is in a set: `age >= 65` is one, and so is a yes-or-no test. A set of
outcomes is a bit mask, in which bit s stands for outcome s.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from sbfe.model.arrays import Bools, Ints, Outcomes
from sbfe.model.assignment import UNTESTED
from sbfe.model.lazy import cached_property

YES = 0b10  # This is the set in which a yes-or-no test is true.


@dataclass(frozen=True, eq=False)
class Atoms:
    """All the atoms of a problem, in the order of their tests.

    No atom holds outcome 0: a formula says that with a negation. So a test of two outcomes needs one atom,
    whichever way it is compared.
    """

    index: Mapping[str, int]  # by the name that formulas give an atom
    tests: Sequence[int]  # by atom
    masks: Sequence[int]  # by atom
    arities: Sequence[int]  # the number of outcomes, by test

    @classmethod
    def of_tests(cls, names: Sequence[str]) -> Self:
        """Each name is a yes-or-no test."""
        count = len(names)
        return cls({name: test for test, name in enumerate(names)}, range(count), [YES] * count, [2] * count)

    @cached_property
    def are_tests(self) -> bool:
        """Whether atom j just says that test j is true, as the methods for read-once formulas need."""
        return list(self.tests) == list(range(len(self.arities))) and {*self.arities, *self.masks} <= {2, YES}

    @cached_property
    def width(self) -> int:
        """The length of an array's axis of outcomes."""
        return max([2, *self.arities])

    @cached_property
    def inputs(self) -> int:
        return math.prod(self.arities)

    @cached_property
    def of_test(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.arities]
        for atom, test in enumerate(self.tests):
            found[test].append(atom)
        return found

    @cached_property
    def holds(self) -> Bools:
        """`[atom, outcome]`."""
        return members(self.masks, self.width)

    def every_outcome(self, test: int) -> int:
        return (1 << self.arities[test]) - 1

    def truths(self, seen: Outcomes) -> Outcomes:
        """From `seen[case, test]`, each atom's value by case: 0, 1 or UNTESTED."""
        if self.are_tests:
            return seen
        tests, starts, table = self._truth_table
        return table.take(starts + seen.take(tests, axis=1))

    @cached_property
    def _truth_table(self) -> tuple[Ints, Ints, Outcomes]:
        """By atom, its test and the place of its outcome 0 in the table. UNTESTED comes just before that."""
        table = np.insert(self.holds.astype(np.int8), 0, UNTESTED, axis=1)
        return np.array(self.tests, np.int64), np.arange(1, table.size, table.shape[1]), table

    def tests_with(self, marked: Bools) -> Bools:
        """From `marked[case, atom]`, whether any atom of each test is marked."""
        if self.are_tests:
            return marked
        tests, (cases, atoms) = np.zeros((len(marked), len(self.arities)), bool), marked.nonzero()
        tests[cases, np.asarray(self.tests, np.int64)[atoms]] = True
        return tests


def members(masks: Sequence[int], width: int) -> Bools:
    """`[mask, bit]`: whether the mask has the bit."""
    size = (width + 7) // 8
    data = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(data.reshape(len(masks), size), axis=1, count=width, bitorder="little").view(
        np.bool_
    )


def masks_of(rows: Bools) -> list[int]:
    """The inverse of `members`."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[row * size : (row + 1) * size], "little") for row in range(len(packed))]
