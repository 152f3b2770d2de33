"""Exact costs against the reference, and when an estimate takes their place."""

import pytest

from sbfe.analysis.cost import exact_cost, measure
from sbfe.model import budget
from sbfe.model.errors import OutOfTime
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import make_policy
from tests.reference import strategies as reference
from tests.reference.bridge import close_to, every_family, problems


def greedy(formula, costs=None, probabilities=None):
    return make_policy(Instance(Problem(formula, costs, probabilities)), "ag")


@every_family
@pytest.mark.parametrize("strategy", ["ag", "adg", "cheapest"])
def test_the_distribution_equals_the_references(family, strategy):
    for model, instance in problems(family):
        cost = exact_cost(make_policy(instance, strategy))
        expected = reference.distribution(model, reference.tree(model, strategy))
        assert cost.distribution == tuple((close_to(paid), close_to(p)) for paid, p in expected), model
        assert cost.expected == close_to(sum(paid * p for paid, p in expected)), model
        assert cost.exact


def test_a_tree_too_large_to_walk_gives_a_labelled_estimate(monkeypatch):
    monkeypatch.setattr("sbfe.analysis.cost._MAX_STATES", 500)
    weights = [pow(7, j + 9, 1009) for j in range(40)]
    policy = greedy(" + ".join(f"{w}*x{j}" for j, w in enumerate(weights)) + f" >= {sum(weights) // 2}")
    cost = measure(policy)
    assert not cost.exact
    assert cost.interval[0] < cost.expected < cost.interval[1] <= 40
    assert sum(p for _, p in cost.distribution) == pytest.approx(1)
    assert sum(cost.usage) == pytest.approx(cost.expected)


def test_equal_remainders_are_walked_once():
    names = ", ".join(f"x{j}" for j in range(41))
    assert exact_cost(greedy(f"maj({names})")).distribution[0] == (21, pytest.approx(2**-20))


def test_no_time_means_no_answer():
    policy = greedy("a or b")
    with budget.limited(-1), pytest.raises(OutOfTime):
        measure(policy)
