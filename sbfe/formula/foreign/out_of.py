"""The voting gates of reliability: `2oo3(a, b, c)`, `2-out-of-3(a, b, c)` and `2 of (a, b, c)`."""

import re

from sbfe.formula.foreign.groups import Group, arguments, levels, spanning, word
from sbfe.formula.reading.tokens import Token

_GATE = re.compile(r"\d+[ -]?(?:oo|(?:out[ -]?)?of)(?:[ -]?(\d{1,9}))?(?!\w) *", re.IGNORECASE)


def rewrite(top: list[Token], text: str) -> None:
    for level in levels(top):
        out: list[Token] = []
        first, gate = 0, None
        for token in level:
            if gate and isinstance(token, Group) and token.start == gate.end():
                out[first:] = _count(out[first], gate[1], token)
                continue
            if token.type == "NUMBER" and (found := _GATE.match(text, token.start)):
                first, gate = len(out), found
            out.append(token)
        level[:] = out


def _count(quota: Token, stated: str | None, inputs: Group) -> list[Token]:
    given = len(arguments(inputs))
    if stated and int(stated) != given:
        raise spanning(quota, inputs).fault(f"This gate is out of {stated}, but it has {given} inputs.")
    inputs.inside[:0] = [quota, word(",", quota)]
    return [Token("COUNT", "atleast", quota.start, inputs.start, "atleast"), inputs]
