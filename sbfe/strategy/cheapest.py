"""Rising cost, skipping what can no longer affect the result."""

from sbfe.problem.instance import Instance
from sbfe.strategy.in_order import FirstRelevant
from sbfe.strategy.machinery.definition import LOOP, NOTHING_TO_TEST, TEST, Guarantee, Look, Strategy


def _policy(instance: Instance) -> FirstRelevant:
    variables = instance.problem.variables
    return FirstRelevant(instance, sorted(range(len(variables)), key=lambda test: variables[test].cost))


def _guarantees(instance: Instance) -> list[Guarantee]:
    reason = (
        "Any proof of the answer needs a test at least as dear as the last one that this order makes, "
        "and the order makes at most n tests."
    )
    by_count = Guarantee(float(len(instance.names)), "n", reason, "n", "from the number of tests")
    return (
        [NOTHING_TO_TEST]
        if instance.question.settled
        else [by_count] * (not instance.question.misses_certificates)
    )


CHEAPEST = Strategy(
    "cheapest",
    "Cheapest first",
    "Cheapest",
    _policy,
    idea="Tests in order of cost.",
    reason="it is the cheapest that can still matter",
    rule=r"\arg\min_j\; c_j",
    pseudocode=(LOOP, ("chosen", "    j ← cheapest test that can still matter"), TEST),
    look=Look("#cc79a7", "dashdot", "triangle-up", "\\"),
    guarantees=_guarantees,
)
