"""No claim may be false, whichever way a formula is held.

The limits are forced low, so that the methods for large problems meet the reference in exact fractions.
"""

import math
import random
from itertools import product

import numpy as np
import pytest

import sbfe
from sbfe.analysis.cost import ExpectedCost, exact_cost
from sbfe.analysis.tree import TreeNode
from sbfe.bounds import cheapest_certificate
from sbfe.bounds.bracket import Bracket
from sbfe.bounds.certificate import certificate_cost
from sbfe.bounds.fair_price import exact_fair_price, priced_runs
from sbfe.model.claims import BrokenClaim
from sbfe.problem.instance import Instance
from sbfe.strategy import best
from sbfe.strategy.catalogue import STRATEGIES, make_policy
from sbfe.strategy.machinery.follow import Sample, follow
from tests.reference import measurements as reference
from tests.reference.bridge import SEEDS, close_to, in_order, measured_problems

every_shape = pytest.mark.parametrize("shape", reference.SHAPES)
LIMITS = {
    "as usual": [],
    "circuits": ["no_flat_diagrams", "no_tree_paths", "no_listed_primes"],
    "tree paths": ["no_diagrams"],
    "gates alone": ["no_diagrams", "no_tree_paths"],
}


@pytest.fixture(params=LIMITS)
def limits(request, monkeypatch):
    def refuse(*_):
        raise sbfe.OutOfReach("it is switched off")

    monkeypatch.setattr(best, "solve_exactly", refuse)
    monkeypatch.setattr(cheapest_certificate, "_EFFORT", math.inf)
    for name in LIMITS[request.param]:
        request.getfixturevalue(name)


def answers_by_outcomes(model, instance):
    def outcomes(x):
        values = dict(zip(model.names, x, strict=True))
        return tuple(instance.kind.outcome_of(test, values[name]) for test, name in enumerate(instance.names))

    return {outcomes(x): model.answer(x) for x in model.inputs()}


@every_shape
def test_the_utility_ends_exactly_where_the_answer_is_certain(shape, limits):
    for model, problem in measured_problems(shape, SEEDS // 2):
        instance = Instance(problem)
        answers, utility = answers_by_outcomes(model, instance), instance.utility
        for b in product(*(range(-1, arity) for arity in instance.arities)):
            left = {x: a for x, a in answers.items() if all(s in (-1, t) for s, t in zip(b, x, strict=True))}
            state, question = utility.start, instance.question.given(b)
            for test in (test for test, outcome in enumerate(b) if outcome >= 0):
                state = utility.after(state, test, b[test])
            is_certain = len(set(left.values())) == 1
            assert utility.at_goal(state) == (not utility.gap(state)) == is_certain, model.formula.text
            assert question.settled == is_certain or (is_certain and question.misses_certificates)
            assert not is_certain or question.result(instance.names, b) in left.values()
            matter = {
                j
                for j in range(len(b))
                if len({(x[:j], x[j + 1 :], a) for x, a in left.items()})
                > len({(x[:j], x[j + 1 :]) for x in left})
            }
            assert matter <= question.relevant() if not question.merges else matter == question.relevant()


@every_shape
def test_every_plan_is_right_and_keeps_its_promises(shape, limits):
    for model, problem in measured_problems(shape, SEEDS // 2):
        optimum, instance = reference.optimum(model), Instance(problem)
        answers = answers_by_outcomes(model, instance)
        solutions = sbfe.compare(problem, [name for name in STRATEGIES if name not in ("opt", "fixed")])
        for solution in solutions.values():
            root = TreeNode.root(solution._policy)
            assert all(root.follow(x)[-1].result == a for x, a in answers.items()), model.formula.text
            assert in_order(solution.lower_bound, optimum, solution.expected_cost)
            assert not solution.guarantee or in_order(solution.expected_cost, solution.guarantee * optimum)
        assert in_order(exact_cost(make_policy(instance, "adg")).dual_bound, optimum)
        bracket = solution._comparison.bracket()
        assert not bracket.exact or bracket.upper.value == close_to(optimum)


@every_shape
def test_the_sampled_bound_tends_to_no_more_than_the_optimum(shape, limits):
    for model, problem in measured_problems(shape, SEEDS // 2):
        instance = Instance(problem)
        inputs = np.array(list(product(*([s for s, _ in own] for own in instance.outcomes))), np.int8)
        chances = instance.chances[np.arange(inputs.shape[1]), inputs].prod(axis=1)
        sample = Sample(
            inputs,
            follow(make_policy(instance, "intersect"), inputs).made,
            instance.costs,
            np.ones(len(inputs)),
        )
        optimum, exact = reference.optimum(model), exact_fair_price(instance)
        assert in_order(chances @ (sample.costs - priced_runs(instance, sample)[1]), optimum), (
            model.formula.text
        )
        assert in_order(exact, optimum) and in_order(certificate_cost(instance), optimum)


def dead_branch_problem():
    """`y` never matters, and the tree beside it is too large for a diagram."""
    rng = random.Random(0)

    def tree(depth, unused):
        if not depth:
            return f"'{rng.choice('ABC')}'"
        name = rng.choice(unused)
        below = [other for other in unused if other != name]
        return f"(if {name} then {tree(depth - 1, below)} else {tree(depth - 1, below)})"

    dead = "(if y <= 0.12 then (if y <= 0.12 then 'A' else 'B') else 'A')"
    names = [f"x{i}" for i in range(60)]
    values = {"y": {0: 0.5, 1: 0.5}}
    return sbfe.Problem(f"if w then {dead} else {tree(9, names)}", {"y": 2000}, {"w": 0.8}, values=values)


def test_a_branch_that_no_input_reaches_proves_nothing(monkeypatch):
    monkeypatch.setattr(best, "_MODEST_SECONDS", 0)
    monkeypatch.setattr("sbfe.strategy.machinery.estimate._LEAST_ALLOWANCE", 0.1)
    solutions = sbfe.compare(dead_branch_problem(), "ag,adg,best")
    by_hand = 1 + 0.2 * 9  # Test w, and if it is false, follow the tree.
    assert all(
        "y" not in own.run({"w": 1} | {f"x{i}": 0 for i in range(60)}).outcomes for own in solutions.values()
    )
    assert solutions["adg"]._cost.dual_bound <= solutions["best"].lower_bound <= by_hand
    assert solutions["ag"].expected_cost <= solutions["ag"].guarantee * by_hand


def test_an_exact_bound_above_an_exact_cost_is_withheld_and_is_no_proof():
    with pytest.warns(BrokenClaim):
        bracket = Bracket.of([ExpectedCost(1602.0), ExpectedCost(2.0)], [ExpectedCost(2.76)])
    assert (bracket.lower.value, bracket.exact) == (2.0, False)


def test_only_two_exact_numbers_that_meet_prove_the_optimum():
    exact, estimate = ExpectedCost(3.0), ExpectedCost(2.9, (2.7, 3.1))
    assert Bracket.of([ExpectedCost(3 * (1 - 1e-13))], [exact]).exact
    assert not Bracket.of([ExpectedCost(3.05, (2.9, 3.2))], [exact]).exact
    low_sample = Bracket.of([exact], [estimate])
    assert not low_sample.exact and (low_sample.lower, low_sample.interval) == (exact, (3.0, 3.1))
