"""Adaptive Greedy and Adaptive Dual Greedy.

Both are from Deshpande, Hellerstein and Kletenik, "Approximation Algorithms for Stochastic Boolean
Function Evaluation and Stochastic Submodular Set Cover". A step takes one pass over the tests.
"""

from collections.abc import Hashable

import numpy as np

from sbfe.arrays import Floats
from sbfe.instance import Instance
from sbfe.strategy.policy import Policy, Score, first_least
from sbfe.strategy.position import Position


class AdaptiveGreedy(Policy[Position]):
    """Test what costs least per unit of expected gain. Within a factor ln Q + 1 of optimal."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.start = Position.first(instance)

    def choose(self, state: Position) -> int | None:
        return first_least(state.ratios) if state.gap else None

    def after(self, state: Position, test: int, outcome: int) -> Position:
        return state.after(test, outcome, self.next_prices(state))

    def next_prices(self, state: Position) -> Floats:
        return state.prices

    def key(self, state: Position) -> Hashable:
        return state.progress, state.untested.tobytes()

    def scores(self, state: Position) -> list[Score]:
        candidates = map(int, np.flatnonzero(state.untested))
        return [
            Score(j, float(state.gains[j]), float(state.prices[j]), float(state.ratios[j]))
            for j in candidates
        ]


class AdaptiveDualGreedy(AdaptiveGreedy):
    """The same choice on residual costs, which every step pays down. Within a factor 3 for a threshold."""

    def dual(self, state: Position) -> float:
        """The paper's y, times the gap, because gains here are shares of the gap."""
        return float(state.ratios[state.ratios.argmin()])

    def next_prices(self, state: Position) -> Floats:
        residuals = state.prices - self.dual(state) * state.gains
        return np.where(residuals > 1e-12 * self.instance.costs, residuals, 0.0)

    def key(self, state: Position) -> Hashable:
        return super().key(state), state.prices[state.untested].tobytes()
