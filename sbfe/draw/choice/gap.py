"""The rectangles as HTML: large with their sides named, and small beside each outcome."""

from collections.abc import Sequence
from html import escape
from itertools import islice
from string import ascii_uppercase

from sbfe.draw.choice.rectangles import MOST_CELLS, Rectangle, Side, Span, rectangles_of
from sbfe.model.assignment import Observation
from sbfe.model.text import clipped, number
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.progress import Progress

MOST_DRAWN = 3  # So many rectangles fit across a panel, and beside an outcome.
# In pixels: the room for one large rectangle, and for one of several.
_ROOM, _SHARED_ROOM, _LARGEST_CELL, _THINNEST = (210, 76), (84, 48), 22, 10
_MOST_NAMED, _NAME_ROOM, _LONGEST_NAME = 8, 110, 80  # rows, letters across all the columns, and in one name
_MOST_SMALL_CELLS = 12


class GapPicture:
    """The utility at one state of a greedy strategy."""

    def __init__(self, instance: Instance, progress: Progress, seen: Sequence[int]) -> None:
        self.gap = progress.gap
        rectangles = rectangles_of(instance, progress.state, tuple(seen))
        self.rectangles = list(islice(rectangles, MOST_DRAWN))
        self._undrawn = self.gap - sum(rectangle.area for rectangle in self.rectangles)

    def large(self, made: Observation | None, left_after: int | None) -> str:
        """With the test just `made`, what it removed is shaded and the rest is what is `left_after` it."""
        if len(self.rectangles) == 1 and not self._undrawn:
            (only,) = self.rectangles
            drawn = _named(only, made)
            drawn, look = (drawn, "") if drawn else (_alone(only, made), "alone")
            sums = " × ".join(number(side.length) for side in only.sides) if only.down else ""
            ending = "Testing stops when all are gone."
            if only.down:
                ending = only.across.wording.meaning or "An outcome removes whole columns or rows."
                ending += " Testing ends when a side is gone."
        else:
            drawn = (
                f'<div class="several">{"".join(_one_of_several(own, made) for own in self.rectangles)}</div>'
            )
            look = ""
            areas = [" × ".join(number(side.length) for side in own.sides) for own in self.rectangles]
            sums = " + ".join([*areas, *[f"{number(self._undrawn)} in others"] * bool(self._undrawn)])
            ending = "Each rectangle must lose a whole side."
        total = f"{sums} = {number(self.gap)}" if sums else number(self.gap)
        caption = f"<b>{total} {_cells(self.gap)} left.</b> {ending}"
        if left_after is not None:
            removed = number(self.gap - left_after)
            caption = f"<b>Of {total} {_cells(self.gap)}, {removed} removed: {number(left_after)} left.</b>"
        return (
            f'<div class="gap {look}" data-gap="{self.gap}">{drawn}<p class="sbfe-text">{caption}</p></div>'
        )

    def small(self, test: int, outcome: int, share: float) -> str:
        """`share` is the part of the whole gap that the outcome removes."""
        if self._undrawn:
            plates = [_plate([(1 - share, 1)], [], 1, 1, "")]
        else:
            plates = [_plate_of(own, (test, outcome), "", _MOST_SMALL_CELLS) for own in self.rectangles]
        return f'<span class="small">{"".join(plates)}</span>'


def _cells(count: int) -> str:
    return "cell" if count == 1 else "cells"


def _plate(columns: Sequence[Span], rows: Sequence[Span], across: int, down: int, style: str) -> str:
    """The rectangle itself, with these columns and rows shaded, and lines between so many cells."""
    strips = [f'<i style="inset:0 {1 - end:.2%} 0 {start:.2%}"></i>' for start, end in columns if end > start]
    strips += [f'<i style="inset:{start:.2%} 0 {1 - end:.2%}"></i>' for start, end in rows]
    return f'<span class="plate" style="--across:{across};--down:{down};{style}">{"".join(strips)}</span>'


def _plate_of(
    rectangle: Rectangle, made: Observation | None, style: str, most_cells: int = MOST_CELLS
) -> str:
    """Cells are ruled only while they can be counted."""
    sides = (rectangle.across, rectangle.down)
    columns, rows = (side.removed(*made) if side and made else [] for side in sides)
    across, down = (side.length if side and side.length <= most_cells else 1 for side in sides)
    return _plate(columns, rows, across, down, style)


