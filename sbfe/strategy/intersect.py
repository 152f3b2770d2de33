"""The intersection rule as a strategy. intersect_rule.py has the rule, which is for one yes-or-no formula."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from sbfe.kinds.base import Kind
from sbfe.kinds.classify import Classify
from sbfe.model.question import Question
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.intersect_rule import EITHER, Intersect, Position, Subject
from sbfe.strategy.machinery.policy import Policy

_MOST_ANSWERS = 8
_State = tuple[Question, tuple[Position, ...]]


class OverAtoms(Policy[_State]):
    """Steers as if each comparison were a test of its own, and settles the answers one after another."""

    merges = False

    def __init__(self, instance: Instance, kind: Classify, rule: type[Intersect]) -> None:
        super().__init__(instance)
        atoms = self._atoms = kind.atoms
        pairs = zip(atoms.tests, atoms.masks, strict=True)
        p = np.array([sum(p for s, p in instance.outcomes[test] if mask >> s & 1) for test, mask in pairs])
        numbers = instance.costs[atoms.tests], np.stack([1 - p, p], axis=1).clip(0, 1)
        indicators = [indicator for own in kind.rules for indicator in own.indicators[1:]]
        self._guides = [rule(instance, Subject(formula, atoms.index, *numbers)) for formula in indicators]
        self.start = (instance.question, tuple(guide.start for guide in self._guides))
        self.method = "the intersection rule, on the formula's comparisons"

    def choose(self, state: _State) -> int | None:
        question, positions = state
        if question.settled:
            return None
        atoms = (guide.choose(position) for guide, position in zip(self._guides, positions, strict=True))
        tests = (self._atoms.tests[atom] for atom in atoms if atom is not None)
        # A guide does not know how the comparisons of one test hang together.
        relevant = question.relevant()
        return next((test for test in tests if test in relevant), min(relevant))

    def after(self, state: _State, test: int, outcome: int) -> _State:
        settled = {atom: self._atoms.masks[atom] >> outcome & 1 for atom in self._atoms.of_test[test]}
        positions = []
        for position in state[1]:
            seen = self._atoms.settled_by(position.seen, test, outcome)
            steps = position.streak or ()
            on_course = all(s in (EITHER, settled[atom]) for atom, s in steps if atom in settled)
            rest = tuple(step for step in steps if step[0] not in settled) if on_course else ()
            is_done = position.streak == ()
            positions.append(Position(seen, rest, rest or (() if is_done else None)))
        return state[0].after(test, outcome), tuple(positions)

    def key(self, state: _State) -> Hashable:
        return state[0], *map(Intersect.key, self._guides, state[1])

    def waits(self, state: _State) -> bool:
        return state[0].waits or (not state[0].settled and any(p.streak is None for p in state[1]))

    def look_ahead(self, states: Sequence[_State]) -> None:
        self.start[0].look_ahead([question for question, _ in states])
        unsettled = [positions for question, positions in states if not question.settled]
        for place, guide in enumerate(self._guides):
            guide.look_ahead([positions[place] for positions in unsettled])


def intersect_policy(instance: Instance, rule: type[Intersect] = Intersect) -> Policy[Any]:
    if isinstance(instance.kind, Classify):
        return OverAtoms(instance, instance.kind, rule)
    assert instance.kind.one_formula
    return rule(
        instance, Subject(instance.kind.one_formula, instance.index, instance.costs, instance.chances)
    )


def _objection(kind: Kind) -> str | None:
    if isinstance(kind, Classify) and len(kind.rules) == 1:
        too_many = len(kind.rules[0].answers) > _MOST_ANSWERS
        return (
            f"it settles one answer at a time, and the limit for that is {_MOST_ANSWERS}"
            if too_many
            else None
        )
    return None if kind.one_formula else "it is a rule for finding the value of one formula"


INTERSECT = Strategy(
    "intersect",
    "Intersection rule",
    "Intersect",
    intersect_policy,
    idea="Tests what the lightest proof of true and the lightest proof of false both need.",
    reason="both proofs need it, and of such tests it has the most influence for its cost",
    rule=r"\arg\max_{j\,\in\,C_1 \cap\, C_0}\; \mathrm{Inf}_j \,/\, c_j",
    pseudocode=(
        (None, "weight[outcome] ← cost / its probability"),
        LOOP,
        ("choosing", "    T, F ← lightest proofs of true and of false"),
        ("chosen", "    j ← in both, least cost[j] / influence[j]"),
        TEST,
    ),
    look=Look("#3fb8c9", "dashdot", "star", "+"),
    objection=_objection,
)
