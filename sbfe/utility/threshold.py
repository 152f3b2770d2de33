"""A threshold's utility: how far the least sum must rise, times how far the greatest must fall.

From Deshpande, Hellerstein and Kletenik, who add such utilities up for several thresholds. A score with
several cuts is that case.
"""

from typing import Any

import numpy as np

from sbfe.function.atoms import Atoms
from sbfe.function.score.bands import Score
from sbfe.function.score.threshold import Terms, Threshold
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.utility.base import EXACT_IN_A_FLOAT, InBulk, Utility
from sbfe.utility.combine import All, AllButOne, States

_FLOAT_BITS = 1_000  # A float ends at 2 to the 1,024.


class Shortfall(Utility[int]):
    """An amount to collect. An outcome pays its points over its test's least, or under its greatest."""

    def __init__(self, terms: Terms, amount: int, atoms: Atoms, *, raising: bool) -> None:
        self.start = max(0, amount)
        self.pays = {
            (test, outcome): pay
            for test, points in terms
            for outcome, added in enumerate(points)
            if (pay := added - min(points) if raising else max(points) - added)
        }
        # Exact amounts can pass a float's range; their leading bits are enough for a share.
        self._shift = max(0, sum(self.pays.values()).bit_length() - _FLOAT_BITS)
        self._sizes = np.zeros((len(atoms.arities), atoms.width))
        for place, size in self.pays.items():
            self._sizes[place] = size / (1 << self._shift)

    def gap(self, state: int) -> int:
        return state

    def after(self, state: int, test: int, outcome: int) -> int:
        return max(0, state - self.pays.get((test, outcome), 0))

    def gains(self, state: int, untested: Bools) -> Floats:
        amount = state / (1 << self._shift)
        return np.minimum(self._sizes, amount) / amount

    @property
    def in_bulk(self) -> InBulk | None:
        return self._gains_at if max(self.start, sum(self.pays.values())) < EXACT_IN_A_FLOAT else None

    def _gains_at(self, seen: Outcomes) -> tuple[Floats, Floats]:
        pays = np.pad(self._sizes, ((0, 0), (0, 1)))  # UNTESTED is the index -1, and pays nothing.
        left = np.maximum(0, self.start - np.take_along_axis(pays, seen.T, axis=1).sum(axis=0))
        return left, np.minimum(self._sizes[..., None], left) / np.maximum(left, 1)


class ThresholdUtility(AllButOne):
    """Winning enough points rules out false, and losing enough rules out true."""

    def __init__(self, threshold: Threshold, atoms: Atoms) -> None:
        self.threshold, terms, theta = threshold, threshold.terms, threshold.theta
        to_win = Shortfall(terms, theta - threshold.low, atoms, raising=True)
        to_lose = Shortfall(terms, threshold.high - theta + 1, atoms, raising=False)
        super().__init__("threshold", [to_win, to_lose])
        self.start, self._wins, self._losses = (to_win.start, to_lose.start), to_win.pays, to_lose.pays

    # These three only spell out the general methods for two whole numbers, which makes a step far quicker.

    def gap(self, state: States) -> int:
        return int(state[0] * state[1])

    def at_goal(self, state: States) -> bool:
        return 0 in state

    def after(self, state: States, test: int, outcome: int) -> States:
        won, lost = self._wins.get((test, outcome), 0), self._losses.get((test, outcome), 0)
        return max(0, state[0] - won), max(0, state[1] - lost)


def score_utility(score: Score, atoms: Atoms) -> Utility[Any]:
    parts = [ThresholdUtility(cut, atoms) for cut in score.cuts]
    return parts[0] if len(parts) == 1 else All("threshold", parts)
