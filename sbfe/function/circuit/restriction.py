"""What is left of a large formula: its modular diagram, which is never copied, and the outcomes so far."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbfe.function.circuit.modular import ModularDiagram
from sbfe.function.circuit.sum_product import PRIME, leaves_of
from sbfe.function.gates.propagation import open_tests, values
from sbfe.model.arrays import Outcomes
from sbfe.model.assignment import UNTESTED, PackedAssignment, as_rows, packed_with
from sbfe.model.lazy import cached_property


@dataclass(frozen=True)
class Restriction:
    """Without an exact diagram, only the gates can tell its value, and they may tell it late."""

    diagram: ModularDiagram
    seen: PackedAssignment

    def after(self, test: int, outcome: int) -> "Restriction":
        return Restriction(self.diagram, packed_with(self.seen, test, outcome))

    @cached_property
    def value(self) -> bool | None:
        found = values_of(self.diagram, as_rows([self.seen]))[0]
        return None if found == UNTESTED else bool(found)

    @cached_property
    def support(self) -> frozenset[int]:
        return supports_of(self.diagram, as_rows([self.seen]))[0]

    @property
    def waits(self) -> bool:
        return "support" not in vars(self)

    def probability(self, p: Sequence[float]) -> float:
        seen = as_rows([self.seen])[0]
        return self.diagram.probability(np.where(seen == UNTESTED, p, seen))


def work_out(restrictions: Sequence[Restriction]) -> None:
    """Find the value and the support of many restrictions of one diagram, far quicker than one by one."""
    if waiting := [left for left in restrictions if left.waits]:
        diagram, seen = waiting[0].diagram, as_rows([left.seen for left in waiting])
        for at in diagram.paths.batches(len(seen)):
            found = zip(
                waiting[at], values_of(diagram, seen[at]), supports_of(diagram, seen[at]), strict=True
            )
            for left, value, support in found:
                vars(left).update(value=None if value == UNTESTED else bool(value), support=support)


def values_of(diagram: ModularDiagram, seen: Outcomes) -> Outcomes:
    found = values(diagram.graph, seen)
    if diagram.exact and not diagram.graph.unate and UNTESTED in found:
        allowed = np.repeat(seen.T[:, None] != np.array([[1], [0]]), 2, axis=2)
        ends = np.tile([False, True], len(seen))
        can_be = diagram.paths.sums(leaves_of(allowed, False, True, ends))[diagram.paths.root]
        return np.where(can_be[::2] & can_be[1::2], UNTESTED, can_be[1::2])
    return found


def supports_of(diagram: ModularDiagram, seen: Outcomes) -> list[frozenset[int]]:
    """A test matters if the probability, as a polynomial, varies with it.

    That is tried at a random point modulo a prime, where a slope is 0 by luck once in two billion times.
    """
    matters = open_tests(diagram.graph, seen)
    if diagram.exact:
        point = np.random.default_rng(0).integers(2, PRIME, (seen.shape[1], 1))
        p = np.where(seen.T == UNTESTED, point, seen.T)
        sums = diagram.paths.sums(leaves_of(np.stack([(1 - p) % PRIME, p], axis=1), 0, 1), PRIME)
        slopes = diagram.paths.derivatives(sums, PRIME)
        matters = matters & (slopes[:, 0] != slopes[:, 1]).T
    return [frozenset(np.flatnonzero(row).tolist()) for row in matters]
