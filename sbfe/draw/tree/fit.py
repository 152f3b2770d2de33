"""Chooses how much of a tree to unfold, so that it fits the room there is."""

import contextlib
import heapq
from collections import defaultdict
from collections.abc import Sequence

from sbfe.analysis.difference import Review
from sbfe.analysis.tree import Path, TreeNode, prepare
from sbfe.draw.tree.judge import Judge
from sbfe.draw.tree.labels import Label, label_of
from sbfe.draw.tree.layout import Outline, Size, extent, least_level, pack
from sbfe.draw.tree.scene import NodeKind, SceneNode, kind_of
from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance

_MOST_TRIES = 300
_MOST_ABREAST = 5
_LEVEL = 70  # points from one to the next, roughly
_SQUEEZE = 1.3  # a picture may shrink by this much, to show more of a path that was asked for


def lies_down(instance: Instance) -> bool:
    """Whether trees are better drawn from left to right, where many branches take less room."""
    return max(map(len, instance.outcomes), default=0) > _MOST_ABREAST


class Fitter:
    """Keeps each subtree's outline, so that a try repacks only the path that it changes."""

    def __init__(self, root: TreeNode, room: Size, horizontal: bool, judge: Judge) -> None:
        self._root, self._room, self._horizontal, self._judge = root, room, horizontal, judge
        self._outlines: dict[Path, Outline] = {}
        self._labels: dict[tuple[TreeNode, NodeKind], Label] = {}
        self.opened = {root.path}

    def fill(self, first: Sequence[TreeNode] = ()) -> set[Path]:
        """Open the path `first`, then the likeliest tests and the costliest mistakes, while time lasts."""
        with contextlib.suppress(OutOfReach):
            width, height = self._room
            self._room = (width * _SQUEEZE, height * _SQUEEZE)
            for node in first:
                if node.test is None or not (node.path in self.opened or self._try_to_open(node)):
                    break
            taken = extent(self._outline(self._root, self.opened, self._outlines), self._horizontal)
            self._room = (max(width, taken[0]), max(height, taken[1]))
            self._open_by_interest()
        return self.opened

    def _open_by_interest(self) -> None:
        blame = _blame(self._judge.review, self._room[not self._horizontal] / _LEVEL)
        heap = [(0.0, self._root.path, self._root)]
        for _ in range(_MOST_TRIES):
            if not heap:
                return
            node = heapq.heappop(heap)[2]
            if node.path in self.opened or self._try_to_open(node):
                for child in node.children:
                    if child.test is not None:
                        heapq.heappush(heap, (-child.reach - blame.get(child.path, 0), child.path, child))

    def _try_to_open(self, node: TreeNode) -> bool:
        budget.check()
        # Most tries fail for lack of a level, which shows without choosing the tests that would be on it.
        whole = self._outline(self._root, self.opened, self._outlines)
        if len(node.path) - len(self._root.path) + 1 == len(whole):
            along = not self._horizontal
            if (
                extent(whole, self._horizontal)[along] + least_level(node, self._horizontal)
                > self._room[along]
            ):
                return False
        outlines = dict(self._outlines)
        for length in range(len(node.path) + 1):
            outlines.pop(node.path[:length], None)
        outline = self._outline(self._root, self.opened | {node.path}, outlines)
        width, height = extent(outline, self._horizontal)
        if width > self._room[0] or height > self._room[1]:
            return False
        self.opened.add(node.path)
        self._outlines = outlines
        return True

    def _outline(self, node: TreeNode, opened: set[Path], known: dict[Path, Outline]) -> Outline:
        if node.path not in known:
            kind = kind_of(node, opened)
            children = node.children if kind == "test" else []
            if (node, kind) not in self._labels:
                self._judge.mark(self._root, [item := SceneNode(node, kind, node.reach)])
                self._labels[node, kind] = label_of(item)
                prepare(children)
            below = {child.path[-1]: self._outline(child, opened, known) for child in children}
            known[node.path] = pack(node, self._labels[node, kind], below, self._horizontal)[0]
        return known[node.path]


def _blame(review: Review, levels: float) -> dict[Path, float]:
    """The share of the known losses that lies at or under each node, within so many `levels` of the root.

    The worst choice counts extra.
    """
    total, shares = sum(review.losses.values()), defaultdict[Path, float](float)
    for path, loss in review.losses.items():
        for length in range(len(path) + 1 if len(path) + 1 <= levels else 0):
            shares[path[:length]] += loss / total / 2 + 0.4 * (path == review.worst)
    return shares
