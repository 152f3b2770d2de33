"""Habits from other notations that are refused. Where one caused the fault, name it and mend it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sbfe.formula.advice.compounds import compound_notes
from sbfe.formula.advice.messages import Fault, Repair
from sbfe.formula.advice.new_names import as_product
from sbfe.formula.foreign.other_trees import other_tree
from sbfe.formula.names import clip, is_short
from sbfe.formula.reading.lexer import HASH_COMMENT, QUOTED, code_of, plain_text
from sbfe.formula.reading.tokens import MEANINGS
from sbfe.formula.sql.recognise import sql_opening
from sbfe.formula.writing.printer import quote_name

_KEYWORD = rf"\b(?i:{'|'.join(filter(str.isalpha, MEANINGS))})\b"
_WORD = rf"(?!{_KEYWORD})[\w\u0300]++"
_START = r"(?<![\w\u0300\\.])"
_NOT_QUOTA = r"(?<!st\()(?<!ly\()"  # as in atleast(2,
_HIDDEN = re.compile(f"{QUOTED} | {HASH_COMMENT}", re.VERBOSE)
_ONLY_IN_SQL = re.compile(r"(?<=[\w\0)] )(?:i?like(?= ++')|is (?:not )?distinct from\b)", re.IGNORECASE)
_WHAT_IS_READ = "Paste a formula, a truth table with one row a line, a list of minterms or DIMACS CNF."


@dataclass(frozen=True)
class _Slip:
    """`reason` and `label` may hold {old} and {new}. With no `reason`, the fault keeps its own."""

    pattern: str  # its group `slip`, or else all of it, is what is replaced
    new: str | Callable[[str], str | None] | None = None  # the function gives None for what is no slip
    reason: str = ""
    label: str = "Write {new}"
    everywhere: str = ""  # what the fix replaces, if that is more than `pattern` matches
    is_remote: bool = False  # whether the fault that it causes may show up anywhere in its line
    unless: str = ""  # beside this, the fix could change the grouping, so none is offered


def _quoted_if_long(separators: str) -> Callable[[str], str | None]:
    def quoted(old: str) -> str | None:
        is_long = any(not is_short(part) and not part.isdecimal() for part in re.split(separators, old))
        return quote_name(old) if is_long else None

    return quoted


def _spread(old: str) -> str | None:
    """`AB'C` as `A B' C`."""
    words = re.findall(r"([^'’]+)(['’]*)", old)
    spread = [(word if is_short(word) else as_product(word, sure=True), primes) for word, primes in words]
    return " ".join(f"{word}{primes}" for word, primes in spread) if all(word for word, _ in spread) else None


_TERM = r"[^\W\d][\w'’]*+"
_SLIPS = (
    _Slip(r"^ *+\.(?:i|o|ilb|ob|p|type) ", reason=f"This is a PLA file, which is not read. {_WHAT_IS_READ}"),
    _Slip(
        r"^ *+\.(?:model|inputs|names) ", reason=f"This is a BLIF file, which is not read. {_WHAT_IS_READ}"
    ),
    _Slip(r"^a[ai]g(?: \d++){5}", reason=f"This is an AIGER file, which is not read. {_WHAT_IS_READ}"),
    _Slip(
        r"\((?:and|or|xor|assert|declare-\w+|set-logic) ",
        reason="An operator goes between its operands: write a and b, or And(a, b), for (and a b).",
    ),
    _Slip(
        r"^ *+(?P<slip>(?i:assign|return|where|assert) ++)(?=[\w(!~“\"])",
        "",
        'Only the formula is read. Remove "{old}".',
        'Remove "{old}"',
    ),
    _Slip(r"~\^|⊙|\\odot\b|\b(?i:xnor)\b", "<->", "For xnor, write a <-> b.", unless=r"[|+∨?>]|\b(?i:or)\b"),
    _Slip(r"\(\+\)|></?(?= )", "xor", 'For "{old}", write xor.'),
    _Slip(r"~&", "nand", 'For "{old}", write nand.'),
    _Slip(r"~\|", "nor", 'For "{old}", write nor.'),
    _Slip(
        r">>|⊃",
        "->",
        'For "implies", write a -> b.',
        unless=r"(?<![(\w])\w++ *+[&|^] *+\w++ *+>>|>> *+\w++ *+[&|^]",
    ),
    _Slip(r"===", "==", 'For "{old}", write ==.'),
    _Slip(r"!==|[~/^]=", "!=", 'For "{old}", write !=.'),
    _Slip(r"=>(?= *+-? *+\.?\d)", ">="),
    _Slip(r"=<", "<="),
    _Slip(r"\.(?i:and|or|not|true|false)\.", lambda old: f" {old[1:-1]} ", "Write {new}, with no dots."),
    _Slip(
        r"(?<![\w.,])(?<!\w\()(?![1-9]\d{0,2},\d{3}(?!\d))\d++,\d++(?![,.\]])",
        lambda old: old.replace(",", "."),
        "A decimal has a point: write {new}.",
        is_remote=True,
    ),
    _Slip(
        rf"{_START}[\d.]++ *+(?P<slip>[xX])(?= ++(?!{_KEYWORD})[\w(“\"])",
        "*",
        'For "times", write *. Here {old} would be a variable.',
    ),
    _Slip(r"\w ++(?P<slip>[xX]) ++(?=[\d.])", "*", 'For "times", write *. Here {old} would be a variable.'),
    _Slip(
        rf"(?:(?<=\))|\b(?!{_KEYWORD})[^\W\d]\w*+'*+ |\b[^\W\dv](?=v[~¬!(])) *+(?P<slip>[vV])"
        rf"(?: *+(?=[~¬!(])| ++(?=\w)(?!{_KEYWORD})|(?<=\)v)(?=\w\b))",
        " or ",
        'A lone "{old}" could be a variable or "or". Write or, or write and.',
    ),
    _Slip(
        rf"(?:^|[(,&|!~¬∧∨]|:=|->|{_KEYWORD}) *+{_NOT_QUOTA}(?P<slip>(?![01]++\b(?!-))\d[\w-]*+)"
        rf"(?= *+(?:$|[),&|∧∨]|{_KEYWORD}))",
        quote_name,
        "A name that starts with a digit goes in double quotes: {new}. A weight or a number needs a "
        "comparison, as in 2a + 3b >= 4.",
    ),
    _Slip(rf"{_START}[^\W\d]\w*+(?>[-.:/]\w++)++(?:\([\w, ]*+\))?", _quoted_if_long("[-.:/]")),
    _Slip(rf"{_START}[^\W\d]\w*+\?(?= *+(?:$|[),&|]|(?i:and|or)\b))", quote_name),
    _Slip(r"(?<=[\w)'’]) ?\. ?(?=[^\W\d]|[(~!¬])", " & "),
    _Slip(r"(?<![\w)\]'’=<>])(?<![=<>] )['‘`][^'‘’`\n\0]++['’`]", lambda old: quote_name(old[1:-1])),
    _Slip(rf"{_START}(?=[^\W\d]){_WORD}(?> ++{_WORD})++", _quoted_if_long(" +")),
    _Slip(
        rf"{_START}(?!{_KEYWORD})(?:(?<=[)}}]){_TERM}|{_TERM}(?=[(\\~¬!])|(?=\w++['’]++\w){_TERM})",
        _spread,
        "Only single letters can stand side by side. For a product, write {new}.",
        everywhere=rf"{_START}(?!{_KEYWORD}){_TERM}",
    ),
)


def explained(fault: Fault, text: str) -> Fault:
    """The fault, with a better reason and a repair if it lies in a known slip."""
    if fault.repair:
        return fault
    if reason := other_tree(text):
        return Fault(reason, 0, 0)
    if (sign := _ONLY_IN_SQL.search(code_of(text))) and not sql_opening(text):
        reason = f'"{sign[0]}" is SQL, which is read when the text opens with WHERE, SELECT or CASE.'
        return Fault(reason, *sign.span(), Repair("Put WHERE before it", [(0, 0, "WHERE ")]))
    for at, note in compound_notes(text, is_refused=True):
        if "\n" not in text[min(at, fault.start) : max(at, fault.start)]:
            return Fault(note.message, at, at + 1, note.repair)
    plain = _HIDDEN.sub(lambda match: match[0][0].ljust(len(match[0]), "\0"), plain_text(text))
    line = plain.rfind("\n", 0, fault.start) + 1, (plain + "\n").find("\n", fault.start)
    for slip in _SLIPS:
        for start, end in _spans(slip.pattern, plain, *line):
            if not slip.is_remote and not (start < max(fault.end, fault.start + 1) and fault.start < end):
                continue
            if slip.new is None:
                return Fault(slip.reason, fault.start, fault.end)
            if (new := _replacement(slip, text[start:end])) is not None:
                words = {"old": clip(text[start:end].strip()), "new": clip(new.strip())}
                place = (start, end) if slip.is_remote else (fault.start, fault.end)
                reason = slip.reason.format_map(words) or fault.reason
                return Fault(reason, *place, _repair(slip, words, plain, text))
    return fault


def _spans(pattern: str, plain: str, start: int, end: int) -> list[tuple[int, int]]:
    matches = re.compile(pattern, re.MULTILINE).finditer(plain, start, end)
    return [match.span(match.lastgroup or 0) for match in matches]


def _replacement(slip: _Slip, old: str) -> str | None:
    new = slip.new(old) if callable(slip.new) else slip.new
    return None if new == old else new


def _repair(slip: _Slip, words: dict[str, str], plain: str, text: str) -> Repair | None:
    """One habit is usually kept up, so this mends it everywhere."""
    if slip.unless and re.search(slip.unless, plain):
        return None
    edits = []
    for start, end in _spans(slip.everywhere or slip.pattern, plain, 0, len(plain)):
        if (new := _replacement(slip, text[start:end])) is not None:
            # A word needs a space on each side, but only one.
            new = f" {new} " if new.isalpha() and not slip.everywhere else new
            new = new.lstrip() if plain[start - 1 : start] in " \n" else new
            edits.append((start, end, new.rstrip() if plain[end : end + 1] in " \n" else new))
    return Repair(slip.label.format_map(words), edits)
