"""The utility of any number of answers: over each pair of them, the product of what each has left alive.

With two answers, live terms give the `cdnf` utility, and live inputs give `counting`.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sbfe.function.measurement.diagram import ManyDiagram
from sbfe.function.measurement.terms import Term, first_bits
from sbfe.model import effort
from sbfe.model.arrays import Bools, Floats
from sbfe.utility.base import Utility
from sbfe.utility.coverage import Coverage


def _pairs(counts: Sequence[int]) -> int:
    return (sum(counts) ** 2 - sum(count * count for count in counts)) // 2


class LiveTerms(Utility[tuple[int, ...]]):
    name = "cdnf"

    def __init__(self, terms: Sequence[Sequence[Term]], arities: Sequence[int]) -> None:
        self._sides = [Coverage(_killed(own, arities), len(own)) for own in terms]
        self.start = tuple(side.start for side in self._sides)

    def counts(self, state: tuple[int, ...]) -> list[int]:
        return [live.bit_count() for live in state]

    def gap(self, state: tuple[int, ...]) -> int:
        return _pairs(self.counts(state))

    def after(self, state: tuple[int, ...], test: int, outcome: int) -> tuple[int, ...]:
        return tuple(side.after(live, test, outcome) for side, live in zip(self._sides, state, strict=True))

    def gains(self, state: tuple[int, ...], untested: Bools) -> Floats:
        effort.spend(len(state) * 3e-5)
        alive = ((side, live) for side, live in zip(self._sides, state, strict=True) if live)
        left = np.array(
            [np.rint(live.bit_count() * (1 - side.gains(live, untested))) for side, live in alive]
        )
        gap = self.gap(state)
        gains: Floats = (gap - (left.sum(axis=0) ** 2 - (left**2).sum(axis=0)) / 2) / gap
        return gains


def _killed(terms: Sequence[Term], arities: Sequence[int]) -> list[list[int]]:
    """For each test and outcome, a bit mask of the terms that it kills."""
    firsts = first_bits(arities)
    width = firsts[-1] // 8 + 1
    rows = np.frombuffer(b"".join(term.to_bytes(width, "little") for term in terms), np.uint8)
    bits = np.unpackbits(rows.reshape(len(terms), width), axis=1, bitorder="little")
    masks = [
        int.from_bytes(row.tobytes(), "little") for row in np.packbits(bits.T, axis=1, bitorder="little")
    ]
    return [masks[first : first + arity] for first, arity in zip(firsts, arities, strict=False)]


Remainder = tuple[ManyDiagram, int]  # and the number of inputs that agree with the outcomes so far


class LiveInputs(Utility[Remainder]):
    name = "counting"

    def __init__(self, function: ManyDiagram, tests: Sequence[int], arities: Sequence[int]) -> None:
        self._tests, self._arities = frozenset(tests), arities
        self.start = (function, math.prod(arities[test] for test in self._tests))

    def counts(self, state: Remainder) -> list[int]:
        return self._arrivals(state)[: len(state[0].answers)]

    def gap(self, state: Remainder) -> int:
        return _pairs(self.counts(state))

    def after(self, state: Remainder, test: int, outcome: int) -> Remainder:
        return (
            (state[0].after(test, outcome), state[1] // self._arities[test]) if test in self._tests else state
        )

    def _arrivals(self, state: Remainder) -> list[int]:
        """How many of the inputs pass each vertex."""
        function, ends = state[0], len(state[0].answers)
        arrivals = [0] * (ends + len(function.nodes))
        arrivals[function.root] = state[1]
        for vertex, (_, children) in reversed(list(enumerate(function.nodes, ends))):
            for child in children:
                arrivals[child] += arrivals[vertex] // len(children)
        return arrivals

    def gains(self, state: Remainder, untested: Bools) -> Floats:
        (function, inputs), arrivals = state, self._arrivals(state)
        ends, counts = len(function.answers), arrivals[: len(function.answers)]
        effort.spend(len(function.nodes) * 1e-5)
        # For each vertex, on how many of all the inputs it leads to each answer.
        leads = list(np.eye(ends, dtype=int).astype(object) * inputs)
        leanings: dict[int, Any] = {}
        for vertex, (test, children) in enumerate(function.nodes, ends):
            below = np.array([leads[child] for child in children])
            leads.append(below.sum(axis=0) // len(children))
            leanings[test] = leanings.get(test, 0) + arrivals[vertex] * (below - leads[vertex])
        gap, gains = _pairs(counts), np.zeros((len(untested), max([2, *self._arities])))
        for test in self._tests.intersection(np.flatnonzero(untested).tolist()):
            arity = self._arities[test]
            left = (np.array([counts] * arity, object) * inputs + leanings.get(test, 0)) // (inputs * arity)
            gains[test, :arity] = [(gap - _pairs(own)) / gap for own in left.tolist()]
        return gains
