"""Seeded problems with many-valued tests, each with its meaning as plain Python. It shares no code with sbfe.

A test's domain has a value in every range that a formula can tell apart, so some have probability 0.
"""

import operator
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product

OPS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
DOMAINS = {
    "x": [Fraction(n, 2) for n in range(3, 8)],  # cut at 2 and 3
    "scale": [Fraction(-1), Fraction(1, 2), Fraction(4)],  # added up
    "mode": ["air", "it's -- far", "sea"],
    "flag": [0, 1],
}


@dataclass(frozen=True, eq=False)
class Formula:
    text: str
    run: object  # from a function that reads a test, as a program would


@dataclass(frozen=True, eq=False)
class Measured:
    formula: Formula
    names: tuple
    costs: dict
    chances: dict  # by name and value

    def answer(self, x):
        return self.formula.run(dict(zip(self.names, x, strict=True)).__getitem__)

    def inputs(self, b=None):
        known = b or (None,) * len(self.names)
        return product(
            *(DOMAINS[name] if s is None else [s] for name, s in zip(self.names, known, strict=True))
        )

    def chance(self, x):
        total = Fraction(1)
        for name, value in zip(self.names, x, strict=True):
            total *= self.chances[name][value]
        return total


def _quoted(word):
    return "'" + word.replace("'", "''") + "'"


def _condition(rng):
    op, cut, word = rng.choice(list(OPS)), rng.choice([2, 3]), rng.choice(DOMAINS["mode"][:2])
    return rng.choice(
        [
            Formula(f"x {op} {cut}", lambda read: OPS[op](read("x"), cut)),
            Formula(f"{-cut} {op} -x", lambda read: OPS[op](-cut, -read("x"))),
            Formula("x NOT BETWEEN 2 AND 3", lambda read: not 2 <= read("x") <= 3),
            Formula("x in (2, 3)", lambda read: read("x") in (2, 3)),
            Formula(f"mode != {_quoted(word)}", lambda read: read("mode") != word),
            Formula(f"mode IN ('air', {_quoted(word)})", lambda read: read("mode") in ("air", word)),
            Formula("flag", lambda read: bool(read("flag"))),
        ]
    )


def _sum(rng, ops=tuple(OPS)):
    parts, op, bound = [_condition(rng) for _ in range(3)], rng.choice(ops), rng.randint(-1, 4)
    weights = [rng.choice([-2, 1, 2, 3]) for _ in parts]
    terms = "".join(f" {weight:+}*({part.text})" for weight, part in zip(weights, parts, strict=True))

    def run(read):
        return OPS[op](
            read("scale") + sum(w * part.run(read) for w, part in zip(weights, parts, strict=True)), bound
        )

    return Formula(f"scale{terms} {op} {bound}", run)


def _nest(rng, depth=2):
    if not depth:
        return _sum(rng) if rng.random() < 0.1 else _condition(rng)
    a, b = _nest(rng, depth - 1), _nest(rng, depth - 1)
    return rng.choice(
        [
            Formula(f"({a.text}) and ({b.text})", lambda read: a.run(read) and b.run(read)),
            Formula(f"({a.text}) or not ({b.text})", lambda read: a.run(read) or not b.run(read)),
            Formula(f"({a.text}) xor ({b.text})", lambda read: a.run(read) != b.run(read)),
        ]
    )


def _tree(rng, ends, condition, depth=3):
    if not depth:
        end = rng.choice(ends)
        return Formula(_quoted(end) if isinstance(end, str) else str(end), lambda read: end)
    c, then, otherwise = (
        condition(rng),
        _tree(rng, ends, condition, depth - 1),
        _tree(rng, ends, condition, depth - 1),
    )
    text = f"if {c.text} then ({then.text}) else ({otherwise.text})"
    return Formula(text, lambda read: (then if c.run(read) else otherwise).run(read))


