"""Cost maps side by side on paper: as SVG, or as a graph from which Graphviz makes PNG and PDF."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

import graphviz
from numpy import arange, floor, log10

from sbfe.draw.card import Card
from sbfe.draw.cost_map.blocks import Block, blocks_of
from sbfe.draw.key import MAP_IDEA, Sign, key_lines
from sbfe.draw.style import INK, LOSS, MUTED
from sbfe.draw.tree.graph import dot_text, point, xml_text
from sbfe.draw.tree.labels import text_width
from sbfe.draw.tree.scene import SceneNode
from sbfe.model.text import number

WIDTH = 520  # of one map, in points
_HEIGHT, _AXIS, _TOP, _MARGIN = 440, 56, 40, 14
_FONT, _LINE = 14, 19
_FOOT, _STRIP, _FLATTEST = 6, 4, 1.5
_FOLDED, _FALSE = "#e3e6ec", "#b4bcc9"


class _Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str
    stroke: str = "none"
    pen: float = 0.6
    hook: str = ""  # an SVG attribute


class _Words(NamedTuple):
    x: float  # of the middle
    y: float
    text: str
    colour: str = INK
    size: int = _FONT
    upright: bool = False


@dataclass
class _Group:
    strategies: Sequence[str] = ()
    boxes: list[_Box] = field(default_factory=list)
    words: list[_Words] = field(default_factory=list)

    def write(self, left: float, y: float, text: str, size: int = _FONT) -> float:
        width = text_width(text, size)
        self.words.append(_Words(left + width / 2, y, text, INK, size))
        return width


class Sheet:
    def __init__(
        self, scenes: Sequence[tuple[Card, list[SceneNode]]], key: Sequence[Sign], footer: Sequence[str]
    ) -> None:
        maps = [(card, blocks_of(shown)) for card, shown in scenes]
        self._deepest = max(b.top + b.height for _, blocks in maps for b in blocks.values()) or 1.0
        self._scale = _HEIGHT / self._deepest
        self._width = len(maps) * (_AXIS + WIDTH) + _MARGIN
        self._groups = [self._map(_AXIS + i * (_AXIS + WIDTH), *each) for i, each in enumerate(maps)]
        self._height = self._add_key(key, footer)

    def _map(self, left: float, card: Card, blocks: dict[SceneNode, Block]) -> _Group:
        group, over = _Group([card.strategy, *card.twins]), []
        group.write(left, _TOP / 2, card.caption, 16)
        for tick in _ticks(self._deepest):
            x = left - 6 - text_width(number(tick), _FONT) / 2
            group.words.append(_Words(x, _TOP + tick * self._scale, number(tick), MUTED))
        floors = dict.fromkeys(blocks, 0.0)  # under the strips that stand for the flat blocks above
        for item, block in blocks.items():
            x, y = left + block.left * WIDTH, _TOP + block.top * self._scale
            box = _Box(x, y, block.width * WIDTH, block.height * self._scale, block.tint, "white")
            box = box._replace(stroke="none") if min(box.width, box.height or _STRIP) < _STRIP else box
            top = max(y, floors[item])
            if item.kind == "folded":
                group.boxes.append(box._replace(fill=_FOLDED, stroke="none", hook='data-folded=""'))
            elif item.node.test is None:
                over.append(
                    box._replace(y=top, height=_FOOT, fill=INK if item.node.result is True else _FALSE)
                )
                if text_width(block.text, _FONT) < box.width:
                    group.words.append(_Words(x + box.width / 2, top + _FOOT + 10, block.text, MUTED))
            else:
                name = xml_text(block.name).replace('"', "&quot;")
                group.boxes.append(box._replace(hook=f'data-test="{name}"'))
                seen = box._replace(
                    y=top, height=max(_FLATTEST if block.height else _STRIP, y + box.height - top)
                )
                over += [seen] * (seen.y + seen.height > y + box.height + 0.01)
                over += [seen._replace(fill="none", stroke=LOSS, pen=2.5)] * item.worst
                floors |= dict.fromkeys(item.children.values(), seen.y + seen.height)
                group.words += _label(block, seen)
        if card.mean is not None:
            y = _TOP + card.mean * self._scale
            over += [_Box(left + x, y - 0.6, 5, 1.2, INK) for x in range(0, WIDTH, 10)]
        group.boxes += over
        return group

    def _add_key(self, key: Sequence[Sign], footer: Sequence[str]) -> float:
        """Gives the height of the whole sheet."""
        self._groups.append(group := _Group())
        x, y = float(_AXIS), _TOP + _HEIGHT + 44
        for sign in (sign for sign in key if sign.tint):
            if x + 20 + text_width(sign.meaning, _FONT) > self._width:
                x, y = _AXIS, y + _LINE
            group.boxes.append(_Box(x, y - 7, 14, 14, sign.tint))
            x += 32 + group.write(x + 18, y, sign.meaning)
        text = " ".join([MAP_IDEA, *key_lines([sign for sign in key if not sign.tint])])
        for line in (*textwrap.wrap(text, int((self._width - _AXIS) / 7)), "", *footer):
            y += _LINE
            group.write(_AXIS, y, line)
        return y + _LINE

    def svg(self) -> str:
        size = f'width="{self._width}" height="{self._height}"'
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {self._width} {self._height}" '
            f'font-family="Arial, Helvetica, sans-serif" text-anchor="middle"><rect {size} fill="white"/>'
        ]
        for group in self._groups:
            parts += (f'<g data-strategy="{escape(name)}">' for name in group.strategies)
            parts += (
                f'<rect {b.hook} x="{b.x:.7g}" y="{b.y:.7g}" width="{b.width:.7g}" height="{b.height:.7g}" '
                f'fill="{b.fill}" stroke="{b.stroke}" stroke-width="{b.pen}"/>'
                for b in group.boxes
            )
            parts += (
                f'<text transform="translate({w.x:.1f} {w.y:.1f}) rotate({-90 * w.upright})" '
                f'y="{w.size / 3:.1f}" font-size="{w.size}" fill="{w.colour}">{xml_text(w.text)}</text>'
                for w in group.words
            )
            parts += ["</g>"] * len(group.strategies)
        return "\n".join([*parts, "</svg>\n"])

    def dot(self) -> str:
        """Graphviz cannot turn text, so a narrow block is known by its colour alone."""
        sheet = _Box(0, 0, self._width, self._height, "white")
        shared = {"shape": "box", "style": "filled", "fixedsize": "true", "label": "", "fontname": "Arial"}
        graph = graphviz.Graph(graph_attr={"layout": "nop2"}, node_attr=shared)
        # Its boxes are a point across at the least.
        boxes = [sheet, *(b for group in self._groups for b in group.boxes if min(b.width, b.height) >= 0.5)]
        for index, b in enumerate(boxes):
            size = {"width": f"{b.width / 72:.4f}", "height": f"{b.height / 72:.4f}", "penwidth": str(b.pen)}
            middle = point(b.x + b.width / 2, b.y + b.height / 2)
            graph.node(f"b{index}", pos=middle, fillcolor=b.fill, color=b.stroke, **size)
        for index, w in enumerate(
            w for group in self._groups for w in group.words if not w.upright and w.text
        ):
            font = {"fontcolor": w.colour, "fontsize": str(w.size), "shape": "plain", "fixedsize": "false"}
            graph.node(f"w{index}", f"<{dot_text(w.text)}>", pos=point(w.x, w.y), style="", **font)
        return str(graph.source)


def _ticks(deepest: float) -> list[float]:
    """
    >>> _ticks(24)
    [0.0, 5.0, 10.0, 15.0, 20.0]
    """
    unit = 10 ** floor(log10(deepest / 6))
    step = next(unit * times for times in (1, 2, 5, 10) if deepest <= 6 * unit * times)
    return list(map(float, arange(0, deepest * (1 + 1e-9), step)))


def _label(block: Block, box: _Box) -> list[_Words]:
    x, y = box.x + box.width / 2, box.y + box.height / 2
    name, mark = text_width(block.text, _FONT), text_width(f" {block.mark}", _FONT)
    if box.height >= _FONT and block.mark and name + mark < box.width:
        return [_Words(x - mark / 2, y, block.text), _Words(x + name / 2, y, block.mark, LOSS)]
    if box.height >= 2 * _LINE and block.mark and max(name, mark) < box.width:
        return [_Words(x, y - _LINE / 2, block.text), _Words(x, y + _LINE / 2, block.mark, LOSS)]
    if box.height >= _FONT and name < box.width:
        return [_Words(x, y, block.text)]
    return [_Words(x, y, block.text, upright=True)] * (box.width >= _FONT and name < box.height)