def _size(rectangle: Rectangle, room: tuple[int, int]) -> str:
    """The scale is that of the start, so that the rectangle visibly shrinks from step to step."""
    sides = rectangle.sides
    if len(sides) == 1:
        return (
            f"width:{max(_THINNEST, room[0] * (sides[0].length / sides[0].utility.goal)):.0f}px;height:22px"
        )
    # Each is a fraction of whole numbers, which may be far past a float's range.
    longest = max(side.utility.goal for side in sides)
    starts = [max(side.utility.goal / longest, 0.15) for side in sides]
    scale = min(room[0] / starts[0], room[1] / starts[1], _LARGEST_CELL * min(longest, MOST_CELLS))
    width, height = (
        scale * start * (own.length / own.utility.goal) for own, start in zip(sides, starts, strict=True)
    )
    return f"width:{max(_THINNEST, width):.0f}px;height:{max(_THINNEST, height):.0f}px"


def _label(side: Side, arrow: str) -> str:
    return f'<span aria-hidden="true">{arrow} </span>{number(side.length)} {escape(side.text)}'


def _alone(rectangle: Rectangle, made: Observation | None) -> str:
    down = f'<span class="down">{_label(rectangle.down, "↕")}</span>' if rectangle.down else ""
    across = f'<span class="across">{_prefix(rectangle)}{_label(rectangle.across, "↔")}</span>'
    return f"{across}{_plate_of(rectangle, made, _size(rectangle, _ROOM))}{down}"


def _prefix(rectangle: Rectangle) -> str:
    return f"<b>{escape(clipped(rectangle.label, _LONGEST_NAME))}:</b> " if rectangle.label else ""


def _one_of_several(rectangle: Rectangle, made: Observation | None) -> str:
    labels = "<br>".join(map(_label, rectangle.sides, "↔↕"))
    plate = _plate_of(rectangle, made, _size(rectangle, _SHARED_ROOM))
    return f"<div>{plate}</div><span>{_prefix(rectangle)}{labels}</span>"


def _spelled_out(names: Sequence[str], numbering: str) -> str:
    lines = "".join(f"<li>{escape(clipped(name, 2 * _LONGEST_NAME))}</li>" for name in names)
    return f'<ol style="list-style:{numbering}">{lines}</ol>'


def _named(rectangle: Rectangle, made: Observation | None) -> str:
    """A name for each column and row, if they have names and are few. Otherwise nothing."""
    if (columns := rectangle.across.names) is None:
        return ""
    if rectangle.down is None:
        spans = rectangle.across.removed(*made) if made else []
        gone = [any(a <= (at + 0.5) / len(columns) <= b for a, b in spans) for at in range(len(columns))]
        cells = (
            f'<span class="{"gone" * own}">{escape(name)}</span>'
            for name, own in zip(columns, gone, strict=True)
        )
        heading = f'<span class="across">{_label(rectangle.across, "")}</span>'
        return f'{heading}<div class="elements">{"".join(cells)}</div>'
    rows = rectangle.down.names
    if rows is None or max(len(rows), len(columns)) > _MOST_NAMED:
        return ""
    key = ""  # Names that are too long for their places are spelled out below.
    if len(columns) * max(map(len, columns)) > _NAME_ROOM:
        key, columns = _spelled_out(columns, "upper-alpha"), list(ascii_uppercase[: len(columns)])
    if max(map(len, rows)) > _NAME_ROOM / 3:
        key, rows = key + _spelled_out(rows, "decimal"), [str(row) for row in range(1, len(rows) + 1)]
    heads, tails = ("".join(f"<span>{escape(name)}</span>" for name in names) for names in (columns, rows))
    return (
        f'<div class="named" style="--across:{len(columns)};--down:{len(rows)}">'
        f'<span class="across">{_prefix(rectangle)}{_label(rectangle.across, "↔")}</span>'
        f'<div class="heads">{heads}</div><div class="tails">{tails}</div>{_plate_of(rectangle, made, "")}'
        f'<span class="down">{_label(rectangle.down, "↕")}</span></div>{key}'
    )
