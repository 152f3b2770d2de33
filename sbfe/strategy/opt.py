"""The optimum. optimal/ has the methods that find it."""

import contextlib
from collections.abc import Hashable

from sbfe.model import budget
from sbfe.model.assignment import PartialAssignment, with_outcome
from sbfe.model.errors import OutOfReach
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.policy import Column, Policy, Scores
from sbfe.strategy.optimal.choose import solve_exactly
from sbfe.strategy.optimal.solver import Solver

_MOST_SCORED_STATES = 1_000  # This is far more than one user steps through, and little memory.


class Optimal(Policy[PartialAssignment]):
    optimal = True
    wastes_tests = False

    def __init__(self, solver: Solver) -> None:
        super().__init__(solver.instance)
        self.solver, self.method = solver, solver.method
        self.start = solver.instance.nothing_seen
        self._scored: dict[PartialAssignment, dict[int, float]] = {}

    def choose(self, state: PartialAssignment) -> int | None:
        return self.solver.best(state)

    def after(self, state: PartialAssignment, test: int, outcome: int) -> PartialAssignment:
        return with_outcome(state, test, outcome)

    def key(self, state: PartialAssignment) -> Hashable:
        return self.solver.key(state)

    def cost_to_come(self, state: PartialAssignment) -> float:
        return self.solver.value(state)

    @property
    def nbytes(self) -> int:
        return self.solver.nbytes

    def scores(self, state: PartialAssignment) -> Scores:
        """Each can take a solve of its own, so a later call goes on from where this one stopped."""
        if len(self._scored) > _MOST_SCORED_STATES:
            self._scored = {}
        candidates, to_go = self.solver.relevant(state), self._scored.setdefault(state, {})
        with contextlib.suppress(OutOfReach):
            if not to_go and (best := self.choose(state)) is not None:
                to_go[best] = self.solver.value(state)
            for test in candidates:
                if test not in to_go:
                    to_go[test] = self.solver.cost_to_go(state, test)
                    budget.check()
        found = dict(to_go)  # another user's page may add to it
        return Scores(
            list(found), criterion=Column("cost-to-go", found), unscored=len(candidates) - len(found)
        )


OPT = Strategy(
    "opt",
    "Optimum",
    "Optimum",
    lambda instance: Optimal(solve_exactly(instance)),
    idea="The least expected cost that any strategy can reach.",
    reason="its cost, plus the expected cost to come after it, is the least",
    rule=r"V(b) = \min_j\; c_j + \mathrm{E}\big[V(b, x_j)\big]",
    pseudocode=(
        LOOP,
        ("choosing", "    to_go[j] ← cost[j] + best average after j"),
        ("chosen", "    j ← least to_go[j]"),
        TEST,
    ),
    look=Look("#009e73", "solid", "square", ""),
    in_sweeps=False,
)
