"""The Lab's search for the problem on which a strategy does worst."""

from collections.abc import Iterable

import streamlit as st

from sbfe.draw.charts.lab_search import search_chart, search_verdict
from sbfe.draw.style import short_name
from sbfe.files.problem_file import write_problem
from sbfe.formula.numbers import write_number
from sbfe.lab.families import FAMILIES, FEWEST_VARIABLES, random_problem
from sbfe.lab.search import Peak, WorstCase, WorstCaseSearch
from sbfe.lab.space import Space, largest_searched
from sbfe.lab.sweep import COMPARED
from sbfe.problem.problem import Problem
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui.lab import controls
from sbfe.ui.lab.experiment import Experiment
from sbfe.ui.widgets.chart import show_chart
from sbfe.ui.widgets.greedy import introduce_greedy
from sbfe.ui.widgets.text import paragraph, table_html

_RANGES = {
    1: "Costs to 10, p from 0.1 to 0.9",
    2: "Costs to 100, p from 0.01 to 0.99",
    3: "Costs to 1,000, p from 0.001",
    6: "Costs to 1,000,000, p from 0.000001",
}


def show_search() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        search = _ask_search()
        run = controls.offer_run("lab search", "Search", search, search.climbs, _climbs)
    controls.show_live(run, "climbs", _show_results)


def _climbs(run: Experiment[WorstCaseSearch, Peak]) -> Iterable[Peak]:
    return run.subject.run(run.map)


def _ask_search() -> WorstCaseSearch:
    family = controls.pick_family("search")
    sizes = range(FEWEST_VARIABLES, largest_searched(family) + 1)
    n = st.selectbox("Variables", sizes, sizes.index(4), width=90, **controls.kept(f"n to {sizes[-1]}"))
    kind = random_problem(family, n, seed=0)._kind
    suited = [name for name in COMPARED if not STRATEGIES[name].objection(kind)]
    strategy = st.selectbox("Strategy", suited, 1, short_name, width=130, **controls.kept("strategy"))
    rivals = [name for name in ("opt", *suited) if name != strategy]
    against = st.selectbox(
        "Against", rivals, 0, short_name, width=130, **controls.kept(f"against {strategy}")
    )
    with st.popover("More"):
        digits = st.radio("Ranges", _RANGES, 1, _RANGES.__getitem__, **controls.kept("digits"))
        seed = controls.pick_seed("search")
    return WorstCaseSearch(Space.checked(family, n, strategy, against, digits), seed)


def _show_results(run: Experiment[WorstCaseSearch, Peak]) -> None:
    peaks, space, best = run.results.copy(), run.subject.space, run.subject.best
    if best is None:
        return
    with st.container(gap="xxsmall"):
        paragraph(search_verdict(space, best), "lead")
        introduce_greedy((space.strategy, space.against))
        paragraph(_describe(run.subject), "note")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        st.subheader("The best so far", anchor=False)
        chart = search_chart(space, peaks, run.total, best.guarantee)
        show_chart(chart, "The ratio that each climb reached, and the best so far", key="lab climbs")
    with right:
        _show_case(best, space)


def _describe(search: WorstCaseSearch) -> str:
    space = search.space
    return (
        f"{FAMILIES[space.family].title}, n = {space.n} "
        f"({_RANGES[space.digits].lower()}; seed {search.seed}). "
        "Each climb tunes a random problem, not the one in the editor, to raise the ratio."
    )


def _show_case(case: WorstCase, space: Space) -> None:
    st.subheader("The worst problem found", anchor=False)
    if case.problem.formula:
        st.code(case.problem.formula, language=None, wrap_lines=True)
    st.html(_table(case.problem))
    paragraph(f"Confirmed in exact fractions: the ratio is {case.ratio}.", "note")
    with st.container(horizontal=True):
        if st.button("Open in the editor"):
            controls.open_on_trees(case.problem, space.strategy, space.against)
        text = write_problem(case.problem)
        st.download_button("Save this problem", text, "worst.json", "application/json", on_click="ignore")


def _table(problem: Problem) -> str:
    if not problem._kind.has_states:
        cells = [[v.name, write_number(v.cost), write_number(v.p)] for v in problem.variables]
        return table_html(["Variable", "Cost", "p"], cells)
    cells = [
        [*([v.name, write_number(v.cost)] if first else ["", ""]), write_number(s.p), " ".join(s.covers)]
        for v in problem.variables
        for first, s in zip((True, False), v.states, strict=True)
    ]
    return table_html(["Item", "Cost", "p", "Covers"], cells)
