"""The Lab's sweep: the strategies over many random problems."""

import itertools
from collections.abc import Iterable, Sequence

import plotly.graph_objects as go
import streamlit as st

from sbfe.draw.charts.lab_sweep import alpha_chart, duel_chart, ratio_chart, sweep_verdict
from sbfe.lab.families import COSTS, FAMILIES, FEWEST_VARIABLES, PROBABILITIES, Distribution
from sbfe.lab.summary import named_ratios, summarise
from sbfe.lab.sweep import Sweep, SweepRow, column, measure_rows, problem_of
from sbfe.lab.sweep_file import HEADER, csv_lines
from sbfe.model.text import percent
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui.lab import controls
from sbfe.ui.lab.experiment import Experiment
from sbfe.ui.widgets.chart import show_chart
from sbfe.ui.widgets.greedy import introduce_greedy
from sbfe.ui.widgets.text import paragraph, table_html

_COUNTS = (100, 300, 1_000, 3_000)


def show_sweep() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sweep = _ask_sweep()
        run = controls.offer_run("lab sweep", "Run the sweep", sweep, sweep.count, _rows)
    controls.show_live(run, "problems", _show_results)


def _rows(run: Experiment[Sweep, SweepRow]) -> Iterable[SweepRow]:
    return itertools.chain.from_iterable(run.map(measure_rows, run.subject.slices()))


def _ask_sweep() -> Sweep:
    family = controls.pick_family("sweep")
    largest = FAMILIES[family].largest_swept
    with st.container(width=210):
        low, high = st.slider(
            "Variables, n", FEWEST_VARIABLES, largest, (3, 6), **controls.kept(f"to {largest}")
        )
    count = st.selectbox("Problems", _COUNTS, 1, "{:,}".format, width=110, **controls.kept("count"))
    with st.popover("More"):
        costs, probabilities = _ask_draw("Costs", COSTS), _ask_draw("Probabilities", PROBABILITIES)
        seed = controls.pick_seed("sweep")
    return Sweep.checked(family, range(low, high + 1), count, seed, costs, probabilities)


def _ask_draw(label: str, draws: dict[str, Distribution]) -> str:
    return str(st.radio(label, draws, format_func=lambda name: draws[name].title, **controls.kept(label)))


def _show_results(run: Experiment[Sweep, SweepRow]) -> None:
    rows = run.results.copy()
    with st.container(gap="xxsmall"):
        paragraph(sweep_verdict(rows), "lead")
        introduce_greedy()
        paragraph(f"{_describe(run.subject, len(rows))} Click a point to see its trees.", "note")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        st.subheader("In practice, and as promised", anchor=False)
        chart_place = st.container()
        others = st.toggle("Show the other strategies", **controls.kept("others"))
        shown = list(summarise(rows)) if others else ["ag", "adg"]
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


def _describe(sweep: Sweep, count: int) -> str:
    costs, chances = COSTS[sweep.costs].title.lower(), PROBABILITIES[sweep.probabilities].title.lower()
    draws = f"costs {costs}" + ("" if FAMILIES[sweep.family].deterministic else f"; p {chances}")
    family = FAMILIES[sweep.family].title
    return f"{family}: {count:,} random problems, not the one in the editor ({draws}; seed {sweep.seed})."


def _show_points(chart: go.Figure, rows: Sequence[SweepRow], key: str, alt: str) -> None:
    event = show_chart(chart, alt, key=f"lab {key}", on_select="rerun", selection_mode="points")
    for point in event.selection.points:
        if "customdata" in point:
            controls.open_on_trees(
                problem_of(rows[point["customdata"]]), chart.data[point["curve_number"]].meta
            )


def _show_table(rows: Sequence[SweepRow]) -> None:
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
    paragraph(" ".join(named_ratios(summarise(rows))), "note")
    strategy = st.selectbox(
        "Worst problem for",
        summarise(rows),
        format_func=lambda name: STRATEGIES[name].title,
        **controls.kept("worst for"),
    )
    with st.container(horizontal=True):
        if st.button("See its trees"):
            controls.open_on_trees(
                problem_of(max(rows, key=lambda row: row[column(strategy, "ratio")] or 0)), strategy
            )
        st.download_button(
            "Save all rows (CSV)",
            lambda: HEADER + csv_lines(rows),
            "sweep.csv",
            "text/csv",
            on_click="ignore",
        )
