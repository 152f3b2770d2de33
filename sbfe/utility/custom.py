"""A utility that a user brings as a Python function."""

import numbers
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from sbfe.arrays import UNTESTED, Bools, Floats, Seen, with_outcome
from sbfe.errors import InputError
from sbfe.utility.base import Utility

UtilityFunction = Callable[[dict[str, int]], int]


def named(names: Sequence[str], seen: Seen) -> dict[str, int]:
    """A partial assignment as users' functions receive it: the outcomes seen so far, by name."""
    return {name: outcome for name, outcome in zip(names, seen, strict=True) if outcome != UNTESTED}


class CustomUtility(Utility[Seen]):
    """The goal is the function's value on `complete`, since all complete assignments must reach it."""

    name = "custom"

    def __init__(
        self, function: UtilityFunction, names: Sequence[str], arities: Sequence[int], complete: Seen
    ) -> None:
        self._function, self._names, self.arities = function, names, arities
        self.value = lru_cache(maxsize=200_000)(self._value)
        self.start = (UNTESTED,) * len(names)
        self.top = self.value(complete)

    def _value(self, seen: Seen) -> int:
        value: object = self._function(named(self._names, seen))
        if isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer()):
            return int(value)
        raise InputError(
            f"The utility returned {value!r} for {named(self._names, seen)}. It must return a whole number."
        )

    def gap(self, state: Seen) -> int:
        gap = self.top - self.value(state)
        if gap < 0 or (gap > 0 and UNTESTED not in state):
            raise InputError(
                f"The utility is {self.value(state)} at {named(self._names, state)}, but its goal is {self.top}. "
                "It must end at one goal and never pass it; sbfe.check_utility tests this."
            )
        return gap

    def after(self, state: Seen, test: int, outcome: int) -> Seen:
        return with_outcome(state, test, outcome)

    def falls(self, state: Seen, untested: Bools) -> Floats:
        gap, falls = self.gap(state), np.zeros((len(untested), max([2, *self.arities])))
        for test in map(int, np.flatnonzero(untested)):
            for outcome in range(self.arities[test]):
                falls[test, outcome] = (gap - self.gap(self.after(state, test, outcome))) / gap
        return falls
