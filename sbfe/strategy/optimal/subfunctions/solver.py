"""Structured formulas: the dynamic programme over distinct subfunctions, with the sibling rule.

Tests are siblings when some outcome of each, a hit, leaves the same function. Then they may be tested by
rising cost / P(hit), as Greiner, Hayward, Jankowska and Molloy showed for and-or trees in "Finding
Optimal Satisficing Strategies for And-Or Trees". With s subfunctions, g groups of siblings and BDDs of
width w, it takes O(s (g + w log s)) time. s is not known beforehand, so the search has a limit.
"""

from collections.abc import Hashable

import numpy as np

from sbfe.function.diagram.cofactors import Cofactors, Literal, cofactors_of
from sbfe.model import budget
from sbfe.model.arrays import Floats, Ints
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.ratios import by_ratio, opposite
from sbfe.strategy.optimal.subfunctions.census import HIT, MISSED, OPEN, Census, Layer, take_census
from sbfe.strategy.optimal.table import ABSENT, ValueTable
from sbfe.strategy.optimal.tabled import Tabled

MAX_STATES = 6_000_000  # With 25 groups, so many take about 3 GB.
STATES_A_SECOND = 1_500_000  # This is as measured on the fault tree of the benchmarks.
_BATCH = 8_192  # The children of so many states fit in the processor's cache.


class Subfunctions(Tabled):
    method = "dynamic programme over the distinct formulas that testing can leave"

    def __init__(self, instance: Instance, max_states: float = MAX_STATES) -> None:
        self._max_states = min(max_states, MAX_STATES)
        super().__init__(instance)
        self._max_states = MAX_STATES  # a remainder has no other method to fall back on

    def fill(self, root: PartialAssignment) -> ValueTable:
        parts = [part for rule in self.instance.kind.rules for part in rule.parts]
        with cofactors_of(parts, root) as cofactors:
            groups = cofactors.sibling_groups()
            layers = _layers(cofactors, groups)
        census = take_census(layers[::-1], self._max_states)
        return _Functions(self.instance, root, [by_ratio(self.instance, g) for g in groups[::-1]], census)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        if isinstance(self.kept, _Functions):
            return self.kept.relevant(seen)
        return sorted(self.instance.question.given(seen).relevant())

    def key(self, seen: PartialAssignment) -> Hashable:
        if isinstance(self.kept, _Functions):
            state = self.kept.locate(seen)
            return seen if state == ABSENT else (state, *self.kept.relevant(seen))
        node = None if isinstance(self.kept, ValueTable) else self.kept.node(seen)
        return seen if node is None else node


def _layers(cofactors: Cofactors, groups: list[list[Literal]]) -> list[Layer]:
    """From the top down. With the others missed, a group's first literal stands for it."""
    builder, others = cofactors.builder, [literal for group in groups for literal in group[1:]]
    cut, layers = list(cofactors.fixed(cofactors.functions, opposite(others))), []
    for group in groups:
        budget.check()
        test, hit = group[0]
        splits = [
            None if node in (builder.false, builder.true) else builder.split_by_test(node) for node in cut
        ]
        sides = [s[1] if s and s[0] == test else (node, node) for node, s in zip(cut, splits, strict=True)]
        places = {builder.false: 0, builder.true: 1} if group is groups[-1] else {}
        if_0, if_1 = ([places.setdefault(side[s], len(places)) for side in sides] for s in (0, 1))
        layers.append(Layer(len(group), if_0, if_1) if hit else Layer(len(group), if_1, if_0))
        cut = list(places)
    return layers


