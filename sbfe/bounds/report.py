"""The bounds that belong to a problem rather than to a strategy."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from sbfe.analysis.cost import ExpectedCost
from sbfe.bounds.bracket import Appraisal, fair_price, sound
from sbfe.bounds.certificate import certificate_cost
from sbfe.bounds.lp1 import lp1
from sbfe.bounds.q_value import q_value
from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance

T = TypeVar("T")


def lower_bounds(
    instance: Instance, seed: int = 0, best: Appraisal | None = None, costs: Sequence[ExpectedCost] = ()
) -> dict[str, Any]:
    """The "bounds" object of the JSON. None stands for out of reach or not applicable.

    `costs` are those of the strategies, against which each bound is checked.
    """

    def checked(bound: Callable[[Instance], float]) -> float | None:
        value = _or_none(bound, instance)
        return value if value is not None and sound(ExpectedCost(value), costs) else None

    # The surest to finish go first, in case time runs out.
    certificate = checked(certificate_cost)
    fair = best.fair_price if best else _or_none(partial(fair_price, seed=seed), instance)
    fair = fair and sound(fair, costs)
    return {
        "lp1": checked(lp1),
        "certificate": certificate,
        "q_value": _or_none(q_value, instance),
        "fair_price": fair and fair.value,
    } | ({"fair_price_interval": list(fair.interval)} if fair and fair.interval else {})


def _or_none(bound: Callable[[Instance], T], instance: Instance) -> T | None:
    try:
        budget.check()
        return bound(instance)
    except OutOfReach:
        return None
