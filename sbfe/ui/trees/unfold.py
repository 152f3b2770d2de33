"""How far each tree on a page is unfolded, and what its folds cost."""

import contextlib
import math
from collections.abc import Callable, Hashable
from itertools import islice
from typing import Any

from sbfe.analysis.remaining import costs_to_come, fill_exactly
from sbfe.analysis.tree import MOST_TESTS_DRAWN, Path, TreeNode, likeliest_first
from sbfe.draw.card import Card
from sbfe.draw.cost_map.blocks import WHOLE, wide_enough
from sbfe.draw.tree.fit import Fitter
from sbfe.draw.tree.layout import Size
from sbfe.draw.tree.scene import merged, scene
from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.slots import Reply
from sbfe.ui.trees.view import View
from sbfe.ui.workspace import Workspace

_MOST_MERGED_NODES = 150
_LONGEST_PATH, _LONGEST_PATH_OF_A_MAP = 40, 300
_THINNEST_BLOCK = 4  # points
_UNFOLD_SECONDS = 0.4
_PRICING_SECONDS = 12


def opened_paths(work: Workspace, view: View, card: Card, room: Size) -> set[Path]:
    root, judge = card.root, card.judge
    assert root is not None

    def kept(name: str, request: Hashable, unfold: Callable[[], set[Path]]) -> set[Path]:
        """Unfolding goes by time, so doing it again could change the picture under the user's eyes."""
        place = (name, view.key, card.strategy)
        if work.memo.get(place, [None])[0] != (request := (root, room, request)):
            with slots.moment(_UNFOLD_SECONDS / (2 if work.large and view.depth == "fit" else 1)):
                work.memo[place] = (request, unfold())
        return set(work.memo[place][1])

    sought = root.along(view.sought[card.strategy]) if card.strategy in view.sought else []
    asked = sought or card.lit
    if view.as_map:
        window = view.windows.get(card.strategy, WHOLE)
        opened = kept("map", window, lambda: wide_enough(root, room[0] / _THINNEST_BLOCK, card.mean, window))
        worst = root.along(judge.review.worst or ())
        return opened | {
            node.path for way in (worst, sought, card.lit) for node in way[:_LONGEST_PATH_OF_A_MAP]
        }
    if view.depth == "fit" and not view.merged and not card.by_hand:
        marks = (view.horizontal, judge.solver is None, judge.review.worst, *judge.others)
        opened = kept("fit", marks, Fitter(root, room, view.horizontal, judge).fill)
        if any(node.test is not None and node.path not in opened for node in asked):
            fitter = Fitter(root, room, view.horizontal, judge)
            opened = kept("fit to a path", (marks, asked[-1]), lambda: fitter.fill(asked))
    else:
        depth = int(view.depth) if view.depth.isdigit() else math.inf
        opened = kept("depth", (depth, view.merged), lambda: _likeliest(root, depth, view.merged))
        opened |= {node.path for node in card.lit[:_LONGEST_PATH]}
    toggled = view.toggled.get(card.strategy, {})
    opened |= {node.path for node in sought[:MOST_TESTS_DRAWN]}
    opened |= {path for path, is_open in toggled.items() if is_open}
    opened -= {path for path, is_open in toggled.items() if not is_open}
    # A run in progress must stay in sight, even under a node that was folded by hand.
    return opened | {node.path for node in card.lit[:_LONGEST_PATH] if card.current}


def _likeliest(root: TreeNode, depth: float, merge: bool) -> set[Path]:
    """As many tests as can be drawn. Merging hides most, but leaves a graph that is slow to lay out."""
    paths = [root.path]
    with contextlib.suppress(OutOfReach):
        for node in islice(likeliest_first(root, depth), 1, MOST_TESTS_DRAWN * (6 if merge else 1)):
            paths.append(node.path)
            budget.check()
    with contextlib.suppress(OutOfReach):
        while merge and len(merged(scene(root, set(paths)))) > _MOST_MERGED_NODES and len(paths) > 1:
            paths = paths[: len(paths) // 2]
        return set(paths)
    return set(paths[:_MOST_MERGED_NODES])


def price(work: Workspace, slot: str, nodes: list[TreeNode]) -> Reply[Any] | None:
    """Give these nodes of one tree their cost to come: here if that is quick, else by a worker."""
    if not (nodes := [node for node in nodes if node.to_come is None]):
        return None
    policy, paths = nodes[0].policy, tuple(node.path for node in nodes)
    if not slots.asked(slot, policy, paths):
        with contextlib.suppress(OutOfReach), slots.moment(work.moment):
            fill_exactly(nodes)
        if not (nodes := [node for node in nodes if node.to_come is None]):
            return None
    paths = tuple(node.path for node in nodes)
    reply = slots.compute(slot, costs_to_come, policy, paths, inline=0, seconds=_PRICING_SECONDS)
    for node, amount in zip(nodes, reply.value or (), strict=False):
        node.to_come = amount
    return reply
