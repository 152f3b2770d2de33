"""Simulated runs follow the policy and the probabilities, and repeat with their seed."""

import itertools

import numpy as np
import pytest

from sbfe.analysis.cost import exact_cost
from sbfe.analysis.simulate import simulate
from sbfe.model import budget
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import make_policy
from tests.reference.bridge import problems
from tests.samples import random_threshold

MAJORITY = make_policy(Instance(Problem("maj(a, b, c, d, e)", {"a": 3, "b": 2})), "adg")


@pytest.mark.parametrize("family", ["threshold", "cover", "knapsack"])
def test_runs_agree_with_the_exact_walk(family):
    for model, instance in problems(family):
        policy = make_policy(instance, "adg")
        exact, sample = exact_cost(policy), simulate(policy, seed=1)
        assert len(sample.costs) == 10_000
        assert sample.made.mean(axis=0) == pytest.approx(exact.usage, abs=0.025), model
        assert set(sample.costs.round(9)) <= {round(paid, 9) for paid, _ in exact.distribution}, model


def test_a_seed_fixes_the_runs():
    first, again, other = (simulate(MAJORITY, seed, runs=100).costs for seed in (5, 5, 6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_runs_come_in_random_order():
    costs = simulate(MAJORITY, seed=0).costs
    assert abs(np.corrcoef(costs[:-1], costs[1:])[0, 1]) < 0.05


def test_an_allowance_of_steps_cuts_the_runs_short():
    assert 30 <= len(simulate(MAJORITY, seed=0, allowance=0.003).costs) < 1000


def test_running_out_of_time_midway_keeps_the_finished_runs():
    policy = make_policy(Instance(random_threshold(12)[0]), "cheapest")
    ticks = itertools.count()
    with budget.limited(600, clock=lambda: next(ticks)):
        sample = simulate(policy, seed=0)
    assert 30 <= len(sample.costs) < 10_000
    assert sample.made.sum(axis=0) @ policy.instance.costs == pytest.approx(sample.costs.sum())
