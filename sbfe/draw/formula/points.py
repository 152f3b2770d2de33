"""A score as its points against its cuts: a bar for each term, laid end to end under the bands of answers.

Points that are won come first and points that are lost last. So the answer is certain once no cut crosses
the bars that are still open.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from sbfe.draw.formula.drawing import MARKS, Drawing, size_of, straight
from sbfe.draw.formula.fit import MOST_PARTS
from sbfe.draw.formula.knowledge import Knowledge, Span, total
from sbfe.draw.formula.score import Scorecard, term_text
from sbfe.draw.formula.wiring import Amount, FormulaPart, amount_text
from sbfe.draw.formula.words import explained
from sbfe.draw.tree.layout import MARGIN, Size
from sbfe.model.assignment import UNTESTED
from sbfe.model.text import clipped

_ROW, _BAR, _HEAD, _FOOT = 23, 19, 32, 27
_WIDEST, _NARROWEST = 760, 220  # of the ruler
_LONGEST_NAME = 34


class _Row(NamedTuple):
    text: str
    won: Amount
    open: Amount
    lost: Amount
    part: FormulaPart | None  # None if it stands for several
    is_next: bool = False

    @property
    def stage(self) -> int:
        return 1 if self.open else 0 if self.won else 2


def draw_points(
    drawing: Drawing, score: Scorecard, known: Knowledge, next_test: int | None, room: Size, *, whole: bool
) -> None:
    """Unless the `whole` is asked for, the smallest terms share a row where the room is short."""
    rows = _rows(score, known, next_test)
    rows = _fewer(rows, MOST_PARTS if whole else int((room[1] - 2 * MARGIN - _HEAD - _FOOT) // _ROW))
    left = max(size_of([row.text])[0] for row in rows) + 34
    width = max(_NARROWEST, min(_WIDEST, room[0] - left - 2 * MARGIN - 34))

    def x(points: Amount) -> float:
        return width * float(Fraction(points - score.whole.low) / (score.whole.high - score.whole.low))

    least = score.whole.low + sum(row.won for row in rows)
    span, bottom = Span(least, least + sum(row.open for row in rows)), _HEAD + _ROW * len(rows)
    _draw_bands(drawing, score, known, x, bottom + _FOOT, len(rows))
    reached = score.whole.low
    for place, row in enumerate(rows):
        y = _HEAD + _ROW * (place + 0.5)
        drawing.current = len(drawing.nodes) if row.is_next and drawing.current is None else drawing.current
        classes = ("leaf" if row.part else "folded") + " next" * row.is_next
        drawing.begin(((width - left) / 2, y), (width + left, _ROW), classes, _record(row, known, next_test))
        drawing.words((-28 - size_of([row.text])[0] / 2, y), [row.text])
        if row.part:
            truth = None if row.open or row.part.op == "value" else bool(row.won)
            state = "unknown" if truth is None else str(truth).lower()
            drawing.box((-14, y), (_BAR, _BAR), f"event {state}", [MARKS[truth]], "circle")
        else:
            drawing.box((-14, y), (_BAR, _BAR), "name dashed", ["+"])
        drawing.curve(straight((0, y), (x(reached), y)), "leader", piece=False)
        _draw_bars(drawing, row, x, reached, y)
        # A term that may still score takes no room for what it has lost, which would overstate the total.
        reached += row.won + row.open + row.lost * (row.stage == 2)
    words = f"{'Total' if span.settled else 'Total may be'} {span}"
    record = {"kind": "leaf", "path": "total", "level": 2, "children": [], "title": words}
    y = bottom + _FOOT / 2 + 2
    drawing.begin(((width - left) / 2, y), (width + left, _ROW), "leaf", record)
    drawing.words((-6 - size_of(["total"])[0] / 2, y), ["total"])
    _draw_bar(drawing, x(span.low), max(x(span.high), x(span.low) + 3), y, "total", str(span), width)


def _rows(score: Scorecard, known: Knowledge, next_test: int | None) -> list[_Row]:
    blank, rows = Knowledge(known.wiring, (UNTESTED,) * len(known.seen)), []
    for weight, part in score.terms:
        whole, now = (total([weight], [each.spans[part]]) for each in (blank, known))
        text = clipped(term_text(part), _LONGEST_NAME)
        text = f"({text})" if weight < 0 and not part.name and (part.inputs or part.sign) else text
        if weight < 0:  # -2b is 2 for "not b", on a ruler that starts 2 lower.
            text = f"{text} (×{amount_text(weight)})" if part.op == "value" else f"not {text}"
        is_next = next_test is not None and any(leaf.test == next_test for leaf in (part, *part.inputs))
        rows.append(_Row(text, now.low - whole.low, now.high - now.low, whole.high - now.high, part, is_next))
    return sorted(rows, key=lambda row: row.stage)


def _fewer(rows: list[_Row], most: int) -> list[_Row]:
    """The next test and the largest terms keep their rows. The others share one for each stage."""
    ranked = sorted(range(len(rows)), key=lambda at: (not rows[at].is_next, -rows[at].open, -rows[at].won))
    for count in range(min(most, len(rows)), 0, -1):
        kept = set(ranked[:count])
        if count + len({rows[at].stage for at in ranked[count:]}) <= most:
            break
    else:
        kept = set(ranked[:1])
    fewer = [row for at, row in enumerate(rows) if at in kept]
    for stage in range(3):
        rest = [row for at, row in enumerate(rows) if at not in kept and row.stage == stage]
        won, undecided, lost = (sum(row[field] for row in rest) for field in (1, 2, 3))  # type: ignore[misc]
        text = f"{len(rest):,} {('won', 'more', 'lost')[stage]}"
        fewer += rest if len(rest) < 2 else [_Row(text, won, undecided, lost, None)]
    return sorted(fewer, key=lambda row: row.stage)


def _record(row: _Row, known: Knowledge, next_test: int | None) -> dict[str, Any]:
    record: dict[str, Any] = {"kind": "folded", "path": f"0.{row.stage}", "title": row.text, "facts": []}
    if row.part:
        record = explained(row.part, known, next_test) | {"title": term_text(row.part)}
        record |= {"kind": "leaf", "path": str(row.part.number)}
    shares: Sequence[tuple[str, Amount]] = [
        ("Points won", row.won),
        ("Points open", row.open),
        ("Points lost", row.lost),
    ]
    record["facts"] += [(name, amount_text(amount)) for name, amount in shares if amount]
    return record | {"level": 2, "children": []}


def _draw_bands(
    drawing: Drawing,
    score: Scorecard,
    known: Knowledge,
    x: Callable[[Amount], float],
    bottom: float,
    rows: int,
) -> None:
    top, width = known.wiring.root.inputs[0], x(score.whole.high)
    words = {} if known.wiring.kind.answer_is_of_input else {"false": "too little", "true": "enough"}
    texts = [
        f"{score.band_text(place)}: {words.get(band.answer, band.answer)}"
        for place, band in enumerate(score.bands)
    ]
    record = {
        "kind": "leaf",
        "path": str(top.number),
        "level": 1,
        "title": score.name or "The sum of the points",
    }
    record |= {"remark": f"{'; '.join(texts)}.", "children": [{"number": at + 1} for at in range(rows + 1)]}
    middle = _HEAD - 9 - _ROW / 2
    drawing.begin((width / 2, middle), (width, _ROW), "bands", record)
    cuts = [x(band.end) for band in score.bands[:-1]]
    labels = [clipped(text, _LONGEST_NAME) for text in texts]
    if sum(size_of([label])[0] + 8 for label in labels) > 1.2 * width:
        labels = [score.band_text(place) for place in range(len(texts))]
    edges = _spread([0.0, *cuts, width], [size_of([label])[0] + 8 for label in labels])
    for (start, end), band, label in zip(pairwise(edges), score.bands, labels, strict=True):
        classes = "band" + " true" * (known.value_text(top) == band.answer)
        drawing.box(((start + end) / 2, middle), (end - start, _ROW), classes, [label])
    for edge, cut in zip(edges[1:], cuts, strict=False):
        drawing.curve(
            straight((edge, middle + _ROW / 2), (cut, _HEAD), (cut, bottom + 2)), "cut", piece=False
        )


def _spread(edges: list[float], needs: list[float]) -> list[float]:
    """The edges of the bands, moved apart until each band has room for its words. Its cut then bends."""
    spread, width = edges[:], edges[-1]
    for at, need in enumerate(needs):
        spread[at + 1] = max(spread[at + 1], spread[at] + need)
    spread[-1] = max(width, sum(needs))
    for at, need in reversed(list(enumerate(needs))):
        spread[at] = min(spread[at], spread[at + 1] - need)
    return spread


def _draw_bars(drawing: Drawing, row: _Row, x: Callable[[Amount], float], start: Amount, y: float) -> None:
    shares = [("won", row.won), ("open", row.open), ("lost dashed", row.lost * (row.stage == 2))]
    drawn = [(classes, amount) for classes, amount in shares if amount]
    for classes, amount in drawn:
        text = amount_text(amount, signed=True) if classes == drawn[-1][0] else ""
        _draw_bar(drawing, x(start), x(start + amount), y, classes, text)
        start += amount


def _draw_bar(
    drawing: Drawing, start: float, end: float, y: float, classes: str, text: str, most: float = 1e9
) -> None:
    """Its words go inside it if they fit, and else beside it."""
    needed = size_of([text])[0] + 4
    drawing.box(
        ((start + end) / 2, y), (end - start, _BAR), f"bar {classes}", [text] * (needed <= end - start)
    )
    if text and needed > end - start:
        drawing.words((end + needed / 2 + 1 if end + needed < most else start - needed / 2 - 1, y), [text])
