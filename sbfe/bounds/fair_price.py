"""The fair-price bound: the expected price of the cheapest certificate inside the input.

Fix every outcome but one. If that one cannot change the answer, and only ever pushes one way, charge
cost / probability when it pushes towards the answer, and nothing otherwise. On average that is its cost.
Whether a strategy makes a test cannot depend on the test's own outcome, so every strategy pays, on
average, at least the price of its tests; and those hold a certificate.
"""

import itertools
import math

import numpy as np

from sbfe.analysis.simulate import Sample
from sbfe.bounds.cheapest_certificate import Priced, by_subsets, lower_bounds
from sbfe.formula.syntax import Node
from sbfe.function.circuit.modular import modular_diagram
from sbfe.function.gates.graph import FALLS, RISES, GateGraph
from sbfe.function.gates.propagation import pivotal, values
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance

MAX_TESTS = 12
_LEAST_CAP = 100


def exact_fair_price(instance: Instance) -> float:
    graph, tests = GateGraph.of(_formula(instance), instance.index), len(instance.names)
    if tests > MAX_TESTS:
        raise OutOfReach(f"it is exact for up to {MAX_TESTS} tests")
    inputs = np.array(list(itertools.product((0, 1), repeat=tests)), np.int8).reshape(1 << tests, tests)
    truth = (values(graph, inputs) == 1).reshape((2,) * tests)
    chances = instance.chances[np.arange(tests), inputs].prod(axis=1)
    priced = _priced(instance, graph, _polarities(truth), inputs[chances > 0], math.inf)
    return float(chances[chances > 0] @ by_subsets(truth, priced))


def overpayments(instance: Instance, sample: Sample) -> Floats:
    """For the first runs, or all: the price of the tests made, less that of the cheapest certificate.

    The strategy's expected cost, less their mean, estimates the bound. None is negative, so chance cannot
    lift the bound above the strategy; and a good strategy's are mostly 0, so there is little noise.
    """
    diagram = modular_diagram(_formula(instance), instance.index)
    _, firsts, which = np.unique(
        np.packbits(sample.inputs, axis=1), axis=0, return_index=True, return_inverse=True
    )
    order = np.argsort(firsts)  # as they were drawn, so that stopping early leaves a fair sample
    runs, which = firsts[order], np.argsort(order)[which]
    # A price too rare for the sample to see is capped, which can only lower the bound.
    cap = max(_LEAST_CAP, len(which) / 10)
    priced = _priced(instance, diagram.graph, diagram.polarities, sample.inputs[runs], cap)
    cheapest = lower_bounds(diagram, priced)
    paid = (priced.prices * sample.made[runs]).sum(axis=1)[: len(cheapest)]
    done = runs[len(cheapest)] if len(cheapest) < len(runs) else len(which)
    overpaid: Floats = np.maximum(paid - cheapest, 0)[which[:done]]
    return overpaid


def _formula(instance: Instance) -> Node:
    if instance.kind.one_formula is None:
        raise OutOfReach("it is defined for one Boolean formula only")
    return instance.kind.one_formula


def _polarities(truth: Bools) -> Ints:
    sides = ((truth.take(0, test), truth.take(1, test)) for test in range(truth.ndim))
    return np.array(
        [RISES * (low < high).any() + FALLS * (low > high).any() for low, high in sides], np.int64
    )


def _priced(instance: Instance, graph: GateGraph, polarities: Ints, inputs: Outcomes, cap: float) -> Priced:
    """Past `cap` times the cost, the rest of a price goes to the other outcome, to keep the mean."""
    answers, needed = values(graph, inputs) == 1, pivotal(graph, inputs)
    pushing = ((polarities == RISES) == answers[:, None]).astype(np.int8)
    p = instance.chances[np.arange(len(polarities)), pushing]
    toward = np.minimum(1 / np.maximum(p, 1e-300), cap)
    away = np.maximum(1 - p * toward, 0) / np.maximum(1 - p, 1e-12)
    plain = needed | ~np.isin(polarities, (RISES, FALLS))
    pushes = inputs == pushing
    prices = instance.costs * np.where(plain, 1, np.where(pushes, toward, away))
    return Priced(inputs, answers, prices, needed, plain | pushes)
