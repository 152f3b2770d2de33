"""The intersection rule: make a test that the lightest certificate of true shares with that of false.

They must share one, or both could hold at once. This extends the optimal rule for k out of n.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sbfe.formula.syntax import Node
from sbfe.function.circuit.certificates import Certificates, lightest_certificates, outcome_weights
from sbfe.function.circuit.modular import modular_diagram
from sbfe.function.gates.propagation import open_tests
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.model.assignment import (
    UNTESTED,
    Observation,
    PackedAssignment,
    as_rows,
    nothing_packed,
    packed_with,
)
from sbfe.model.text import clipped, number, percent
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Column, Policy, Scores, first_least

EITHER = -1
Streak = tuple[Observation, ...]  # the next tests, each with the outcome on which to go on, or EITHER
_LONGEST_FACT = 160


@dataclass(eq=False, slots=True)
class Position:
    seen: PackedAssignment
    inherited: Streak = ()  # what is left of the streak that led here
    streak: Streak | None = None  # None until it is worked out; empty when testing may stop


@dataclass(frozen=True)
class Subject:
    """A yes-or-no formula, with the costs and chances of its variables."""

    formula: Node
    index: Mapping[str, int]
    costs: Floats
    chances: Floats


class Intersect(Policy[Position]):
    merges = False
    step_effort = 4e-6  # the rest is counted where it is done

    def __init__(self, instance: Instance, subject: Subject) -> None:
        super().__init__(instance)
        self.costs, self.chances = subject.costs, subject.chances
        self.diagram = modular_diagram(subject.formula, subject.index)
        self.wastes_tests = not (self.diagram.exact and self.diagram.unate)
        self.start = Position(nothing_packed(len(self.costs)))
        self._weights = outcome_weights(self.costs, self.chances)

    def choose(self, state: Position) -> int | None:
        if state.streak is None:
            self.look_ahead([state])
        return state.streak[0][0] if state.streak else None

    def after(self, state: Position, test: int, outcome: int) -> Position:
        seen = packed_with(state.seen, test, outcome)
        if (
            state.streak
            and state.streak[0] in ((test, outcome), (test, EITHER))
            and (rest := state.streak[1:])
        ):
            return Position(seen, rest, rest)
        return Position(seen)

    def key(self, state: Position) -> Hashable:
        return state.seen, state.inherited

    def waits(self, state: Position) -> bool:
        return state.streak is None

    def look_ahead(self, states: Sequence[Position]) -> None:
        if waiting := [state for state in states if state.streak is None]:
            seen = as_rows([state.seen for state in waiting])
            for state, streak in zip(
                waiting, self.streaks(seen, open_tests(self.diagram.graph, seen)), strict=True
            ):
                state.streak = streak

    def streaks(self, seen: Outcomes, still_open: Bools) -> list[Streak]:
        streaks: list[Streak] = [()] * len(seen)
        if len(rows := np.flatnonzero(still_open.any(axis=1))):
            effort.spend(len(rows) * (4e-5 + seen.shape[1] * 2e-7))
            found = self._certificates(seen[rows])
            for case, row in enumerate(rows):
                if found.possible[:, case].all() or not self.diagram.exact:
                    holds = found.holds[:, case] & still_open[row, :, None]
                    cost = _per_influence(self.costs, found.influence[case])
                    streaks[row] = self.streak(holds, cost, _candidates(holds, still_open[row]))
        return streaks

    def streak(self, holds: Bools, cost_per_influence: Floats, candidates: Bools) -> Streak:
        """`holds[answer, test, outcome]` are the two certificates."""
        return ((first_least(np.where(candidates, cost_per_influence, np.inf)), EITHER),)

    def _certificates(self, seen: Outcomes) -> Certificates:
        return lightest_certificates(self.diagram, self._weights, self.chances, seen)

    def scores(self, state: Position) -> Scores:
        seen, test = as_rows([state.seen]), self.choose(state)
        found = self._certificates(seen)
        holds, influence = found.holds[:, 0], found.influence[0]
        candidates = {
            *np.flatnonzero(_candidates(holds, seen[0] == UNTESTED)).tolist(),
            *([] if test is None else [test]),
        }
        shared = np.flatnonzero(holds.any(axis=2).all(axis=0))
        facts = {
            "Lightest proof of true": self._spelled(holds[1]),
            "Lightest proof of false": self._spelled(holds[0]),
            "They share": clipped(
                ", ".join(self.instance.names[j] for j in shared) or "nothing", _LONGEST_FACT
            ),
        }
        ratios = _per_influence(self.costs, influence)
        criterion = Column("cost / influence", ratios, lambda ratio: number(ratio) if ratio < 1e150 else "∞")
        return Scores(sorted(candidates), [Column("influence", influence, percent)], criterion, facts)

    def _spelled(self, certificate: Bools) -> str:
        events = [
            self.instance.kind.event_text(*observation) for observation in np.argwhere(certificate).tolist()
        ]
        text = ", ".join(events)
        return clipped(text, _LONGEST_FACT) + (f" ({len(events)} tests)" if len(text) > _LONGEST_FACT else "")


def _per_influence(costs: Floats, influence: Floats) -> Floats:
    return costs / np.maximum(influence, 1e-200)


def _candidates(holds: Bools, still_open: Bools) -> Bools:
    """The shared tests. A diagram that is only a guide may show none."""
    to_false, to_true = holds[0].any(axis=1), holds[1].any(axis=1)
    return next((tests for tests in (to_false & to_true, to_false | to_true) if tests.any()), still_open)
