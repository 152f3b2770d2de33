"""A linear threshold function with integer weights of any size."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from sbfe.function.score.sums import chance_of_reaching
from sbfe.model import budget, effort
from sbfe.model.lazy import cached_property

_MAX_SPANS = 4_000


@dataclass(frozen=True)
class Threshold:
    """True when the weights of the true tests sum to `theta` or more."""

    terms: tuple[tuple[int, int], ...]  # (test, weight) by rising test; no weight is 0
    theta: int

    @cached_property
    def low(self) -> int:
        return sum(weight for _, weight in self.terms if weight < 0)

    @cached_property
    def high(self) -> int:
        return sum(weight for _, weight in self.terms if weight > 0)

    @property
    def value(self) -> bool | None:
        """The function's value, once no outcome can change it."""
        return True if self.low >= self.theta else False if self.high < self.theta else None

    def negated(self) -> "Threshold":
        return Threshold(tuple((test, -weight) for test, weight in self.terms), 1 - self.theta)

    def after(self, test: int, outcome: int) -> "Threshold":
        at = bisect_left(self.terms, (test,))
        if at == len(self.terms) or self.terms[at][0] != test:
            return self
        return Threshold(self.terms[:at] + self.terms[at + 1 :], self.theta - outcome * self.terms[at][1])

    @cached_property
    def support(self) -> frozenset[int]:
        """The tests that can still change the value.

        This is subset sum, so a test too hard to judge is kept: none is called wasted without proof.
        """
        if self.value is not None:
            return frozenset()
        sizes = sorted(abs(weight) for _, weight in self.terms)
        need = self.theta - self.low

        def matters(at: int) -> bool:
            return _can_tip(sizes[at], sizes[:at] + sizes[at + 1 :], need)

        # A heavier test matters whenever a lighter one does.
        lightest = 0 if matters(0) else bisect_left(range(len(sizes)), True, lo=1, key=matters)
        return frozenset(test for test, weight in self.terms if abs(weight) >= sizes[lightest])

    def probability(self, p: Sequence[float]) -> float:
        """P(true). Raises OutOfReach when the weights make too many different sums."""
        if self.value is not None:
            return float(self.value)
        amounts = [(abs(weight), p[test] if weight > 0 else 1 - p[test]) for test, weight in self.terms]
        return chance_of_reaching(amounts, self.theta - self.low)


def _can_tip(size: int, others: list[int], need: int) -> bool:
    """Whether some of the rising `others` fall short of `need` by `size` or less."""
    if need <= size or sum(others) < need or others[-1] <= size:
        return True
    # Close weights merge into few spans when taken rising; far-apart ones are pruned when taken falling.
    for order in (others, others[::-1]):
        verdict = _spans_reach(size, order, need)
        if verdict is not None:
            return verdict
    return True


def _spans_reach(size: int, others: list[int], need: int) -> bool | None:
    """Grow the spans (s, s + size] over subset sums s, looking for `need`. None if they get too many."""
    spans, left, heaviest = [(0, size)], sum(others), max(others)
    for weight in others:
        budget.check()
        effort.spend(2e-6 + len(spans) * 1.5e-6)
        left -= weight
        merged: list[tuple[int, int]] = []
        for start, end in sorted(spans + [(start + weight, end + weight) for start, end in spans]):
            if start >= need or end + left < need:
                continue
            # A span as long as any weight leaves no hole as the rest are added.
            if end >= need or end - start >= heaviest:
                return True
            if merged and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
            else:
                merged.append((start, end))
        spans = merged
        if len(spans) > _MAX_SPANS:
            return None
    return False
