"""The optimal next test once only a few tests of one formula are open, for many such remainders at once."""

import numpy as np

from sbfe.function.gates.graph import GateGraph
from sbfe.function.gates.propagation import values
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.assignment import UNTESTED
from sbfe.strategy.machinery.policy import TIE

FEW = 6
DONE = -1


def optimal_tests(
    costs: Floats, chances: Floats, graph: GateGraph, seen: Outcomes, still_open: Bools
) -> Ints:
    """For each row of `seen`, a test or DONE. `still_open` marks at most FEW tests, and all that matter."""
    count, few = len(seen), min(FEW, graph.tests)
    effort.spend(1e-3 + count * (6e-5 + graph.tests * 2e-7))
    tests = np.argsort(~still_open, axis=1, kind="stable")[:, :few]
    real = np.take_along_axis(still_open, tests, axis=1)
    completions = np.repeat(np.where(seen == UNTESTED, 0, seen)[:, None], 1 << few, axis=1).astype(np.int8)
    bits = np.indices((2,) * few).reshape(few, -1)
    for place in range(few):
        rows = np.flatnonzero(real[:, place])
        completions[rows, :, tests[rows, place]] = bits[place]
    truth = values(graph, completions.reshape(-1, graph.tests)).reshape(count, *(2,) * few) == 1
    # Each axis gains a third place, untested.
    some, every = truth, truth
    for axis in range(1, few + 1):
        some = np.concatenate([some, some.any(axis, keepdims=True)], axis)
        every = np.concatenate([every, every.all(axis, keepdims=True)], axis)
    unsettled = (some & ~every).reshape(count, -1).T
    strides = 3 ** np.arange(few)[::-1]
    untested = np.arange(3**few)[:, None] // strides % 3 == 2
    costs, chances = costs[tests].T, chances[tests].T
    value = np.zeros(unsettled.shape)
    for left in range(1, few + 1):
        level = np.flatnonzero(untested.sum(axis=1) == left)[:, None]
        places = np.nonzero(untested[level[:, 0]])[1].reshape(-1, left)
        to_go = costs[places] + sum(
            chances[s, places] * value[level - (2 - s) * strides[places]] for s in (0, 1)
        )
        value[level[:, 0]] = to_go.min(axis=1) * unsettled[level[:, 0]]
    matters = np.array(
        [(truth != np.flip(truth, 1 + at)).reshape(count, -1).any(axis=1) for at in range(few)]
    )
    to_go = np.where(matters, to_go[0], np.inf)
    best = (to_go <= to_go.min(axis=0) * (1 + TIE)).argmax(axis=0)
    return np.where(unsettled[-1], tests[np.arange(count), best], DONE)
