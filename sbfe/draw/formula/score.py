"""Recognises a formula that a reader would call a score, and finds the bands of its answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, Self

from sbfe.draw.formula.knowledge import Knowledge, Span, compared, span_of
from sbfe.draw.formula.wiring import SIGNS, Amount, FormulaPart, Wiring, amount_text
from sbfe.model.assignment import UNTESTED

_MOST_PARTS_ABOVE = 200  # The bands are found by trying each stretch on all of these.


class ScoreBand(NamedTuple):
    """The totals that give one answer, from where the band before it ends."""

    end: Amount
    has_end: bool
    answer: str


@dataclass(frozen=True)
class Scorecard:
    """One sum, on which alone the answer depends. Unlike the engine's scores, it keeps the units as typed."""

    name: str
    terms: Sequence[tuple[Fraction, FormulaPart]]
    whole: Span  # the least and the greatest total
    bands: Sequence[ScoreBand]

    @classmethod
    def of(cls, wiring: Wiring) -> Self | None:
        if len(wiring.root.inputs) > 1:
            return None
        top, above, comparisons = wiring.root.inputs[0], set[FormulaPart](), list[FormulaPart]()
        stack = [top]
        while stack:
            if (part := stack.pop()).test is not None or len(above) > _MOST_PARTS_ABOVE:
                return None
            if part.op == "compare":
                comparisons.append(part)
            elif part not in above:
                above.add(part)
                stack += part.inputs
        sums = [_sum_in(comparison) for comparison in comparisons]
        if len({_spelling(total) for total in sums}) != 1:
            return None
        total, blank = sums[0], Knowledge(wiring, (UNTESTED,) * len(wiring.kind.names))
        terms = [(weight, part) for weight, part in zip(total.weights, total.inputs, strict=True) if weight]
        whole = span_of(total, blank.spans)
        if whole.settled or not all(_is_plain(part) for _, part in terms):
            return None

        def answer(at: Amount) -> str:
            spans = {part: compared(Span(at, at), part.sign, part.amount) for part in comparisons}
            for part in sorted(above, key=lambda part: part.number):
                spans[part] = span_of(part, spans)
            place = int(spans[top].low)
            return list(wiring.answers)[place] if top.gives_names else ("false", "true")[place]

        ends = sorted(
            {*whole, *(part.amount for part in comparisons if whole.low < part.amount < whole.high)}
        )
        is_whole = _is_whole(total)
        bands = [ScoreBand(whole.low, True, answer(whole.low))]
        for low, high in pairwise(ends):
            # Between 2 and 3 a sum of whole numbers has no value, and so no answer to show.
            inside = (
                bands[-1].answer
                if is_whole and high - low <= 1 and low % 1 == 0
                else answer(Fraction(low + high, 2))
            )
            bands += [ScoreBand(high, False, inside), ScoreBand(high, True, answer(high))]
        kept = [band for band, after in pairwise(bands) if band.answer != after.answer]
        return cls(total.name or top.name, terms, whole, [*kept, bands[-1]])

    def band_text(self, place: int) -> str:
        """Which totals it has."""
        band = self.bands[place]
        if place:
            before = self.bands[place - 1]
            if before.end == band.end and not before.has_end and place < len(self.bands) - 1:
                return f"= {amount_text(band.end)}"
            return f"{SIGNS['>' if before.has_end else '>=']} {amount_text(before.end)}"
        return f"{SIGNS['<=' if band.has_end else '<']} {amount_text(band.end)}"


def _sum_in(comparison: FormulaPart) -> FormulaPart:
    if list(comparison.weights) == [1] and comparison.inputs[0].op == "sum":
        return comparison.inputs[0]
    return FormulaPart("sum", comparison.inputs, weights=comparison.weights)


def _spelling(total: FormulaPart) -> object:
    terms = zip(total.weights, total.inputs, strict=True)
    return total.amount, frozenset(
        (weight, term_text(part) if _is_plain(part) else part) for weight, part in terms
    )


def _is_plain(part: FormulaPart) -> bool:
    """Whether one row can say all of it. A score of deeper gates is drawn as gates."""
    return not part.inputs or (
        part.op in ("and", "or", "same") and len(part.inputs) <= 3 and not any(p.inputs for p in part.inputs)
    )


def _is_whole(total: FormulaPart) -> bool:
    amounts = (total.amount, *total.weights)
    return all(x.denominator == 1 for x in amounts) and all(part.op != "value" for part in total.inputs)


def term_text(part: FormulaPart) -> str:
    return part.name or f" {part.op} ".join(source.text for source in part.inputs) or part.text
