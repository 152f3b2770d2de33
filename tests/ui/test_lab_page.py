"""The Lab page. The pool does only the jobs that it is allowed, so a run is caught midway on any machine."""

import json
import time

import pytest

from sbfe.lab.sweep import COMPARED
from sbfe.strategy.catalogue import STRATEGIES


def run_until_held(app):
    while not any(not job.done.is_set() for job in app.pool.waiting):
        time.sleep(0.01)
    return app.run()


def test_a_cancelled_sweep_keeps_its_rows_and_shows_every_strategy(app):
    app.pool.allowance = 1
    run_until_held(app.open("lab", state={"lab sweep seed": 5, "lab others": True})).click("Cancel")
    assert "Stopped after 20 of 300 problems: it was cancelled" in app.text
    assert "The adaptivity gap (best fixed order over the optimum) averages 1." in app.text
    for name in COMPARED:
        assert STRATEGIES[name].title in app.text and f'"meta": "{name}"' in app.charts[0]
    app.pool.allowance = 1
    run_until_held(app.choose("Family", "cover").click("Run the sweep"))
    assert "Set cover: 20 random problems" in app.text
    app.choose("Worst problem for", "cheapest").click("See its trees")
    assert "<svg" in app.cards["cheapest"]["svg"]


@pytest.mark.parametrize("strategy", COMPARED)
def test_a_search_can_be_stopped_and_opened_in_the_editor(app, strategy, short_climbs):
    app.pool.allowance = 1
    chosen = {"lab section": "Worst case", "lab strategy": strategy, "lab n to 8": 3}
    run_until_held(app.open("lab", state=chosen)).click("Cancel")
    assert f"On the worst problem found, {STRATEGIES[strategy].short} costs" in app.text
    assert "Stopped after 1 of 32 climbs" in app.text
    formula = app.test.code[0].value
    app.click("Open in the editor")
    assert strategy in json.dumps(app.component("viewer")) and app.component("formula")["text"] == formula
