"""The one walk of a policy's whole tree, on which every exact cost and every export as code rests."""

import math
import random
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach
from sbfe.strategy.machinery.policy import Policy

Branches = Sequence[Sequence[tuple[int, float]]]  # for each test, the outcomes to follow and their chances
_TOO_LARGE = "its tree is too large to walk"
_UNLUCKY_MEETINGS = 4  # With fewer expected, two walkers may well never meet.


class Choice(NamedTuple):
    test: int
    dual: float
    children: list[tuple[float, int]]  # for each outcome that is followed, its chance and the next node


class Walk:
    """A policy's tree as a graph of numbered nodes, in which states with equal keys are one node.

    It grows a level at a time, so that a policy can prepare many states at once. After it has raised
    OutOfReach it is incomplete, and must not be used again.
    """

    def __init__(
        self,
        policy: Policy[Any],
        most_choices: float = math.inf,
        outcomes: Branches | None = None,
        on_end: Callable[[int, Any], None] = lambda node, state: None,
    ) -> None:
        self._policy, self._outcomes, self._on_end = policy, outcomes or policy.instance.outcomes, on_end
        # A choice among hundreds of tests takes longer.
        self._most_choices = self._room = most_choices / (1 + len(self._outcomes) // 100)
        self._walkers = 2 * math.sqrt(self._room)  # A few levels on which none meet then pass the limit.
        self.choices: list[Choice | None] = []  # by node; None where testing stops
        self._nodes: dict[Hashable, int] = {}
        self._costs: dict[int, float] = {}

    def nodes_of(self, states: Sequence[Any]) -> list[int]:
        """Walk all that lies below these states, unless it has been walked before."""
        policy, waiting = self._policy, list[tuple[int, Any]]()

        def node_of(state: Any) -> int:
            node = self._nodes.setdefault(policy.key(state), len(self.choices))
            if node == len(self.choices):
                self.choices.append(None)
                waiting.append((node, state))
            return node

        starts, depth = list(map(node_of, states)), 0
        while level := waiting:
            waiting, depth = [], depth + 1
            if len(level) > self._walkers and self._looks_vast():
                raise OutOfReach(_TOO_LARGE)
            self._prepare([state for _, state in level])
            while level:
                budget.check(depth / (len(self._outcomes) + 1))
                node, state = level.pop()
                if (test := policy.choose(state)) is None:
                    self._on_end(node, state)
                    continue
                self._room -= 1
                if self._room < len(level):
                    raise OutOfReach(_TOO_LARGE)
                children = [(p, node_of(policy.after(state, test, s))) for s, p in self._outcomes[test]]
                self.choices[node] = Choice(test, policy.dual(state), children)
        return starts

    def bottom_up(self, starts: Sequence[int], done: Container[int]) -> Iterator[int]:
        """The nodes below these, each after its children. The caller must add each to `done`."""
        stack = list(starts)
        while stack:
            if (node := stack.pop()) not in done:
                children = choice.children if (choice := self.choices[node]) else ()
                if missing := [child for _, child in children if child not in done]:
                    stack += [node, *missing]
                else:
                    yield node

    def costs_to_come(self, states: Sequence[Any]) -> list[float]:
        """The exact expected cost from each of these states to the end."""
        starts, costs = self.nodes_of(states), self._costs
        for node in self.bottom_up(starts, costs):
            costs[node] = 0.0
            if choice := self.choices[node]:
                later = sum(p * costs[child] for p, child in choice.children)
                costs[node] = self._policy.instance.costs.item(choice.test) + later
        return [costs[node] for node in starts]

    def _prepare(self, states: Sequence[Any]) -> None:
        effort.spend(calls=len(states) * (self._policy.calls_a_choice + 2))
        self._policy.prepare(states)

    def _looks_vast(self) -> bool:
        """Spares a long walk that would fail, by the birthday paradox.

        Send some walkers down at random. On a level of w nodes, two of them meet with a chance of at least
        1 / w. So few meetings show a wide level, and the estimate errs on the small side.
        """
        rng, nodes, steps = random.Random(0), 0.0, 0
        walkers, self._walkers = (
            [self._policy.start] * round(self._walkers),
            math.inf,
        )  # It is tried only once.
        while (
            walkers and nodes <= 2 * self._most_choices and (steps := steps + len(walkers)) < self._room / 2
        ):
            walkers = self._stepped(walkers, rng)
            meetings = sum(math.comb(count, 2) for count in Counter(map(self._policy.key, walkers)).values())
            nodes += math.comb(len(walkers), 2) / (meetings + _UNLUCKY_MEETINGS)
        return nodes > 2 * self._most_choices

    def _stepped(self, walkers: list[Any], rng: random.Random) -> list[Any]:
        """Each walker goes to a random child at which testing goes on, if it has one."""
        policy, moved = self._policy, list[Any]()
        tests = ((state, test) for state in walkers if (test := policy.choose(state)) is not None)
        trying = [(state, j, rng.sample(self._outcomes[j], len(self._outcomes[j]))) for state, j in tests]
        while trying:
            budget.check()
            self._prepare(
                children := [policy.after(state, j, untried.pop()[0]) for state, j, untried in trying]
            )
            ends = [policy.choose(child) is None for child in children]
            moved += [child for child, end in zip(children, ends, strict=True) if not end]
            trying = [own for own, end in zip(trying, ends, strict=True) if end and own[-1]]
        return moved
