"""A read-once formula of and, or, parity and counting gates: the dynamic programme over simplified formulas.

A variable is known only by its cost and probability, and a gate's inputs are sorted, so formulas that
differ only by names share a state. Among the variables of one and or one or, only the best ratio is
tried: the sibling rule of Greiner, Hayward, Jankowska and Molloy, "Finding Optimal Satisficing Strategies
for And-Or Trees". The time is proportional to the number of states, which is counted beforehand.
"""

import math
import threading
from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from sbfe.function.gates.read_once import FormulaStore, ReadOnceFormula, SymmetricGate, at_least
from sbfe.model import budget
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import TIE
from sbfe.strategy.optimal.ratios import ratio
from sbfe.strategy.optimal.solver import Solver

_MAX_STATES = 400_000  # So many take about ten seconds and 200 MB.
_MAX_DEPTH = 100  # The search recurses, and must stay within Python's stack.
_SECONDS_A_STATE = 2e-5  # This is as measured on the majorities of the benchmarks.


class _TestClass(NamedTuple):
    cost: float
    false: float
    true: float


_Move = tuple[_TestClass, int, int]  # a variable, and the formula left if it is false and if it is true


class ReadOnceSearch(Solver):
    method = "dynamic programme over the simplified formula, treating alike tests as one"

    def __init__(self, instance: Instance, read_once: ReadOnceFormula) -> None:
        super().__init__(instance)
        self._read_once, self._lock = read_once, threading.Lock()
        self._parents = {wire: at for at, gate in enumerate(read_once.gates) for wire in gate.inputs}
        self._search = _Search(instance, read_once)
        seconds = self._search.expected * _SECONDS_A_STATE
        budget.require("trying every simplification of the formula", seconds=seconds)
        self._search.value(self._search.wires(instance.nothing_seen)[-1])

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())

    @staticmethod
    def seconds(instance: Instance, read_once: ReadOnceFormula) -> float:
        """The estimated running time; infinite if there would be too many states to hold."""
        states = _Search(instance, read_once).expected
        return states * _SECONDS_A_STATE if states <= _MAX_STATES else math.inf

    @property
    def nbytes(self) -> int:
        return super().nbytes + 300 * len(self._search.store.negations)

    def value(self, seen: PartialAssignment) -> float:
        with self._lock:
            return self._search.value(self._search.wires(seen)[-1])

    def relevant(self, seen: PartialAssignment) -> list[int]:
        with self._lock:
            return [wire for wire in self._live(self._search.wires(seen)) if wire < len(seen)]

    def best(self, seen: PartialAssignment) -> int | None:
        """The first test that makes one of the search's best moves."""
        with self._lock:
            wires = self._search.wires(seen)
            tests = [wire for wire in self._live(wires) if wire < len(seen)]
            moves = self._search.best_moves(wires[-1]) if tests else set()
            return next((test for test in tests if self._move(wires, test) in moves), None)

    def key(self, seen: PartialAssignment) -> Hashable:
        with self._lock:
            wires = self._search.wires(seen)
        live = self._live(wires)
        gates = (self._read_once.gates[wire - len(seen)] for wire in live if wire >= len(seen))
        return tuple(live), tuple(_pattern_left(gate, wires) for gate in gates)

    def _live(self, wires: list[int]) -> list[int]:
        """The wires that can still change the output, in order."""
        live, tests = [len(wires) - 1] if wires[-1] > 1 else [], len(self.instance.names)
        for wire in live:
            if wire >= tests:
                live += [below for below in self._read_once.gates[wire - tests].inputs if wires[below] > 1]
        return sorted(live)

    def _move(self, wires: list[int], test: int) -> _Move:
        store, wire, sides = self._search.store, test, [0, 1]
        while (at := self._parents.get(wire)) is not None:
            pattern, inputs = self._read_once.gates[at]
            others = [wires[other] for other in inputs if other != wire]
            wire, sides = len(self.instance.names) + at, [store.gate(pattern, [s, *others]) for s in sides]
        return store.labels[wires[test]], sides[0], sides[1]


def _pattern_left(gate: SymmetricGate, wires: list[int]) -> int:
    inputs = [wires[wire] for wire in gate.inputs]
    return gate.pattern >> inputs.count(1) & at_least(0, len(inputs) - inputs.count(0) - inputs.count(1))


