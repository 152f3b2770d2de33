"""The intersection rule: make a test that the lightest certificate of true shares with that of false.

They must share one, or both could hold at once. function/circuit/certificates.py says what a certificate, its
weight and a test's influence are; the pages call a certificate a proof.

For k out of n this is the optimal rule of Salloum and
Breuer, and of Ben-Dov. Using it on any formula is a heuristic with no guarantee. Taking, of the shared tests,
the one with the most influence for its cost is ours.

In a classifier, which is a decision tree on measurements, the shared tests are mostly those at its top, so
the rule would only replay the tree. There a test in either certificate is a candidate.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sbfe.function.atoms import masks_of
from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.certificates import CertificateFinder
from sbfe.function.gates.propagation import open_tests
from sbfe.function.rule import Rule
from sbfe.function.terms.tree import is_tree
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.assignment import PackedAssignment, as_rows, nothing_packed, packed_with
from sbfe.model.text import clipped, number, percent
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Column, Policy, Scores, first_least_by_row

ANY_OUTCOME = -1  # As a bit mask, this has every bit.
_LONGEST_FACT = 160  # This is about two lines of the Step page.


class Queued(NamedTuple):
    """A test to make. The rest of its queue is dropped unless the outcome is one of those expected."""

    test: int
    expected: int = ANY_OUTCOME


Queue = tuple[Queued, ...]


@dataclass(eq=False, slots=True)
class Position:
    seen: PackedAssignment
    carried_over: Queue = ()  # what is left of an earlier queue
    fresh: Queue | None = None  # Made here if nothing was carried over; empty when testing may stop.

    @property
    def queue(self) -> Queue | None:
        """None until it has been made."""
        return self.carried_over or self.fresh


class Proofs(NamedTuple):
    """The two lightest certificates at each position that is still open, and what follows from them."""

    rows: Ints  # the positions
    holds: Bools  # [value, position, test, outcome]
    candidates: Bools  # [position, test], as are the next two
    influence: Floats
    cost_per_influence: Floats
    choices: Ints


class IntersectionRule(Policy[Position]):
    """With named answers, each part of the rule has its two certificates, and their influences add up."""

    merges = False
    calls_a_choice = 1  # Its real work is counted where it is done.

    def __init__(self, instance: Instance, rule: Rule) -> None:
        super().__init__(instance)
        self.circuits = [circuit_of(part) for part in rule.parts]
        self._finders = [CertificateFinder(own, instance.costs, instance.chances) for own in self.circuits]
        self.finds_lightest = all(own.exact and own.dominance.unate for own in self.circuits)
        self.wastes_tests = not self.finds_lightest  # Only a lightest certificate has no test to spare.
        is_classifier = bool(instance.kind.scales) and is_tree(rule.formula)
        self._shared_only = not is_classifier
        self.start, self._rule = Position(nothing_packed(len(instance.names))), rule

    def choose(self, state: Position) -> int | None:
        if state.queue is None:
            self.prepare([state])
        return queue[0].test if (queue := state.queue) else None

    def after(self, state: Position, test: int, outcome: int) -> Position:
        queue = state.queue or ()
        as_expected = queue and queue[0].test == test and queue[0].expected >> outcome & 1
        return Position(packed_with(state.seen, test, outcome), queue[1:] if as_expected else ())

    def key(self, state: Position) -> Hashable:
        return state.seen, state.carried_over

    def needs_preparing(self, state: Position) -> bool:
        return state.queue is None

    def prepare(self, states: Sequence[Position]) -> None:
        if waiting := [state for state in states if state.queue is None]:
            seen = as_rows([state.seen for state in waiting])
            for state, queue in zip(waiting, self.queues(seen, self._open(seen)), strict=True):
                state.fresh = queue

    def queues(self, seen: Outcomes, still_open: Bools) -> list[Queue]:
        """For each row of `seen`. `still_open[part, row, test]` has the tests that the gates leave open."""
        proofs, queues = self._proofs(seen, still_open), list[Queue]([()] * len(seen))
        for row, queue in zip(proofs.rows.tolist(), self.queued(proofs), strict=True):
            queues[row] = queue
        return queues

    def queued(self, proofs: Proofs) -> list[Queue]:
        return [(Queued(test),) for test in proofs.choices.tolist()]

    def _open(self, seen: Outcomes) -> Bools:
        return np.array([open_tests(circuit.graph, seen) for circuit in self.circuits])

    def _proofs(self, seen: Outcomes, still_open: Bools) -> Proofs:
        """Of several open parts, the one whose choice has the least cost for its influence is followed."""
        influence, parts = np.zeros(seen.shape), list[tuple[Ints, Bools, Bools]]()
        for finder, own in zip(self._finders, still_open, strict=True):
            if len(rows := np.flatnonzero(own.any(axis=1))):
                effort.spend(calls=40, nodes=10 * len(rows), cells=16 * len(rows) * seen.shape[1])
                found = finder.at(seen[rows])
                influence[rows] += found.influence
                holds = found.holds & own[rows, :, None]
                candidates = _candidates(holds, own[rows], self._shared_only)
                is_open = found.possible.all(axis=0) | (not finder.circuit.exact)
                parts.append((rows[is_open], holds[:, is_open], candidates[is_open]))
        ratios = self.instance.costs / np.maximum(influence, 1e-200)
        holds, candidates = (
            np.zeros((2, len(seen), *self.instance.chances.shape), bool),
            np.zeros(seen.shape, bool),
        )
        choices, least = np.full(len(seen), -1), np.zeros(len(seen))
        for rows, own_holds, own_candidates in parts:
            tests = first_least_by_row(np.where(own_candidates, ratios[rows], np.inf))
            wins = (choices[rows] < 0) | (ratios[rows, tests] < least[rows])
            rows, tests = rows[wins], tests[wins]
            holds[:, rows], candidates[rows] = own_holds[:, wins], own_candidates[wins]
            choices[rows], least[rows] = tests, ratios[rows, tests]
        rows = np.flatnonzero(choices >= 0)
        return Proofs(rows, holds[:, rows], candidates[rows], influence[rows], ratios[rows], choices[rows])

    def scores(self, state: Position) -> Scores:
        seen, test = as_rows([state.seen]), self.choose(state)
        if not len((proofs := self._proofs(seen, self._open(seen))).rows):
            return Scores([] if test is None else [test])
        candidates = {*np.flatnonzero(proofs.candidates[0]).tolist(), *([] if test is None else [test])}
        shared = [self.instance.names[j] for j in np.flatnonzero(proofs.holds[:, 0].any(axis=2).all(axis=0))]
        true, false = ("true", "false") if self._rule.is_true_or_false else ("some answers", "the others")
        facts = {
            f"Lightest proof of {true}": self._spelled(proofs.holds[1, 0]),
            f"Lightest proof of {false}": self._spelled(proofs.holds[0, 0]),
            "They share": clipped(", ".join(shared) or "nothing", _LONGEST_FACT),
        }
        criterion = Column("cost / influence", proofs.cost_per_influence[0], _ratio_text)
        return Scores(
            sorted(candidates), [Column("influence", proofs.influence[0], percent)], criterion, facts
        )

    def _spelled(self, certificate: Bools) -> str:
        event_text = self.instance.kind.event_text
        events = [
            " or ".join(event_text(test, s) for s in range(mask.bit_length()) if mask >> s & 1)
            for test, mask in enumerate(masks_of(certificate))
            if mask
        ]
        text = ", ".join(events)
        return clipped(text, _LONGEST_FACT) + (f" ({len(events)} tests)" if len(text) > _LONGEST_FACT else "")


def _ratio_text(ratio: float) -> str:
    return number(ratio) if ratio < 1e150 else "∞"


def _candidates(holds: Bools, still_open: Bools, shared_only: bool) -> Bools:
    """`[case, test]`. A circuit that is not exact may show no shared test, and then others must do."""
    to_false, to_true = np.asarray(holds.any(axis=3))
    candidates = still_open
    for better in (to_false | to_true, to_false & to_true & shared_only):
        candidates = np.where(better.any(axis=1, keepdims=True), better, candidates)
    return candidates
