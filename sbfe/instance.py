"""Every kind of problem as one thing: tests with costs and outcomes, a question and a utility."""

from fractions import Fraction
from typing import Any

import numpy as np

from sbfe.arrays import UNTESTED, Seen
from sbfe.boolean.bdd import diagram_of
from sbfe.boolean.linear import as_threshold, at_least_zero, common_denominator, linear_form
from sbfe.errors import InputError
from sbfe.formula.syntax import Node, Sum
from sbfe.lazy import cached_property
from sbfe.problem import Problem
from sbfe.question.base import Question
from sbfe.question.cover import Cover
from sbfe.question.evaluation import Evaluation, Knapsack
from sbfe.question.goal import Goal
from sbfe.question.ranking import Ranking
from sbfe.utility.base import Utility
from sbfe.utility.choose import check_choice, utility_for
from sbfe.utility.combine import All
from sbfe.utility.coverage import Coverage
from sbfe.utility.custom import CustomUtility, UtilityFunction
from sbfe.utility.ranking import ranking_utility
from sbfe.variable import Variable

UtilityChoice = str | UtilityFunction | None


class Instance:
    """Tests are numbered in table order. The question and the utility are built when first needed."""

    def __init__(self, problem: Problem, utility: UtilityChoice = None) -> None:
        self.problem, self.choice = problem, utility
        self.names = tuple(variable.name for variable in problem.variables)
        self.index = {name: test for test, name in enumerate(self.names)}
        self.formulas: tuple[Node, ...] = tuple(line.body for line in problem._parsed.lines)
        self.labels = tuple(line.name or f"f{i}" for i, line in enumerate(problem._parsed.lines, 1))
        self.costs = np.array([float(variable.cost) for variable in problem.variables])
        exact = [_chances(variable, problem.kind) for variable in problem.variables]
        self.arities = tuple(map(len, exact))
        # For each test, the (outcome, probability) pairs that can happen.
        self.outcomes = tuple(tuple((s, float(p)) for s, p in enumerate(row) if p) for row in exact)
        self.chances = np.zeros((len(exact), max([2, *self.arities])))
        for test, row in enumerate(exact):
            self.chances[test, : len(row)] = [float(p) for p in row]
        self.nothing_seen: Seen = (UNTESTED,) * len(self.names)
        self._check_choice()

    def __reduce__(self) -> tuple[Any, ...]:
        return Instance, (self.problem, self.choice)

    @property
    def kind(self) -> str:
        """The problem's kind, or "custom" when a user's own utility says when to stop."""
        return "custom" if callable(self.choice) else self.problem.kind

    @cached_property
    def question(self) -> Question:
        if isinstance(utility := self.utility if callable(self.choice) else None, CustomUtility):
            return Goal(self.nothing_seen, utility, None if self.problem.kind == "custom" else self.asked)
        return self.asked

    @cached_property
    def asked(self) -> Question:
        """The problem's own question, whatever the utility."""
        if self.problem.kind == "cover":
            return Cover.of(self.problem.variables)
        if self.problem.kind == "rank":
            sums = [formula for formula in self.formulas if isinstance(formula, Sum)]
            forms = [form for total in sums if (form := linear_form(total, self.index))]
            scale = common_denominator(forms)
            return Ranking(tuple(at_least_zero(form, scale) for form in forms), self.labels, scale)
        functions = tuple(as_threshold(f, self.index) or diagram_of(f, self.index) for f in self.formulas)
        return Knapsack(functions) if self.problem.kind == "knapsack" else Evaluation(functions)

    @cached_property
    def utility(self) -> Utility[Any]:
        if callable(self.choice):
            possible = [[outcome for outcome, _ in pairs] for pairs in self.outcomes]
            return CustomUtility(self.choice, self.names, possible, self.chances.shape[1])
        if self.kind in ("evaluate", "knapsack"):
            parts = [utility_for(formula, self.index, self.choice) for formula in self.formulas]
            return parts[0] if len(parts) == 1 else All("sum", parts)
        question = self.question
        if isinstance(question, Ranking):
            return ranking_utility(question, len(self.names))
        assert isinstance(question, Cover)
        return Coverage(question.covers, len(question.elements))

    def _check_choice(self) -> None:
        if self.problem.kind == "custom" and not callable(self.choice):
            raise InputError("A custom problem needs a utility of your own: pass utility=your_function.")
        if self.choice is None or callable(self.choice):
            return
        if self.kind in ("rank", "cover"):
            raise InputError(f'A {self.kind} problem has one utility only. Leave out "{self.choice}".')
        for number, formula in enumerate(self.formulas, 1):
            place = f"formula {number}" if len(self.formulas) > 1 else "this formula"
            check_choice(self.choice, formula, self.index, place)


def _chances(variable: Variable, kind: str) -> list[Fraction]:
    if variable.states:
        total = sum(state.p for state in variable.states)
        return [state.p / total for state in variable.states]
    p = Fraction(1) if kind == "knapsack" else variable.p
    return [1 - p, p]
