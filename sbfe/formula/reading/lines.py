"""Where one formula ends and the next begins, and what each is called."""

from dataclasses import dataclass, field

from sbfe.formula.advice.messages import Note, Repair
from sbfe.formula.names import clip, is_short
from sbfe.formula.reading.tokens import ENDS_OPERAND, STARTS_OPERAND, Token, compares, segments
from sbfe.model.lazy import cached_property
from sbfe.model.limits import MAX_LINES, MAX_RANKED_LINES

_VARIABLE_LETTERS = "abcdepqx"  # unlike f, g or y, these seldom name a function


@dataclass
class Statement:
    """The tokens of one formula, apart from its heading."""

    body: list[Token]
    name: Token | None = None
    parameters: list[Token] = field(default_factory=list)
    form: Token | None = None  # the label cnf or dnf

    @cached_property
    def names(self) -> dict[str, None]:
        """Those in its body, in order."""
        return {token.value: None for token in self.body if token.type == "NAME"}


@dataclass
class _Row:
    """Typed lines that surely belong together."""

    indent: int
    tokens: list[Token]
    compared: bool = False  # whether its formula, up to the end of this row, ends in a comparison


def split_statements(tokens: list[Token], ranking: bool, warnings: list[Note]) -> list[Statement]:
    formulas: list[list[_Row]] = []
    most = MAX_RANKED_LINES if ranking else MAX_LINES
    for row in _rows(tokens):
        if formulas and _sign_continues(formulas[-1], row, ranking, warnings):
            formulas[-1].append(row)
        elif len(formulas) == most:
            raise row.tokens[0].fault(f"There are more formulas than the limit of {most:,} lines.")
        else:
            formulas.append([row])
        row.compared = _ends_in_comparison(formulas[-1])
    return [
        as_statement([token for row in rows for token in row.tokens], ranking, warnings) for rows in formulas
    ]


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
    return before.type in ENDS_OPERAND and (after.type in STARTS_OPERAND or after.type in ("SIGN", "TEXT"))


def _sign_continues(above: list[_Row], row: _Row, ranking: bool, warnings: list[Note]) -> bool:
    """Whether the row opens with a sign that adds to the formula above, rather than starting a new one."""
    sign = row.tokens[0]
    if sign.type != "SIGN":
        return False
    spaced = len(row.tokens) == 1 or row.tokens[1].start > sign.end
    if spaced and row.indent > above[0].indent:
        return True
    if ranking:
        if spaced and sign.value == "-":
            warnings.append(
                Note('A line that opens with "- " continues the one above. For a new one, write -a.')
            )
        return spaced or sign.value == "+"
    if not compares(segments(row.tokens)[0]):
        return True
    if above[-1].compared:
        return False
    last = segments(above[-1].tokens)[-1]
    return spaced or sign.value == "+" or any(token.type == "NUMBER" for token in last)


def _ends_in_comparison(rows: list[_Row]) -> bool:
    *earlier, last = segments(rows[-1].tokens)
    if earlier:
        return compares(last)
    if len(rows) > 1:
        return rows[-2].compared or compares(last)
    mark_at = _after_parameters(rows[0].tokens)
    is_named = (
        last[0].type == "NAME" and len(rows[0].tokens) > mark_at + 2 and rows[0].tokens[mark_at].typed == "="
    )
    return sum(token.type == "COMPARE" for token in last) > is_named


def as_statement(tokens: list[Token], ranking: bool, warnings: list[Note]) -> Statement:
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
    if mark.typed == "=" and mark_at == 1 and not ranking and _looks_like_variable(first.value):
        doubt = f'"{clip(first.value)} =" was read as the name of its line.'
        repair = Repair("Compare, with ==", [mark.replaced_by("==")])
        warnings.append(Note(f"{doubt} Write := to name, or == to compare.", repair))
    return statement


def _looks_like_variable(name: str) -> bool:
    return is_short(name) and name[0] in _VARIABLE_LETTERS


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
    if types == ["TEXT"]:
        return False
    if types not in (["NAME"], ["NUMBER"], ["CONSTANT"]):
        return True
    later = (token.value for segment in others for token in segment if token.type == "COMPARE")
    if not others or any(op in ("=", "!=") for op in later):
        return False
    # `f = 1 xor a xor b` is an algebraic normal form, while `a = 1 or b` is a condition on a.
    return types == ["NAME"] or body[1].type == "XOR"
