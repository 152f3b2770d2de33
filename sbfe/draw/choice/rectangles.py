"""What is left of a utility, as rectangles. The text here is plain, and whoever shows it escapes it.

A rectangle's two sides are the distances to two answers, so its area is its part of the gap. The area that an
outcome removes is that outcome's gain, and the rectangle is done when either side is gone.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby
from typing import Any, NamedTuple

import numpy as np

from sbfe.function.rule import Rule
from sbfe.function.terms.term import Term, literals_of
from sbfe.kinds.cover import Cover
from sbfe.kinds.rank import Ranking, difference
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.lazy import cached_property
from sbfe.model.text import clipped
from sbfe.problem.instance import Instance
from sbfe.utility.base import Utility
from sbfe.utility.cdnf import ListedCdnf
from sbfe.utility.combine import All, AllButOne
from sbfe.utility.coverage import Coverage
from sbfe.utility.threshold import ThresholdUtility

MOST_CELLS = 40  # Along one side, more could not be told apart.
_LONGEST_ANSWER = 24
_CLAUSES_AND_TERMS = "The columns restate the formula as an and of ors, and the rows as an or of ands."
Span = tuple[float, float]  # a stretch of a side, from 0 to 1


class Wording(NamedTuple):
    """As in "7 more points won would make it true"."""

    one: str
    many: str
    rest: str
    name: Callable[[int], str] | None = None  # of each cell, by its place at the start
    meaning: str = ""  # of its cells, where the formula as typed does not show them


@dataclass(frozen=True)
class Side:
    utility: Utility[Any]
    state: Any
    seen: PartialAssignment
    wording: Wording

    @cached_property
    def length(self) -> int:
        return self.utility.gap(self.state)

    @property
    def text(self) -> str:
        """What its length counts."""
        return f"{self.wording.one if self.length == 1 else self.wording.many} {self.wording.rest}"

    @cached_property
    def _cells(self) -> list[int] | None:
        """Where each cell stood at the start, if the cells are distinct things and few."""
        if not isinstance(self.utility, Coverage) or self.length > MOST_CELLS:
            return None
        return [place for place in range(self.state.bit_length()) if self.state >> place & 1]

    @property
    def names(self) -> list[str] | None:
        return list(map(self.wording.name, self._cells)) if self._cells and self.wording.name else None

    @cached_property
    def _shares(self) -> Any:
        return self.utility.gains(self.state, np.array(self.seen) == UNTESTED)

    def share(self, test: int, outcome: int) -> float:
        """How much of this side the outcome would remove."""
        return float(self._shares[test, outcome])

    def removed(self, test: int, outcome: int) -> list[Span]:
        if self._cells is None:
            return [(1 - share, 1.0)] if (share := self.share(test, outcome)) else []
        later, count = self.utility.after(self.state, test, outcome), len(self._cells)
        runs = groupby(enumerate(self._cells), lambda cell: later >> cell[1] & 1)
        places = ([at for at, _ in run] for is_left, run in runs if not is_left)
        return [(run[0] / count, (run[-1] + 1) / count) for run in places]


class Rectangle(NamedTuple):
    label: str  # where there are several
    across: Side
    down: Side | None = None  # A cover has just a row of elements.

    @property
    def sides(self) -> list[Side]:
        return [self.across, self.down] if self.down else [self.across]

    @property
    def area(self) -> int:
        return self.across.length * (self.down.length if self.down else 1)


def rectangles_of(instance: Instance, state: Any, seen: PartialAssignment) -> Iterator[Rectangle]:
    """Those that are not yet done, at this state of the instance's utility. Their areas add up to its gap."""
    utility, rules = instance.utility, instance.kind.rules
    if len(rules) == 1:
        yield from _of_rule(instance, rules[0], "", utility, state, seen)
    elif isinstance(utility, All) and rules:
        for rule, label, part, own in zip(rules, instance.labels, utility.parts, state, strict=True):
            if own is not None:
                yield from _of_rule(instance, rule, label, part, own, seen)
    elif isinstance(utility, All) and isinstance(ranking := instance.question, Ranking):
        for (first, second), pair, own in zip(_open_pairs(ranking), utility.parts, state, strict=True):
            wordings = [Wording("point", "points", f"until {first} {sign} {second} is sure") for sign in "≥≤"]
            yield from _pairs(f"{first} against {second}", pair, own, seen, wordings)
    elif utility.gap(state):
        name = cover.elements.__getitem__ if isinstance(cover := instance.question, Cover) else None
        wording = Wording("element", "elements", "not yet covered", name)
        yield Rectangle(
            "", Side(utility, state, seen, wording if name else Wording("unit", "units", "to go"))
        )


