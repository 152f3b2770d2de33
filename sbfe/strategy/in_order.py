"""Table order, skipping what can no longer affect the result."""

from collections.abc import Sequence

from sbfe.model.question import Question
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.policy import Policy, Scores


class FirstRelevant(Policy[Question]):
    wastes_tests = False

    def __init__(self, instance: Instance, order: Sequence[int]) -> None:
        super().__init__(instance)
        self.start = instance.question
        self._place = {test: place for place, test in enumerate(order)}

    def choose(self, state: Question) -> int | None:
        return None if state.settled else min(state.relevant(), key=self._place.__getitem__)

    def after(self, state: Question, test: int, outcome: int) -> Question:
        return state.after(test, outcome)

    def needs_preparing(self, state: Question) -> bool:
        return state.needs_preparing

    def prepare(self, states: Sequence[Question]) -> None:
        self.start.prepare(states)

    def scores(self, state: Question) -> Scores:
        return Scores(sorted(state.relevant()))


IN_ORDER = Strategy(
    "in-order",
    "Table order",
    "In order",
    lambda instance: FirstRelevant(instance, range(len(instance.names))),
    idea="Tests in the order of the table.",
    reason="it is the first that can still matter",
    rule=r"\min j",
    pseudocode=(LOOP, ("chosen", "    j ← first test that can still matter"), TEST),
    look=Look("#8c7ae6", "longdash", "x", "x"),
)
