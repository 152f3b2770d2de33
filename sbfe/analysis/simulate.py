"""Plain runs of a strategy on random inputs. machinery/estimate.py estimates a cost."""

from typing import Any

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.errors import OutOfTime
from sbfe.strategy.machinery.draws import random_inputs
from sbfe.strategy.machinery.estimate import usual_allowance
from sbfe.strategy.machinery.follow import FEWEST_RUNS, Sample, follow
from sbfe.strategy.machinery.policy import Policy

RUNS = 10_000  # So many give a typical cost to within about 1%.
_GROWTH = 7  # Large batches are quicker, but each must show whether the next can be paid for.


def simulate(policy: Policy[Any], seed: int, runs: int = RUNS, allowance: float | None = None) -> Sample:
    """Up to `runs` runs in growing batches, or fewer when time or the `allowance` of effort is short."""
    rng, instance = np.random.default_rng(seed), policy.instance
    allowance = usual_allowance(instance) if allowance is None else allowance
    inputs, made, done = [], [], 0
    batch = min(runs, FEWEST_RUNS)
    while batch > done // 10:
        started, drawn = budget.now(), random_inputs(instance, batch, rng)
        try:
            budget.check(done / runs)
            with effort.metered() as meter:
                followed = follow(policy, drawn)
        except OutOfTime:
            if not done:
                raise
            break
        inputs.append(drawn)
        made.append(followed.made)
        done, allowance = done + batch, allowance - meter.spent
        in_time = budget.seconds_left() / 1.5 / max(budget.now() - started, 1e-9)
        batch = int(min(runs - done, _GROWTH * done, batch * min(allowance / meter.spent, in_time)))
        batch = runs - done if 0 < runs - done - batch <= runs // 9 else batch
    return Sample(np.concatenate(inputs), np.concatenate(made), instance.costs, np.ones(done))
