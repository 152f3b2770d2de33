"""Which lines of a formula are worth showing back to whoever typed them."""

import re
from functools import lru_cache

from sbfe.formula.syntax import Line, Parsed, Sum
from sbfe.formula.writing.printer import to_text

_MOST_LINES, _LONGEST_TEXT = 200, 20_000  # Beyond these it was imported, and is not read line by line.
_LONGEST_LINE = 140  # The picture of a longer line is easier to read than its mathematics.
_NO_NEWS = re.compile(r"[\s*]|(?<==)=")
# Brackets around one comparison, or around one negation, settle no doubt.
_PLAIN_BRACKETS = re.compile(r"""(?<!\w)\(((?:(?!\b(?:and|or|xor|nand|nor|if)\b|->)[^()])*)\)""")
_AROUND_A_CONDITION = re.compile(r"(?<=if)\(+|\)+(?=then)")


@lru_cache(maxsize=4)
def worth_typesetting(parsed: Parsed, typed: str) -> list[Line]:
    """Those whose reading is not what was typed: it has more brackets, or comes from another notation.

    >>> from sbfe.formula.reading.parse import parse
    >>> texts = ["2*a + b >= 2", "if x > 6 and (b or not c) then a else d", "a or b and c", "ab + c'"]
    >>> [len(worth_typesetting(parse(text), text)) for text in texts]
    [0, 0, 1, 1]
    """
    if len(typed) > _LONGEST_TEXT:
        return []
    spelling = _spelling(typed)
    return [
        Line(line.name or (f"f{number}" if isinstance(line.body, Sum) else None), line.body)
        for number, line in enumerate(parsed.written[:_MOST_LINES], 1)
        if len(text := to_text(line.body)) <= _LONGEST_LINE and _spelling(text) not in spelling
    ]


def _spelling(text: str) -> str:
    return _AROUND_A_CONDITION.sub("", _NO_NEWS.sub("", _PLAIN_BRACKETS.sub(r"\1", text)).lower())
