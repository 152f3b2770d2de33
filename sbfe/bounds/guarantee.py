"""The factors by which a strategy's expected cost can at most exceed the optimum, known before it runs.

They are from Deshpande, Hellerstein and Kletenik, "Approximation Algorithms for Stochastic Boolean
Function Evaluation and Stochastic Submodular Set Cover".
"""

import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbfe.boolean.linear import as_threshold
from sbfe.boolean.threshold import Threshold
from sbfe.formula.syntax import Node
from sbfe.instance import Instance
from sbfe.utility.base import Utility
from sbfe.utility.combine import All


@dataclass(frozen=True)
class Guarantee:
    factor: float
    formula: str  # LaTeX
    reason: str
    name: str = ""  # the formula as plain text, for a label


_NOTHING_TO_TEST = Guarantee(1.0, "1", "The answer is known before any test, so nothing is spent.", "1")


def guarantee(instance: Instance, strategy: str) -> Guarantee | None:
    """The best factor that is known in advance, if there is one."""
    return min(guarantees(instance, strategy), key=lambda known: known.factor, default=None)


def guarantees(instance: Instance, strategy: str) -> list[Guarantee]:
    """Every factor that applies. Raises OutOfReach when the utility that it rests on is too large."""
    if strategy == "cheapest":
        return [_NOTHING_TO_TEST if instance.question.settled else _by_count(instance)]
    if strategy not in ("ag", "adg"):
        return []
    if not instance.utility.goal:
        return [_NOTHING_TO_TEST]
    if strategy == "ag":
        return [_by_goal(instance), _by_largest_gain(instance)]
    return [known] if (known := _by_shape(instance)) else []


def largest_gain(instance: Instance) -> int:
    """The paper's P: the most that one outcome of one test can gain at the start, to 15 digits."""
    utility = instance.utility
    if not utility.goal:
        return 0
    falls = utility.falls(utility.start, np.ones(len(instance.names), bool))
    test, outcome = divmod(int(falls.argmax()), falls.shape[1])
    return utility.goal - utility.gap(utility.after(utility.start, test, outcome))


def _by_goal(instance: Instance) -> Guarantee:
    return Guarantee(
        math.log(instance.utility.goal) + 1,
        r"\ln Q + 1",
        "AG always buys progress at the best price on offer, so its excess grows only with the logarithm "
        "of the goal Q. The first proof of this was found wrong (Nan and Saligrama, 2017); Hellerstein, "
        "Kletenik and Parthasarathy proved it for independent tests, which is the setting here.",
        "ln Q + 1",
    )


def _by_largest_gain(instance: Instance) -> Guarantee:
    outcomes = max(2, *instance.arities)
    return Guarantee(
        outcomes * (math.log(max(1, largest_gain(instance))) + 1),
        r"k\,(\ln P + 1)",
        f"P is the most that any one outcome can gain, and k = {outcomes} is the most outcomes that a test "
        "has. This is the better promise when no single test gets far towards the goal.",
        "k(ln P + 1)",
    )


def _by_count(instance: Instance) -> Guarantee:
    return Guarantee(
        float(len(instance.names)),
        "n",
        "Any proof of the answer needs a test at least as dear as the last one that this order makes, "
        "and the order makes at most n tests.",
        "n",
    )


def _by_shape(instance: Instance) -> Guarantee | None:
    """ADG's factors bound alpha, and hold only for the threshold utility."""
    if instance.kind not in ("evaluate", "knapsack"):
        return None
    utility = instance.utility
    parts = utility.parts if isinstance(utility, All) else [utility]
    pairs = zip(instance.formulas, parts, strict=True)
    found = [(_threshold_behind(formula, part, instance), part.goal) for formula, part in pairs]
    if any(goal and threshold is None for threshold, goal in found):
        return None
    if len(parts) > 1:
        return _by_weight([threshold for threshold, _ in found if threshold])
    if instance.kind == "knapsack":
        reason = (
            "The items before the last fall short of the target, and the last counts for no more than it."
        )
        return Guarantee(2.0, "2", reason, "2")
    reason = (
        "For one threshold, the tests that point to the true answer gain less than twice the gap, "
        "and those that point away gain less than the gap."
    )
    return Guarantee(3.0, "3", reason, "3")


def _threshold_behind(formula: Node, utility: Utility[Any], instance: Instance) -> Threshold | None:
    threshold = as_threshold(formula, instance.index)
    if threshold is None or utility.name == "threshold":
        return threshold
    # For an AND or an OR, the cdnf utility has the very same values as the threshold utility.
    same = utility.name == "cdnf" and (_is_or(threshold) or _is_or(threshold.negated()))
    return threshold if same else None


def _is_or(threshold: Threshold) -> bool:
    return threshold.theta - threshold.low == 1 and all(abs(weight) == 1 for _, weight in threshold.terms)


def _by_weight(thresholds: list[Threshold]) -> Guarantee:
    heaviest = float(min(max(t.high - t.low for t in thresholds), sys.float_info.max))
    if all(map(_is_or, thresholds)):
        reason = "For several ORs, the factor is the number of variables in the longest of them."
        return Guarantee(heaviest, r"\beta_{\max}", reason, "longest OR")
    reason = (
        "For several thresholds, the factor is the largest sum of one formula's absolute weights, "
        "once they are scaled to whole numbers."
    )
    return Guarantee(heaviest, r"D_{\max} = \max_k \sum_i |a_{k,i}|", reason, "D_max")
