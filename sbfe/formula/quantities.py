"""A measured value as people write one: `112 bpm`, `98%`, `<0.02`. Data and runs both read it here."""

import re
from fractions import Fraction
from typing import NamedTuple

from sbfe.formula.numbers import DecimalMark, read_number

_WORDS = (
    "years? yrs? yo months? weeks? wks? days? hours? hrs? minutes? mins? seconds? secs? ms "
    "mmhg cmh2o kpa hpa mpa pa bar psi bpm rpm hz khz beats breaths cells points? pts? units? percent "
    "kg mg mcg [uµμ]g ng pg lbs? oz tonnes? km cm mm [uµμ]m nm miles? mph kph ft inch(?:es)? "
    "ml dl [uµμ]l fl lit(?:re|er)s? mol mmol [uµμ]mol nmol pmol meq m?iu mosm "
    "degrees? deg celsius fahrenheit kw kwh kcal db ppm ppb kb mb gb tb usd eur gbp chf dollars? euros?"
)
_PER = r"\ ?/\ ?(?:[\d.]++\ ?)?[^\W\d]++[23²³]?"
_LONG = "|".join(_WORDS.split())
# These are for `re.VERBOSE`. A unit of one letter could be a variable, unless it is per something.
UNIT = rf"""(?: % | °\ ?[CF]? | (?i:{_LONG})[23²³]?(?>{_PER})*+(?:\ old)?
    | [gULm](?>{_PER})++ | /\ ?(?i:{_LONG})[3³]? )"""
LETTER_UNIT = "[gmshdLCFKVW]"

_CELL = re.compile(
    r"(?P<op>[<>]=?|[≤≥])? *+(?P<number>[-−+]?[\d.,][\d.,' ]*+(?:[eE][-+]?\d+)?)"
    r"(?P<unit>(?:[%°/]|[^\W\d])(?>[^\W\d]|[/°² ³]|(?<=[^\W\d])[23](?!\d))*+)?"
)
_PAIR = re.compile(r" *+(\d{1,9}) ?/ ?(\d{1,9})(?!\d)")
_LEAST_OF_A_PAIR = 20  # Nobody writes an improper fraction with so large a denominator.
_MULTIPLIERS = {"k", "K", "M", "B", "bn", "mn", "thousand", "million", "billion", "lakh", "crore"}


class Quantity(NamedTuple):
    number: Fraction
    unit: str = ""
    op: str = "="  # Any other says that the value is only known to lie on that side of the number.

    def amount(self, in_percent: bool) -> Fraction:
        """98% is 98 to a formula that cuts at 94, and 0.98 to one that cuts at 0.94."""
        return self.number / 100 if self.unit == "%" and not in_percent else self.number


def read_quantity(text: str, mark: DecimalMark = ".") -> Quantity | None:
    """None for what is not one number, such as a pair, a range or a date.

    >>> [read_quantity(text) and read_quantity(text)[1:] for text in ("<0.02", "7 mg/dL", "150/95", "3-5")]
    [('', '<'), ('mg/dL', '='), None, None]
    """
    if is_pair(text := text.strip()):
        return None
    if "%" not in text and (number := read_number(text, mark)) is not None:
        return Quantity(number)
    if not (match := _CELL.fullmatch(text)) or (unit := (match["unit"] or "").strip()) in _MULTIPLIERS:
        return None
    op = {"≤": "<=", "≥": ">="}.get(match["op"], match["op"] or "=")
    return None if (number := read_number(match["number"], mark)) is None else Quantity(number, unit, op)


def is_pair(text: str) -> bool:
    """Whether it opens as a blood pressure does, and not as a fraction."""
    match = _PAIR.match(text)
    return match is not None and int(match[1]) > int(match[2]) >= _LEAST_OF_A_PAIR


def same_unit(one: str, other: str) -> bool:
    """
    >>> same_unit("years", "yr"), same_unit("mg/dL", "mg / dl"), same_unit("kg", "lb")
    (True, True, False)
    """
    return _plain_unit(one) == _plain_unit(other)


_SYNONYMS = {"yr": "year", "yo": "year", "y": "year", "hr": "hour", "h": "hour", "min": "minute", "d": "day"}
_SYNONYMS |= {"sec": "second", "": "second", "wk": "week", "percent": "%", "bpm": "/min", "beats/min": "/min"}


def _plain_unit(unit: str) -> str:
    word = re.sub(r"old$|[ °]", "", unit.casefold()).replace("μ", "u").removesuffix("s")
    return _SYNONYMS.get(word, word)
