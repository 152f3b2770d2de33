"""What the two halves of the Lab page share."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import streamlit as st

from sbfe.lab.families import FAMILIES
from sbfe.lab.sweep import MAX_SWEEP_SEED
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui import state
from sbfe.ui.jobs import slots
from sbfe.ui.lab.experiment import Experiment, Result, Subject
from sbfe.ui.widgets.leaving import switch_page
from sbfe.ui.widgets.text import paragraph

AnyRun = TypeVar("AnyRun", bound=Experiment[Any, Any])
_REDRAW_SECONDS = 0.8


def kept(key: str) -> dict[str, Any]:
    """Options for a widget that is still set when the user comes back from the Trees page."""
    return {"key": f"lab {key}", "persist_state": "session"}


def pick_family(half: str) -> str:
    options = {"format_func": lambda family: FAMILIES[family].title, "width": 190, **kept(f"{half} family")}
    return str(st.selectbox("Family", FAMILIES, **options))


def pick_seed(half: str) -> int:
    hint = "The same seed gives the same result."
    return int(st.number_input("Seed", 0, MAX_SWEEP_SEED, help=hint, **kept(f"{half} seed")))


def offer_run(
    key: str,
    label: str,
    subject: Subject,
    total: int,
    work: Callable[[Experiment[Subject, Result]], Iterable[Result]],
) -> Experiment[Subject, Result]:
    """The run kept under `key`. The first visit starts one, and the button replaces it."""
    run: Experiment[Subject, Result] | None = st.session_state.get(key)
    if st.button(label, type="primary") or run is None:
        if run:
            run.cancel()
        run = st.session_state[key] = Experiment(subject, total, slots.pool())
        run.start(work(run))
    return run


def show_live(run: AnyRun, unit: str, show_results: Callable[[AnyRun], None]) -> None:
    """The run's progress over its results so far, drawn again until it ends. `unit` is a plural noun."""
    running = not run.finished.is_set()

    @st.fragment(run_every=_REDRAW_SECONDS if running else None)
    def redraw() -> None:
        run.watch()
        if running and run.finished.is_set():
            st.rerun()
        so_far = f"{len(run.results):,} of {run.total:,} {unit}"
        with st.container(horizontal=True, vertical_alignment="center"):
            if running:
                st.progress(len(run.results) / run.total, so_far)
                st.button("Cancel", key=f"cancel {unit}", on_click=run.cancel)
            elif len(run.results) < run.total:
                paragraph(f"Stopped after {so_far}: {run.reason or 'it failed'}.", "warning")
        if run.results:
            show_results(run)

    redraw()


def open_on_trees(problem: Problem, *strategies: str) -> None:
    """Show the trees of `strategies` too, beside those that the user has chosen."""
    state.open_problem(problem)
    current = state.session()
    current.strategies = tuple(name for name in STRATEGIES if name in (*current.strategies, *strategies))
    switch_page("trees")
