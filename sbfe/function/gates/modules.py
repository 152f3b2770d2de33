"""A gate graph's independent parts, and orders of their inputs that keep a decision diagram small.

A module is a gate whose descendants nothing else uses, so that to the rest it is one variable.
The atoms of one test depend on each other, so a module has all of them or none.
"""

from collections import Counter
from collections.abc import Callable, Container
from itertools import count

from sbfe.function.gates.graph import GateGraph, or_gate
from sbfe.model import budget

InputOrder = Callable[[int], tuple[float, ...]]
_WIDEST_GROUP = 6  # A pass takes a step for each level of a diagram, so long chains become shallow trees.


def modules_of(graph: GateGraph) -> set[int]:
    """From Dutuit and Rauzy, "A Linear-Time Algorithm to Find Modules of Fault Trees".

    One depth-first walk notes when each wire is first and last met. A gate is a module exactly when all
    its descendants are met only between entering the gate and leaving it.
    """
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    inputs = {wire: [graph.source(s >> 1) for s in gate.inputs] for wire, gate in graph.gates.items()}
    stack, clock = [(graph.output >> 1, False)], count()
    while stack:
        wire, leaving = stack.pop()
        last[wire] = next(clock)
        if leaving:
            left[wire] = last[wire]
        elif first.setdefault(wire, last[wire]) == last[wire] and wire in graph.gates:
            stack += [(wire, True), *((below, False) for below in inputs[wire])]
    modules = set()
    for wire in graph.gates:  # From the bottom up, `first` and `last` grow to cover the descendants.
        earliest = min(first[below] for below in inputs[wire])
        latest = max(last[below] for below in inputs[wire])
        if first[wire] < earliest and latest < left[wire]:
            modules.add(wire)
        first[wire], last[wire] = min(first[wire], earliest), max(last[wire], latest)
    return modules


def regrouped(graph: GateGraph) -> GateGraph:
    """The same function with more modules: inputs that always share their ors get one of their own."""
    graph = _flattened(graph)
    gates, modules = dict(graph.gates), modules_of(graph)
    places: dict[int, list[tuple[int, int]]] = {}
    for wire, gate in gates.items():
        for signal in gate.inputs:
            places.setdefault(signal >> 1, []).append((wire, signal & 1))
    groups: dict[tuple[tuple[int, int], ...], list[int]] = {}
    wired_atoms = Counter(graph.source(wire) for wire in places if wire not in gates)
    for wire, uses in places.items():
        independent = wire in modules or wired_atoms[graph.source(wire)] == 1
        if independent and all(gates[user].is_or and sign == uses[0][1] for user, sign in uses):
            groups.setdefault(tuple((user, 0) for user, _ in uses), []).append(2 * wire + uses[0][1])
    fresh = count(max([len(graph.atoms.tests), *gates]) + 1)

    def joined(signals: list[int]) -> int:
        if len(signals) == 1:
            return signals[0]
        gates[wire := next(fresh)] = or_gate(signals)
        return 2 * wire

    for users, members in groups.items():
        budget.check()
        parts = members
        while len(parts) > 1:
            parts = [joined(parts[at : at + _WIDEST_GROUP]) for at in range(0, len(parts), _WIDEST_GROUP)]
        stand_in = dict.fromkeys(members, parts[0])
        for user, _ in users:
            gates[user] = or_gate(
                dict.fromkeys(stand_in.get(signal, signal) for signal in gates[user].inputs)
            )
    return GateGraph.reachable(graph.atoms, gates, graph.output)


def _flattened(graph: GateGraph) -> GateGraph:
    """An or that only one other or uses becomes part of it."""
    uses = Counter(signal >> 1 for gate in graph.gates.values() for signal in gate.inputs)
    inner = {
        signal
        for gate in graph.gates.values()
        for signal in gate.inputs
        if gate.is_or and not signal & 1 and uses[signal >> 1] == 1 and signal >> 1 in graph.gates
        if graph.gates[signal >> 1].is_or
    }
    gates = dict(graph.gates)
    for wire, gate in graph.gates.items():
        if gate.is_or and 2 * wire not in inner:
            inputs, stack = [], list(reversed(gate.inputs))
            while stack:
                if (signal := stack.pop()) in inner:
                    stack += reversed(graph.gates[signal >> 1].inputs)
                else:
                    inputs.append(signal)
            gates[wire] = or_gate(dict.fromkeys(inputs))
    return GateGraph.reachable(graph.atoms, gates, graph.output)


def tests_below(graph: GateGraph) -> dict[int, int]:
    """For each wire, its tests as a bit mask."""
    masks = {1 + atom: 1 << test for atom, test in enumerate(graph.atoms.tests)}
    for wire, gate in graph.gates.items():
        masks[wire] = 0
        for signal in gate.inputs:
            masks[wire] |= masks[signal >> 1]
    return masks


def heaviest_first(graph: GateGraph) -> InputOrder:
    """By a wire's share of the weighted gates. A sum's diagram is smallest that way."""
    shares: dict[int, float] = {}
    for gate in graph.gates.values():
        if gate.weights[0] != gate.weights[-1]:
            total = sum(gate.weights)
            for signal, weight in zip(gate.inputs, gate.weights, strict=True):
                shares[signal >> 1] = shares.get(signal >> 1, 0) + weight / total
    return lambda wire: (-shares.get(wire, 0),)


def input_orders(graph: GateGraph, apart: Container[int]) -> list[InputOrder]:
    """No one of these is always good: on one fault tree they can differ a thousandfold."""
    uses = Counter(signal >> 1 for gate in graph.gates.values() for signal in gate.inputs)
    sizes: dict[int, int] = {}
    depths: dict[int, int] = {}
    for wire, gate in graph.gates.items():
        if wire not in apart:
            sizes[wire] = sum(sizes.get(signal >> 1, 1) for signal in gate.inputs)
            depths[wire] = 1 + max(depths.get(signal >> 1, 0) for signal in gate.inputs)
    heaviest = heaviest_first(graph)
    return [
        lambda wire: (*heaviest(wire), -uses[wire], sizes.get(wire, 1)),
        lambda wire: (*heaviest(wire), -depths.get(wire, 0)),
        lambda wire: (*heaviest(wire), wire in sizes, -sizes.get(wire, 1)),
        lambda wire: (*heaviest(wire), sizes.get(wire, 1)),
        lambda wire: (*heaviest(wire), wire not in sizes),
    ]


def depth_first(graph: GateGraph, top: int, apart: Container[int], rank: InputOrder) -> list[int]:
    """The sources under `top`: its tests, and the gates set `apart`. A gate's inputs go by rising `rank`."""
    seen: dict[int, None] = {}
    stack = [top]
    while stack:
        wire = stack.pop()
        if wire not in seen and wire in graph.gates and (wire == top or wire not in apart):
            stack += sorted((signal >> 1 for signal in graph.gates[wire].inputs), key=rank)[::-1]
        seen[wire] = None
    ends = (wire for wire in seen if wire != top and (wire in apart or wire not in graph.gates))
    return list(dict.fromkeys(map(graph.source, ends)))
