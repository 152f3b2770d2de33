"""The Bounds page's sections on where the theory runs out: the Q-value, and the harmonic OR."""

import math
from collections.abc import Callable

import streamlit as st

from sbfe.bounds import demonstrations
from sbfe.bounds.demonstrations import HARD_FAMILIES, HARMONIC_SIZES, Q_VALUE_SIZES, QPoint
from sbfe.bounds.q_value import q_value
from sbfe.draw.charts.bounds_details import harmonic_figure, q_value_figure
from sbfe.model.text import clipped, number
from sbfe.problem.problem import Problem
from sbfe.ui import state
from sbfe.ui.bounds.bars import bound
from sbfe.ui.jobs import slots
from sbfe.ui.widgets.chart import show_chart
from sbfe.ui.widgets.text import paragraph
from sbfe.ui.workspace import Workspace


def show_q_value(work: Workspace) -> None:
    paragraph(
        "A function's Q-value is the least goal that any valid utility for it can have. It tells how good "
        "the promise ln Q + 1 could be made by a cleverer utility."
    )
    with st.container():
        _show_own_q_value(work)
    st.subheader("Where no utility helps", anchor=False)
    _show_hard_families()


def _show_own_q_value(work: Workspace) -> None:
    if not work.instance.kind.one_rule:
        paragraph("It is defined for one Boolean formula, so this problem has none.", "note")
        return
    reply = bound("q-value", q_value, work.instance)
    slots.show_status(reply, "the Q-value")
    least, utility = reply.value, work.prepared("utility").value
    if least is None or utility is None:
        return
    if least == utility.goal:
        verdict = f"The {utility.name} utility has that very goal, so none is better."
    else:
        verdict = (
            f"The {utility.name} utility has Q = {number(utility.goal)}, so the best one would bring "
            f"ln Q + 1 down from {_factor(utility.goal)} to {_factor(least)}."
        )
    paragraph(f"This formula's Q-value is exactly {least}. {verdict}", "lead")


def _show_hard_families() -> None:
    controls, chart = st.columns([2, 3], gap="medium")
    with controls:
        family = st.radio("Function", list(HARD_FAMILIES), horizontal=True, key="hard family")
        n = st.select_slider("Variables, n", Q_VALUE_SIZES, 6, key="hard size")
        reply = slots.compute(
            "hard family", demonstrations.q_value_growth, family, inline=0, outlives_edits=True
        )
        if reply.value:
            paragraph(_growth_text(next(point for point in reply.value if point.n == n)))
        _offer(HARD_FAMILIES[family], n, "hard")
    with chart:
        slots.show_status(reply, "the Q-values")
        if reply.value:
            show_chart(q_value_figure(reply.value, n), "The Q-value against n, between its two bounds")


def _growth_text(point: QPoint) -> str:
    if point.exact is None:
        known = f"is too dear to compute, but is at most {point.at_most:,} and at least {point.at_least:,}"
    else:
        known = f"is exactly {point.exact}, where the paper proves at least {point.at_least}"
    return (
        f"At n = {point.n} the Q-value {known}. That lower bound doubles with every two variables. "
        "So ln Q + 1 grows in step with n, whatever the utility: little better than the factor n that "
        "testing in order of cost already gives."
    )


def _factor(goal: int) -> str:
    return number(math.log(goal) + 1, 3)


def show_harmonic_or() -> None:
    paragraph(
        "A floor can be far too low. Take an OR of n tests of cost 1, true with probability 1/2, 1/3, 1/4 "
        "and so on. There is nearly always one true test to prove it, but finding that test takes longer "
        "and longer."
    )
    reply = slots.compute("harmonic or", demonstrations.harmonic_growth, inline=0, outlives_edits=True)
    controls, chart = st.columns([2, 3], gap="medium")
    with controls:
        n = st.select_slider("Variables, n", HARMONIC_SIZES, 10, key="harmonic size")
        if reply.value:
            point = next(point for point in reply.value if point.n == n)
            paragraph(
                f"At n = {n:,} the optimum is {number(point.optimum)} and the certificate cost "
                f"{number(point.certificate)}. The first grows like ln n; the second stays under 2."
            )
        st.latex(r"1 + \tfrac12 + \dots + \tfrac1n \quad\text{against}\quad \frac{2n}{n+1}")
        _offer(demonstrations.harmonic_or, n, "harmonic")
    with chart:
        slots.show_status(reply, "the harmonic OR")
        if reply.value:
            show_chart(
                harmonic_figure(reply.value, n), "The optimum grows with n; the certificate cost levels off"
            )


def _offer(make: Callable[[int], Problem], n: int, key: str) -> None:
    problem = make(n)
    st.code(clipped(problem.formula, 150), language=None, wrap_lines=True)
    st.button("Open it in the editor", key=f"open {key}", on_click=state.open_problem, args=(problem,))
