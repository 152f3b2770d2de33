"""From text to tokens, each of which knows its place in the text as typed."""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction

from sbfe.formula import names
from sbfe.formula.advice.messages import LINE_BREAKS, Fault
from sbfe.formula.reading.tokens import ENDS_OPERAND, FUNCTIONS, MEANINGS, Token
from sbfe.model.limits import MAX_DIGITS, MAX_NESTING

_SYMBOLS = sorted((s for s in MEANINGS if not s.lstrip("\\").isalpha()), key=len, reverse=True)
# These are for `re.VERBOSE` and `plain_text`. A # between two letters or digits is part of a name.
# The second of a doubled quote opens nothing, or an unclosed name would be read again from each pair.
QUOTED = r""" (?<!")"(?>[^"\n]|"")*+" | ["“][^"“\n]*["“] """
COMPARED_TEXT = r"(?<=[=<>(,\s]) '(?>[^'\n]|'')*+'"
HASH_COMMENT = r"(?: (?<![\w\u0300])\# | \#(?!\w) ) [^\n]*"
_HIDDEN = re.compile(f"{QUOTED} | {COMPARED_TEXT} | {HASH_COMMENT}", re.VERBOSE)
_KEYWORDS = "|".join(filter(str.isalpha, MEANINGS))
_PATTERNS = {
    "skip": r"""[ $\u200b]+ | \#[^\n]* | ;(?=\ *+(?:[\n\#]|\Z)) | \\[,;:!\ ()\[\]]
        | \\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![A-Za-z])""",
    "newline": r"\n | \\\\",
    "word": rf"""(?i:{_KEYWORDS})(?=\#)
        | [^\W\d][\w\u0300\u200b]*+ (?:(?<=_)\{{\ ?[\w\u0300]+\ ?\}} | (?>\#\w[\w\u0300]*+)++)?""",
    "number": r"\d+(?:\.\d+)? | \.\d+",
    "quoted": QUOTED,
    "barred": r"\\(?:bar|overline)\{(?P<letter>[^\W\d])\}(?P<index>_(?:\d+|\w|\{\w+\}))",
    "text": r"\\(?:text(?:it|rm|bf|tt)?|math(?:it|rm|bf|sf|tt)|operatorname)\{(?P<content>[^{}\n]*)\}",
    "fraction": r"\\[dt]?frac\{(?P<above>\d+)\}\{(?P<below>\d+)\}",
    "slip": r"=>(?=\ *+-?\ *+\.?\d) | =< | <-(?![->]|\ *+\.?\d) | \.\.\.",
    "symbol": r"\\[A-Za-z]+ | " + "|".join(map(re.escape, _SYMBOLS)) + " | .",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.VERBOSE)
_TEXT = re.compile(r"'(?>[^'\n]|'')*+'|[‘’][^’\n]*+’")
_BEFORE_DATE = re.compile(r"between ++'\d", re.IGNORECASE)
_BRACKET_NEXT = re.compile(r"[ $]*+(?:\\left)?[(\[]")
# A long table may be grouped with spaces, and go on over lines that hold nothing but its rows.
_BITS = re.compile(r"[ \n]*+(\d[\d _]*+(?>\n++ *+[01]{2}[01 _]*+(?=\n|\Z))*+)")
_STRAYS = {"?", ";", "∑", "∏", r"\sum", r"\prod", r"\Sigma", r"\Pi"}  # only other notations use these
_CLOSERS = {"(": ")", "[": "]", "{": "}"}

