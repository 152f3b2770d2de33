"""What a name is, so that a formula and a table spell it the same way."""

import re
import unicodedata
from collections.abc import Iterable

from sbfe.model.text import listed

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff"))
_VISIBLE = re.compile(rf"[^\s{''.join(map(chr, _INVISIBLE))}]")
_JOINERS = "\u200c\u200d"  # invisible too, but part of the spelling in Persian and Indic scripts
_BRACED_INDEX = re.compile(r"_\{ ?(\w+) ?\}\Z")
_SHORT = re.compile(r"[^\W\d_][\u0300-\u036f]*(?:\d+|_\d+|_[^\W\d_])?")
_RUN = re.compile(r"([^\W\d_])_?\d+(?:\1_?\d+)+")
INDEXED_LETTER = re.compile(r"[^\W\d_](?:_?\d+)?")


def normal_name(typed: str) -> str:
    """The one spelling of a name: composed accents, plain spaces and, in a single word, a plain index.

    >>> [normal_name(typed) for typed in ("x₁", "x_{1}", " chest\u00a0pain ")]
    ['x1', 'x_1', 'chest pain']
    """
    if typed.isascii() and typed.isidentifier():
        return typed
    name = unicodedata.normalize("NFC", " ".join(typed.translate(_INVISIBLE).split()))
    word = "".join(map(plain_character, _BRACED_INDEX.sub(r"_\1", name)))
    return unicodedata.normalize("NFC", word) if is_word(word) else name


def normal_text(typed: str) -> str:
    """The one spelling of a category or an answer. Letter case and inner spaces count."""
    return unicodedata.normalize("NFC", typed.strip())


def plain_character(character: str) -> str:
    """Undo the styling of a subscript digit, an equation editor's italic or a full-width character."""
    styled = (
        "₀" <= character <= "₉"
        or "\U0001d400" <= character <= "\U0001d7ff"
        or "\uff01" <= character <= "\uff5e"
        or character == "ℎ"
    )
    return unicodedata.normalize("NFKC", character) if styled else character


def is_letter(character: str) -> bool:
    return character.isalpha() or character == "_"


def is_mark(character: str) -> bool:
    """Whether this belongs to the letter before it, as an accent or a vowel sign does."""
    return unicodedata.category(character).startswith("M") or character in _JOINERS


def is_invisible(character: str) -> bool:
    return ord(character) in _INVISIBLE


def is_empty(typed: str) -> bool:
    return _VISIBLE.search(typed) is None


def is_word(name: str) -> bool:
    return (
        bool(name) and is_letter(name[0]) and all(is_letter(c) or c.isdecimal() or is_mark(c) for c in name)
    )


def is_short(name: str) -> bool:
    """One letter with an optional index. Only such names may stand side by side."""
    return _SHORT.fullmatch(name) is not None


def split_run(word: str) -> list[str]:
    """The names in a word: several where one letter repeats with an index.

    >>> split_run("x1x2"), split_run("H1N1")
    (['x1', 'x2'], ['H1N1'])
    """
    return INDEXED_LETTER.findall(word) if _RUN.fullmatch(word) else [word]


def name_fault(name: str) -> str | None:
    """Why this normal name cannot be used, if it cannot."""
    if not name:
        return "The name is empty."
    unfit = next((c for c in name if _is_unfit(c)), None)
    return unfit and f"The name holds the unprintable character U+{ord(unfit):04X}. Remove it."


def _is_unfit(character: str) -> bool:
    # XML cannot carry these, so they would break every drawing.
    return unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"


def printable(text: str) -> str:
    return "".join(" " if c.isspace() else "\ufffd" if _is_unfit(c) else c for c in text)


def clip(text: str, width: int = 60) -> str:
    """User text made short and printable, for a message."""
    return printable(text if len(text) <= width else text[: width - 1] + "…")


def quoted_names(names: Iterable[str], most: int) -> str:
    return listed([f'"{clip(name)}"' for name in names], most)
