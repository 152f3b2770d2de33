"""The textbook recursion over partial assignments, which the other methods are tested against."""

from sbfe import budget
from sbfe.arrays import Seen
from sbfe.instance import Instance
from sbfe.question.base import Question
from sbfe.strategy.optimal.solver import Solver


class Plain(Solver):
    method = "dynamic programme over partial assignments"

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._values: dict[Question, float] = {}

    def value(self, seen: Seen) -> float:
        return self._value(self.instance.question.given(seen))

    def relevant(self, seen: Seen) -> list[int]:
        return sorted(self.instance.question.given(seen).relevant())

    def _value(self, question: Question) -> float:
        if question.settled:
            return 0.0
        if question not in self._values:
            budget.check()
            self._values[question] = min(
                float(self.instance.costs[j])
                + sum(p * self._value(question.after(j, s)) for s, p in self.instance.outcomes[j])
                for j in question.relevant()
            )
        return self._values[question]
