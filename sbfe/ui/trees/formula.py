"""The formula in a tree's place in the viewer."""

from typing import Any

from sbfe.draw.card import Card
from sbfe.draw.formula.drawing import Drawing
from sbfe.draw.formula.picture import FORMULA, Folding, FormulaPicture
from sbfe.draw.formula.wiring import has_picture
from sbfe.draw.tree.graph import inline_svg
from sbfe.draw.tree.layout import Size
from sbfe.ui.trees.view import View
from sbfe.ui.workspace import Workspace


def has_formula_view(work: Workspace) -> bool:
    return has_picture(work.instance.kind)


def formula_picture(work: Workspace) -> FormulaPicture:
    if "formula picture" not in work.memo:
        work.memo["formula picture"] = FormulaPicture(work.instance)
    picture: FormulaPicture = work.memo["formula picture"]
    return picture


def formula_drawing(work: Workspace, view: View, card: Card, room: Size) -> Drawing:
    """With what the card's run has seen, or else with the input that the view follows."""
    folding = Folding(room, view.depth, view.sent.get("horizontal"), view.toggled.get(FORMULA, {}))
    if not card.lit:
        return formula_picture(work).draw(folding, card.strategy, view.input)
    last = card.lit[-1]
    result = last.result if last.test is None and last.question.settled else None
    next_test = last.test if card.current is last else None
    return formula_picture(work).draw(folding, card.strategy, last.seen, next_test, result)


def for_viewer(drawing: Drawing) -> dict[str, Any]:
    picture = {"svg": inline_svg(drawing.source()), "nodes": drawing.nodes, "current": drawing.current}
    return picture | {"lit": [], "dim": False, "foldable": True}
