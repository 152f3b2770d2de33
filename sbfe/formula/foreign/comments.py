"""The comments of SQL and C, and Markdown's fences. Spaces take their place, so that offsets stay true."""

import re

from sbfe.formula.advice.messages import Fault
from sbfe.formula.reading.lexer import COMPARED_TEXT, HASH_COMMENT, QUOTED, plain_text

# In `a -- b >= 1` and `(a + b) // 2 >= 1`, the marks are arithmetic.
_SUM_GOES_ON = r"\ *+(?:[\d.]++[^\W\d]?|[^\W\d]\d*+)\ *+[-+*<>=]"
_COMMENT = re.compile(
    rf"""(?P<kept>{QUOTED} | {COMPARED_TEXT} | {HASH_COMMENT} | \\/)
    | (?m:^\ *+```\w*+\ *+$)
    | /\*(?s:.*?)(?:\*/|(?P<unclosed>\Z))
    | (?: // | (?<![^\s)])--++(?!>) | (?<![-<])--(?=\ ) ) (?!{_SUM_GOES_ON}) [^\n]*""",
    re.VERBOSE,
)
_GLUED = re.compile(rf"(?P<kept>{QUOTED} | {HASH_COMMENT}) | (?<=\#)[^\W\d][^\n]*", re.VERBOSE)


def without_comments(text: str) -> str:
    """
    >>> without_comments('a /* b */ or "c--d" -- e')
    'a         or "c--d"     '
    """
    return _blanked(_COMMENT, text)


def without_glued_comments(text: str) -> str:
    """The text with `b#note` taken for b and a comment, not for one name."""
    return _blanked(_GLUED, text)


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    pieces, position = [], 0
    for match in pattern.finditer(plain_text(text)):
        if match.lastgroup == "unclosed":
            raise Fault("This comment is never closed. Add */.", match.start(), match.start() + 2)
        if match.lastgroup != "kept":
            pieces += [text[position : match.start()], re.sub(".", " ", match[0])]
            position = match.end()
    return "".join(pieces) + text[position:]
