"""What a sweep measures: which problems, in which order, and the row of figures for each."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Self

from sbfe.analysis.cost import expected_cost
from sbfe.bounds.alpha import alpha
from sbfe.bounds.guarantee import guarantee
from sbfe.errors import InputError
from sbfe.files.problem_file import problem_to_dict
from sbfe.instance import Instance
from sbfe.lab.checks import whole
from sbfe.lab.families import FEWEST_VARIABLES, draws_named, family_named, random_problem
from sbfe.problem import Problem

Row = dict[str, Any]

COMPARED = ("ag", "adg", "cheapest", "in-order")
_GUARANTEED = ("ag", "adg", "cheapest")
MAX_COUNT = 1_000_000_000
MAX_SWEEP_SEED = 999_999  # so that a row's own seed keeps within a spreadsheet's 15 digits


def column(strategy: str, figure: str) -> str:
    return f"{strategy.replace('-', '_')}_{figure}"


RECIPE = ("family", "n", "seed", "costs", "probabilities")  # the arguments of random_problem
COLUMNS = (
    *RECIPE,
    *(column(strategy, "cost") for strategy in ("opt", *COMPARED)),
    *(column(strategy, "ratio") for strategy in COMPARED),
    *(column(strategy, "guarantee") for strategy in _GUARANTEED),
    "alpha",
    "problem",
)


@dataclass(frozen=True)
class Plan:
    family: str
    sizes: tuple[int, ...]
    count: int
    seed: int
    costs: str
    probabilities: str

    @classmethod
    def checked(
        cls, family: str, n: int | Iterable[int], count: int, seed: int, costs: str, probabilities: str
    ) -> Self:
        largest = family_named(family).largest_swept
        draws_named(costs, probabilities)
        given = [n] if isinstance(n, Integral | str) or not isinstance(n, Iterable) else n
        sizes = {whole(f"In a sweep of {family}, n", size, FEWEST_VARIABLES, largest) for size in given}
        if not sizes:
            raise InputError(f"n = {n!r} holds no size. Give a number, or a range such as range(3, 7).")
        count, seed = whole("The count", count, 1, MAX_COUNT), whole("The seed", seed, 0, MAX_SWEEP_SEED)
        return cls(family, tuple(sorted(sizes)), count, seed, costs, probabilities)

    def recipe(self, number: int) -> Row:
        """The sizes take turns, so a sweep cut short is still even, and a longer one extends it."""
        n = self.sizes[number % len(self.sizes)]
        values = (self.family, n, self.seed * MAX_COUNT + number, self.costs, self.probabilities)
        return dict(zip(RECIPE, values, strict=True))

    def slices(self, start: int = 0) -> Iterator[list[Row]]:
        """The recipes from number `start` on, in portions of about a second's work at most."""
        size = min(20, 2 ** (family_named(self.family).largest_swept - self.sizes[-1]))
        for first in range(start, self.count, size):
            yield [self.recipe(number) for number in range(first, min(first + size, self.count))]


def problem_of(row: Row) -> Problem:
    return random_problem(**{name: row[name] for name in RECIPE})


def measure_rows(recipes: list[Row]) -> list[Row]:
    return [recipe | _figures(problem_of(recipe)) for recipe in recipes]


def _figures(problem: Problem) -> Row:
    """Every figure is exact: an estimate, or a time limit, would tie the row to the machine."""
    instance = Instance(problem)
    optimum = expected_cost(instance, "opt")
    row: Row = {"opt_cost": optimum, "alpha": alpha(instance).value}
    for strategy in COMPARED:
        cost = expected_cost(instance, strategy)
        row |= {column(strategy, "cost"): cost, column(strategy, "ratio"): cost / optimum}
    for strategy in _GUARANTEED:
        known = guarantee(instance, strategy)
        row[column(strategy, "guarantee")] = known.factor if known else None
    # Ten digits leave out the rounding errors that differ between processors.
    row = {name: value and float(f"{value:.10g}") for name, value in row.items()}
    return row | {"problem": json.dumps(problem_to_dict(problem), separators=(",", ":"))}
