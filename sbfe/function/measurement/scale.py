"""How a measurement's values fall into outcomes. Values that the formula cannot tell apart share one."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real

import numpy as np

from sbfe.formula.names import clip, normal_text
from sbfe.formula.numbers import read_number
from sbfe.formula.writing.printer import quote_text
from sbfe.function.measurement.ranges import Range
from sbfe.model.arrays import Floats, Ints
from sbfe.model.lazy import cached_property

NOWHERE = -1
_MOST_LISTED = 8  # More values than this do not fit in a message.


class Misfit(Exception):
    """Completes a sentence whose subject is a value."""


class Scale(ABC):
    """A piece is a range or a word, and has one row in the editor. An outcome is one piece or several."""

    keys: list[str]  # of the pieces, as a file writes them

    def __init__(self, outcomes: Sequence[int]) -> None:
        self.outcomes = outcomes  # by piece
        self.arity = max(outcomes) + 1

    @abstractmethod
    def pieces_under(self, key: str) -> Sequence[int]:
        """Those that a key of `values` touches. Raises Misfit."""

    @abstractmethod
    def piece_of(self, value: object) -> int:
        """Raises Misfit."""

    @abstractmethod
    def piece_text(self, piece: int, name: str = "") -> str: ...

    @abstractmethod
    def example(self, key: str) -> float | str:
        """A value that the key stands for."""

    def pieces_of(self, outcome: int) -> list[int]:
        return [piece for piece, own in enumerate(self.outcomes) if own == outcome]

    def outcome_under(self, key: str) -> int:
        pieces = self.pieces_under(key)
        if len({self.outcomes[piece] for piece in pieces}) > 1:
            parts = " and ".join(self.keys[piece] for piece in pieces[:2])
            raise Misfit(f"is split by the formula, which tells {parts} apart. Give each a probability.")
        return self.outcomes[pieces[0]]

    def text(self, outcome: int, name: str = "") -> str:
        texts = [self.piece_text(piece, name) for piece in self.pieces_of(outcome)]
        return " or ".join(texts) if name or any(" " in text for text in texts) else ", ".join(texts)


class NumberScale(Scale):
    """The ranges rise. They cover the line, unless the measurement is added up: then each is one number."""

    def __init__(self, ranges: Sequence[Range], outcomes: Sequence[int]) -> None:
        super().__init__(outcomes)
        self.ranges, self.keys = ranges, [piece.key for piece in ranges]
        self.is_listed = ranges[0].is_point
        self._starts, self._ends = [piece.start for piece in ranges], [piece.end for piece in ranges]

    def pieces_under(self, key: str) -> Sequence[int]:
        if (asked := Range.read(key)) is None:
            raise Misfit(
                "is text, but the formula compares this with numbers. Write 1.5, or a range like (1, 2]."
            )
        pieces = range(bisect_right(self._ends, asked.start), bisect_left(self._starts, asked.end))
        if not pieces:
            raise self._unlisted()
        return pieces

    def piece_of(self, value: object) -> int:
        number = int(value) if isinstance(value, bool | np.bool_) else value
        exact = read_number(number) if isinstance(number, Real | Decimal | str) else None
        if exact is None:
            raise Misfit("is not a number, but the formula compares this with numbers.")
        if (piece := int(self.pieces_at(np.array([float(exact)]))[0])) == NOWHERE:
            raise self._unlisted()
        return piece

    def pieces_at(self, numbers: Floats) -> Ints:
        """In floats, as the exported code compares."""
        lows, open_below = self._lows
        pieces = np.searchsorted(lows, numbers, "right") - 1
        pieces -= (lows[pieces] == numbers) & open_below[pieces]
        return np.where(lows[pieces] == numbers, pieces, NOWHERE) if self.is_listed else pieces

    @cached_property
    def _lows(self) -> tuple[Floats, Ints]:
        lows = np.array([-np.inf if piece.low is None else float(piece.low) for piece in self.ranges])
        return lows, np.array([not piece.has_low for piece in self.ranges])

    def _unlisted(self) -> Misfit:
        listed = ", ".join(self.keys[:_MOST_LISTED]) + ", …" * (len(self.keys) > _MOST_LISTED)
        return Misfit(f"is in no range: the formula adds this up, so it must be one of {listed}.")

    def piece_text(self, piece: int, name: str = "") -> str:
        return self.ranges[piece].text(name)

    def example(self, key: str) -> float:
        number = (Range.read(key) or self.ranges[0]).example
        return int(number) if number.denominator == 1 else float(number)


class WordScale(Scale):
    """The words that the formula names, and last any other."""

    def __init__(self, words: Sequence[str], outcomes: Sequence[int], others: Iterable[str] = ()) -> None:
        super().__init__(outcomes)
        self.words, self._places = words, {word: piece for piece, word in enumerate(words)}
        other = next(
            key for brackets in range(99) if (key := f"{'(' * brackets}other{')' * brackets}") not in words
        )
        self.keys = [*words, other]
        self._others = [word for word in others if word not in self.keys]

    def pieces_under(self, key: str) -> Sequence[int]:
        return [self.piece_of(key)]

    def piece_of(self, value: object) -> int:
        if not isinstance(value, str):
            raise Misfit("is not text, but the formula compares this with text.")
        return self._places.get(normal_text(value), len(self.words))

    def piece_text(self, piece: int, name: str = "") -> str:
        if piece < len(self.words):
            return f"{name} = {quote_text(self.words[piece])}" if name else self.words[piece]
        listed = clip(",\u00a0".join([*self._others[:2], self.keys[-1]]))
        return f"{name} is {listed}" if name else listed

    def example(self, key: str) -> str:
        return key


def chances_on(scale: Scale, values: Iterable[tuple[str, Fraction]]) -> list[Fraction]:
    """Of each outcome. Raises Misfit, with the key."""
    chances = [Fraction(0)] * scale.arity
    for key, p in values:
        try:
            chances[scale.outcome_under(key)] += p
        except Misfit as misfit:
            raise Misfit(f'"{clip(key)}" {misfit}') from None
    total = sum(chances)
    return [p / total for p in chances]
