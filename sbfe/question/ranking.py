"""Find an order of linear functions that is right however the untested variables turn out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from sbfe import budget
from sbfe.arrays import Seen
from sbfe.boolean.threshold import Threshold
from sbfe.lazy import cached_property
from sbfe.question.base import Question, Result


@dataclass(frozen=True)
class Ranking(Question):
    """A score is its threshold's sum less its theta, in units of 1 / `scale`."""

    scores: tuple[Threshold, ...]
    labels: tuple[str, ...]
    scale: int

    @cached_property
    def open_pairs(self) -> tuple[Threshold, ...]:
        """For each pair that may still fall either way, the test "first is at least second"."""
        differences = (difference(a, b) for a, b in combinations(self.scores, 2) if _overlap(a, b))
        return tuple(d for d in differences if d.low < d.theta < d.high)

    @property
    def settled(self) -> bool:
        return not self.open_pairs

    def after(self, test: int, outcome: int) -> "Ranking":
        return Ranking(tuple(score.after(test, outcome) for score in self.scores), self.labels, self.scale)

    def relevant(self) -> frozenset[int]:
        sides = (Threshold(d.terms, d.theta + strict) for d in self.open_pairs for strict in (0, 1))
        return frozenset().union(*(side.support for side in sides))

    def intervals(self) -> list[tuple[float, float]]:
        """The least and the greatest value that each score may still take."""
        return [((s.low - s.theta) / self.scale, (s.high - s.theta) / self.scale) for s in self.scores]

    def result(self, names: Sequence[str], seen: Seen) -> Result:
        # When one score is at most another on every completion, it is so on average too, and
        # equal averages then mean equal scores.
        middles = [score.low + score.high - 2 * score.theta for score in self.scores]
        return [self.labels[i] for i in sorted(range(len(middles)), key=middles.__getitem__)]


def _overlap(a: Threshold, b: Threshold) -> bool:
    return a.low - a.theta < b.high - b.theta and b.low - b.theta < a.high - a.theta


def difference(a: Threshold, b: Threshold) -> Threshold:
    budget.check()
    weights = dict(a.terms)
    for test, weight in b.terms:
        weights[test] = weights.get(test, 0) - weight
    return Threshold(tuple(sorted(term for term in weights.items() if term[1])), a.theta - b.theta)
