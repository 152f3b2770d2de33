"""A known answer changes only the chances of the branches, and every run ends with a proof."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import sbfe
from sbfe.analysis.cost import exact_cost
from sbfe.analysis.remaining import cost_from
from sbfe.analysis.tree import TreeNode
from sbfe.bounds.certificate import certificate_cost
from sbfe.bounds.fair_price import exact_fair_price
from sbfe.cli import main
from sbfe.files.link import decode_link
from sbfe.files.problem_file import problem_from_dict, write_problem
from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.conditional import posteriors
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import STRATEGIES, make_policy
from sbfe.strategy.machinery.criticality import CriticalityRule
from sbfe.strategy.machinery.draws import draws_of
from sbfe.strategy.machinery.estimate import estimate
from sbfe.strategy.machinery.follow import follow
from sbfe.strategy.machinery.resumed import Resumed
from sbfe.strategy.machinery.rollout import with_rollout
from sbfe.strategy.optimal.plain import Plain
from tests.reference.bridge import close_to, every_family, in_order, problems
from tests.reference.causes import inputs_giving, optimum_given
from tests.reference.families import FAMILIES
from tests.samples import example_problem

TESTS = Path(__file__).parents[1]
ONE_FORMULA = [name for name in FAMILIES if problems(name)[0][1].kind.is_true_or_false]


def known(family):
    for seed, (model, plain) in enumerate(problems(family)):
        if plain.kind.is_true_or_false and (inputs := inputs_giving(model, answer := bool(seed % 2))):
            yield model, inputs, Instance(plain.problem._with_given(answer), plain.choice)


@pytest.mark.parametrize("case", json.loads((TESTS / "cases/causes.json").read_bytes()))
def test_the_optimum_of_a_known_case(case):
    problem = problem_from_dict(case["problem"] | {"given": case["given"]})
    assert sbfe.solve(problem).expected_cost == close_to(case["opt"])


@pytest.mark.parametrize("family", ONE_FORMULA)
def test_both_methods_find_the_optimum_and_no_bound_passes_it(family):
    for model, _, instance in known(family):
        optimum = optimum_given(model, instance.kind.given)
        policy = make_policy(instance, "opt")
        assert policy.cost_to_come(policy.start) == close_to(optimum)
        assert exact_cost(policy).expected == close_to(optimum)
        assert Plain(instance).value(instance.nothing_seen) == close_to(optimum)
        assert in_order(certificate_cost(instance), optimum) and in_order(exact_fair_price(instance), optimum)


@pytest.mark.parametrize("family", ONE_FORMULA)
def test_every_strategy_costs_its_mean_over_the_inputs_that_give_the_answer(family):
    for _, inputs, instance in list(known(family))[:4]:
        policies = [
            make_policy(instance, n) for n, own in STRATEGIES.items() if not own.objection(instance.kind)
        ]
        rule = CriticalityRule(instance, instance.kind.one_rule)
        for policy in (*policies, rule, with_rollout(rule, 0.1)):
            leaves = {x: TreeNode.root(policy).follow(x)[-1] for x in inputs}
            assert {leaf.result for leaf in leaves.values()} == {instance.kind.given}
            assert exact_cost(policy).expected == close_to(sum(p * leaves[x].paid for x, p in inputs.items()))
            assert sum(
                leaf.reach for leaf in {leaf.path: leaf for leaf in leaves.values()}.values()
            ) == close_to(1)


@pytest.mark.parametrize("family", ONE_FORMULA)
def test_inputs_are_drawn_and_parts_suspected_with_their_conditional_chances(family):
    for _, inputs, instance in list(known(family))[:3]:
        drawn = Counter(map(tuple, draws_of(instance, 0).take(4000)[0].tolist()))
        assert drawn.keys() <= inputs.keys()
        assert all(abs(drawn[x] / 4000 - p) < 0.035 for x, p in inputs.items())
        circuit, seen = circuit_of(instance.kind.one_rule.parts[0]), np.array(instance.nothing_seen)
        exact = [float(sum(p * x[j] for x, p in inputs.items())) for j in range(len(seen))]
        assert posteriors(circuit, instance.kind.given, instance.chances, seen)[:, 1] == pytest.approx(exact)


def test_a_large_plan_is_estimated_and_a_chance_of_1e_15_is_no_obstacle():
    names = [f"x{i}" for i in range(30)]
    formula = " or ".join(f"({' and '.join(names[i : i + 3])})" for i in range(0, 30, 3))
    instance = Instance(sbfe.Problem(formula, probabilities=dict.fromkeys(names, 1e-5), given=True))
    policy = make_policy(instance, "best")
    # One of ten equal groups has failed. Finding it takes 5.5 tests on average, and proving it two more.
    assert exact_cost(make_policy(instance, "in-order")).expected == pytest.approx(7.5, rel=1e-3)
    assert estimate(policy, 0).cost == pytest.approx(7.5, rel=0.01)


def test_the_interval_of_an_estimate_holds_the_mean_of_many_runs():
    instance = Instance(example_problem("data-centre")._with_given(True))
    policy = make_policy(instance, "best")
    found, paid = (
        estimate(policy, 1, 0.2),
        follow(policy, draws_of(instance, 2).take(3000)[0]).made @ instance.costs,
    )
    assert abs(found.cost - paid.mean()) < 2 * found.noise.margin + 4 * paid.std() / 3000**0.5


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_plan_goes_on_from_any_findings(strategy):
    instance = Instance(sbfe.Problem("(a and b) or (c and d)", {"c": 2, "d": 5}, {"c": 0.2}))
    findings = [(instance.index["d"], 1), (instance.index["a"], 0)]
    plan = Resumed(policy := make_policy(instance, strategy), findings)
    leaves = [TreeNode.root(plan).follow((c, 1, 0, b))[-1] for b in (0, 1) for c in (0, 1)]
    assert [leaf.result for leaf in leaves] == [False, True] * 2
    paid = sum(leaf.paid * chance for leaf, chance in zip(leaves, (0.4, 0.1, 0.4, 0.1), strict=True))
    assert cost_from(policy, findings, 1).value == close_to(paid)
    assert in_order(2, paid, 3 if policy.wastes_tests else 2, rel=1e-9)  # Only c still matters.


def test_what_does_not_carry_over_is_left_out():
    result = CliRunner().invoke(
        main, "solve -f a|b&c --given true --json --bounds --strategy ag,adg,fixed,opt"
    )
    document = json.loads(result.stdout)
    assert document["given"] is True and document["bounds"]["lp1"] is None
    assert document["strategies"]["adg"].keys() == {"expected_cost", "exact", "guarantee"}
    assert document["strategies"]["ag"]["guarantee"] is None
    assert "independent" in document["strategies"]["fixed"]["skipped"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"formula": "a and not a", "given": True}, "cannot happen"),
        ({"formula": "a or b", "probabilities": {"a": 1}, "given": False}, "cannot happen"),
        ({"formula": "a\nb", "given": True}, "one formula"),
        ({"formula": "a", "given": "yes"}, "true or false"),
    ],
)
def test_an_answer_that_cannot_be_given_is_an_error(arguments, message):
    with pytest.raises(sbfe.InputError, match=message):
        sbfe.Problem(**arguments)


def test_the_samples_with_a_known_answer_open_whole():
    path = TESTS / "files/samples/version-3-given.json"
    problem = sbfe.load(path)
    assert write_problem(problem) == path.read_text(encoding="utf-8") and problem.given is False
    assert problem_from_dict(decode_link(path.with_suffix(".link").read_text())) == problem
    assert sbfe.solve(problem).expected_cost == close_to(4 / 3)


@every_family
def test_a_proof_settles_the_question_with_no_outcome_to_spare(family):
    for seed, (model, instance) in enumerate(problems(family)):
        run = sbfe.run(instance.problem, "ag", utility=instance.choice, seed=seed)
        b = tuple(run.proof.get(name) for name in model.names)
        assert run.proof.items() <= run.outcomes.items() and model.meaning.settled(b)
        assert not any(
            model.meaning.settled((*b[:j], None, *b[j + 1 :])) for j, s in enumerate(b) if s is not None
        )
        assert run == sbfe.Run(run.result, run.cost, run.outcomes)


def test_the_command_prints_the_proof():
    arguments = "run -f a|b&c --strategy in-order --outcomes a=0,b=1,c=1"
    assert "Proof: b = 1, c = 1" in CliRunner().invoke(main, arguments).stdout
    assert json.loads(CliRunner().invoke(main, f"{arguments} --json").stdout)["proof"] == {"b": 1, "c": 1}
