"""Every page, with every strategy and every kind of the catalogues."""

import re

import pytest

import sbfe
from sbfe.kinds.catalogue import EDITABLE_KINDS
from sbfe.model.text import number
from sbfe.strategy.catalogue import STRATEGIES
from tests.samples import example_problem, problem_of_kind


@pytest.mark.parametrize("strategy", STRATEGIES.values(), ids=list(STRATEGIES))
def test_every_page_shows_the_strategy(app, strategy):
    name = strategy.name
    cost = number(sbfe.solve(example_problem("four-tests"), name).expected_cost)
    app.open(example="four-tests", strategy=name)
    assert app.cards[name]["figure"] == cost and strategy.look.colour in app.cards[name]["svg"]
    app.open("costs", example="four-tests", strategy=name)
    assert cost in app.text and len(app.charts) == 3
    assert len(app.tab("tab", "What if").charts) == 2
    assert f"{strategy.short} {cost}" in app.open("game", example="four-tests", strategy=name).text
    bounds = app.open("bounds", example="four-tests", strategy=name).text
    assert re.search(rf"{strategy.title}[^\n*]*\*\* &emsp;{cost}", bounds, re.IGNORECASE)
    app.open("step", example="four-tests", run=name)
    assert strategy.reason in app.text
    assert "Result:" in app.click("To the end").text


@pytest.mark.parametrize("kind", EDITABLE_KINDS)
def test_every_page_shows_the_kind_with_all_strategies(app, kind):
    problem, _ = problem_of_kind(kind)
    solutions = sbfe.compare(problem, STRATEGIES)
    everything = {"problem": problem, "strategy": ",".join(STRATEGIES)}
    assert problem._kind.task in app.open(**everything).text
    for name, card in app.cards.items():
        skipped = solutions[name].skipped
        assert skipped in card["message"] if skipped else "<svg" in app.cards[card.get("sameAs", name)]["svg"]
    maps = app.open(view="map", **everything).cards
    assert all("block" in card["nodes"][0] for card in maps.values() if "nodes" in card) and len(maps) > 1
    assert len(app.open("costs", **everything).charts) == 3
    assert "Which test first?" in app.open("game", **everything).text
    assert "No strategy can spend less than" in app.open("bounds", **everything).text
    for tab in [tab.label for tab in app.test.tabs][:-2]:  # the last two are not about the problem
        app.tab("bounds section", tab)
    app.open("step", problem, run=",".join(STRATEGIES)).click("To the end")
    assert app.text.count("Result:") == sum(not solution.skipped for solution in solutions.values())
