"""Warnings for a word that was read as one new name, but may have been meant another way."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Set

from sbfe.formula.advice.messages import Note, Repair
from sbfe.formula.names import INDEXED_LETTER, clip, is_short
from sbfe.formula.reading.lines import Statement
from sbfe.formula.reading.tokens import CONNECTIVES, Token, compares
from sbfe.formula.writing.printer import quote_name

_BARS = dict.fromkeys((0x304, 0x305))  # combining macron and overline
_LONGEST_PRODUCT = 8
_NEARBY = 6  # letters as close as a and f
_VEE = re.compile(r"[^\W\d_v]\d*(?:v[^\W\d_v]\d*)+")
_MINTERM = re.compile(r"m_?(\d{1,6})")


def name_doubts(statements: list[Statement], ranking: bool) -> Iterator[Note]:
    places: dict[str, list[Token]] = {}  # of the names that were typed without quotes
    for statement in statements:
        for token in statement.body:
            if token.type == "NAME" and token.is_bare:
                places.setdefault(token.value, []).append(token)
    lines = {statement.name.value for statement in statements if statement.name}
    variables = {name: tokens for name, tokens in places.items() if name not in lines}
    if not ranking:
        yield from _products(statements, variables)
        yield from _glued_vees(statements, variables)
    yield from _barred(variables)
    yield from _numbered_minterms(statements)
    yield from _case_twins(statements, lines)


def as_product(word: str, *, sure: bool, known: Set[str] = frozenset()) -> str | None:
    """The word spread into its letters, if it looks like their product. `sure` lets any capitals pass.

    >>> [as_product(word, sure=False) for word in ("ABD", "x1y2", "ECG", "bed")]
    ['A B D', 'x1 y2', None, None]
    """
    parts = INDEXED_LETTER.findall(word)
    if not 1 < len(parts) == len(set(parts)) or "".join(parts) != word:
        return None
    codes = [ord(part[0]) for part in parts]
    is_near = max(codes) - min(codes) < max(_NEARBY, len(parts) + 2)
    is_capital = word.isupper() and len(parts) <= _LONGEST_PRODUCT
    in_order = is_near and codes == sorted(codes)
    fits = (is_capital and (sure or in_order or (is_near and len(parts) == 2))) or (
        in_order and word.islower()
    )
    joint = "*" if {"v", "V"} & set(parts) else " "  # a lone v is refused
    return joint.join(parts) if (fits and word.isascii()) or set(parts) <= known else None


def _products(statements: list[Statement], variables: dict[str, list[Token]]) -> Iterator[Note]:
    letters = {name for name in variables if is_short(name)}
    in_algebra = {name for statement in statements if _is_algebra(statement.body) for name in statement.names}
    likely = [
        name
        for name in variables
        if as_product(name, sure=not letters.isdisjoint(name), known=letters)
        and (name in in_algebra or set(INDEXED_LETTER.findall(name)) <= letters)
    ]
    if not likely:
        return
    others = (name for name in variables if name in in_algebra)
    spread = {name: new for name in (*likely, *others) if (new := as_product(name, sure=True, known=letters))}
    edits = [token.replaced_by(new) for name, new in spread.items() for token in variables[name]]
    first, new = clip(likely[0]), clip(spread[likely[0]])
    subject = f'"{first}" was read as one name' + ", as was each word like it" * (len(spread) > 1)
    yield Note(f'{subject}. For "and", write {new}.', Repair(f"Write {new}", edits))


def _is_algebra(tokens: list[Token]) -> bool:
    """Whether this is written as in digital logic, where "and" is usually left out."""
    if compares(tokens) or any(token.type == "AND" for token in tokens):
        return False
    if any(token.type == "PRIME" or token.typed in ("+", "⊕", r"\oplus", r"\overline") for token in tokens):
        return True
    return (
        len({token.value for token in tokens if token.type == "NAME" and as_product(token.value, sure=False)})
        > 1
    )


def _glued_vees(statements: list[Statement], variables: dict[str, list[Token]]) -> Iterator[Note]:
    """`pvq`, where no word suggests that it is an abbreviation such as `dvt`."""
    glued = [name for name in variables if _VEE.fullmatch(name)]
    if not glued or any(not is_short(name) for name in variables.keys() - glued):
        return
    tokens = [token for statement in statements for token in statement.body]
    if compares(tokens) or any(token.type in CONNECTIVES and token.typed.isalpha() for token in tokens):
        return
    edits = [token.replaced_by(name.replace("v", " or ")) for name in glued for token in variables[name]]
    new = clip(glued[0].replace("v", " or "))
    yield Note(
        f'"{clip(glued[0])}" was read as one name. For "or", write {new}.', Repair(f"Write {new}", edits)
    )


def _barred(variables: dict[str, list[Token]]) -> Iterator[Note]:
    for name, tokens in variables.items():
        letters = unicodedata.normalize("NFD", name)
        unbarred = letters.translate(_BARS)
        if unbarred != letters and is_short(unbarred):
            new = clip(f"!{unbarred}")
            repair = Repair(f"Write {new}", [token.replaced_by(f"!{unbarred}") for token in tokens])
            yield Note(f'"{clip(name)}" was read as a name of its own. For "not", write {new}.', repair)


def _numbered_minterms(statements: list[Statement]) -> Iterator[Note]:
    """`F(A, B) = m1 + m2`."""
    for statement in statements:
        names, joints = statement.body[::2], statement.body[1::2]
        if len(statement.parameters) < 2 or any(
            token.value in statement.names for token in statement.parameters
        ):
            continue
        rows = [match[1] for token in names if (match := _MINTERM.fullmatch(token.value))]
        if len(rows) == len(names) and all(token.value in ("+", "or") for token in joints):
            new = f"Σm({', '.join(rows)})"
            repair = Repair(f"Write {clip(new, 30)}", [(names[0].start, names[-1].end, new)])
            yield Note(f"{names[0].value} was read as a variable. For minterms, write {clip(new)}.", repair)


def _case_twins(statements: list[Statement], lines: Set[str]) -> Iterator[Note]:
    """Single letters are left alone: mathematics tells A from a."""
    spellings: dict[str, list[Token]] = {}
    for statement in statements:
        for token in (*filter(None, [statement.name]), *statement.body):
            if token.type == "NAME":
                spellings.setdefault(token.value.casefold(), []).append(token)
    for tokens in spellings.values():
        counts = Counter(token.value for token in tokens) if len(tokens) > 1 else Counter()
        if len(counts) < 2 or is_short(tokens[0].value):
            continue
        kept, other, *_ = sorted(counts, key=lambda name: (name not in lines, -counts[name]))
        edits = [token.replaced_by(quote_name(kept)) for token in tokens if token.value != kept]
        repair = None if other in lines else Repair(f"Write {clip(kept)} everywhere", edits)
        yield Note(f'"{clip(kept)}" and "{clip(other)}" were read as two names: letter case matters.', repair)
