"""The one walk of a policy's whole tree, on which every exact cost rests."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach
from sbfe.strategy.machinery.policy import Policy


class Choice(NamedTuple):
    test: int
    dual: float
    children: list[tuple[float, int]]  # for each outcome that can happen, its chance and the next node


class Walk:
    """A policy's tree as a graph of numbered nodes, in which states with equal keys are one node.

    It grows a level at a time, so that a policy can prepare many states at once. After it has raised
    OutOfReach it is incomplete, and must not be used again.
    """

    def __init__(self, policy: Policy[Any], most_choices: float = math.inf) -> None:
        self._policy, self._room = policy, most_choices
        self.choices: list[Choice | None] = []  # by node; None where testing stops
        self._nodes: dict[Hashable, int] = {}
        self._costs: dict[int, float] = {}

    def nodes_of(self, states: Sequence[Any]) -> list[int]:
        """Walk all that lies below these states, unless it has been walked before."""
        policy, instance = self._policy, self._policy.instance
        waiting: list[tuple[int, Any]] = []

        def node_of(state: Any) -> int:
            node = self._nodes.setdefault(policy.key(state), len(self.choices))
            if node == len(self.choices):
                self.choices.append(None)
                waiting.append((node, state))
            return node

        starts, depth = list(map(node_of, states)), 0
        while level := waiting:
            waiting, depth = [], depth + 1
            effort.spend(calls=len(level) * (policy.calls_a_choice + 2))
            policy.prepare([state for _, state in level])
            while level:
                budget.check(depth / (len(instance.names) + 1))
                node, state = level.pop()
                if (test := policy.choose(state)) is None:
                    continue
                self._room -= 1
                if self._room < len(level):
                    raise OutOfReach("its tree is too large to walk")
                children = [(p, node_of(policy.after(state, test, s))) for s, p in instance.outcomes[test]]
                self.choices[node] = Choice(test, policy.dual(state), children)
        return starts

    def costs_to_come(self, states: Sequence[Any]) -> list[float]:
        """The exact expected cost from each of these states to the end."""
        starts, costs = self.nodes_of(states), self._costs
        stack = starts.copy()
        while stack:
            if (node := stack.pop()) in costs:
                continue
            if (choice := self.choices[node]) is None:
                costs[node] = 0.0
            elif missing := [child for _, child in choice.children if child not in costs]:
                stack += [node, *missing]
            else:
                later = sum(p * costs[child] for p, child in choice.children)
                costs[node] = self._policy.instance.costs.item(choice.test) + later
        return [costs[node] for node in starts]
