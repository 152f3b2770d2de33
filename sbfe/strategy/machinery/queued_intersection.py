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
from sbfe.model.arrays import Bools, Ints, Outcomes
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
        self._upsets = np.maximum(1 - instance.chances.max(axis=1), 1e-50)  # of an unlikely outcome

    def queues(self, seen: Outcomes, still_open: Bools) -> list[Queue]:
        open_in_any = np.asarray(still_open.any(axis=0))
        small = can_finish(self.instance, open_in_any)
        queues = super().queues(seen, still_open & ~small[:, None])
        graphs, rows = [circuit.graph for circuit in self.circuits], np.flatnonzero(small)
        tests = finishing_tests(self.instance, graphs, seen[rows], open_in_any[rows])
        for row, test in zip(rows.tolist(), tests.tolist(), strict=True):
            queues[row] = () if test == SETTLED else (Queued(test),)
        return queues

    def queued(self, proofs: Proofs) -> list[Queue]:
        queues = super().queued(proofs)
        # With negations, or a circuit that is not exact, certificates change with every outcome.
        if not self.finds_lightest and self._search_is_quick:
            return queues
        # The tests most likely to upset the expectation, for their cost, go first.
        order = (proofs.cost_per_influence / self._upsets).argsort(axis=1, kind="stable")
        waiting = np.arange(len(queues))
        for certificates in proofs.holds:
            confirming = self._confirming(certificates[waiting], proofs.choices[waiting], order[waiting])
            for row, queue in confirming.items():
                queues[waiting[row]] = queue
            waiting = np.delete(waiting, list(confirming))
        if self.finds_lightest and self._shared_only:
            # Both certificates need the shared tests, so make them whatever they show. Each outcome changes
            # the certificates a little, so only the more influential half are queued.
            order, rows = order[waiting], waiting[:, None]
            is_shared = proofs.candidates[rows, order] & (order != proofs.choices[rows])
            ranks = np.lexsort((proofs.cost_per_influence[rows, order], ~is_shared))
            ranked, halves = np.take_along_axis(order, ranks, axis=1), is_shared.sum(axis=1) // 2
            for row, tests, half in zip(waiting.tolist(), ranked, halves.tolist(), strict=True):
                queues[row] += tuple(map(Queued, tests[:half].tolist()))
        return queues

    def _confirming(self, certificates: Bools, firsts: Ints, order: Ints) -> dict[int, Queue]:
        """Where a certificate expects the likely outcome of the first test, go on confirming that one."""
        chances = np.einsum("rjs,js->rj", certificates, self.instance.chances)
        rows = np.flatnonzero(chances[np.arange(len(firsts)), firsts] >= _LIKELY)
        order, chances = order[rows], chances[rows[:, None], order[rows]]
        queued = np.asarray(certificates.any(axis=2))[rows[:, None], order] & (order != firsts[rows, None])
        if not self.finds_lightest:
            queued &= queued.cumsum(axis=1) <= queued.sum(axis=1, keepdims=True) // _TRUSTED_PART
        queued &= np.logical_and.accumulate(~queued | (chances >= _LIKELY), axis=1)
        found = {}
        for at in np.flatnonzero(queued.any(axis=1)).tolist():
            row = int(rows[at])
            tests = [int(firsts[row]), *order[at, queued[at]].tolist()]
            found[row] = tuple(map(Queued, tests, masks_of(certificates[row, tests])))
        return found
