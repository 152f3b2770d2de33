"""Where the optimum lies: above the greatest lower bound known, and below the cheapest plan found."""

import contextlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sbfe.analysis.cost import Cost, ExpectedCost, measure, measure_with_sample
from sbfe.analysis.simulate import simulate
from sbfe.bounds.certificate import certificate_cost
from sbfe.bounds.fair_price import exact_fair_price, is_exact, priced_runs
from sbfe.model import budget, claims
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.adg import ADG
from sbfe.strategy.best import best_policy
from sbfe.strategy.machinery.estimate import usual_allowance
from sbfe.strategy.machinery.follow import Sample
from sbfe.strategy.machinery.noise import margin_of
from sbfe.strategy.machinery.policy import TIE, Policy

_CLAIM = "no lower bound passes a strategy's cost"
_PLAN_EFFORT = 2  # times the usual, since the plan's runs must give the bound as well as its cost


def sound(floor: ExpectedCost, costs: Iterable[ExpectedCost]) -> ExpectedCost | None:
    """A lower bound on the optimum as it may be shown beside these strategies' costs, if at all.

    An estimate can pass a cost by chance, and is then lowered to it but stays an estimate. An exact bound
    above an exact cost is a bug, and is withheld.
    """
    for cost in costs:
        if floor.interval and floor.value > cost.value:
            floor = ExpectedCost(cost.value, (min(floor.interval[0], cost.value), floor.interval[1]))
        elif not (floor.interval or cost.interval or claims.is_at_most(floor.value, cost.value, _CLAIM)):
            return None
    return floor


@dataclass(frozen=True)
class Bracket:
    lower: ExpectedCost
    upper: ExpectedCost

    @classmethod
    def of(cls, floors: Iterable[ExpectedCost], costs: Sequence[ExpectedCost]) -> "Bracket":
        """From lower bounds, and the costs of strategies. Pages, commands and Python all come here."""
        upper = min(costs, key=lambda cost: cost.value)
        kept = filter(None, (sound(floor, costs) for floor in floors))
        lower = max([ExpectedCost(0.0), *kept], key=lambda floor: floor.value)
        if upper.interval and lower.value > upper.value:  # The exact bound shows that the sample fell low.
            upper = ExpectedCost(lower.value, (lower.value, max(lower.value, upper.interval[1])))
        elif not (lower.interval or upper.interval) and lower.value >= upper.value * (1 - TIE):
            lower = upper  # They differ only by rounding, since `sound` has passed the bound.
        return cls(lower, upper)

    @property
    def interval(self) -> tuple[float, float] | None:
        """Each end at its 95% limit, if either is an estimate."""
        return (
            (self.lower.span[0], self.upper.span[1]) if self.lower.interval or self.upper.interval else None
        )

    @property
    def exact(self) -> bool:
        return self.interval is None and self.lower == self.upper

    @property
    def excess(self) -> float:
        """The most by which the plan can pass the optimum, as a share of it. It uses the safe limits."""
        low, high = self.lower.span[0], self.upper.span[1]
        return high / low - 1 if low else math.inf if high else 0


@dataclass(frozen=True)
class Appraisal:
    """A plan's cost, and the lower bounds on the optimum that come with it."""

    cost: Cost
    fair_price: ExpectedCost | None
    floors: tuple[ExpectedCost, ...]  # the fair price among them


def appraise(policy: Policy[Any], seed: int = 0, share: float = 1.0) -> Appraisal:
    """`share` is as for `measure`."""
    with budget.limited(budget.seconds_left() * 0.6):
        cost, sample = measure_with_sample(policy, seed, _PLAN_EFFORT * share)
    instance, fair, floors = policy.instance, None, []
    if instance.kind.one_rule:
        with contextlib.suppress(OutOfReach):
            floors.append(fair := _fair_price(policy, cost, sample, seed, share))
    elif not policy.optimal:
        with contextlib.suppress(OutOfReach):
            floors.append(measure(ADG.policy(instance), seed, share).dual)
    if not policy.optimal:
        with contextlib.suppress(OutOfReach):
            floors.append(ExpectedCost(certificate_cost(instance)))
    return Appraisal(cost, fair, (cost.mean,) if policy.optimal else tuple(floors))


def fair_price(instance: Instance, seed: int = 0) -> ExpectedCost:
    if is_exact(instance) or not instance.kind.one_rule:  # That refuses several formulas, with the reason.
        return ExpectedCost(exact_fair_price(instance))
    policy = best_policy(instance)
    return _fair_price(policy, *measure_with_sample(policy, seed, _PLAN_EFFORT), seed, 1)


def _fair_price(
    policy: Policy[Any], cost: Cost, sample: Sample | None, seed: int, share: float
) -> ExpectedCost:
    """There are two estimates, and the one with the smaller margin below it is kept.

    The mean price of the cheapest certificates is safe, since a sample that misses rare runs only falls low.
    The plan's cost less its mean overpayment is far less noisy, but rare runs may have overpaid unseen.
    """
    if is_exact(policy.instance):
        return ExpectedCost(exact_fair_price(policy.instance))
    # Where most runs stay on likely paths, the cost needed few of them, and more are quickly made.
    if not (sample and cost.noise and 2 * cost.noise.runs > len(sample.inputs)):
        with budget.limited(budget.seconds_left() / 2):
            sample = simulate(policy, seed, allowance=share * usual_allowance(policy.instance))
    cheapest, overpaid = priced_runs(policy.instance, sample)
    (low, high), unseen = cost.mean.span, 3 * cost.worst / len(overpaid)
    value, margin = cost.expected - float(overpaid.mean()), math.hypot(margin_of(overpaid), unseen)
    below, above = (math.hypot(margin, side) for side in (cost.expected - low, high - cost.expected))
    if (margin := margin_of(cheapest)) < below:
        value, below, above = float(cheapest.mean()), margin, math.hypot(margin, unseen)
    # Costs are never negative, so 0 is a true bound wherever noise takes the estimate below it.
    return ExpectedCost(max(0.0, value), (max(0.0, value - below), max(0.0, value, min(high, value + above))))
