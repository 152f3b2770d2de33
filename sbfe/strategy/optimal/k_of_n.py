"""k-of-n: a choice takes O(n) time and a value O(n k).

Rising cost / P(true) is the cheapest order in which to find k true literals, and rising cost / P(false)
to find n - k + 1 false ones. Some test is among the first k of one and the first n - k + 1 of the other,
so it is needed whatever the result. From Salloum and Breuer, and Ben-Dov, "Optimal Testing Procedures
for Special Structures of Coherent Systems".
"""

from collections.abc import Hashable

import numpy as np

from sbfe.function.diagram.cofactors import Literal
from sbfe.function.diagram.shapes import AtLeast
from sbfe.model import budget
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.ratios import by_ratio, opposite
from sbfe.strategy.optimal.remembering import Remembering


class KOfN(Remembering):
    def __init__(self, instance: Instance, shape: AtLeast) -> None:
        self.method = (
            f"the rule for {shape.k} out of {len(shape.literals)} "
            "(make a test that the cheapest proofs of true and of false both need)"
        )
        self._k = shape.k
        self._for_true = by_ratio(instance, shape.literals)
        self._for_false = by_ratio(instance, opposite(shape.literals))
        super().__init__(instance)

    def compute(self, seen: PartialAssignment) -> float:
        """The optimum pays, on average, just what the cheaper proof of the actual result would."""
        need, trues = self._left(seen)
        if not trues:
            return 0.0
        falses = [literal for literal in self._for_false if seen[literal[0]] == UNTESTED]
        return self._cost_of_finding(need, trues) + self._cost_of_finding(len(trues) - need + 1, falses)

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return sorted(test for test, _ in self._left(seen)[1])

    def best(self, seen: PartialAssignment) -> int | None:
        need, trues = self._left(seen)
        first = {test for test, _ in trues[:need]}
        return next((test for test, _ in self._for_false if test in first), None)

    def key(self, seen: PartialAssignment) -> Hashable:
        need, trues = self._left(seen)
        return (need, bytes([outcome == UNTESTED for outcome in seen])) if trues else None

    def _left(self, seen: PartialAssignment) -> tuple[int, list[Literal]]:
        """How many more must be true, and the untested literals; none once the result is known."""
        need = self._k - [seen[test] == outcome for test, outcome in self._for_true].count(True)
        untested = [literal for literal in self._for_true if seen[literal[0]] == UNTESTED]
        return need, untested if 0 < need <= len(untested) else []

    def _cost_of_finding(self, count: int, literals: list[Literal]) -> float:
        """The expected cost of testing in order until `count` hold, over just the runs that get there."""
        budget.check()
        costs, chances = self.instance.costs, self.instance.chances
        # By the number found so far: the probability, and the probability times the cost paid.
        found = np.zeros((count + 1, 2))
        found[0, 0] = 1
        searching, reach, paid, one_more = found[:-1], found[:-1, 0], found[:-1, 1], found[1:]
        for test, outcome in literals:
            paid += reach * costs[test]
            moved = searching * chances[test, outcome]
            searching *= chances[test, 1 - outcome]
            one_more += moved
        return float(found[-1, 1])
