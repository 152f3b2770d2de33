"""Operators written as functions, as in spreadsheets, SymPy and Z3: `And(a, Or(b, c))`, `IF(a, b, c)`."""

from collections.abc import Callable
from itertools import pairwise

from sbfe.formula.foreign.groups import (
    Group,
    arguments,
    bracketed,
    ends_operand,
    joined,
    levels,
    spanning,
    word,
)
from sbfe.formula.reading.tokens import Token

Builder = Callable[[list[Group], Token], list[Token]]


def _gate(operator: str, negated: bool = False) -> Builder:
    def build(operands: list[Group], at: Token) -> list[Token]:
        return [word("!", at)] * negated + [joined(operator, ([operand] for operand in operands), at)]

    return build


def _equivalent(operands: list[Group], at: Token) -> list[Token]:
    return _gate("iff" if len(operands) == 2 else "==")(operands, at)


def _choice(operands: list[Group], at: Token) -> list[Token]:
    condition, then, otherwise = [*operands, word("false", at)][:3]
    return [word("if", at), condition, word("then", at), then, word("else", at), otherwise]


def _majority(operands: list[Group], at: Token) -> list[Token]:
    return [
        Token("COUNT", "maj", at.start, at.end, "maj"),
        joined(",", ([operand] for operand in operands), at),
    ]


_ANY_NUMBER = range(1, 10**9)
_FUNCTIONS: dict[str, tuple[Builder, range]] = {
    **{op: (_gate(op), _ANY_NUMBER) for op in ("and", "or", "xor")},
    "nand": (_gate("and", negated=True), _ANY_NUMBER),
    "nor": (_gate("or", negated=True), _ANY_NUMBER),
    "xnor": (_gate("xor", negated=True), _ANY_NUMBER),
    "implies": (_gate("implies"), range(2, 3)),
    **dict.fromkeys(("iff", "equivalent", "equiv"), (_equivalent, _ANY_NUMBER[1:])),
    "if": (_choice, range(2, 4)),
    **dict.fromkeys(("iif", "ite", "ifelse", "ifthenelse"), (_choice, range(3, 4))),
    "all": (_gate("and"), _ANY_NUMBER[1:]),
    "any": (_gate("or"), _ANY_NUMBER[1:]),
    "sum": (_gate("+"), _ANY_NUMBER[1:]),
    "majority": (_majority, _ANY_NUMBER[1:]),
}


def rewrite(top: list[Token], text: str) -> None:
    for level in levels(top):
        out: list[Token] = []
        for token in level:
            key = out[-1].typed.lower() if out and isinstance(token, Group) else ""
            if isinstance(token, Group) and key in _FUNCTIONS and (call := _call(out, token, text)):
                out[-1] = call
            elif isinstance(token, Group) and key in ("true", "false") and not token.inside:
                continue
            else:
                out.append(token)
        level[:] = out


def _call(before: list[Token], group: Group, text: str) -> Group | None:
    function, parts = before[-1], _arguments(group, text)
    if len(parts) < 2 and (function.type in ("NAME", "IF") or _follows_operand(before)):
        return None  # a name such as any(x), or a plain operator before a bracket
    if len(before) > 1 and ends_operand(before[-2]):
        return None
    build, counts = _FUNCTIONS[function.typed.lower()]
    place = spanning(function, group)
    if not parts or not all(parts):
        raise place.fault(f"An argument of {function.typed} is missing.")
    if len(parts) not in counts:
        wanted = " or ".join(map(str, counts)) if len(counts) < 3 else f"{counts[0]} or more"
        raise place.fault(f"{function.typed} takes {wanted} arguments, but has {len(parts)}.")
    return bracketed(build([bracketed(part, spanning(part[0], part[-1])) for part in parts], place), place)


def _follows_operand(before: list[Token]) -> bool:
    earlier = (before[i] for i in range(len(before) - 2, -1, -1) if before[i].type != "NEWLINE")
    return any(ends_operand(token) for token in [next(earlier, None)] if token)


def _arguments(group: Group, text: str) -> list[list[Token]]:
    if len(group.inside) == 1 and isinstance(listed := group.inside[0], Group):
        group = listed  # all([a, b])
    if len(parts := arguments(group)) != 1:
        return parts
    # Where the comma is the decimal mark, spreadsheets use semicolons. The lexer drops one that ends a line.
    parts = [[]]
    for last, token in pairwise([group.brackets[0], *group.inside]):
        if token.typed == ";" or text[last.end : token.start].lstrip().startswith(";"):
            parts.append([])
        if token.typed != ";":
            parts[-1].append(token)
    return parts
