"""A strategy that a user brings as a Python function."""

from collections.abc import Callable, Hashable

from sbfe.model.assignment import UNTESTED, PartialAssignment, named, with_outcome
from sbfe.model.errors import InputError
from sbfe.model.question import Question
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import Policy

StrategyFunction = Callable[[dict[str, int]], str]
_Asked = tuple[PartialAssignment, Question]


class CustomStrategy(Policy[_Asked]):
    """Asks the function for a name, given the outcomes so far, until the question is settled."""

    def __init__(self, instance: Instance, function: StrategyFunction) -> None:
        super().__init__(instance)
        self._function = function
        self.start = (instance.nothing_seen, instance.question)

    def choose(self, state: _Asked) -> int | None:
        seen, question = state
        if question.settled:
            return None
        name = self._function(self.instance.kind.values_of(named(self.instance.names, seen)))
        test = self.instance.index.get(name) if isinstance(name, str) else None
        if test is None or seen[test] != UNTESTED:
            raise InputError(
                f"The strategy chose {name!r} after {named(self.instance.names, seen)}. "
                "It must return the name of an untested variable."
            )
        return test

    def after(self, state: _Asked, test: int, outcome: int) -> _Asked:
        return with_outcome(state[0], test, outcome), state[1].after(test, outcome)

    def key(self, state: _Asked) -> Hashable:
        return state[0]
