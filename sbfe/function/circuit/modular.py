"""A formula of any size as one BDD for each of its modules, in which a smaller module is one variable."""

import contextlib
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from oxidd.bdd import BDDFunction
from oxidd.util import BooleanOperator

from sbfe.formula.syntax import Node
from sbfe.function.circuit.sum_product import FALSE_END, LITERALS, ONE, TRUE_END, ZERO, SumProduct, leaves_of
from sbfe.function.diagram.bdd import GateBuilder, TooManyNodes
from sbfe.function.gates.graph import FALLS, RISES, GateGraph, ThresholdGate, signed
from sbfe.function.gates.modules import (
    InputOrder,
    depth_first,
    input_orders,
    modules_of,
    regrouped,
    tests_below,
)
from sbfe.model import budget
from sbfe.model.arrays import Floats, Ints
from sbfe.model.errors import OutOfReach

_SMALL, _LARGE, _LARGEST = 1 << 13, 1 << 20, 1 << 22  # nodes made on the way
_GOOD_ENOUGH = 1_000
_MOST_NODES = 1_500_000
_COARSE_NODES = 20_000
_MOST_POLARITY_WORK = 20_000_000  # nodes times variables
NO_DIAGRAM = "the formula has no decision diagram (BDD) of a size that sbfe can build"


class Module(NamedTuple):
    top: int  # a wire
    variables: list[int]  # tests and other modules, as wires, from the top of the diagram down
    gates: dict[int, ThresholdGate]


@dataclass(frozen=True, eq=False)
class ModularDiagram:
    """Where a module's BDD does not fit, each of its gates stands in as a module, though they share tests.

    The diagram is then not `exact`: it can guide a choice, but proves nothing.
    """

    graph: GateGraph
    modules: list[Module]  # each after those that it uses
    paths: SumProduct
    polarities: Ints
    exact: bool

    @property
    def unate(self) -> bool:
        return RISES | FALLS not in self.polarities

    def probability(self, p: Floats) -> float:
        if not self.exact:
            raise OutOfReach(NO_DIAGRAM)
        chances = np.stack([1 - p, p], axis=1)
        return float(self.paths.sums(leaves_of(chances[..., None], 0, 1))[self.paths.root, 0])


def modular_diagram(formula: Node, index: Mapping[str, int]) -> ModularDiagram:
    return _modular_diagram(formula, tuple(index))


@lru_cache(maxsize=2)  # the question, the utility, the strategies and the bounds all ask
def _modular_diagram(formula: Node, names: tuple[str, ...]) -> ModularDiagram:
    graph = regrouped(GateGraph.of(formula, {name: test for test, name in enumerate(names)}))
    below, top = tests_below(graph), graph.output >> 1
    # A module is needed both true and false, so one that is most of the formula is cheaper left in place.
    apart = {wire for wire in modules_of(graph) if 2 * below[wire].bit_count() <= graph.tests} | {top}
    orders, place = input_orders(graph, apart), {wire: at for at, wire in enumerate(graph.gates)}
    modules, exact = [], True
    for wire in (wire for wire in graph.gates if wire in apart):
        gates = _gates_of(graph, wire, apart, place)
        try:
            modules.append(_best_ordered(graph, wire, gates, apart, orders))
        except TooManyNodes:
            modules += [_gate_alone(inner, gate) for inner, gate in gates.items()]
            exact = False
    modules.sort(key=lambda module: place[module.top])
    builder, functions = build_modules(modules)
    paths = _paths(graph, modules, exported(builder.manager, functions))
    polarities = _polarities(graph, modules, builder, functions) if exact else graph.polarities
    return ModularDiagram(graph, modules, paths, np.array(polarities, np.int64), exact)


def _gates_of(
    graph: GateGraph, top: int, apart: set[int], place: Mapping[int, int]
) -> dict[int, ThresholdGate]:
    wires, found = [top], {top}
    for wire in wires:
        inputs = {signal >> 1 for signal in graph.gates[wire].inputs}
        wires += (new := {w for w in inputs if w in place and w not in apart and w not in found})
        found |= new
    return {wire: graph.gates[wire] for wire in sorted(wires, key=place.__getitem__)}


def _best_ordered(
    graph: GateGraph, top: int, gates: dict[int, ThresholdGate], apart: set[int], ranks: list[InputOrder]
) -> Module:
    """Try each order with little room, then with more; and last the one that got furthest, with the most."""
    orders = list(dict.fromkeys(tuple(depth_first(graph, top, apart, rank)) for rank in ranks))
    if len(gates) == 1 and gates[top].is_or:
        return Module(top, list(orders[0]), gates)
    sizes: dict[tuple[int, ...], int] = {}
    reached: dict[tuple[int, ...], int] = {}
    for limit in (_SMALL, _LARGE, _LARGEST):
        room = limit
        furthest_first = sorted(orders, key=lambda order: -reached.get(order, 0))
        for order in furthest_first[: 1 if limit == _LARGEST else None]:
            builder = GateBuilder(len(order), room)
            try:
                sizes[order] = builder.function(
                    gates, top, {w: at for at, w in enumerate(order)}
                ).node_count()
                room = min(room, 2 * builder.manager.num_inner_nodes() + _SMALL)  # for any that may beat it
            except TooManyNodes as refusal:
                reached[order] = refusal.gates_built
            if sizes.get(order, _MOST_NODES) <= _GOOD_ENOUGH:
                break
        if sizes or (limit == _LARGE and len(gates) == 1):
            break
    best = min(sizes, key=sizes.__getitem__, default=None)
    if best is None or sizes[best] > _MOST_NODES:
        raise TooManyNodes
    return Module(top, list(best), gates)