_QUOTE_HINT = 'If it is part of a name, put the name in double quotes, as in "age > 65".'
_UNCLOSED = 'This quote is never closed. Add a " after the name.'
_ELLIPSIS = "Dots cannot stand for terms. Write every term out."
_BARE_ROWS = "For a truth table, write table(a, b) = 0110. For a number, drop the leading 0."
_HINTS = {
    "=>": '"=>" means "implies". For "at least", write >=. To imply a number, write ->.',
    "=<": 'For "at most", write <=.',
    "<-": 'There is no "<-". Turn the implication round and write ->, or write "< -" to compare.',
    **dict.fromkeys(("...", "…", "⋯", r"\dots", r"\ldots", r"\cdots", r"\sum", "∑"), _ELLIPSIS),
    **dict.fromkeys('"“', _UNCLOSED),
    **dict.fromkeys("‘`", 'A name goes in double quotes, as in "chest pain".'),
    ".": f'A dot is no operator. For "and", write & or *. {_QUOTE_HINT}',
    ";": "Put each formula on a line of its own, and separate arguments with commas.",
    "%": f"A % goes only after a number that a name is compared with, as in oxygen < 94%. {_QUOTE_HINT}",
    "?": "For a choice, write: if a then b else c. " + _QUOTE_HINT,
}


def tokenize(text: str) -> list[Token]:
    """The tokens of `text`, with brackets matched and no NEWLINE inside them."""
    tokens: list[Token] = []
    opened: list[Token] = []
    for token in _scan(text):
        if token.type == "OPEN":
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise token.fault(f"Brackets are nested deeper than the limit of {MAX_NESTING}.")
        elif token.type == "CLOSE":
            _close(opened, token)
        elif token.type == "NEWLINE" and opened:
            continue
        tokens.append(token)
    if opened:
        raise opened[-1].fault(f'This bracket is never closed. Add "{_CLOSERS[opened[-1].value]}".')
    return tokens


def refuse_strays(tokens: list[Token]) -> None:
    for token in tokens:
        if token.type == "STRAY":
            raise token.fault(_HINTS.get(token.value) or _unknown(token.value))


def plain_text(text: str) -> str:
    """The text as the patterns see it, character for character."""
    return text.translate({ord(c): _stand_in(c) for c in set(text)})


def code_of(text: str) -> str:
    """`plain_text`, with all that is quoted or a comment blanked out after its first character."""
    return _HIDDEN.sub(
        lambda match: match[0][0].replace("“", '"').ljust(len(match[0]), "\0"), plain_text(text)
    )


def _close(opened: list[Token], closer: Token) -> None:
    if not opened:
        raise closer.fault("This bracket closes nothing. Remove it, or add the opening one.")
    opener = opened.pop().value
    if _CLOSERS[opener] != closer.value:
        raise closer.fault(f'The open bracket is "{opener}". Close it with "{_CLOSERS[opener]}".')


def _scan(text: str) -> Iterator[Token]:
    plain = plain_text(text)
    position, in_table, after_operand = 0, False, False
    while match := _TOKEN.match(plain, position):
        if not after_operand and (quoted := _TEXT.match(plain, position)):  # there, a ' negates
            position, after_operand = quoted.end(), True
            yield _text(quoted, text)
            continue
        position = match.end()
        if match.lastgroup == "skip":
            continue
        for token in _read(match, text):
            if in_table and token.type in ("COMPARE", "DEFINE") and token.value in ("=", ":="):
                token, in_table = _bits(plain, token), False
                position = token.end
            in_table |= token.type == "TABLE"
            after_operand = token.type in ENDS_OPERAND and not _BEFORE_DATE.match(plain, token.start)
            yield token


def _text(match: re.Match[str], text: str) -> Token:
    typed = text[slice(*match.span())]
    content = names.normal_text(typed[1:-1].replace("''", "'"))
    if reason := content and names.name_fault(content):
        raise Fault(reason.replace("name", "text"), *match.span())
    return Token("TEXT", content, *match.span(), typed)


