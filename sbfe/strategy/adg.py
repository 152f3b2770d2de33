"""Adaptive Dual Greedy: how it explains a choice, and what it promises. greedy.py has the algorithm.

The factors are from Deshpande, Hellerstein and Kletenik, "Approximation Algorithms for Stochastic
Boolean Function Evaluation and Stochastic Submodular Set Cover".
"""

import sys
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from sbfe.formula.syntax import Node
from sbfe.function.score.linear import as_threshold
from sbfe.function.score.threshold import Threshold
from sbfe.model.text import number
from sbfe.problem.instance import Instance
from sbfe.strategy.ag import GAINS, gain_unit, greedy_scores
from sbfe.strategy.greedy import AdaptiveDualGreedy, DualState
from sbfe.strategy.machinery.definition import LOOP, NOTHING_TO_TEST, TEST, Guarantee, Look, Strategy
from sbfe.strategy.machinery.policy import Column, Scores
from sbfe.utility.base import Utility
from sbfe.utility.combine import All


class ExplainedDualGreedy(AdaptiveDualGreedy):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.merges = instance.utility.merges

    def key(self, state: DualState) -> Hashable:
        return state.b.key, state.residual_cost[state.b.untested].tobytes()

    def waits(self, state: DualState) -> bool:
        return state.b.utility.waits(state.b.state)

    def look_ahead(self, states: Sequence[DualState]) -> None:
        self.start.b.utility.look_ahead([state.b.state for state in states])

    def scores(self, state: DualState) -> Scores:
        scores = greedy_scores(state.b, state.residual_cost)
        return replace(
            scores,
            columns=[Column("residual", state.residual_cost), *scores.columns],
            facts={"y, the least ratio": number(self.y(state))},
        )

    def y(self, state: DualState) -> float:
        return self.dual(state) / gain_unit(state.b)


def _guarantees(instance: Instance) -> list[Guarantee]:
    if not instance.utility.goal:
        return [NOTHING_TO_TEST]
    return [known] if (known := _by_shape(instance)) else []


def _by_shape(instance: Instance) -> Guarantee | None:
    """ADG's factors bound alpha, and hold only for the threshold utility."""
    if not instance.kind.decides_formulas:
        return None
    utility = instance.utility
    parts = utility.parts if isinstance(utility, All) else [utility]
    pairs = zip(instance.formulas, parts, strict=True)
    found = [(_threshold_behind(formula, part, instance), part.goal) for formula, part in pairs]
    if any(goal and threshold is None for threshold, goal in found):
        return None
    if len(parts) > 1:
        return _by_weight([threshold for threshold, _ in found if threshold])
    if instance.kind.deterministic:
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


ADG = Strategy(
    "adg",
    "Adaptive Dual Greedy",
    "ADG",
    ExplainedDualGreedy,
    idea="Chooses as AG does, but discounts the tests that it has passed over.",
    reason="its residual cost per unit of gain is the least",
    rule=r"\arg\min_j\; \Big(c_j - \sum_S y_S\,\mathrm{E}[g_S(j)]\Big) \,/\, \mathrm{E}[g_b(j)]",
    pseudocode=(
        (None, "residual ← cost"),
        LOOP,
        GAINS,
        ("chosen", "    j ← least residual[j] / gain[j], call it y"),
        ("made", "    residual ← residual − y · gain"),
        TEST,
    ),
    look=Look("#e69f00", "dot", "diamond", "."),
    guarantees=_guarantees,
    uses_utility=True,
    has_dual=True,
)
