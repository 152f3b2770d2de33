"""The best plan found. The recipe is ours, and has no guarantee; bounds/ says how good its result is.

1. If an exact method promises modest work, the plan is the optimum.
2. Otherwise the quick strategies run a *trial* on the same random inputs, and one is kept. The intersection
   rule is the favourite, and loses only to a rival that is clearly cheaper.
3. The winner's last few tests are chosen exactly, and rollout improves its likeliest choices.

Every limit here is on effort and not on time, so a problem gets the same plan wherever it is asked. The
exception is a short time limit: a step that would take over a third of the time left is abandoned.
"""

import contextlib
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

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
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.finish import ExactFinish
from sbfe.strategy.machinery.follow import follow, margin_of, random_inputs
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.machinery.queued_intersection import QueuedIntersection
from sbfe.strategy.machinery.rollout import with_rollout
from sbfe.strategy.opt import Optimal
from sbfe.strategy.optimal.choose import solve_exactly

_RIVALS = (AG, ADG, CHEAPEST, IN_ORDER, AS_WRITTEN)
# These efforts are roughly seconds, and add up to what a user will wait for a first tree.
_MODEST_SECONDS = 2.0
_ROLLOUT_EFFORT = 0.5
_TRIAL_EFFORT = 0.3  # for each rival
_TRIAL_EFFORT_IF_LIGHTEST = 0.08  # A rival seldom wins where the rule finds the very lightest certificates.
_MOST_TESTS_FOR_ROLLOUT = 40  # Rollout needs exact costs, and a deeper tree can seldom be walked.
_TRIAL_BATCHES = (0, 20, 100, 500)  # A slow rival still finishes the first, and a quick one all of them.
_TRIAL_SEED = (1, 1)  # No user's seed is a pair, so a plan's cost is never estimated on its trial's inputs.


class _Entry(NamedTuple):
    strategy: Strategy
    policy: Policy[Any]
    costs: Floats  # on the first of the trial's inputs, as many as its effort paid for


def best_policy(instance: Instance) -> Policy[Any]:
    with _unless_too_much():
        return Optimal(solve_exactly(instance, _MODEST_SECONDS))
    policy = _trial_winner(instance)
    if len(instance.names) <= _MOST_TESTS_FOR_ROLLOUT:
        with _unless_too_much():
            return with_rollout(policy, _ROLLOUT_EFFORT)
    return policy


@contextlib.contextmanager
def _unless_too_much(allowance: float = math.inf) -> Iterator[None]:
    """Abandon the block, and go on after it, if it passes this effort or a third of the time left."""
    with (
        contextlib.suppress(OutOfReach),
        budget.limited(budget.seconds_left() / 3),
        effort.metered(allowance),
    ):
        yield


def _trial_winner(instance: Instance) -> Policy[Any]:
    """The intersection rule is the favourite, and keeps its place unless a rival is clearly cheaper."""
    inputs = random_inputs(instance, _TRIAL_BATCHES[-1], np.random.default_rng(_TRIAL_SEED))
    favourite = QueuedIntersection(instance, rule) if (rule := instance.kind.one_rule) else None
    allowance = _TRIAL_EFFORT_IF_LIGHTEST if favourite and favourite.finds_lightest else _TRIAL_EFFORT
    # Where there is no favourite, some rival must answer, so setting one up has no limit on effort.
    entries = list(_entries(instance, inputs, allowance, set_up=allowance if favourite else math.inf))
    leader = entries[0] if entries else None
    for entry in entries[1:]:
        if (
            leader
            and len(entry.costs)
            and (not len(leader.costs) or _excess(leader.costs, entry.costs).mean() > 0)
        ):
            leader = entry
    if favourite and not (leader and _is_beaten(favourite, leader.costs, inputs, allowance)):
        return favourite
    if leader is None:
        return ExactFinish(IN_ORDER.policy(instance), IN_ORDER.title)
    return ExactFinish(leader.policy, leader.strategy.title)


def _entries(instance: Instance, inputs: Outcomes, allowance: float, set_up: float) -> Iterator[_Entry]:
    # An instance keeps what it has built. A new one makes the effort the same whatever was asked before.
    unused = Instance(instance.problem, instance.choice)
    for strategy in (rival for rival in _RIVALS if not rival.objection(instance.kind)):
        policy = None
        with _unless_too_much(set_up):
            policy = strategy.policy(unused)
        if policy:
            yield _Entry(strategy, policy, _trial(policy, inputs, allowance))


def _is_beaten(favourite: Policy[Any], rival_costs: Floats, inputs: Outcomes, allowance: float) -> bool:
    """Whether the favourite pays more on the same inputs, by more than the noise of so few."""
    # It gets more effort, so that it usually covers all the inputs that the rival did.
    excess = _excess(_trial(favourite, inputs[: len(rival_costs)], 3 * allowance), rival_costs)
    return bool(len(excess) and excess.mean() > margin_of(excess))


def _trial(policy: Policy[Any], inputs: Outcomes, allowance: float) -> Floats:
    """Its cost on the first of the inputs, as many as the allowance pays for."""
    costs = np.zeros(0)
    with _unless_too_much(allowance):
        for first, end in pairwise(_TRIAL_BATCHES):
            if first < len(inputs):
                costs = np.append(costs, follow(policy, inputs[first:end]).made @ policy.instance.costs)
    return costs


def _excess(costs: Floats, others: Floats) -> Floats:
    """On the inputs that both have run."""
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
