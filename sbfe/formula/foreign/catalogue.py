"""The readers of other notations, in the order that they are tried."""

from sbfe.formula.advice.messages import Note
from sbfe.formula.foreign import (
    calls,
    conditionals,
    dimacs,
    functions,
    minterms,
    out_of,
    quota,
    scikit_learn,
    spreadsheet,
    truth_table,
)
from sbfe.formula.foreign.groups import flattened, grouped
from sbfe.formula.foreign.translation import Translation
from sbfe.formula.reading.tokens import Token

# Each takes a whole text, before the language does.
_TEXT_READERS = (scikit_learn.translate, truth_table.translate, dimacs.translate)
# Each rewrites tokens, and only those of a text that the language refused, so it can change no reading.
_TOKEN_READERS = (
    spreadsheet.rewrite,
    minterms.rewrite,
    quota.rewrite,
    out_of.rewrite,
    functions.rewrite,
    calls.rewrite,
    conditionals.rewrite,
)


def translated(text: str) -> Translation | None:
    return next(filter(None, (translate(text) for translate in _TEXT_READERS)), None)


def rewritten(tokens: list[Token], text: str, warnings: list[Note]) -> list[Token]:
    """The language's own tokens for the same formulas, each at the place of what it stands for."""
    top = grouped(tokens)
    for rewrite in _TOKEN_READERS:
        warnings.extend(rewrite(top, text) or ())
    return flattened(top)
