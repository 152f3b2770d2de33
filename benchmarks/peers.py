"""Other programs that find the same optimum. Each is timed from a ready truth table to its answer."""

import importlib
import shutil
import subprocess
import tempfile
import time
import warnings
from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path
from typing import Any

import numpy as np

from sbfe.function.gates.truth_table import TruthTables
from sbfe.model.arrays import Bools
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem


@dataclass(frozen=True)
class Run:
    value: float
    seconds: float


class Missing(Exception):
    """A peer that is not installed."""


def _table(problem: Problem) -> tuple[Bools, list[float], list[float]]:
    """The truth table, the costs and the probabilities, with variable 0 as the lowest bit of a row."""
    instance = Instance(problem)
    tables = TruthTables(instance.arities)
    values = tables.unpack(tables.of(instance.formulas[0], tables.of_atoms(instance.kind.rules[0].atoms)))
    return values, instance.costs[::-1].tolist(), instance.chances[::-1, 1].tolist()


def _imported(name: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return importlib.import_module(name)
    except ImportError:
        raise Missing(f"{name.partition('.')[0]} is not installed (pip install '.[benchmark]')") from None


@cache
def _built() -> tempfile.TemporaryDirectory[str]:
    compiler = shutil.which("cc") or shutil.which("gcc")
    if compiler is None:
        raise Missing("there is no C compiler to build dense.c")
    folder = tempfile.TemporaryDirectory()
    subprocess.run(
        [compiler, "-O3", Path(__file__).with_name("dense.c"), "-o", Path(folder.name, "dense")], check=True
    )
    return folder


def dense_c(problem: Problem) -> Run:
    values, costs, chances = _table(problem)
    rows = (f"{cost!r} {p!r}" for cost, p in zip(costs, chances, strict=True))
    text = "\n".join([str(len(costs)), *rows, "".join(np.where(values, "1", "0"))])
    done = subprocess.run(
        Path(_built().name, "dense"), input=text, text=True, capture_output=True, check=True
    )
    return Run(*map(float, done.stdout.split()))


def boofun(problem: Problem) -> Run:
    values, costs, chances = _table(problem)
    function = _imported("boofun").create(values.astype(int).tolist())
    solve = _imported("boofun.analysis.decision_trees").decision_tree_depth_weighted_dp
    row_chances = reduce(np.kron, ([1 - p, p] for p in reversed(chances)), np.ones(1)).tolist()
    started = time.perf_counter()
    value, _ = solve(function, row_chances, costs)
    return Run(value, time.perf_counter() - started)


def pystreed(problem: Problem) -> Run:
    """For p = 1/2 only. An error costs more than any tree can, so that its best tree makes none."""
    streed = _imported("pystreed")
    values, costs, _ = _table(problem)
    rows = np.arange(len(values))[:, None] >> np.arange(len(costs)) & 1
    error = sum(costs) * len(values)
    features = [streed.FeatureCostSpecifier(cost, cost, f"x{j}", j, j) for j, cost in enumerate(costs)]
    model = streed.STreeDCostSensitiveClassifier(max_depth=len(costs), time_limit=3_600)
    started = time.perf_counter()
    model.fit(rows, values.astype(int), streed.CostSpecifier([[0, error], [error, 0]], features))
    seconds = time.perf_counter() - started

    def cost_below(node: Any) -> float:
        if node.is_leaf_node():
            return 0.0
        return float(costs[node.feature] + (cost_below(node.left_child) + cost_below(node.right_child)) / 2)

    return Run(cost_below(model.tree_), seconds)
