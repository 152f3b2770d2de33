"""The table behind a choice, as text."""

import math
from dataclasses import dataclass

from sbfe.analysis.tree import Node
from sbfe.draw.style import number, percent
from sbfe.strategy.greedy import AdaptiveDualGreedy, AdaptiveGreedy
from sbfe.strategy.optimal.solver import Optimal
from sbfe.strategy.policy import Score

_LARGEST_PLAIN_GAP = 10**12


@dataclass(frozen=True)
class ScoreTable:
    head: list[str]
    rows: list[list[str]]
    scores: list[Score]  # one for each row
    hidden: int  # candidates left out for lack of room
    y: str | None


def gap_unit(node: Node) -> int | None:
    """The gap that turns a greedy strategy's shares into gains, unless it is too large to read."""
    gap: int = node.state.gap
    return gap if gap <= _LARGEST_PLAIN_GAP else None


def score_table(node: Node, most: int) -> ScoreTable:
    """The `most` best candidates, in table order."""
    policy, instance = node.policy, node.policy.instance
    everything = policy.scores(node.state)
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
    return ScoreTable(head, rows, scores, len(everything) - len(scores), y)
