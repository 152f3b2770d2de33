"""The intersection rule as a strategy. machinery/intersection.py has the rule."""

from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.definition import LOOP, TEST, Look, Strategy
from sbfe.strategy.machinery.intersection import IntersectionRule


def _policy(instance: Instance) -> IntersectionRule:
    assert instance.kind.one_rule
    return IntersectionRule(instance, instance.kind.one_rule)


INTERSECT = Strategy(
    "intersect",
    "Intersection rule",
    "Intersect",
    _policy,
    idea="Tests what the lightest proof of true and the lightest proof of false both need.",
    reason="both proofs need it, and of such tests it has the most influence for its cost",
    rule=r"\arg\max_{j\,\in\,C_1 \cap\, C_0}\; \mathrm{Inf}_j \,/\, c_j",
    pseudocode=(
        (None, "weight[outcome] ← cost / its probability"),
        LOOP,
        ("choosing", "    T, F ← lightest proofs of true and of false"),
        ("chosen", "    j ← in both, least cost[j] / influence[j]"),
        TEST,
    ),
    look=Look("#3fb8c9", "dashdot", "star", "+"),
    objection=lambda kind: None if kind.one_rule else "it is a rule for finding the value of one formula",
)
