"""Picks the exact method for a problem: a rule if one applies, else the search that should be quickest."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from sbfe import budget
from sbfe.boolean.linear import as_threshold
from sbfe.boolean.nest import Nest, as_nest
from sbfe.boolean.shapes import AtLeast, Shape, function_shape, nest_shape, threshold_shape
from sbfe.errors import OutOfReach, OutOfTime
from sbfe.formula.syntax import Node, NormalForms, Table, fold
from sbfe.instance import Instance
from sbfe.strategy.optimal.dense.solver import Dense
from sbfe.strategy.optimal.k_of_n import KOfN
from sbfe.strategy.optimal.knapsack import Knapsack
from sbfe.strategy.optimal.nest import ReadOnceNest
from sbfe.strategy.optimal.read_once_dnf import ReadOnceDnf
from sbfe.strategy.optimal.solver import Solver
from sbfe.strategy.optimal.subfunctions.solver import STATES_A_SECOND, Subfunctions
from sbfe.strategy.optimal.tabled import within_memory
from sbfe.strategy.optimal.threshold import SmallWeights
from sbfe.strategy.optimal.uniform import Uniform
from sbfe.strategy.optimal.weights import Weights

Attempt = Callable[[], Solver]
_INSTANT = 0.01  # seconds; below this the whole table wins, because it answers every question quickest
_SMALL_TABLE = 256  # rows of a typed truth table whose BDD is cheap enough to look into
_MAX_WEIGHTED = 22  # tests that cannot settle a threshold alone; each one doubles its subfunctions


def solve_exactly(instance: Instance) -> Solver:
    """Solve within the current budget, or raise OutOfReach with the reason."""
    refusals: list[OutOfReach] = []
    with within_memory():
        for attempt in _attempts(instance):
            budget.check()
            try:
                with within_memory():
                    return attempt()
            except OutOfReach as refusal:
                refusals.append(type(refusal)(*refusal.args))  # a copy, whose traceback holds no table
    if slow := [refusal for refusal in refusals if isinstance(refusal, OutOfTime)]:
        raise slow[0]
    raise OutOfReach(", and ".join(dict.fromkeys(map(str, refusals))))


def _attempts(instance: Instance) -> Iterator[Attempt]:
    """The methods that apply, the most promising first."""
    formulas = instance.formulas if instance.kind in ("evaluate", "knapsack") else ()
    threshold = as_threshold(formulas[0], instance.index) if len(formulas) == 1 else None
    weights = Weights.of(threshold) if threshold and threshold.value is None else None
    if weights and instance.kind == "knapsack":
        yield partial(Knapsack, instance, weights)
    nest = _nest(formulas[0], instance) if len(formulas) == 1 and not threshold else None
    structured = bool(formulas) and not any(map(_has_large_table, formulas))
    shape = threshold_shape(threshold) if threshold else nest and nest_shape(nest, len(instance.names))
    if len(formulas) == 1 and structured and not threshold and not nest:
        shape = _hidden_shape(instance)
    if shape:
        yield partial(_by_rule, instance, shape)
    if weights and Uniform.applies(instance, weights):
        yield partial(Uniform, instance, weights)
    if weights and instance.kind != "knapsack" and Knapsack.applies(instance, weights):
        yield partial(Knapsack, instance, weights)
    yield from _searches(instance, weights, nest, structured)


def _searches(
    instance: Instance, weights: Weights | None, nest: Nest | None, structured: bool
) -> list[Attempt]:
    dense = Dense.seconds(instance)
    if dense <= _INSTANT:
        return [partial(Dense, instance)]
    timed: list[tuple[float, Attempt]] = []
    if weights:
        timed.append((SmallWeights.seconds(instance, weights), partial(SmallWeights, instance, weights)))
        deciding = min(weights.need, weights.total - weights.need + 1)
        structured = sum(item.size < deciding for item in weights.items) <= _MAX_WEIGHTED
    if nest:
        timed.append((ReadOnceNest.seconds(instance, nest), partial(ReadOnceNest, instance, nest)))
    timed = [entry for entry in timed if entry[0] < math.inf] + [(dense, partial(Dense, instance))]
    timed.sort(key=lambda entry: entry[0])
    attempts = [attempt for _, attempt in timed]
    # Its size is unknown, so it goes first, but gives up as soon as another method would be quicker.
    if structured and timed[0][0] > _INSTANT and not (weights and timed[0][0] < min(dense, 1)):
        attempts.insert(0, partial(Subfunctions, instance, timed[0][0] * STATES_A_SECOND / 2))
    return attempts


def _by_rule(instance: Instance, shape: Shape) -> Solver:
    return KOfN(instance, shape) if isinstance(shape, AtLeast) else ReadOnceDnf(instance, shape)


def _nest(formula: Node, instance: Instance) -> Nest | None:
    if isinstance(formula, NormalForms):
        return as_nest(formula.dnf, instance.index) or as_nest(formula.cnf, instance.index)
    return as_nest(formula, instance.index)


def _hidden_shape(instance: Instance) -> Shape | None:
    with suppress(OutOfReach):
        return function_shape(instance.formulas[0], instance.index)
    return None


def _has_large_table(formula: Node) -> bool:
    def combine(node: Node, below: list[bool]) -> bool:
        return any(below) or (isinstance(node, Table) and len(node.bits) > _SMALL_TABLE)

    return fold(formula, combine)
