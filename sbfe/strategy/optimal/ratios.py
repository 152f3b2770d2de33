"""Orders tests by what they cost for each chance of an outcome."""

import math
from collections.abc import Iterable

from sbfe.function.diagram.cofactors import Literal
from sbfe.problem.instance import Instance


def ratio(cost: float, chance: float) -> float:
    """Rounded, so that ratios that are equal in exact arithmetic tie."""
    if not cost or not chance:
        return math.inf if cost else 0.0
    return float(f"{cost / chance:.12g}")


def by_ratio(instance: Instance, literals: Iterable[Literal]) -> list[Literal]:
    """Rising cost over the probability that the literal holds, then table order."""
    return sorted(literals, key=lambda x: (ratio(instance.costs.item(x[0]), instance.chances.item(x)), x))


def opposite(literals: Iterable[Literal]) -> list[Literal]:
    return [(test, 1 - outcome) for test, outcome in literals]
