"""Tokens nested by their brackets, which is how the readers see and rewrite them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from sbfe.formula.reading.tokens import ENDS_OPERAND, MEANINGS, Token


@dataclass(slots=True, eq=False, repr=False)
class Group(Token):
    """A pair of brackets as one token, whose value is the opening one."""

    inside: list[Token] = field(default_factory=list)
    brackets: tuple[Token, ...] = ()


def grouped(tokens: list[Token]) -> list[Token]:
    stack: list[list[Token]] = [[]]
    for token in tokens:
        if token.type == "OPEN":
            stack.append([token])
        elif token.type == "CLOSE":
            opener, *inside = stack.pop()
            group = Group("GROUP", opener.value, opener.start, token.end, opener.typed)
            group.inside, group.brackets = inside, (opener, token)
            stack[-1].append(group)
        else:
            stack[-1].append(token)
    return stack[0]


def flattened(top: list[Token]) -> list[Token]:
    tokens, stack = [], top[::-1]
    while stack:
        token = stack.pop()
        if isinstance(token, Group):
            stack += [token.brackets[1], *token.inside[::-1], token.brackets[0]]
        else:
            tokens.append(token)
    return tokens


def levels(top: list[Token]) -> Iterator[list[Token]]:
    """The top level, then the inside of each group. The caller may change a level in place."""
    stack = [top]
    while stack:
        yield (level := stack.pop())
        stack.extend(token.inside for token in reversed(level) if isinstance(token, Group))


def ends_operand(token: Token) -> bool:
    return token.type in ENDS_OPERAND or isinstance(token, Group)


def arguments(group: Group) -> list[list[Token]]:
    """What stands between its commas."""
    found: list[list[Token]] = [[]]
    for token in group.inside:
        if token.type == "COMMA":
            found.append([])
        else:
            found[-1].append(token)
    return found if group.inside else []


def heading_length(level: list[Token], start: int) -> int:
    """The number of tokens in `f =` or `f(a, b) :=`, if a line opens so at `start`. Otherwise 0."""
    if level[start].type != "NAME" or (start and level[start - 1].type != "NEWLINE"):
        return 0
    length = 3 if start + 1 < len(level) and isinstance(level[start + 1], Group) else 2
    mark = level[start + length - 1] if start + length <= len(level) else level[start]
    return length if mark.type == "DEFINE" or mark.typed == "=" else 0


# New tokens take the place of `at`, so that an error points at what was typed.


def word(spelling: str, at: Token) -> Token:
    return Token(*MEANINGS[spelling], at.start, at.end, spelling)


def name(value: str, at: Token) -> Token:
    return Token("NAME", value, at.start, at.end, f'"{value}"')


def number(value: Fraction | int, at: Token) -> Token:
    return Token("NUMBER", str(value), at.start, at.end, str(value), Fraction(value))


def bracketed(inside: Iterable[Token], at: Token) -> Group:
    group = Group("GROUP", "(", at.start, at.end, "(")
    group.inside, group.brackets = list(inside), (word("(", at), word(")", at))
    return group


def joined(spelling: str, parts: Iterable[list[Token]], at: Token) -> Group:
    """The parts in brackets, with that operator between them."""
    return bracketed([token for part in parts for token in (word(spelling, at), *part)][1:], at)


def spanning(first: Token, last: Token) -> Token:
    return Token("", "", first.start, last.end)
