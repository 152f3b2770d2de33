"""Shapes at given places, in points, for Graphviz to draw and for assets/viewer to explain."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import graphviz

from sbfe.draw.style import INK, LINE, MUTED
from sbfe.draw.tree.graph import caption_label, dot_text, point
from sbfe.draw.tree.labels import FONT_SIZE, text_width
from sbfe.draw.tree.layout import MARGIN, Size

LINE_HEIGHT = 17
MARKS = {True: "✓", False: "✗", None: ""}

# How each class looks on paper. On a page, assets/viewer/formula.css follows the theme instead.
_PAPER = {
    "true": {"fillcolor": INK, "fontcolor": "white"},
    "won": {"fillcolor": "#4a5262", "fontcolor": "white"},
    "open": {"fillcolor": "#d9e2f0"},
    "band": {"fillcolor": "#eef0f4"},
    "dashed": {"style": "filled,dashed", "fontcolor": MUTED},
    "cut": {"style": "dashed", "color": INK, "penwidth": "1.6"},
    "shared": {"style": "dotted", "color": "#3451b2", "penwidth": "2"},
    "symbol": {"color": INK, "penwidth": "1.4"},
}


@dataclass
class Drawing:
    """x runs to the right and y downwards. Each shape is a piece of the node that was begun last."""

    name: str
    horizontal: bool = False
    nodes: list[dict[str, Any]] = field(default_factory=list)  # a record for each, as a tree has
    current: int | None = None  # the node of the next test
    signs: set[str] = field(default_factory=set)  # the classes in use, for the key
    _graph: graphviz.Digraph = field(default_factory=graphviz.Digraph)

    def begin(self, centre: Size, size: Size, classes: str, record: dict[str, Any]) -> None:
        """A node, with the area that answers to the pointer."""
        name = f"sbfe-{self.name}-{len(self.nodes)}"
        self.nodes.append(record | {"id": name})
        self._node(name, centre, size, classes, "", {"id": name, "color": "none", "fillcolor": "none"})

    def box(
        self, centre: Size, size: Size, classes: str, lines: Sequence[str] = (), shape: str = "box"
    ) -> None:
        label = "<br/>".join(dot_text(line) for line in lines if line)
        piece = f"{self.nodes[-1]['id']}_{len(self._graph.body)}"
        self._node(piece, centre, size, f"piece {classes}", label, {"id": piece, "shape": shape})

    def words(self, centre: Size, lines: Sequence[str], classes: str = "") -> None:
        self.box(centre, size_of(lines), f"words {classes}", lines, "none")

    def curve(self, points: Sequence[Size], classes: str, *, piece: bool = True) -> None:
        """A Bézier spline. One that is no `piece` lies behind all the nodes."""
        owner = self.nodes[-1]["id"]
        style = {"id": f"{owner}_{len(self._graph.body)}", "class": f"{'piece ' * piece}{classes}"}
        self.signs.update(classes.split())
        self._graph.edge(owner, owner, pos=" ".join(point(*at) for at in points), **style | _paper(classes))

    def _node(
        self, name: str, centre: Size, size: Size, classes: str, label: str, style: dict[str, str]
    ) -> None:
        width, height = (f"{max(1, length) / 72:.3f}" for length in size)
        self.signs.update(classes.split())
        if style.get("shape") == "none":
            style["style"] = "solid"
        style = _paper(classes) | style | {"class": classes, "width": width, "height": height}
        self._graph.node(name, f"<{label}>" if label else "", pos=point(*centre), **style)

    def source(self, caption: Sequence[str] = ()) -> str:
        """DOT. The first line of the `caption` is a title."""
        graph = graphviz.Digraph(
            "formula",
            graph_attr={"id": f"sbfe-{self.name}", "layout": "nop2", "outputorder": "edgesfirst"}
            | {"pad": f"{MARGIN / 72:.3f}"},
            node_attr={"fontname": "Arial", "fontsize": str(FONT_SIZE), "fixedsize": "shape", "margin": "0"}
            | {"shape": "box", "style": "filled", "fillcolor": "white", "color": LINE, "fontcolor": INK},
            edge_attr={"arrowhead": "none", "color": LINE},
        )
        if caption:
            graph.attr(
                label=caption_label(*caption), labelloc="b", fontname="Arial", fontsize="13", fontcolor=INK
            )
        graph.body += self._graph.body
        return str(graph.source)


def _paper(classes: str) -> dict[str, str]:
    return {key: value for name in classes.split() for key, value in _PAPER.get(name, {}).items()}


def size_of(lines: Sequence[str]) -> Size:
    return max(map(text_width, lines), default=0), LINE_HEIGHT * len(lines)


def straight(*corners: Size) -> list[Size]:
    """As a Bézier spline."""
    return [corner for corner in corners for _ in range(3)][1:-1]
