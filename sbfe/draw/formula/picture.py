"""One problem's formula as a picture, unfolded as asked and marked with what is known."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from sbfe.analysis.tree import Path
from sbfe.draw.formula.drawing import Drawing
from sbfe.draw.formula.fit import as_toggled, fitted, to_depth
from sbfe.draw.formula.gates import draw_gates
from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.points import draw_points
from sbfe.draw.formula.scene import scene
from sbfe.draw.formula.score import Scorecard
from sbfe.draw.formula.wiring import Wiring
from sbfe.draw.tree.layout import Size
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.question import Result
from sbfe.problem.instance import Instance

FORMULA = "formula"  # It stands in a strategy's place, in addresses and in ids.


@dataclass(frozen=True)
class Folding:
    room: Size
    depth: str = "fit"  # "fit", "all" or a number
    horizontal: bool | None = None  # None leaves it to the picture
    toggled: Mapping[Path, bool] = field(default_factory=dict)


class FormulaPicture:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.wiring = Wiring(instance.kind)
        self.score = Scorecard.of(self.wiring)
        self._blank = Knowledge(self.wiring, instance.nothing_seen)
        self._ways: dict[Size, bool] = {}

    @property
    def idea(self) -> str:
        """How to read it."""
        if self.score:
            return (
                "Each bar is the points that a test can add. The band in which the total ends is the answer."
            )
        return "Each circle is a test, and each gate joins its inputs into one value."

    def lies_down(self, room: Size) -> bool:
        """Gates grow down, as a fault tree does, unless growing to the right shows far more of them.

        What is known plays no part, so that the picture does not turn during a run.
        """
        if room not in self._ways:
            down = len(scene(self._blank, fitted(self._blank, None, room, False), False))
            self._ways[room] = down < len(self.wiring.parts) - 1 and (
                len(scene(self._blank, fitted(self._blank, None, room, True), True)) > 1.25 * down
            )
        return self._ways[room]

    def draw(
        self,
        folding: Folding,
        name: str = FORMULA,
        seen: PartialAssignment | None = None,
        next_test: int | None = None,
        result: Result | None = None,
    ) -> Drawing:
        known = Knowledge(self.wiring, seen, result) if seen else self._blank
        room, depth = folding.room, folding.depth
        if self.score:
            drawing, whole = Drawing(name, True), depth != "fit" or any(folding.toggled.values())
            draw_points(drawing, self.score, known, next_test, room, whole=whole)
            return drawing
        drawing = Drawing(name, self.lies_down(room) if folding.horizontal is None else folding.horizontal)
        if depth == "fit":
            # A whole input singles nothing out, and the picture should hold still while it is changed.
            opened = fitted(
                known if UNTESTED in known.seen else self._blank, next_test, room, drawing.horizontal
            )
        else:
            opened = to_depth(known, int(depth) if depth.isdigit() else math.inf)
        items = scene(known, as_toggled(known, opened, folding.toggled), drawing.horizontal)
        draw_gates(drawing, items, known, next_test, room if depth == "fit" else None)
        return drawing
