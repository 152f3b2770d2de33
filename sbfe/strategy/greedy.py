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
    next_residual_cost: Floats | None = None  # It is the same after every outcome.

    @cached_property
    def ratio(self) -> Floats:
        return per_gain(self.residual_cost, self.b.expected_gain)

    @cached_property
    def dual(self) -> float:
        """y rises until it uses up some residual cost. Gains are shares of the gap, so this is y × gap."""
        return float(self.ratio[self.ratio.argmin()])


def progress_of(state: object) -> Progress | None:
    """How far the utility has come, if this is a state of either algorithm."""
    return state.b if isinstance(state, DualState) else state if isinstance(state, Progress) else None


class AdaptiveDualGreedy(Policy[DualState]):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.start = DualState(Progress.at_start(instance), residual_cost=instance.costs)

    def choose(self, state: DualState) -> int | None:
        return None if state.b.at_goal else first_least(state.ratio)

    def dual(self, state: DualState) -> float:
        return state.dual

    def after(self, state: DualState, test: int, outcome: int) -> DualState:
        if state.next_residual_cost is None:
            left = state.residual_cost - state.dual * state.b.expected_gain
            # What rounding leaves of a cost that is used up must not break a tie.
            state.next_residual_cost = np.where(left > 1e-12 * self.instance.costs, left, 0)
        return DualState(state.b.after(test, outcome), state.next_residual_cost)
