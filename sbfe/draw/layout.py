"""Where a tree's nodes go, in points.

Graphviz's `dot` neither centres a parent nor says what will fit before drawing, so trees are
packed here, by their outlines, and Graphviz draws them.
"""

import heapq
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from sbfe import budget
from sbfe.analysis.tree import Node, Path
from sbfe.draw.scene import Shown, mark_losses, scene
from sbfe.draw.style import number, percent
from sbfe.draw.words import amount_text, clipped, leaf_lines, outcome_text
from sbfe.strategy.optimal.solver import Solver

FONT_SIZE = 16
MARGIN = 6
_LINE, _SIBLING_GAP, _LEVEL_PITCH, _COLUMN_GAP = 17, 7, 68, 30
_MOST_TRIES = 120

Size = tuple[float, float]


@dataclass(frozen=True)
class Label:
    lines: tuple[str, ...]
    mark: str  # a last line, in the colour of a loss
    width: float
    height: float


def text_width(text: str) -> float:
    """A little over what Arial needs."""

    def ems(char: str) -> float:
        if unicodedata.east_asian_width(char) in "WF" or char in "MWm%@…":
            return 0.95
        return 0.29 if char in "iljtfI.,:;'| " else 0.72 if char.isupper() or char in "w&" else 0.56

    return FONT_SIZE * sum(map(ems, text))


def label_of(item: Shown) -> Label:
    node, instance = item.node, item.node.policy.instance
    mark = ""
    if item.adds:
        mark = (
            f"{'+' if item.adds.exact else '≈+'}{number(item.adds.value, 3 if item.adds.value >= 0.1 else 2)}"
        )
    if item.kind == "folded":
        lines: tuple[str, ...] = (percent(item.reach), f"cost {amount_text(node.to_come, 3)}")
    elif node.test is not None:
        lines = (clipped(instance.names[node.test], 24),)
        mark = f"wasted {mark}".strip() if node.wasted else mark
    else:
        lines = leaf_lines(instance, node.result) if item.kind == "leaf" else ("?",)
    width = max(30, max(map(text_width, (*lines, mark))) + 12)
    return Label(lines, mark, width, 13 + _LINE * (len(lines) + bool(mark)))


def edge_label(item: Shown, outcome: int) -> str:
    """Only tests with states need one: yes and no are told by the line."""
    instance, test = item.node.policy.instance, item.node.test
    if test is None or not instance.problem.variables[test].states:
        return ""
    return clipped(outcome_text(instance, test, outcome).strip("{}").replace(", ", ","), 9) or "none"


def positions(shown: list[Shown], labels: dict[Shown, Label], horizontal: bool) -> dict[Shown, Size]:
    """Centres, with x to the right and y downwards."""
    offsets = _offsets(shown, labels, horizontal)
    depth = {item: len(item.node.path) - len(shown[0].node.path) for item in shown}
    thickness = [0.0] * (max(depth.values()) + 1)
    for item in shown:
        thickness[depth[item]] = max(thickness[depth[item]], labels[item].width if horizontal else 0)
    labelled = any(edge_label(shown[0], outcome) for outcome in shown[0].children)
    gap = (_COLUMN_GAP + 45 * labelled) if horizontal else (_LEVEL_PITCH + 18 * labelled)
    levels = [0.0]
    for above, below in pairwise(thickness):
        levels.append(levels[-1] + (above + below) / 2 + gap)
    across = {shown[0]: 0.0}
    for item in shown:
        across.update({child: across[item] + offsets[child] for child in item.children.values()})
    places = {item: (across[item], levels[depth[item]]) for item in shown}
    return {item: place[::-1] for item, place in places.items()} if horizontal else places


def _offsets(shown: list[Shown], labels: dict[Shown, Label], horizontal: bool) -> dict[Shown, float]:
    """Each node's sideways distance from its parent. An outline is a subtree's extent at each level."""
    offsets: dict[Shown, float] = {}
    outlines: dict[Shown, list[Size]] = {}
    for item in reversed(shown):
        packed: list[Size] = []
        for outcome, child in item.children.items():
            outline = outlines.pop(child)
            room = 0 if horizontal else text_width(edge_label(item, outcome)) * 0.9
            outline[0] = (min(outline[0][0], -room), max(outline[0][1], room))
            overlaps = (right - left for (_, right), (left, _) in zip(packed, outline, strict=False))
            shift = offsets[child] = max(overlaps, default=0) + _SIBLING_GAP
            moved = [(left + shift, right + shift) for left, right in outline]
            joined = [(old[0], new[1]) for old, new in zip(packed, moved, strict=False)]
            packed = joined + (packed[len(joined) :] or moved[len(joined) :])
        shifts = [offsets[child] for child in item.children.values()] or [0]
        middle = (shifts[0] + shifts[-1]) / 2
        for child in item.children.values():
            offsets[child] -= middle
        half = (labels[item].height if horizontal else labels[item].width) / 2
        outlines[item] = [(-half, half), *((left - middle, right - middle) for left, right in packed)]
    return offsets


def extent(shown: list[Shown], labels: dict[Shown, Label], horizontal: bool) -> Size:
    places = positions(shown, labels, horizontal)
    xs = [places[item][0] + side * labels[item].width / 2 for item in shown for side in (-1, 1)]
    ys = [places[item][1] + side * labels[item].height / 2 for item in shown for side in (-1, 1)]
    return max(xs) - min(xs) + 2 * MARGIN, max(ys) - min(ys) + 2 * MARGIN


def open_to_fit(root: Node, room: Size, horizontal: bool, solver: Solver | None, opened: set[Path]) -> None:
    """Add to `opened` the likeliest tests that keep the picture within `room`, until the budget runs out."""
    known: dict[tuple[Path, str], Label] = {}
    # A folded node's numbers come later, so leave room for usual ones.
    folded = Label((), "", 76 if len(root.seen) <= 14 else 86, 13 + _LINE * (3 if solver else 2))

    def label(item: Shown) -> Label:
        key = (item.node.path, item.kind)
        if key not in known:
            if solver and item.kind == "test":
                mark_losses([item], solver)
            known[key] = folded if item.kind == "folded" else label_of(item)
        return known[key]

    def fits(paths: set[Path]) -> bool:
        shown = scene(root, paths)
        width, height = extent(shown, {item: label(item) for item in shown}, horizontal)
        return width <= room[0] and height <= room[1]

    # Folded nodes are wide, so a small subtree may fit whole where its top alone does not.
    whole = _small_subtree(root, 40)
    if whole and fits(whole):
        opened |= whole
        return
    opened.add(root.path)
    heap = [(-root.reach, root.path, root)]
    for _ in range(_MOST_TRIES):
        budget.check()
        if not heap:
            return
        node = heapq.heappop(heap)[2]
        if node.path not in opened:
            options = (_small_subtree(node, 3), {node.path})
            opened |= next((paths for paths in options if paths and fits(opened | paths)), set())
        if node.path in opened:
            for child in node.children:
                if child.test is not None:
                    heapq.heappush(heap, (-child.reach, child.path, child))


def _small_subtree(root: Node, most: int) -> set[Path]:
    """All the tests under `root` if there are at most `most`, else none."""
    tests = [root]
    for node in tests:
        budget.check()
        tests.extend(child for child in node.children if child.test is not None)
        if len(tests) > most:
            return set()
    return {node.path for node in tests}
