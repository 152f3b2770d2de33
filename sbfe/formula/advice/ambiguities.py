"""Warnings for text that has one reading in the language, but may have been meant another way."""

import re
from collections.abc import Iterator
from itertools import pairwise

from sbfe.formula.advice.comparisons import comparison_doubts
from sbfe.formula.advice.messages import Note, Repair
from sbfe.formula.advice.new_names import name_doubts
from sbfe.formula.names import clip, is_short, normal_name
from sbfe.formula.reading.lines import Statement
from sbfe.formula.reading.tokens import Token
from sbfe.formula.writing.printer import quote_name

_EXPONENT = re.compile(r"[eE]\d+")
_SIGN_IN_NAME = re.compile(r"#\w*+| #\d\w*+")
_NAME_WITH_SIGN = re.compile(rf"\b\w++(?:{_SIGN_IN_NAME.pattern})")
_SIGN_AS_OR = re.compile(
    r" *+# *+[!(]*+[A-Za-z]\d*+(?>\)*+ *+[&#] *+[!(]*+[A-Za-z]\d*+)*+\)*+[ ;]*+(?:[\r\n]|\Z)"
)


def doubts(statements: list[Statement], ranking: bool, text: str) -> Iterator[Note]:
    has_comments = "#" in text
    for statement in statements:
        tokens = statement.body
        yield from _operator_doubts(tokens)
        yield from _hyphens(tokens)
        yield from _calls(tokens, text)
        yield from _comments(tokens, text) if has_comments else ()
        if not ranking:
            yield from comparison_doubts(statement, len(statements) == 1, text)
    yield from name_doubts(statements, ranking)


def _operator_doubts(tokens: list[Token]) -> Iterator[Note]:
    if carets := [token.replaced_by("&") for token in tokens if token.typed in ("^", "＾")]:
        yield Note('"^" was read as xor. For "and", write & or ∧.', Repair("Write & for ^", carets))
    for first, second in pairwise(tokens):
        if first.end != second.start:
            continue
        if first.type == "NUMBER" and _EXPONENT.fullmatch(second.typed):
            number, name = clip(first.typed), clip(second.typed)
            yield Note(f'{number}{name} was read as {number} times "{name}": numbers have no exponent.')
        elif first.typed == second.typed == "-":
            repair = Repair("Make it a comment", [(first.start, second.end, "#")])
            yield Note('"--" was read as two minus signs. A comment starts with #.', repair)
    if _chains_iff(tokens):
        yield Note('a <-> b <-> c was read as (a <-> b) <-> c. For "all equal", write a == b == c.')


def _hyphens(tokens: list[Token]) -> Iterator[Note]:
    for left, minus, right, after in zip(
        tokens, tokens[1:], tokens[2:], [*tokens[3:], tokens[-1]], strict=False
    ):
        if minus.value != "-" or minus.type != "SIGN":
            continue
        is_weight = right.type == "NUMBER" and after.type in ("NAME", "TIMES", "OPEN")
        if not is_weight and _looks_hyphenated(left, right):
            word = f"{left.typed}-{right.typed}"
            quoted = clip(quote_name(word))
            yield Note(
                f"{clip(word)} was read as a subtraction. If it is one name, write {quoted}.",
                Repair(f"Write {quoted}", [(left.start, right.end, quote_name(word))]),
            )


def _looks_hyphenated(left: Token, right: Token) -> bool:
    if left.type != "NAME" or right.type not in ("NAME", "NUMBER") or left.end + 1 != right.start:
        return False
    return any(token.typed.isalpha() and not is_short(token.value) for token in (left, right))


def _chains_iff(tokens: list[Token]) -> bool:
    seen = [False]  # for each open bracket, whether the formula in it has an iff so far
    for token in tokens:
        if token.type == "IFF" and seen[-1]:
            return True
        if token.type == "OPEN":
            seen.append(False)
        elif token.type == "CLOSE":
            seen.pop()
        elif token.type in ("IFF", "COMMA", "THEN", "ELSE"):
            seen[-1] = token.type == "IFF"
    return False


def _calls(tokens: list[Token], text: str) -> Iterator[Note]:
    """`f(x)` and `x[i]`, which are products."""
    spans = [
        (name.start, closer.end)
        for name, opener, inner, closer in zip(tokens, tokens[1:], tokens[2:], tokens[3:], strict=False)
        if opener.typed in ("(", "[") and closer.type == "CLOSE" and name.type == "NAME"
        if name.end == opener.start and inner.type in ("NAME", "NUMBER")
    ]
    edits = [(start, end, quote_name(normal_name(text[start:end]))) for start, end in spans]
    if edits:
        call, quoted = clip(text[slice(*spans[0])]), clip(edits[0][2])
        message = f'{call} was read as two things joined by "and". If it is one test, write {quoted}.'
        yield Note(message, Repair(f"Write {quoted}", edits))


def _comments(tokens: list[Token], text: str) -> Iterator[Note]:
    """A # that may not have been meant to start one."""
    for token in tokens:
        if token.type == "NAME" and token.is_bare and (match := _SIGN_IN_NAME.match(text, token.end)):
            name = text[token.start : match.end()]
            is_word = match[0][1:2].isalpha()  # which was tried as a name, and did not fit
            end = text.find("\n", token.end)
            alike = _NAME_WITH_SIGN.finditer(text, token.start, end if end > 0 else len(text))
            repair = Repair(f'Write "{clip(name)}"', [(*m.span(), quote_name(m[0])) for m in alike])
            yield Note(
                f'All after the # of "{clip(name)}" was dropped as a comment. A name with a # goes in double '
                "quotes, and a comment has a space on each side of its #.",
                None if is_word else repair,
            )
        elif token.type in ("NAME", "CLOSE") and (match := _SIGN_AS_OR.match(text, token.end)):
            repair = Repair("Write | for #", [(*match.span(), match[0].replace("#", "|"))])
            yield Note('All after # was dropped as a comment. For "or", write |.', repair)
