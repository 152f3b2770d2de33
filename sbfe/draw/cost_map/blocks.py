"""Which tests a cost map draws, and where. Across it runs probability, from 0 to 1, and down it cost."""

import contextlib
import heapq
from typing import Any, NamedTuple

from sbfe.analysis.tree import Path, TreeNode, prepare
from sbfe.draw.style import tint
from sbfe.draw.tree.labels import PARTS, classes_of
from sbfe.draw.tree.scene import SceneNode
from sbfe.draw.words import loss_text
from sbfe.model import budget
from sbfe.model.errors import OutOfReach

_MOST_BLOCKS = 500
_SLIVERS = 200
_BATCH = 16


class Window(NamedTuple):
    """The stretch of probability that is in sight."""

    left: float = 0.0
    width: float = 1.0


WHOLE = Window()


def wide_enough(root: TreeNode, columns: float, mean: float | None, window: Window = WHOLE) -> set[Path]:
    """The tests that fill one of the window's `columns` at least, widest first, while time lasts.

    Where one test costs far more than the `mean`, even a sliver has an area worth drawing.
    """
    if mean:
        columns = max(columns, _SLIVERS * float(root.policy.instance.costs.max()) / mean)
    opened, heap = {root.path}, [(-root.reach, root.path, 0.0, root)]
    with contextlib.suppress(OutOfReach):
        while heap and len(opened) < _MOST_BLOCKS:
            batch = [heapq.heappop(heap) for _ in range(min(_BATCH, 1 + len(heap) // 4))]
            budget.check()
            prepare([child for *_, node in batch for child in node.children])
            for _, path, left, node in batch:
                opened.add(path)
                for child in node.children:
                    in_sight = window.left - child.reach < left < window.left + window.width
                    if in_sight and child.reach * columns >= window.width and child.test is not None:
                        heapq.heappush(heap, (-child.reach, child.path, left, child))
                    left += child.reach
    return opened


class Block(NamedTuple):
    left: float
    width: float
    top: float
    height: float  # a test's cost; for a folded node, the cost to come
    below: float  # the expected cost from its top on
    name: str
    text: str
    mark: str
    tint: str
    classes: str


def blocks_of(shown: list[SceneNode]) -> dict[SceneNode, Block]:
    lefts, blocks = {shown[0]: 0.0}, {}
    for item in shown:
        node, instance, left = item.node, item.node.policy.instance, lefts[item]
        for child in item.children.values():
            lefts[child], left = left, left + child.reach
        height = below = item.to_come.value if item.to_come else 0.0
        name = text = mark = colour = ""
        if node.test is None:
            text = " ".join(instance.kind.leaf_lines(node.result))
        elif item.kind == "test":
            height, colour = float(instance.costs[node.test]), tint(node.test)
            text = f"{PARTS} " * (item.standing == "parts") + (name := instance.names[node.test])
            mark = loss_text(item.adds) if item.adds and not item.slight else ""
        place = (lefts[item], item.reach, node.paid, height, below)
        blocks[item] = Block(*place, name, text, mark, colour, classes_of(item))
    return blocks


def with_blocks(records: list[dict[str, Any]], shown: list[SceneNode]) -> list[dict[str, Any]]:
    """For assets/viewer/map.js."""
    for record, block in zip(records, blocks_of(shown).values(), strict=True):
        record["block"] = block._asdict()
    return records
