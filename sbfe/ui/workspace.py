"""One user's problem and all that has been worked out about it. It lasts until the problem changes."""

import secrets
from typing import Any

from sbfe.analysis.cost import Cost, estimated_cost, exact_cost, measure
from sbfe.analysis.simulate import simulate
from sbfe.analysis.tree import Node
from sbfe.draw.verdict import Figure
from sbfe.instance import Instance
from sbfe.strategy.catalogue import STRATEGIES, make_policy
from sbfe.strategy.optimal.choose import solve_exactly
from sbfe.strategy.optimal.solver import Optimal, Solver
from sbfe.strategy.policy import Policy
from sbfe.ui import jobs
from sbfe.ui.jobs import Outcome


def _rough_cost(policy: Policy[Any]) -> Cost:
    return estimated_cost(simulate(policy, seed=0))


class Workspace:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = instance.problem
        self.token = secrets.token_hex(6)  # tells this problem's widget state from the last one's
        self.strategies: tuple[str, ...] = ()  # those that the user has chosen to see
        self.memo: dict[Any, Any] = {}  # for pages, which keep here whatever an edit should clear
        self._roots: dict[str, Node] = {}

    def optimum(self) -> Outcome[Solver]:
        return jobs.compute("optimum", solve_exactly, self.instance)

    def prepared(self, part: str) -> Outcome[Any]:
        """The instance's "utility" or "question", either of which can be too dear to build on the page."""
        outcome = jobs.compute(part, getattr, self.instance, part)
        if outcome.value is not None:
            setattr(self.instance, part, outcome.value)
        return outcome

    def _groundwork(self, strategy: str) -> Outcome[Any]:
        if strategy == "opt":
            return self.optimum()
        return self.prepared("utility" if strategy in ("ag", "adg") else "question")

    def policy(self, strategy: str) -> Policy[Any] | None:
        groundwork = self._groundwork(strategy).value
        if groundwork is None:
            return None
        return Optimal(groundwork) if strategy == "opt" else make_policy(self.instance, strategy)

    def root(self, strategy: str) -> Node | None:
        """The strategy's tree, which keeps whatever has been unfolded."""
        if strategy not in self._roots:
            policy, question = self.policy(strategy), self.prepared("question").value
            if policy is None or question is None:
                return None
            self._roots[strategy] = Node.root(policy, question)
        return self._roots[strategy]

    def measured(self, strategy: str) -> Outcome[Cost]:
        """The strategy's final cost, or the work that it still waits for."""
        policy = self.policy(strategy)
        if policy is None:
            return self._groundwork(strategy)
        if exact := jobs.attempt(f"exact cost {strategy}", exact_cost, policy):
            return Outcome(exact)
        return jobs.compute(f"cost {strategy}", measure, policy, inline=0)

    def cost(self, strategy: str) -> Cost | None:
        """The best that is known so far: a rough estimate stands in while a worker does better."""
        if cost := self.measured(strategy).value:
            return cost
        policy = self.policy(strategy)
        return None if policy is None else jobs.attempt(f"rough cost {strategy}", _rough_cost, policy)

    def figure(self, strategy: str) -> Figure | None:
        if strategy == "opt":
            solver = self.optimum().value
            return None if solver is None else Figure(solver.value(self.instance.nothing_seen))
        cost = self.cost(strategy)
        return None if cost is None else Figure(cost.expected, cost.interval)

    def figures(self) -> dict[str, Figure]:
        """Of the chosen strategies, as far as they are known."""
        return {name: figure for name in self.strategies if (figure := self.figure(name))}

    def obstacle(self, strategy: str) -> str | None:
        """Why the strategy has no tree, if it has none and none is on its way."""
        return self._groundwork(strategy).reason or self.prepared("question").reason

    def show_progress(
        self, strategies: tuple[str, ...], *, costs: bool = True, explain: bool = False
    ) -> None:
        """A bar for each thing that these strategies wait for; with `explain`, the reasons for skips too."""
        waits = [(self.prepared("question"), "the formula's decision diagram")]
        for strategy in strategies:
            short = STRATEGIES[strategy].short
            waits.append((self._groundwork(strategy), "the optimum" if strategy == "opt" else "the utility"))
            if costs and strategy != "opt":
                waits.append((self.measured(strategy), f"the cost of {short}"))
        for outcome, label in {outcome.slot: (outcome, label) for outcome, label in waits[::-1]}.values():
            jobs.show_status(outcome, label, explain=explain)

    def show_spread_progress(self) -> None:
        """The optimum's cost is known before its spread is, which takes a walk of its tree."""
        if "opt" in self.strategies and self.policy("opt"):
            jobs.show_status(self.measured("opt"), "the spread of the optimum's cost")
