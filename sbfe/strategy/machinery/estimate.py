"""The one way to estimate what a policy costs.

1. The likely part of its tree is taken exactly. If that is the whole tree, there is nothing to estimate.
2. Inputs are drawn, the same for every policy, and those that leave the likely part are followed.
3. Their weights are adjusted to agree with what is known: the chance of leaving that part, and that a test's
   outcome has its usual chances whenever the test is made. This is raking, from Deville and Särndal,
   "Calibration Estimators in Survey Sampling". It takes out much of the luck of the draw.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sbfe.model import budget
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.batches import in_batches
from sbfe.strategy.machinery.draws import Draws, Seed, draws_of
from sbfe.strategy.machinery.follow import FEWEST_RUNS, Sample, follow
from sbfe.strategy.machinery.likely import LikelyPart
from sbfe.strategy.machinery.noise import Noise
from sbfe.strategy.machinery.policy import Policy

_LEAST_ALLOWANCE = 0.9
_LIKELY_SHARE, _MOST_FOR_LIKELY = 0.3, 0.15  # of the allowance; where choices are dear, more buys little
_BULK_RUNS_AN_EFFORT = 1_500  # A trial has too little effort for more than the fewest.
_MOST_INPUTS, _MOST_CELLS = 60_000, 6_000_000
# Sampling ends when it is as sharp as so many plain runs would be, and within this share of the cost.
_PLAIN_RUNS, _SHARP = 8_000, 0.01
_RUNS_A_CONTROL = 20  # With fewer, fitting the controls adds about as much noise as they remove.
_SIGHTINGS = 10  # A test that so many runs have made is measured, and need not be guessed at.


class _Followed(NamedTuple):
    """The runs that left the likely part. `made` and `duals` are of what came after that."""

    places: Ints  # among all the inputs drawn
    inputs: Outcomes
    weights: Floats
    made_before: Bools
    made: Bools
    duals: Floats


@dataclass(frozen=True)
class Estimate:
    usage: Floats  # the chance that each test is made
    cost: float
    dual: float
    endings: Floats  # rows of a run's cost, which may repeat, and its chance
    runs: int = 0  # This is 0 if all is exact.
    noise: Noise | None = None
    dual_noise: Noise | None = None
    sample: Sample | None = None  # the whole run on every input drawn

    @property
    def spread(self) -> float:
        """The standard deviation of a run's cost."""
        costs, chances = self.endings.T
        return math.sqrt((chances * (costs - self.cost) ** 2).sum())


def usual_allowance(instance: Instance) -> float:
    """Whoever has hundreds of tests will wait a little longer."""
    return min(8.0, max(_LEAST_ALLOWANCE, (len(instance.names) - 100) / 30))


