"""Whole trees of the greedy strategies and the baselines, against the exact-fraction reference."""

import pytest

from sbfe.strategy.catalogue import STRATEGIES, make_policy
from tests.reference import strategies as reference
from tests.reference.bridge import every_family, problems, seen_of, tree_of


@every_family
@pytest.mark.parametrize("strategy", ["ag", "adg", "cheapest", "in-order"])
def test_the_tree_equals_the_references(family, strategy):
    for model, instance in problems(family):
        policy = make_policy(instance, strategy)
        assert tree_of(policy, policy.start) == reference.tree(model, strategy), model


@every_family
def test_every_leaf_is_right_for_every_completion(family):
    for model, instance in problems(family):
        for policy in (make_policy(instance, strategy) for strategy in STRATEGIES):
            for run in reference.runs(tree_of(policy, policy.start)):
                b = reference.assignment(model, run)
                result = instance.question.given(seen_of(b)).result(instance.names, seen_of(b))
                assert model.meaning.accepts(b, result), (model, b)
