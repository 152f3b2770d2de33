"""Expected costs in exact fractions, for small problems whose tests have two outcomes.

It shares no arithmetic with the search or with the engine's strategies, and so confirms both.
"""

from fractions import Fraction
from functools import cache
from typing import Any

from sbfe.instance import Instance
from sbfe.question.base import Question
from sbfe.strategy.catalogue import make_policy
from sbfe.variable import Variable


def fractional_cost(instance: Instance, strategy: str) -> Fraction:
    if strategy not in ("ag", "adg"):
        return _by_question(instance, strategy)
    costs = dict(enumerate(variable.cost for variable in instance.problem.variables))
    return _greedy(instance, instance.utility.start, costs, dual=strategy == "adg")


def _outcomes(instance: Instance, variable: Variable) -> list[tuple[int, Fraction]]:
    p = (
        variable.states[1].p
        if variable.states
        else Fraction(1)
        if instance.kind == "knapsack"
        else variable.p
    )
    return [(outcome, chance) for outcome, chance in enumerate((1 - p, p)) if chance]


def _greedy(instance: Instance, state: Any, prices: dict[int, Fraction], dual: bool) -> Fraction:
    """`prices` holds the untested variables, with their costs for AG and their residual costs for ADG."""
    utility, variables = instance.utility, instance.problem.variables
    if not (gap := utility.gap(state)):
        return Fraction(0)
    after = {
        j: [(p, utility.after(state, j, s)) for s, p in _outcomes(instance, variables[j])] for j in prices
    }
    gains = {j: sum(p * (gap - utility.gap(later)) for p, later in after[j]) for j in prices}
    y, test = min((prices[j] / gains[j], j) for j in prices if gains[j])
    left = {j: price - y * gains[j] if dual else price for j, price in prices.items() if j != test}
    return variables[test].cost + sum(p * _greedy(instance, later, left, dual) for p, later in after[test])


def _by_question(instance: Instance, strategy: str) -> Fraction:
    """The optimum may make any test that matters. A fixed order has one choice, made without arithmetic."""
    order = None if strategy == "opt" else make_policy(instance, strategy)

    @cache
    def value(question: Question) -> Fraction:
        if question.settled:
            return Fraction(0)
        tests = [order.choose(question)] if order else question.relevant()
        return min(cost_to_go(question, test) for test in tests if test is not None)

    def cost_to_go(question: Question, test: int) -> Fraction:
        variable = instance.problem.variables[test]
        return variable.cost + sum(
            p * value(question.after(test, s)) for s, p in _outcomes(instance, variable)
        )

    return value(instance.question)
