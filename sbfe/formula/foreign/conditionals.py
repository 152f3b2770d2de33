"""C's `s ? a : b` and Python's `a if s else b`. Both become `if s then a else b`."""

from sbfe.formula.foreign.groups import Group, ends_operand, heading_length, levels, word
from sbfe.formula.reading.tokens import STARTS_OPERAND, Token

_BEFORE_OPERAND = ("COMMA", "IF", "THEN", "ELSE", "DEFINE", "COLON")


def rewrite(top: list[Token], text: str) -> None:
    for level in levels(top):
        if (types := {token.type for token in level}) >= {"STRAY", "COLON"} or "IF" in types:
            level[:] = _with_choices(level, level is top)


def _with_choices(level: list[Token], has_lines: bool) -> list[Token]:
    out: list[Token] = []
    start = 0  # where in `out` the latest operand begins
    heading_end = -1
    waiting: list[tuple[Token, list[Token]]] = []  # each open ? or if, and the value that Python put first
    last = None
    for index, token in enumerate(level):
        follows_operand = last is not None and ends_operand(last)
        is_fresh = follows_operand and level[index - 1].type == "NEWLINE" and _starts_operand(token)
        if has_lines and (is_fresh or (last is None and token.type != "NEWLINE")):
            _check_closed(waiting)
            start, heading_end, follows_operand = len(out), index + heading_length(level, index) - 1, False
        if token.typed == "?" and follows_operand:
            waiting.append((token, []))
            out[start:start] = [word("if", out[min(start, len(out) - 1)])]
            out.append(word("then", token))
        elif token.type == "IF":
            waiting.append((token, out[start:] if follows_operand else []))
            out[len(out) - len(waiting[-1][1]) :] = [word("if", out[start]) if waiting[-1][1] else token]
        elif waiting and token.type == ("COLON" if waiting[-1][0].typed == "?" else "ELSE"):
            _, value = waiting.pop()
            out += [*([word("then", token), *value] if value else []), word("else", token)]
        else:
            out.append(token)
        if (
            out[-1].type in _BEFORE_OPERAND
            or index == heading_end
            or (token.type == "NEWLINE" and start == len(out) - 1)
        ):
            start = len(out)
        last = last if token.type == "NEWLINE" else token
    _check_closed(waiting)
    return out


def _starts_operand(token: Token) -> bool:
    return token.type in STARTS_OPERAND or isinstance(token, Group)


def _check_closed(waiting: list[tuple[Token, list[Token]]]) -> None:
    for token, value in waiting:
        if token.typed == "?":
            raise token.fault('A choice is written s ? a : b. A name with a "?" goes in double quotes.')
        if value:
            raise token.fault('This "if" needs an "else", as in: a if s else b. Or put it in brackets.')
    waiting.clear()
