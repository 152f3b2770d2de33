"""One lowered formula with the tests that it reads: for each answer, a yes-or-no formula that says so."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sbfe.formula.answers import answers_of, gives
from sbfe.formula.syntax import IfElse, Node, Not, Shared, shared
from sbfe.function.gates.graph import FALSE, TRUE, GateGraph
from sbfe.function.gates.propagation import packed, propagate, unpacked
from sbfe.model.arrays import Bools, Ints
from sbfe.model.lazy import cached_property

Value = bool | str  # an answer


@dataclass(frozen=True, eq=False)
class Atoms:
    """All those of a problem, numbered as a gate graph numbers its tests."""

    index: Mapping[str, int]
    tests: Sequence[int]  # by atom
    masks: Sequence[int]  # by atom, over its test's outcomes
    arities: Sequence[int]  # by test

    @cached_property
    def of_test(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.arities]
        for atom, test in enumerate(self.tests):
            found[test].append(atom)
        return found

    def settled_by(self, seen: bytes, test: int, outcome: int) -> bytes:
        """A packed assignment of the atoms, after an outcome."""
        later = bytearray(seen)
        for atom in self.of_test[test]:
            later[atom] = self.masks[atom] >> outcome & 1
        return bytes(later)


@dataclass(frozen=True, eq=False)
class Rule:
    formula: Node
    atoms: Atoms

    @cached_property
    def answers(self) -> tuple[Value, ...]:
        return answers_of(self.formula) or (False, True)

    @cached_property
    def indicators(self) -> list[Node]:
        """By answer. Exactly one is true."""
        if self.answers == (False, True):
            return [_negated(self.formula), self.formula]
        return [gives(self.formula, str(answer)) for answer in self.answers]

    @cached_property
    def graphs(self) -> list[GateGraph]:
        return [GateGraph.of(indicator, self.atoms.index) for indicator in self.indicators]


def answer_tables(rule: Rule, axes: Sequence[Ints]) -> list[Bools]:
    """For each answer, whether it is given on each input. `axes` has the outcomes to try, by test."""
    shape, known = [len(axis) for axis in axes], dict[int, int]()
    rows = math.prod(shape)
    for atom, (test, mask) in enumerate(zip(rule.atoms.tests, rule.atoms.masks, strict=True)):
        holds = np.array([mask >> outcome & 1 for outcome in axes[test].tolist()], bool)
        (true,) = packed(np.tile(holds.repeat(math.prod(shape[test + 1 :])), math.prod(shape[:test]))[None])
        known |= {2 + 2 * atom: true, 3 + 2 * atom: true ^ ((1 << rows) - 1)}
    known |= {TRUE: (1 << rows) - 1, FALSE: 0}
    return list(unpacked([propagate(graph, dict(known), rows)[graph.output] for graph in rule.graphs], rows))


def _negated(formula: Node) -> Node:
    """At the ends of its ifs. The gates then see that an answer is ruled out once all its ends are."""
    negations: dict[Node, Node] = {}
    stack = [formula]
    while stack:
        node = stack[-1]
        ends = (
            [node.body]
            if isinstance(node, Shared)
            else [node.then, node.otherwise]
            if isinstance(node, IfElse)
            else []
        )
        if waiting := [end for end in ends if end not in negations]:
            stack += waiting
            continue
        stack.pop()
        below = [negations[end] for end in ends]
        negations[node] = (
            IfElse(node.condition, *below)
            if isinstance(node, IfElse)
            else shared(*below)
            if below
            else Not(node)
        )
    return negations[formula]
