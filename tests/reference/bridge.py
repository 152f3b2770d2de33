"""Hands the reference's problems to sbfe. Only this file of the reference imports it."""

import os
from functools import cache
from itertools import pairwise

import pytest

from sbfe.model.assignment import UNTESTED
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem
from tests.reference import measurements
from tests.reference.families import FAMILIES, model

SEEDS = int(os.environ.get("SBFE_TEST_SEEDS", "10"))
every_family = pytest.mark.parametrize("family", FAMILIES)


@cache
def problems(family):
    """Pairs of a model and the same problem in sbfe."""
    return [(found, instance_of(found)) for found in (model(family, seed) for seed in range(SEEDS))]


def measured_problems(shape, count=SEEDS):
    for found in (measurements.measured(shape, seed) for seed in range(count)):
        values = {name: own for name, own in found.chances.items() if name != "flag"}
        p = {name: own[1] for name, own in found.chances.items() if name == "flag"}
        yield found, Problem(found.formula.text, found.costs, p, values=values)


def instance_of(model):
    meaning, costs = model.meaning, dict(zip(model.names, model.costs, strict=True))
    if meaning.kind == "cover":
        states = {
            name: [{"p": p, "covers": sorted(covered)} for p, covered in zip(ps, sets, strict=True)]
            for name, ps, sets in zip(model.names, model.chances, meaning.covers, strict=True)
        }
        return Instance(Problem(costs=costs, states=states, kind="cover"))
    probabilities = {name: ps[1] for name, ps in zip(model.names, model.chances, strict=True)}
    return Instance(Problem(meaning.text, costs, probabilities, kind=meaning.kind), meaning.utility)


def seen_of(b):
    return tuple(UNTESTED if s is None else s for s in b)


def tree_of(policy, state):
    """A policy unfolded into the reference's form of a tree."""
    test = policy.choose(state)
    if test is None:
        return None
    outcomes = policy.instance.outcomes[test]
    return test, {s: tree_of(policy, policy.after(state, test, s)) for s, _ in outcomes}


def close_to(exact, rel=1e-9):
    return pytest.approx(float(exact), rel=rel, abs=1e-12)


def in_order(*values, rel=1e-6):
    """Whether the values never fall, but for rounding."""
    return all(low <= high * (1 + rel) + 1e-12 for low, high in pairwise(values))
