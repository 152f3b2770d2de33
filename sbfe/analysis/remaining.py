"""The expected cost still to come at the nodes where a drawn tree is folded."""

import copy
from collections.abc import Sequence
from typing import Any

from sbfe import budget
from sbfe.analysis.cost import exact_cost, measure
from sbfe.analysis.tree import Amount, Node, Path
from sbfe.errors import OutOfReach
from sbfe.strategy.optimal.solver import Optimal
from sbfe.strategy.policy import Policy


def _resumed(node: Node) -> Policy[Any]:
    policy = copy.copy(node.policy)
    policy.start = node.state
    return policy


def fill_exactly(nodes: Sequence[Node]) -> None:
    """Set each `to_come`, until the budget runs out."""
    for node in nodes:
        if isinstance(node.policy, Optimal):
            node.to_come = Amount(node.policy.solver.value(node.seen))
        elif node.to_come is None:
            node.to_come = Amount(exact_cost(_resumed(node)).expected)


def best_effort(nodes: Sequence[Node]) -> list[Amount | None]:
    """Share the time left among the nodes: exact where that fits, else an estimate, else nothing."""
    amounts: list[Amount | None] = []
    for done, node in enumerate(nodes):
        try:
            with budget.limited(0.9 * budget.seconds_left() / (len(nodes) - done)):
                cost = measure(_resumed(node))
            amounts.append(Amount(cost.expected, cost.exact))
        except OutOfReach:
            amounts.append(None)
    return amounts


def costs_to_come(policy: Policy[Any], paths: Sequence[Path]) -> list[Amount | None]:
    """`best_effort` in a form that a worker process can be given."""
    root = Node.root(policy)
    return best_effort([root.at(path) for path in paths])
