"""The visible parts of a formula, and the room that each takes, in points."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sbfe.analysis.tree import Path
from sbfe.draw.formula.drawing import size_of
from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.wiring import FormulaPart
from sbfe.draw.formula.words import gate_word, short_text, wire_text
from sbfe.draw.tree.labels import wrapped
from sbfe.draw.tree.layout import Size, turned
from sbfe.model.text import clipped

Opened = Mapping[
    FormulaPart, Sequence[int]
]  # For each open gate, the places of the inputs that are in sight.
CIRCLE = 19
_ROW, _LONGEST_ROW = 20, 44  # characters
_NOTHING = (0.0, 0.0)


@dataclass(eq=False)
class ShownPart:
    """A name in a box, and then a symbol. A test has its circle first, and then its name.

    Sizes are across a level and along a wire, whichever way the picture grows.
    """

    part: FormulaPart
    kind: str  # "gate", "leaf", "folded", or "more" for those of the part's inputs that are out of sight
    lines: Sequence[str]
    name: Size
    symbol: Size
    wires: list[tuple["ShownPart", str]] = field(
        default_factory=list
    )  # to its inputs, with the words on them
    level: int = 0

    @property
    def path(self) -> Path:
        """Its name in the address, and in what the user has folded."""
        return (self.part.number, 0) if self.kind == "more" else (self.part.number,)

    @property
    def test(self) -> int | None:
        return None if self.kind == "more" else (self.part.asks or self.part).test

    @property
    def size(self) -> Size:
        return max(self.name[0], self.symbol[0]), self.name[1] + self.symbol[1]


def scene(known: Knowledge, opened: Opened, horizontal: bool) -> list[ShownPart]:
    """Level by level from the tops. A shared gate lies below all that use it."""
    root = known.wiring.root
    items = {root: ShownPart(root, "gate", (), _NOTHING, _NOTHING, level=-1)}
    reached = [root]
    for part in reached:
        below, places = part.below, opened.get(part, ())
        for place in places:
            if (source := below[place]) not in items:
                kind = "gate" if source in opened else "folded" if source.inputs else "leaf"
                items[source] = _item(source, kind, known, horizontal)
                reached.append(source)
            items[part].wires.append((items[source], wire_text(part, place)))
        if places and len(places) < len(below):
            lines = [f"{len(below) - len(places):,} more"]
            items[part].wires.append(
                (ShownPart(part, "more", lines, _boxed(lines, horizontal), _NOTHING), "")
            )
    for part in sorted(reached, key=lambda part: -part.number):
        for item, _ in items[part].wires:
            item.level = max(item.level, items[part].level + 1)
    shown = dict.fromkeys(item for part in reached for item, _ in items[part].wires)
    return sorted(shown, key=lambda item: item.level)


def _item(part: FormulaPart, kind: str, known: Knowledge, horizontal: bool) -> ShownPart:
    texts = [short_text(part) if kind != "gate" else part.name]
    if part.name and (part.gives_names or part.op == "sum") and (value := known.value_text(part)):
        texts.append(value)
    if kind == "gate" and part.asks:
        texts.append(f"{part.asks.text}?" + {True: " yes", False: " no", None: ""}[known.truth(part.asks)])
    lines = [line for text in texts if text for line in _broken(text, horizontal)]
    if part.test is not None:
        width, height = size_of(lines)
        return ShownPart(part, kind, lines, turned(width + 5, height + 2, horizontal), (CIRCLE, CIRCLE))
    symbol = _NOTHING
    if kind == "gate" and not part.asks and (word := gate_word(part)):
        width = max(44, size_of([word])[0] + 20)
        symbol = (28, width + 4) if horizontal else (width, 35)
    return ShownPart(part, kind, lines, _boxed(lines, horizontal) if lines else _NOTHING, symbol)


def _broken(text: str, horizontal: bool) -> Sequence[str]:
    """Lines are longer where the gates grow to the right, though the longest widens its whole level."""
    if not horizontal:
        return wrapped(text)
    return [
        clipped(line, _LONGEST_ROW)
        for line in textwrap.wrap(text, _ROW, break_long_words=False, max_lines=3, placeholder=" …")
    ]


def _boxed(lines: Sequence[str], horizontal: bool) -> Size:
    width, height = size_of(lines)
    return turned(width + 12, height + 5, horizontal)
