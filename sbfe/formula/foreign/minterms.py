"""Lists of minterms or maxterms: `F(A, B, C) = Σm(1, 3, 5-7)` and `ΠM(0, 2, 4)`."""

import re

from sbfe.formula.advice.messages import Fault, Repair
from sbfe.formula.foreign.groups import Group, arguments, heading_length, joined, spanning
from sbfe.formula.reading.tokens import Token
from sbfe.model.limits import MAX_FORMULA_LENGTH

_SUM, _PRODUCT = "(?i:σ|∑|sum|sigma|sop)", "(?i:π|∏|prod|product|pi|pos)"
_MARK = re.compile(
    rf"(?P<ones>{_SUM}m?|m|(?i:minterms?))|(?P<zeros>{_PRODUCT}[Mm]?|M|(?i:maxterms?))"
    rf"|(?P<either>(?:{_SUM}|{_PRODUCT})?(?i:dc?))"
)
_NEEDS_HEADING = re.compile("[Σ∑Π∏]|sum[m_]|(?i:m..term)")  # the other marks may be ordinary names


def rewrite(top: list[Token], text: str) -> None:
    out: list[Token] = []
    heading: list[Token] = []
    room = MAX_FORMULA_LENGTH  # for the rows of all tables
    for index, token in enumerate(top):
        if length := heading_length(top, index):
            heading = top[index : index + length]
        ranges = _ranges(token) if isinstance(token, Group) else None
        count, mark = _mark(out[-2:]) if ranges is not None else (0, None)
        if ranges is None or not mark:
            out.append(token)
            continue
        place = spanning(out[-count], token)
        if mark.lastgroup == "either" and len(out) > count + 1 and out[-count - 2].type == "BITS":
            raise _dont_care(out[-count - 2], place)
        names = _declared(heading)
        if not names and _NEEDS_HEADING.match(mark[0]):
            raise _undeclared(heading, place, ranges)
        if not names or mark.lastgroup == "either":
            out.append(token)
            continue
        if (room := room - 2 ** len(names)) < 0:
            raise place.fault(
                f"With these variables there are more rows than the limit of {MAX_FORMULA_LENGTH:,}."
            )
        bits = _bits(ranges, len(names), mark.lastgroup == "ones", place)
        out[-count:] = [
            Token("TABLE", "table", place.start, place.end, "table"),
            joined(",", ([name] for name in names), place),
            Token("BITS", bits, place.start, place.end, mark[0]),
        ]
    top[:] = out


def _ranges(group: Group) -> list[tuple[int, int]] | None:
    found = []
    for tokens in arguments(group):
        shape = ["n" if token.type == "NUMBER" and token.value.isdigit() else token.type for token in tokens]
        if shape != ["n"] and (shape != ["n", "SIGN", "n"] or tokens[1].value != "-"):
            return None
        found.append((int(tokens[0].number), int(tokens[-1].number)))
    return found


def _mark(before: list[Token]) -> tuple[int, re.Match[str] | None]:
    """How many of these tokens spell a mark such as Σm, and the mark."""
    for count in range(len(before), 0, -1):
        if all(token.type in ("NAME", "STRAY") for token in before[-count:]):
            spelled = "".join(token.value for token in before[-count:]).replace("\\", "").replace("_", "")
            if mark := _MARK.fullmatch(spelled):
                return count, mark
    return 0, None


def _declared(heading: list[Token]) -> list[Token]:
    parts = arguments(heading[1]) if heading and isinstance(heading[1], Group) else []
    return (
        [part[0] for part in parts]
        if all([token.type for token in part] == ["NAME"] for part in parts)
        else []
    )


def _bits(ranges: list[tuple[int, int]], variables: int, are_ones: bool, place: Token) -> str:
    listed, other = (b"1", b"0") if are_ones else (b"0", b"1")
    rows, done = bytearray(other * 2**variables), 0
    for first, last in sorted(ranges):
        if not first <= last < len(rows):
            wrong = last if first == last else f"{first}-{last}"
            raise place.fault(
                f"With {variables} variables the rows run from 0 to {len(rows) - 1}, so not {wrong}."
            )
        first, done = max(first, done), max(last + 1, done)
        rows[first:done] = listed * (done - first)
    return rows.decode()


def _undeclared(heading: list[Token], place: Token, ranges: list[tuple[int, int]]) -> Fault:
    count = max((last.bit_length() for _, last in ranges), default=1)
    names = f"({', '.join('ABCDEFGHIJKLMNOPQRS'[: max(count, 2)])})"
    start, new = (heading[0].end, names) if len(heading) == 2 else (place.start, f"f{names} = ")
    reason = f"A list of minterms needs its variables, the most significant first: f{names} = Σm(...)."
    return place.fault(reason, Repair(f"Use {names}", [(start, start, new)]) if len(heading) < 3 else None)


def _dont_care(table: Token, place: Token) -> Fault:
    reason = 'A formula has no "don\'t care": it has a value on every input. List these rows, or drop them.'
    return place.fault(reason, Repair("Drop them", [(table.end, place.end, "")]))
