"""Seeded random problems of every kind, rich in ties, free tests and sure outcomes."""

import random
import re
from fractions import Fraction
from functools import cache

from tests.reference import formulas, meanings
from tests.reference.model import Model


def _used(text):
    return {int(j) for j in re.findall(r"\bx(\d+)", text)}


def _gap(formula, n, utility):
    if utility == "counting":
        return meanings.counting_gap(formula.f, _used(formula.text))
    return formula.gap if formula.gap and utility != "cdnf" else meanings.primes_gap(formula.f, n)


def _one(make, utility=None):
    def build(rng, n):
        formula = make(rng, n)
        return meanings.evaluation(formula.text, formula.f, _gap(formula, n, utility), utility)

    return build


def _several(*makers, utility=None):
    def build(rng, n):
        lines = [rng.choice(makers)(rng, n) for _ in range(rng.randint(2, 3))]
        gaps = [_gap(line, n, utility) for line in lines]
        return meanings.evaluation(
            "\n".join(f"({line.text})" for line in lines),
            lambda x: tuple(line.f(x) for line in lines),
            lambda b: sum(gap(b) for gap in gaps),
            utility,
        )

    return build


def _knapsack(rng, n):
    return meanings.knapsack(*formulas.inequality(rng, n, low=0, ops=[">="]))


def _ranking(rng, n):
    unit = Fraction(rng.choice([1, 1, "0.5", 10**30]))
    scores = [
        ([rng.randint(-2, 4) * unit for _ in range(n)], rng.choice([0, 0, 1, 3]) * unit)
        for _ in range(rng.randint(2, 4))
    ]
    names = [f"x{j}" for j in range(n)]
    lines = [f"{formulas.decimal(c)} + {formulas.sum_text(a, names)}".replace("+ -", "-") for a, c in scores]
    return meanings.ranking("\n".join(lines), scores)


_BOOLEAN = {
    "threshold": _one(formulas.inequality),
    "threshold as cdnf": _one(formulas.inequality, "cdnf"),
    "k of n": _one(formulas.count_of_literals),
    "or": _one(formulas.disjunction),
    "nest": _one(formulas.nest),
    "table": _one(formulas.truth_table),
    "tree": _one(formulas.decision_tree),
    "typed pair": _one(formulas.typed_pair),
    "counting": _one(formulas.nest, "counting"),
    "several thresholds": _several(formulas.inequality),
    "several ors": _several(formulas.disjunction),
    "several mixed": _several(formulas.inequality, formulas.disjunction, formulas.nest),
    "several counting": _several(formulas.disjunction, formulas.nest, utility="counting"),
    "knapsack": _knapsack,
    "rank": _ranking,
}
FAMILIES = (*_BOOLEAN, "cover")


def _costs(rng, n):
    menu = rng.choice([[1], [0, 1, 2], ["0.1", "0.2", "0.3"], range(1, 30), [1, 40, 1000]])
    return [Fraction(rng.choice(menu)) for _ in range(n)]


def _cover(rng, n):
    weights = [[rng.randint(0, 3) for _ in range(rng.randint(0, 2))] + [1] for _ in range(n)]
    chances = [[Fraction(w, sum(row)) for w in rng.sample(row, len(row))] for row in weights]
    covers = [[set(rng.sample("uvwyz", rng.randint(0, 3))) for _ in row] for row in weights]
    for element in "uvwyz":
        for state in rng.choice(covers):
            state.add(element)
    return Model(meanings.cover(covers, chances), _costs(rng, n), chances)


@cache
def model(family, seed):
    rng = random.Random(f"{family} {seed}")
    n = rng.choice([2, 3, 4, 4, 4, 5])
    if family == "cover":
        return _cover(rng, n)
    meaning = _BOOLEAN[family](rng, n)
    while len(_used(meaning.text)) < n:
        meaning = _BOOLEAN[family](rng, n)
    percents = [100] if family == "knapsack" else rng.choice([[50], [0, 25, 50, 100], range(1, 100), [1, 99]])
    ps = [Fraction(rng.choice(percents), 100) for _ in range(n)]
    return Model(meaning, _costs(rng, n), [[1 - p, p] for p in ps])
