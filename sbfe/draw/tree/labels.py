"""The words on a tree's nodes and edges, and the room that they take, in points."""

import textwrap
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from sbfe.analysis.tree import TreeNode
from sbfe.draw.tree.scene import SceneNode
from sbfe.draw.words import branch_text, loss_text
from sbfe.model.text import clipped

FONT_SIZE, EDGE_FONT_SIZE = 16, 15
PARTS = "♦"
SMALLEST = 20  # no node is narrower or lower
_LINE, _EDGE_LINE = 17, 16
_NARROW, _MOST_LINES, _LONGEST_LINE = 11, 3, 24  # in characters and lines
_LONGEST_NAME, _LONGEST_FOLDED = 48, 11


@dataclass(frozen=True)
class Label:
    lines: tuple[str, ...]
    width: float
    height: float
    marks: tuple[str, ...] = ()  # last lines, in the colour of a loss


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A little over what Arial needs."""

    def ems(char: str) -> float:
        if unicodedata.east_asian_width(char) in "WF" or char in "MWm%@…":
            return 0.95
        if char in "iljtfI.,:;'| ":
            return 0.28
        return 0.34 if char in "r()-" else 0.72 if char.isupper() or char in "w&" else 0.56

    return size * sum(map(ems, text))


@lru_cache(maxsize=4096)
def wrapped(text: str, narrowest: int = _NARROW) -> tuple[str, ...]:
    """In a panel, height is cheaper than width."""
    for width in range(narrowest, _LONGEST_LINE + 1):
        if len(lines := textwrap.wrap(text, width, break_long_words=False)) <= _MOST_LINES:
            break
    lines[_MOST_LINES - 1 :] = filter(None, [" ".join(lines[_MOST_LINES - 1 :])])
    return tuple(clipped(line, _LONGEST_LINE) for line in lines)


def label_of(item: SceneNode, *, narrow: bool = True) -> Label:
    """`narrow` wraps a long name, and leaves a slight loss to the hover."""
    node, instance = item.node, item.node.policy.instance
    if node.test is None:
        lines = instance.kind.leaf_lines(node.result) if item.kind == "leaf" else ("?",)
        return Label(lines, max(26, max(map(text_width, lines)) + 9), 7 + _LINE * len(lines))
    name, sign = instance.names[node.test], f"{PARTS} " * (item.standing == "parts")
    if item.kind == "folded":
        text = sign + clipped(name, _LONGEST_FOLDED if narrow else _LONGEST_NAME)
        notes = ("worst inside",) * item.worst
        return Label(
            (text,), max(15, *map(text_width, (text, *notes))) + 7, _LINE * (1 + len(notes)) + 3, notes
        )
    first, *rest = (wrapped(name) if narrow else ()) or (clipped(name, _LONGEST_NAME),)
    marks = ["wasted"] * item.wasted
    if item.adds and not (narrow and item.slight):
        marks.append("worst " * item.worst + loss_text(item.adds))
    lines = (sign + first, *rest)
    width = max(32, max(map(text_width, (*lines, *marks))) + 14)
    return Label(lines, width, 13 + _LINE * (len(lines) + len(marks)), tuple(marks))


def edge_label(node: TreeNode, outcome: int) -> Label:
    assert node.test is not None
    return _edge_label(branch_text(node.policy.instance, node.test, outcome))


@lru_cache(maxsize=1024)
def _edge_label(text: str) -> Label:
    lines = wrapped(text, _NARROW + 2)  # so that most ranges stay whole
    width = max((text_width(line, EDGE_FONT_SIZE) + 4 for line in lines), default=0)
    return Label(lines, width, _EDGE_LINE * len(lines) + 3 * bool(lines))


def classes_of(item: SceneNode) -> str:
    """What assets/viewer styles a node by."""
    flags = {
        "true": item.kind == "leaf" and item.node.result is True,
        "wasted": item.wasted,
        "loss": item.kind == "test" and bool(item.adds) and not item.wasted,
        "slight": item.slight and bool(item.adds),
        "worst": item.worst,
        item.standing: bool(item.standing),
    }
    return " ".join([item.kind, *(name for name, flag in flags.items() if flag)])
