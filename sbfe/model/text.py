"""One way to write a number or a list, everywhere."""

import math
from decimal import Decimal


def number(value: float, digits: int = 4) -> str:
    """A short form that keeps every whole digit.

    >>> number(13.700000001), number(123456.7), number(0.000012345), number(2**1000), number(3.3125)
    ('13.7', '123,457', '1.235e-05', '1.072e+301', '3.313')
    """
    if isinstance(value, int) and abs(value) >= 10**15:
        return f"{Decimal(value):.{digits - 1}e}"
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:,.0f}"
    # The nudge rounds a half up, as people do, whichever side of it float noise has left it.
    return f"{value * (1 + 1e-13):.{digits}g}"


def percent(share: float) -> str:
    """Never rounds a possible event to 0% or an uncertain one to 100%.

    >>> percent(0.164), percent(0.99999), percent(1.0)
    ('16.4%', '>99.9%', '100%')
    """
    return ">99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{number(100 * share, 3)}%"


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def listed(words: list[str], most: int | None = None) -> str:
    """Past `most` words the rest are counted, unless there is just one, which takes no more room by name.

    >>> listed(["a", "b", "c"], most=2), listed(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
