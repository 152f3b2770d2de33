"""What a gate graph's own gates can tell from some outcomes, for many cases at once.

This is three-valued evaluation: a gate is true or false once its known inputs decide it. Each signal is held
as an integer, with a bit for each case in which it is known to be true. What this proves is always right.
It misses nothing when all tests are known, or when the wiring is unate.
"""

from collections.abc import Sequence

import numpy as np

from sbfe.function.atoms import masks_of, members
from sbfe.function.gates.graph import TRUE, GateGraph, ThresholdGate
from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Outcomes
from sbfe.model.assignment import UNTESTED

Signals = dict[int, int]
_FEW_COUNTS = 60  # Up to this many inputs times need, counting in bits beats unpacking them.


def signals(graph: GateGraph, seen: Outcomes) -> Signals:
    """Every atom's and every gate's two signals, from `seen[case, test]`."""
    budget.check()
    effort.spend(nodes=len(graph.gates), cells=graph.size * len(seen) // 64)
    truths = graph.atoms.truths(seen).T
    sides = enumerate((masks_of(truths == 1), masks_of(truths == 0)))
    known = {2 + 2 * atom + side: bits for side, masks in sides for atom, bits in enumerate(masks)}
    known |= {TRUE: (1 << len(seen)) - 1, TRUE ^ 1: 0}
    for wire, gate in graph.gates.items():
        known[2 * wire], known[2 * wire + 1] = _output(gate, known, len(seen))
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
    effort.spend(calls=4, cells=len(inputs) * cases // 8)
    sizes = np.array(weights, np.float64 if sum(weights) < 1 << 53 else object)
    return masks_of((sizes @ members(inputs, cases) >= need)[None].astype(bool))[0]


def values(graph: GateGraph, seen: Outcomes) -> Outcomes:
    """For each case 0, 1, or UNTESTED where the gates cannot tell."""
    known = signals(graph, seen)
    true, false = members([known[graph.output], known[graph.output ^ 1]], len(seen))
    return np.where(true | false, true, UNTESTED).astype(np.int8)


def pivotal(graph: GateGraph, inputs: Outcomes) -> Bools:
    """`[input, test]`: whether some other outcome of that test alone would change the value."""
    base, atoms = signals(graph, inputs), graph.atoms
    changes = [0] * len(atoms.arities)
    for test, own in enumerate(atoms.of_test):
        # Turning the outcomes round a circle tries each other outcome once, on all inputs together.
        for turn in range(1, atoms.arities[test]):
            budget.check()
            turned = (inputs[:, test].astype(np.int64) + turn) % atoms.arities[test]
            known, changed = base.copy(), {2 + 2 * atom + side for atom in own for side in (0, 1)}
            for atom, bits in zip(own, masks_of(atoms.holds[own][:, turned]), strict=True):
                known[2 + 2 * atom], known[3 + 2 * atom] = bits, bits ^ base[TRUE]
            for wire, gate in graph.gates.items():
                if not changed.isdisjoint(gate.inputs):
                    known[2 * wire], known[2 * wire + 1] = _output(gate, known, len(inputs))
                    if known[2 * wire] != base[2 * wire]:
                        changed |= {2 * wire, 2 * wire + 1}
            changes[test] |= known[graph.output] ^ base[graph.output]
    return members(changes, len(inputs)).T


def open_tests(graph: GateGraph, seen: Outcomes) -> Bools:
    """`[case, test]`: whether an undecided path leads from the test to the output."""
    known = signals(graph, seen)
    reached = {graph.output >> 1: known[TRUE]}

    def undecided(wire: int) -> int:
        return reached.get(wire, 0) & ~(known[2 * wire] | known[2 * wire + 1])

    for wire, gate in reversed(graph.gates.items()):
        if cases := undecided(wire):
            for signal in gate.inputs:
                reached[signal >> 1] = reached.get(signal >> 1, 0) | cases
    by_atom = [undecided(1 + atom) for atom in range(len(graph.atoms.tests))]
    return graph.atoms.tests_with(members(by_atom, len(seen)).T)