def estimate(
    policy: Policy[Any], seed: Seed, allowance: float | None = None, to_finish: float = 0, enough: float = 0
) -> Estimate:
    """Exact if the whole tree takes no more effort than `to_finish`, or than its share of the `allowance`.

    Sampling ends early once the interval is within the share `enough` of the cost.
    The first few runs are made whatever their effort. Raises OutOfReach only if an outer limit stops them.
    """
    instance, likely = policy.instance, LikelyPart(policy)
    allowance = usual_allowance(instance) if allowance is None else allowance
    with budget.limited(budget.seconds_left() / 4):
        likely.grow(min(_LIKELY_SHARE * allowance, _MOST_FOR_LIKELY), to_finish)
    if likely.is_whole:
        return Estimate(likely.usage, float(likely.usage @ instance.costs), likely.dual, likely.endings)
    draws, most = (
        draws_of(instance, seed, policy.known),
        min(_MOST_INPUTS, _MOST_CELLS // len(instance.names)),
    )
    batches, samples, found = list[_Followed](), list[Sample](), list[Estimate]()

    def run(count: int) -> float:
        drawn = sum(len(sample.inputs) for sample in samples)
        followed, sample = _follow_beyond(likely, policy, draws, drawn, count)
        batches.append(followed)
        samples.append(sample)
        runs = _Followed(*map(np.concatenate, zip(*batches, strict=True)))
        found[:] = [_summed(instance, likely, runs, drawn + count, 1 / (1 - draws.lifted_share))]
        return min(most, (drawn + count) * _shortfall(found[0], instance, enough))

    at_once = policy.runs_at_once()
    followed = max(FEWEST_RUNS, min(at_once, _BULK_RUNS_AN_EFFORT * allowance))
    leaving = min(1, max(likely.folded + draws.lifted_share, 1 / FEWEST_RUNS))  # the share to be followed
    in_batches(run, min(most, int(followed / leaving)), allowance, in_bulk=at_once > 0)
    inputs, made, _, weights = map(np.concatenate, zip(*samples, strict=True))
    return replace(found[0], sample=Sample(inputs, made, instance.costs, weights))


def _follow_beyond(
    likely: LikelyPart, policy: Policy[Any], draws: Draws, drawn: int, count: int
) -> tuple[_Followed, Sample]:
    inputs, weights = draws.take(count)
    rows, made, duals_before = likely.arrivals(inputs)
    before, (made[rows], duals) = made[rows], follow(policy, inputs[rows])
    followed = _Followed(
        drawn + rows, inputs[rows], weights[rows], before, made[rows] & ~before, duals - duals_before
    )
    return followed, Sample(inputs, made, policy.instance.costs, weights)


def _shortfall(found: Estimate, instance: Instance, enough: float) -> float:
    """By what factor the sample should grow. Luck falls with its root, and what is missed with it."""
    assert found.noise
    if found.noise.runs < FEWEST_RUNS:
        return math.inf
    plain = (
        1.96 * found.spread / math.sqrt(_PLAIN_RUNS),
        3 * (instance.costs.sum() - found.cost) / _PLAIN_RUNS,
    )
    wanted = max(min(math.hypot(*plain), _SHARP * found.cost), enough * found.cost, 1e-100)
    luck, missed = (min(1e6, own / wanted) ** 2 for own in (found.noise.margin, found.noise.missed_above))
    return (luck + math.sqrt(luck**2 + 4 * missed)) / 2


def _summed(instance: Instance, likely: LikelyPart, runs: _Followed, drawn: int, heaviest: float) -> Estimate:
    folded, costs, met = likely.folded, instance.costs, likely.met_on_the_way()
    controls, chances = _raked(_controls(instance, met, folded, runs), runs.weights)
    chances = folded * chances
    usage, whole = chances @ runs.made, runs.made | runs.made_before
    # Some tests are nearly always made, within the likely part or after it. It is less noisy to count both.
    later = runs.made.sum(axis=0)
    both = (~whole).sum(axis=0) < np.minimum(later, len(whole) - later + 1)
    counted = np.where(both, whole, runs.made)
    all_usage = likely.usage - both * met.sum(axis=1) + chances @ counted
    # A kind of run with a chance under 3 / drawn may not have turned up at all. It may make any test.
    weight_of = np.where(runs.made, runs.weights[:, None], 0).max(axis=0, initial=0)
    unseen = np.minimum(folded, 3 / drawn * np.where(later < _SIGHTINGS, heaviest, weight_of))
    missed_above = float(unseen @ (costs * (1 - usage / (folded or 1))))

    def noise_of(amounts: Floats) -> Noise:
        errors = np.zeros(drawn)
        fit = _solved(controls, chances, (chances * amounts) @ controls)
        count, fitted = controls.shape
        inflation = math.sqrt((count + fitted) / (count - fitted)) if count > fitted else 0.0
        errors[runs.places] = chances * (amounts - controls @ fit) * inflation
        missed_below = min(1, 3 * heaviest / drawn / (folded or 1)) * float((chances * amounts).sum())
        return Noise(errors, count, missed_below, missed_above)

    return Estimate(
        all_usage,
        float(all_usage @ costs),
        likely.dual + float((chances * runs.duals).sum()),
        np.concatenate(
            [likely.endings, np.column_stack([whole @ costs, chances]) if len(chances) else likely.unfinished]
        ),
        drawn,
        noise_of(counted @ costs),
        noise_of(runs.duals),
    )


def _controls(instance: Instance, met: Floats, folded: float, runs: _Followed) -> Floats:
    """`[run, control]`: 1, and then for each of the most used tests how far its outcome was from its mean.

    Beyond the likely part those have a mean of 0, since a test is chosen before its outcome is seen. Within
    it their mean is known, and is taken off. With a known answer no such mean is known, so there are none.
    """
    outcomes = np.arange(instance.chances.shape[1])
    means = instance.chances @ outcomes
    surprises = (runs.made | runs.made_before) * (runs.inputs - means)
    sightings = np.minimum((surprises > 0).sum(axis=0), (surprises < 0).sum(axis=0))
    tests = np.argsort(-sightings, kind="stable")[: len(surprises) // _RUNS_A_CONTROL]
    tests = tests[(sightings[tests] >= FEWEST_RUNS) & (instance.kind.given is None)]
    known = (met * (outcomes - means[:, None])).sum(axis=1) / (folded or 1)
    return np.column_stack([np.ones(len(surprises)), surprises[:, tests] - known[tests]])


def _raked(controls: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The controls used, and weights that add up to 1 and give each a mean of 0, by Newton's method."""
    target, plain = np.eye(controls.shape[1])[0], weights / (weights.sum() or 1)
    raked = plain
    for _ in range(8 * (controls.shape[1] > 1)):
        if np.abs(off := raked @ controls - target).max() < 1e-9:
            return controls, raked
        raked = raked * np.exp(
            np.minimum(-controls @ _solved(controls, raked, off), 2)
        )  # Long steps overshoot.
    return controls[:, :1], plain


def _solved(controls: Floats, weights: Floats, right: Floats) -> Floats:
    """The normal equations of weighted least squares. A trace of ridge copes with controls that coincide."""
    gram = (controls.T * weights) @ controls
    return np.asarray(np.linalg.solve(gram + np.diag(1e-12 * gram.diagonal() + 1e-300), right), float)
