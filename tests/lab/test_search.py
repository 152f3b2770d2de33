from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from sbfe.analysis.cost import exact_cost
from sbfe.api.load import load
from sbfe.api.worst import worst
from sbfe.files.problem_file import read_problem, write_problem
from sbfe.lab.exact import fractional_cost
from sbfe.lab.families import FAMILIES
from sbfe.lab.rounding import rounded
from sbfe.lab.search import Climb, run_climb
from sbfe.lab.space import Design, Space
from sbfe.model.errors import InputError
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import STRATEGIES, make_policy

PROBLEMS = Path(__file__).parents[2] / "docs" / "problems"


def engine_ratio(problem, strategy, against="opt"):
    cost, other = (exact_cost(make_policy(Instance(problem), name)).expected for name in (strategy, against))
    return cost / other


def exact_ratio(problem, strategy):
    return fractional_cost(Instance(problem), strategy) / fractional_cost(Instance(problem), "opt")


@pytest.mark.parametrize(("strategy", "climbs", "to_beat"), [("adg", 2, 2.59), ("ag", 12, 3.16)])
def test_part_of_a_search_beats_plain_hill_climbing_within_its_ranges(strategy, climbs, to_beat):
    found = worst(strategy=strategy, climbs=climbs, seed=7)
    assert to_beat < found.ratio < found.guarantee
    saved = read_problem(write_problem(found.problem))
    assert engine_ratio(saved, strategy) == pytest.approx(found.ratio)
    assert all(1 <= weight <= 50 for _, (_, weight) in Instance(saved).question.functions[0].terms)
    assert all(v.cost in range(1, 101) and 100 * v.p in range(1, 100) for v in saved.variables)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_has_a_bad_case(family, short_climbs):
    found = worst(family=family, n=3, climbs=1, jobs=1)
    assert 1.4 < found.ratio <= (found.guarantee or 3)
    assert engine_ratio(found.problem, "adg") == pytest.approx(found.ratio)


@pytest.mark.parametrize(("strategy", "against"), [("ag", "adg"), ("adg", "cheapest"), ("in-order", "ag")])
def test_one_strategy_against_another(strategy, against, short_climbs):
    found = worst(n=3, strategy=strategy, against=against, climbs=1, jobs=1)
    assert found.ratio > 1.5
    assert engine_ratio(found.problem, strategy, against) == pytest.approx(found.ratio)


def test_progress_only_rises_and_ends_at_the_result(short_climbs):
    reports = []
    found = worst(n=2, climbs=4, jobs=1, progress=lambda share, best: reports.append((share, best.ratio)))
    shares, ratios = map(list, zip(*reports, strict=True))
    assert shares == [0.25, 0.5, 0.75, 1]
    assert ratios == sorted(ratios)
    assert ratios[-1] == found.ratio


def test_a_time_limit_stops_the_search_with_its_best_so_far(short_climbs):
    reports = []
    found = worst(n=2, climbs=1000, time_limit=1e-9, jobs=1, progress=lambda *report: reports.append(report))
    assert reports == [(1, found)]


def test_rounding_keeps_the_ratio_and_tidies_what_does_not_matter():
    space = Space.checked("threshold", 4, "adg", "opt", 2)
    design = Design((1, 50, 7, 8, 8), (97, 83, 83, 98), (37, 1, 99, 99))
    tidy = rounded(space, design)
    assert space.ratio(tidy) >= 0.9995 * space.ratio(design) > 2.6
    assert (tidy.costs[0], tidy.chances[0]) == (100, 50)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 9}, "n cannot be 9. Give a whole number from 2 to 8"),
        ({"family": "dnf", "n": 7}, "from 2 to 6"),
        ({"strategy": "opt"}, "never costs more"),
        ({"against": "adg"}, "with itself"),
        ({"against": "finest"}, 'no strategy "finest"'),
        ({"digits": 7}, "digits cannot be 7"),
        ({"climbs": 0}, "climbs cannot be 0"),
        ({"time_limit": float("nan")}, "time limit must be a positive"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        worst(**arguments)


@pytest.mark.parametrize(
    ("name", "strategy", "ratio"),
    [("adg-worst", "adg", 2.77767), ("ag-worst", "ag", 3.22508), ("adg-near-3", "adg", 2.99652)],
)
def test_the_problems_in_the_docs_have_the_ratios_given_there(name, strategy, ratio):
    problem = load(PROBLEMS / f"{name}.json")
    assert float(exact_ratio(problem, strategy)) == pytest.approx(ratio, abs=5e-6)
    assert engine_ratio(problem, strategy) == pytest.approx(ratio, abs=5e-6)


@pytest.mark.parametrize("k", [10, 1000, 10**6, 10**12])
def test_three_variables_drive_adg_as_close_to_3_as_one_likes(k):
    problem = Problem(
        f"{k * k}a + {k}b + {k + 1}c >= {k + 1}", {"a": k - 3, "b": k - 2, "c": k}, {"a": 0, "b": 1, "c": 1}
    )
    assert exact_ratio(problem, "adg") == 3 - Fraction(5, k)


def test_a_strategy_with_no_fast_path_is_searched_as_itself(monkeypatch, short_climbs):
    monkeypatch.setitem(STRATEGIES, "trial", replace(STRATEGIES["in-order"], name="trial"))
    trial, twin, ag = (Space.checked("threshold", 3, name, "opt", 2) for name in ("trial", "in-order", "ag"))
    points = np.random.default_rng(0).random((20, trial.dimensions))
    assert trial.ratios(points) == pytest.approx(twin.ratios(points))
    assert trial.ratios(points) != pytest.approx(ag.ratios(points))
    assert run_climb(Climb(trial, (0, 0), None, 0)).case.ratio > 2
