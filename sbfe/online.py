"""Following a strategy on one input, asking only for the outcomes that it needs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sbfe import budget
from sbfe.analysis.inputs import random_input
from sbfe.analysis.tree import Node
from sbfe.errors import InputError, OutOfReach
from sbfe.instance import Instance, UtilityChoice
from sbfe.problem import Problem
from sbfe.question.base import Result
from sbfe.solution import StrategyChoice, check_seed, instance_of
from sbfe.strategy.catalogue import make_policy

Tester = Callable[[str], object]


@dataclass(frozen=True)
class Run:
    """The answer, what it cost, and each test's outcome in the order in which they were made."""

    result: Result
    cost: float
    outcomes: dict[str, int]


def run(
    problem: Problem,
    strategy: StrategyChoice = "opt",
    test: Tester | None = None,
    *,
    utility: UtilityChoice = None,
    time_limit: float = budget.DEFAULT_SECONDS,
    seed: int = 0,
) -> Run:
    """Call `test(name)` for each test that the strategy makes, or without `test` draw an input from `seed`.

    `test` returns True or False, or for an item of a cover the number of its state, from 0.
    The time limit is on preparing the strategy; the tests may take as long as they like.

    >>> run(Problem("a or b", costs={"a": 4, "b": 1}), "ag", test={"a": False, "b": True}.get)
    Run(result=True, cost=1.0, outcomes={'b': 1})
    """
    instance = instance_of(problem, utility)
    root = prepare(instance, strategy, time_limit)
    steps = list(walk(root, test or seeded_tester(instance, seed)))
    leaf = steps[-1][1] if steps else root
    return Run(leaf.result, leaf.paid, {name: node.path[-1] for name, node in steps})


def prepare(instance: Instance, strategy: StrategyChoice, seconds: float) -> Node:
    try:
        with budget.limited(seconds):
            return Node.root(make_policy(instance, strategy))
    except OutOfReach as error:
        raise InputError(
            f"This strategy is out of reach: {error}. Try another strategy, or a smaller problem."
        ) from None


def seeded_tester(instance: Instance, seed: int) -> Tester:
    check_seed(seed)
    return dict(zip(instance.names, random_input(instance, int(seed)), strict=True)).get


def walk(node: Node, tester: Tester) -> Iterator[tuple[str, Node]]:
    """Each test's name, with the node that its outcome leads to."""
    instance = node.policy.instance
    while node.test is not None:
        name = instance.names[node.test]
        node = node.child(checked_outcome(instance, node.test, tester(name)))
        yield name, node


def checked_outcome(instance: Instance, test: int, outcome: object) -> int:
    """A formula can still be evaluated after an outcome of probability 0; a cover may never end."""
    allowed = [0, 1] if instance.kind in ("evaluate", "rank") else [s for s, _ in instance.outcomes[test]]
    if outcome not in allowed:
        choices = " or ".join(map(str, allowed))
        raise InputError(f'The outcome of "{instance.names[test]}" must be {choices}, not {outcome!r}.')
    return allowed[allowed.index(outcome)]
