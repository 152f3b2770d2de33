"""Settle the operators that depend on their surroundings, so that the grammar need not.

In a comparison or a ranking, `+`, `*` and standing side by side are arithmetic. Elsewhere they are
"or" and "and", and bind as loosely as those do.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from sbfe.formula.advice.messages import Fault, Note, Repair
from sbfe.formula.names import clip, is_short
from sbfe.formula.reading.tokens import ENDS_OPERAND, SEPARATORS, STARTS_OPERAND, Token

NEEDS_COMPARISON = (
    'Weights and sums need a comparison, as in 2a + 3b >= 4. To order several sums, use the kind "rank".'
)


@dataclass(slots=True)
class _Segment:
    """A stretch between two separators, which is arithmetic if it or one around it holds a comparison."""

    outer: _Segment | None
    compares: bool = False
    arithmetic: bool = False


def settle_operators(tokens: list[Token], ranking: bool, warnings: list[Note]) -> list[Token]:
    """The tokens with `+` and `*` given their meaning, and an operator put between neighbours."""
    settled: list[Token] = []
    for index, (token, segment) in enumerate(zip(tokens, _segments(tokens, ranking), strict=True)):
        if index and token.type in STARTS_OPERAND and tokens[index - 1].type in ENDS_OPERAND:
            _check_neighbours(tokens, index, segment.arithmetic, warnings)
            settled.append(Token("TIMES" if segment.arithmetic else "AND", "", token.start, token.start))
        if token.type in ("SIGN", "TIMES") and not segment.arithmetic:
            token = _as_connective(token)
        elif token.type == "NOT_WORD" and segment.arithmetic and not segment.compares:
            token = replace(token, type="NOT")  # there is no comparison here for it to reach over
        elif token.type == "NOT_WORD":
            _loosen_nots(settled)
        settled.append(token)
    if {"OR", "SIGN"} <= {token.type for token in settled if token.typed == "+"}:
        warnings.append(
            Note('One formula has "+" both inside a comparison, as plus, and outside it, as "or".')
        )
    return settled


def names_by_use(tokens: list[Token], is_sum: bool) -> dict[bool, set[str]]:
    """By whether they stand in arithmetic."""
    names: dict[bool, set[str]] = {False: set(), True: set()}
    for token, segment in zip(tokens, _segments(tokens, is_sum), strict=True):
        if token.type == "NAME":
            names[segment.arithmetic].add(token.value)
    return names


def _segments(tokens: list[Token], ranking: bool) -> list[_Segment]:
    """The segment of each token. A bracket belongs to the segment around it."""
    stack = [_Segment(_Segment(None, arithmetic=ranking))]
    found = []
    for index, token in enumerate(tokens):
        if token.type == "CLOSE":
            stack.pop()
        elif token.type in SEPARATORS:
            stack[-1] = _Segment(stack[-1].outer)
        elif token.type == "COMPARE":
            stack[-1].compares = True
        found.append(stack[-1])
        if token.type == "OPEN":
            is_call = index > 0 and tokens[index - 1].type == "COUNT"
            stack.append(_Segment(None if is_call else stack[-1]))
    for segment in found:
        segment.arithmetic = segment.compares or (segment.outer is not None and segment.outer.arithmetic)
    return found


def _as_connective(token: Token) -> Token:
    if token.value == "-":
        raise token.fault(
            'A minus needs a comparison, as in a - b >= 0. For "not", write !. '
            'A name with a hyphen goes in double quotes, as in "x-ray".'
        )
    if token.value == "/":
        raise token.fault(
            'A "/" only divides numbers in a comparison. A name with one goes in double quotes.'
        )
    kind = "OR" if token.value == "+" else "AND"
    return Token(kind, kind.lower(), token.start, token.end, token.typed)


def _loosen_nots(settled: list[Token]) -> None:
    """In `!not a`, the symbol reaches as far as the word does."""
    index = len(settled) - 1
    while index >= 0 and settled[index].type == "NOT":
        settled[index] = replace(settled[index], type="NOT_WORD")
        index -= 1


def _check_neighbours(tokens: list[Token], index: int, arithmetic: bool, warnings: list[Note]) -> None:
    """Refuse the operands that meet at `index`, unless they plainly form a product."""
    left = next((tokens[i] for i in range(index - 1, -1, -1) if tokens[i].type != "PRIME"), tokens[0])
    right = next((tokens[i] for i in range(index, len(tokens)) if tokens[i].type != "NOT"), tokens[index])
    if left.type not in ENDS_OPERAND - {"PRIME"} or right.type not in STARTS_OPERAND:
        return  # a not with nothing to negate, which the grammar reports
    if _is_lone_v(tokens, index):
        raise right.fault(f'A lone "{right.typed}" could be a variable or "or". Write or, or write and.')
    if left.type == "NUMBER" and right.type in ("NAME", "OPEN", "COUNT", "TABLE", "CONSTANT"):
        if not arithmetic:
            raise Fault(NEEDS_COMPARISON, left.start, right.end)
    elif not (_may_touch(left) and (_may_touch(right) or (arithmetic and _may_be_weighted(left, right)))):
        raise _missing_operator(left, right)
    elif arithmetic and left.type == "NAME" and left.end < tokens[index].start:
        if left.typed in ("x", "X") and index > 1 and tokens[index - 2].type == "NUMBER":
            doubt = f'After a number, "{left.typed}" was read as a variable. For "times", write *.'
            warnings.append(Note(doubt, Repair("Write *", [left.replaced_by("*")])))
            return
        warnings.append(
            Note(f'In a sum, "{clip(left.value)}" and what follows it were multiplied. Is a + missing there?')
        )


def _is_lone_v(tokens: list[Token], index: int) -> bool:
    between = index + 1 < len(tokens) and tokens[index + 1].type in STARTS_OPERAND
    return between and tokens[index].typed in ("v", "V") and tokens[index - 1].type != "NUMBER"


def _may_touch(token: Token) -> bool:
    return token.type in ("OPEN", "CLOSE") or (token.type == "NAME" and is_short(token.value))


def _may_be_weighted(left: Token, right: Token) -> bool:
    """As in `(1/3) fever`."""
    return left.type == "CLOSE" and right.type in ("NAME", "COUNT")


def _missing_operator(left: Token, right: Token) -> Fault:
    first, second = clip(left.typed, 30), clip(right.typed, 30)
    reason = f"An operator is missing between {first} and {second}. Add one, such as and, or, +."
    if left.type == "NAME" and right.type in ("NAME", "NUMBER"):
        joined = f"{clip(left.value, 30)} {clip(right.value, 30)}"
        reason += f' If they are one name, put it in double quotes: "{joined}".'
    elif left.type == "NAME" and right.type == "OPEN":
        reason += " The functions are atleast, atmost, exactly, maj and table."
    elif left.type == right.type == "NUMBER":
        reason += " A number has no spaces in it."
    return Fault(reason, left.start, right.end)
