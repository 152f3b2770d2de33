"""How the expected costs move when one number of the problem does."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeVar

from sbfe.analysis.cost import expected_cost
from sbfe.analysis.tree import excess
from sbfe.model import budget
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.choose import solve_exactly

T = TypeVar("T")
R = TypeVar("R")
Quantity = Literal["cost", "p"]
COST_SWING, P_SWING = Fraction(1, 2), Fraction(1, 5)
_POINTS = 40  # So many make a curve look smooth.
_HALVINGS = 12  # This places a switch more finely than it is printed.
_MOST_SWITCHES = 8  # More could not be labelled on one chart.


@dataclass(frozen=True)
class Switch:
    """Where the optimum's first test changes."""

    at: float
    before: int
    after: int


@dataclass(frozen=True)
class Curves:
    values: list[float]
    costs: dict[str, list[float]]
    switches: list[Switch]


@dataclass(frozen=True)
class Swing:
    test: int
    quantity: Quantity
    values: tuple[float, float]  # the number, lowered and raised
    costs: tuple[float, float]  # the expected cost at each


def quantities(instance: Instance, test: int) -> tuple[Quantity, ...]:
    kind = instance.kind
    return ("cost",) if kind.has_states or kind.deterministic or test in kind.scales else ("cost", "p")


def curves(instance: Instance, strategies: tuple[str, ...], test: int, quantity: Quantity) -> Curves:
    """Every strategy is chosen afresh at each point: p from 0 to 1, or a cost from 0 to twice the largest."""
    variables = instance.problem.variables
    top = Fraction(1) if quantity == "p" else 2 * max(variable.cost for variable in variables) or Fraction(1)
    values = sorted(
        {top * step / _POINTS for step in range(_POINTS + 1)} | {getattr(variables[test], quantity)}
    )

    def changed(value: Fraction) -> Instance:
        return _changed(instance, test, quantity, value)

    points = _each(values, lambda value: [expected_cost(changed(value), name) for name in strategies])
    costs = {name: [point[column] for point in points] for column, name in enumerate(strategies)}
    return Curves(list(map(float, values)), costs, _switches(changed, values) if "opt" in strategies else [])


def swings(instance: Instance, strategy: str) -> list[Swing]:
    """Each cost moved by half and each p by 0.2, both ways, with the widest swing first."""

    def swing(place: tuple[int, Quantity]) -> Swing:
        test, quantity = place
        now: Fraction = getattr(instance.problem.variables[test], quantity)
        if quantity == "cost":
            low, high = now * (1 - COST_SWING), now * (1 + COST_SWING)
        else:
            low, high = max(now - P_SWING, Fraction(0)), min(now + P_SWING, Fraction(1))
        at_low, at_high = (
            expected_cost(_changed(instance, test, quantity, x), strategy) for x in (low, high)
        )
        return Swing(test, quantity, (float(low), float(high)), (at_low, at_high))

    base = expected_cost(instance, strategy)
    places = [
        (test, quantity) for test in range(len(instance.names)) for quantity in quantities(instance, test)
    ]
    return sorted(_each(places, swing), key=lambda s: min(*s.costs, base) - max(*s.costs, base))


def _changed(instance: Instance, test: int, quantity: Quantity, value: Fraction) -> Instance:
    rows = list(instance.problem.variables)
    rows[test] = (
        replace(rows[test], cost=value) if quantity == "cost" else replace(rows[test], p=value, _has_p=True)
    )
    changed = Instance(instance.problem._with_rows(rows), instance.choice)
    changed.utility, changed.question = (
        instance.utility,
        instance.question,
    )  # neither depends on these numbers
    return changed


def _each(items: Sequence[T], work: Callable[[T], R]) -> list[R]:
    """Reports progress, and gives up as soon as the pace shows that time will run out."""
    results, started = [], time.thread_time()
    for done, item in enumerate(items, 1):
        with budget.limited(on_progress=lambda _: None):
            results.append(work(item))
        budget.check(done / len(items))
        if done > 1:
            budget.require(
                "trying every value", seconds=budget.spent_since(started) * (len(items) / done - 1)
            )
    return results


def _switches(changed: Callable[[Fraction], Instance], values: list[Fraction]) -> list[Switch]:
    def first_test(value: Fraction, held: int | None) -> int | None:
        """A tie keeps the test that was `held`, so that it is not taken for a change."""
        solver = solve_exactly(changed(value))
        start = solver.instance.nothing_seen
        if held is not None and not excess(solver.cost_to_go(start, held), solver.value(start)):
            return held
        return solver.best(start)

    # The ends are left out: with p = 0 or 1, or a free test, many orders tie.
    nudge = (values[-1] - values[0]) / 10**5
    inside = [values[0] + nudge, *values[1:-1], values[-1] - nudge]
    switches: list[Switch] = []
    held = first_test(inside[0], None)
    for low, end in pairwise(inside):
        while held is not None and len(switches) < _MOST_SWITCHES and first_test(end, held) != held:
            high = end
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (middle, high) if first_test(middle, held) == held else (low, middle)
            after = first_test(high, held)
            assert after is not None
            switches.append(Switch(float(low + high) / 2, held, after))
            low, held = high, after
    return switches
