"""A reduced ordered decision diagram as plain data, which can be hashed and pickled.

From Bryant, "Graph-Based Algorithms for Boolean Function Manipulation", with a branch for each outcome.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import TypeVar

from sbfe.function.base import Function
from sbfe.model import budget, effort
from sbfe.model.arrays import Floats
from sbfe.model.lazy import cached_property

MAX_NODES = 100_000  # Python takes about a third of a second to copy so many.

Vertex = TypeVar("Vertex", bound=Hashable)


@dataclass(frozen=True)
class Diagram(Function):
    """Ids 0 and 1 are false and true. `nodes[i]` has id `i + 2`, and is a test with an id for each outcome.

    Invariant: no two nodes are equal, no node has all its children equal, and the nodes are numbered as a
    depth-first walk leaves them. So two restrictions of a diagram are equal exactly when they are the same
    function, and every test that appears can change the value.
    """

    nodes: tuple[tuple[int, tuple[int, ...]], ...]
    root: int

    @property
    def value(self) -> bool | None:
        return bool(self.root) if self.root < 2 else None

    @cached_property
    def support(self) -> frozenset[int]:
        return frozenset(test for test, _ in self.nodes)

    @cached_property
    def _size(self) -> int:
        return sum(1 + len(children) for _, children in self.nodes)

    def after(self, test: int, outcome: int) -> "Diagram":
        if test not in self.support:
            return self
        effort.spend(nodes=self._size, calls=4)
        nodes = self.nodes

        def split(vertex: int) -> tuple[int, Sequence[int]]:
            node = nodes[vertex - 2]
            return (test, node[1][outcome : outcome + 1]) if node[0] == test else node

        return reduced(self.root, 0, 1, split)

    def probability(self, chances: Floats) -> float:
        by_test, of_true = chances.tolist(), [0.0, 1.0]
        for test, children in self.nodes:
            of_true.append(sum(map(mul, by_test[test], map(of_true.__getitem__, children))))
        return of_true[self.root]

    def witness(self) -> dict[int, int]:
        """Outcomes that make a satisfiable function true."""
        outcomes, vertex = {}, self.root
        while vertex > 1:
            test, children = self.nodes[vertex - 2]
            outcomes[test], vertex = next((s, child) for s, child in enumerate(children) if child)
        return outcomes


def reduced(
    root: Vertex, false: Vertex, true: Vertex, split: Callable[[Vertex], tuple[int, Sequence[Vertex]]]
) -> Diagram:
    """Reduce any ordered diagram, given as a way to `split` a vertex into its test and its children."""
    budget.check()
    ids = {false: 0, true: 1}
    id_of = ids.__getitem__
    unique: dict[tuple[int, tuple[int, ...]], int] = {}
    stack = [] if root in ids else [(root, split(root))]
    while stack:
        vertex, (test, children) = stack[-1]
        for child in children:
            if child not in ids:
                stack.append((child, split(child)))
                break
        else:
            stack.pop()
            below = tuple(map(id_of, children))
            is_redundant = below.count(below[0]) == len(below)
            ids[vertex] = below[0] if is_redundant else unique.setdefault((test, below), len(unique) + 2)
    return Diagram(tuple(unique), ids[root])
