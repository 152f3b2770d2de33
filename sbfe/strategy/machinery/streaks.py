"""The intersection rule, made quick for hundreds of tests and exact for the last few.

Certificates are found again only after a surprise. Until then the same ones would nearly always be found.
"""

import numpy as np

from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.strategy.machinery.intersect_rule import EITHER, Intersect, Streak
from sbfe.strategy.optimal.endgame import DONE, FEW, optimal_tests

_LIKELY = 0.9
_AFFORDABLE = (
    30_000_000  # nodes times tests, up to which a formula with negations is looked at afresh each time
)


class IntersectInStreaks(Intersect):
    method = "the intersection rule, finished exactly"

    def streaks(self, seen: Outcomes, still_open: Bools) -> list[Streak]:
        counts = still_open.sum(axis=1)
        streaks = super().streaks(seen, still_open & (counts > FEW)[:, None])
        if len(rows := np.flatnonzero((counts > 0) & (counts <= FEW))):
            tests = optimal_tests(self.costs, self.chances, self.diagram.graph, seen[rows], still_open[rows])
            for row, test in zip(rows, tests.tolist(), strict=True):
                streaks[row] = () if test == DONE else ((test, EITHER),)
        return streaks

    def streak(self, holds: Bools, cost_per_influence: Floats, candidates: Bools) -> Streak:
        ((first, _),) = single = super().streak(holds, cost_per_influence, candidates)
        chances = self.chances
        # With negations, or a diagram that is only a guide, a certificate soon goes stale.
        if self.wastes_tests and self.diagram.paths.size * len(chances) <= _AFFORDABLE:
            return single
        # By cost over the chance of a surprise that settles the answer.
        order = np.argsort(cost_per_influence / np.maximum(chances.min(axis=1), 1e-50), kind="stable")
        order = order[order != first]
        likelier = int(chances[first].argmax())
        if chances[first, likelier] >= _LIKELY and holds[:, first, likelier].any():
            certificate = holds[holds[:, first, likelier].argmax()]
            tests = order[certificate.any(axis=1)[order]]
            tests = tests[: len(tests) // 4] if self.wastes_tests else tests
            outcomes = certificate[tests].argmax(axis=1)
            sure = np.logical_and.accumulate(chances[tests, outcomes] >= _LIKELY)
            if sure.any():
                return ((first, likelier), *zip(tests[sure].tolist(), outcomes[sure].tolist(), strict=True))
        if self.wastes_tests:
            return single
        # No part of what both certificates need can settle the answer, however it turns out.
        shared = sorted(order[candidates[order]].tolist(), key=cost_per_influence.__getitem__)
        return (*single, *((test, EITHER) for test in shared[: len(shared) // 2]))
