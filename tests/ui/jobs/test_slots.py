"""Jobs end when nobody wants them, and only whole results are shared."""

import itertools
from types import SimpleNamespace

import pytest

from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy import best
from sbfe.strategy.catalogue import make_policy
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.cache import Cache
from sbfe.ui.jobs.pool import Interrupted, Pool
from tests.samples import random_table


class RunStopped(BaseException):
    pass


class SessionState(dict):
    """Like Streamlit's, it can stop the run whenever it is used."""

    uses_left = float("inf")

    def setdefault(self, key, default):
        self.uses_left -= 1
        if self.uses_left < 0:
            raise RunStopped
        return super().setdefault(key, default)


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch):
    monkeypatch.setattr(slots, "_answers", Cache(entries=400, nbytes=10**8))


@pytest.fixture
def new_tab(monkeypatch):
    def open_tab():
        monkeypatch.setattr(slots, "st", SimpleNamespace(session_state=(state := SessionState())))
        return state

    return open_tab


@pytest.mark.parametrize("uses", range(5))
def test_a_run_that_is_stopped_anywhere_leaves_no_job_behind(app, new_tab, uses):
    app.pool.allowance, state = 0, new_tab()
    state.uses_left = uses
    with pytest.raises(RunStopped):
        for slot in itertools.count():
            slots.compute(str(slot), abs, -1, inline=0)
    state.uses_left = float("inf")
    slots.forget_old_problem()
    assert all(job.done.is_set() for job in app.pool.waiting)


def test_best_never_settles_for_less_to_fit_a_pages_moment(app, new_tab, monkeypatch):
    """The optimum takes half of the moment, which is more than the third that `best` would give it."""
    clock, solve_exactly = SimpleNamespace(now=0.0), best.solve_exactly

    def slowly(*args):
        clock.now += slots.MOMENT / 2
        return solve_exactly(*args)

    monkeypatch.setattr(slots, "own_time", lambda: clock.now)
    monkeypatch.setattr(best, "solve_exactly", slowly)
    new_tab()
    assert slots.compute("plan", make_policy, Instance(random_table(5, seed=1)), "best").value.optimal


def with_a_fallback():
    try:
        budget.require("the whole answer", seconds=10)
    except OutOfReach:
        return "less"
    return "whole"


def test_a_fallback_does_not_answer_for_work_that_a_worker_would_finish(app, new_tab):
    new_tab()
    assert slots.attempt("quick", with_a_fallback) is None
    assert slots.compute("patient", with_a_fallback).value == "whole"


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("raise MemoryError", "out of memory"),
        ("1 / 0", "internal error"),
        ("import os; os._exit(1)", "worker process stopped"),
    ],
)
def test_a_workers_failure_is_not_shared(new_tab, monkeypatch, code, reason):
    pool = Pool(1)
    monkeypatch.setattr(slots, "pool", lambda: pool)
    new_tab()
    if job := slots.compute("work", exec, code, inline=0).job:
        job.done.wait()
    reply = slots.compute("work", exec, code, inline=0)
    pool.close()
    assert reason in reply.reason and reply.worth_retrying
    assert slots._answers.get(reply.key) is None


def buttons(app):
    return [b.label for b in app.test.button if b.label in ("Cancel", "Resume", "Try again")]


@pytest.fixture
def held(app, monkeypatch):
    """Every job waits for a worker."""
    monkeypatch.setattr(slots, "_try_here", lambda *_: None)
    app.pool.allowance = 0
    return app


@pytest.mark.parametrize("page", ["trees", "costs", "step", "game", "bounds"])
def test_one_cancel_stops_all_the_work_and_one_resume_starts_it_again(held, page):
    held.open(page, example="four-tests")
    jobs = list(held.pool.waiting)
    assert len(jobs) > 1 and buttons(held) == ["Cancel"]
    assert held.text.count("Waiting for a free worker") == 1
    held.click("Cancel").run()
    assert all(job.done.is_set() for job in held.pool.waiting) and buttons(held) == ["Resume"]
    held.click("Resume")
    assert sum(not job.done.is_set() for job in held.pool.waiting) == len(jobs)
    assert buttons(held) == ["Cancel"]


def test_work_asked_for_after_a_cancel_starts_and_leaves_the_rest_cancelled(held):
    held.open("costs", example="four-tests").click("Cancel")
    held.test.switch_page("pages/bounds.py")
    assert buttons(held.run()) == ["Resume", "Cancel"] and "to find the certificate cost" in held.text


def test_after_a_workers_failure_the_user_can_try_again(held):
    held.open(example="four-tests", strategy="ag")
    for job in held.pool.waiting:
        job.abort(Interrupted("it ran out of memory"))
    held.pool.allowance = 100
    assert "it ran out of memory" in held.run().text and buttons(held) == ["Try again"]
    assert held.click("Try again").cards["ag"]["figure"] == "13.7" and not buttons(held)
