"""The table behind a choice, as text."""

import contextlib
import math
import time
from dataclasses import dataclass

from sbfe import budget
from sbfe.analysis.tree import Node
from sbfe.draw.style import number, percent
from sbfe.errors import OutOfReach
from sbfe.strategy.greedy import AdaptiveDualGreedy, AdaptiveGreedy
from sbfe.strategy.optimal.solver import Optimal, Solver
from sbfe.strategy.policy import Score

_LARGEST_PLAIN_GAP = 10**12


@dataclass(frozen=True)
class ScoreTable:
    head: list[str]
    rows: list[list[str]]
    scores: list[Score]  # one for each row
    hidden: int  # candidates left out for lack of room or time
    y: str | None


def gap_unit(node: Node) -> int | None:
    """The gap that turns a greedy strategy's shares into gains, unless it is too large to read."""
    gap: int = node.state.gap
    return gap if gap <= _LARGEST_PLAIN_GAP else None


def _costs_to_go(node: Node, solver: Solver, seconds: float) -> tuple[list[Score], int]:
    """Each can take a solve of its own, so only as many as `seconds` allows; and how many there are."""
    assert node.test is not None
    candidates = solver.relevant(node.seen)
    node.to_go[node.test] = solver.value(node.seen)
    with contextlib.suppress(OutOfReach), budget.limited(seconds, clock=time.thread_time):
        for test in candidates:
            if test not in node.to_go:
                node.to_go[test] = solver.cost_to_go(node.seen, test)
                budget.check()
    return [Score(test, cost_to_go=cost) for test, cost in node.to_go.items()], len(candidates)


def score_table(node: Node, most: int, seconds: float) -> ScoreTable:
    """The `most` best candidates, in table order."""
    policy, instance = node.policy, node.policy.instance
    if isinstance(policy, Optimal):
        everything, count = _costs_to_go(node, policy.solver, seconds)
    else:
        count = len(everything := policy.scores(node.state))
    best = sorted(everything, key=lambda s: (s.test != node.test, s.ratio or s.cost_to_go or 0))[:most]
    scores = sorted(best, key=lambda score: score.test)
    head, y = ["test", "cost"], None
    rows = [[instance.names[s.test], number(float(instance.costs[s.test]))] for s in scores]

    def add(heading: str, cells: list[str]) -> None:
        head.append(heading)
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)

    if isinstance(policy, AdaptiveGreedy):
        unit = gap_unit(node)
        if isinstance(policy, AdaptiveDualGreedy):
            add("residual", [number(s.residual or 0) for s in scores])
            y = number(policy.dual(node.state) / (unit or 1))
        gains = [s.gain or 0 for s in scores]
        add("gain" if unit else "gain, of gap", [number(g * unit) if unit else percent(g) for g in gains])
        ratios = [(s.ratio or 0) / (unit or 1) for s in scores]
        add("ratio", [number(ratio) if math.isfinite(ratio) else "no gain" for ratio in ratios])
    elif isinstance(policy, Optimal):
        add("cost-to-go", [number(s.cost_to_go or 0) for s in scores])
    return ScoreTable(head, rows, scores, count - len(scores), y)
