"""Expected costs of many small problems at once, for the search. Tests have two outcomes here.

These are fast paths. The search follows the policy of any strategy that has none.
A partial assignment is a number in base 3: the digit of test j is 0 if untested, else 1 + its outcome.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

import numpy as np

from sbfe.model.arrays import Bools, Floats, Ints
from sbfe.problem.instance import Instance
from sbfe.strategy.fixed import costs_to_go
from sbfe.strategy.machinery.policy import TIE

State = TypeVar("State")
Chooser = Callable[["Batch", Ints, Floats], tuple[Ints, Floats]]  # the tests, and the prices after them


@dataclass(frozen=True)
class Batch:
    gaps: Floats  # [problem, partial assignment]
    costs: Floats  # [problem, test]
    chances: Floats  # [problem, test], of outcome 1
    relevant: Bools | None = None  # [problem, partial assignment, test]; see NEED_RELEVANCE


def gap_table(instance: Instance) -> Floats:
    utility = instance.utility
    return np.array([utility.gap(state) for state in _every(instance, utility.start, utility.after)], float)


def threshold_gaps(weights: Floats, thetas: Floats) -> Floats:
    """The gap tables of many thresholds with positive weights."""
    to_true, to_false = thetas[:, None], (weights.sum(axis=1) - thetas + 1)[:, None]
    for weight in weights.T[..., None]:
        to_true = np.hstack([to_true, to_true, to_true - weight])
        to_false = np.hstack([to_false, to_false - weight, to_false])
    gaps: Floats = np.maximum(to_true, 0) * np.maximum(to_false, 0)
    return gaps


def relevance_table(instance: Instance) -> Bools:
    questions = _every(instance, instance.question, lambda question, j, outcome: question.after(j, outcome))
    tests = range(len(instance.names))
    return np.array([[j in relevant for j in tests] for relevant in (q.relevant() for q in questions)])


def _every(instance: Instance, start: State, after: Callable[[State, int, int], State]) -> list[State]:
    states = [start]
    for test in range(len(instance.names)):
        states += [after(state, test, outcome) for outcome in (0, 1) for state in states]
    return states


@cache
def _untested(n: int) -> Bools:
    """[test, partial assignment]."""
    untested: Bools = np.arange(3**n) // 3 ** np.arange(n)[:, None] % 3 == 0
    return untested


@cache
def _children(n: int) -> Ints:
    """[outcome, test, partial assignment]. A test that is already made leads back to where it was."""
    places = _untested(n) * 3 ** np.arange(n)[:, None]
    return np.stack([np.arange(3**n) + digit * places for digit in (1, 2)])


@cache
def _levels(n: int) -> list[tuple[Ints, Ints, Ints]]:
    """The partial assignments with one test left, then two, and so on: each with its tests and children."""
    children, untested, levels = _children(n), _untested(n), []
    for left in range(1, n + 1):
        level = np.flatnonzero(untested.sum(axis=0) == left)
        tests = np.nonzero(untested.T[level])[1].reshape(-1, left).T
        levels.append((level, tests, children[:, tests, level]))
    return levels


def _optimum(batch: Batch) -> Floats:
    values = np.zeros(batch.gaps.shape[::-1])  # problems last, so that a look-up copies a whole row
    costs, chances, is_open = batch.costs.T.copy(), batch.chances.T.copy(), batch.gaps.T > 0
    for level, tests, children in _levels(len(costs)):
        p, (if_0, if_1) = chances[tests], values[children]
        values[level] = (costs[tests] + (1 - p) * if_0 + p * if_1).min(axis=0) * is_open[level]
    return np.array(values[0])


def _best_fixed_order(batch: Batch) -> Floats:
    count, n = batch.costs.shape
    still_open = (batch.gaps > 0).astype(float)
    for test in range(n):  # its digit in base 3 becomes a bit: whether it is made
        untested, if_0, if_1 = np.moveaxis(still_open.reshape(count, -1, 3, 2**test), 2, 0)
        p = batch.chances[:, test, None, None]
        still_open = np.stack([untested, (1 - p) * if_0 + p * if_1], axis=2)
    return costs_to_go(batch.costs, still_open.reshape(count, -1))[:, 0]


def _walk(choose: Chooser, batch: Batch) -> Floats:
    """Grow every problem's tree a level at a time. Arrays are [node, problem] or [test, node, problem].

    NumPy is slow along a short last axis, so the problems come last.
    """
    count, n = batch.costs.shape
    at, reach, total = np.zeros((1, count), int), np.ones((1, count)), np.zeros(count)
    prices = batch.costs.T[:, None].astype(float)
    for left in range(n, 0, -1):
        reach = reach * (_own(batch.gaps, at) > 0)
        if left == 1:  # Half of the nodes are on the last level, where there is no choice to make.
            test = _untested(n).argmax(axis=0)[at]
        else:
            test, prices = choose(batch, at, prices)
        # Summed along rows, a total is rounded alike in a batch of any size.
        total += (reach * _own(batch.costs, test)).T.copy().sum(axis=1)
        p, at = _own(batch.chances, test), _children(n)[:, test, at].reshape(-1, count)
        reach, prices = np.concatenate([reach * (1 - p), reach * p]), np.concatenate([prices, prices], 1)
    return total


def _own(table: Floats, columns: Ints) -> Floats:
    """`table[problem, columns[..., problem]]`."""
    return table.take(columns + np.arange(0, table.size, table.shape[1]))


def _first_relevant(batch: Batch, at: Ints, prices: Floats, by_cost: bool) -> tuple[Ints, Floats]:
    assert batch.relevant is not None
    relevant = np.moveaxis(batch.relevant[np.arange(at.shape[1]), at], 2, 0)
    tests: Ints = np.where(relevant, prices if by_cost else 0, np.inf).argmin(axis=0)
    return tests, prices


def _greedy_step(batch: Batch, at: Ints, prices: Floats, dual: bool) -> tuple[Ints, Floats]:
    """The same choice and the same residual costs as sbfe.strategy.greedy."""
    gap, p = _own(batch.gaps, at), batch.chances.T[:, None].copy()
    if_0, if_1 = _own(batch.gaps, _children(len(prices)).take(at, axis=2))
    gains = (1 - p) * (gap - if_0) + p * (gap - if_1)
    ratios = np.divide(prices, gains, out=np.full(gains.shape, np.inf), where=gains > 0)
    least = ratios.min(axis=0)
    if dual:
        residuals = prices - np.where(np.isinf(least), 0, least) * gains
        prices = np.where(residuals > 1e-12 * batch.costs.T[:, None], residuals, 0)
    return (ratios <= least * (1 + TIE)).argmax(axis=0), prices


FAST_PATHS: dict[str, Callable[[Batch], Floats]] = {
    "opt": _optimum,
    "ag": partial(_walk, partial(_greedy_step, dual=False)),
    "adg": partial(_walk, partial(_greedy_step, dual=True)),
    "cheapest": partial(_walk, partial(_first_relevant, by_cost=True)),
    "in-order": partial(_walk, partial(_first_relevant, by_cost=False)),
    "fixed": _best_fixed_order,
}
NEED_RELEVANCE = frozenset({"cheapest", "in-order"})
