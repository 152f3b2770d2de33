"""Two ways to improve any policy, neither of which can make it dearer."""

import contextlib
import heapq
import math
from collections.abc import Hashable, Sequence
from itertools import count
from typing import Any

from sbfe.model import budget, effort
from sbfe.model.assignment import Observation
from sbfe.model.errors import OutOfReach
from sbfe.model.question import Question
from sbfe.strategy.machinery.policy import TIE, Policy, Scores
from sbfe.strategy.optimal.plain import Plain

_FEW = 3**4  # partial assignments
_CANDIDATES = 4
Run = tuple[Observation, ...]
RolloutState = tuple[Any, Run | None]  # the base's, and the run so far while changes lie ahead of it


class ExactFinish(Policy[tuple[Any, Question]]):
    """Follows `base` until few tests can matter, and the optimum from there."""

    def __init__(self, base: Policy[Any], method: str) -> None:
        super().__init__(base.instance)
        self._base, self._solver = base, Plain(base.instance)
        self.start, self.method = (base.start, base.instance.question), f"{method}, finished exactly"
        self.wastes_tests, self.merges = base.wastes_tests, base.merges
        self.step_effort = 2 * base.step_effort

    def choose(self, state: tuple[Any, Question]) -> int | None:
        own, question = state
        if not self._is_small(question):
            return self._base.choose(own)
        return None if question.settled else self._solver.best_for(question)

    def after(self, state: tuple[Any, Question], test: int, outcome: int) -> tuple[Any, Question]:
        own, question = state
        later = None if self._is_small(question) else self._base.after(own, test, outcome)
        return later, question.after(test, outcome)

    def _is_small(self, question: Question) -> bool:
        tests = question.relevant()
        return (
            2 ** len(tests) <= _FEW and math.prod(len(self.instance.outcomes[j]) + 1 for j in tests) <= _FEW
        )

    def waits(self, state: tuple[Any, Question]) -> bool:
        return state[1].waits or (state[0] is not None and self._base.waits(state[0]))

    def look_ahead(self, states: Sequence[tuple[Any, Question]]) -> None:
        self.start[1].look_ahead([question for _, question in states])
        self._base.look_ahead([own for own, _ in states if own is not None])

    def key(self, state: tuple[Any, Question]) -> Hashable:
        return None if self._is_small(state[1]) else self._base.key(state[0]), state[1]

    def scores(self, state: tuple[Any, Question]) -> Scores:
        return (
            Scores(sorted(state[1].relevant())) if self._is_small(state[1]) else self._base.scores(state[0])
        )


class Rollout(Policy[RolloutState]):
    """`base`, but for the choices in `changes`."""

    def __init__(self, base: Policy[Any], changes: dict[Run, int]) -> None:
        super().__init__(base.instance)
        self._base, self._changes = base, changes
        self._leads = {run[:length] for run in changes for length in range(len(run) + 1)}
        self.start, self.method = (base.start, ()), f"{base.method}, and improved by rollout"
        self.merges, self.step_effort = base.merges, base.step_effort

    def choose(self, state: RolloutState) -> int | None:
        own, run = state
        return self._changes[run] if run in self._changes else self._base.choose(own)

    def after(self, state: RolloutState, test: int, outcome: int) -> RolloutState:
        own, run = state
        longer = None if run is None else (*run, (test, outcome))
        return self._base.after(own, test, outcome), longer if longer in self._leads else None

    def key(self, state: RolloutState) -> Hashable:
        return self._base.key(state[0]), state[1]

    def waits(self, state: RolloutState) -> bool:
        return self._base.waits(state[0])

    def look_ahead(self, states: Sequence[RolloutState]) -> None:
        self._base.look_ahead([own for own, _ in states])

    def scores(self, state: RolloutState) -> Scores:
        own, run = state
        return Scores([self._changes[run]]) if run in self._changes else self._base.scores(own)


def with_rollout(base: Policy[Any], allowance: float) -> Policy[Any]:
    """At the likeliest states first, try other tests, finish each with `base`, and keep the cheapest."""
    instance, changes = base.instance, dict[Run, int]()
    known: dict[Hashable, float] = {}
    order = count()
    heap: list[tuple[float, int, Any, Run]] = [(-1.0, next(order), base.start, ())]
    with contextlib.suppress(OutOfReach), effort.metered(allowance):
        while heap:
            reach, _, state, run = heapq.heappop(heap)
            if (test := base.choose(state)) is None:
                continue
            _add_costs(base, [state], known)
            least = known[base.key(state)] * (1 - TIE)
            for other in _runners_up(base.scores(state), test):
                children = [(p, base.after(state, other, s)) for s, p in instance.outcomes[other]]
                _add_costs(base, [child for _, child in children], known)
                cost = instance.costs[other] + sum(p * known[base.key(child)] for p, child in children)
                if cost < least:
                    least, changes[run] = cost, other
            test = changes.get(run, test)
            for s, p in instance.outcomes[test]:
                heapq.heappush(heap, (reach * p, next(order), base.after(state, test, s), (*run, (test, s))))
            effort.spend(1e-3)
    return Rollout(base, changes) if changes else base


def _runners_up(scores: Scores, chosen: int) -> list[int]:
    others = [test for test in scores.candidates if test != chosen]
    return sorted(others, key=scores.criterion.values.__getitem__ if scores.criterion else None)[:_CANDIDATES]


def _add_costs(policy: Policy[Any], states: list[Any], known: dict[Hashable, float]) -> None:
    """The exact cost to come at these states, and at all below them."""
    instance, steps = policy.instance, []
    while level := {key: state for state in states if (key := policy.key(state)) not in known}:
        effort.spend(len(level) * (policy.step_effort + 1e-5))
        policy.look_ahead(list(level.values()))
        states = []
        for key, state in level.items():
            budget.check()
            if (test := policy.choose(state)) is None:
                known[key] = 0.0
                continue
            children = [(p, policy.after(state, test, s)) for s, p in instance.outcomes[test]]
            steps.append((key, test, [(p, policy.key(child)) for p, child in children]))
            states += [child for _, child in children]
    for key, test, later in reversed(steps):
        known[key] = float(instance.costs[test]) + sum(p * known[child] for p, child in later)
