"""What the Bounds page shows, without a browser."""

import pytest

from sbfe.analysis.cost import Cost, exact_cost
from sbfe.bounds.alpha import alpha
from sbfe.bounds.bars import Findings, bars_of, main_bars
from sbfe.bounds.demonstrations import HARD_FAMILIES, harmonic_growth, q_value_growth
from sbfe.bounds.utilities import trial
from sbfe.draw.charts.bounds import bar_text, bounds_chart, summary
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import STRATEGIES, make_policy
from tests.reference import strategies as reference
from tests.reference.bridge import every_family, in_order, problems


@every_family
def test_floors_lie_below_and_ceilings_above_with_or_without_the_optimum(family):
    for model, instance in problems(family)[:3]:
        costs = {name: exact_cost(make_policy(instance, name)) for name in ("ag", "adg", "cheapest")}
        promises = {
            name: STRATEGIES[name].guarantees(instance) for name in costs if STRATEGIES[name].guarantees
        }
        optimum = float(reference.optimum(model))
        for known in (optimum, "too dear"):
            bars = bars_of(
                Findings(known, costs["adg"], costs, promises, "too dear", "too dear", alpha(instance))
            )
            for bar in (bar for bar in bars if bar.span):
                low, high = bar.span
                assert bar.role not in ("floor", "optimum") or in_order(low, optimum), model
                assert bar.role == "floor" or in_order(optimum, high), model
                assert bar.role != "ceiling" or in_order(costs[bar.strategy].expected, high), model


def test_whatever_rests_on_an_estimate_is_marked():
    adg = Cost(10.0, (9.0, 11.0), (), (), 6.0, runs=100, dual_interval=(5.0, 7.0))
    promises = {"adg": STRATEGIES["adg"].guarantees(Instance(Problem("a + b >= 1")))}
    bars = bars_of(Findings("too dear", adg, {"adg": adg}, promises, "too dear", "too dear", "too dear"))
    assert {bar.label: bar_text(bar) for bar in bars if bar.span} == {
        "Floor from ADG's own prices (dual bound)": "≈5 (estimate)",
        "The best possible plan (optimum)": "≈5 to 11 (estimate)",
        "Adaptive Dual Greedy (ADG)": "≈10 (estimate)",
        "ADG's ceiling on any threshold formula (factor 3)": "3 × optimum ≈ 15 to 33",
    }
    assert "by estimate it lies between 5 and 11" in summary(bars)


@pytest.mark.parametrize(("optimum", "floor"), [(1.5, "certificate cost"), ("too dear", "LP1")])
def test_the_main_bars_keep_the_floor_that_an_unknown_optimum_rests_on(optimum, floor):
    instance = Instance(Problem("a + b >= 1"))
    costs = {name: Cost(1.5, None, (), (), 1.3) for name in ("ag", "adg")}
    promises = {name: STRATEGIES[name].guarantees(instance) for name in costs}
    bars = bars_of(Findings(optimum, costs["adg"], costs, promises, 1.25, 1.4, alpha(instance)))
    assert [bar.symbol for bar in main_bars(bars)] == [floor, "optimum", "AG", "ln Q + 1", "ADG", "factor 3"]


def test_a_vast_ceiling_runs_off_the_scale():
    instance = Instance(Problem(f"{10**50}a + b >= 2\na + b >= 1"))
    adg = exact_cost(make_policy(instance, "adg"))
    found = Findings(
        1.5, adg, {"adg": adg}, {"adg": STRATEGIES["adg"].guarantees(instance)}, 1.5, 1.5, alpha(instance)
    )
    figure = bounds_chart(bars_of(found))
    assert figure.layout.xaxis.range[1] < 20
    assert sum("→" in (trace.text or "") for trace in figure.data) == 1


def test_the_other_utilities():
    problem = Problem("a and b or c")
    assert problem._kind.utility_choices() == ["cdnf", "counting"]
    assert [trial(Instance(problem, name), exact_cost).goal for name in ("cdnf", "counting")] == [4, 15]
    assert Problem("a + b\nc", kind="rank")._kind.utility_choices() == []


@pytest.mark.parametrize("family", HARD_FAMILIES)
def test_the_q_value_lies_between_its_bounds(family):
    points = q_value_growth(family)
    assert [point.exact for point in points[:4]] == [2, 8, 24, None]
    assert all(point.at_least <= (point.exact or point.at_least) <= point.at_most for point in points)


def test_the_harmonic_or_matches_its_closed_forms():
    for point in harmonic_growth():
        assert point.optimum == pytest.approx(sum(1 / i for i in range(1, point.n + 1)))
        assert point.certificate == pytest.approx(2 * point.n / (point.n + 1))
