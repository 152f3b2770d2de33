"""The intersection rule, and the best plan found where the optimum is out of reach."""

import json
import pickle

import pytest
from click.testing import CliRunner

import sbfe
from sbfe.analysis.cost import exact_cost
from sbfe.cli import main
from sbfe.files.site import ASSETS
from sbfe.problem.instance import Instance
from sbfe.strategy import best
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.machinery.finish import ExactFinish
from sbfe.strategy.machinery.rollout import with_rollout
from tests.reference import strategies as reference
from tests.reference.bridge import close_to, every_family, in_order, problems, tree_of
from tests.samples import all_inputs, example_problem, random_gates


@pytest.fixture
def no_optimum(monkeypatch):
    def refuse(*_):
        raise sbfe.OutOfReach("it is switched off")

    monkeypatch.setattr(best, "solve_exactly", refuse)


def test_the_intersection_rule_is_optimal_for_k_of_n():
    for family in ("k of n", "or"):
        for model, instance in problems(family):
            if all(0 < p < 1 for p, _ in model.chances):
                assert exact_cost(make_policy(instance, "intersect")).expected == close_to(
                    reference.optimum(model), rel=1e-5
                ), model


def test_it_explains_a_choice_by_its_two_certificates():
    policy = make_policy(Instance(sbfe.Problem("a and (b or c)", costs={"b": 2})), "intersect")
    assert list(policy.scores(policy.start).facts.values()) == ["a = yes, c = yes", "a = no", "a"]


@every_family
def test_without_the_optimum_best_still_proves_its_answer_on_every_kind(family, no_optimum):
    for model, instance in problems(family)[:4]:
        policy = pickle.loads(pickle.dumps(make_policy(instance, "best")))
        for run in reference.runs(tree_of(policy, policy.start)):
            assert model.meaning.settled(reference.assignment(model, run)), model
        assert not policy.optimal and exact_cost(policy).expected <= 1.1 * reference.optimum(model), model


@pytest.mark.parametrize("negations", [0, 0.3])
def test_with_no_diagram_every_answer_is_still_proven(negations, no_optimum, request):
    cases = [random_gates(9, seed, negations) for seed in range(4)]
    questions = [Instance(problem).question for problem in cases]
    request.getfixturevalue("no_diagrams")
    for problem, question in zip(cases, questions, strict=True):
        solution, names = sbfe.solve(problem, "best"), [v.name for v in problem.variables]
        for x in all_inputs(problem)[::13]:
            run = solution.run(x)
            left = question.given(tuple(run.outcomes.get(name, -1) for name in names))
            assert left.settled and left.result(names, ()) == run.result


@every_family
def test_rollout_and_an_exact_finish_never_cost_more(family):
    for model, instance in problems(family)[:4]:
        base = make_policy(instance, "ag")
        for better in (with_rollout(base, 1.0), ExactFinish(base, "AG")):
            assert in_order(reference.optimum(model), exact_cost(better).expected, exact_cost(base).expected)


def test_rollout_mends_ag_on_the_opening_example():
    base = make_policy(Instance(example_problem("four-tests")), "ag")
    assert exact_cost(with_rollout(base, 1.0)).expected == close_to(8.5)


def test_a_large_problem_is_bracketed_and_gets_one_plan_everywhere(tmp_path, monkeypatch):
    monkeypatch.setattr("sbfe.analysis.cost._MAX_STATES", 500)
    monkeypatch.setattr("sbfe.strategy.optimal.subfunctions.solver.MAX_STATES", 10_000)
    monkeypatch.setattr("sbfe.strategy.machinery.estimate._LEAST_ALLOWANCE", 0.2)

    def command(*words):
        result = CliRunner().invoke(main, [words[0], str(ASSETS / "examples/data-centre.json"), *words[1:]])
        assert result.exit_code == 0, result.output
        return result

    document = json.loads(command("solve", "--json", "--bounds").stdout)
    strategies, optimum = document["strategies"], document["optimum"]
    assert list(strategies) == ["ag", "adg", "opt", "best"] and "skipped" in strategies["opt"]
    low, high = optimum["interval"]
    assert not optimum["exact"] and low <= optimum["lower"] <= optimum["upper"] <= high
    assert optimum["upper"] == strategies["best"]["expected_cost"] < 1.1 * optimum["lower"]
    assert document["bounds"]["fair_price"] == optimum["lower"]

    solution = sbfe.solve(example_problem("data-centre"), "best")
    assert (solution.expected_cost, solution.lower_bound) == (optimum["upper"], low)
    run = command("run", "--json", "--seed", "3")
    assert "stands in" in run.stderr and json.loads(run.stdout)["strategy"] == "best"
    assert [step["test"] for step in json.loads(run.stdout)["steps"]] == list(solution.run(seed=3).outcomes)
