"""How each strategy looks. One that is not in the catalogue, such as a user's own, is grey."""

from sbfe.strategy.catalogue import STRATEGIES
from sbfe.strategy.machinery.definition import GREY, Look

NEUTRAL = GREY.colour
LOSS = "#d5371f"
INK, MUTED, LINE = "#1c2330", "#525b6b", "#6b7482"  # on paper; a page's style sheet follows its theme
# For tests. They are light enough for dark text, and none is the red of a loss.
_TINTS = "8ecae6 ffd08a b5e3a1 d3bdf0 fff09a 93dccd f7bcd8 b3bff5 dfc7a7 d5e57f 7fdbe8 e9a6ee"


def look(strategy: str) -> Look:
    return STRATEGIES[strategy].look if strategy in STRATEGIES else GREY


def colour(strategy: str) -> str:
    return look(strategy).colour


def short_name(strategy: str) -> str:
    return STRATEGIES[strategy].short if strategy in STRATEGIES else strategy


def full_name(strategy: str) -> str:
    if strategy not in STRATEGIES:
        return strategy
    title, short = STRATEGIES[strategy].title, STRATEGIES[strategy].short
    return f"{title} ({short})" if short.isupper() else title


def tint(test: int) -> str:
    """A test's colour in a cost map. When the colours run out they come again, a shade darker."""
    tints = _TINTS.split()
    again, place = divmod(test, len(tints))
    return "#" + bytes(round(part * (1 - 0.1 * (again % 3))) for part in bytes.fromhex(tints[place])).hex()
