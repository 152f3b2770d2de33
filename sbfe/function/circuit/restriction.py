"""What is left of a large formula: its circuit, which is never copied, and the outcomes so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from sbfe.function.base import Function
from sbfe.function.circuit.circuit import Circuit
from sbfe.model.arrays import Floats
from sbfe.model.assignment import UNTESTED, PackedAssignment, as_rows, nothing_packed, packed_with
from sbfe.model.lazy import cached_property


@dataclass(frozen=True)
class Restriction(Function):
    circuit: Circuit
    seen: PackedAssignment

    merges = False

    @classmethod
    def whole(cls, circuit: Circuit) -> Self:
        return cls(circuit, nothing_packed(len(circuit.graph.atoms.arities)))

    def after(self, test: int, outcome: int) -> Self:
        return type(self)(self.circuit, packed_with(self.seen, test, outcome))

    @cached_property
    def value(self) -> bool | None:
        found = self.circuit.values(as_rows([self.seen]))[0]
        return None if found == UNTESTED else bool(found)

    @cached_property
    def support(self) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.circuit.supports(as_rows([self.seen]))).tolist())

    def probability(self, chances: Floats) -> float:
        return self.circuit.probability(chances, as_rows([self.seen]))

    @property
    def misses_certificates(self) -> bool:
        return not (self.circuit.exact or self.circuit.graph.dominance.unate)

    @property
    def needs_preparing(self) -> bool:
        return "support" not in vars(self)

    def prepare(self, functions: Sequence[Self]) -> None:
        waiting = [left for left in functions if left.needs_preparing]
        for batch in self.circuit.paths.batches(len(waiting)):
            seen = as_rows([left.seen for left in waiting[batch]])
            found = zip(waiting[batch], self.circuit.values(seen), self.circuit.supports(seen), strict=True)
            for left, value, matters in found:
                support = frozenset(np.flatnonzero(matters).tolist())
                vars(left).update(value=None if value == UNTESTED else bool(value), support=support)
