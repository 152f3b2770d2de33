"""Alpha, the factor that ADG proves for itself: its cost is at most alpha times its dual bound."""

import random
from dataclasses import dataclass

import numpy as np

from sbfe import budget
from sbfe.arrays import Floats
from sbfe.errors import OutOfReach
from sbfe.instance import Instance
from sbfe.strategy.greedy import AdaptiveDualGreedy
from sbfe.strategy.policy import TIE
from sbfe.strategy.position import Position

MAX_NODES = 140_000
_PROBES = 6
_TOO_LARGE = f"it looks at every run of ADG, whose tree has more than {MAX_NODES:,} nodes"

Step = tuple[int, int]  # a test and its outcome


@dataclass(frozen=True)
class Alpha:
    """After `run[:prefix]` the gap is `gap`; the later outcomes would each have closed `shares` of it."""

    value: float
    run: tuple[Step, ...] = ()
    prefix: int = 0
    gap: int = 0
    shares: tuple[float, ...] = ()


def alpha(instance: Instance) -> Alpha:
    """Walk ADG's whole tree, keeping for each node on the path what the later outcomes were worth there."""
    policy = AdaptiveDualGreedy(instance)
    if not policy.start.gap:
        return Alpha(1.0)
    _refuse_if_vast(policy)
    tests = len(instance.names)
    budget.require("alpha", memory=8 * tests * instance.chances.size)
    falls = np.zeros((tests, *instance.chances.shape))  # at each depth of the current path
    gaps = [0] * tests
    best, nodes = Alpha(0.0), 0
    stack: list[tuple[Position, tuple[Step, ...], Floats]] = [(policy.start, (), np.zeros(tests))]
    while stack:
        budget.check()
        state, run, worth = stack.pop()
        test, depth = policy.choose(state), len(run)
        if test is None:
            if (value := float(worth.max())) > best.value * (1 + TIE):
                prefix = int(np.argmax(worth >= value * (1 - TIE)))
                shares = tuple(float(falls[prefix][step]) for step in run[prefix:])
                best = Alpha(value, run, prefix, gaps[prefix], shares)
            continue
        if (nodes := nodes + 1) > MAX_NODES:
            raise OutOfReach(_TOO_LARGE)
        falls[depth], gaps[depth] = state.falls, state.gap
        for outcome, _ in reversed(instance.outcomes[test]):
            later = worth.copy()
            later[: depth + 1] += falls[: depth + 1, test, outcome]
            stack.append((policy.after(state, test, outcome), (*run, (test, outcome)), later))
    return best


def _refuse_if_vast(policy: AdaptiveDualGreedy) -> None:
    """A random path's product of branchings estimates the number of leaves (Knuth), in a few steps."""
    rng, vast = random.Random(0), 0
    for _ in range(_PROBES):
        state, leaves = policy.start, 1
        while leaves <= 16 * MAX_NODES and (test := policy.choose(state)) is not None:
            budget.check()
            outcomes = policy.instance.outcomes[test]
            leaves *= len(outcomes)
            state = policy.after(state, test, rng.choice(outcomes)[0])
        vast += leaves > 16 * MAX_NODES
    # In a tree within the limit, a path looks this vast at most once in 16 times.
    if vast >= _PROBES - 2:
        raise OutOfReach(_TOO_LARGE)
