"""The strategies by name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sbfe.errors import InputError
from sbfe.instance import Instance
from sbfe.strategy.baselines import cheapest, in_order
from sbfe.strategy.custom import CustomStrategy, StrategyFunction
from sbfe.strategy.greedy import AdaptiveDualGreedy, AdaptiveGreedy
from sbfe.strategy.optimal.choose import solve_exactly
from sbfe.strategy.optimal.solver import Optimal
from sbfe.strategy.policy import Policy


@dataclass(frozen=True)
class Strategy:
    title: str
    short: str
    idea: str
    build: Callable[[Instance], Policy[Any]]


STRATEGIES = {
    "ag": Strategy(
        "Adaptive Greedy", "AG", "Tests what buys the most progress for its cost.", AdaptiveGreedy
    ),
    "adg": Strategy(
        "Adaptive Dual Greedy",
        "ADG",
        "Chooses as AG does, but discounts the tests that it has passed over.",
        AdaptiveDualGreedy,
    ),
    "opt": Strategy(
        "Optimum",
        "Optimum",
        "The least expected cost that any strategy can reach.",
        lambda instance: Optimal(solve_exactly(instance)),
    ),
    "cheapest": Strategy("Cheapest first", "Cheapest", "Tests in order of cost.", cheapest),
    "in-order": Strategy("Table order", "In order", "Tests in the order of the table.", in_order),
}
DEFAULT_STRATEGIES = ("ag", "adg", "opt")


def check_strategy(name: str) -> str:
    if not isinstance(name, str) or name not in STRATEGIES:
        raise InputError(f'There is no strategy "{name}". Choose from {", ".join(STRATEGIES)}.')
    return name


def make_policy(instance: Instance, strategy: str | StrategyFunction) -> Policy[Any]:
    """Raises OutOfReach when the strategy's preparation does not fit the current budget."""
    if callable(strategy):
        return CustomStrategy(instance, strategy)
    return STRATEGIES[check_strategy(strategy)].build(instance)
