"""The condition for each outcome of a measurement, in a language of choice."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction

from sbfe.formula.decimals import exact_decimal
from sbfe.function.measurement.ranges import Range
from sbfe.function.measurement.scale import NumberScale, Scale, WordScale


@dataclass(frozen=True)
class Language:
    equals: str
    both: str
    either: str
    among: str
    not_among: str
    literal: Callable[[str], str]  # text, safely quoted
    closing: str  # of a list

    def condition(self, value: str, scale: Scale, outcomes: Collection[int]) -> str:
        """`value` is an expression."""
        pieces = [piece for piece, outcome in enumerate(scale.outcomes) if outcome in outcomes]
        if isinstance(scale, WordScale):
            has_others = pieces[-1] == len(scale.words)
            words = [word for piece, word in enumerate(scale.words) if (piece in pieces) != has_others]
            return self._among(value, list(map(self.literal, words)), negated=has_others)
        assert isinstance(scale, NumberScale)
        if scale.is_listed:
            return self._among(value, [_number(scale.ranges[piece].example) for piece in pieces])
        firsts = (scale.ranges[piece] for piece in pieces if piece - 1 not in pieces)
        lasts = (scale.ranges[piece] for piece in pieces if piece + 1 not in pieces)
        spans = (Range(a.low, b.high, a.has_low, b.has_high) for a, b in zip(firsts, lasts, strict=True))
        return self.either.join(self._within(value, span) for span in spans)

    def unlisted(self, value: str, scale: Scale | None) -> str | None:
        """The condition that a measurement which is added up has a value that the plan does not know."""
        if not isinstance(scale, NumberScale) or not scale.is_listed:
            return None
        return self._among(value, [_number(piece.example) for piece in scale.ranges], negated=True)

    def _among(self, value: str, literals: list[str], negated: bool = False) -> str:
        if len(literals) == 1 and not negated:
            return f"{value}{self.equals}{literals[0]}"
        return f"{value}{self.not_among if negated else self.among}{', '.join(literals)}{self.closing}"

    def _within(self, value: str, span: Range) -> str:
        if span.is_point:
            return self._among(value, [_number(span.example)])
        sides = ((span.low, ">=" if span.has_low else ">"), (span.high, "<=" if span.has_high else "<"))
        return self.both.join(f"{value} {op} {_number(end)}" for end, op in sides if end is not None)


def _number(x: Fraction) -> str:
    decimal = exact_decimal(x)
    return repr(float(x)) if decimal is None else f"{decimal:f}"


PYTHON = Language(" == ", " and ", " or ", " in [", " not in [", ascii, "]")
SQL = Language(
    " = ", " AND ", " OR ", " IN (", " NOT IN (", lambda text: "'" + text.replace("'", "''") + "'", ")"
)
