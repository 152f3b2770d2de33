"""The table behind a choice, as text."""

import contextlib
import time
from collections.abc import Mapping
from dataclasses import dataclass

from sbfe.analysis.tree import TreeNode
from sbfe.model import budget
from sbfe.model.errors import OutOfReach
from sbfe.strategy.machinery.policy import Column, Scores


@dataclass(frozen=True)
class ScoreTable:
    head: list[str]
    rows: list[list[str]]
    tests: list[int]  # one for each row
    hidden: int  # candidates left out for lack of room or time
    facts: Mapping[str, str]
    criterion: list[float]  # one for each row, if the strategy has one and it may be shown


def score_table(node: TreeNode, most: int, seconds: float, *, decisive: bool = True) -> ScoreTable:
    """The `most` best candidates, in table order. Unless `decisive`, it keeps back what names the choice."""
    instance = node.policy.instance
    scores = Scores()
    with contextlib.suppress(OutOfReach), budget.limited(seconds, clock=time.thread_time):
        scores = node.policy.scores(node.state)
    criterion = scores.criterion
    ranked = sorted(
        scores.candidates, key=lambda j: (j != node.test, criterion.values[j] if criterion else 0)
    )
    tests = sorted(ranked[:most])
    columns = [
        Column("cost", instance.costs),
        *scores.columns,
        *([criterion] if criterion and decisive else []),
    ]
    return ScoreTable(
        ["test", *(column.heading for column in columns)],
        [[instance.names[j], *(column.write(float(column.values[j])) for column in columns)] for j in tests],
        tests,
        len(ranked) - len(tests) + scores.unscored,
        scores.facts if decisive else {},
        [float(criterion.values[j]) for j in tests] if criterion and decisive else [],
    )
