"""Values of several numbers, which the language would compute as arithmetic: dates, pairs and ranges."""

import re
from collections.abc import Iterator
from datetime import date

from sbfe.formula.advice.messages import Note, Repair
from sbfe.formula.names import clip
from sbfe.formula.quantities import UNIT, is_pair
from sbfe.formula.reading.as_meant import NAME, OPERAND_ENDS
from sbfe.formula.reading.lexer import code_of

_ALONE = r"(?<![\w./-])"
_DATE = re.compile(rf"{_ALONE}(\d{{4}}|\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d?)(?![\w./-])")
_PAIR = re.compile(
    rf"(?<=[<>=≤≥]) \ *+ (?P<pair>(?P<first>\d++)\ ?/\ ?\d++ (?:\ ?{UNIT})?) {OPERAND_ENDS}", re.X | re.M
)
_RANGE = re.compile(
    rf"""(?P<name>{NAME}) (?: \ *+ ==? \ *+ | \ ++ (?i:(?:in|is|between|from)\ ++)? )
    (?P<low>\d*\.?\d++) (?:-|\ -\ |\ to\ |\.\.) (?P<high>\d*\.?\d++) (?:\ ?{UNIT})? {OPERAND_ENDS}""",
    re.X | re.M,
)
_THOUSANDS = re.compile(r"(?<=[<>=≤≥]) *+(?P<number>[1-9]\d{0,2}(?>,\d{3})++)(?![\d,])")
_NOT_NAMES = {"and", "or", "not", "if", "then", "else", "in", "is", "between", "from", "where", "xor"}


def compound_notes(text: str, *, is_refused: bool = False) -> Iterator[tuple[int, Note]]:
    """Each with its place. `11,000` is a slip only in a text that `is_refused`: a list may hold it too."""
    if not re.search(r"\d ?[-–/,]|\d to |\d\.\d*\.", text):
        return
    code = code_of(text)
    for match in _DATE.finditer(code):
        if max(len(match[1]), len(match[4])) == 4:
            yield match.start(), _date_note(match)
    for match in (match for match in _PAIR.finditer(code) if is_pair(match["pair"])):
        message = (
            f"{match['pair']} is a pair of numbers, but a test shows one, and / divides. "
            "Give each number a variable of its own, or compare only the first."
        )
        edit = (*match.span("pair"), match["first"])
        yield match.start("pair"), Note(message, Repair(f"Compare with {match['first']} only", [edit]))
    for match in _RANGE.finditer(code):
        if float(match["low"]) < float(match["high"]) and match["name"].lower() not in _NOT_NAMES:
            new = f"{match['low']} <= {text[slice(*match.span('name'))]} <= {match['high']}"
            typed = text[match.start("low") : match.end("high")]
            message = (
                f"{clip(typed)} is not read as a range, since - subtracts. For a range, write {clip(new)}."
            )
            yield match.start("low"), Note(message, Repair(f"Write {clip(new)}", [(*match.span(), new)]))
    if is_refused and (found := list(_THOUSANDS.finditer(code))):
        edits = [(*match.span("number"), match["number"].replace(",", "")) for match in found]
        message = f"A number has no commas. For thousands, write {edits[0][2]}; a decimal has a point."
        yield edits[0][0], Note(message, Repair(f"Write {edits[0][2]}", edits))


def _date_note(match: re.Match[str]) -> Note:
    """The fix is offered only where the day and the month cannot be mistaken for each other."""
    a, b, c = int(match[1]), int(match[3]), int(match[4])
    days = set()
    for year, month, day in [(a, b, c)] if len(match[1]) == 4 else [(c, a, b), (c, b, a)]:
        try:
            days.add(f"'{date(year, month, day).isoformat()}'")
        except ValueError:
            continue
    example = min(days, default="'2021-11-15'")
    message = f"Without quotes, {match[0]} is arithmetic and no date. Write a date year first, as {example}."
    return Note(message, Repair(f"Write {example}", [(*match.span(), example)]) if len(days) == 1 else None)
