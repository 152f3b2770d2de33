"""For each kind of problem, where testing may stop, answered for a block of partial assignments at once."""

import itertools
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.atoms import YES
from sbfe.function.gates.truth_table import TruthTables
from sbfe.kinds.cover import Cover
from sbfe.kinds.rank import Ranking
from sbfe.model import budget
from sbfe.model.arrays import Bools
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.lazy import cached_property
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.dense.grid import Grid

# Given some rows of the outer grid: by inner code and outer row, whether to stop. None if nowhere.
Settled = Callable[[slice], Bools | None]
_MOST_SCANNED_ROWS = 1 << 20  # With more, asking the question is quicker than scanning the tables.


class Stopping(ABC):
    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.instance,)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return sorted(self.instance.question.given(seen).relevant())

    def key(self, seen: PartialAssignment) -> Hashable:
        return seen

    @abstractmethod
    def settled(self, root: PartialAssignment, outer: Grid, inner: Grid) -> Settled: ...


def stopping_for(instance: Instance) -> Stopping:
    """Some questions can be answered for many partial assignments at once. Any other is asked one by one."""
    if instance.kind.decides_formulas or isinstance(instance.question, Ranking):
        return AtCertificate(instance)
    return AllCovered(instance) if isinstance(instance.question, Cover) else AtGoal(instance)


class AtCertificate(Stopping):
    """A doubt is two truth tables, and is open while each has a true row among the completions.

    Each part of a formula has the doubt false against true. A ranked pair's is below against above.
    """

    @cached_property
    def _tables(self) -> TruthTables:
        rows, count = math.prod(self.instance.arities), 2 * len(self.instance.names)
        budget.require("the table of answers", memory=rows * (count / 4 + 16))
        return TruthTables(self.instance.arities)

    @cached_property
    def _doubts(self) -> list[tuple[int, int]]:
        tables, instance = self._tables, self.instance
        if instance.kind.decides_formulas:
            rules = instance.kind.rules
            atoms = tables.of_atoms(rules[0].atoms)
            parts = (tables.of(part.formula, atoms) for rule in rules for part in rule.parts)
            return list({(tables.true ^ table, table) for table in parts})
        assert isinstance(instance.question, Ranking)
        pairs = instance.question.open_pairs
        cells = len(pairs) * tables.rows
        budget.require(
            "comparing every pair of scores", seconds=cells * len(instance.names) * 1e-9, memory=3 * cells
        )
        sums = (tables.sums(((tables.having(j, YES), own[1]) for j, own in d.terms), -d.theta) for d in pairs)
        return list({(tables.pack(total < 0), tables.pack(total > 0)) for total in sums}) or [(0, 0)]

    def relevant(self, seen: PartialAssignment) -> list[int]:
        if self._tables.rows > _MOST_SCANNED_ROWS:
            return super().relevant(seen)
        tables, rows, unproven = self._tables, self._tables.true, []
        for test, outcome in enumerate(seen):
            if outcome == UNTESTED:
                unproven.append(test)
            else:
                rows &= tables.having(test, 1 << outcome)
        untested = unproven
        for one, other in self._doubts:
            if unproven and (one := one & rows) and (other := other & rows):
                unproven = [j for j in unproven if not (tables.depends(one, j) or tables.depends(other, j))]
        return [test for test in untested if test not in unproven]

    def _sides(self, part: tuple[slice | int, ...]) -> list[list[Bools]]:
        """By doubt, its two tables on that part of the inputs."""
        return [[self._tables.unpack(t).reshape(self._tables.arities)[part] for t in d] for d in self._doubts]

    def settled(self, root: PartialAssignment, outer: Grid, inner: Grid) -> Settled:
        kept = {*outer.tests, *inner.tests}
        sides = self._sides(tuple(slice(None) if j in kept else max(s, 0) for j, s in enumerate(root)))
        # By side, completion and byte of doubts.
        bits = np.packbits(np.array(sides).reshape(len(sides), 2, -1).transpose(1, 2, 0), axis=2)
        width = bits.shape[2]
        budget.require("the table of results", memory=5 * outer.size * math.prod(inner.arities) * width)
        possible = _spread(bits, outer).reshape(2, outer.size, -1, width)

        def block(rows: slice) -> Bools | None:
            sides = possible[:, outer.codes[rows]].transpose(0, 3, 2, 1)
            if (sides[0] & sides[1]).any(axis=0).all():
                return None
            doubted = np.zeros((inner.size, sides.shape[-1]), np.uint8)
            for byte in range(width):
                one, other = _spread(sides[:, byte], inner).reshape(2, inner.size, -1)
                doubted |= one & other
            settled: Bools = doubted == 0
            return settled

        return block


