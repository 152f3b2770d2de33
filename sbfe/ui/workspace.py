"""One user's problem and all that has been worked out about it. It lasts until the problem changes."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sbfe.analysis.cost import Cost, ExpectedCost, estimated_cost, exact_cost, measure
from sbfe.analysis.tree import TreeNode
from sbfe.bounds.bracket import Appraisal, Bracket, appraise
from sbfe.model.errors import OutOfReach
from sbfe.model.lazy import cached_property
from sbfe.problem.instance import Instance
from sbfe.strategy.best import BEST
from sbfe.strategy.catalogue import STRATEGIES, make_policy, rival_name
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.opt import OPT, Optimal
from sbfe.strategy.optimal.solver import Solver
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.slots import Reply

_MANY_TESTS = 24
_DIAGRAM_SECONDS = 0.9  # spent beside the worker that finds the best plan
_HEAD_START = 2.0  # seconds that this worker has before the other work begins


class Workspace:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = instance.problem
        self.token = secrets.token_hex(6)  # tells this problem's widget state from the last one's
        self._chosen: tuple[str, ...] = ()
        self.memo: dict[Any, Any] = {}  # for pages, which keep here whatever an edit should clear
        self.large = len(instance.names) > _MANY_TESTS
        self.moment = slots.MOMENT / (8 if self.large else 1)  # a try that fails only delays the page
        self._roots: dict[str, TreeNode] = {}
        self._rough_costs: dict[str, Cost | None] = {}  # cut short by time, so never shared

    @property
    def strategies(self) -> tuple[str, ...]:
        """Those that the user has chosen to see."""
        return self.with_stand_in(self._chosen)

    @strategies.setter
    def strategies(self, chosen: tuple[str, ...]) -> None:
        self._chosen = chosen

    def with_stand_in(self, strategies: Sequence[str]) -> tuple[str, ...]:
        """`best` takes the optimum's place until that is known."""
        if OPT.name in strategies and self.policy(OPT.name) is None:
            return tuple(dict.fromkeys(BEST.name if name == OPT.name else name for name in strategies))
        return tuple(strategies)

    @property
    def solver(self) -> Solver | None:
        """The optimum, once it is known."""
        policy = self.policy(OPT.name)
        return policy.solver if isinstance(policy, Optimal) else None

    def prepared(self, part: str, seconds: float | None = None) -> Reply[Any]:
        """The instance's "utility" or "question", either of which can be too dear to build on the page."""
        reply = slots.compute(part, getattr, self.instance, part, inline=seconds or self.moment)
        if reply.value is not None:
            setattr(self.instance, part, reply.value)
        return reply

    def planned(self, strategy: str) -> Reply[Any]:
        """The strategy's policy, or the work that it still waits for."""
        if STRATEGIES[strategy].uses_utility and (utility := self.prepared("utility")).value is None:
            return utility
        if strategy == BEST.name:
            return self._best()
        if strategy == OPT.name and (early := self._optimum_so_far()):
            return early
        return slots.compute(f"policy {strategy}", make_policy, self.instance, strategy, inline=self.moment)

    @cached_property
    def _quick_optimum(self) -> Policy[Any] | None:
        return slots.attempt("quick optimum", make_policy, self.instance, OPT.name, seconds=self.moment)

    def _best(self) -> Reply[Any]:
        """Unless the optimum is quick, this takes longer than a page may wait."""
        if self._quick_optimum:
            return Reply(self._quick_optimum)
        is_new = not slots.asked("policy best", self.instance, BEST.name)
        reply = slots.compute("policy best", make_policy, self.instance, BEST.name, inline=0)
        if not (is_new and reply.pending):
            return reply
        if slots.attempt("quick utility", getattr, self.instance, "utility", seconds=self.moment):
            return reply  # the greedy trees can be shown meanwhile
        # On two cores shared with the other jobs, it takes three times as long.
        with slots.waiting_for(reply, _HEAD_START):
            self.prepared("question", _DIAGRAM_SECONDS)
        return self._best()

    def _optimum_so_far(self) -> Reply[Any] | None:
        """A long search starts only after the work on its stand-in, so that it cannot hold that up."""
        best = self._best()
        if best.pending or (best.value and best.value.optimal):
            return best
        self.appraised()
        return None

    def appraised(self) -> Reply[Appraisal]:
        """The best plan's cost, with the lower bounds."""
        best = self.planned(BEST.name)
        return best if best.value is None else slots.compute("appraisal", appraise, best.value, inline=0)

    def bracket(self) -> Bracket | None:
        """The best plan against the greatest lower bound, once both are known."""
        found = self.appraised().value
        return None if found is None else Bracket.of(found.floors, [found.cost.mean])

    def policy(self, strategy: str) -> Policy[Any] | None:
        return self.planned(strategy).value

    def root(self, strategy: str) -> TreeNode | None:
        """The strategy's tree, which keeps whatever has been unfolded."""
        if strategy not in self._roots:
            policy, question = self.policy(strategy), self.prepared("question").value
            if policy is None or question is None:
                return None
            self._roots[strategy] = TreeNode.root(policy, question)
        return self._roots[strategy]

    def measured(self, strategy: str) -> Reply[Cost]:
        """The strategy's final cost, or the work that it still waits for."""
        policy = self.policy(strategy)
        if policy is None:
            return self.planned(strategy)
        if strategy == BEST.name and not policy.optimal:
            reply = self.appraised()
            return reply if reply.value is None else Reply(reply.value.cost)  # type: ignore[return-value]
        if exact := slots.attempt(f"exact cost {strategy}", exact_cost, policy, seconds=self.moment):
            return Reply(exact)
        return slots.compute(f"cost {strategy}", measure, policy, inline=0)

    def cost(self, strategy: str) -> Cost | None:
        """The best that is known so far: a rough estimate stands in while a worker does better."""
        if cost := self.measured(strategy).value:
            return cost
        policy = self.policy(strategy)
        if policy is None:
            return None
        if strategy not in self._rough_costs:
            self._rough_costs[strategy] = None
            with suppress(OutOfReach), slots.moment(self.moment):
                self._rough_costs[strategy] = estimated_cost(simulate(policy, seed=0))
        return self._rough_costs[strategy]

    def expected_cost(self, strategy: str) -> ExpectedCost | None:
        policy = self.policy(strategy)
        if policy and (known := policy.cost_to_come(policy.start)) is not None:
            return ExpectedCost(known)
        cost = self.cost(strategy)
        return None if cost is None else cost.mean

    def expected_costs(self) -> dict[str, ExpectedCost]:
        """Of the chosen strategies, as far as they are known."""
        return {name: mean for name in self.strategies if (mean := self.expected_cost(name))}

    def obstacle(self, strategy: str) -> str | None:
        """Why the strategy has no tree, if it has none and none is on its way."""
        return self.planned(strategy).reason or self.prepared("question").reason

    def show_progress(
        self, strategies: Sequence[str] | None = None, *, costs: bool = True, explain: bool = False
    ) -> None:
        """Name all that these strategies, or the chosen, wait for; with `explain`, what they skip too."""
        waits = [(self.prepared("question"), "the formula's decision diagram")]
        asked = self._chosen if strategies is None else strategies
        for strategy in dict.fromkeys([*self.with_stand_in(asked), *asked]):
            planned, short = self.planned(strategy), STRATEGIES[strategy].short
            what = {OPT.name: "the optimum", BEST.name: "the best plan"}.get(strategy, f"the plan of {short}")
            waits.append((planned, "the utility" if planned.slot == "utility" else what))
            if costs and not self._knows_its_cost(strategy):
                waits.append(
                    (self.measured(strategy), f"the cost of {short}") if planned.value else waits[-1]
                )
        for reply, label in {reply.slot: (reply, label) for reply, label in waits[::-1]}.values():
            slots.show_status(reply, label, explain=explain)

    def _knows_its_cost(self, strategy: str) -> bool:
        policy = self.policy(strategy)
        return policy is not None and policy.cost_to_come(policy.start) is not None

    def show_spread_progress(self) -> None:
        """A cost can be known before its spread is, which takes a walk of the tree."""
        for strategy in filter(self._knows_its_cost, self.strategies):
            slots.show_status(self.measured(strategy), f"the spread of {rival_name(strategy)}'s cost")
