"""How far an estimate may be off, in a form that lets two estimates on the same inputs be compared."""

import math
from dataclasses import dataclass

import numpy as np

from sbfe.model.arrays import Floats


def _width(runs: int) -> float:
    """Standard errors in half a 95% interval. It is close to Student's t from 30 runs."""
    return 1.96 + 2.5 / max(runs - 1, 0.25)


def margin_of(values: Floats) -> float:
    """Half the width of their mean's 95% interval."""
    return _width(len(values)) * float(values.std(ddof=1)) / math.sqrt(len(values))


@dataclass(frozen=True, eq=False)
class Noise:
    errors: Floats  # by input, as drawn: what its luck added. Their squares add up to the variance.
    runs: int  # those that were followed
    # Runs of a kind too rare to have turned up may move the true value so far.
    missed_below: float
    missed_above: float

    @property
    def margin(self) -> float:
        return _width(self.runs) * math.sqrt(np.square(self.errors).sum())

    def around(self, value: float) -> tuple[float, float]:
        """The 95% interval of an amount that is never negative."""
        below, above = (math.hypot(self.margin, own) for own in (self.missed_below, self.missed_above))
        return max(0.0, value - below), value + above

    def less(self, other: "Noise") -> "Noise":
        """Of this estimate less the other. Luck that they share cancels, and on other inputs none does."""
        errors = np.zeros(max(len(self.errors), len(other.errors)))
        errors[: len(self.errors)] += self.errors
        errors[: len(other.errors)] -= other.errors
        return Noise(
            errors,
            min(self.runs, other.runs),
            math.hypot(self.missed_below, other.missed_above),
            math.hypot(self.missed_above, other.missed_below),
        )
