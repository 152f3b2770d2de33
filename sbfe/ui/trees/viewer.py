"""Puts trees on a page: unfolds each as far as the view asks, and hands the pictures to assets/viewer."""

import contextlib
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import streamlit as st

from sbfe.analysis.inputs import likeliest_input
from sbfe.draw.card import Card, glossary, input_choices, why_phrases
from sbfe.draw.cost_map.blocks import with_blocks
from sbfe.draw.formula.drawing import Drawing
from sbfe.draw.key import Sign, formula_key, key_of, tints_of
from sbfe.draw.lineup import Lineup
from sbfe.draw.tree.explain import describe, details
from sbfe.draw.tree.graph import edge_id, inline_svg, node_id, to_dot
from sbfe.draw.tree.layout import Size
from sbfe.draw.tree.scene import SceneNode, add_up, merged, scene, unpriced
from sbfe.export.lesson import VIEWER_SCRIPTS
from sbfe.model.errors import OutOfReach
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.slots import Reply
from sbfe.ui.trees.formula import for_viewer, formula_drawing, has_formula_view
from sbfe.ui.trees.unfold import opened_paths, price
from sbfe.ui.trees.view import View
from sbfe.ui.trees.why import note_why
from sbfe.ui.widgets.component import component
from sbfe.ui.workspace import Workspace

_JUDGING_SECONDS, _WORKINGS_SECONDS = 0.6, 0.12
_MOST_WORKINGS, _MOST_WORKINGS_OF_A_MAP = 400, 30

_viewer = component("viewer", *VIEWER_SCRIPTS, "viewer/formula.js", "viewer/component.js")
_late_details = component("late_details", "viewer/late_details.js")


@dataclass
class OnScreen:
    """What a viewer shows, so that it can be saved as it is."""

    view: View
    room: Size
    scenes: list[tuple[Card, list[SceneNode]]]
    best: str  # names the tree that the others are compared with
    hurried: bool = False  # The first figures are awaited, so folds are not priced and tips have no workings.
    waiting: Reply[Any] | None = None
    formulas: list[Drawing] = field(default_factory=list)  # in place of the scenes

    def key(self) -> list[Sign]:
        if self.formulas:
            return formula_key({sign for drawing in self.formulas for sign in drawing.signs})
        scenes = [shown for _, shown in self.scenes]
        tints = tints_of(scenes) if self.view.as_map else []
        return tints + key_of(scenes, self.best, as_map=self.view.as_map)

    def show_progress(self) -> None:
        if self.waiting:
            slots.show_status(self.waiting, "the costs of the folded branches")


def show_trees(
    work: Workspace,
    view: View,
    cards: list[Card],
    height: str,
    *,
    judged: bool = True,
    lineup: Lineup | None = None,
    explore: bool = False,
) -> OnScreen:
    """`judged` marks losses against the optimum. `explore` adds the toolbar, and a `lineup` the sentences."""
    screen = OnScreen(view, view.room(len(cards)), [], lineup.best_name if lineup else "")
    screen.hurried = bool(lineup and work.awaits_first_figures)
    pictures, trees = [], []
    for card in cards:
        dear = work.memo.get(("too dear to judge", card.strategy))
        card.judge = replace(card.judge, solver=work.solver if judged and not dear else None)
        picture = {}
        try:
            if view.as_formula:
                screen.formulas.append(formula_drawing(work, view, card, screen.room))
                picture = for_viewer(screen.formulas[-1])
            elif card.root:
                tree = scene(card.root, opened_paths(work, view, card, screen.room))
                picture = _drawn(work, screen, card, tree)
                trees.append((card, tree))
        except OutOfReach as error:
            picture = {"message": f"This tree cannot be drawn: {error}."}
        pictures += [card.heading() | picture, *card.stubs()]
    data = {"cards": pictures, "key": screen.key(), "view": view.sent, "room": view.pixels, "name": view.key}
    horizontal = screen.formulas[0].horizontal if screen.formulas else view.horizontal
    data |= {"height": height, "horizontal": horizontal, "explore": explore}
    data["picture"] = "formula" if view.as_formula else "map" if view.as_map else "tree"
    if explore:
        data |= {"tests": input_choices(work.instance), "likeliest": likeliest_input(work.instance)}
        data["hasFormula"] = has_formula_view(work)
    if lineup:
        data |= {"why": why_phrases(lineup), "glossary": glossary(work.strategies), "offersWhy": True}
    with st.container(gap=None):
        _viewer(key=view.key, data=data, on_view_change=lambda: None, on_why_change=lambda: note_why(view))
        late = {card.strategy: _explained(work, screen, card, tree) for card, tree in trees}
        _late_details(
            key=f"{view.key} details", data={"viewer": view.key, "token": work.token, "cards": late}
        )
    return screen


