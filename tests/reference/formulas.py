"""Random formulas, each as text together with its meaning in Python."""

import operator
from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tests.reference import meanings

COMPARISONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_ALL_COMPARISONS = {**COMPARISONS, "=": operator.eq, "!=": operator.ne}
_GATES = {
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "->": operator.le,
    "<->": operator.eq,
    "nand": lambda a, b: not (a and b),
    "nor": lambda a, b: not (a or b),
}
_COUNTS = {"atleast": operator.ge, "atmost": operator.le, "exactly": operator.eq}


class Formula(NamedTuple):
    text: str
    f: Callable
    gap: Callable | None = None  # of the utility that its form calls for, unless that is the primes'


def decimal(x):
    with localcontext(prec=200):
        return f"{Decimal(x.numerator) / x.denominator:f}"


def literal_text(j, s):
    return f"x{j}" if s else f"!x{j}"


def sum_text(weights, literals):
    terms = (f"{'-' if a < 0 else '+'} {decimal(abs(a))}*{x}" for a, x in zip(weights, literals, strict=True))
    return " ".join(terms).removeprefix("+ ")


def random_weights(rng, n, low=-6):
    """Small, decimal or huge."""
    style = rng.choice(["small", "small", "decimal", "huge"])
    unit = {"small": 1, "decimal": Fraction(1, rng.choice([2, 4, 10])), "huge": 10**40}[style]
    return [Fraction(rng.randint(low, 9) * unit) for _ in range(n)]


def inequality(rng, n, low=-6, ops=tuple(COMPARISONS)):
    weights, op = random_weights(rng, n, low), rng.choice(ops)
    signs = [low >= 0 or rng.random() < 0.8 for _ in range(n)]
    theta = sum((a for a in weights if rng.random() < 0.55), Fraction(0))

    def f(x):
        return COMPARISONS[op](sum(a * (v == s) for a, v, s in zip(weights, x, signs, strict=True)), theta)

    collected = [a if s else -a for a, s in zip(weights, signs, strict=True)]
    moved = sum(a for a, s in zip(weights, signs, strict=True) if not s)
    text = f"{sum_text(weights, [literal_text(j, s) for j, s in enumerate(signs)])} {op} {decimal(theta)}"
    return Formula(text, f, meanings.threshold_gap(collected, op, theta - moved))


def count_of_literals(rng, n):
    signs, k = [rng.random() < 0.7 for _ in range(n)], rng.randint(1, n)
    name, op = rng.choice([("atleast", ">="), ("atmost", "<=")])
    text = f"{name}({k}, {', '.join(literal_text(j, s) for j, s in enumerate(signs))})"
    gap = meanings.threshold_gap([1 if s else -1 for s in signs], op, k - signs.count(False))
    return Formula(text, lambda x: _COUNTS[name](sum(map(operator.eq, x, signs)), k), gap)


def disjunction(rng, n):
    chosen = rng.sample(range(n), rng.randint(1, n))
    return Formula(" or ".join(f"x{j}" for j in chosen), lambda x: any(x[j] for j in chosen))


def nest(rng, n):
    """Any gates over every variable, some of them twice."""
    leaves = [(j, rng.random() < 0.7) for j in [*range(n), *rng.choices(range(n), k=rng.randint(1, 3))]]
    parts = [Formula(literal_text(j, s), lambda x, j=j, s=s: x[j] == s) for j, s in leaves]
    while len(parts) > 2:
        rng.shuffle(parts)
        parts.append(_triple(rng, parts) if len(parts) > 3 and rng.random() < 0.4 else _pair(rng, parts))
    return _pair(rng, parts)


def _pair(rng, parts):
    a, b, op = parts.pop(), parts.pop(), rng.choice(["and", "or", *_GATES])
    return Formula(f"({a.text} {op} {b.text})", lambda x: _GATES[op](a.f(x), b.f(x)))


def _triple(rng, parts):
    a, b, c = three = [parts.pop() for _ in range(3)]
    form, k, texts = rng.choice(["if", "sum", *_COUNTS]), rng.randint(1, 2), [part.text for part in three]
    if form == "if":
        return Formula("(if {} then {} else {})".format(*texts), lambda x: b.f(x) if a.f(x) else c.f(x))
    if form == "sum":
        op = rng.choice(list(_ALL_COMPARISONS))
        text = "(2*({}) - 1.5*({}) + ({}) ".format(*texts) + f"{op} {k})"
        return Formula(text, lambda x: _ALL_COMPARISONS[op](2 * a.f(x) - 1.5 * b.f(x) + c.f(x), k))
    return Formula(f"{form}({k}, {', '.join(texts)})", lambda x: _COUNTS[form](sum(p.f(x) for p in three), k))


def truth_table(rng, n):
    order = rng.sample(range(n), n)
    rows = {row: rng.random() < 0.5 for row in product((0, 1), repeat=n)}
    text = f"table({', '.join(f'x{j}' for j in order)}) = {''.join(str(int(v)) for v in rows.values())}"
    return Formula(text, lambda x: rows[tuple(x[j] for j in order)])


def decision_tree(rng, n):
    """It may test a variable twice on a path, which makes a contradictory term."""
    paths = {False: [], True: []}

    def grow(path):
        j, s = rng.randrange(n), rng.randint(0, 1)
        if len(path) < 1 or (len(path) < n and rng.random() < 0.6):
            return f"(if {literal_text(j, s)} then {grow([*path, (j, s)])} else {grow([*path, (j, 1 - s)])})"
        if rng.random() < 0.4:
            paths[bool(s)].append(path)
            return str(s)
        paths[True].append([*path, (j, s)])
        paths[False].append([*path, (j, 1 - s)])
        return literal_text(j, s)

    text = grow([])
    gap = meanings.cdnf_gap(map(meanings.clause_against, paths[False]), paths[True])
    return Formula(text, lambda x: any(all(x[j] == s for j, s in path) for path in paths[True]), gap)


def typed_pair(rng, n):
    """The primes, with a needless full term and a clause that is always true."""
    f = truth_table(rng, n).f
    inputs = list(product((0, 1), repeat=n))
    if len({f(x) for x in inputs}) == 1:
        return typed_pair(rng, n)
    clauses = [*map(meanings.clause_against, meanings.minimal_certificates(f, n, False)), [(0, 0), (0, 1)]]
    terms = [*meanings.minimal_certificates(f, n, True), list(enumerate(next(filter(f, inputs))))]

    def written(groups, inner, outer):
        return outer.join(f"({inner.join(literal_text(*literal) for literal in g)})" for g in groups)

    text = f"cnf: {written(clauses, ' | ', ' & ')}\ndnf: {written(terms, ' & ', ' | ')}"
    return Formula(text, f, meanings.cdnf_gap(clauses, terms))
