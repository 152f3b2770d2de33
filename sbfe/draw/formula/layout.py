"""Where the parts of a formula go. Graphviz's `dot` orders and spaces each level, so that few wires cross."""

from collections import Counter
from functools import lru_cache
from itertools import accumulate

from sbfe.draw.formula.drawing import size_of
from sbfe.draw.formula.scene import ShownPart
from sbfe.draw.tree.graph import render
from sbfe.draw.tree.layout import MARGIN, Size, turned

_LEVEL_GAP, _CROWDED_LEVEL_GAP, _WIDEST_LEVEL_GAP = 20, 36, 46
_CROWD = 60  # So many parts have long wires, which a narrow gap would squeeze into one line.
_SIBLING_GAP = {False: 9, True: 3}  # by whether the picture grows to the right


class GateLayout:
    """Places are across a level and along a wire. The levels move apart to use the `room`."""

    def __init__(self, items: list[ShownPart], horizontal: bool, room: Size | None) -> None:
        self._items, self._horizontal = items, horizontal
        levels = range(items[-1].level + 1)
        self._thickness, self._leads = [0.0 for _ in levels], [0.0 for _ in levels]
        self._widths = {item: item.size[0] for item in items}
        for item in items:
            self._thickness[item.level] = max(self._thickness[item.level], item.size[1])
            for source, words in item.wires:
                across, lead = self.label_size(words)
                self._widths[source] = max(self._widths[source], across)
                self._leads[source.level] = max(self._leads[source.level], lead)
        least = _CROWDED_LEVEL_GAP if len(items) > _CROWD else _LEVEL_GAP
        self._length = sum(self._thickness) + sum(self._leads) + least * levels[-1] + 2 * MARGIN
        spare = max(0, turned(*room, horizontal)[1] - self._length - 1) if room else float("inf")
        gap = min(_WIDEST_LEVEL_GAP, least + spare / len(levels))
        steps = (self._thickness[level] + gap + self._leads[level + 1] for level in levels[:-1])
        self.starts = list(accumulate(steps, initial=0.0))
        self._numbers = {item: number for number, item in enumerate(items)}
        self._source = self._dot()

    def label_size(self, words: str) -> Size:
        width, height = size_of([words])
        return turned(width + 6, height + 2, self._horizontal) if words else (0, 0)

    def fits(self, room: Size) -> bool:
        """Most pictures that do not fit show it without asking `dot`."""
        across, along = turned(*room, self._horizontal)
        widths = Counter[int]()
        for item, width in self._widths.items():
            widths[item.level] += int(width) + _SIBLING_GAP[self._horizontal]
        return self._length <= along and max(widths.values()) <= across and self._breadth() <= across

    def extent(self) -> Size:
        return turned(self._breadth(), self._length, self._horizontal)

    def _breadth(self) -> float:
        ends = [
            self.across(item) + side * width / 2 for item, width in self._widths.items() for side in (-1, 1)
        ]
        return max(ends) - min(ends) + 2 * MARGIN

    def across(self, item: ShownPart) -> float:
        return _places(self._source)[f"n{self._numbers[item]}"]

    def route(self, item: ShownPart, source: ShownPart, words: str) -> list[Size]:
        """A Bézier spline, which turns only between two levels and ends at its words."""
        stops = [*(_places(self._source)[name] for name in self._stops(item, source)), self.across(source)]
        here = self.across(item)
        points = [(here, self.starts[item.level] + item.size[1])]
        for level, there in enumerate(stops, item.level):
            leave = self.starts[level] + self._thickness[level]
            arrive = self.starts[level + 1] - self._leads[level + 1]
            bend = (leave + arrive) / 2
            points += [points[-1], (here, leave), (here, leave), (here, bend), (there, bend), (there, arrive)]
            here = there
        end = (here, self.starts[source.level] - self.label_size(words)[1])
        return [*points, points[-1], end, end]

    def _stops(self, item: ShownPart, source: ShownPart) -> list[str]:
        """Where a long wire passes the levels between. Wires to one gate run together."""
        return [f"n{self._numbers[source]}_{level}" for level in range(item.level + 1, source.level)]

    def _dot(self) -> str:
        nodes = [f"n{self._numbers[item]} [width={width / 72:.3f}]" for item, width in self._widths.items()]
        edges = [f"top -> n{self._numbers[item]}" for item in self._items if item.level == 0]
        for item in self._items:
            for source, _ in item.wires:
                way = [f"n{self._numbers[item]}", *self._stops(item, source), f"n{self._numbers[source]}"]
                edges.append(" -> ".join(way))
        # Inputs keep their typed order, unless that would tangle the wires to shared gates.
        is_tree = len(edges) == len(nodes)
        settings = f"layout=dot splines=none nslimit=4 nodesep={_SIBLING_GAP[self._horizontal] / 72:.3f}"
        lines = [settings + " ordering=out" * is_tree, 'node [shape=box fixedsize=true width=0.05 label=""]']
        return "strict digraph {\n" + "\n".join([*lines, *nodes, *edges]) + "\n}"


@lru_cache(maxsize=256)
def _places(source: str) -> dict[str, float]:
    rows = (line.split() for line in render(source, "plain").decode().splitlines())
    return {row[1]: 72 * float(row[2]) for row in rows if row[0] == "node"}
