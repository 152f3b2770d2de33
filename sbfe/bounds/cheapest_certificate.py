"""The cheapest certificate inside each of many inputs, or a lower bound on it, at that input's prices."""

import contextlib
from typing import NamedTuple

import numpy as np

from sbfe.bounds.highs import minimise
from sbfe.bounds.tables import forced
from sbfe.function.circuit.modular import ModularDiagram
from sbfe.function.circuit.sum_product import SumProduct, leaves_of
from sbfe.function.gates.graph import FALLS, RISES, GateGraph
from sbfe.function.gates.propagation import propagate, signals_of
from sbfe.model import budget, effort
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.errors import OutOfReach

_EFFORT = 3.0
_FEWEST_INPUTS = 30
_BATCH = 256


class Priced(NamedTuple):
    """All but `answers` are by input and test."""

    inputs: Outcomes
    answers: Bools
    prices: Floats
    needed: Bools  # every certificate holds it
    useful: Bools  # a minimal certificate may hold it

    def part(self, rows: slice | Ints) -> "Priced":
        return Priced(*(column[rows] for column in self))  # type: ignore[arg-type]


def by_subsets(truth: Bools, priced: Priced) -> Floats:
    """Exact for any function, by trying every set of tests."""
    tests = truth.ndim
    settled = (forced(truth, [(0, 1)] * tests) | forced(~truth, [(0, 1)] * tests)).ravel()
    subsets = (np.arange(1 << tests) >> np.arange(tests)[:, None] & 1).astype(float)
    steps = (priced.inputs - 2.0) * 3.0 ** np.arange(tests)[::-1]  # from the cell in which nothing is tested
    cheapest = []
    for at in range(0, len(steps), _BATCH):
        budget.check()
        proves = settled[len(settled) - 1 + (steps[at : at + _BATCH] @ subsets).astype(np.int64)]
        cheapest.append(np.where(proves, priced.prices[at : at + _BATCH] @ subsets, np.inf).min(axis=1))
    return np.concatenate(cheapest)


def lower_bounds(diagram: ModularDiagram, priced: Priced) -> Floats:
    """For as many of the first inputs as is affordable. Exact if the diagram is exact and unate."""
    found: list[float] = []
    batches = diagram.paths.batches(len(priced.inputs))
    singly = (slice(at, at + 1) for at in range(len(priced.inputs)))
    with contextlib.suppress(OutOfReach), effort.metered() as meter:
        for rows in batches if diagram.exact else singly:
            part = priced.part(rows)
            rest = _by_paths(diagram, part) if diagram.exact else _by_relaxation(diagram.graph, part)
            found += ((part.prices * part.needed).sum(axis=1) + rest).tolist()
            if meter.spent > _EFFORT and len(found) >= _FEWEST_INPUTS:
                break
    if len(found) < min(_FEWEST_INPUTS, len(priced.inputs)):
        budget.check()
        raise OutOfReach("too few inputs could be priced")
    return np.array(found)


def _by_paths(diagram: ModularDiagram, priced: Priced) -> Floats:
    """What the tests that are not `needed` must add. With its binate tests free, it is a lightest path."""
    binate = diagram.polarities == RISES | FALLS
    unate = priced.useful & ~priced.needed & ~binate
    literals = _literals(priced, np.where(unate, priced.prices, 0), np.where(unate, 0, np.inf))
    bound: Floats = diagram.paths.lightest(leaves_of(literals, np.inf, 0, priced.answers))[diagram.paths.root]
    return np.maximum(bound, _by_blocks(diagram.paths, priced)) if binate.any() else bound


def _by_blocks(paths: SumProduct, priced: Priced) -> Floats:
    """A certificate holds a test of every block whose flip changes the answer.

    So find a small block, charge the least price left in it to all its tests, and go on while there is one.
    """
    left, bound = np.where(priced.useful & ~priced.needed, priced.prices, 0), np.zeros(len(priced.inputs))
    rows = np.arange(len(bound))
    while len(rows):
        part, rest = priced.part(rows), left[rows]
        flips = np.where(rest > 0, part.prices / np.maximum(rest, 1e-300), np.inf)
        weights = paths.lightest(leaves_of(_literals(part, 0 * rest, flips), np.inf, 0, ~part.answers))
        blocks = np.asarray(paths.on_lightest_path(weights).any(axis=1)).T
        found = blocks.any(axis=1)
        rows, blocks, rest = rows[found], blocks[found], rest[found]
        charge = np.where(blocks, rest, np.inf).min(axis=1)
        bound[rows] += charge
        left[rows] -= charge[:, None] * blocks
    return bound


def _literals(priced: Priced, if_kept: Floats, if_flipped: Floats) -> Floats:
    kept = priced.inputs.T[:, None] == np.arange(2)[:, None]
    return np.where(kept, if_kept.T[:, None], if_flipped.T[:, None])


def _by_relaxation(graph: GateGraph, priced: Priced) -> float:
    """The same for one input, by a linear programme with a share from 0 to 1 for each signal that it proves.

    With its binate tests free, the wiring is unate, so a certificate proves gate after gate.
    """
    holds = propagate(graph, signals_of(priced.inputs), 1)
    free = priced.needed[0] | (np.array(graph.polarities) == RISES | FALLS)
    top = graph.output ^ (not priced.answers[0])
    columns, signals = {top: 0}, [top]
    entries: list[tuple[float, int, int]] = []
    prices, rows = [], 0
    for signal in signals:
        test, gate = (signal >> 1) - 1, graph.gates.get(signal >> 1)
        prices.append(0.0 if gate or test < 0 or free[test] else priced.prices[0, test])
        if gate is None:
            continue
        need = sum(gate.weights) - gate.need + 1 if signal & 1 else gate.need
        inputs = zip((wire ^ (signal & 1) for wire in gate.inputs), gate.weights, strict=True)
        helpers = {helper: min(weight, need) for helper, weight in inputs if holds[helper]}
        spare = sum(helpers.values()) - need
        demands = [{helper: 1.0} for helper, weight in helpers.items() if weight > spare]
        demands += [{helper: weight / need for helper, weight in helpers.items()}] * (
            len(demands) < len(helpers)
        )
        signals += [helper for helper in helpers if helper not in columns]
        for helper in helpers:
            columns.setdefault(helper, len(columns))
        for rows, demand in enumerate(demands, rows + 1):  # noqa: B020
            entries += [(-1.0, rows, columns[signal]), *((w, rows, columns[h]) for h, w in demand.items())]
    if not entries or not (unit := max(prices)):
        return float(sum(prices))
    effort.spend(4e-3 + len(entries) * 3e-6)
    weights, at_rows, at_columns = map(np.array, zip(*entries, strict=True))
    proved = np.arange(len(prices)) == 0
    shares = minimise(np.array(prices) / unit, (weights, at_rows, at_columns), 0, lower=1.0 * proved, upper=1)
    return float(np.dot(prices, shares))
