"""Seeded random problems of every shape, with zero costs, ties, and p of 0 and 1."""

from fractions import Fraction
from random import Random

from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem

_COSTS = ([1], [0, 1, 1, 2], range(1, 40), [0, *range(1, 9)], [0, "1e-9", 1, 3, "1e12", "1e90"])
_CHANCES = (["1/2"], [0, 1, "1/2", "1/4"], [f"{i}%" for i in range(1, 100)], [0, 1, "1e-60", "0.3", "0.8"])


def names(count: int) -> list[str]:
    return [f"x{i}" for i in range(1, count + 1)]


def priced(rng: Random, formula: str, count: int, kind: str = "evaluate") -> Instance:
    """The table is shuffled, so that its order is not that of the formula."""
    costs, chances, order = rng.choice(_COSTS), rng.choice(_CHANCES), rng.sample(names(count), count)
    table = {name: rng.choice(costs) for name in order}, {name: rng.choice(chances) for name in order}
    return Instance(Problem(formula, *table, kind=kind))


def literals(rng: Random, count: int) -> list[str]:
    return [rng.choice(["", "", "!"]) + name for name in names(count)]


def linear(rng: Random, count: int, weights: list[int]) -> str:
    return " ".join(f"{weight:+} {name}" for weight, name in zip(weights, names(count), strict=True)).lstrip(
        "+"
    )


def inequality(rng: Random, count: int, largest: int = 9) -> str:
    weights = [rng.choice([1, 1, -1]) * rng.randint(1, largest) for _ in range(count)]
    low, high = sum(w for w in weights if w < 0), sum(w for w in weights if w > 0)
    return f"{linear(rng, count, weights)} {rng.choice(['>=', '>', '<=', '<'])} {rng.randint(low, high)}"


def split(rng: Random, parts: list[str], count: int) -> list[list[str]]:
    cuts = [0, *sorted(rng.sample(range(1, len(parts)), count - 1)), len(parts)]
    return [parts[cuts[i] : cuts[i + 1]] for i in range(count)]


def nested(rng: Random, leaves: list[str]) -> str:
    if len(leaves) == 1:
        return leaves[0]
    parts = [nested(rng, part) for part in split(rng, leaves, rng.randint(2, min(4, len(leaves))))]
    gate = rng.choice(["and", "or"] * 3 + ["xor", "->", "<->", "atleast", "atmost", "exactly", "sum", "nand"])
    sign, k = rng.choice(["", "", "!"]), rng.randint(1, len(parts))
    if gate in ("atleast", "atmost", "exactly"):
        return f"{sign}{gate}({k}, {', '.join(parts)})"
    if gate == "sum":
        return f"{sign}({' + '.join(parts)} {rng.choice(['>=', '<', '=', '!='])} {k})"
    if gate == "nand" and len(parts) > 2:
        gate = "or"
    return f"{sign}({f' {gate} '.join(parts)})"


def table(rng: Random, count: int) -> Instance:
    bias = rng.choice([0.1, 0.5, 0.9])
    bits = "".join("01"[rng.random() < bias] for _ in range(2**count))
    return priced(rng, f"table({', '.join(names(count))}) = {bits}", count)


def formula_text(rng: Random, count: int) -> str:
    leaves = literals(rng, count)
    leaves += rng.choices(leaves, k=rng.randint(1, 3))
    if len(leaves) > 2 and rng.random() < 0.2:
        return f"if {leaves.pop()} then ({nested(rng, leaves[:1])}) else ({nested(rng, leaves[1:])})"
    return nested(rng, leaves)


def formula(rng: Random, count: int) -> Instance:
    return priced(rng, formula_text(rng, count), count)


def several(rng: Random, count: int) -> Instance:
    ors = [
        " or ".join(rng.sample(names(count), rng.randint(1, count)))
        for _ in range(rng.choice([1, 2, 10 * (count < 6) + 1]))
    ]
    return priced(rng, "\n".join([*ors, rng.choice([inequality, formula_text])(rng, count)]), count)


def read_once(rng: Random, count: int) -> Instance:
    return priced(rng, nested(rng, literals(rng, count)), count)


def threshold(rng: Random, count: int) -> Instance:
    return priced(rng, inequality(rng, count, rng.choice([2, 9, 30])), count)


