"""Adaptive Greedy and Adaptive Dual Greedy, from Deshpande, Hellerstein and Kletenik.

Both test until the utility reaches its goal. progress.py has the expected gain E[g_b(j)] of each test.
"""

from dataclasses import dataclass

import numpy as np

from sbfe.model.arrays import Floats
from sbfe.model.lazy import cached_property
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Policy, first_least
from sbfe.strategy.machinery.progress import Progress


def per_gain(cost: Floats, expected_gain: Floats) -> Floats:
    """A test with no gain is never chosen. The floor keeps any other's ratio finite."""
    return np.where(expected_gain > 0, cost / np.maximum(expected_gain, 1e-200), np.inf)


class AdaptiveGreedy(Policy[Progress]):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.start = Progress.at_start(instance)

    def choose(self, b: Progress) -> int | None:
        return None if b.at_goal else first_least(per_gain(self.instance.costs, b.expected_gain))

    def after(self, b: Progress, test: int, outcome: int) -> Progress:
        return b.after(test, outcome)


@dataclass(eq=False)
class DualState:
    b: Progress
    residual_cost: Floats

    @cached_property
    def ratio(self) -> Floats:
        return per_gain(self.residual_cost, self.b.expected_gain)


class AdaptiveDualGreedy(Policy[DualState]):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.start = DualState(Progress.at_start(instance), residual_cost=instance.costs)

    def choose(self, state: DualState) -> int | None:
        return None if state.b.at_goal else first_least(state.ratio)

    def dual(self, state: DualState) -> float:
        """y rises until it uses up some residual cost. Gains are shares of the gap, so this is y × gap."""
        return float(state.ratio[state.ratio.argmin()])

    def after(self, state: DualState, test: int, outcome: int) -> DualState:
        residual_cost = state.residual_cost - self.dual(state) * state.b.expected_gain
        residual_cost[residual_cost <= 1e-12 * self.instance.costs] = 0  # rounding must not break a tie
        return DualState(state.b.after(test, outcome), residual_cost)
