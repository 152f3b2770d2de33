"""A solver that works out each value from nothing, and remembers the latest few thousand."""

from abc import abstractmethod
from collections.abc import Hashable

from sbfe.model.assignment import PartialAssignment
from sbfe.problem.instance import Instance
from sbfe.strategy.optimal.solver import Solver

_MAX_REMEMBERED = 4_096  # This covers every node that a page can draw.


class Remembering(Solver):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._first = {self.key(instance.nothing_seen): self.compute(instance.nothing_seen)}
        self._values: dict[Hashable, float] = dict(self._first)

    @abstractmethod
    def compute(self, seen: PartialAssignment) -> float:
        """The value of `seen`, which must depend only on its key."""

    def value(self, seen: PartialAssignment) -> float:
        key = self.key(seen)
        value = self._values.get(key)
        if value is None:
            if len(self._values) >= _MAX_REMEMBERED:
                self._values = dict(self._first)
            value = self._values[key] = self.compute(seen)
        return value
