"""Following a policy on many inputs at once."""

import math
from typing import Any, NamedTuple

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Policy


class Runs(NamedTuple):
    made: Bools  # [input, test]
    duals: float  # their sum over the runs


def random_inputs(instance: Instance, count: int, rng: np.random.Generator) -> Outcomes:
    limits = instance.chances.cumsum(axis=1)
    draws = rng.random((count, len(limits))) * limits[:, -1]
    inputs = np.zeros(draws.shape, np.int32 if limits.shape[1] > 100 else np.int8)
    for limit in limits.T[:-1]:
        inputs += draws >= limit
    return inputs


def follow(policy: Policy[Any], inputs: Outcomes) -> Runs:
    """Runs travel together until an outcome parts them, so a shared choice is made once."""
    by_test = [column.data for column in np.ascontiguousarray(inputs.T)]
    made, duals = np.zeros(inputs.shape, bool), 0.0
    ready: list[tuple[Any, list[int], list[int]]] = [(policy.start, list(range(len(inputs))), [])]
    while ready:
        policy.prepare([state for state, _, _ in ready])
        waiting = []
        while ready:
            state, runs, path = ready.pop()
            calls, nodes = 2, 0
            while (
                not (must_wait := policy.needs_preparing(state))
                and (test := policy.choose(state)) is not None
            ):
                budget.check()
                calls, nodes = calls + policy.calls_a_choice, nodes + len(runs) // 10
                path.append(test)
                duals += len(runs) * policy.dual(state)
                outcomes, parts = by_test[test], dict[int, list[int]]()
                for run in runs:
                    parts.setdefault(outcomes[run], []).append(run)
                outcome, runs = parts.popitem()
                ready += [(policy.after(state, test, s), part, path.copy()) for s, part in parts.items()]
                state = policy.after(state, test, outcome)
            effort.spend(calls=calls, nodes=nodes)
            if must_wait:
                waiting.append((state, runs, path))
            else:
                made[np.array(runs)[:, None], np.array(path, np.int64)] = True
        ready = waiting
    return Runs(made, duals)


def margin_of(values: Floats) -> float:
    """Half the width of their mean's 95% interval. It is close to Student's t from 30 values."""
    runs = len(values)
    return (1.96 + 2.5 / (runs - 1)) * float(values.std(ddof=1)) / math.sqrt(runs)
