"""The Trees page as one HTML file, which needs no server and no network."""

import contextlib
import html
import json
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, Self

from sbfe.analysis.cost import Cost, ExpectedCost
from sbfe.analysis.inputs import likeliest_input
from sbfe.analysis.tree import Path, TreeNode, likeliest_first
from sbfe.bounds.bracket import Bracket
from sbfe.draw.card import Card, cards_of, glossary, input_choices, introduction, why_phrases
from sbfe.draw.cost_map.blocks import with_blocks
from sbfe.draw.key import key_of, tints_of
from sbfe.draw.lineup import Entrant, Lineup
from sbfe.draw.tree.explain import describe, details, path_text, remark
from sbfe.draw.tree.fit import Fitter, lies_down
from sbfe.draw.tree.graph import edge_width
from sbfe.draw.tree.labels import Label, classes_of, edge_label, label_of
from sbfe.draw.tree.scene import SceneNode
from sbfe.draw.words import pays_text
from sbfe.export.scenes import ask_here, marked_scene, share_of_time
from sbfe.files.site import ASSETS
from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.model.text import clipped, number, percent
from sbfe.problem.instance import Instance, UtilityChoice
from sbfe.problem.problem import Problem
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.optimal.solver import Solver

VIEWER_SCRIPTS = [f"viewer/{part}.js" for part in ("camera", "details", "panel", "map", "controls", "viewer")]
_SCRIPTS = ["dom.js", *VIEWER_SCRIPTS, "viewer/unfold.js", "viewer/lesson.js"]
_STYLES = ["page.css", "viewer/viewer.css", "viewer/lesson.css"]
_MOST_TESTS, _MOST_TESTS_IF_VAST, _FEW_VARIABLES = 1_023, 300, 16
_MOST_WORKINGS = 100
_UNFOLD_SECONDS = 3
_ROOMS = [(width, 480) for width in (330, 480, 730, 1_050)]  # in points; the reader's screen picks one

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<body class="stApp">
<main><p class="sbfe-text lead"></p><noscript>These pictures need JavaScript.</noscript></main>
<footer>{problem}</footer>
<script type="application/json" id="lesson">{data}</script>
<script>{script}</script>
</body>
</html>
"""


@dataclass(frozen=True)
class LessonOrder:
    """A lineup without its unfolded trees, which a worker process can be given and a cache can tell apart."""

    problem: tuple[Problem, UtilityChoice]
    entrants: tuple[tuple[tuple[str, ...], ExpectedCost | None, Cost | None], ...]
    bracket: Bracket | None
    as_map: bool
    judged: bool
    solver: Solver | None = field(compare=False)
    policies: tuple[Policy[Any], ...] = field(compare=False)

    @classmethod
    def of(cls, lineup: Lineup, as_map: bool) -> Self:
        policies = tuple(entrant.root.policy for entrant in lineup.entrants)
        entrants = tuple(
            (tuple(entrant.strategies), entrant.mean, entrant.cost) for entrant in lineup.entrants
        )
        problem, solver = (policies[0].instance.problem, policies[0].instance.choice), lineup.solver
        return cls(problem, entrants, lineup.bracket, as_map, solver is not None, solver, policies)

    def file(self) -> bytes:
        entrants = [
            Entrant(list(names), TreeNode.root(policy), mean, cost)
            for (names, mean, cost), policy in zip(self.entrants, self.policies, strict=True)
        ]
        return lesson_html(Lineup(entrants, self.solver, self.bracket, ask_here), as_map=self.as_map).encode()


def lesson_html(lineup: Lineup, *, as_map: bool = False) -> str:
    instance = lineup.entrants[0].root.policy.instance
    cards, pictures, scenes = cards_of(lineup), [], []
    for done, card in enumerate(cards):
        with share_of_time(len(cards) - done):
            picture, shown = _whole(card, instance)
        pictures += [card.heading() | picture, *card.stubs()]
        scenes.append(shown)
    # Any tree can be folded by hand.
    foldable = [*scenes, [replace(shown[0], kind="folded") for shown in scenes]]
    keys = (
        key_of(foldable, lineup.best_name),
        tints_of(scenes) + key_of(foldable, lineup.best_name, as_map=True),
    )
    data = {
        "cards": pictures,
        "map": as_map,
        "horizontal": lies_down(instance),
        "introductions": [introduction(instance, lineup, as_map=view) for view in (False, True)],
        "keys": keys,
        "glossary": glossary(name for entrant in lineup.entrants for name in entrant.strategies),
        "why": why_phrases(lineup),
        "tests": input_choices(instance),
        "likeliest": likeliest_input(instance),
    }
    return _PAGE.format(
        title=html.escape(instance.problem.title or "Decision trees"),
        style=_assets(_STYLES),
        problem=_problem_html(instance),
        data=json.dumps(data, separators=(",", ":")).replace(
            "<", "\\u003c"
        ),  # or a name could end the script
        script=_assets(_SCRIPTS),
    )


def _assets(names: list[str]) -> str:
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)


def _whole(card: Card, instance: Instance) -> tuple[dict[str, Any], list[SceneNode]]:
    """All of the tree that the file holds, with each test both open and folded."""
    root = card.root
    assert root
    with budget.limited(_UNFOLD_SECONDS), share_of_time(4):
        ways = (lies_down(instance), not lies_down(instance))
        fits = {(way, room[0]): Fitter(root, room, way, card.judge).fill() for way in ways for room in _ROOMS}
    opened = set[Path]().union(*fits.values())
    most = _MOST_TESTS if len(instance.names) <= _FEW_VARIABLES else _MOST_TESTS_IF_VAST
    with contextlib.suppress(OutOfReach), budget.limited(_UNFOLD_SECONDS), share_of_time(4):
        for node in islice(likeliest_first(root), most):
            opened.add(node.path)
            budget.check()
    shown = marked_scene(card, opened)
    folds = {item: replace(item, kind="folded", children={}) for item in shown if item.kind == "test"}
    card.judge.mark(root, list(folds.values()))
    records = describe(shown, card.strategy)
    hovers = details(shown, card.judge.solver, most=_MOST_WORKINGS, seconds=1)
    for item, record in zip(shown, with_blocks(records, shown), strict=True):
        record |= hovers[record["path"]]
        record["face"] = _face(label_of(item), classes_of(item))
        if fold := folds.get(item):
            record["folded"] = {"face": _face(label_of(fold), classes_of(fold)), "remark": remark(fold)}
        elif item.kind == "leaf":
            record["pays"] = pays_text(item.node)
        else:
            record["pays"] = (
                f"Pays {number(item.node.paid)} and more: this file holds only the likelier runs."
            )
        for child, outcome in zip(record["children"], item.children, strict=True):
            child["face"] = _face(edge_label(item.node, outcome), "edge")
            child["pen"] = round(edge_width(item, outcome, 1), 2)
    sizes = [(way, width, sorted(map(path_text, fit))) for (way, width), fit in fits.items()]
    return {"nodes": records, "fits": sizes}, shown


def _face(label: Label, classes: str) -> list[Any]:
    return [round(label.width, 1), label.height, label.lines, label.marks, classes]


def _problem_html(instance: Instance) -> str:
    problem, rows = instance.problem, []
    for test, name in enumerate(instance.names):
        chances = (f"{instance.kind.branch_text(test, s)} {percent(p)}" for s, p in instance.outcomes[test])
        cells = (html.escape(text) for text in (number(float(instance.costs[test])), ", ".join(chances)))
        rows.append(f'<tr><th scope="row">{html.escape(name)}</th><td>{"</td><td>".join(cells)}</td></tr>')
    head = "".join(f'<th scope="col">{name}</th>' for name in ("test", "cost", "outcomes"))
    return (
        f'<h2>The problem</h2><p class="sbfe-text">{html.escape(problem.notes or "")}</p>'
        f"<pre>{html.escape(clipped(problem.formula, 5_000))}</pre>"
        f'<table class="sbfe-table"><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table>'
    )
