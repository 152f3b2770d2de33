"""One strategy on one problem, as Python users hold it."""

import contextlib
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sbfe.analysis.cost import Cost, ExpectedCost
from sbfe.analysis.on_data import cost_on_data
from sbfe.analysis.run import Tester
from sbfe.analysis.tree import TreeNode
from sbfe.api.arguments import name_of
from sbfe.api.comparison import Comparison
from sbfe.api.run import Run, follow, tester_of
from sbfe.export.json_tree import MOST_TESTS, json_tree
from sbfe.model import budget
from sbfe.model.errors import InputError, OutOfReach
from sbfe.model.lazy import cached_property
from sbfe.strategy.catalogue import StrategyChoice, strategy_for
from sbfe.strategy.machinery.policy import Policy
from sbfe.strategy.optimal.solver import Solver

_MOST_TESTS_OF_A_VAST_TREE = 1_000
_NOTEBOOK_WIDTH = 850  # pixels


class Solution:
    """One strategy on one problem. `solve` and `compare` make these.

    `expected_cost` is None when the strategy is out of reach, and `skipped` then says why.
    An estimate has `exact` False and a 95% `interval`. `method` says how `opt` or `best` was found.
    """

    def __init__(self, comparison: Comparison, strategy: StrategyChoice) -> None:
        self.strategy: str = name_of(strategy)
        self.expected_cost: float | None = None
        self.interval: tuple[float, float] | None = None
        self.method: str | None = None
        self.skipped: str | None = None
        self._comparison, self._instance, self._seconds = comparison, comparison.instance, comparison.seconds
        self._choice, self._definition = strategy, strategy_for(strategy)
        self._policy: Policy[Any] | None = None
        self._cost: Cost | None = None
        self._mean: ExpectedCost | None = None
        try:
            self._policy, mean, self._cost = comparison.solve(strategy)
            self._mean = mean
            self.expected_cost, self.interval, self.method = mean.value, mean.interval, self._policy.method
        except OutOfReach as error:
            self.skipped = str(error)

    @property
    def exact(self) -> bool:
        return self.skipped is None and self.interval is None

    @property
    def guarantee(self) -> float | None:
        """The proven ceiling on this strategy's cost over the optimum's, if it has one."""
        return None if self.skipped else self._definition.guarantee(self._instance)

    @property
    def lower_bound(self) -> float:
        """No strategy costs less on average. It is the optimum if that is known, and else a bound.

        Of an estimated bound, it is the low end of the 95% interval.

        If neither "opt" nor "best" has been solved along with this, the first call solves "best".

        >>> import sbfe
        >>> sbfe.solve(sbfe.Problem("a or b", costs={"a": 4}), "best").lower_bound
        3.0
        """
        bracket = self._comparison.bracket()
        return bracket.lower.span[0] if bracket else 0.0

    @cached_property
    def cost_on_data(self) -> float | None:
        """The mean cost on the problem's `data`. None without data, or if it takes past the time limit."""
        if self._policy and (observed := self._instance.problem._observed):
            with contextlib.suppress(OutOfReach), budget.limited(self._seconds):
                return cost_on_data(self._policy, observed)
        return None

    def run(self, test: Tester | Mapping[str, object] | None = None, *, seed: int = 0) -> Run:
        """`sbfe.run`, without preparing the strategy again. Raises `InputError` if it was skipped.

        >>> import sbfe
        >>> sbfe.solve(sbfe.Problem("a or b", costs={"a": 4})).run({"b": True})
        Run(result=True, cost=1.0, outcomes={'b': 1})
        """
        return follow(TreeNode.root(self._solved()), tester_of(self._instance, test, seed))

    def tree(self) -> dict[str, Any]:
        """The decision tree, as the nested dicts that `sbfe solve --json --tree` prints.

        Raises `InputError` if the strategy was skipped.

        >>> import sbfe
        >>> sbfe.solve(sbfe.Problem("a or b", costs={"a": 4})).tree()["test"]
        'b'
        """
        with budget.limited(self._seconds):
            return self._tree(self._comparison.solver())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the tree to `path`, as .svg, .png, .pdf, .dot, .tex (forest), .html, .sql or .py.

        Raises `InputError` for any other ending, or if the file cannot be written.

        >>> import pathlib, tempfile, sbfe
        >>> path = pathlib.Path(tempfile.mkdtemp(), "plan.py")
        >>> sbfe.solve(sbfe.Problem("a or b")).save(path)
        >>> "def evaluate(test):" in path.read_text()
        True
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(f'Give the path of a file, such as "tree.svg", not {path!r}.')
        write_file(path, self._export(Path(path).suffix.lower().removeprefix(".")))

    def _tree(self, solver: Solver | None) -> dict[str, Any]:
        vast = self.interval is not None or len(self._instance.names) > 25
        try:
            return json_tree(
                TreeNode.root(self._solved()), solver, _MOST_TESTS_OF_A_VAST_TREE if vast else MOST_TESTS
            )
        except OutOfReach as error:
            raise InputError(f"The tree of {self.strategy} is out of reach: {error}.") from None

    def _export(self, file_format: str, width: float | None = None) -> bytes:
        return exported(self._solved(), self._choice, file_format, self._comparison, width)

    def _solved(self) -> Policy[Any]:
        if self._policy is None:
            raise InputError(f"There is no plan, because {self.strategy} was skipped: {self.skipped}.")
        return self._policy

    def _repr_svg_(self) -> str | None:
        """Sized in pixels, which are smaller than points, and shrunk if the notebook is narrower still."""
        with contextlib.suppress(InputError):
            svg = self._export("svg", _NOTEBOOK_WIDTH).decode()
            fitted = r'<svg style="max-width:100%;height:auto" width="\1" height="\2"'
            return re.sub(r'<svg width="(\d+)pt" height="(\d+)pt"', fitted, svg[svg.index("<svg") :], count=1)
        return None

    def __repr__(self) -> str:
        if self.skipped:
            return f"<Solution {self.strategy}: skipped, because {self.skipped}>"
        estimate = " (an estimate)" if self.interval else ""
        return f"<Solution {self.strategy}: expected cost {self.expected_cost:.6g}{estimate}>"


def exported(
    policy: Policy[Any],
    strategy: StrategyChoice,
    file_format: str,
    comparison: Comparison,
    width: float | None = None,
) -> bytes:
    from sbfe.export.picture import CODE_FORMATS, export_tree  # Graphviz and Plotly are slow to import

    try:
        with budget.limited(comparison.seconds):
            solver = None if file_format in CODE_FORMATS or policy.optimal else comparison.solver()
            return export_tree(policy, solver, strategy, file_format, width=width)
    except OutOfReach as error:
        raise InputError(f"The tree of {name_of(strategy)} cannot be saved: {error}.") from None


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
