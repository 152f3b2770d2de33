"""Each kind of problem and each utility, straight from its definition."""

from functools import cache
from itertools import combinations, product
from math import lcm

from tests.reference.model import Meaning, completions, extended, untested


def _flips(f, b, j):
    return any(f(x) != f(extended(x, j, 1)) for x in completions(extended(b, j, 0)))


def _tested_names(b):
    return [f"x{j}" for j, s in enumerate(b) if s is not None]


def evaluation(text, f, gap, utility=None):
    """`f` gives one truth value, or a tuple of them for several formulas."""
    f = cache(f)
    values = cache(lambda b: {f(x) for x in completions(b)})
    return Meaning(
        "evaluate",
        text,
        cache(gap),
        settled=lambda b: len(values(b)) == 1,
        matters=lambda b, j: _flips(f, b, j),
        accepts=lambda b, result: values(b) == {tuple(result) if isinstance(result, list) else result},
        utility=utility,
    )


def knapsack(text, f, gap):
    meaning = evaluation(text, f, gap)
    meaning.kind = "knapsack"
    meaning.accepts = lambda b, result: result == _tested_names(b) and f(tuple(s or 0 for s in b))
    return meaning


def ranking(text, scores):
    """A score is (weights, constant)."""
    scale = lcm(*(x.denominator for weights, constant in scores for x in (*weights, constant)))

    def value(score, x):
        return int(scale * (score[1] + sum(a * s for a, s in zip(score[0], x, strict=True))))

    differences = [cache(lambda x, f=f, g=g: value(f, x) - value(g, x)) for f, g in combinations(scores, 2)]

    @cache
    def open_ranges(b):
        ranges = [(d, [d(x) for x in completions(b)]) for d in differences]
        return [(d, min(values), max(values)) for d, values in ranges if min(values) < 0 < max(values)]

    def accepts(b, order):
        ordered = [scores[int(label[1:]) - 1] for label in order]
        rows = ([value(score, x) for score in ordered] for x in completions(b))
        return len(set(order)) == len(scores) and all(row == sorted(row) for row in rows)

    def some_order_holds(b):
        rows = [[value(score, x) for score in scores] for x in completions(b)]
        order = sorted(range(len(scores)), key=lambda i: [row[i] for row in rows])
        return accepts(b, [f"f{i + 1}" for i in order])

    def matters(b, j):
        return any(_flips(lambda x, d=d: (d(x) > 0, d(x) < 0), b, j) for d, _, _ in open_ranges(b))

    def gap(b):
        return sum(-low * high for _, low, high in open_ranges(b))

    return Meaning("rank", text, gap, cache(some_order_holds), matters, accepts)


def cover(covers, chances):
    elements = set().union(*(state for item in covers for state in item))

    def missing(b):
        return elements.difference(*(covers[j][s] for j, s in enumerate(b) if s is not None))

    return Meaning(
        "cover",
        "",
        gap=lambda b: len(missing(b)),
        settled=lambda b: not missing(b),
        matters=lambda b, j: any(
            p and state & missing(b) for state, p in zip(covers[j], chances[j], strict=True)
        ),
        accepts=lambda b, result: result == _tested_names(b) and not missing(b),
        covers=covers,
    )


def threshold_gap(weights, op, theta):
    """For collected terms: the sum of weights[j] * x[j], compared by `op` with theta."""
    scale = lcm(*(x.denominator for x in (*weights, theta))) * (1 if op in (">=", ">") else -1)
    weights, theta = [int(a * scale) for a in weights], int(theta * scale) + (op in (">", "<"))

    def gap(b):
        sums = [sum(a * s for a, s in zip(weights, x, strict=True)) for x in completions(b)]
        return max(0, theta - min(sums)) * max(0, max(sums) - theta + 1)

    return gap


def cdnf_gap(clauses, terms):
    """Clauses and terms are collections of (variable, value)."""

    def consistent(literals):
        return not any((j, 1 - s) in literals for j, s in literals)

    clauses, terms = list(filter(consistent, clauses)), list(filter(consistent, terms))

    def gap(b):
        not_yet_true = sum(not any(b[j] == s for j, s in clause) for clause in clauses)
        not_yet_false = sum(not any(b[j] == 1 - s for j, s in term) for term in terms)
        return not_yet_true * not_yet_false

    return gap


def minimal_certificates(f, n, value):
    forces = {b for b in product((0, 1, None), repeat=n) if all(f(x) == value for x in completions(b))}
    literals = {b: [(j, s) for j, s in enumerate(b) if s is not None] for b in forces}
    return [
        found for b, found in literals.items() if all(extended(b, j, None) not in forces for j, _ in found)
    ]


def clause_against(literals):
    return [(j, 1 - s) for j, s in literals]


def primes_gap(f, n):
    f = cache(f)
    return cdnf_gap(map(clause_against, minimal_certificates(f, n, False)), minimal_certificates(f, n, True))


def counting_gap(f, used):
    """Completions are counted over the variables that the formula mentions."""

    def gap(b):
        own = tuple(0 if j in untested(b) and j not in used else s for j, s in enumerate(b))
        values = [f(x) for x in completions(own)]
        return values.count(False) * values.count(True)

    return gap
