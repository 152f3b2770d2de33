"""What the readers of whole texts share."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sbfe.formula.advice.messages import LINE_BREAKS, Fault

_LINE = re.compile(rf"[^\s\ufeff](?:[^{LINE_BREAKS}]*\S)?")


class Translation(NamedTuple):
    formula: str  # in the language
    warnings: tuple[str, ...] = ()
    measures: bool = False  # whether all its variables are numbers, even one that is cut at 0 or 1


def filled_lines(text: str) -> Iterator[re.Match[str]]:
    """The lines that are not blank, without the space around them."""
    return _LINE.finditer(text)


def fault_at(place: re.Match[str], reason: str) -> Fault:
    return Fault(reason, *place.span())
