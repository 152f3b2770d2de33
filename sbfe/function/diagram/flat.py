"""A reduced ordered binary decision diagram as plain data, which can be hashed and pickled."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach
from sbfe.model.lazy import cached_property

MAX_NODES = 100_000
TOO_LARGE = f"the formula's decision diagram (BDD) has more than {MAX_NODES:,} nodes"

Vertex = TypeVar("Vertex", bound=Hashable)


@dataclass(frozen=True)
class Diagram:
    """Ids 0 and 1 are the constants; `nodes[i]` has id `i + 2` and is (test, id if 0, id if 1).

    Nodes are numbered in one fixed order, children first, so that two restrictions of a diagram
    are equal exactly when they are the same function.
    """

    nodes: tuple[tuple[int, int, int], ...]
    root: int

    @property
    def value(self) -> bool | None:
        return bool(self.root) if self.root < 2 else None

    @cached_property
    def support(self) -> frozenset[int]:
        return frozenset(test for test, _, _ in self.nodes)

    def after(self, test: int, outcome: int) -> "Diagram":
        if test not in self.support:
            return self
        effort.spend(len(self.nodes) * 1e-6)

        def split(vertex: int) -> tuple[int, int, int]:
            node = self.nodes[vertex - 2]
            return (test, node[1 + outcome], node[1 + outcome]) if node[0] == test else node

        return reduced(self.root, 0, 1, split)

    def probability(self, p: Sequence[float]) -> float:
        chances = [0.0, 1.0]
        for test, low, high in self.nodes:
            chances.append((1 - p[test]) * chances[low] + p[test] * chances[high])
        return chances[self.root]

    def witness(self) -> dict[int, int]:
        """Outcomes that make a satisfiable function true."""
        outcomes, vertex = {}, self.root
        while vertex > 1:
            test, low, high = self.nodes[vertex - 2]
            outcomes[test], vertex = (0, low) if low else (1, high)
        return outcomes


def reduced(
    root: Vertex, false: Vertex, true: Vertex, split: Callable[[Vertex], tuple[int, Vertex, Vertex]]
) -> Diagram:
    """Reduce any ordered diagram, given as a way to `split` a vertex into its test and two children."""
    budget.check()
    ids = {false: 0, true: 1}
    unique: dict[tuple[int, int, int], int] = {}
    stack = [] if root in ids else [(root, split(root))]
    while stack:
        vertex, (test, low, high) = stack[-1]
        if low not in ids:
            stack.append((low, split(low)))
        elif high not in ids:
            stack.append((high, split(high)))
        else:
            stack.pop()
            low_id, high_id = ids[low], ids[high]
            ids[vertex] = (
                low_id if low_id == high_id else unique.setdefault((test, low_id, high_id), len(unique) + 2)
            )
            if len(unique) > MAX_NODES:
                raise OutOfReach(TOO_LARGE)
    return Diagram(tuple(unique), ids[root])
