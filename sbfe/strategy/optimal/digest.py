"""The part of a large table that is worth keeping: the optimal strategy, and the values near the top."""

import math

import numpy as np

from sbfe.model import budget
from sbfe.model.arrays import Floats, Ints
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.strategy.machinery.policy import TIE
from sbfe.strategy.optimal.table import ABSENT, Below, ValueTable

_MAX_TOP = 400_000  # These values take 6 MB, and the whole digest should stay near 16.
_MAX_PLAN = 500_000  # These nodes take 9 MB.
_BATCH = 2_048  # The children of so many states fit in the processor's cache.


class Digest(Below):
    """The plan is a graph of nodes, each with a value, a test and, for each outcome, a next node."""

    def __init__(self, table: ValueTable) -> None:
        super().__init__(table.root, table.tests)
        self._arity = table.chances.shape[1]
        self._base = len(self.tests) * self._arity + 1
        self._keep_top(table)
        self._keep_plan(table)

    @property
    def nbytes(self) -> int:
        return sum(part.nbytes for part in vars(self).values() if isinstance(part, np.ndarray))

    def value(self, seen: PartialAssignment) -> float | None:
        if not self.extends_root(seen):
            return None
        value = self._top_value(seen)
        if math.isnan(value) and (node := self.node(seen)) is not None:
            value = self._plan_values.item(node)
        return None if math.isnan(value) else value

    def node(self, seen: PartialAssignment) -> int | None:
        """Where `seen` is in the plan, if following the plan leads to exactly these outcomes."""
        if not self.extends_root(seen):
            return None
        node = 0
        for _ in range(self.root.count(UNTESTED) - seen.count(UNTESTED)):
            test = self._plan_tests.item(node)
            if test == ABSENT or seen[test] == UNTESTED:
                return None
            if (node := self._plan_next.item(node, seen[test])) == ABSENT:
                return None
        return node

    def planned(self, seen: PartialAssignment) -> tuple[int, float] | None:
        """The plan's next test and its expected cost from here."""
        node = self.node(seen)
        if node is None or self._plan_tests.item(node) == ABSENT:
            return None
        return self._plan_tests.item(node), self._plan_values.item(node)

    def _top_value(self, seen: PartialAssignment) -> float:
        code = 0
        for place, test in enumerate(self.tests):
            if seen[test] != UNTESTED:
                code = code * self._base + place * self._arity + seen[test] + 1
        if code > self._top_codes.item(-1):
            return math.nan
        at = int(self._top_codes.searchsorted(code))
        return float(self._top_values.item(at)) if self._top_codes.item(at) == code else math.nan

    def _keep_top(self, table: ValueTable) -> None:
        """A code has a digit for each (test, outcome) seen, by rising place, so codes come out sorted."""
        places = np.arange(len(self.tests))
        states, codes, last = np.array([table.start]), np.array([0]), np.array([-1])
        kept = [(codes, table.values(states))]
        room = min(_MAX_TOP, table.cells.size // 100)
        for depth in range(1, int(62 / math.log2(self._base))):
            budget.check()
            room -= self._arity * int((places[-1] - last).sum())
            if room < 0 and depth > 1:
                break
            children = table.children(states)
            parent, last, outcome = np.nonzero((children != ABSENT) & (places > last[:, None])[:, :, None])
            states = children[parent, last, outcome]
            codes = codes[parent] * self._base + last * self._arity + outcome + 1
            kept.append((codes, table.values(states)))
        self._top_codes, self._top_values = map(np.concatenate, zip(*kept, strict=True))

    def _keep_plan(self, table: ValueTable) -> None:
        states, count = np.array([table.start]), 0
        levels = []
        while len(states):
            values = table.values(states)
            batches = (slice(at, at + _BATCH) for at in range(0, len(states), _BATCH))
            steps = [_best_steps(table, states[batch], values[batch]) for batch in batches]
            tests, children = map(np.concatenate, zip(*steps, strict=True))
            count += len(states)
            states = np.unique(children[children != ABSENT])
            if count + len(states) > _MAX_PLAN:
                states, children = states[:0], np.full_like(children, ABSENT)
            following = np.where(children == ABSENT, ABSENT, count + states.searchsorted(children))
            levels.append((values, tests.astype(np.int16), following.astype(np.int32)))
        self._plan_values, self._plan_tests, self._plan_next = map(np.concatenate, zip(*levels, strict=True))


def _best_steps(table: ValueTable, states: Ints, values: Floats) -> tuple[Ints, Ints]:
    """Each state's first best test and its children. ABSENT where the value is 0 or unknown."""
    budget.check()
    children = table.children(states)
    costs = table.costs_to_go(states, children)
    tied = costs <= costs.min(axis=1, keepdims=True) * (1 + TIE)
    tests = np.array(table.tests)
    place = np.where(tied, tests, tests.max() + 1).argmin(axis=1)
    goes_on = values > 0
    possible = goes_on[:, None] & (table.chances[place] > 0)
    chosen = children[np.arange(len(states)), place]
    return np.where(goes_on, tests[place], ABSENT), np.where(possible, chosen, ABSENT)
