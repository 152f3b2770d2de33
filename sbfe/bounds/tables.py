"""Tables with one axis a test. In a table of partial assignments, an axis's last place means untested."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.function.circuit.restriction import Restriction
from sbfe.function.diagram.flat import Diagram
from sbfe.function.gates.propagation import values
from sbfe.function.score.threshold import Threshold
from sbfe.kinds.evaluate import Function
from sbfe.model import budget
from sbfe.model.arrays import Bools
from sbfe.problem.instance import Instance


def possible_outcomes(instance: Instance) -> list[list[int]]:
    return [[outcome for outcome, _ in pairs] for pairs in instance.outcomes]


def gap_table(instance: Instance) -> NDArray[np.object_]:
    """The exact gap at every partial assignment that can happen."""
    utility, outcomes = instance.utility, possible_outcomes(instance)
    states: list[Any] = [utility.start]
    for test, possible in enumerate(outcomes):
        grown = []
        for state in states:
            budget.check()
            grown += [*(utility.after(state, test, outcome) for outcome in possible), state]
        states = grown
    gaps = np.array([utility.gap(state) for state in states], dtype=object)
    return gaps.reshape([len(possible) + 1 for possible in outcomes])


def truth_table(function: Function, tests: Sequence[int]) -> Bools:
    """The function on every input of `tests`, with any other test set to 0."""
    match function:
        case Threshold():
            table = _by_sums(function, tests)
        case Diagram():
            table = _by_paths(function, tests)
        case Restriction():
            inputs = np.zeros((1 << len(tests), function.diagram.graph.tests), np.int8)
            inputs[:, list(tests)] = np.indices((2,) * len(tests)).reshape(len(tests), len(inputs)).T
            table = values(function.diagram.graph, inputs) == 1
    return table.reshape((2,) * len(tests))


def _by_sums(function: Threshold, tests: Sequence[int]) -> Bools:
    weights = dict(function.terms)
    sums = np.zeros(1, np.int64 if function.high - function.low + abs(function.theta) < 1 << 62 else object)
    for test in reversed(tests):
        sums = np.concatenate([sums, sums + weights.get(test, 0)])
    return np.asarray(sums >= function.theta, bool)


def _by_paths(function: Diagram, tests: Sequence[int]) -> Bools:
    """Send all inputs down the diagram together."""
    bit = {test: 1 << place for place, test in enumerate(reversed(tests))}
    masks = np.array([0, 0, *(bit.get(test, 0) for test, _, _ in function.nodes)])
    lows, highs = np.array([(0, 0), (1, 1), *(node[1:] for node in function.nodes)]).T
    inputs = np.arange(1 << len(tests))
    vertices = np.full(len(inputs), function.root)
    while vertices.max() > 1:
        budget.check()
        vertices = np.where(inputs & masks[vertices], highs[vertices], lows[vertices])
    return vertices.astype(bool)


def forced(truth: Bools, outcomes: Sequence[Sequence[int]]) -> Bools:
    """For each partial assignment from `outcomes`, whether `truth` holds on every completion of it."""
    # From the last axis, so that the largest steps copy whole blocks.
    for axis, possible in reversed(list(enumerate(outcomes))):
        truth = np.concatenate([truth.take(possible, axis), truth.all(axis, keepdims=True)], axis)
    return truth
