"""OR, AND, and read-once DNF and CNF, in O(n log n) time.

Inside a term, test by rising cost / P(false). Take the terms by rising (expected cost of the term) /
P(term true), and finish one before starting the next. From Boros and Ünlüyurt, "Sequential Testing of
Series-Parallel Systems of Small Depth".
"""

from collections.abc import Hashable
from typing import NamedTuple

from sbfe.function.diagram.shapes import Terms
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.ratios import by_ratio, opposite, ratio
from sbfe.strategy.optimal.solver import Solver


class _Step(NamedTuple):
    test: int
    ends: int  # the outcome that makes the term false
    cost: float
    true: float
    false: float


class _Term(NamedTuple):
    ratio: float
    first: int
    cost: float
    false: float


class ReadOnceDnf(Solver):
    def __init__(self, instance: Instance, shape: Terms) -> None:
        super().__init__(instance)
        self.method = _name(shape)
        costs, chances = instance.costs.tolist(), instance.chances.tolist()
        orders = (by_ratio(instance, opposite(term)) for term in shape.terms)
        self._terms = [
            [_Step(j, s, costs[j], chances[j][1 - s], chances[j][s]) for j, s in o] for o in orders
        ]

    def value(self, seen: PartialAssignment) -> float:
        total, reach = 0.0, 1.0
        for term in sorted(map(_summary, self._open_terms(seen))):
            total += reach * term.cost
            reach *= term.false
        return total

    def relevant(self, seen: PartialAssignment) -> list[int]:
        return sorted(step.test for term in self._open_terms(seen) for step in term)

    def best(self, seen: PartialAssignment) -> int | None:
        terms = self._open_terms(seen)
        return min(map(_summary, terms)).first if terms else None

    def key(self, seen: PartialAssignment) -> Hashable:
        return tuple(self.relevant(seen))

    def _open_terms(self, seen: PartialAssignment) -> list[list[_Step]]:
        """What is untested of each term that may still be true; nothing once one is true."""
        alive = (term for term in self._terms if all(seen[step.test] != step.ends for step in term))
        left = [[step for step in term if seen[step.test] == UNTESTED] for term in alive]
        return left if all(left) else []


def _summary(term: list[_Step]) -> _Term:
    cost, true, false = 0.0, 1.0, 0.0
    for step in term:
        cost += true * step.cost
        false += true * step.false  # 1 - true would lose a tiny chance of going on to a dear term
        true *= step.true
    return _Term(ratio(cost, true), term[0].test, cost, false)


def _name(shape: Terms) -> str:
    if not shape.terms:
        return "the result is the same on every input, so no test is needed"
    if all(len(term) == 1 for term in shape.terms):
        return "the rule for an OR (test by rising cost over the chance of being true)"
    if len(shape.terms) == 1:
        return "the rule for an AND (test by rising cost over the chance of being false)"
    if shape.negated:
        return (
            "the rule for a read-once CNF (clause by clause, by rising cost over the chance of being false)"
        )
    return "the rule for a read-once DNF (term by term, by rising cost over the chance of being true)"
