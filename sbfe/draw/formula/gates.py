"""A formula's gates, with the symbols of a fault tree: a dome for and, a shield for or."""

from collections.abc import Sequence

from sbfe.draw.formula.drawing import MARKS, Drawing, straight
from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.layout import GateLayout
from sbfe.draw.formula.scene import CIRCLE, ShownPart
from sbfe.draw.formula.wiring import FormulaPart
from sbfe.draw.formula.words import explained, gate_word
from sbfe.draw.tree.explain import path_text
from sbfe.draw.tree.layout import Size, turned

# Bézier splines from the output at (0, 0), to the inputs' side at y = 1. x runs from -1 to 1.
_DOME = [(0, 0), (0.6, 0), (1, 0.25), (1, 0.6), *straight((1, 0.6), (1, 1), (-1, 1), (-1, 0.6))[1:]]
_DOME += [(-1, 0.25), (-0.6, 0), (0, 0)]
_SHIELD = [
    (0, 0),
    (0.75, 0.2),
    (1, 0.5),
    (1, 1),
    (0.5, 0.8),
    (-0.5, 0.8),
    (-1, 1),
    (-1, 0.5),
    (-0.75, 0.2),
    (0, 0),
]
_BOX = straight((0, 0), (1, 0), (1, 1), (-1, 1), (-1, 0), (0, 0))
_SIX = straight((0, 0), (1, 0.25), (1, 0.75), (0, 1), (-1, 0.75), (-1, 0.25), (0, 0))
_SYMBOLS: dict[str, Sequence[Size]] = {
    **dict.fromkeys(("and", "nand"), _DOME),
    **dict.fromkeys(("or", "nor", "xor", "atleast", "maj"), _SHIELD),
    **dict.fromkeys(("not", "if", "implies"), _SIX),
}
_SHIELD_DEPTH = 0.85  # where the wires meet its hollow side
_KINDS = {"gate": "test", "more": "folded"}  # as assets/viewer knows them from trees


def draw_gates(
    drawing: Drawing, items: list[ShownPart], known: Knowledge, next_test: int | None, room: Size | None
) -> None:
    layout = GateLayout(items, drawing.horizontal, room)
    numbers = {item: number for number, item in enumerate(items)}
    asked = [item for item in items if next_test is not None and item.test == next_test]
    asked = [item for item in asked if item.part in known.live] or asked  # A wasted test is live nowhere.
    drawing.current = numbers[asked[0]] if asked else None
    for item in items:
        part, is_more = item.part, item.kind == "more"
        is_next = item in asked
        record = {"title": f"{item.lines[0]} inputs"} if is_more else explained(part, known, next_test)
        record |= {"kind": _KINDS.get(item.kind, item.kind), "path": path_text(item.path)}
        children = [{"number": numbers[source], "event": words} for source, words in item.wires]
        classes = [item.kind, "next" * is_next, "moot" * (_is_moot(item, known) and not is_next)]
        across, start = layout.across(item), layout.starts[item.level]
        drawing.begin(
            turned(across, start + item.size[1] / 2, drawing.horizontal),
            turned(*item.size, drawing.horizontal),
            " ".join(filter(None, classes)),
            record | {"level": item.level + 1, "children": children},
        )
        (_draw_gate if part.test is None or is_more else _draw_test)(drawing, item, known, across, start)
        _draw_wires(drawing, item, known, layout, numbers)


def _is_moot(item: ShownPart, known: Knowledge) -> bool:
    part = item.part
    if item.kind == "more":
        return part not in known.live or known.is_settled(part)
    if part.op == "constant":
        return all(
            part not in known.heeded(up) or not (up in known.live or _was_asked(up, known))
            for up in part.parents
        )
    return part not in known.live and not known.is_settled(part)


def _draw_test(drawing: Drawing, item: ShownPart, known: Knowledge, across: float, start: float) -> None:
    truth, way = known.truth(item.part), drawing.horizontal
    mark = MARKS[truth] or "•" * known.is_settled(item.part)
    drawing.box(
        turned(across, start + CIRCLE / 2, way), item.symbol, f"event {_state(truth)}", [mark], "circle"
    )
    drawing.words(turned(across, start + CIRCLE + 1 + item.name[1] / 2, way), item.lines)


def _draw_gate(drawing: Drawing, item: ShownPart, known: Knowledge, across: float, start: float) -> None:
    part, way = item.part, drawing.horizontal
    truth = None if item.kind == "more" or part.op == "constant" else known.truth(part)
    if item.lines:
        classes = "name dashed" if item.kind in ("folded", "more") else "name"
        drawing.box(
            turned(across, start + item.name[1] / 2, way), turned(*item.name, way), classes, item.lines
        )
    width, depth = item.symbol
    top = start + item.name[1]
    if depth:
        outline = _SYMBOLS.get(part.op, _BOX)
        drawing.curve(
            [turned(across + x * width / 2, top + y * depth, way) for x, y in outline], f"symbol is-{part.op}"
        )
        if outline is _SHIELD:
            stem = straight((across, top + _SHIELD_DEPTH * depth), (across, top + depth))
            drawing.curve([turned(*at, way) for at in stem], "stem")
        middle = 0.56 if outline is _DOME else 0.5
        drawing.words(turned(across, top + middle * depth, way), [gate_word(part)])
    if truth is not None:
        x, y = turned(across, start, way)
        wide, high = turned(*(item.name if item.lines else item.symbol), way)
        corner = (x - 4, y - min(high / 2, 8)) if way else (x + wide / 2, y + 1)
        drawing.box(corner, (CIRCLE - 2, CIRCLE - 2), f"badge {_state(truth)}", [MARKS[truth]], "circle")


def _draw_wires(
    drawing: Drawing, item: ShownPart, known: Knowledge, layout: GateLayout, numbers: dict[ShownPart, int]
) -> None:
    way, heeded = drawing.horizontal, known.heeded(item.part)
    for source, words in item.wires:
        points = layout.route(item, source, words)
        moot = _is_moot(source, known) or (source.kind != "more" and source.part not in heeded)
        shared = source.kind != "more" and len(source.part.parents) > 1
        classes = f"wire to-{numbers[source]}" + " moot" * moot + " shared" * shared
        drawing.curve([turned(*at, way) for at in points], classes, piece=False)
        if words:
            across, end = points[-1]
            drawing.words(
                turned(across, end + layout.label_size(words)[1] / 2, way), [words], "loose" + " moot" * moot
            )


def _was_asked(part: FormulaPart, known: Knowledge) -> bool:
    return part.op == "if" and known.is_settled(part.inputs[0])


def _state(truth: bool | None) -> str:
    return "unknown" if truth is None else str(truth).lower()