def uniform(rng: Random, count: int) -> Instance:
    text = inequality(rng, count, rng.choice([3, 20, 10**30]))
    return Instance(Problem(text, dict.fromkeys(rng.sample(names(count), count), rng.choice([0, 1, 7]))))


def k_of_n(rng: Random, count: int) -> Instance:
    gate, k = rng.choice([("atleast", rng.randint(1, count)), ("atmost", rng.randrange(count))])
    return priced(rng, f"{gate}({k}, {', '.join(literals(rng, count))})", count)


def read_once_dnf(rng: Random, count: int) -> Instance:
    inner, outer = rng.sample([" and ", " or "], 2)
    groups = split(rng, literals(rng, count), rng.randint(1, count))
    return priced(rng, outer.join(f"({inner.join(group)})" for group in groups), count)


def knapsack(rng: Random, count: int) -> Instance:
    largest = rng.choice([3, 20, 10**30])
    weights = [rng.randint(1, largest) for _ in range(count)]
    return priced(rng, f"{linear(rng, count, weights)} >= {rng.randint(1, sum(weights))}", count, "knapsack")


def sure_threshold(rng: Random, count: int) -> Instance:
    costs, chances = ({name: rng.randint(0, top) for name in names(count)} for top in (9, 1))
    return Instance(Problem(inequality(rng, count), costs, chances))


def ranking(rng: Random, count: int) -> Instance:
    scores = [[rng.choice([-2, 1, 1, 2, 5]) for _ in range(count)] for _ in range(rng.choice([2, 3, 6]))]
    return priced(rng, "\n".join(linear(rng, count, weights) for weights in scores), count, "rank")


def cover(rng: Random, count: int) -> Instance:
    elements = [f"e{i}" for i in range(rng.choice([3, 5, 40]))]
    sure, costs, states = {e: rng.choice(names(count)) for e in elements}, rng.choice(_COSTS), {}
    for name in names(count):
        shares = [1, *rng.choices([0, 1, 2], k=rng.randint(0, 3))]
        rng.shuffle(shares)
        states[name] = [
            {
                "p": Fraction(share, sum(shares)),
                "covers": [e for e in elements if sure[e] == name or rng.random() < 0.5],
            }
            for share in shares
        ]
    return Instance(Problem(costs={name: rng.choice(costs) for name in states}, kind="cover", states=states))


def score(rng: Random, count: int) -> Instance:
    """Graded points and up to three cuts. Some tests are alike, and some outcomes are impossible."""
    sorts = [
        (
            rng.choice([0, 1, 1, 5]),
            rng.sample(range(-3, 6), rng.randint(2, 3)),
            rng.choice([[1, 1, 1], [0, 1, 3], [5, 2, 0]]),
        )
        for _ in range(3)
    ]
    rows = {name: rng.choice(sorts) for name in names(min(max(count, 2), 5))}
    values = {
        name: {x: Fraction(w, sum(weights[: len(points)])) for x, w in zip(points, weights, strict=False)}
        for name, (_, points, weights) in rows.items()
    }
    cuts = sorted(rng.sample(range(-4, 12), rng.randint(1, 3)))
    bands = "".join(f"if s < {cut} then 'under {cut}' else " for cut in cuts)
    costs = {name: cost for name, (cost, _, _) in rows.items()}
    return Instance(Problem(f"s := {' + '.join(rows)}\n{bands}'top'", costs, values=values))


def capped_total(outcomes: dict[str, int]) -> int:
    return min(4, sum(2 + outcome for outcome in outcomes.values()))


def custom(rng: Random, count: int) -> Instance:
    rows = cover(rng, max(count, 2)).problem.variables
    states = {row.name: [{"p": state.p} for state in row.states] for row in rows}
    costs = {row.name: row.cost for row in rows}
    return Instance(Problem(costs=costs, kind="custom", states=states), capped_total)


def partial_assignment(rng: Random, instance: Instance) -> PartialAssignment:
    """Any at all: with wasted tests, and outcomes of probability 0."""
    share = rng.random() * 0.8
    return tuple(rng.randrange(arity) if rng.random() < share else UNTESTED for arity in instance.arities)
