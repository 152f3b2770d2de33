"""Find the value of one formula, or of several at once."""

from collections.abc import Sequence
from dataclasses import dataclass

from sbfe.arrays import Seen
from sbfe.boolean.diagram import Diagram
from sbfe.boolean.threshold import Threshold
from sbfe.question.base import Question, Result

Function = Threshold | Diagram


@dataclass(frozen=True)
class Evaluation(Question):
    functions: tuple[Function, ...]

    @property
    def settled(self) -> bool:
        return all(function.value is not None for function in self.functions)

    def after(self, test: int, outcome: int) -> "Evaluation":
        return type(self)(tuple(f.after(test, outcome) if f.value is None else f for f in self.functions))

    def relevant(self) -> frozenset[int]:
        return frozenset().union(*(function.support for function in self.functions))

    def result(self, names: Sequence[str], seen: Seen) -> Result:
        values = [bool(function.value) for function in self.functions]
        return values[0] if len(values) == 1 else values


class Knapsack(Evaluation):
    """One threshold whose tests all come out true, so that the answer is the items taken."""

    def result(self, names: Sequence[str], seen: Seen) -> Result:
        return Question.result(self, names, seen)
