"""The problems that a search may try, and the ratio by which it judges them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Self

import numpy as np

from sbfe.arrays import Bools, Floats
from sbfe.errors import InputError
from sbfe.instance import Instance
from sbfe.lab import shapes
from sbfe.lab.batch import FIXED_ORDERS, Batch, expected_costs, gap_table, relevance_table, threshold_gaps
from sbfe.lab.checks import whole
from sbfe.lab.dice import Dice
from sbfe.lab.families import FAMILIES, FEWEST_VARIABLES, family_named
from sbfe.problem import Problem
from sbfe.strategy.catalogue import check_strategy

MAX_DIGITS = 6
_LINEAR = ("threshold", "knapsack")


def largest_searched(family: str) -> int:
    """Every candidate is solved over all 3^n partial assignments."""
    return 8 if family in _LINEAR else 6


@dataclass(frozen=True)
class Design:
    """A problem in whole numbers: the rolls of its shape, its costs, and its chances out of `scale`."""

    rolls: tuple[int, ...]
    costs: tuple[int, ...]
    chances: tuple[int, ...]


@dataclass(frozen=True)
class Space:
    """A point of it is a row of shares from 0 up to 1: n for costs, n for chances, the rest for the dice."""

    family: str
    n: int
    strategy: str
    against: str
    digits: int

    @classmethod
    def checked(cls, family: str, n: int, strategy: str, against: str, digits: int) -> Self:
        family_named(family)
        n = whole(f"In a search of {family}, n", n, FEWEST_VARIABLES, largest_searched(family))
        if check_strategy(strategy) == "opt":
            raise InputError('"opt" never costs more than another strategy. Search for "ag" or "adg".')
        if check_strategy(against) == strategy:
            raise InputError(f'"{strategy}" cannot be compared with itself. Compare it against "opt".')
        return cls(family, n, strategy, against, whole("The number of digits", digits, 1, MAX_DIGITS))

    @property
    def scale(self) -> int:
        """Costs go up to this and weights to half of it. Probabilities are in steps of one over it."""
        return int(10**self.digits)

    @property
    def has_fixed_order(self) -> bool:
        return self.strategy in FIXED_ORDERS or self.against in FIXED_ORDERS

    @property
    def cheap_shapes(self) -> bool:
        """Whether a batch's tables come from one NumPy expression, rather than from the engine one by one."""
        return self.family in _LINEAR and not self.has_fixed_order

    @property
    def dimensions(self) -> int:
        return 2 * self.n + (self.n + 1 if self.family in _LINEAR else 3 * self.n * (self.n + 2))

    def design(self, point: Floats) -> Design:
        costs, chances = self._numbers(point[None])
        dice = _dice(point[2 * self.n :].tolist())
        self._roll(dice)
        return Design(tuple(dice.rolls), tuple(map(int, costs[0])), tuple(map(int, chances[0])))

    def problem(self, design: Design, title: str = "", notes: str = "") -> Problem:
        chances = [Fraction(chance, self.scale) for chance in design.chances]
        return self._roll(Dice(replay=design.rolls)).problem(design.costs, chances, title, notes)

    def ratios(self, points: Floats) -> Floats:
        costs, chances = self._numbers(points)
        shares = points[:, 2 * self.n :]
        if not self.cheap_shapes:
            return self._ratios([_shape_at(self, row.tobytes()) for row in shares], costs, chances)
        weights = _from_one_to(self.scale // 2, shares[:, :-1])  # as shapes.threshold rolls them
        thetas = _from_one_to(weights.sum(axis=1), shares[:, -1])
        return self._compare(threshold_gaps(weights, thetas), costs, chances, None)

    def ratio(self, design: Design) -> float:
        shape = self._roll(Dice(replay=design.rolls))
        return float(self._ratios([shape], np.array([design.costs], float), np.array([design.chances]))[0])

    def _roll(self, dice: Dice) -> shapes.Shape:
        return FAMILIES[self.family].shape(dice, shapes.variable_names(self.n), self.scale // 2)

    def _numbers(self, points: Floats) -> tuple[Floats, Floats]:
        costs, chances = points[:, : self.n], points[:, self.n : 2 * self.n]
        return _from_one_to(self.scale, costs), _from_one_to(self.scale - 1, chances)

    def _ratios(self, found: Sequence[shapes.Shape], costs: Floats, chances: Floats) -> Floats:
        gaps = np.array([_gaps(shape, self.n) for shape in found])
        relevant = np.array([_relevance(shape, self.n) for shape in found]) if self.has_fixed_order else None
        return self._compare(gaps, costs, chances, relevant)

    def _compare(self, gaps: Floats, costs: Floats, chances: Floats, relevant: Bools | None) -> Floats:
        p = np.ones(costs.shape) if self.family == "knapsack" else chances / self.scale
        batch = Batch(gaps, costs, p, relevant)
        return expected_costs(batch, self.strategy) / expected_costs(batch, self.against)


def _from_one_to(high: int | Floats, shares: Floats) -> Floats:
    return 1 + np.floor(shares * high)


def _dice(shares: list[float]) -> Dice:
    return Dice(itertools.cycle(shares).__next__)


# Most steps of a climb change only costs and chances, so its shapes and their tables are met again and again.
@lru_cache(maxsize=1024)
def _shape_at(space: Space, shares: bytes) -> shapes.Shape:
    return space._roll(_dice(np.frombuffer(shares).tolist()))


@lru_cache(maxsize=512)
def _gaps(shape: shapes.Shape, n: int) -> Floats:
    return gap_table(_any_instance(shape, n))


@lru_cache(maxsize=512)
def _relevance(shape: shapes.Shape, n: int) -> Bools:
    return relevance_table(_any_instance(shape, n))


def _any_instance(shape: shapes.Shape, n: int) -> Instance:
    return Instance(shape.problem([1] * n, [Fraction(1, 2)] * n))