def _open_pairs(ranking: Ranking) -> Iterator[tuple[str, str]]:
    for (first, a), (second, b) in combinations(zip(ranking.labels, ranking.scores, strict=True), 2):
        if (gap := difference(a, b)).low < gap.theta < gap.high:
            yield clipped(first, _LONGEST_ANSWER), clipped(second, _LONGEST_ANSWER)


def _of_rule(
    instance: Instance, rule: Rule, label: str, utility: Utility[Any], state: Any, seen: PartialAssignment
) -> Iterator[Rectangle]:
    if isinstance(utility, All):  # It is a score, with a threshold for each cut.
        for cut, (part, own) in enumerate(zip(utility.parts, state, strict=True)):
            yield from _pairs(label, part, own, seen, _of_cut(instance, rule, cut))
    elif isinstance(utility, ThresholdUtility):
        yield from _pairs(label, utility, state, seen, _of_cut(instance, rule, 0))
    else:
        wordings = [_of_answer(instance, rule, utility, answer) for answer in range(len(rule.answers))]
        yield from _pairs(label, utility, state, seen, wordings)


def _pairs(
    label: str, utility: Utility[Any], state: Any, seen: PartialAssignment, wordings: Sequence[Wording]
) -> Iterator[Rectangle]:
    assert isinstance(utility, AllButOne)
    if state is not None:
        parts = zip(utility.parts, state, wordings, strict=True)
        sides = [Side(part, own, seen, words) for part, own, words in parts if own is not None]
        yield from (Rectangle(label, *pair) for pair in combinations([own for own in sides if own.length], 2))


def _of_cut(instance: Instance, rule: Rule, cut: int) -> list[Wording]:
    if instance.kind.deterministic:
        return [
            Wording("point", "points", "still needed"),
            Wording("point", "points", "to spare; no item is ever lost"),
        ]
    assert rule.score
    below, above = map(_answer_text, rule.score.answers[cut : cut + 2])
    beyond = len(rule.score.cuts) > 1
    return [
        Wording(
            "more point",
            "more points",
            f"won would make it {above}" + " or above" * (beyond and cut < len(rule.score.cuts) - 1),
        ),
        Wording("more point", "more points", f"lost would make it {below}" + " or below" * (cut > 0)),
    ]


def _of_answer(instance: Instance, rule: Rule, utility: Utility[Any], answer: int) -> Wording:
    """The side that must go for this answer to be ruled out."""
    text = _answer_text(rule.answers[answer])
    if utility.name == "counting":
        return Wording("input left that gives", "inputs left that give", text)
    as_clause = rule.is_true_or_false and not answer

    def name(place: int) -> str:
        assert isinstance(utility, ListedCdnf)
        return _term_text(instance, rule, utility.forms.terms[answer][place], as_clause=as_clause)

    namer = name if isinstance(utility, ListedCdnf) else None
    if not rule.is_true_or_false:
        return Wording("way", "ways", f"still open to get {text}", namer)
    if as_clause:
        return Wording("clause", "clauses", "open; it is true when all are true", namer, _CLAUSES_AND_TERMS)
    return Wording("term", "terms", "open; it is false when all are false", namer)


def _answer_text(answer: bool | str) -> str:
    return f"'{clipped(answer, _LONGEST_ANSWER)}'" if isinstance(answer, str) else str(answer).lower()


def _term_text(instance: Instance, rule: Rule, term: Term, *, as_clause: bool) -> str:
    """A clause of the CNF is a term for false, negated."""

    def literal(test: int, outcomes: int) -> str:
        outcomes ^= rule.atoms.every_outcome(test) if as_clause else 0
        if test not in instance.kind.scales:
            return "not " * (outcomes & 1) + instance.names[test]
        events = [
            instance.kind.event_text(test, s) for s in range(instance.arities[test]) if outcomes >> s & 1
        ]
        return " or ".join(events) if as_clause or len(events) == 1 else f"({' or '.join(events)})"

    return (" or " if as_clause else " and ").join(literal(*own) for own in literals_of(term, rule.atoms))
