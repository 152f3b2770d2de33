"""The fair-price bound, which must never pass the optimum."""

import itertools

import numpy as np
import pytest

import sbfe
from sbfe.bounds import bracket, cheapest_certificate
from sbfe.bounds.fair_price import exact_fair_price, priced_runs
from sbfe.files.problem_file import problem_from_dict
from sbfe.function.circuit.build import circuit_of
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.machinery.follow import Sample, follow
from tests.reference import strategies as reference
from tests.reference.bridge import close_to, every_family, in_order, problems
from tests.samples import FIXED_AND_FAIR, random_gates


@pytest.mark.parametrize("case", FIXED_AND_FAIR, ids=lambda case: case["name"])
def test_known_values(case):
    instance, known = Instance(problem_from_dict(case["problem"])), case["expect"].get("fair_price")
    assert (exact_fair_price(instance) if instance.kind.one_rule else None) == (known and close_to(known))


@every_family
def test_it_equals_the_reference_and_lies_between_certificate_and_optimum(family):
    for model, instance in problems(family):
        if not instance.kind.one_rule:
            with pytest.raises(sbfe.OutOfReach, match="one formula only"):
                exact_fair_price(instance)
            continue
        found = exact_fair_price(instance)
        assert found == close_to(reference.fair_price(model)), model
        assert in_order(reference.certificate_cost(model), found, reference.optimum(model)), model


def sampled_on_every_input(instance):
    """The estimate's mean, which is what many samples tend to."""
    tests, policy = len(instance.names), make_policy(instance, "intersect")
    inputs = np.array(list(itertools.product((0, 1), repeat=tests)), np.int8)
    chances = instance.chances[np.arange(tests), inputs].prod(axis=1)
    sample = Sample(inputs, follow(policy, inputs).made, instance.costs, np.ones(len(inputs)))
    return chances @ (sample.costs - priced_runs(instance, sample)[1])


@pytest.mark.parametrize("negations", [0, 0.3])
def test_the_large_method_is_exact_without_negations_and_lower_with_them(negations):
    for seed in range(40):
        instance = Instance(random_gates(7, seed, negations))
        found, exact = sampled_on_every_input(instance), exact_fair_price(instance)
        assert found == close_to(exact) if not negations else in_order(found, exact), instance.problem.formula
        assert in_order(exact, sbfe.solve(instance.problem).expected_cost)


@pytest.mark.parametrize("negations", [0, 0.3])
def test_with_no_diagram_the_bound_is_weaker_but_still_a_bound(negations, no_diagrams, monkeypatch):
    monkeypatch.setattr(cheapest_certificate, "_EFFORT", np.inf)
    instances = [Instance(random_gates(5, seed, negations)) for seed in range(100, 112)]
    pairs = [(sampled_on_every_input(instance), exact_fair_price(instance)) for instance in instances]
    assert all(in_order(found, exact) for found, exact in pairs)
    assert sum(found for found, _ in pairs) > 0.5 * sum(exact for _, exact in pairs)
    assert not all(circuit_of(i.kind.one_rule.parts[0]).exact for i in instances)


def test_an_estimate_brackets_the_optimum():
    for seed in range(4):
        instance = Instance(random_gates(14, seed, negations=0.1 * seed))
        optimum = sbfe.solve(instance.problem).expected_cost
        found = bracket.appraise(make_policy(instance, "intersect"), seed)
        assert in_order(found.fair_price.value, found.cost.expected)
        assert in_order(found.fair_price.span[0], optimum, found.cost.expected)
