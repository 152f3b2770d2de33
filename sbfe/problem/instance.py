"""Every kind of problem as one thing: tests with costs and outcomes, a question and a utility."""

from typing import Any

import numpy as np

from sbfe.kinds.custom import OwnUtility
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.lazy import cached_property
from sbfe.model.question import Question
from sbfe.problem.odds import GivenOdds, Odds, giving
from sbfe.problem.problem import Problem
from sbfe.utility.base import Utility
from sbfe.utility.custom import UtilityFunction

_MANY_TESTS = 24  # With more, exact work that does not end soon is unlikely to end at all.
UtilityChoice = str | UtilityFunction | None


class Instance:
    """Tests are numbered in table order. The question and the utility are built when first needed."""

    def __init__(self, problem: Problem, utility: UtilityChoice = None) -> None:
        self.problem, self.choice = problem, utility
        self.kind = kind = OwnUtility(problem._kind, utility) if callable(utility) else problem._kind
        self._utility_name = None if callable(utility) else utility
        kind.check_utility(self._utility_name)
        self.names, self.index = kind.names, kind.index
        self.formulas, self.labels = kind.formulas, kind.labels
        self.costs = np.array([float(variable.cost) for variable in problem.variables])
        exact = kind.exact_chances
        self.arities = tuple(map(len, exact))
        # For each test by itself, the (outcome, probability) pairs that can happen. A tree asks `odds_after`.
        self.outcomes = tuple(tuple((s, float(p)) for s, p in enumerate(row) if p) for row in exact)
        self.chances = kind.chance_table()
        self.is_large = len(self.names) > _MANY_TESTS
        self.nothing_seen: PartialAssignment = (UNTESTED,) * len(self.names)

    def __reduce__(self) -> tuple[Any, ...]:
        return Instance, (self.problem, self.choice)

    @cached_property
    def question(self) -> Question:
        return self.kind.question()

    @cached_property
    def independent(self) -> Odds:
        return Odds(self.outcomes)

    def odds_after(self, seen: PartialAssignment) -> Odds:
        """The chances of the branches below these outcomes."""
        if self.kind.given is None:
            return self.independent
        gives_it = giving(self.kind.rules[0].parts[0], self.kind.given)
        return GivenOdds(gives_it, self.independent, self.chances).given(seen)

    @cached_property
    def utility(self) -> Utility[Any]:
        return self.kind.utility(self._utility_name)
