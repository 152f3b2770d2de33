"""The best strategy found: the optimum if that is modest work, else the winner of a trial, improved.

Every limit here is on effort and not on time, so a problem gets the same strategy wherever it is asked.
"""

import contextlib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from sbfe.model import budget, effort
from sbfe.model.arrays import Floats, Outcomes
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.adg import ADG
from sbfe.strategy.ag import AG
from sbfe.strategy.as_written import AS_WRITTEN
from sbfe.strategy.cheapest import CHEAPEST
from sbfe.strategy.in_order import IN_ORDER
from sbfe.strategy.intersect import INTERSECT, intersect_policy
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.follow import follow, margin_of, random_inputs
from sbfe.strategy.machinery.improve import ExactFinish, with_rollout
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.machinery.streaks import IntersectInStreaks
from sbfe.strategy.opt import Optimal
from sbfe.strategy.optimal.choose import solve_exactly

_RIVALS = (AG, ADG, CHEAPEST, IN_ORDER, AS_WRITTEN)
_MODEST_SECONDS = 2.0
_ROLLOUT_EFFORT, _MOST_TESTS_FOR_ROLLOUT = 0.5, 40
_TRIAL_EFFORT = 0.3  # for each strategy
_TRIAL_EFFORT_IF_UNATE = 0.08  # where the intersection rule is very hard to beat
_TRIAL_BATCHES = (0, 20, 100, 500)
_TRIAL_SEED = (1, 1)  # no user's seed is a pair, so no estimate meets these inputs


def best_policy(instance: Instance) -> Policy[Any]:
    with _if_affordable():
        return Optimal(solve_exactly(instance, _MODEST_SECONDS))
    policy = _trial_winner(instance)
    if len(instance.names) <= _MOST_TESTS_FOR_ROLLOUT:
        with _if_affordable():
            return with_rollout(policy, _ROLLOUT_EFFORT)
    return policy


@contextlib.contextmanager
def _if_affordable(allowance: float = np.inf) -> Iterator[None]:
    with (
        contextlib.suppress(OutOfReach),
        budget.limited(budget.seconds_left() / 3),
        effort.metered(allowance),
    ):
        yield


def _trial_winner(instance: Instance) -> Policy[Any]:
    """The intersection rule keeps its place unless a rival is clearly cheaper on the same inputs."""
    inputs = random_inputs(instance, _TRIAL_BATCHES[-1], np.random.default_rng(_TRIAL_SEED))
    rule = None if INTERSECT.objection(instance.kind) else intersect_policy(instance, IntersectInStreaks)
    allowance = _TRIAL_EFFORT_IF_UNATE if rule and not rule.wastes_tests else _TRIAL_EFFORT
    # What is prepared already would take less effort, so all start from nothing.
    fresh, tried = Instance(instance.problem, instance.choice), []
    for strategy in (rival for rival in _RIVALS if not rival.objection(instance.kind)):
        with _if_affordable(np.inf if rule is None else allowance):
            tried.append((strategy, strategy.policy(fresh)))
    trials = [(s, policy, costs) for s, policy in tried if len(costs := _trial(policy, inputs, allowance))]
    if not trials:
        strategy, policy = tried[0] if tried else (IN_ORDER, None)
        return rule or ExactFinish(policy or strategy.policy(instance), strategy.title)
    strategy, policy, costs = trials[0]
    for other in trials[1:]:
        if _excess(costs, other[2]).mean() > 0:
            strategy, policy, costs = other
    if rule:
        excess = _excess(_trial(rule, inputs[: len(costs)], 3 * allowance), costs)
        if not len(excess) or excess.mean() <= margin_of(excess):
            return rule
    return ExactFinish(policy, strategy.title)


def _trial(policy: Policy[Any], inputs: Outcomes, allowance: float) -> Floats:
    """Its cost on the first of the inputs, as many as the allowance pays for."""
    costs = np.zeros(0)
    with _if_affordable(allowance):
        for first, end in pairwise(_TRIAL_BATCHES):
            if first < len(inputs):
                costs = np.append(costs, follow(policy, inputs[first:end]).made @ policy.instance.costs)
    return costs


def _excess(costs: Floats, others: Floats) -> Floats:
    return costs[: len(others)] - others[: len(costs)]


BEST = Strategy(
    "best",
    "Best plan found",
    "Best",
    best_policy,
    idea="The optimum if that is modest work, and otherwise the cheapest plan that sbfe can find.",
    reason="the cheapest plan found makes it here",
    rule=r"\arg\min_{\pi\ \text{tried}}\; \mathrm{E}\big[\mathrm{cost}(\pi)\big]",
    pseudocode=(
        (None, "plan ← the optimum, or else the cheapest in a trial"),
        LOOP,
        ("chosen", "    j ← the plan's next test"),
        TEST,
    ),
    look=Look("#4c9a2a", "solid", "hexagon", "|"),
    in_sweeps=False,
)
