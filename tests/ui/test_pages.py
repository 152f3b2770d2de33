"""What the pages say and do, as far as it needs no browser."""

import re

import pytest

import sbfe
from sbfe.strategy import best
from sbfe.ui.jobs import slots
from tests.samples import random_table, random_threshold


@pytest.fixture
def small_walks(monkeypatch):
    monkeypatch.setattr("sbfe.analysis.cost._MAX_STATES", 200)


@pytest.mark.parametrize("query", ["problem", "example"])
def test_a_bad_link_says_so(app, query):
    assert "could not be opened" in app.open(**{query: "nonsense"}).text
    assert [card["figure"] for card in app.cards.values()] == ["13.7", "11.7", "8.5"]


def test_out_of_reach_the_best_plan_takes_the_optimums_panel(app):
    app.open(problem=random_threshold(30, heaviest=60)[0], strategy="adg,opt")
    assert list(app.cards) == ["adg", "best"]
    assert "estimate, 95%" in app.cards["adg"]["note"] and "≈" in str(
        app.component("late_details")["cards"]["adg"][""]["facts"]
    )
    assert re.search(r"estimate.*\nat most [\d.]+% above the optimum", app.cards["best"]["note"])
    assert re.search(r"Test x\d+ first. This plan costs ≈.*no plan can cost less than ≈", app.text)


def test_a_thousand_variables_are_solved_drawn_and_stepped_through(app):
    problem = sbfe.Problem(" or ".join(f"x{i}" for i in range(1000)))
    assert [card["figure"] for card in app.open(problem=problem).cards.values()] == ["2", "2", "2"]
    app.open("step", problem).choose("Hidden input", "Set by hand").click("To the end")
    assert "Result: false (0), for a cost of 1,000." in app.text


def test_a_slow_optimum_can_be_cancelled_and_another_problem_cancels_it_too(app, monkeypatch):
    monkeypatch.setattr(slots, "_try_here", lambda *_: None)
    monkeypatch.setattr(best, "_MODEST_SECONDS", 0)
    app.pool.allowance = 2  # the best plan and its cost
    app.open(problem=random_table(5, seed=77), strategy="opt")
    assert "to find the optimum" in app.text and "above the optimum" in app.cards["best"]["note"]
    assert "it was cancelled" in app.click("Cancel").text
    assert "to find the optimum" in app.click("Resume").text
    earlier = list(app.pool.waiting)
    app.pool.allowance = 100
    assert app.choose("Example", "hiring").cards["opt"]["figure"] == "8.5"
    assert all(job.done.is_set() for job in earlier)


@pytest.mark.parametrize(
    ("kind", "formula", "result"),
    [
        ("evaluate", "u or v\nu and w", "f1 = 1, f2 = 0"),
        ("rank", "low := u\nhigh := 2 + v - 3w", "low ≤ high"),
        ("knapsack", "3u + 2v + 2w >= 5", "take u, v"),
    ],
)
def test_each_kind_from_the_editor_to_a_finished_run(app, kind, formula, result):
    app.open("step").choose("Kind", kind)
    app.test.session_state["session"].draft.formula = formula
    assert result in app.run().click("To the end").text


def test_predicting_hides_the_answer_until_the_user_has_chosen(app):
    app.open("step", example="four-tests", state={"predict": True})
    assert [node["kind"] for node in app.cards["ag"]["nodes"]] == ["open"]
    assert "= 25.6 cost 7" in app.text and "÷ 25.6" not in app.text and app.button("Next").disabled
    assert "You said a. No: AG tests b." in app.click("a").text
    assert [node["kind"] for node in app.cards["ag"]["nodes"]] == ["test", "open", "open"]


def test_ten_thousand_runs_close_in_on_the_exact_cost(app):
    (chart,) = app.open("step", example="four-tests").click("Simulate 10,000 runs").charts
    assert float(chart.partition(" after 10,000 runs, exact 13.7")[0].split()[-1]) == pytest.approx(
        13.7, abs=0.15
    )


def test_what_if_and_sharing(app):
    assert "Optimum 12.6 7.6 39.7%" in app.open("costs", example="shared-filters").text
    assert (
        "is trial, then exam from about 0.832" in app.choose("Example", "hiring").tab("tab", "What if").text
    )


def test_what_if_works_with_estimates_and_says_so(app, small_walks, monkeypatch):
    monkeypatch.setattr("sbfe.analysis.what_if._EFFORT", 0)
    app.open("costs", example="data-centre", strategy="cheapest", state={"tab": "What if"})
    curves, tornado = app.charts
    assert "(estimate)" in curves and "error_y" in curves and "(estimate)" in tornado and "≈" in tornado
    assert "only 3 of 50 tests tried" in tornado
    assert "95% intervals" in app.text and "Only the 3 tests on which it spends most" in app.text


def test_the_bounds_of_the_opening_example(app):
    chart = app.open("bounds", example="four-tests").charts[0]
    assert "Floor if you knew every outcome (certificate cost)" in chart and "LP1" not in chart + app.text
    app.test.toggle(key="every bound").set_value(True)
    chart = app.run().charts[0]
    for label in ("7.944", "7.942", "4.33 × optimum = 36.82", "1.86 × dual bound", "3 × optimum = 25.5"):
        assert label in chart
    assert "Hellerstein, Kletenik and Parthasarathy" in app.text
    for tab, texts in {
        "Alpha": ["Here alpha is 1.857"],
        "The utility": ["Q = 28", "12.2"],
        "Q-value": ["Q-value is exactly 6", "At n = 6 the Q-value is exactly 24"],
        "Harmonic OR": ["the optimum is 2.929 and the certificate cost 1.818"],
    }.items():
        page = app.tab("bounds section", tab).text
        assert [text for text in texts if text not in page] == []
    assert "No strategy can spend less than 2.929" in app.click("Open it in the editor").text


@pytest.mark.parametrize("page", ["costs", "bounds", "gallery"])
def test_a_page_spells_out_the_greedy_algorithms(app, page):
    assert "Adaptive Greedy (AG) tests" in app.open(page).text and "Adaptive Dual Greedy (ADG)" in app.text


def test_dear_bounds_say_so_and_the_rest_still_shows(app, small_walks, no_large_sums):
    chart = app.open("bounds", random_threshold(40)[0], view="all").charts[0]
    assert "too dear at this size" in chart and "3 × optimum ≈" in chart
    assert "Not computed: its linear programme" in app.text


def test_the_bounds_of_a_constant(app):
    assert "every cost and every bound is 0" in app.open("bounds", formula="a or not a").text
    for tab, text in {"Alpha": "alpha is 1", "The utility": "Q = 0", "Q-value": "is exactly 0"}.items():
        assert text in app.tab("bounds section", tab).text


def test_the_adaptivity_gap(app):
    app.open("bounds", formula="a b or c d").tab("bounds section", "Adaptivity gap")
    assert (
        "the gap is 1.19. The best fixed order is a, b, c, d, and costs 3.125 to the optimum's 2.625"
        in app.text
    )
    app.open("bounds", formula=" or ".join(f"x{i}" for i in range(30)), strategy="opt").tab(
        "bounds section", "Adaptivity gap"
    )
    assert "The gap is not known" in app.text
