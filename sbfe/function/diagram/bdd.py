"""Builds BDDs of gate graphs with OxiDD."""

import math
import os
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from sbfe.formula.syntax import Node, variables_of
from sbfe.function.diagram.flat import MAX_NODES, TOO_LARGE, Diagram, reduced
from sbfe.function.gates.graph import GateGraph, ThresholdGate
from sbfe.function.gates.modules import depth_first, heaviest_first
from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach

# OxiDD would reserve 1 GB of stack a manager, which a memory cap refuses.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))
_MOST_NODES_MADE = 1 << 21
_MOST_SUM_NODES = 150_000


class TooManyNodes(OutOfReach):
    def __init__(self, reason: str = TOO_LARGE, gates_built: int = 0) -> None:
        super().__init__(reason)
        self.gates_built = gates_built


class GateBuilder:
    """One manager, which may make `limit` nodes in all.

    It has room for twice that, so no garbage is collected, and whether a diagram fits never varies.
    """

    def __init__(self, variables: int, limit: int) -> None:
        self.limit = min(limit, 1 << min(variables + 10, 30))
        self.manager = BDDManager(2 * self.limit + variables, self.limit >> 2, 1)
        self.manager.add_vars(variables)
        self.false, self.true = self.manager.false(), self.manager.true()

    def function(
        self, gates: Mapping[int, ThresholdGate], top: int, levels: Mapping[int, int]
    ) -> BDDFunction:
        """That of `top`. `levels` has the wires that are variables, and `gates` the rest, in order."""
        return self.function_of(gates, top, {wire: self.manager.var(level) for wire, level in levels.items()})

    def function_of(
        self, gates: Mapping[int, ThresholdGate], top: int, leaves: Mapping[int, BDDFunction]
    ) -> BDDFunction:
        built = {0: self.false, **leaves}
        try:
            for wire, gate in gates.items():
                built[wire] = self._gate(
                    gate, [~built[s >> 1] if s & 1 else built[s >> 1] for s in gate.inputs]
                )
        except (DDMemoryError, TooManyNodes):
            raise TooManyNodes(gates_built=len(built) - len(leaves)) from None
        return built[top]

    def _gate(self, gate: ThresholdGate, operands: list[BDDFunction]) -> BDDFunction:
        terms = sorted(zip(gate.weights, operands, strict=True), key=lambda term: term[1].node_level() or 0)
        if not gate.is_or:
            return self._at_least(terms, gate.need)
        result = self.false
        for _, operand in reversed(terms):  # from the bottom, so that each step only adds nodes at the top
            result |= operand
            self._check()
        return result

    def _check(self) -> None:
        budget.check()
        if self.manager.num_inner_nodes() > self.limit:
            raise TooManyNodes

    def _at_least(self, terms: list[tuple[int, BDDFunction]], need: int) -> BDDFunction:
        """The amounts still needed that leave one function form an interval, so each node is built once."""
        totals = list(accumulate((weight for weight, _ in reversed(terms)), initial=0))[::-1]
        starts: list[list[float]] = [[-math.inf, total + 1] for total in totals]
        ends: list[list[tuple[float, BDDFunction]]] = [
            [(0, self.true), (math.inf, self.false)] for _ in totals
        ]

        def find(place: int, amount: int) -> tuple[float, float, BDDFunction] | None:
            at = bisect_right(starts[place], amount) - 1
            return (starts[place][at], *ends[place][at]) if amount <= ends[place][at][0] else None

        stack, made = [(0, need)], 0
        while stack:
            place, amount = stack[-1]
            weight, operand = terms[place]
            if not (low := find(place + 1, amount)):
                stack.append((place + 1, amount))
            elif not (high := find(place + 1, amount - weight)):
                stack.append((place + 1, amount - weight))
            else:
                stack.pop()
                at = bisect_right(starts[place], amount)
                starts[place].insert(at, max(low[0], _shifted(high[0], weight)))
                function = operand.ite(high[2], low[2])
                ends[place].insert(at, (min(low[1], _shifted(high[1], weight)), function))
                if (made := made + 1) > _MOST_SUM_NODES:
                    raise TooManyNodes
                if made % 256 == 0:
                    self._check()
        return function


def _shifted(end: float, weight: int) -> float:
    return end if isinstance(end, float) else end + weight  # a weight may pass a float's range


def diagram_of(formula: Node, index: Mapping[str, int], most_nodes: int = MAX_NODES) -> Diagram:
    with builder_for(formula, index, 20 * most_nodes) as builder:
        return builder.export(builder.build(formula), most_nodes)


@contextmanager
def builder_for(
    formula: Node, index: Mapping[str, int], limit: int = _MOST_NODES_MADE
) -> Iterator["BddBuilder"]:
    try:
        yield BddBuilder(formula, index, limit)
    except DDMemoryError:
        raise TooManyNodes from None


class BddBuilder(GateBuilder):
    """Whole formulas over the variables of one, in its depth-first order, which keeps related ones close."""

    def __init__(self, formula: Node, index: Mapping[str, int], limit: int) -> None:
        self._index, self._formula, self._graph = index, formula, GateGraph.of(formula, index)
        wired = depth_first(self._graph, self._graph.output >> 1, (), heaviest_first(self._graph))
        self.tests = list(
            dict.fromkeys([wire - 1 for wire in wired] + [index[n] for n in variables_of(formula)])
        )
        self._levels = {1 + test: level for level, test in enumerate(self.tests)}
        super().__init__(len(self.tests), limit)

    def variable(self, test: int) -> BDDFunction:
        return self.manager.var(self._levels[1 + test])

    def build(self, formula: Node) -> BDDFunction:
        graph = self._graph if formula is self._formula else GateGraph.of(formula, self._index)
        function = self.function(graph.gates, graph.output >> 1, self._levels)
        return ~function if graph.output & 1 else function

    def split(self, function: BDDFunction) -> tuple[int, BDDFunction, BDDFunction]:
        """The top test of a function that is not constant, and the function if it is 0 and if it is 1."""
        level, cofactors = function.node_var(), function.cofactors()
        assert level is not None and cofactors is not None
        return self.tests[level], cofactors[1], cofactors[0]

    def check_size(self, function: BDDFunction, most_nodes: int = MAX_NODES) -> None:
        if function.node_count() > most_nodes:
            raise TooManyNodes

    def export(self, function: BDDFunction, most_nodes: int = MAX_NODES) -> Diagram:
        self.check_size(function, most_nodes)
        effort.spend(function.node_count() * 8e-6)
        return reduced(function, self.false, self.true, self.split)
