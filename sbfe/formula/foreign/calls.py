"""A call or an indexed variable is one test, and its text is its name: `slow(x)`, `Op[1]`, `m[i][j]`."""

from collections.abc import Iterator
from dataclasses import dataclass

from sbfe.formula.advice.messages import Note, Repair
from sbfe.formula.foreign.groups import Group, arguments, heading_length, levels, spanning
from sbfe.formula.names import clip, is_short, name_fault, normal_name
from sbfe.formula.reading.tokens import Token
from sbfe.formula.writing.printer import quote_name


@dataclass
class _Call:
    level: list[Token]
    index: int
    function: Token
    groups: list[Group]

    @property
    def parts(self) -> list[Token]:
        return [token for group in self.groups for token in group.inside if token.type != "COMMA"]

    @property
    def key(self) -> tuple[str, ...]:
        """The same however it is spaced."""
        return self.function.value, *(t.value for group in self.groups for t in (group, *group.inside))

    @property
    def may_be_product(self) -> bool:
        """As `a(b)` is in the language."""
        lone = all([token.type for token in group.inside] == ["NAME"] for group in self.groups)
        return lone and is_short(self.function.value)


def rewrite(top: list[Token], text: str) -> list[Note]:
    found = [call for level in levels(top) for call in _calls(level)]
    headings = {call.function.value: call for call in found if call.level is top and _is_heading(call)}
    calls = [call for call in found if not (call.level is top and _is_heading(call))]
    brackets = {call.groups[0].value for call in calls if not call.may_be_product}
    calls = [call for call in calls if call.groups[0].value in brackets]
    names = {call.key: function for function, call in headings.items()}  # f(a, b) may use the line f(a, b)
    tokens = []
    for call in calls:
        place = spanning(call.function, call.groups[-1])
        if call.function.value in headings and call.key not in names:
            raise place.fault(f'"{clip(call.function.value)}" names a line, which takes no other arguments.')
        name = names.setdefault(call.key, normal_name(text[place.start : place.end]))
        if reason := name_fault(name):
            raise place.fault(reason)
        tokens.append(Token("NAME", name, place.start, place.end, f'"{name}"'))
        call.level[call.index : call.index + len(call.groups) + 1] = [tokens[-1], *[_GAP] * len(call.groups)]
    for level in levels(top):
        level[:] = [token for token in level if token is not _GAP]
    variables = {token.value for level in levels(top) for token in level if token.type == "NAME"}
    return [
        _unknown_function(token)
        for call, token in zip(calls, tokens, strict=True)
        if call.function.value not in headings and _may_be_gate(call, variables, len(names) - len(headings))
    ]


_GAP = Token("", "", 0, 0)  # keeps the later calls at their indexes


def _calls(level: list[Token]) -> Iterator[_Call]:
    for index, token in enumerate(level):
        if token.type == "NAME" and token.is_bare:
            groups: list[Group] = []
            for later in range(index + 1, len(level)):
                group = level[later]
                if (
                    not isinstance(group, Group)
                    or group.start != level[later - 1].end
                    or not _is_plain(group)
                ):
                    break
                groups.append(group)
            if groups:
                yield _Call(level, index, token, groups)


def _is_plain(group: Group) -> bool:
    parts = arguments(group)
    return group.value in "([" and all(len(p) == 1 and p[0].type in ("NAME", "NUMBER") for p in parts)


def _is_heading(call: _Call) -> bool:
    """`f(a, b) = ...` is one, while `slow(x) = 1` compares and `out[0] = ...` names a line in full."""
    if heading_length(call.level, call.index) != 3 or call.groups[0].value != "(":
        return False
    mark, *body = call.level[call.index + 2 : call.index + 5]
    is_value = body and body[0].type in ("NUMBER", "CONSTANT")
    compares = mark.typed == "=" and is_value and (len(body) == 1 or body[1].type in ("AND", "OR", "NEWLINE"))
    return not compares and {part.type for part in call.parts} == {"NAME"}


def _may_be_gate(call: _Call, variables: set[str], different_calls: int) -> bool:
    inputs = [part.value for part in call.parts if part.type == "NAME"]
    if call.groups[0].value != "(":
        return False
    return not variables.isdisjoint(inputs) or (len(inputs) > 1 and different_calls == 1)


def _unknown_function(token: Token) -> Note:
    message = f"{clip(token.value)} was read as the name of one test, not as a function of other tests."
    return Note(message, Repair("Yes, it is one test", [token.replaced_by(quote_name(token.value))]))
