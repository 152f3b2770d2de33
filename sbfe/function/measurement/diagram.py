"""A decision diagram whose tests have any number of outcomes, and whose ends are answers."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError

from sbfe.formula.syntax import variables_of
from sbfe.function.diagram.bdd import GateBuilder, TooManyNodes
from sbfe.function.rule import Rule, Value
from sbfe.model import budget, effort
from sbfe.model.lazy import cached_property

Vertex = TypeVar("Vertex", bound=Hashable)
MAX_NODES = 20_000
_TOO_LARGE = "the formula's decision diagram is too large"


@dataclass(frozen=True)
class ManyDiagram:
    """The first ids are the answers. `nodes` follow, children first, each a test and its ids by outcome."""

    answers: tuple[Value, ...]
    nodes: tuple[tuple[int, tuple[int, ...]], ...]
    root: int

    @property
    def value(self) -> Value | None:
        return None if self.nodes else self.answers[self.root]

    @cached_property
    def support(self) -> frozenset[int]:
        return frozenset(test for test, _ in self.nodes)

    def after(self, test: int, outcome: int) -> "ManyDiagram":
        if test not in self.support:
            return self
        effort.spend(2e-5 + sum(4 + len(children) for _, children in self.nodes) * 8e-7)
        ends = len(self.answers)

        def split(vertex: int) -> tuple[int, Sequence[int]]:
            node = self.nodes[vertex - ends]
            return (test, node[1][outcome : outcome + 1]) if node[0] == test else node

        return _reduced(self.answers, self.root, range(ends), split, MAX_NODES)

    def chances(self, chances: Sequence[Sequence[float]]) -> dict[Value, float]:
        """Of each answer, given those of each test's outcomes."""
        reach = [0.0] * (len(self.answers) + len(self.nodes))
        reach[self.root] = 1.0
        for vertex, (test, children) in reversed(list(enumerate(self.nodes, len(self.answers)))):
            for child, p in zip(children, chances[test], strict=False):
                reach[child] += reach[vertex] * p
        return dict(zip(self.answers, reach, strict=False))


def _reduced(
    answers: tuple[Value, ...],
    root: Vertex,
    ends: Sequence[Vertex],
    split: Callable[[Vertex], tuple[int, Sequence[Vertex]]],
    most_nodes: int,
) -> ManyDiagram:
    """Numbered in one fixed order, so that equal functions are equal."""
    ids = {end: number for number, end in enumerate(ends)}
    unique: dict[tuple[int, tuple[int, ...]], int] = {}
    stack = [] if root in ids else [(root, split(root))]
    budget.check()
    while stack:
        vertex, (test, children) = stack[-1]
        if (child := next((child for child in children if child not in ids), None)) is not None:
            stack.append((child, split(child)))
            continue
        stack.pop()
        below = tuple(ids[child] for child in children)
        ids[vertex] = (
            below[0] if len(set(below)) == 1 else unique.setdefault((test, below), len(ends) + len(unique))
        )
        if len(unique) > most_nodes:
            raise TooManyNodes(_TOO_LARGE)
    return ManyDiagram(answers, tuple(unique), ids[root])


class Encoding:
    """A rule's answers as BDDs. Each outcome but a test's last is a variable; the first true one counts."""

    def __init__(self, rule: Rule, most_nodes: int) -> None:
        atoms = rule.atoms
        self._arities, self._test_at, self._firsts = atoms.arities, list[int](), dict[int, int]()
        used = [atoms.index[name] for name in variables_of(rule.formula)]
        for test in dict.fromkeys(atoms.tests[atom] for atom in used):
            self._firsts[test] = len(self._test_at)
            self._test_at += [test] * (atoms.arities[test] - 1)
        self.builder = GateBuilder(len(self._test_at), 50 * most_nodes)
        try:
            leaves = {1 + atom: self._atom(atoms.tests[atom], atoms.masks[atom]) for atom in used}
        except DDMemoryError:
            raise TooManyNodes(_TOO_LARGE) from None
        tops = (self.builder.function_of(graph.gates, graph.output >> 1, leaves) for graph in rule.graphs)
        self.functions = tuple(
            ~f if graph.output & 1 else f for f, graph in zip(tops, rule.graphs, strict=True)
        )

    def _atom(self, test: int, mask: int) -> BDDFunction:
        *others, function = (
            self.builder.true if mask >> s & 1 else self.builder.false for s in range(self._arities[test])
        )
        for outcome, holds in reversed(list(enumerate(others))):
            function = self.builder.manager.var(self._firsts[test] + outcome).ite(holds, function)
        return function

    def top_test(self, functions: Sequence[BDDFunction]) -> int:
        return self._test_at[
            min(level for function in functions if (level := function.node_var()) is not None)
        ]

    def by_outcome(self, function: BDDFunction, test: int) -> list[BDDFunction]:
        """No test above this one may matter to the function."""
        first, found = self._firsts[test], []
        for level in range(first, first + self._arities[test] - 1):
            cofactors = function.cofactors() if function.node_var() == level else None
            taken, function = cofactors or (function, function)
            found.append(taken)  # which does not look at the test's later variables
        return [*found, function]


def many_diagram(rule: Rule, most_nodes: int = MAX_NODES) -> ManyDiagram:
    """Raises TooManyNodes."""
    encoding = Encoding(rule, most_nodes)
    count, true, false = len(rule.answers), encoding.builder.true, encoding.builder.false

    def split(functions: tuple[BDDFunction, ...]) -> tuple[int, list[tuple[BDDFunction, ...]]]:
        budget.check()
        test = encoding.top_test(functions)
        return test, list(zip(*(encoding.by_outcome(function, test) for function in functions), strict=True))

    ends = [tuple(true if other == answer else false for other in range(count)) for answer in range(count)]
    return _reduced(rule.answers, encoding.functions, ends, split, most_nodes)