def _drawn(work: Workspace, screen: OnScreen, card: Card, tree: list[SceneNode]) -> dict[str, Any]:
    view = screen.view
    if view.as_map:  # a tree's picture does not depend on what its folds cost
        _price(work, screen, card, tree)
    shown = _marked(work, view, card, tree)
    screen.scenes.append((card, shown))
    current = next((number for number, item in enumerate(shown) if item.node is card.current), None)
    nodes = describe(shown, card.strategy)
    picture = {"nodes": nodes, "lit": _lit(shown, card), "current": current}
    if view.as_map:
        return picture | {"nodes": with_blocks(nodes, shown)}
    placed = not view.merged
    source = to_dot(shown, card.strategy, horizontal=view.horizontal, placed=placed, room=screen.room)
    return picture | {"svg": inline_svg(source)}


def _explained(work: Workspace, screen: OnScreen, card: Card, tree: list[SceneNode]) -> dict[str, Any]:
    if not screen.view.as_map:
        _price(work, screen, card, tree)
        tree = _marked(work, screen.view, card, tree)
    most = 0 if screen.hurried else _MOST_WORKINGS_OF_A_MAP if screen.view.as_map else _MOST_WORKINGS
    with contextlib.suppress(OutOfReach), slots.moment(_JUDGING_SECONDS):
        return details(tree, card.judge.solver, most=most, seconds=_WORKINGS_SECONDS)
    return details(tree, None, most=0, seconds=0)


def _price(work: Workspace, screen: OnScreen, card: Card, tree: list[SceneNode]) -> None:
    wanted = [] if screen.hurried or card.by_hand else unpriced(tree)
    reply = price(work, f"folded {card.strategy}", wanted)
    screen.waiting = reply if reply and reply.pending else screen.waiting
    add_up(tree, card.mean, guess=screen.view.as_map)


def _marked(work: Workspace, view: View, card: Card, tree: list[SceneNode]) -> list[SceneNode]:
    try:
        with slots.moment(_JUDGING_SECONDS):
            card.judge.mark(tree[0].node, tree)
    except OutOfReach:
        work.memo["too dear to judge", card.strategy] = True
        card.judge = replace(card.judge, solver=None)
        card.judge.mark(tree[0].node, tree)
    return merged(tree) if view.merged and not view.as_map else tree


def _lit(shown: list[SceneNode], card: Card) -> list[str]:
    """The ids of the nodes and edges on the lit path, as far as it is unfolded."""
    numbers = {item: number for number, item in enumerate(shown)}
    item, ids = shown[0], [node_id(card.strategy, 0)] if card.lit else []
    for _, below in pairwise(card.lit):
        outcome = below.path[-1]
        if outcome not in item.children:
            break
        ids.append(edge_id(card.strategy, numbers[item], outcome))
        item = item.children[outcome]
        ids.append(node_id(card.strategy, numbers[item]))
        if card.current and below is not card.current and below is card.lit[-1] and below.test is not None:
            ids.pop()  # The outcome has just been seen, and the test that follows it is not yet chosen.
    return ids
