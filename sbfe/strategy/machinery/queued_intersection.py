"""The intersection rule, made quick for hundreds of tests and exact for the last few. The method is ours.

Finding the certificates is nearly all of the rule's work, and after a likely outcome the same ones would
usually be found again. So one search queues several tests, and the next search waits until the queue is empty
or an outcome is not the expected one.

A queue is only a guess at good tests. Testing stops only when a fresh search finds the answer certain, so a
poor queue can cost more but can never give a wrong answer.
"""

import numpy as np

from sbfe.function.atoms import masks_of
from sbfe.function.rule import Rule
from sbfe.model.arrays import Bools, Outcomes
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.finish import SETTLED, can_finish, finishing_tests
from sbfe.strategy.machinery.intersection import IntersectionRule, Proofs, Queue, Queued

_LIKELY = 0.9  # A queue of outcomes this likely runs about ten tests before it is dropped.
_TRUSTED_PART = 4  # A certificate that may not be the lightest is sought anew after this fraction of it.
_AFFORDABLE = 30_000_000  # Up to so many nodes times tests, a search before every test is quick enough.


class QueuedIntersection(IntersectionRule):
    method = "the intersection rule, finished exactly"

    def __init__(self, instance: Instance, rule: Rule) -> None:
        super().__init__(instance, rule)
        self._search_is_quick = (
            sum(own.paths.size for own in self.circuits) * len(instance.names) <= _AFFORDABLE
        )
        self._upsets = np.maximum(
            1 - instance.chances.max(axis=1), 1e-50
        )  # the chance of an unlikely outcome

    def queues(self, seen: Outcomes, still_open: Bools) -> list[Queue]:
        open_in_any = np.asarray(still_open.any(axis=0))
        small = can_finish(self.instance, open_in_any)
        queues = super().queues(seen, still_open & ~small[:, None])
        graphs, rows = [circuit.graph for circuit in self.circuits], np.flatnonzero(small)
        tests = finishing_tests(self.instance, graphs, seen[rows], open_in_any[rows])
        for row, test in zip(rows.tolist(), tests.tolist(), strict=True):
            queues[row] = () if test == SETTLED else (Queued(test),)
        return queues

    def queue(self, proofs: Proofs) -> Queue:
        first, chances = proofs.choice, self.instance.chances
        # With negations, or a circuit that is not exact, certificates change with every outcome.
        if not self.finds_lightest and self._search_is_quick:
            return (Queued(first),)
        # The tests most likely to upset the expectation, for their cost, go first.
        order = (proofs.cost_per_influence / self._upsets).argsort(kind="stable")
        order = order[order != first]
        for certificate in proofs.holds:
            if chances[first] @ certificate[first] >= _LIKELY:
                # Case 1: a certificate expects the likely outcome here, so go on confirming that one.
                tests = order[certificate.any(axis=1)[order]]
                tests = tests if self.finds_lightest else tests[: len(tests) // _TRUSTED_PART]
                likely = np.logical_and.accumulate(
                    (chances[tests] * certificate[tests]).sum(axis=1) >= _LIKELY
                )
                if likely.any():
                    queued = [first, *tests[likely].tolist()]
                    return tuple(map(Queued, queued, masks_of(certificate[queued])))
        if not (self.finds_lightest and self._shared_only):
            return (Queued(first),)
        # Case 2: both certificates need the shared tests, so make them whatever they show. Each outcome
        # changes the certificates a little, so only the more influential half are queued.
        shared = sorted(order[proofs.candidates[order]].tolist(), key=proofs.cost_per_influence.__getitem__)
        return tuple(map(Queued, [first, *shared[: len(shared) // 2]]))
