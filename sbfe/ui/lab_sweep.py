"""The Lab's sweep: the strategies over many random problems."""

import itertools
from collections.abc import Iterable, Sequence

import plotly.graph_objects as go
import streamlit as st

from sbfe.draw.lab_sweep import alpha_chart, duel_chart, ratio_chart, sweep_verdict
from sbfe.draw.style import percent
from sbfe.lab.families import COSTS, FAMILIES, FEWEST_VARIABLES, PROBABILITIES, Draw
from sbfe.lab.plan import COMPARED, Plan, Row, column, measure_rows, problem_of
from sbfe.lab.summary import summarise
from sbfe.lab.sweep_file import HEADER, csv_lines
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui import lab
from sbfe.ui.chart import show_chart
from sbfe.ui.lab_run import Run
from sbfe.ui.text import paragraph, table_html

_COUNTS = (100, 300, 1_000, 3_000)


def show_sweep() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        plan = _ask_plan()
        run = lab.offer_run("lab sweep", "Run the sweep", plan, plan.count, _rows)
    lab.show_live(run, "problems", _show_results)


def _rows(run: Run[Plan, Row]) -> Iterable[Row]:
    return itertools.chain.from_iterable(run.map(measure_rows, run.subject.slices()))


def _ask_plan() -> Plan:
    family = lab.pick_family("sweep")
    largest = FAMILIES[family].largest_swept
    with st.container(width=210):
        low, high = st.slider("Variables, n", FEWEST_VARIABLES, largest, (3, 6), **lab.kept(f"to {largest}"))
    count = st.selectbox("Problems", _COUNTS, 1, "{:,}".format, width=110, **lab.kept("count"))
    with st.popover("More"):
        costs, probabilities = _ask_draw("Costs", COSTS), _ask_draw("Probabilities", PROBABILITIES)
        seed = lab.pick_seed("sweep")
    return Plan.checked(family, range(low, high + 1), count, seed, costs, probabilities)


def _ask_draw(label: str, draws: dict[str, Draw]) -> str:
    return str(st.radio(label, draws, format_func=lambda name: draws[name].title, **lab.kept(label)))


def _show_results(run: Run[Plan, Row]) -> None:
    rows = run.results.copy()
    with st.container(gap="xsmall"):
        paragraph(sweep_verdict(rows), "lead")
        paragraph(f"{_describe(run.subject, len(rows))} Click a point to see its trees.", "note")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        st.subheader("In practice, and as promised", anchor=False)
        chart_place = st.container()
        shown = COMPARED if st.toggle("Show the two baselines", **lab.kept("baselines")) else ("ag", "adg")
        with chart_place:
            _show_points(ratio_chart(rows, shown), rows, "ratios", "Each ratio to the optimum, against n")
    with right:
        st.subheader("AG against ADG", anchor=False)
        _show_points(duel_chart(rows), rows, "duel", "ADG's ratio against AG's, with a point a problem")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        st.subheader("How cautious is alpha?", anchor=False)
        paragraph("Alpha is the ceiling that ADG proves for itself on each problem.", "note")
        _show_points(alpha_chart(rows), rows, "alpha", "ADG's true ratio against alpha")
    with right:
        _show_table(rows)


def _describe(plan: Plan, count: int) -> str:
    costs, chances = COSTS[plan.costs].title.lower(), PROBABILITIES[plan.probabilities].title.lower()
    draws = f"costs {costs}" + ("" if plan.family == "knapsack" else f"; p {chances}")
    return f"{FAMILIES[plan.family].title}: {count:,} random problems ({draws}; seed {plan.seed})."


def _show_points(chart: go.Figure, rows: Sequence[Row], key: str, alt: str) -> None:
    event = show_chart(chart, alt, key=f"lab {key}", on_select="rerun", selection_mode="points")
    for point in event.selection.points:
        if "customdata" in point:
            lab.open_on_trees(problem_of(rows[point["customdata"]]), chart.data[point["curve_number"]].meta)


def _show_table(rows: Sequence[Row]) -> None:
    st.subheader("Ratio to the optimum", anchor=False)
    cells = [
        [
            STRATEGIES[name].title,
            f"{summary.mean:.3f}",
            f"{summary.worst:.3f}",
            percent(summary.share_optimal),
        ]
        for name, summary in summarise(rows).items()
    ]
    st.html(table_html(["Strategy", "Mean", "Worst", "Optimal"], cells))
    strategy = st.selectbox(
        "Worst problem for",
        COMPARED,
        format_func=lambda name: STRATEGIES[name].title,
        **lab.kept("worst for"),
    )
    with st.container(horizontal=True):
        if st.button("See its trees"):
            lab.open_on_trees(problem_of(max(rows, key=lambda row: row[column(strategy, "ratio")])), strategy)
        st.download_button(
            "Save all rows (CSV)",
            lambda: HEADER + csv_lines(rows),
            "sweep.csv",
            "text/csv",
            on_click="ignore",
        )