def _spread(bits: NDArray[np.uint8], grid: Grid) -> NDArray[np.uint8]:
    """Turn the leading digits of the second axis into the grid's codes: untested is any outcome."""
    rest = bits.size // (2 * math.prod(grid.arities))
    for outcomes, arity in zip(reversed(grid.outcomes), reversed(grid.arities), strict=True):
        parts = bits.reshape(-1, arity, rest)
        bits = np.empty((len(parts), len(outcomes) + 1, rest), np.uint8)
        bits[:, :-1] = parts if len(outcomes) == arity else parts[:, outcomes]
        np.bitwise_or(parts[:, 0], parts[:, -1], out=bits[:, -1])
        for outcome in range(1, arity - 1):
            bits[:, -1] |= parts[:, outcome]
        rest *= len(outcomes) + 1
    return bits


class AllCovered(Stopping):
    """Stop when no untested item could cover anything new."""

    def _left(self, seen: PartialAssignment) -> tuple[Cover, int]:
        cover = self.instance.question
        assert isinstance(cover, Cover)
        covered = (cover.covers[test][outcome] for test, outcome in enumerate(seen) if outcome != UNTESTED)
        return cover, cover.uncovered & ~reduce(or_, covered, 0)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        cover, uncovered = self._left(seen)
        return [j for j, offer in enumerate(cover.may_cover) if seen[j] == UNTESTED and offer & uncovered]

    def key(self, seen: PartialAssignment) -> Hashable:
        return self._left(seen)[1], *self.relevant(seen)

    def settled(self, root: PartialAssignment, outer: Grid, inner: Grid) -> Settled:
        cover, uncovered = self._left(root)

        def words(grid: Grid, shift: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
            """For 32 elements: those that a row leaves uncovered, and those of them that it may yet cover."""
            parts = list(zip(grid.tests, grid.outcomes, strict=True))
            covers = [_word([*(cover.covers[j][s] for s in possible), 0], shift) for j, possible in parts]
            offers = [_word([0] * len(possible) + [cover.may_cover[j]], shift) for j, possible in parts]
            left = ~grid.combined(np.bitwise_or, covers, ~_word([uncovered], shift))
            return left, left & grid.combined(np.bitwise_or, offers, _word([0], 0))

        halves = [(words(outer, at), words(inner, at)) for at in range(0, uncovered.bit_length(), 32)]

        def block(rows: slice) -> Bools:
            settled = np.ones((inner.size, rows.stop - rows.start), np.bool_)
            for (left, offered), (inner_left, inner_offered) in halves:
                settled &= inner_left[:, None] & offered[rows] | inner_offered[:, None] & left[rows] == 0
            return settled.take(inner.row_of, axis=0)

        return block


def _word(masks: Sequence[int], shift: int) -> NDArray[np.uint32]:
    return np.array([mask >> shift & 0xFFFFFFFF for mask in masks], np.uint32)


class AtGoal(Stopping):
    """A user's own utility can only be asked about each partial assignment in turn."""

    _BATCH = 256

    def settled(self, root: PartialAssignment, outer: Grid, inner: Grid) -> Settled:
        digits = [[outcome] for outcome in root]
        for grid in (outer, inner):
            for test, outcomes in zip(grid.tests, grid.outcomes, strict=True):
                digits[test] = [*outcomes, UNTESTED]
        assignments, gap = itertools.product(*digits), self.instance.utility.gap
        reached, started = np.empty(outer.size * inner.size, np.bool_), time.thread_time()
        for at in range(0, len(reached), self._BATCH):
            budget.check(at / len(reached))
            if at == 4 * self._BATCH:
                seconds = budget.spent_since(started) * len(reached) / at
                budget.require(f"asking the utility {len(reached):,} times", seconds=seconds / 2)
            batch = itertools.islice(assignments, self._BATCH)
            reached[at : at + self._BATCH] = [gap(seen) == 0 for seen in batch]
        by_code = reached.reshape(outer.size, inner.size)
        return lambda rows: by_code[outer.codes[rows]].T
