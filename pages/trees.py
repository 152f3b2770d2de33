"""What does each strategy do, and where do they part?"""

from typing import Any

import streamlit as st

from sbfe.draw.card import formula_card, introduction
from sbfe.ui import frame, state
from sbfe.ui.data import costs_on_data, show_savings
from sbfe.ui.jobs import slots
from sbfe.ui.step.address import open_step_at
from sbfe.ui.trees.address import addressed_view, view_parameters
from sbfe.ui.trees.cards import cost_cards, line_up
from sbfe.ui.trees.exports import show_exports
from sbfe.ui.trees.view import View
from sbfe.ui.trees.viewer import show_trees
from sbfe.ui.widgets.text import paragraph

work = frame.workspace()
view = View.of("trees", work, (996, 400), addressed_view(state.opening(), work.instance))
state.locate(view_parameters(view))
comparing: list[slots.Reply[Any]] = []
lineup = line_up(work, comparing)

top = st.container(horizontal=True, vertical_alignment="center", wrap=False, key="introduction")
with top:
    paragraph(introduction(work.instance, lineup, as_map=view.as_map), "lead")
with st.container(key="savings"):
    on_data = costs_on_data(work)
    lines = show_savings(work, on_data) + work.large  # a large problem has progress bars to show
height = f"max(470px, 100vh - {140 + 30 * lines}px)"
cards = [formula_card(work.instance)] if view.as_formula else cost_cards(work, view, lineup, on_data)
screen = show_trees(work, view, cards, height, lineup=lineup)
if screen.asked_why and (root := work.root(screen.asked_why[0])):
    open_step_at(work, screen.asked_why[0], root.along(screen.asked_why[1])[-1])
with top:
    show_exports(work, screen, lineup)
with st.container(horizontal=True, key="waiting"):
    work.show_progress()
    for reply in comparing[:1]:
        slots.show_status(reply, "how the trees differ")
    screen.show_progress()
    if solver := work.solver:
        paragraph(f"How the optimum was found: {solver.method}.", "note")