def _bands(rng):
    """A score with named bands, each cut spelled in its own way."""
    parts, weights = [_condition(rng) for _ in range(4)], [rng.choice([-2, 1, 2, 3]) for _ in range(4)]
    total = "scale" + "".join(f" {w:+}*({part.text})" for w, part in zip(weights, parts, strict=True))
    low, high = sorted(rng.sample(range(-1, 7), 2))

    def run(read):
        points = read("scale") + sum(w * part.run(read) for w, part in zip(weights, parts, strict=True))
        return "low" if points < low else "mid" if points < high else "high"

    choices = [
        f"if score >= {high} then 'high' else if score >= {low} then 'mid' else 'low'",
        f"if score < {low} then 'low' else if {high} > score then 'mid' else 'high'",
        f"if {low} <= score and not 2*score >= {2 * high} then 'mid' "
        f"else if -score > {-low} then 'low' else 'high'",
    ]
    return Formula(f"score := {total}\n{rng.choice(choices)}", run)


def _dead_tree(rng):
    """Two conditions take turns, so most branches contradict one above them."""
    few = [_condition(rng) for _ in range(2)]
    return _tree(
        rng, rng.choice([[False, True], list("abcde")]), lambda rng: rng.choice([*few, _condition(rng)]), 4
    )


def _redundant(rng):
    """The gates cannot see that `b` never matters."""
    a, b, c = _nest(rng, 1), _nest(rng, 1), _condition(rng)

    def run(read):
        return (a.run(read) and b.run(read)) or (a.run(read) and not b.run(read)) or c.run(read)

    return Formula(f"(({a.text}) and ({b.text})) or (({a.text}) and not ({b.text})) or {c.text}", run)


SHAPES = {
    "named bands": _bands,
    "dead tree": _dead_tree,
    "redundant": _redundant,
    "sum": lambda rng: _sum(rng, ("<", ">=")),
    "nest": _nest,
    "tree": lambda rng: _tree(rng, [False, True], _condition),
    "named tree": lambda rng: _tree(rng, ["low", "it's high", "mid"], _condition),
    "named rules": lambda rng: _tree(rng, ["low", "high", "mid"], lambda rng: _nest(rng, 1), 2),
}


@cache
def measured(shape, seed):
    rng = random.Random(f"{shape} {seed}")
    formula = SHAPES[shape](rng)
    words = formula.text.replace("(", " ").replace(")", " ").replace("-", " ").split()
    names = tuple(name for name in DOMAINS if name in words)
    weights = {name: [rng.randint(0, 3) for _ in DOMAINS[name][1:]] + [1] for name in names}
    chances = {
        name: dict(
            zip(DOMAINS[name], (Fraction(w, sum(own)) for w in rng.sample(own, len(own))), strict=True)
        )
        for name, own in weights.items()
    }
    return Measured(formula, names, {name: rng.choice([0, 1, 2, 5, 9]) for name in names}, chances)


@cache
def optimum(model):
    @cache
    def value(b):
        if len({model.answer(x) for x in model.inputs(b)}) == 1:
            return 0
        return min(
            model.costs[name]
            + sum(p * value((*b[:j], v, *b[j + 1 :])) for v, p in model.chances[name].items() if p)
            for j, name in enumerate(model.names)
            if b[j] is None
        )

    return value((None,) * len(model.names))


def as_written(model, x):
    """The names that a program reads, in order."""
    values, read = dict(zip(model.names, x, strict=True)), {}
    model.formula.run(lambda name: read.setdefault(name, values[name]))
    return list(read)


def primes(answers, arities):
    """By answer, the largest boxes of outcomes on which `answers`, a dict by input, is constant."""
    sides = [
        [set(s) for size in range(arity) for s in combinations(range(arity), size + 1)] for arity in arities
    ]
    boxes = {}
    for box in product(*sides):
        if len(found := {answers[x] for x in product(*box)}) == 1:
            boxes.setdefault(found.pop(), []).append(box)
    return {
        answer: [a for a in own if not any(a != b and all(map(operator.le, a, b)) for b in own)]
        for answer, own in boxes.items()
    }


def pairs_gap(terms, b):
    live = [
        sum(all(s is None or s in side for s, side in zip(b, box, strict=True)) for box in own)
        for own in terms
    ]
    return sum(one * other for one, other in combinations(live, 2))
