"""A tree that someone is building by hand."""

from collections.abc import Mapping

from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Policy

_Path = tuple[int, ...]


class HandBuilt(Policy[_Path]):
    """`choices` gives the test after each sequence of outcomes. It stops where nothing is chosen yet."""

    def __init__(self, instance: Instance, choices: Mapping[_Path, int]) -> None:
        super().__init__(instance)
        self.start, self._choices = (), choices

    def choose(self, state: _Path) -> int | None:
        return self._choices.get(state)

    def after(self, state: _Path, test: int, outcome: int) -> _Path:
        return (*state, outcome)
