"""Strategies that follow a fixed order, skipping what can no longer affect the result."""

from collections.abc import Hashable, Sequence

from sbfe.instance import Instance
from sbfe.question.base import Question
from sbfe.strategy.policy import Policy, Score


class FixedOrder(Policy[Question]):
    def __init__(self, instance: Instance, order: Sequence[int]) -> None:
        super().__init__(instance)
        self.start = instance.question
        self._place = {test: place for place, test in enumerate(order)}

    def choose(self, state: Question) -> int | None:
        return None if state.settled else min(state.relevant(), key=self._place.__getitem__)

    def after(self, state: Question, test: int, outcome: int) -> Question:
        return state.after(test, outcome)

    def key(self, state: Question) -> Hashable:
        return state

    def scores(self, state: Question) -> list[Score]:
        return [Score(test) for test in sorted(state.relevant())]


def in_order(instance: Instance) -> FixedOrder:
    """Table order, as a short-circuiting program would test."""
    return FixedOrder(instance, range(len(instance.names)))


def cheapest(instance: Instance) -> FixedOrder:
    """Rising cost. Within a factor n of optimal."""
    variables = instance.problem.variables
    return FixedOrder(instance, sorted(range(len(variables)), key=lambda test: variables[test].cost))
