"""Where a greedy strategy stands, and how each test looks from there."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from sbfe.arrays import Bools, Floats
from sbfe.errors import InputError
from sbfe.instance import Instance
from sbfe.lazy import cached_property


@dataclass(frozen=True, eq=False)
class Position:
    instance: Instance
    progress: Any  # the utility's state
    gap: int
    untested: Bools
    prices: Floats  # the costs for AG, the residual costs for ADG

    @classmethod
    def first(cls, instance: Instance) -> Self:
        utility = instance.utility
        return cls(instance, utility.start, utility.goal, np.ones(len(instance.names), bool), instance.costs)

    def after(self, test: int, outcome: int, prices: Floats) -> "Position":
        untested = self.untested.copy()
        untested[test] = False
        progress = self.instance.utility.after(self.progress, test, outcome)
        return Position(self.instance, progress, self.instance.utility.gap(progress), untested, prices)

    @cached_property
    def falls(self) -> Floats:
        return self.instance.utility.falls(self.progress, self.untested)

    @cached_property
    def gains(self) -> Floats:
        """Each test's expected fall in the gap, as a share of the gap."""
        gains: Floats = np.einsum("js,js->j", self.falls, self.instance.chances) * self.untested
        return gains

    @cached_property
    def ratios(self) -> Floats:
        """Price over gain. A test with no gain is never a candidate."""
        useful = self.gains > 0
        if not useful.any():
            raise InputError(
                "No test can raise the utility, yet its goal is not reached. "
                "It must be submodular; sbfe.check_utility finds where it is not."
            )
        # The floor keeps a hopeless candidate's ratio finite, and so apart from a non-candidate's.
        return np.where(useful, self.prices / np.maximum(self.gains, 1e-200), np.inf)
