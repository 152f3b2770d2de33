"""A formula that was typed as a decision tree, held as its paths. This needs no diagram, at any depth."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from operator import and_, or_

from sbfe.formula.syntax import Answer, Const, IfElse, Node, as_literal, fold
from sbfe.function.atoms import Atoms
from sbfe.function.base import Function
from sbfe.function.rule import Predicate
from sbfe.function.terms.term import Term, first_bits, killed_by, literal_term, literals_of
from sbfe.model import effort
from sbfe.model.arrays import Floats
from sbfe.model.lazy import cached_property
from sbfe.model.question import Value

MOST_FOLLOWED = 5_000  # The table of neighbours grows with the square of the paths, to about 40 MB here.


class _TooManyPaths(Exception):
    pass


def is_tree(formula: Node) -> bool:
    """Whether it is an `if` in which every condition is one literal, and every end is one or an answer."""

    def combine(node: Node, below: list[bool]) -> bool:
        if isinstance(node, IfElse):
            return all(below) and as_literal(node.condition) is not None
        return isinstance(node, Const | Answer) or as_literal(node) is not None

    return isinstance(formula, IfElse) and fold(formula, combine)


def tree_paths(formula: Node, atoms: Atoms, most: int) -> list[tuple[Value, Term]] | None:
    """Each leaf's answer and the term that leads to it. None if it is no tree, or has too many paths.

    Invariant: every input lies on exactly one path, and every path has an input. A branch that no input
    reaches is dropped, since no outcome could be relied on to kill its term, and a utility that counted it
    would still have a gap when the answer is certain.
    """

    def combine(node: Node, below: list[list[tuple[Value, Term]]]) -> list[tuple[Value, Term]]:
        if isinstance(node, Const | Answer):
            return [(node.value if isinstance(node, Const) else node.text, 0)]
        if literal := as_literal(node):
            return [*branch(literal, False, [(False, 0)]), *branch(literal, True, [(True, 0)])]
        literal = as_literal(node.condition) if isinstance(node, IfElse) else None
        assert literal
        paths = [*branch(literal, True, below[1]), *branch(literal, False, below[2])]
        if len(paths) > most:  # Named gates can double the paths with each line.
            raise _TooManyPaths
        return paths

    def branch(
        literal: tuple[str, bool], taken: bool, paths: list[tuple[Value, Term]]
    ) -> Iterator[tuple[Value, Term]]:
        test, step = (
            atoms.tests[atoms.index[literal[0]]],
            literal_term(atoms, literal[0], literal[1] == taken),
        )
        every = atoms.every_outcome(test) << first_bits(atoms)[test]
        return ((value, term | step) for value, term in paths if (term | step) & every != every)

    try:
        return fold(formula, combine) if is_tree(formula) else None
    except _TooManyPaths:
        return None


class _Paths:
    """A set of paths is a bit mask."""

    def __init__(self, paths: list[tuple[Value, Term]], atoms: Atoms) -> None:
        self.literals = [list(literals_of(term, atoms)) for _, term in paths]
        self.killed = killed_by([term for _, term in paths], atoms)
        self.true = sum(1 << path for path, (value, _) in enumerate(paths) if value)
        self._neighbours: dict[int, list[tuple[int, int]]] = {}

    def neighbours(self, path: int) -> list[tuple[int, int]]:
        """For each test on a path to true, the paths to false that only this test keeps apart from it."""
        if path not in self._neighbours:
            apart = {
                test: reduce(and_, (kills for s, kills in enumerate(self.killed[test]) if mask >> s & 1))
                for test, mask in self.literals[path]
            }
            self._neighbours[path] = [
                (test, own & ~reduce(or_, (apart[other] for other in apart if other != test), self.true))
                for test, own in apart.items()
            ]
        return self._neighbours[path]


@dataclass(frozen=True)
class LivePaths(Function):
    """The paths that agree with the outcomes so far. Each still has an input, so nothing is missed."""

    paths: _Paths
    live: int
    tested: int = field(default=0, compare=False)  # a bit mask; the live paths alone fix the function

    @property
    def value(self) -> bool | None:
        true = self.live & self.paths.true
        return True if true == self.live else None if true else False

    @cached_property
    def support(self) -> frozenset[int]:
        effort.spend(nodes=self.live.bit_count())
        pairs = (pair for path in self._to_true() for pair in self.paths.neighbours(path))
        return frozenset(test for test, others in pairs if others & self.live)

    def after(self, test: int, outcome: int) -> "LivePaths":
        return LivePaths(self.paths, self.live & ~self.paths.killed[test][outcome], self.tested | 1 << test)

    def probability(self, chances: Floats) -> float:
        def chance(test: int, mask: int) -> float:
            return (
                1.0 if self.tested >> test & 1 else sum(p for s, p in enumerate(rows[test]) if mask >> s & 1)
            )

        rows = chances.tolist()
        return math.fsum(
            math.prod(chance(*own) for own in self.paths.literals[path]) for path in self._to_true()
        )

    def _to_true(self) -> Iterator[int]:
        paths = self.live & self.paths.true
        while paths:
            yield (path := paths.bit_length() - 1)
            paths ^= 1 << path


def live_paths(predicate: Predicate) -> LivePaths | None:
    paths = tree_paths(predicate.formula, predicate.atoms, MOST_FOLLOWED)
    return LivePaths(_Paths(paths, predicate.atoms), (1 << len(paths)) - 1) if paths else None
