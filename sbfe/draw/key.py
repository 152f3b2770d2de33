"""The key under the pictures, with only the signs that are in use."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sbfe.draw.style import tint
from sbfe.draw.tree.labels import PARTS, classes_of
from sbfe.draw.tree.scene import SceneNode
from sbfe.model.text import clipped

MAP_IDEA = "Each block is a test, as wide as it is likely and as tall as it costs. The least area wins."
TREE_IDEA = "Make the tests from the root on, down to an answer."
_MOST_TINTS, _MOST_SAMPLES = 12, 20


class Sign(NamedTuple):
    name: str  # a class of assets/viewer
    sample: str  # what is written on it
    look: str  # the sample in words, where it cannot be drawn
    meaning: str
    tint: str = ""


def key_of(scenes: Sequence[list[SceneNode]], best: str = "", *, as_map: bool = False) -> list[Sign]:
    """`best` names the tree that the others are compared with."""
    items = [item for shown in scenes for item in shown]
    used = {name for item in items for name in classes_of(item).split()}
    used |= {"loss"} if any(item.adds and item.kind == "test" for item in items) else set()
    marks = [
        Sign("loss", "+2", "Red number", "adds to the expected cost"),
        Sign("parts", PARTS, PARTS, f"first differs from {best}"),
    ]
    if as_map:
        signs = [
            Sign("average", "", "Dashed line", "the expected cost"),
            Sign("leaf", "", "Grey foot", "false" if "true" in used else "the answer"),
            Sign("true", "", "Black foot", "true"),
            Sign("loss", "+2", "Red corner", "adds to the expected cost (red corner)"),
            marks[1],
            Sign("worst", "", "Red frame", "the worst choice"),
            Sign("rest", "", "Grey block", "blocks too thin to draw"),
        ]
        used |= {"average", "rest" * ("folded" in used)}
        return [sign for sign in signs if sign.name in used] + _answer_signs(items)
    signs = [
        Sign("edge", "", "Line", "thicker is likelier"),
        *marks,
        Sign("common", "a", "Grey box", f"as in {best}"),
        Sign("wasted", "wasted", "Wasted", "cannot change the answer"),
        Sign("folded", "a", "Dashed box", "folded branch"),
        Sign("open", "?", "?", "not chosen yet"),
    ]
    return [sign for sign in signs if sign.name in used | {"edge"}] + _answer_signs(items)


def _answer_signs(items: Sequence[SceneNode]) -> list[Sign]:
    """One leaf as an example, where leaves do not speak for themselves. Varied ones explain best."""
    leaves = [item.node for item in items if item.kind == "leaf"][:_MOST_SAMPLES]
    if not leaves:
        return []
    kind = leaves[0].policy.instance.kind
    result = max((leaf.result for leaf in leaves), key=lambda r: len(set("".join(kind.leaf_lines(r)))))
    sample, meaning = " ".join(kind.leaf_lines(result)), kind.leaf_meaning(result)
    return [Sign("answer", sample, f"Leaf {sample}", meaning)] if meaning else []


def tints_of(scenes: Sequence[list[SceneNode]]) -> list[Sign]:
    """The colours of a map's tests, while they are few enough to tell apart."""
    names = scenes[0][0].node.policy.instance.names if scenes else ()
    tests = sorted({item.node.test for shown in scenes for item in shown if item.node.test is not None})
    signs = [Sign("tint", "", "", clipped(names[test], 30), tint(test)) for test in tests]
    return signs if len(names) <= _MOST_TINTS else []


def key_lines(signs: Sequence[Sign]) -> list[str]:
    return [f"{sign.look}: {sign.meaning}." for sign in signs]


def formula_key(used: Collection[str]) -> list[Sign]:
    """`used` are the classes in the picture. A gate needs no sign, since its word is on it."""
    signs = [
        Sign("event", "", "Circle", "a test"),
        Sign("is-atleast", "2/3", "2/3", "at least 2 of 3"),
        Sign("is-maj", "2/3", "2/3", "at least 2 of 3"),
        Sign("shared", "", "Dotted line", "to a gate that several use"),
        Sign("true", "✓", "✓", "true"),
        Sign("false", "✗", "✗", "false"),
        Sign("next", "", "Ring", "next test"),
        Sign("moot", "a", "Faint", "no longer matters"),
        Sign("won", "", "Dark bar", "points won"),
        Sign("open", "", "Light bar", "points to win"),
        Sign("lost", "", "Dashed bar", "lost"),
        Sign("cut", "", "Dashed line", "the answer changes"),
        Sign("folded", "a", "Dashed box", "folded"),
        Sign("more", "a", "Dashed box", "folded"),
    ]
    found = {
        sign.meaning: sign._replace(name=f"of-formula {sign.name}") for sign in signs if sign.name in used
    }
    return list(found.values())
