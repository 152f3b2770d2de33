"""What a gate graph's own gates can tell from some outcomes, for many cases at once.

A signal is an integer with a bit for each case in which it is known to be true. What this proves is
always right. It misses nothing when all tests are known, or when the graph is unate.
"""

from collections.abc import Sequence

import numpy as np

from sbfe.function.gates.graph import TRUE, GateGraph, ThresholdGate
from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Outcomes
from sbfe.model.assignment import UNTESTED

Signals = dict[int, int]
_FEW_COUNTS = 60  # inputs times need, up to which counting in bits beats unpacking them


def packed(rows: Bools) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]


def unpacked(rows: Sequence[int], cases: int) -> Bools:
    width = (cases + 7) // 8
    data = np.frombuffer(b"".join(row.to_bytes(width, "little") for row in rows), np.uint8)
    return np.unpackbits(data.reshape(len(rows), width), axis=1, count=cases, bitorder="little").view(
        np.bool_
    )


def signals_of(seen: Outcomes) -> Signals:
    """From `seen[case, test]`."""
    ones, zeros = packed(seen.T == 1), packed(seen.T == 0)
    known = {2 + 2 * test + side: bits for side in (0, 1) for test, bits in enumerate((ones, zeros)[side])}
    return known | {TRUE: (1 << len(seen)) - 1, TRUE ^ 1: 0}


def propagate(graph: GateGraph, known: Signals, cases: int) -> Signals:
    """Add every gate's two signals to those of the tests."""
    budget.check()
    effort.spend(graph.size * (1.5e-7 + cases * 1e-10))
    for wire, gate in graph.gates.items():
        known[2 * wire], known[2 * wire + 1] = _output(gate, known, cases)
    return known


def _output(gate: ThresholdGate, known: Signals, cases: int) -> tuple[int, int]:
    if gate.need == 1:
        true, false = 0, known[TRUE]
        for signal in gate.inputs:
            true |= known[signal]
            false &= known[signal ^ 1]
        return true, false
    to_false = sum(gate.weights) - gate.need + 1
    return (
        _reaches([known[signal] for signal in gate.inputs], gate.weights, gate.need, cases),
        _reaches([known[signal ^ 1] for signal in gate.inputs], gate.weights, to_false, cases),
    )


def _reaches(inputs: list[int], weights: Sequence[int], need: int, cases: int) -> int:
    if len(inputs) * need <= _FEW_COUNTS:
        at_least = [(1 << cases) - 1] + [0] * need
        for bits, weight in zip(inputs, weights, strict=True):
            for amount in range(need, 0, -1):
                at_least[amount] |= bits & at_least[max(0, amount - weight)]
        return at_least[need]
    effort.spend(2e-5 + len(inputs) * cases * 1e-9)
    sizes = np.array(weights, np.float64 if sum(weights) < 1 << 53 else object)
    return packed((sizes @ unpacked(inputs, cases) >= need)[None].astype(bool))[0]


def values(graph: GateGraph, seen: Outcomes) -> Outcomes:
    """For each case 0, 1, or UNTESTED where the gates cannot tell."""
    known = propagate(graph, signals_of(seen), len(seen))
    true, false = unpacked([known[graph.output], known[graph.output ^ 1]], len(seen))
    return np.where(true | false, true, UNTESTED).astype(np.int8)


def pivotal(graph: GateGraph, inputs: Outcomes) -> Bools:
    """`[input, test]`: whether flipping that test alone changes the value."""
    base = propagate(graph, signals_of(inputs), len(inputs))
    changes = []
    for test in range(graph.tests):
        budget.check()
        known = base | {2 + 2 * test: base[3 + 2 * test], 3 + 2 * test: base[2 + 2 * test]}
        changed = {2 + 2 * test, 3 + 2 * test}
        for wire, gate in graph.gates.items():
            if not changed.isdisjoint(gate.inputs):
                known[2 * wire], known[2 * wire + 1] = _output(gate, known, len(inputs))
                if known[2 * wire] != base[2 * wire]:
                    changed |= {2 * wire, 2 * wire + 1}
        changes.append(known[graph.output] ^ base[graph.output])
    return unpacked(changes, len(inputs)).T


def open_tests(graph: GateGraph, seen: Outcomes) -> Bools:
    """`[case, test]`: whether an undecided path leads from the test to the output."""
    known = propagate(graph, signals_of(seen), len(seen))
    reached = {graph.output >> 1: known[TRUE]}

    def undecided(wire: int) -> int:
        return reached.get(wire, 0) & ~(known[2 * wire] | known[2 * wire + 1])

    for wire, gate in reversed(graph.gates.items()):
        if cases := undecided(wire):
            for signal in gate.inputs:
                reached[signal >> 1] = reached.get(signal >> 1, 0) | cases
    return unpacked([undecided(1 + test) for test in range(graph.tests)], len(seen)).T
