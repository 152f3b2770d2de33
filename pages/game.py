"""Could I do better?"""

import streamlit as st

from sbfe.analysis.game import Game
from sbfe.draw.card import Card, glossary
from sbfe.model.text import number
from sbfe.ui import frame, state
from sbfe.ui.game import addressed_moves, moves_text, show_actions, show_choice, show_score
from sbfe.ui.trees.view import View
from sbfe.ui.trees.viewer import show_trees
from sbfe.ui.widgets.focus import keeping_focus
from sbfe.ui.widgets.text import paragraph

work = frame.workspace()
paragraph(
    "Build your own tree: choose a test at each ?, until every branch has its answer. "
    "The lowest average cost wins.",
    "lead",
)
with st.container():
    work.show_progress(explain=True)
if work.prepared("question").value is None:
    frame.stop()

moves = state.session().entry.moves
if not moves:
    moves += addressed_moves(state.opening().get("game", ""), work.instance)
if "game" not in work.memo or work.memo["game"].moves is not moves:
    work.memo["game"] = Game(work.instance, moves)
game: Game = work.memo["game"]
state.locate({"game": moves_text(game)})
view = View.of("game", work, pixels=(560, 480))
node = next((node for node in game.open if node.path == view.picked), game.open[0] if game.open else None)

tree, controls = st.columns([4, 3], gap="medium")
with tree:
    note = f"expected cost so far,\nwith {len(game.open)} to choose" if game.open else "expected cost"
    card = Card("you", "Your tree", game.root, number(game.cost), note, current=node, pickable=True)
    show_trees(work, view, [card], "max(300px, 100vh - 270px)", judged=not game.open)
with controls, keeping_focus("game"):
    with st.container():
        if node:
            show_choice(work, game, node)
    show_score(work, game)
    show_actions(work, game, node)
    paragraph("\n".join(f"{name}: {idea}" for name, idea in glossary(work.strategies)), "note")
