"""Solving a problem from Python."""

import contextlib
import math
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from sbfe import budget
from sbfe.analysis.cost import Cost, measure
from sbfe.analysis.tree import Node
from sbfe.bounds.guarantee import guarantee
from sbfe.errors import InputError, OutOfReach
from sbfe.export.json_tree import MOST_TESTS, json_tree
from sbfe.instance import Instance, UtilityChoice
from sbfe.lazy import cached_property
from sbfe.problem import Problem
from sbfe.strategy.catalogue import DEFAULT_STRATEGIES, check_strategy, make_policy
from sbfe.strategy.custom import StrategyFunction
from sbfe.strategy.optimal.choose import solve_exactly
from sbfe.strategy.optimal.solver import Optimal, Solver
from sbfe.strategy.policy import Policy

StrategyChoice = str | StrategyFunction
_SECONDS_FOR_MARKS = 2
_MOST_TESTS_OF_A_VAST_TREE = 1_000


class Solution:
    """One strategy on one problem. `solve` and `compare` make these.

    `expected_cost` is None when the strategy is out of reach, and `skipped` then says why.
    An estimate has `exact` False and a 95% `interval`. `method` names how an optimum was found.
    """

    def __init__(self, instance: Instance, strategy: StrategyChoice, seed: int, seconds: float) -> None:
        self.strategy: str = _name_of(strategy)
        self.expected_cost: float | None = None
        self.interval: tuple[float, float] | None = None
        self.method: str | None = None
        self.skipped: str | None = None
        self._instance, self._seconds = instance, seconds
        self._style = "custom" if callable(strategy) else strategy
        self._policy: Policy[Any] | None = None
        self._cost: Cost | None = None
        try:
            self._solve(strategy, seed)
        except OutOfReach as error:
            self.skipped = str(error)

    def _solve(self, strategy: StrategyChoice, seed: int) -> None:
        policy = make_policy(self._instance, strategy)
        if isinstance(policy, Optimal):
            self.expected_cost, self.method = policy.solver.value(policy.start), policy.solver.method
        else:
            self._cost = measure(policy, seed)
            self.expected_cost, self.interval = self._cost.expected, self._cost.interval
        self._policy = policy

    @property
    def exact(self) -> bool:
        return self.skipped is None and self.interval is None

    @property
    def guarantee(self) -> float | None:
        """The proven ceiling on this strategy's cost over the optimum's, if it has one."""
        known = None if self.skipped else guarantee(self._instance, self._style)
        return known.factor if known else None

    def tree(self) -> dict[str, Any]:
        """The decision tree, as `sbfe solve --json --tree` prints it."""
        with budget.limited(self._seconds):
            return self._tree(self._solver)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the tree as .svg, .png, .pdf, .dot, .tex (forest) or .py (a runnable function)."""
        write_file(path, self._export(Path(path).suffix.lower().removeprefix(".")))

    def _tree(self, solver: Solver | None) -> dict[str, Any]:
        vast = self.interval is not None or len(self._instance.names) > 25
        try:
            return json_tree(
                Node.root(self._solved()), solver, _MOST_TESTS_OF_A_VAST_TREE if vast else MOST_TESTS
            )
        except OutOfReach as error:
            raise InputError(f"The tree of {self.strategy} is out of reach: {error}.") from None

    def _export(self, file_format: str) -> bytes:
        from sbfe.export.picture import export_tree  # Graphviz and Plotly are slow to import

        try:
            with budget.limited(self._seconds):
                solver = None if file_format == "py" else self._solver
                return export_tree(self._solved(), solver, self._style, file_format)
        except OutOfReach as error:
            raise InputError(f"The tree of {self.strategy} cannot be saved: {error}.") from None

    def _solved(self) -> Policy[Any]:
        if self._policy is None:
            raise InputError(f"There is no tree, because {self.strategy} was skipped: {self.skipped}.")
        return self._policy

    @cached_property
    def _solver(self) -> Solver | None:
        """The optimum that the tree's choices are marked against, if it comes quickly."""
        if isinstance(self._policy, Optimal):
            return self._policy.solver
        with contextlib.suppress(OutOfReach), budget.limited(_SECONDS_FOR_MARKS):
            return solve_exactly(self._instance)
        return None

    def _repr_svg_(self) -> str | None:
        with contextlib.suppress(InputError):
            svg = self._export("svg").decode()
            return svg[svg.index("<svg") :]
        return None

    def __repr__(self) -> str:
        if self.skipped:
            return f"<Solution {self.strategy}: skipped, because {self.skipped}>"
        estimate = " (an estimate)" if self.interval else ""
        return f"<Solution {self.strategy}: expected cost {self.expected_cost:.6g}{estimate}>"


