"""A sweep in a few numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sbfe.lab.sweep import COMPARED, SweepRow, column
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.strategy.machinery.policy import TIE


@dataclass
class Summary:
    """One strategy's ratios to the optimum."""

    problems: int = 0
    total: float = 0.0
    worst: float = 0.0
    optimal: int = 0

    def add(self, ratio: float) -> None:
        self.problems += 1
        self.total += ratio
        self.worst = max(self.worst, ratio)
        self.optimal += ratio <= 1 + TIE

    @property
    def mean(self) -> float:
        return self.total / self.problems

    @property
    def share_optimal(self) -> float:
        return self.optimal / self.problems


def summarise(rows: Iterable[SweepRow]) -> dict[str, Summary]:
    """Takes one pass, over rows as measured or as read. A strategy with no ratio is left out."""
    summaries = {strategy: Summary() for strategy in COMPARED}
    for row in rows:
        for strategy, summary in summaries.items():
            if ratio := row.get(column(strategy, "ratio")):
                summary.add(float(ratio))
    return {strategy: summary for strategy, summary in summaries.items() if summary.problems}


def named_ratios(summaries: Mapping[str, Summary]) -> list[str]:
    """A sentence for each ratio that has a name of its own."""
    return [
        f"The {strategy.ratio_name} ({strategy.title.lower()} over the optimum) averages {summary.mean:.3f}, "
        f"and is {summary.worst:.3f} at most."
        for name, summary in summaries.items()
        if (strategy := STRATEGIES[name]).ratio_name
    ]
