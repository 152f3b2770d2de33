"""Problems that several test files share."""

import itertools
import json
import random
from pathlib import Path

from sbfe import Problem
from sbfe.files.examples import example, examples
from sbfe.files.problem_file import problem_from_dict
from sbfe.formula.writing.printer import quote_name

CASES = {
    case["name"]: case for case in json.loads((Path(__file__).parent / "cases/problems.json").read_bytes())
}
FIXED_AND_FAIR = json.loads((Path(__file__).parent / "cases/fixed_and_fair.json").read_bytes())
AWKWARD_NAMES = ["<T&C>", "lab:1", "**x**", "$z$", "a\\Nb\\", "=SUM(A1)", "発熱", ":smile: -> <b>'q'"]


def case_problem(name):
    return problem_from_dict(CASES[name]["problem"])


def example_problem(slug):
    return problem_from_dict(example(slug).document)


SMALL_EXAMPLES = [slug for slug, found in examples().items() if len(found.document["variables"]) < 20]


def awkward_formula(names=AWKWARD_NAMES):
    return " or ".join(map(quote_name, names))


def random_threshold(n, seed=1, heaviest=10**6):
    """The problem, and its function of a dict of outcomes."""
    rng = random.Random(seed)
    weights = {f"x{i}": rng.randint(1, heaviest) for i in range(n)}
    theta = sum(weights.values()) // 2
    problem = Problem(
        " + ".join(f"{weight}{name}" for name, weight in weights.items()) + f" >= {theta}",
        {name: rng.randint(1, 30) for name in weights},
        {name: rng.randint(5, 95) / 100 for name in weights},
    )
    return problem, lambda x: sum(weights[name] for name in weights if x[name]) >= theta


def random_table(n, seed=1):
    rng = random.Random(seed)
    names = [f"x{i}" for i in range(n)]
    formula = f"table({', '.join(names)}) = {rng.getrandbits(2**n):0{2**n}b}"
    return Problem(
        formula, {x: rng.randint(1, 30) for x in names}, {x: rng.randint(5, 95) / 100 for x in names}
    )


def all_inputs(problem):
    names = [variable.name for variable in problem.variables]
    return [dict(zip(names, bits, strict=True)) for bits in itertools.product((0, 1), repeat=len(names))]


def nodes_of(tree):
    """Every node and leaf of a JSON tree."""
    nodes = [tree]
    for node in nodes:
        nodes += [child for child in node.get("children", ()) if child]
    return nodes


def _two_heads_or_all_tossed(seen):
    return 6 - max(0, 2 - sum(seen.values())) * (3 - len(seen))


def problem_of_kind(kind):
    """The gallery's first, with the utility that it needs."""
    if kind == "custom":
        return Problem(kind=kind, costs={"a": 1, "b": 2, "c": 4}), _two_heads_or_all_tossed
    return next(example_problem(slug) for slug, found in examples().items() if found.kind == kind), None


def random_gates(n, seed, negations=0.0):
    """Shared gates over n tests, some of them free or sure."""
    rng = random.Random(f"gates {n} {seed}")
    names = [f"x{i}" for i in range(n)]
    wires, unused, lines = list(names), rng.sample(names, n), []
    while len(unused) > 1:
        fresh = [unused.pop(0) for _ in range(min(len(unused), rng.randint(2, 3)))]
        inputs = list(dict.fromkeys(fresh + rng.sample(wires, rng.randint(0, 2))))
        inputs = [f"(not {wire})" if rng.random() < negations else wire for wire in inputs]
        weighted = " + ".join(f"{rng.randint(1, 4)}*{wire}" for wire in inputs)
        body = rng.choice([" or ".join(inputs), " and ".join(inputs), f"{weighted} >= {len(inputs)}"])
        lines.append(f"g{len(lines)} := {body}")
        wires.append(f"g{len(lines) - 1}")
        unused.append(wires[-1])
    percents = rng.choice([[0, 25, 50, 100], range(2, 99), [5, 95], [5]])
    costs = rng.choice([[1], [0, 1, 2], range(1, 30)])
    return Problem(
        "\n".join(lines),
        {x: rng.choice(costs) for x in names},
        {x: rng.choice(percents) / 100 for x in names},
    )
