"""The parts of the Costs page that solve other problems than the user's own."""

import streamlit as st

from sbfe.analysis.sharing import cost_apart, shares_tests
from sbfe.analysis.what_if import curve, quantities, tornado
from sbfe.draw.charts.what_if import curves_chart, number_name, switches_text, tornado_chart
from sbfe.draw.style import short_name
from sbfe.model.text import number, percent
from sbfe.strategy.catalogue import rival_name
from sbfe.ui.jobs import slots
from sbfe.ui.widgets.chart import show_chart
from sbfe.ui.widgets.text import paragraph, table_html
from sbfe.ui.workspace import Workspace


def show_what_if(work: Workspace) -> None:
    if not work.instance.names:
        paragraph("This needs a variable to vary.", "note")
    elif strategies := tuple(name for name in work.strategies if work.policy(name)):
        left, right = st.columns(2, gap="medium")
        with left:
            _show_curves(work, strategies)
        with right:
            _show_tornado(work, strategies)
    else:
        paragraph("This needs a strategy that has a plan.", "note")


def _show_curves(work: Workspace, strategies: tuple[str, ...]) -> None:
    instance = work.instance
    st.subheader("If one number were different", anchor=False)
    tests = range(len(instance.names))
    places = [(test, own) for own in ("p", "cost") for test in tests if own in quantities(instance, test)]
    test, quantity = st.selectbox(
        "Number to vary", places, format_func=lambda place: number_name(instance, *place)
    )
    found = {
        name: slots.compute(f"curve {name}", curve, instance, name, test, quantity, inline=work.moment)
        for name in strategies
    }
    if curves := {name: reply.value for name, reply in found.items() if reply.value}:
        show_chart(curves_chart(instance, curves, test, quantity), "Expected costs as one number varies")
        if any(cost.interval for own in curves.values() for cost in own.costs):
            paragraph("Whiskers are 95% intervals. The estimates share their random draws.", "note")
        if "opt" in curves:
            paragraph(switches_text(instance, curves["opt"].switches), "note")
    for name, reply in found.items():
        slots.show_status(reply, f"the curve of {rival_name(name)}")


def _show_tornado(work: Workspace, strategies: tuple[str, ...]) -> None:
    st.subheader("Which number matters most", anchor=False)
    default = strategies.index("opt") if "opt" in strategies else 0
    strategy = st.selectbox("For the strategy", strategies, default, short_name)
    found = slots.compute(f"tornado {strategy}", tornado, work.instance, strategy, inline=work.moment)
    slots.show_status(found, "the tornado chart")
    if found.value:
        chart = tornado_chart(work.instance, found.value, strategy)
        show_chart(chart, "How far the expected cost swings with each number")
        swings = found.value.swings
        moves = " and each probability by 0.2" if any(swing.quantity == "p" for swing in swings) else ""
        note = f"Each cost is moved by half{moves}, one at a time, and the strategy is chosen afresh."
        if (tried := found.value.tests_tried) < len(work.instance.names):
            note += f" Only the {tried} tests on which it spends most were tried, and others may matter more."
        paragraph(note, "note")


def show_sharing(work: Workspace) -> None:
    """For several formulas: together against apart."""
    if not shares_tests(work.instance):
        return
    rows = []
    for name, together in work.expected_costs().items():
        if together.interval:
            continue
        apart = slots.compute(f"apart {name}", cost_apart, work.instance, name)
        slots.show_status(apart, f"the formulas apart for {short_name(name)}")
        if apart.value:
            saved = round(1 - together.value / apart.value, 9) + 0.0
            rows.append([short_name(name), number(apart.value), together.text(), percent(saved)])
    if rows:
        st.html(table_html(["What sharing tests saves", "each formula apart", "all together", "saved"], rows))
