"""Random inputs. A seed gives every strategy the same ones, in batches of any size."""

import numpy as np

from sbfe.model import effort
from sbfe.model.arrays import Floats, Outcomes
from sbfe.problem.instance import Instance

Seed = int | tuple[int, ...]
_RARE = 0.005  # A few thousand runs meet a rarer outcome too seldom to measure what lies behind it.
_LIFTED_SHARE = 0.2  # of the inputs; no weight then passes 1.25
_RARE_IN_A_LIFTED_INPUT = 2  # on average, so that a test behind two rare outcomes is met too


def random_inputs(instance: Instance, count: int, rng: np.random.Generator) -> Outcomes:
    return _outcomes(instance.chances, rng.random((count, len(instance.names))))


def _outcomes(chances: Floats, uniform: Floats) -> Outcomes:
    limits = chances.cumsum(axis=1)
    inputs = np.zeros(uniform.shape, np.int32 if limits.shape[1] > 100 else np.int8)
    for limit in (limits / limits[:, -1:]).T[:-1]:
        inputs += uniform >= limit
    return inputs


class WeightedDraws:
    """Some inputs are drawn with their rare outcomes made likelier. A weighted mean undoes that.

    This is importance sampling from a defensive mixture, as in Hesterberg, "Weighted Average Importance
    Sampling and Defensive Mixture Distributions".
    """

    def __init__(self, instance: Instance, seed: Seed) -> None:
        self._chances, self._rng = instance.chances, np.random.default_rng(seed)
        rare = (self._chances > 0) & (self._chances < _RARE)
        floor = np.minimum(_RARE_IN_A_LIFTED_INPUT / max(1, rare.sum()), 1 / np.array(instance.arities))
        lifted = np.maximum(self._chances, rare * floor[:, None])
        self._lifted = lifted / lifted.sum(axis=1, keepdims=True)
        self._tests = np.flatnonzero((lifted != self._chances).any(axis=1))  # those that are lifted
        self.lifted_share = _LIFTED_SHARE if len(self._tests) else 0.0

    def take(self, count: int) -> tuple[Outcomes, Floats]:
        """The next inputs, and each one's true chance over its chance of being drawn."""
        effort.spend(cells=2 * count * len(self._chances))
        uniform = self._rng.random((count, 1 + len(self._chances)))
        inputs, tests = _outcomes(self._chances, uniform[:, 1:]), self._tests
        if not len(tests):
            return inputs, np.ones(count)
        lifted = uniform[:, 0] < _LIFTED_SHARE
        inputs[lifted] = _outcomes(self._lifted, uniform[lifted, 1:])
        with np.errstate(
            divide="ignore", invalid="ignore", over="ignore"
        ):  # Outcomes that never happen have no log.
            logs = np.log(self._lifted[tests]) - np.log(self._chances[tests])
            lift = np.exp(logs[np.arange(len(tests)), inputs[:, tests]].sum(axis=1))
        return inputs, 1 / (1 - _LIFTED_SHARE + _LIFTED_SHARE * lift)
