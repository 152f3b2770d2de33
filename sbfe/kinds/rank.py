"""Find an order of linear functions that is right however the untested variables turn out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

from sbfe.formula.syntax import Sum
from sbfe.function.atoms import Atoms
from sbfe.function.score.linear import at_least_zero, common_denominator, linear_form
from sbfe.function.score.threshold import Threshold
from sbfe.kinds.base import Kind
from sbfe.model import budget
from sbfe.model.assignment import PartialAssignment
from sbfe.model.errors import OutOfReach
from sbfe.model.lazy import cached_property
from sbfe.model.question import Question, Result
from sbfe.model.text import clipped
from sbfe.utility.base import Utility
from sbfe.utility.ranking import ranking_utility

_MAX_PAIR_TERMS = 1_000_000  # One greedy step then takes about a second.


@dataclass(frozen=True)
class Ranking(Question):
    """A score is its threshold's sum less its theta, in units of 1 / `scale`."""

    scores: tuple[Threshold, ...]
    labels: tuple[str, ...]
    scale: int

    @cached_property
    def open_pairs(self) -> tuple[Threshold, ...]:
        """For each pair that may still fall either way, the test "first is at least second"."""
        return _undecided(difference(a, b) for a, b in combinations(self.scores, 2) if _overlap(a, b))

    @property
    def settled(self) -> bool:
        return not self.open_pairs

    def after(self, test: int, outcome: int) -> "Ranking":
        later = Ranking(tuple(score.after(test, outcome) for score in self.scores), self.labels, self.scale)
        if "open_pairs" in vars(self):  # A pair that is decided stays so, and need not be compared again.
            budget.check()
            vars(later)["open_pairs"] = _undecided(pair.after(test, outcome) for pair in self.open_pairs)
        return later

    def relevant(self) -> frozenset[int]:
        found: set[int] = set()
        for pair, strict in product(self.open_pairs, (0, 1)):
            # A support is dear to find, and the first few pairs usually account for every test.
            if not found.issuperset(test for test, _ in pair.terms):
                found |= Threshold(pair.terms, pair.theta + strict).support
        return frozenset(found)

    def intervals(self) -> list[tuple[float, float]]:
        """The least and the greatest value that each score may still take."""
        return [((s.low - s.theta) / self.scale, (s.high - s.theta) / self.scale) for s in self.scores]

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        # When one score is at most another on every completion, it is so on average too, and
        # equal averages then mean equal scores.
        middles = [score.low + score.high - 2 * score.theta for score in self.scores]
        return [self.labels[i] for i in sorted(range(len(middles)), key=middles.__getitem__)]


def _undecided(differences: Iterable[Threshold]) -> tuple[Threshold, ...]:
    return tuple(d for d in differences if d.low < d.theta < d.high)


def _overlap(a: Threshold, b: Threshold) -> bool:
    return a.low - a.theta < b.high - b.theta and b.low - b.theta < a.high - a.theta


def difference(a: Threshold, b: Threshold) -> Threshold:
    budget.check()
    weights = {test: points[1] for test, points in a.terms}
    for test, points in b.terms:
        weights[test] = weights.get(test, 0) - points[1]
    return Threshold.of_weights(weights.items(), a.theta - b.theta)


class Rank(Kind):
    name = "rank"
    title = "Rank scores"
    hint = "One score a line, such as 2a + b"
    task = "learn the order of the scores"
    lines_are_sums = True
    answer_is_of_input = True

    def question(self) -> Ranking:
        sums = [formula for formula in self.formulas if isinstance(formula, Sum)]
        forms = [form for total in sums if (form := linear_form(total, self.index))]
        scale, atoms = common_denominator(forms), Atoms.of_tests(self.names)
        return Ranking(tuple(at_least_zero(form, scale, atoms) for form in forms), self.labels, scale)

    def utility(self, name: str | None) -> Utility[Any]:
        if math.comb(len(self.formulas), 2) * len(self.names) > _MAX_PAIR_TERMS:
            raise OutOfReach(
                f"its pairs of scores, times its variables, come to more than {_MAX_PAIR_TERMS:,}"
            )
        return ranking_utility(self.question().open_pairs, Atoms.of_tests(self.names))

    def result_text(self, result: Result) -> str:
        assert isinstance(result, list)
        return " ≤ ".join(map(str, result))

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        assert isinstance(result, list)
        order = [f"{'≤' * bool(place)}{label}" for place, label in enumerate(result)]
        step = math.ceil(len(order) / 3) if len("".join(order)) > 5 else len(order)
        return tuple(clipped("".join(order[at : at + step]), 18) for at in range(0, len(order), step))

    def leaf_meaning(self, result: Result) -> str:
        return "the scores, from the least to the greatest"
