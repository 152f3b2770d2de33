"""Chooses which gates to unfold, so that the picture fits the room there is."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from sbfe.analysis.tree import Path
from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.layout import Layout
from sbfe.draw.formula.scene import Opened, scene
from sbfe.draw.formula.wiring import Part
from sbfe.draw.tree.layout import Size

_MOST_TRIES = 40  # Each may cost a run of `dot`, which takes a few milliseconds.
MOST_PARTS = 600  # More take `dot` seconds, and nobody reads them.


def fitted(known: Knowledge, next_test: int | None, room: Size, horizontal: bool) -> Opened:
    """The way to the next test whatever it takes, and then level by level what still fits."""
    root = known.wiring.root
    way = _way_to(known, next_test)
    opened: dict[Part, Sequence[int]] = {root: [0]}
    opened |= {part: _with(part, [part.below.index(source)]) for part, source in pairwise(way)}
    opened |= {part: range(2) for part in way[-1:] if part.asks}

    def layout(trial: Opened) -> Layout:
        return Layout(scene(known, trial, horizontal), horizontal, room)

    taken = layout(opened).extent()
    room = (max(room[0], taken[0]), max(room[1], taken[1]))
    queue, tries = list(dict.fromkeys([root, *reversed(way)])), 0
    for part in queue:
        before = opened.get(part, ())
        # Only a gate that must be open, or whose inputs could never all fit, is worth showing in part.
        in_part = bool(before) or root in part.parents or len(part.below) > 8
        count = min(len(part.below), 64)
        while count > len(before) and tries < _MOST_TRIES:
            tries += 1
            trial = opened | {part: _first(part, known, before, count)}
            if layout(trial).fits(room):
                opened = trial
                break
            count = count * 3 // 4 if in_part else 0
        sources = (part.below[place] for place in opened.get(part, ()))
        queue += [source for source in sources if source.inputs and source not in queue]
    return opened


def to_depth(known: Knowledge, depth: float) -> Opened:
    opened: dict[Part, Sequence[int]] = {}
    queue, left = [(known.wiring.root, 0)], MOST_PARTS
    for part, level in queue:
        if part.inputs and part not in opened and level <= depth and left > 0:
            opened[part] = _with(part, range(min(len(part.below), left)))
            left -= len(opened[part])
            queue += [(part.below[place], level + 1) for place in opened[part]]
    return opened


def as_toggled(known: Knowledge, opened: Opened, toggled: Mapping[Path, bool]) -> Opened:
    """With what the user has folded and unfolded. A path that names no gate is ignored."""
    parts, changed = known.wiring.parts, dict(opened)
    for path, is_open in sorted(toggled.items(), reverse=True):  # A fold overrides its "more".
        if path and path[0] < len(parts) and (part := parts[path[0]]).inputs:
            if is_open:
                changed[part] = _first(part, known, changed.get(part, ()), MOST_PARTS)
            elif part is not known.wiring.root:
                changed.pop(part, None)
    return changed


def _way_to(known: Knowledge, test: int | None) -> list[Part]:
    """The shortest from the root, through parts that still matter if there is such a way."""
    for only_live in (True, False) if test is not None else ():
        above: dict[Part, Part | None] = {known.wiring.root: None}
        queue = [known.wiring.root]
        for part in queue:
            if (part.asks or part).test == test:
                way = [part]
                while parent := above[way[-1]]:
                    way.append(parent)
                return way[::-1]
            for source in part.below:
                if source not in above and (source in known.live or not only_live):
                    above[source] = part
                    queue.append(source)
    return []


def _first(part: Part, known: Knowledge, kept: Sequence[int], count: int) -> list[int]:
    """The places of so many inputs: those `kept`, then those that are settled, then the others in order."""
    below, needed = part.below, set(kept)
    places = sorted(range(len(below)), key=lambda at: (at not in needed, not known.is_settled(below[at])))
    return _with(part, sorted(places[:count]))


def _with(part: Part, places: Sequence[int]) -> list[int]:
    """One input takes no more room than "1 more" would."""
    return list(range(len(part.below)) if len(places) + 1 >= len(part.below) else places)
