"""Static fault trees in the Galileo format. docs/fault-trees.md says what is read."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from sbfe.files.fault_tree import Chance, FaultTree, GateDefinition, defined_twice, unused_gates
from sbfe.files.source import MAX_PARTS, Place, Source
from sbfe.formula.names import clip
from sbfe.formula.writing.printer import quote_name
from sbfe.model.errors import InputError
from sbfe.tabular.encoding import decode

_COMMENT = r"//[^\n]*+|/\*.*?\*/"
_TOKEN = re.compile(
    rf"""(?P<skip>\s++|{_COMMENT}) | ["“”](?P<quoted>[^"“”\n]*+)["“”] | (?P<mark>[;=])
    | (?P<word>(?>[^\s;="“”/]|/(?![/*]))++) | (?P<unclosed>/\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_OPENING = re.compile(
    rf"""(?>\s++|{_COMMENT})*+ (?:toplevel[\ \t]++(?:"[^"\n]*+"|[^\s;"]++)\s*+;
    | (?:"[^"\n]*+"|\w++)[\ \t]++(?:(?:and|or|\d++of\d++|vot\d++)\ [^\n;,]++;|(?:prob|lambda)\ *+=))""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_VOTE = re.compile(r"vot(?P<k>\d{1,9})|(?P<of>\d{1,9})of(?P<n>\d{1,9})", re.ASCII)
_DYNAMIC = re.compile(r"(?:pand|por)(?:-\w+|<)?|[wch]sp|spare|seq|mutex|[fpr]dep|\d*insp\w*")
# With these values an attribute changes nothing. Nor does dorm, which acts only under a spare gate.
_NEUTRAL = {"cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}
_SEMICOLON = 'Is a ";" missing before it?'


class _Token(NamedTuple):
    kind: str
    text: str
    place: Place

    @property
    def keyword(self) -> str:
        return "" if self.kind == "quoted" else self.text.lower()

    @property
    def name(self) -> str:
        return self.place.name(self.text)


class _Event(NamedTuple):
    number: float
    is_rate: bool
    place: Place

    def chance(self, hours: float) -> Chance:
        p = -math.expm1(-self.number * hours) if self.is_rate else self.number
        return Chance(p, self.place, timed=self.is_rate)


def looks_like_galileo(text: str) -> bool:
    return _OPENING.match(text) is not None


def read_galileo(sources: Sequence[Source]) -> FaultTree:
    top: _Token | None = None
    gates: dict[str, GateDefinition] = {}
    events: dict[str, _Event] = {}
    for source in sources:
        for first, *rest in _statements(source):
            if first.keyword == "toplevel":
                top = _top(first, rest, top)
            elif first.keyword == "param" and len(rest) == 1:
                raise first.place.error('"param" is not supported. Write a number wherever it is used.')
            elif earlier := gates.get(first.name) or events.get(first.name):
                raise defined_twice(first.name, earlier.place, first.place)
            elif len(rest) > 1 and rest[1].keyword == "=" and not _DYNAMIC.fullmatch(rest[0].keyword):
                events[first.name] = _event(first, rest)
            else:
                gates[first.name] = _gate(first, rest, PurePath(source.name).stem)
    uses = [(name, gate.place) for gate in gates.values() for name in gate.inputs]
    for name, place in [(top.name, top.place), *uses] if top else uses:
        if name not in gates and name not in events:
            raise place.error(
                f'"{clip(name)}" is never defined. Check its spelling, or add "{clip(name)}" prob=0.1;'
            )
    unused = unused_gates(gates)
    if not top and not unused:
        raise sources[0].error('There is no gate. A Galileo file starts like: toplevel "T"; "T" or "a" "b";')

    def chances(wanted: Collection[str], hours: float) -> dict[str, Chance]:
        return {name: events[name].chance(hours) for name in wanted}

    return FaultTree(gates, (top.name,) if top else unused, chances, {})


def _statements(source: Source) -> Iterator[list[_Token]]:
    try:
        text = re.sub(r"\r*\n|\r", "\n", decode(source.data))
    except InputError as error:
        raise source.error(error) from None
    tokens: list[_Token] = []
    line, words = 1, 0
    for match in _TOKEN.finditer(text):
        kind = str(match.lastgroup)
        if kind == "skip":
            line += match[0].count("\n")
        elif kind == "unclosed":
            closer = "*/" if match[0] == "/*" else '"'
            raise Place(source.name, line).error(f"A {match[0]} is never closed. Add the closing {closer}.")
        elif match[0] != ";":
            if (words := words + 1) > MAX_PARTS:
                raise source.error(f"The file has more words than the limit of {MAX_PARTS:,}.")
            tokens.append(_Token(kind, match[kind], Place(source.name, line)))
        elif tokens:
            yield tokens
            tokens = []
    if tokens:
        raise tokens[-1].place.error('The file ends without a ";". Add one, if the file is not cut short.')


def _top(keyword: _Token, rest: list[_Token], earlier: _Token | None) -> _Token:
    if earlier:
        raise keyword.place.error(f'"toplevel" is given twice, first in {earlier.place}. Remove one.')
    if len(rest) != 1:
        raise keyword.place.error('"toplevel" takes one name and then a ";", as in: toplevel "T";')
    return rest[0]


def _gate(name: _Token, rest: list[_Token], title: str) -> GateDefinition:
    place, shown = name.place, clip(name.text)
    if not rest:
        raise place.error(f'"{shown}" is neither a gate nor an event. Add its inputs, or prob= or lambda=.')
    kind, *inputs = rest
    if _DYNAMIC.fullmatch(kind.keyword):
        raise place.error(
            f'"{shown}" is a dynamic gate ({clip(kind.text)}), which is not supported: it depends on the '
            "order of failures. Replace it with and, or, or a voting gate."
        )
    vote = _VOTE.fullmatch(kind.keyword)
    if not vote and kind.keyword not in ("and", "or"):
        raise place.error(
            f'"{clip(kind.text)}" is no supported kind of gate. After "{shown}", write and, or, '
            "a vote such as 2of3, prob= or lambda=."
        )
    if not inputs:
        raise place.error(f'The gate "{shown}" has no inputs. List them after "{kind.text}".')
    for token in inputs:
        if token.keyword in ("=", "and", "or", "toplevel") or _VOTE.fullmatch(token.keyword):
            raise token.place.error(f'The gate "{shown}" runs on into this statement. {_SEMICOLON}')
    names = tuple(token.name for token in inputs)
    if not vote:
        return GateDefinition(f" {kind.keyword} ".join(map(quote_name, names)), names, place, title)
    k = int(vote["k"] or vote["of"])
    if not 1 <= k <= len(names) or int(vote["n"] or len(names)) != len(names):
        raise place.error(
            f'The gate "{shown}" is {kind.text}, but has {len(names)} inputs. Make the two agree.'
        )
    return GateDefinition(f"atleast({k}, {', '.join(map(quote_name, names))})", names, place, title)


def _event(name: _Token, rest: list[_Token]) -> _Event:
    place, shown = name.place, clip(name.text)
    given: dict[str, float] = {}
    for start in range(0, len(rest), 3):
        key, *others = rest[start : start + 3]
        if len(others) < 2 or others[0].keyword != "=":
            raise key.place.error(
                f'"{clip(key.text)}" is no attribute of "{shown}", such as prob=0.1. {_SEMICOLON}'
            )
        if key.keyword in given:
            raise key.place.error(f'"{shown}" has {key.text}= twice. Remove one.')
        number = given[key.keyword] = key.place.number(others[1].text)
        if key.keyword not in ("prob", "lambda", "dorm") and _NEUTRAL.get(key.keyword) != number:
            raise key.place.error(
                f'"{shown}" has {clip(key.text)}={clip(others[1].text)}, which is not supported. '
                "Describe the event by prob= or lambda= alone."
            )
    if ("prob" in given) == ("lambda" in given):
        raise place.error(f'Give "{shown}" either prob= or lambda=, and not both.')
    if given.get("lambda", 0) < 0:
        raise place.error(f'The failure rate of "{shown}" is negative. Make it 0 or more.')
    return _Event(given.get("prob", given.get("lambda", 0)), "lambda" in given, place)
