"""How far the utility has come, and what each test would add to it."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from sbfe.model.arrays import Bools, Floats
from sbfe.model.errors import InputError
from sbfe.model.lazy import cached_property
from sbfe.problem.instance import Instance
from sbfe.utility.base import Utility


@dataclass(eq=False)
class Progress:
    """All that a greedy strategy needs of the partial assignment b."""

    utility: Utility[Any]
    chances: Floats
    state: Any  # the utility's
    untested: Bools

    @classmethod
    def at_start(cls, instance: Instance) -> Self:
        utility = instance.utility
        return cls(utility, instance.chances, utility.start, np.ones(len(instance.names), bool))

    def after(self, test: int, outcome: int) -> "Progress":
        untested = self.untested.copy()
        untested[test] = False
        state = self.utility.after(self.state, test, outcome)
        return Progress(self.utility, self.chances, state, untested)

    @property
    def gap(self) -> int:
        """Q - g(b)."""
        return self.utility.gap(self.state)

    @property
    def at_goal(self) -> bool:
        return self.utility.at_goal(self.state)

    @property
    def key(self) -> Hashable:
        return self.state, self.untested.tobytes()

    @cached_property
    def gains(self) -> Floats:
        """g_b(j, outcome), as a share of the gap."""
        return self.utility.gains(self.state, self.untested)

    @cached_property
    def expected_gain(self) -> Floats:
        """E[g_b(j)], as a share of the gap: each outcome's gain times its probability."""
        expected: Floats = np.einsum("js,js->j", self.gains, self.chances) * self.untested
        if not expected[expected.argmax()] > 0:
            raise InputError(
                "No test can raise the utility, yet its goal is not reached. "
                "It must be submodular; sbfe.check_utility finds where it is not."
            )
        return expected