class _Search:
    def __init__(self, instance: Instance, read_once: ReadOnceFormula) -> None:
        self.store, self._read_once = FormulaStore[_TestClass](), read_once
        rows = zip(instance.costs.tolist(), instance.chances.tolist(), strict=True)
        self._leaves = [self.store.leaf(_TestClass(c, q, p), _TestClass(c, p, q)) for c, (q, p) in rows]
        self.values, self._visited = {0: 0.0, 1: 0.0}, 0
        self._moves: dict[int, list[_Move]] = {}
        self.expected = _count_states(self.store, self.wires(instance.nothing_seen)[-1], 0)

    def wires(self, seen: PartialAssignment) -> list[int]:
        leaves = zip(self._leaves, seen, strict=True)
        return self.store.wires(self._read_once, (leaf if s == UNTESTED else s for leaf, s in leaves))

    def value(self, root: int) -> float:
        values, stack = self.values, list[tuple[int, list[_Move] | None]]([(root, None)])
        while stack:
            formula, moves = stack.pop()
            if moves:
                least = min(k.cost + k.false * values[no] + k.true * values[yes] for k, no, yes in moves)
                values[formula] = values[self.store.negations[formula]] = least
            elif formula in values:
                continue
            elif (gate := self.store.gates.get(formula)) and _is_parity(gate):
                values[formula] = sum(map(self.value, gate.inputs))  # every input must be found out
            else:
                self._mind_the_budget()
                moves = self._find_moves(formula)
                stack.append((formula, moves))
                stack += [(after, None) for move in moves for after in move[1:] if after not in values]
        return values[root]

    def best_moves(self, formula: int) -> set[_Move]:
        """Each both ways round, because a variable may stand negated in the formula."""
        enough, best = self.value(formula) * (1 + TIE), set()
        for kind, no, yes in self._find_moves(formula):
            if kind.cost + kind.false * self.value(no) + kind.true * self.value(yes) <= enough:
                best |= {(kind, no, yes), (_TestClass(kind.cost, kind.true, kind.false), yes, no)}
        return best

    def _mind_the_budget(self) -> None:
        self._visited += 1
        budget.check(min(1.0, self._visited / self.expected))
        if self._visited > 2 * _MAX_STATES:  # tests made out of the best order lead to more than were counted
            raise OutOfReach(f"the formula simplifies in more than {2 * _MAX_STATES:,} ways")

    def _find_moves(self, formula: int) -> list[_Move]:
        labels, gate = self.store.labels, self.store.gates.get(formula)
        if gate is None:
            return [(labels[formula], 0, 1)]
        inputs = list(dict.fromkeys(gate.inputs))
        if gate.needs in (1, len(gate.inputs)) and (leaves := [i for i in inputs if i in labels]):
            decides = 2 if gate.needs == 1 else 1  # the field with the chance of settling the gate
            first = min(leaves, key=lambda leaf: ratio(labels[leaf].cost, labels[leaf][decides]))
            inputs = [first, *(i for i in inputs if i not in labels)]
        return self._moves_through(gate, inputs)

    def _moves_through(self, gate: SymmetricGate, inputs: list[int]) -> list[_Move]:
        moves, make = [], self.store.gate
        for part in inputs:
            if part not in self._moves:
                self._moves[part] = self._find_moves(part)
            others = list(gate.inputs)
            others.remove(part)
            for kind, no, yes in self._moves[part]:
                moves.append((kind, make(gate.pattern, [no, *others]), make(gate.pattern, [yes, *others])))
        return moves


def _is_parity(gate: SymmetricGate) -> bool:
    """Whether every further true input changes the value."""
    return ~(gate.pattern ^ gate.pattern >> 1) & (1 << len(gate.inputs)) - 1 == 0


def _count_states(store: FormulaStore[_TestClass], formula: int, depth: int) -> float:
    """At most how many formulas, other than the constants, the search can turn this one into."""
    gate = store.gates.get(formula)
    if gate is None or depth > _MAX_DEPTH:
        return 1.0 if gate is None else math.inf
    parts = [(_count_states(store, part, depth + 1), copies) for part, copies in Counter(gate.inputs).items()]
    if depth == 0 and _is_parity(gate):
        return sum(states for states, _ in parts)
    if gate.needs in (1, len(gate.inputs)):
        leaves = sum(part in store.labels for part in gate.inputs)
        gates = (_multisets(states + 1, copies)[-1] for states, copies in parts if states > 1)
        return (leaves + 1) * math.prod(gates) - 1
    by_size = np.ones(1)  # the ways in which each number of inputs can be left
    for states, copies in parts:
        by_size = np.minimum(np.convolve(by_size, _multisets(states, copies)), 1e100)
    return sum(ways * _patterns(gate, size) for size, ways in enumerate(by_size.tolist()))


def _multisets(kinds: float, most: int) -> list[float]:
    """The number of ways to pick 0, 1, ... `most` things of so many kinds."""
    ways = [1.0]
    for size in range(1, most + 1):
        ways.append(min(1e100, ways[-1] * (kinds + size - 1) / size))
    return ways


def _patterns(gate: SymmetricGate, size: int) -> int:
    """The patterns that are not constant, once only `size` inputs are left."""
    everything = at_least(0, size)
    shifts = range(len(gate.inputs) - size + 1)
    return len({gate.pattern >> ones & everything for ones in shifts} - {0, everything})