class _Functions(ValueTable):
    def __init__(
        self, instance: Instance, root: PartialAssignment, groups: list[list[Literal]], census: Census
    ) -> None:
        literals = [literal for group in groups for literal in group]
        super().__init__(instance, root, [test for test, _ in literals])
        self._groups, self._classes, self._after, self._misses = (
            groups,
            census.classes,
            census.after,
            census.misses,
        )
        self._sizes = np.array([len(group) for group in groups])
        self._firsts = self._sizes.cumsum() - self._sizes
        self._hits = np.array([hit for _, hit in literals])
        # Each test's cost, chance of a miss and chance of a hit.
        self._kinds = {
            j: (instance.costs.item(j), *instance.chances[j, [1 - s, s]].tolist()) for j, s in literals
        }
        self.start = self._state([OPEN] * len(groups))
        self.cells = self._fill()

    @property
    def nbytes(self) -> int:
        return self.cells.nbytes + sum(by_choice.nbytes for by_choice in self._classes)

    def shrink(self) -> None:
        del self._after, self._misses

    def locate(self, seen: PartialAssignment) -> int:
        """ABSENT if a group that still matters was tested out of order, among tests that are not alike."""
        choices = self._choices(seen)
        state, kinds = self._state(choices), self._kinds
        for at, (group, choice) in enumerate(zip(self._groups, choices, strict=True)):
            if choice > OPEN:
                untested = [kinds[test] for test, _ in group if seen[test] == UNTESTED]
                in_order = [kinds[test] for test, _ in group[choice - OPEN :]]
                if sorted(untested) != sorted(in_order) and self._state(choices, at, HIT) != state:
                    return ABSENT
        return state

    def relevant(self, seen: PartialAssignment) -> list[int]:
        groups = (self._groups[at] for at in self._mattering(self._choices(seen)))
        return sorted(test for group in groups for test, _ in group if seen[test] == UNTESTED)

    def options(self, seen: PartialAssignment) -> dict[int, float]:
        choices, options = self._choices(seen), {}
        for at in self._mattering(choices):
            group, choice = self._groups[at], choices[at]
            cost, miss, hit = kind = self._kinds[group[choice - OPEN][0]]
            test = min(j for j, _ in group if seen[j] == UNTESTED and self._kinds[j] == kind)
            missed = self._state(choices, at, (choice + 1) % (OPEN + len(group)))
            options[test] = (
                cost + miss * self.cells.item(missed) + hit * self.cells.item(self._state(choices, at, HIT))
            )
        return options

    def values(self, states: Ints) -> Floats:
        return self.cells[states]

    def children(self, states: Ints) -> Ints:
        group = np.repeat(np.arange(len(self._groups)), self._sizes)
        after = self._after[states][:, group].astype(np.int64)
        is_next = self._misses[states][:, group] == np.arange(len(group)) - self._firsts[group]
        present = is_next | (after[:, :, HIT] == states[:, None])
        return np.where(present[:, :, None], np.where(self._hits[:, None], after, after[:, :, ::-1]), ABSENT)

    def _choices(self, seen: PartialAssignment) -> list[int]:
        choices = []
        for group in self._groups:
            hits = [seen[test] == hit for test, hit in group if seen[test] != UNTESTED]
            choices.append(HIT if any(hits) else MISSED if len(hits) == len(group) else OPEN + len(hits))
        return choices

    def _state(self, choices: list[int], changed: int = -1, to: int = HIT) -> int:
        state = 0
        for at, by_choice in enumerate(self._classes):
            state = by_choice.item(to if at == changed else choices[at], state)
        return state

    def _mattering(self, choices: list[int]) -> list[int]:
        state = self._state(choices)
        return [at for at, c in enumerate(choices) if c >= OPEN and self._state(choices, at, HIT) != state]

    def _fill(self) -> Floats:
        """Every test lowers the number of tests that matter, so states are filled in that order."""
        count = len(self._after)
        matters = self._after[:, :, HIT] != np.arange(count, dtype=np.int32)[:, None]
        left = np.einsum("sg,sg->s", matters, self._sizes.astype(np.int16) - self._misses)
        costs, miss, hit = np.array([self._kinds[test] for test in self.tests]).reshape(-1, 3).T
        # A test that cannot matter leads back to its own state, which is never the least while unfilled.
        values, done = np.where(left > 0, np.finfo(float).max / 4, 0), 0
        for level in np.split(np.argsort(left, kind="stable"), np.bincount(left).cumsum())[1:]:
            for states in (level[at : at + _BATCH] for at in range(0, len(level), _BATCH)):
                budget.check(0.6 + 0.4 * done / count)
                later, tests = (
                    values.take(self._after.take(states, 0)),
                    self._misses.take(states, 0) + self._firsts,
                )
                total = (
                    costs.take(tests)
                    + miss.take(tests) * later[:, :, MISSED]
                    + hit.take(tests) * later[:, :, HIT]
                )
                values[states], done = total.min(axis=1), done + len(states)
        return values
