"""A weighted voting game, `[5; 3, 2, 2, 1]`: the quota, then the weights of x1, x2 and so on."""

import re

from sbfe.formula.foreign.groups import Group, joined, levels, name, word
from sbfe.formula.reading.tokens import Token

_NUMBER = r"(?:\d++(?:\.\d++)?|\.\d++)"
_GAME = re.compile(
    rf"\\?.\s*+{_NUMBER}\s*+[;:]\s*+{_NUMBER}(?>(?:\s*+,|\s)(?>\s|\\[, ])*+{_NUMBER})*+\s*+\\?."
)


def rewrite(top: list[Token], text: str) -> None:
    for level in levels(top):
        for index, group in enumerate(level):
            if not isinstance(group, Group) or not _GAME.fullmatch(text, group.start, group.end):
                continue
            if index and level[index - 1].type == "NAME":  # the bits of bus[7:0]
                continue
            numbers = [token for token in group.inside if token.type == "NUMBER"]
            if len(numbers) < 2:
                continue
            quota, *weights = numbers
            terms = ([w, word("*", w), name(f"x{n}", w)] for n, w in enumerate(weights, start=1))
            level[index] = game = joined("+", terms, group)
            game.inside += [word(">=", quota), quota]
