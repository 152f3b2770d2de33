"""Min-Knapsack: take items until their values reach a target."""

from collections.abc import Sequence

from sbfe.formula.numbers import write_number
from sbfe.formula.syntax import Compare
from sbfe.function.score.linear import as_inequality, linear_form
from sbfe.kinds.base import tests_text
from sbfe.kinds.evaluate import Evaluate
from sbfe.kinds.evaluation import Evaluation
from sbfe.model.assignment import PartialAssignment
from sbfe.model.errors import InputError
from sbfe.model.question import Question, Result


class Selection(Evaluation):
    """One threshold whose tests all come out true, so that the answer is the items taken."""

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        return Question.result(self, names, seen)


class Knapsack(Evaluate):
    name = "knapsack"
    title = "Knapsack"
    hint = "6a + 2b + 8c >= 9"
    task = "reach the target"
    deterministic = True
    takes_measurements = False
    answer_is_of_input = False

    def check(self) -> None:
        super().check()
        body = self.formulas[0]
        threshold = as_inequality(body, self.rules[0].atoms)
        if threshold is None or len(self.formulas) > 1:
            raise InputError(
                "A knapsack is one inequality, such as 6a + 2b + 8c >= 9. Rewrite the formula that way."
            )
        if negative := [self.names[test] for test, points in threshold.terms if min(points) < 0]:
            raise InputError(
                f'"{negative[0]}" counts against the target. A knapsack needs values of 0 or more '
                "that add up to at least a target, as in 6a + 2b >= 7."
            )
        if threshold.value is False:
            left = (
                linear_form(body.left, self.index)
                if isinstance(body, Compare) and body.op in (">=", ">")
                else None
            )
            total = f" come to {write_number(left.constant + sum(left.weights.values()))} and" if left else ""
            raise InputError(
                f"The target is out of reach: all the items together{total} fall short. "
                "Lower the target or add an item."
            )

    def question(self) -> Selection:
        return Selection.of(self.rules)

    def outcome_text(self, test: int, outcome: int) -> str:
        return "taken"

    def event_text(self, test: int, outcome: int) -> str:
        return f"{self.names[test]} is taken"

    def result_text(self, result: Result) -> str:
        return f"take {tests_text(result)}"

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        return ("done",)