def solve(
    problem: Problem,
    strategy: StrategyChoice = "opt",
    *,
    utility: UtilityChoice = None,
    time_limit: float = budget.DEFAULT_SECONDS,
    seed: int = 0,
) -> Solution:
    """Cost one strategy: "ag", "adg", "opt", "cheapest", "in-order", or a function of your own.

    Your own strategy takes the outcomes so far, as a dict by name, and returns the name to test next.
    `utility` is "threshold", "cdnf", "counting", or a function from such a dict to a whole number.
    `seed` matters only to an estimate.

    >>> solve(Problem("a or b", costs={"a": 4, "b": 1}), "adg")
    <Solution adg: expected cost 3>
    """
    return next(
        iter(compare(problem, [strategy], utility=utility, time_limit=time_limit, seed=seed).values())
    )


def compare(
    problem: Problem,
    strategies: Iterable[StrategyChoice] = DEFAULT_STRATEGIES,
    *,
    utility: UtilityChoice = None,
    time_limit: float = budget.DEFAULT_SECONDS,
    seed: int = 0,
) -> dict[str, Solution]:
    """`solve` for several strategies, which share the time limit. A function goes by its own name."""
    return solve_all(instance_of(problem, utility), strategies, time_limit, seed)


def solve_all(
    instance: Instance,
    strategies: Iterable[StrategyChoice],
    seconds: float,
    seed: int,
    watch: Callable[[str], contextlib.AbstractContextManager[Any]] = contextlib.nullcontext,
) -> dict[str, Solution]:
    """`watch(name)` surrounds the work on each strategy."""
    check_seed(seed)
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds > 0:
        raise InputError(f"The time limit must be a positive number of seconds, not {seconds!r}.")
    chosen: dict[str, StrategyChoice] = {}
    for strategy in dict.fromkeys([strategies] if isinstance(strategies, str) else strategies):
        name = _name_of(strategy)
        chosen[f"{name} {len(chosen) + 1}" if name in chosen else name] = strategy
    solutions = {}
    with budget.limited(seconds):
        # The optimum goes last, to have whatever time the others leave.
        for done, name in enumerate(sorted(chosen, key=lambda name: chosen[name] == "opt")):
            share = math.inf if done == len(chosen) - 1 else budget.seconds_left() / (len(chosen) - done)
            with watch(name), budget.limited(float(f"{share:.2g}")):
                solutions[name] = Solution(instance, chosen[name], seed, seconds)
    if "opt" in solutions and chosen["opt"] == "opt":
        for solution in solutions.values():
            solution._solver = None if solutions["opt"].skipped else solutions["opt"]._solver
    return {name: solutions[name] for name in chosen}


def instance_of(problem: Problem, utility: UtilityChoice) -> Instance:
    if not isinstance(problem, Problem):
        raise InputError(f"Expected a problem, not {type(problem).__name__}. Use sbfe.Problem or sbfe.load.")
    return Instance(problem, utility)


def check_seed(seed: int) -> None:
    if not hasattr(seed, "__index__") or seed < 0:
        raise InputError(f"The seed must be a whole number, 0 or more, not {seed!r}.")


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None


def _name_of(strategy: StrategyChoice) -> str:
    return getattr(strategy, "__name__", "custom") if callable(strategy) else check_strategy(strategy)
