"""Expected costs in exact fractions, for small problems.

AG, ADG and the optimum share no arithmetic here with the search or with the engine, and so confirm both.
Any other strategy makes its own choices, and only the adding up is exact.
"""

from fractions import Fraction
from functools import cache
from typing import Any

from sbfe.model.question import Question
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.machinery.policy import Policy


def fractional_cost(instance: Instance, strategy: str) -> Fraction:
    if strategy in ("ag", "adg"):
        costs = dict(enumerate(variable.cost for variable in instance.problem.variables))
        return _greedy(instance, instance.utility.start, costs, dual=strategy == "adg")
    if strategy == "opt":
        return _optimum(instance)
    policy = make_policy(instance, strategy)
    return _followed(policy, policy.start)


def _outcomes(instance: Instance, test: int) -> list[tuple[int, Fraction]]:
    chances = instance.kind.exact_chances[test]
    return [(outcome, chance) for outcome, chance in enumerate(chances) if chance]


def _greedy(instance: Instance, state: Any, prices: dict[int, Fraction], dual: bool) -> Fraction:
    """`prices` holds the untested variables, with their costs for AG and their residual costs for ADG."""
    utility, variables = instance.utility, instance.problem.variables
    if not (gap := utility.gap(state)):
        return Fraction(0)
    after = {j: [(p, utility.after(state, j, s)) for s, p in _outcomes(instance, j)] for j in prices}
    gains = {j: sum(p * (gap - utility.gap(later)) for p, later in after[j]) for j in prices}
    y, test = min((prices[j] / gains[j], j) for j in prices if gains[j])
    left = {j: price - y * gains[j] if dual else price for j, price in prices.items() if j != test}
    return variables[test].cost + sum(p * _greedy(instance, later, left, dual) for p, later in after[test])


def _optimum(instance: Instance) -> Fraction:
    @cache
    def value(question: Question) -> Fraction:
        return Fraction(0) if question.settled else min(cost_to_go(question, j) for j in question.relevant())

    def cost_to_go(question: Question, test: int) -> Fraction:
        later = sum(p * value(question.after(test, s)) for s, p in _outcomes(instance, test))
        return instance.problem.variables[test].cost + later

    return value(instance.question)


def _followed(policy: Policy[Any], state: Any) -> Fraction:
    if (test := policy.choose(state)) is None:
        return Fraction(0)
    instance = policy.instance
    later = sum(p * _followed(policy, policy.after(state, test, s)) for s, p in _outcomes(instance, test))
    return instance.problem.variables[test].cost + later
