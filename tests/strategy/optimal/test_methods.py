"""One suite for every exact method, against the plain recursion."""

import itertools
import math
import pickle
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from sbfe.analysis.cost import exact_cost
from sbfe.function.gates.read_once import as_read_once
from sbfe.model.assignment import UNTESTED, with_outcome
from sbfe.problem.instance import Instance
from sbfe.strategy.opt import Optimal
from sbfe.strategy.optimal import tabled
from sbfe.strategy.optimal.choose import solve_exactly
from sbfe.strategy.optimal.dense.solver import Dense
from sbfe.strategy.optimal.k_of_n import KOfN
from sbfe.strategy.optimal.knapsack import KnapsackProgramme
from sbfe.strategy.optimal.plain import Plain
from sbfe.strategy.optimal.read_once import ReadOnceSearch
from sbfe.strategy.optimal.read_once_dnf import ReadOnceDnf
from sbfe.strategy.optimal.score import ScoreSearch
from sbfe.strategy.optimal.solver import Solver
from sbfe.strategy.optimal.subfunctions.solver import Subfunctions
from sbfe.strategy.optimal.uniform import Uniform
from sbfe.strategy.optimal.weights import Weights
from tests.strategy.optimal import problems

SEEDS = range(36)


def with_weights(method: Callable[[Instance, Weights], Solver]) -> Callable[[Instance], Solver]:
    return lambda instance: method(instance, Weights.of(instance.kind.rules[0].score.cuts[0]))


def by_nest(instance: Instance) -> Solver:
    return ReadOnceSearch(instance, as_read_once(instance.formulas[0], instance.index))


def by_rule(instance: Instance) -> Solver:
    solver = solve_exactly(instance)
    assert isinstance(solver, KOfN | ReadOnceDnf)
    return solver


FORMULAS = (problems.table, problems.formula, problems.several, problems.read_once, problems.threshold)
KINDS = (*FORMULAS, problems.score, problems.knapsack, problems.ranking, problems.cover, problems.custom)
METHODS = {
    "dense": (Dense, KINDS),
    "subfunctions": (Subfunctions, (*FORMULAS, problems.read_once_dnf)),
    "score": (
        lambda instance: ScoreSearch(instance, instance.kind.rules[0].score),
        (problems.threshold, problems.k_of_n, problems.score),
    ),
    "nest": (by_nest, (problems.read_once, problems.k_of_n, problems.read_once_dnf)),
    "uniform": (with_weights(Uniform), (problems.uniform,)),
    "knapsack": (with_weights(KnapsackProgramme), (problems.knapsack, problems.sure_threshold)),
    "rule": (by_rule, (problems.k_of_n, problems.read_once_dnf)),
    "chosen": (solve_exactly, KINDS),
}


def cases(*methods: str) -> list:
    pairs = [(method, family) for method in methods for family in METHODS[method][1]]
    return [pytest.param(METHODS[method][0], f, id=f"{method}-{f.__name__}") for method, f in pairs]


@cache
def reference(family: Callable[[Random, int], Instance], seed: int) -> Plain:
    """A problem that needs at least one test, with its plain solver."""
    rng, count = Random(seed), (1, 2, 3, 4, 5, 5, 6, 6, 7)[seed % 9]
    instances = (family(rng, size) for size in [count] * 5 + [4] * 50)
    return Plain(next(instance for instance in instances if not instance.question.settled))


def close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-200)


def check_against(plain: Plain, solver: Solver, rng: Random) -> None:
    instance, tests_by_key = plain.instance, {}
    for seen in [instance.nothing_seen, *(problems.partial_assignment(rng, instance) for _ in range(10))]:
        value, relevant, best = plain.value(seen), plain.relevant(seen), solver.best(seen)
        assert close(solver.value(seen), value), seen
        assert solver.relevant(seen) == relevant, seen
        assert best in (relevant or [None]), seen
        assert best is None or close(plain.cost_to_go(seen, best), value), seen
        assert tests_by_key.setdefault(solver.key(seen), best) == best, seen
        if UNTESTED in seen:
            test = seen.index(UNTESTED)
            assert close(solver.cost_to_go(seen, test), plain.cost_to_go(seen, test)), seen
    assert close(exact_cost(Optimal(solver)).expected, plain.value(instance.nothing_seen))
    waiting = [(instance.nothing_seen, instance.question)]
    for seen, question in waiting:
        test = solver.best(seen)
        assert question.settled if test is None else test in question.relevant(), seen
        assert tests_by_key.setdefault(solver.key(seen), test) == test, seen
        outcomes = () if test is None else instance.outcomes[test]
        waiting += [(with_outcome(seen, test, s), question.after(test, s)) for s, _ in outcomes]


@pytest.mark.parametrize(("method", "family"), cases(*METHODS))
def test_agrees_with_the_plain_recursion(method, family):
    for seed in SEEDS:
        plain = reference(family, seed)
        solver = method(plain.instance)
        check_against(plain, pickle.loads(pickle.dumps(solver)) if seed % 2 else solver, Random(seed))


@pytest.mark.parametrize(("method", "family"), cases("dense", "subfunctions", "score"))
def test_agrees_when_only_a_digest_of_the_table_is_kept(method, family, monkeypatch):
    monkeypatch.setattr(tabled, "MAX_KEPT_BYTES", 0)
    for seed in SEEDS[::2]:
        plain = reference(family, seed)
        check_against(plain, pickle.loads(pickle.dumps(method(plain.instance))), Random(seed))


@pytest.mark.parametrize(("method", "family"), cases("dense", "score"))
def test_ties_go_to_the_first_variable(method, family):
    for seed in SEEDS:
        plain, rng = reference(family, seed), Random(seed)
        solver = method(plain.instance)
        for seen in (problems.partial_assignment(rng, plain.instance) for _ in range(5)):
            assert solver.best(seen) == plain.best(seen), seen


def brute_force(rows: dict[tuple[int, ...], str], variables, untested: frozenset[int]) -> Fraction:
    """The best of all decision trees for a truth table, in exact fractions."""
    if len(set(rows.values())) == 1:
        return Fraction(0)

    def after(test: int, outcome: int) -> Fraction:
        return brute_force(
            {x: y for x, y in rows.items() if x[test] == outcome}, variables, untested - {test}
        )

    return min(
        v.cost + v.p * after(j, 1) + (1 - v.p) * after(j, 0) for j, v in enumerate(variables) if j in untested
    )


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_the_plain_recursion_agrees_with_brute_force(count):
    for seed in range(15):
        instance = problems.table(Random(seed), count)
        rows = dict(zip(itertools.product((0, 1), repeat=count), instance.formulas[0].bits, strict=True))
        variables = [instance.problem.variables[instance.index[name]] for name in problems.names(count)]
        exact = brute_force(rows, variables, frozenset(range(count)))
        assert close(Plain(instance).value(instance.nothing_seen), float(exact))
