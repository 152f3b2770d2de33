"""Trees and cost maps as files, in any of the formats of `sbfe draw`."""

import contextlib
from collections.abc import Sequence
from itertools import islice
from typing import Any

from sbfe.analysis.cost import ExpectedCost, measure
from sbfe.analysis.tree import TreeNode, likeliest_first
from sbfe.draw.card import Card, cards_of
from sbfe.draw.cost_map.blocks import wide_enough
from sbfe.draw.cost_map.sheet import WIDTH, Sheet
from sbfe.draw.key import TREE_IDEA, Sign, key_lines, key_of, tints_of
from sbfe.draw.lineup import Entrant, Lineup
from sbfe.draw.tree.fit import lies_down
from sbfe.draw.tree.graph import render, to_dot
from sbfe.draw.tree.labels import label_of
from sbfe.draw.tree.layout import Layout, Size
from sbfe.draw.tree.scene import SceneNode, merged
from sbfe.draw.words import amount_text
from sbfe.export.forest import forest
from sbfe.export.lesson import lesson_html
from sbfe.export.python_code import python_code
from sbfe.export.scenes import ask_here, marked_scene, priced_scene, share_of_time
from sbfe.export.sql_code import sql_code
from sbfe.export.statement import statement
from sbfe.model.errors import InputError, OutOfReach
from sbfe.strategy.catalogue import StrategyChoice, strategy_for
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.optimal.solver import Solver

FORMATS = {
    "svg": "SVG",
    "png": "PNG",
    "pdf": "PDF",
    "dot": "DOT",
    "tex": "LaTeX",
    "py": "Python",
    "sql": "SQL",
    "html": "HTML",
}
CODE_FORMATS = ("py", "sql")
MAP_FORMATS = ("svg", "png", "pdf", "html")
_MOST_TESTS = 255
_MOST_TESTS_WHEN_FOLDED = 60
_DEEPEST = 40


def check_format(file_format: str, *, as_map: bool = False) -> str:
    if file_format not in (allowed := MAP_FORMATS if as_map else FORMATS):
        what, endings = "cost map" if as_map else "tree", ", ".join(f".{ending}" for ending in allowed)
        raise InputError(f'A {what} cannot be saved as ".{file_format}". End the name with one of {endings}.')
    return file_format


def export_tree(
    policy: Policy[Any],
    solver: Solver | None,
    choice: StrategyChoice,
    file_format: str,
    horizontal: bool = False,
    merge: bool = False,
    width: float | None = None,
) -> bytes:
    """Code is always the whole tree. A picture of a big tree keeps its likeliest branches.

    One that is meant for a column of some `width`, in points, is folded sooner and may be turned to fit.
    """
    root, strategy = TreeNode.root(policy), strategy_for(choice)
    if check_format(file_format) == "py":
        return python_code(root, strategy.title).encode()
    if file_format == "sql":
        return sql_code(root).encode()
    if file_format == "html":
        known = policy.cost_to_come(policy.start)
        mean = measure(policy).mean if known is None else ExpectedCost(known)
        return export_lineup(Lineup([Entrant([strategy.name], root, mean)], solver, None, ask_here), "html")
    most = _MOST_TESTS_WHEN_FOLDED if width else _MOST_TESTS
    paths = [node.path for node in islice(likeliest_first(root, _DEEPEST), most + 1)]
    shown = priced_scene(root, set(paths if len(paths) <= most else paths[:_MOST_TESTS_WHEN_FOLDED]))
    cost = shown[0].to_come
    entrant = Entrant([strategy.name], root, ExpectedCost(cost.value) if cost and cost.exact else None)
    card = Card(strategy.name, strategy.title, root, amount_text(cost) if cost else "")
    with contextlib.suppress(OutOfReach):
        lineup = Lineup([entrant], solver, None, ask_here)
        lineup.judge(lineup.entrants[0]).mark(root, shown)
    horizontal = horizontal or lies_down(policy.instance)
    if width and _width(shown, horizontal) > max(width, _width(shown, not horizontal)):
        horizontal = not horizontal
    merge = merge and file_format != "tex"
    return tree_file(card, merged(shown) if merge else shown, key_of([shown]), file_format, horizontal)


def _width(shown: list[SceneNode], horizontal: bool) -> float:
    layout = Layout(shown, {item: label_of(item, narrow=False) for item in shown}, horizontal, None)
    places = [layout.centre(item)[0] for item in shown]
    return max(places) - min(places)


def tree_file(
    card: Card,
    shown: list[SceneNode],
    key: Sequence[Sign],
    file_format: str,
    horizontal: bool,
    room: Size | None = None,
) -> bytes:
    caption = [card.caption, *statement([shown]), " ", TREE_IDEA, *key_lines(key)]
    if file_format == "tex":
        return forest(shown, card.strategy, horizontal, caption).encode(errors="replace")
    # A DOT file is for editing, so it leaves the layout open.
    placed = file_format != "dot" and all(item.copies == 1 for item in shown)
    source = to_dot(shown, card.strategy, horizontal=horizontal, placed=placed, room=room, caption=caption)
    return source.encode() if file_format == "dot" else render(source, file_format)


def map_file(scenes: Sequence[tuple[Card, list[SceneNode]]], key: Sequence[Sign], file_format: str) -> bytes:
    sheet = Sheet(scenes, key, statement([shown for _, shown in scenes]))
    return sheet.svg().encode() if file_format == "svg" else render(sheet.dot(), file_format)


def export_lineup(lineup: Lineup, file_format: str, *, as_map: bool = False) -> bytes:
    """Several strategies in one file: the page for a lesson, or else their cost maps."""
    if file_format == "html":
        return lesson_html(lineup, as_map=as_map).encode()
    scenes, cards = [], cards_of(lineup)
    for done, card in enumerate(cards):
        assert card.root
        with share_of_time(len(cards) - done):
            with share_of_time(3):
                opened = wide_enough(card.root, WIDTH / 2, card.mean)
            scenes.append((card, marked_scene(card, opened)))
    maps = [shown for _, shown in scenes]
    return map_file(scenes, tints_of(maps) + key_of(maps, lineup.best_name, as_map=True), file_format)