def _gate_alone(wire: int, gate: ThresholdGate) -> Module:
    """With its weights rounded, if they make too many sums."""
    inputs, most = gate.inputs, max(2, _COARSE_NODES // len(gate.inputs))
    if gate.need > most:
        need = max(most, len(inputs)) * gate.need // max(gate.need, sum(gate.weights) - gate.need)
        weights = tuple(max(1, (2 * weight * need + gate.need) // (2 * gate.need)) for weight in gate.weights)
        need = min(sum(weights), max(1, sum(weights) * gate.need // sum(gate.weights)))
        gate = ThresholdGate(inputs, tuple(min(weight, need) for weight in weights), need)
    return Module(wire, [signal >> 1 for signal in inputs], {wire: gate})


def build_modules(modules: Sequence[Module]) -> tuple[GateBuilder, list[BDDFunction]]:
    """All in one manager, each on variables of its own, with the last module's at the top."""
    end = sum(len(module.variables) for module in modules)
    builder, functions = GateBuilder(end, 2 * _LARGEST), []
    for module in modules:
        end -= len(module.variables)
        levels = {wire: end + at for at, wire in enumerate(module.variables)}
        functions.append(builder.function(module.gates, module.top, levels))
    return builder, functions


class Exported(NamedTuple):
    """Nodes 0 and 1 are the two terminals, and the arrays describe those from 2 on."""

    levels: Ints
    lows: Ints
    highs: Ints
    roots: list[int]


def exported(manager: Any, functions: Sequence[Any]) -> Exported:
    """A BDD's or a ZBDD's nodes as arrays. A file is by far the quickest way to get them out of OxiDD."""
    with tempfile.TemporaryDirectory() as folder:
        manager.export_dddmp(path := Path(folder, "nodes"), functions, ascii=True)
        head, _, body = path.read_text().partition(".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    for terminal, code in (("F", "-2"), ("E", "-2"), ("T", "-1"), ("B", "-1")):
        body = body.replace(terminal, code)
    _, variables, highs, lows = np.fromstring(body.partition(".end")[0], np.int64, sep=" ").reshape(-1, 4).T
    inner = variables >= 0
    ids = np.append(0, np.where(inner, inner.cumsum() + 1, variables + 2))
    levels = np.array(fields.get(".ids", []), np.int64)[variables[inner]]
    roots = [int(ids[int(root)]) for root in fields.get(".rootids", [])]
    return Exported(levels, ids[lows[inner]], ids[highs[inner]], roots)


def literal_rows(tests: int) -> dict[int, tuple[int, int]]:
    """For the constant and each test, as a wire, its rows when false and when true."""
    return {0: (ONE, ZERO)} | {1 + j: (LITERALS + 2 * j, LITERALS + 2 * j + 1) for j in range(tests)}


def _paths(graph: GateGraph, modules: Sequence[Module], nodes: Exported) -> SumProduct:
    """Three copies of the nodes: with the paths to false, to true, and to whichever end is asked for."""
    leaves, count = LITERALS + 2 * graph.tests, len(nodes.levels)
    ends = [(ONE, ZERO), (ZERO, ONE), (TRUE_END, FALSE_END) if graph.output & 1 else (FALSE_END, TRUE_END)]
    copies = np.array(
        [np.append(pair, leaves + copy * count + np.arange(count)) for copy, pair in enumerate(ends)]
    )
    rows = literal_rows(graph.tests)
    rows |= {m.top: (copies[0, root], copies[1, root]) for m, root in zip(modules, nodes.roots, strict=True)}
    by_level = np.array([rows[wire] for module in reversed(modules) for wire in module.variables], np.int64)
    if_0, if_1 = np.tile(by_level.reshape(-1, 2)[nodes.levels].T, 3)
    operands = np.stack([if_0, copies[:, nodes.lows].ravel(), if_1, copies[:, nodes.highs].ravel()])
    groups = np.tile(-nodes.levels, 3)
    if modules:
        return SumProduct.layered(leaves, operands, groups, copies[2, nodes.roots[-1]])
    if_0, if_1 = rows[graph.output >> 1]  # a constant or a literal
    return SumProduct.layered(
        leaves, np.array([[if_0, ends[2][0], if_1, ends[2][1]]]).T, np.zeros(1, np.int64), leaves
    )


def _polarities(
    graph: GateGraph, modules: Sequence[Module], builder: GateBuilder, functions: Sequence[BDDFunction]
) -> list[int]:
    """The wiring's, but where that shows both ways, the function's own if it can be had quickly."""
    signs, level = {graph.output >> 1: signed(RISES, graph.output)}, 0
    for module, function in zip(reversed(modules), reversed(functions), strict=True):
        own = {module.top: RISES}
        for wire, gate in reversed(module.gates.items()):
            for signal in gate.inputs:
                own[signal >> 1] = own.get(signal >> 1, 0) | signed(own[wire], signal)
        quick = function.node_count() * len(module.variables) <= _MOST_POLARITY_WORK
        for wire in module.variables:
            if own[wire] == RISES | FALLS and quick:
                with contextlib.suppress(MemoryError):
                    own[wire] = _polarity(function, builder.manager.var(level))
            outer = signs[module.top]
            signs[wire] = (own[wire] if outer & RISES else 0) | (signed(own[wire], 1) if outer & FALLS else 0)
            level += 1
    return [signs.get(1 + test, 0) for test in range(graph.tests)]


def _polarity(function: BDDFunction, variable: BDDFunction) -> int:
    budget.check()
    if_0, if_1 = (
        function.apply_exists(BooleanOperator.AND, side, variable) for side in (~variable, variable)
    )
    return RISES * (not if_1.imp(if_0).valid()) | FALLS * (not if_0.imp(if_1).valid())