def _stand_in(character: str) -> str:
    """The one character that the patterns see in place of this one, so that offsets stay true."""
    if character in LINE_BREAKS:
        return "\n"
    if character.isspace():
        return " "
    if names.is_invisible(character):
        return "\u200b"
    if names.is_mark(character) or "₀" <= character <= "₉":
        return "\u0300"
    if character in "“”„‟«»＂":
        return "“"
    if character in "−–—‐‑‒":
        return "-"
    if character.isdecimal():
        return str(unicodedata.decimal(character))
    if character.isalnum() and not character.isalpha():
        return "\ufffd"  # ² and ½ would otherwise pass for letters
    return names.plain_character(character)


def _read(match: re.Match[str], text: str) -> list[Token]:
    start, end = match.span()
    seen, typed = match.group(), text[start:end]
    match match.lastgroup:
        case "word":
            return _words(names.normal_name(typed), match, typed)
        case "symbol" if seen in MEANINGS:
            return [Token(*MEANINGS[seen], start, end, typed)]
        case "symbol" if seen in _STRAYS:
            return [Token("STRAY", seen, start, end, seen)]
        case "newline":
            return [Token("NEWLINE", "", start, end)]
        case "number" if seen[0] == "0" and seen[1:] and not seen.strip("01"):
            raise Fault(_BARE_ROWS, start, end)
        case "number":
            return [Token("NUMBER", seen, start, end, typed, _number(seen, match))]
        case "fraction":
            return [Token("NUMBER", seen, start, end, typed, _fraction(match))]
        case "quoted":
            return [_name(typed[1:-1].replace('""', '"'), match, typed)]
        case "barred":
            return [
                Token("NOT", "!", start, end, typed),
                _name(match["letter"] + match["index"], match, typed),
            ]
        case "text":
            content = names.normal_name(text[slice(*match.span("content"))].replace("\\_", "_"))
            return _words(content, match, typed) if names.is_word(content) else [_name(content, match, typed)]
    raise Fault(_HINTS.get(seen) or _unknown(typed), start, end)


def _words(word: str, match: re.Match[str], typed: str) -> list[Token]:
    keyword, (start, end) = word.lower(), match.span()
    if keyword in MEANINGS:
        return [Token(*MEANINGS[keyword], start, end, typed)]
    if keyword in FUNCTIONS and _BRACKET_NEXT.match(match.string, end):
        return [Token(FUNCTIONS[keyword], keyword, start, end, typed)]
    return [Token("NAME", name, start, end, typed) for name in names.split_run(word)]


def _name(spelling: str, match: re.Match[str], typed: str) -> Token:
    name = names.normal_name(spelling)
    if reason := names.name_fault(name):
        raise Fault(reason, *match.span())
    return Token("NAME", name, *match.span(), typed)


def _number(digits: str, match: re.Match[str]) -> Fraction:
    whole, _, decimals = digits.partition(".")
    if len(whole + decimals) > MAX_DIGITS:
        raise Fault(f"This number has more digits than the limit of {MAX_DIGITS}.", *match.span())
    return Fraction(int(whole + decimals), 10 ** len(decimals))


def _fraction(match: re.Match[str]) -> Fraction:
    below = _number(match["below"], match)
    if not below:
        raise Fault("This divides by zero.", *match.span())
    return _number(match["above"], match) / below


def _bits(plain: str, equals: Token) -> Token:
    match = _BITS.match(plain, equals.end)
    if not match:
        raise equals.fault("The table's rows belong after this, as in table(a, b) = 0110.")
    start, end = match.span(1)
    if wrong := re.search("[2-9]", match[1]):
        raise Fault("Each row of a truth table is 0 or 1.", start + wrong.start(), start + wrong.end())
    return Token("BITS", re.sub("[ _\n]", "", match[1]), start, end, match[1])


def _unknown(typed: str) -> str:
    if len(typed) > 1:
        return f"The command {names.clip(typed)} is not part of the language. {_QUOTE_HINT}"
    shown = f'"{typed}"' if typed.isprintable() else f"U+{ord(typed):04X}"
    return f"The character {shown} is not part of the language. {_QUOTE_HINT}"
