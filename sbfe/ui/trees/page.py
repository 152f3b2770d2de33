"""The body of the Trees page: the strategies' trees or maps, or else the formula."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sbfe.draw.card import Card, introduction, titled
from sbfe.draw.formula.picture import FORMULA
from sbfe.ui.data import costs_on_data, show_savings
from sbfe.ui.jobs import slots
from sbfe.ui.trees.cards import cost_cards, line_up
from sbfe.ui.trees.exports import show_exports
from sbfe.ui.trees.formula import formula_picture
from sbfe.ui.trees.view import View
from sbfe.ui.trees.viewer import show_trees
from sbfe.ui.widgets.text import paragraph
from sbfe.ui.workspace import Workspace


def show_comparison(work: Workspace, view: View) -> None:
    comparing: list[slots.Reply[Any]] = []
    lineup = line_up(work, comparing)
    top, savings = _head(introduction(work.instance, lineup, as_map=view.as_map))
    with savings:
        on_data = costs_on_data(work)
        lines = show_savings(work, on_data) + work.large  # a large problem has progress bars to show
    height = f"max(470px, 100vh - {120 + 30 * lines}px)"
    cards = cost_cards(work, view, lineup, on_data)
    screen = show_trees(work, view, cards, height, lineup=lineup, explore=True)
    with top:
        show_exports(work, screen, lineup)
    with st.container(horizontal=True, key="waiting"):
        work.show_progress()
        for reply in comparing[:1]:
            slots.show_status(reply, "how the trees differ")
        screen.show_progress()


def show_formula_picture(work: Workspace, view: View) -> None:
    """It asks for no strategy, so it follows the typing of a large formula as quickly as a small one's."""
    top, _ = _head(titled(work.instance, formula_picture(work).idea))
    card = Card(FORMULA, "The formula", None)
    screen = show_trees(work, view, [card], "max(470px, 100vh - 120px)", judged=False, explore=True)
    with top:
        show_exports(work, screen, None)


def _head(sentence: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """The same for every view, so that the viewer keeps its place, and with it the focus."""
    top = st.container(horizontal=True, vertical_alignment="center", wrap=False, key="introduction")
    with top:
        paragraph(sentence, "lead")
    return top, st.container(key="savings")
