"""What is left of a rule that is too large for a diagram. Only its gates can tell, and they may tell late."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbfe.function.gates.propagation import open_tests, values
from sbfe.function.rule import Rule, Value
from sbfe.model import effort
from sbfe.model.assignment import PackedAssignment, as_rows
from sbfe.model.lazy import cached_property


@dataclass(frozen=True)
class ByGates:
    rule: Rule
    seen: PackedAssignment  # of the atoms

    def after(self, test: int, outcome: int) -> "ByGates":
        return ByGates(self.rule, self.rule.atoms.settled_by(self.seen, test, outcome))

    @cached_property
    def _known(self) -> tuple[Value | None, frozenset[int]]:
        return _worked_out([self])[0]

    @property
    def waits(self) -> bool:
        return "_known" not in vars(self)

    @property
    def value(self) -> Value | None:
        return self._known[0]

    @property
    def support(self) -> frozenset[int]:
        return self._known[1]


def work_out(remainders: Sequence[ByGates]) -> None:
    """Many of one rule, far quicker than one by one."""
    if waiting := [left for left in remainders if left.waits]:
        for left, known in zip(waiting, _worked_out(waiting), strict=True):
            vars(left)["_known"] = known


def _worked_out(remainders: Sequence[ByGates]) -> list[tuple[Value | None, frozenset[int]]]:
    rule, seen = remainders[0].rule, as_rows([left.seen for left in remainders])
    effort.spend(len(rule.graphs) * len(rule.atoms.tests) * 5e-6 + len(seen) * 2e-5)
    truths = np.array([values(graph, seen) for graph in rule.graphs]).T
    still_open = np.logical_or.reduce([open_tests(graph, seen) for graph in rule.graphs])
    tests, found = np.array(rule.atoms.tests), list[tuple[Value | None, frozenset[int]]]()
    for truth, atoms in zip(truths, still_open, strict=True):
        possible = np.flatnonzero(truth == 1 if 1 in truth else truth)
        settled = len(possible) == 1
        found.append(
            (rule.answers[possible[0]], frozenset()) if settled else (None, frozenset(tests[atoms].tolist()))
        )
    return found
