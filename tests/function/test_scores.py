"""Scores are recognised however they are spelled, and are solved exactly where no other method reaches."""

import json
from pathlib import Path

import pytest

import sbfe
from sbfe.bounds.bracket import appraise
from sbfe.files.problem_file import problem_from_dict
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from tests.reference.bridge import close_to

*SOLVED, QUESTIONNAIRE = json.loads((Path(__file__).parents[1] / "cases/scores.json").read_bytes())
TOTAL = "s := 2*(x > 3) + (x > 5) - 3*(m = 'a') + flag\n"


def bands_of(text):
    """The least sum above the lowest that each band starts at, with its answer."""
    score = sbfe.Problem(text)._kind.rules[0].score
    return score and list(zip([0, *(cut.theta - cut.low for cut in score.cuts)], score.answers, strict=True))


@pytest.mark.parametrize(
    "bands",
    [
        "if s >= 2 then 'high' else if s >= 0 then 'mid' else 'low'",
        "if s < 0 then 'low' else if s <= 1.5 then 'mid' else 'high'",
        "if s BETWEEN 0 AND 1 then 'mid' else if s > 1 then 'high' else 'low'",
        "if s IN (0, 1) then 'mid' else if -2*s < -2 then 'high' else 'low'",
        "if s > 99 then 'never' else if not s < 2 then 'high' else if 0 > s then 'low' else 'mid'",
    ],
)
def test_bands_however_they_are_spelled(bands):
    assert bands_of(TOTAL + bands) in (
        [(0, "low"), (3, "mid"), (5, "high")],
        [(0, "high"), (3, "mid"), (5, "low")],  # counted down from the greatest sum
    )


@pytest.mark.parametrize(
    "text",
    [
        "2*(x > 3 and x < 9) + (y = 'a' or y = 'b') + z >= 2",
        "2*((x > 3) xor (x >= 9)) + (if y = 'a' then true else y = 'b') + z > 1",
        "not (4*(x > 3) - 4*(x >= 9) + 2*(y IN ('a', 'b')) + 2z < 4)",
    ],
)
def test_points_however_they_are_spelled(text):
    score = sbfe.Problem(text)._kind.rules[0].score
    assert len(score.cuts) == 1 and len(score.cuts[0].terms) == 3


@pytest.mark.parametrize(
    "text",
    [
        TOTAL + "s = 1",
        TOTAL + "if s < 0 or s > 2 then 'odd' else 'usual'",
        TOTAL + "s > 1 or y",
        "2*(a or b) + c + d >= 2",
    ],
)
def test_what_is_no_score(text):
    assert bands_of(text) is None


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: case["name"])
def test_large_scores_have_their_known_optimum(case):
    solution = sbfe.solve(problem_from_dict(case["problem"]))
    assert solution.exact and solution.expected_cost == close_to(case["opt"])


def test_large_bands_add_up_a_threshold_utility_for_each_cut():
    instance = Instance(problem_from_dict(QUESTIONNAIRE["problem"]))
    goal = sum(cut * (40 * 3 - cut + 1) for cut in (22, 34))
    assert (instance.utility.name, instance.utility.goal) == ("threshold", goal)


def test_a_large_questionnaire_has_a_close_bound(monkeypatch):
    monkeypatch.setattr("sbfe.strategy.machinery.estimate._LEAST_ALLOWANCE", 0.5)
    found = appraise(make_policy(Instance(problem_from_dict(QUESTIONNAIRE["problem"])), "intersect"))
    assert (
        QUESTIONNAIRE["trial_floor"]
        < found.fair_price.value
        < found.cost.expected
        < 1.15 * found.fair_price.value
    )


def test_adg_claims_a_factor_only_on_tests_of_two_outcomes():
    def guarantee(text, **options):
        return sbfe.solve(sbfe.Problem(text), "adg", **options).guarantee

    assert guarantee("2*(x > 3) + (y > 3) + z >= 2") == 3
    assert guarantee("(x > 3) + (x > 5) + z >= 2") is None
    assert (
        guarantee("s := 2a + b + c\nif s > 2 then 'x' else if s > 0 then 'y' else 'z'", utility="threshold")
        == 4
    )
