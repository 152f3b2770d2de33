"""The utility that any function has: inputs left that make it false, times those that make it true."""

import math

import numpy as np

from sbfe.formula.syntax import variables_of
from sbfe.function.diagram.bdd import diagram_of
from sbfe.function.diagram.flat import Diagram
from sbfe.function.rule import Rule
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats
from sbfe.utility.base import Utility
from sbfe.utility.combine import AllButOne

Remainder = tuple[Diagram, int]  # the function that is left, and how many inputs agree with the outcomes


def counting_utility(rule: Rule) -> AllButOne:
    """An input has an outcome for each test that the formula names."""
    atoms = rule.atoms
    tests = {atoms.tests[atoms.index[name]] for name in variables_of(rule.formula)}
    arities, shape = {test: atoms.arities[test] for test in tests}, (len(atoms.arities), atoms.width)
    return AllButOne("counting", [LiveInputs(diagram_of(own), arities, shape) for own in rule.indicators])


class LiveInputs(Utility[Remainder]):
    """The gap is the number of inputs on which a function is true, and which no outcome has ruled out."""

    def __init__(self, function: Diagram, arities: dict[int, int], shape: tuple[int, int]) -> None:
        self._arities, self._shape = arities, shape
        self.start = (function, math.prod(arities.values()))

    def gap(self, state: Remainder) -> int:
        return _true_counts(*state)[state[0].root]

    def at_goal(self, state: Remainder) -> bool:
        return state[0].value is False

    def after(self, state: Remainder, test: int, outcome: int) -> Remainder:
        function, inputs = state
        return (
            (function.after(test, outcome), inputs // self._arities[test]) if test in self._arities else state
        )

    def gains(self, state: Remainder, untested: Bools) -> Floats:
        function, inputs = state
        effort.spend(nodes=2 * len(function.nodes) + len(self._arities))
        counts, arrivals = _true_counts(function, inputs), [0] * (2 + len(function.nodes))
        arrivals[function.root] = inputs
        # Fixing a test at an outcome would move the count by its leaning, divided by the inputs.
        leanings = {test: [0] * arity for test, arity in self._arities.items() if untested[test]}
        for vertex, (test, children) in reversed(list(enumerate(function.nodes, 2))):
            for outcome, child in enumerate(children):
                arrivals[child] += arrivals[vertex] // len(children)
                leanings[test][outcome] += arrivals[vertex] * (counts[child] - counts[vertex])
        true, gains = counts[function.root], np.zeros(self._shape)
        for test, own in leanings.items():
            gains[test, : len(own)] = [(true - (true + lean // inputs) // len(own)) / true for lean in own]
        return gains


def _true_counts(function: Diagram, inputs: int) -> list[int]:
    """For each vertex, on how many of the inputs it is true."""
    counts = [0, inputs]
    for _, children in function.nodes:
        counts.append(sum(map(counts.__getitem__, children)) // len(children))
    return counts
