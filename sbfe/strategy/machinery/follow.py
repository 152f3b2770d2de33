"""Following a policy on many inputs at once."""

from typing import Any, NamedTuple

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.strategy.machinery.policy import Policy, Runs

FEWEST_RUNS = 30  # The interval of a mean needs so many.


class Sample(NamedTuple):
    inputs: Outcomes  # [run, test]
    made: Bools  # [run, test]
    prices: Floats  # of the tests
    weights: Floats  # by run: its input's true chance over its chance of being drawn

    @property
    def costs(self) -> Floats:
        return self.made @ self.prices


def follow(policy: Policy[Any], inputs: Outcomes) -> Runs:
    """Runs travel together until an outcome parts them, so a shared choice is made once."""
    if in_bulk := policy.run_in_bulk(inputs):
        return in_bulk
    by_test = [column.data for column in np.ascontiguousarray(inputs.T)]
    made, duals = np.zeros(inputs.shape, bool), np.zeros(len(inputs))
    ready: list[tuple[Any, list[int], list[int], float]] = []
    ready += [(policy.start, list(range(len(inputs))), [], 0.0)] * bool(len(inputs))
    while ready:
        policy.prepare([state for state, *_ in ready])
        waiting = []
        while ready:
            state, runs, path, dual = ready.pop()
            calls, nodes = 2, 0
            while (
                not (must_wait := policy.needs_preparing(state))
                and (test := policy.choose(state)) is not None
            ):
                budget.check()
                calls, nodes = calls + policy.calls_a_choice, nodes + len(runs) // 10
                path.append(test)
                dual += policy.dual(state)
                outcomes, parts = by_test[test], dict[int, list[int]]()
                for run in runs:
                    parts.setdefault(outcomes[run], []).append(run)
                outcome, runs = parts.popitem()
                ready += [
                    (policy.after(state, test, s), part, path.copy(), dual) for s, part in parts.items()
                ]
                state = policy.after(state, test, outcome)
            effort.spend(calls=calls, nodes=nodes)
            if must_wait:
                waiting.append((state, runs, path, dual))
            else:
                made[np.array(runs)[:, None], np.array(path, np.int64)] = True
                if dual:
                    duals[runs] = dual
        ready = waiting
    return Runs(made, duals)
