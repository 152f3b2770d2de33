"""A brute-force model of a problem, in exact fractions. It shares no code with sbfe.

A partial assignment is a tuple with None for an untested variable.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product


def extended(b, j, s):
    return (*b[:j], s, *b[j + 1 :])


def untested(b):
    return [j for j, s in enumerate(b) if s is None]


def completions(b):
    return product(*((0, 1) if s is None else (s,) for s in b))


@dataclass
class Meaning:
    """What a problem asks, apart from its costs and probabilities."""

    kind: str
    text: str
    gap: Callable
    settled: Callable  # from what is asked, never from the gap
    matters: Callable  # (b, j): whether testing j can still affect the result
    accepts: Callable  # (b, result): whether the result is right however the rest turns out
    utility: str | None = None
    covers: list = field(default_factory=list)  # [item][state]: a set of elements


@dataclass
class Model:
    meaning: Meaning
    costs: list[Fraction]
    chances: list[list[Fraction]]

    def __repr__(self):
        table = [(str(c), *map(str, ps)) for c, ps in zip(self.costs, self.chances, strict=True)]
        return (
            f"{self.meaning.kind} {self.meaning.text or self.meaning.covers!r} {self.meaning.utility} {table}"
        )

    @property
    def names(self):
        return [f"x{j}" for j in range(len(self.costs))]

    @property
    def start(self):
        return (None,) * len(self.costs)

    def possible(self, j):
        return [(s, p) for s, p in enumerate(self.chances[j]) if p]

    def states(self, j):
        """A Boolean variable's value counts even where its probability is 0; a cover's state does not."""
        return [s for s, _ in self.possible(j)] if self.meaning.kind == "cover" else [0, 1]

    def partial_assignments(self):
        return product(*([None, *self.states(j)] for j in range(len(self.costs))))
