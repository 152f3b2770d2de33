"""Chooses which gates to unfold, so that the picture fits the room there is."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from sbfe.analysis.tree import Path
from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.layout import GateLayout
from sbfe.draw.formula.scene import Opened, scene
from sbfe.draw.formula.wiring import FormulaPart
from sbfe.draw.tree.layout import Size
from sbfe.model.assignment import UNTESTED

_FEW, _MOST_INPUTS, _MOST_WAYS = 8, 64, 8
_MOST_TRIES = 30  # Each may cost a run of `dot`, which takes a few milliseconds.
MOST_PARTS = 350  # More take `dot` seconds, and nobody reads them.


def fitted(known: Knowledge, next_test: int | None, room: Size, horizontal: bool) -> Opened:
    """The way to the next test whatever it takes; then the ways to what is known; then level by level."""
    root, tries = known.wiring.root, 0
    way = _way_to(known, next_test)
    opened = _along(way, {} if way else {root: _with(root, [0])})
    taken = GateLayout(scene(known, opened, horizontal), horizontal, room).extent()
    room = (max(room[0], taken[0]), max(room[1], taken[1]))

    def take(trial: Opened) -> bool:
        nonlocal opened, tries
        tries += trial != opened
        if trial != opened and tries <= _MOST_TRIES:
            opened = (
                trial if GateLayout(scene(known, trial, horizontal), horizontal, room).fits(room) else opened
            )
        return opened == trial

    for part in way[-2:-1]:
        take({**opened, part: list(range(len(part.below)))} if len(part.below) <= _FEW else opened)
    for test in [test for test, outcome in enumerate(known.seen) if outcome != UNTESTED][:_MOST_WAYS]:
        take(_along(_way_to(known, test), opened))
    level, met = [root], {root}
    while level:
        # Most levels fit whole, which one try shows.
        whole = {part: list(range(len(part.below))) for part in level}
        if sum(map(len, whole.values())) > _MOST_INPUTS or not take({**opened, **whole}):
            for part in level:
                before, count = opened.get(part, ()), min(len(part.below), _MOST_INPUTS)
                # A small gate is shown whole or not at all, unless it has to be open.
                in_part = bool(before) or root in part.parents or len(part.below) > _FEW
                while count > len(before) and not take({**opened, part: _first(part, known, before, count)}):
                    count = count * 3 // 4 if in_part else 0
        sources = dict.fromkeys(part.below[place] for part in level for place in opened.get(part, ()))
        level = [source for source in sources if source.inputs and source not in met]
        met.update(level)
    return opened


def _along(way: list[FormulaPart], opened: Opened) -> Opened:
    wider = dict(opened)
    for part, source in pairwise(way):
        wider[part] = _with(part, sorted({*wider.get(part, ()), part.below.index(source)}))
    return wider | {part: [0, 1] for part in way[-1:] if part.asks}


def to_depth(known: Knowledge, depth: float) -> Opened:
    opened: dict[FormulaPart, Sequence[int]] = {}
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


def _way_to(known: Knowledge, test: int | None) -> list[FormulaPart]:
    """The shortest from the root, through parts that still matter if there is such a way."""
    for only_live in (True, False) if test is not None else ():
        above: dict[FormulaPart, FormulaPart | None] = {known.wiring.root: None}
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


def _first(part: FormulaPart, known: Knowledge, kept: Sequence[int], count: int) -> list[int]:
    """The places of so many inputs: those `kept`, then those that are settled, then the others in order."""
    below, needed = part.below, set(kept)
    places = sorted(range(len(below)), key=lambda at: (at not in needed, not known.is_settled(below[at])))
    return _with(part, sorted(places[:count]))


def _with(part: FormulaPart, places: Sequence[int]) -> list[int]:
    """One input takes no more room than "1 more" would."""
    return list(range(len(part.below)) if len(places) + 1 >= len(part.below) else places)
