"""Where one formula ends and the next begins, and what each is called."""

from dataclasses import dataclass, field

from sbfe.formula.tokens import ENDS_OPERAND, STARTS_OPERAND, Token, compares, segments
from sbfe.limits import MAX_LINES


@dataclass
class Statement:
    """The tokens of one formula, apart from its heading."""

    body: list[Token]
    name: Token | None = None
    parameters: list[Token] = field(default_factory=list)
    form: Token | None = None  # the label cnf or dnf


@dataclass
class _Row:
    """Typed lines that surely belong together."""

    indent: int
    tokens: list[Token]


def split_statements(tokens: list[Token], ranking: bool, warnings: list[str]) -> list[Statement]:
    formulas: list[list[_Row]] = []
    for row in _rows(tokens):
        if formulas and _sign_continues(formulas[-1], row, ranking, warnings):
            formulas[-1].append(row)
        elif len(formulas) == MAX_LINES:
            raise row.tokens[0].fault(f"There are more formulas than the limit of {MAX_LINES} lines.")
        else:
            formulas.append([row])
    return [_statement([token for row in rows for token in row.tokens], ranking) for rows in formulas]


def _rows(tokens: list[Token]) -> list[_Row]:
    """Break at each NEWLINE that has no operator beside it, or only a sign after it."""
    rows: list[_Row] = []
    line_start: int | None = 0
    for token in tokens:
        if token.type == "NEWLINE":
            line_start = token.end
            continue
        if line_start is not None and (not rows or _may_break(rows[-1].tokens[-1], token)):
            rows.append(_Row(token.start - line_start, []))
        rows[-1].tokens.append(token)
        line_start = None
    return rows


def _may_break(before: Token, after: Token) -> bool:
    return before.type in ENDS_OPERAND and (after.type in STARTS_OPERAND or after.type == "SIGN")


def _sign_continues(above: list[_Row], row: _Row, ranking: bool, warnings: list[str]) -> bool:
    """Whether the row opens with a sign that adds to the formula above, rather than starting a new one."""
    sign = row.tokens[0]
    if sign.type != "SIGN":
        return False
    spaced = len(row.tokens) == 1 or row.tokens[1].start > sign.end
    if spaced and row.indent > above[0].indent:
        return True
    if ranking:
        if spaced and sign.value == "-":
            warnings.append('A line that opens with "- " continues the one above. For a new one, write -a.')
        return spaced or sign.value == "+"
    if not compares(segments(row.tokens)[0]):
        return True
    last = segments(above[-1].tokens)[-1]
    if compares(last[2:] if _is_named(last) else last):
        return False
    return spaced or sign.value == "+" or any(token.type == "NUMBER" for token in last)


def _is_named(segment: list[Token]) -> bool:
    return len(segment) > 3 and segment[0].type == "NAME" and segment[1].typed == "="


def _statement(tokens: list[Token], ranking: bool) -> Statement:
    first = tokens[0]
    if first.type != "NAME":
        return Statement(tokens)
    mark_at = _after_parameters(tokens)
    if mark_at == len(tokens):
        return Statement(tokens)
    mark, body = tokens[mark_at], tokens[mark_at + 1 :]
    if mark.type == "COLON" and mark_at == 1 and first.value.lower() in ("cnf", "dnf"):
        statement = Statement(body, form=first)
    elif mark.type == "DEFINE" or (mark.typed == "=" and (ranking or mark_at > 1 or _defines(body))):
        statement = Statement(body, first, [token for token in tokens[1:mark_at] if token.type == "NAME"])
    else:
        return Statement(tokens)
    if not body:
        raise mark.fault("A formula is missing after this.")
    return statement


def _after_parameters(tokens: list[Token]) -> int:
    """The index that follows `f(a, b)`, or else `f`."""
    for index in range(1, len(tokens) - 2, 2):
        if tokens[index].type != ("OPEN" if index == 1 else "COMMA") or tokens[index + 1].type != "NAME":
            break
        if tokens[index + 2].type == "CLOSE":
            return index + 3
    return 1


def _defines(body: list[Token]) -> bool:
    """Whether `name =` before these tokens names the line. In `a = 1 and b = 0` it compares."""
    first, *others = segments(body)
    types = [token.type for token in first if token.type != "SIGN"]
    if types not in (["NAME"], ["NUMBER"], ["CONSTANT"]):
        return True
    if not others or any(token.value in ("=", "!=") for segment in others for token in segment):
        return False
    # `f = 1 xor a xor b` is an algebraic normal form, while `a = 1 or b` is a condition on a.
    return types == ["NAME"] or body[1].type == "XOR"
