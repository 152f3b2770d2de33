"""Truth tables as Python integers: bit x is the value on row x, in counting order with test 0 first."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.formula import syntax
from sbfe.formula.syntax import Node, fold
from sbfe.function.atoms import Atoms, masks_of, members
from sbfe.function.score.linear import COMPARISONS
from sbfe.model import budget
from sbfe.model.arrays import Bools

_GATES: dict[str, Callable[[int, int], int]] = {
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "iff": lambda a, b: ~(a ^ b),
    "implies": lambda a, b: ~a | b,
    "nand": lambda a, b: ~(a & b),
    "nor": lambda a, b: ~(a | b),
}


class TruthTables:
    """Makes and reads the tables over tests with these numbers of outcomes."""

    def __init__(self, arities: Sequence[int]) -> None:
        self.arities, self.rows = tuple(arities), math.prod(arities)
        self.true = (1 << self.rows) - 1
        self._runs = [math.prod(arities[test + 1 :]) for test in range(len(arities))]  # rows with one outcome
        self._firsts = [self._first_outcome(test) for test in range(len(arities))]

    def _first_outcome(self, test: int) -> int:
        column, length = (1 << self._runs[test]) - 1, self._runs[test] * self.arities[test]
        while length < self.rows:
            column, length = column | column << length, 2 * length
        return column & self.true

    def having(self, test: int, outcomes: int) -> int:
        """The rows on which the test's outcome is in the set."""
        chosen = (outcome for outcome in range(self.arities[test]) if outcomes >> outcome & 1)
        return reduce(
            operator.or_, (self._firsts[test] << outcome * self._runs[test] for outcome in chosen), 0
        )

    def of_atoms(self, atoms: Atoms) -> dict[str, int]:
        return {name: self.having(atoms.tests[atom], atoms.masks[atom]) for name, atom in atoms.index.items()}

    def pack(self, values: Bools) -> int:
        return masks_of(values[None])[0]

    def unpack(self, table: int) -> Bools:
        return members([table], self.rows).ravel()

    def depends(self, table: int, test: int) -> bool:
        """Whether the value changes anywhere from one outcome of the test to the next."""
        all_but_last = (1 << self.arities[test] - 1) - 1
        return bool((table ^ table >> self._runs[test]) & self.having(test, all_but_last))

    def sums(self, terms: Iterable[tuple[int, int]], constant: int) -> NDArray[Any]:
        """On each row, `constant` plus the weights of the true tables among (table, weight) `terms`."""
        terms = list(terms)
        fits = abs(constant) + sum(abs(weight) for _, weight in terms) < 1 << 62
        total = np.full(self.rows, constant, np.int64 if fits else object)
        for table, weight in terms:
            budget.check()
            total += self.unpack(table).astype(total.dtype) * weight
        return total

    def of(self, formula: Node, variables: Mapping[str, int]) -> int:
        """`variables` has the table of each name."""

        def combine(node: Node, below: list[list[int]]) -> list[int]:
            budget.check()
            operands = [table for tables in below for table in tables]
            return operands if isinstance(node, syntax.Sum) else [self._table(node, operands, variables)]

        return fold(formula, combine)[0]

    def _table(self, node: Node, operands: list[int], variables: Mapping[str, int]) -> int:
        match node:
            case syntax.Const():
                return self.true if node.value else 0
            case syntax.Var():
                return variables[node.name]
            case syntax.Not():
                return self.true ^ operands[0]
            case syntax.Gate():
                gate = _GATES[node.op]
                return self.true & reduce(lambda right, left: gate(left, right), reversed(operands))
            case syntax.Count():
                return self._compare([1] * len(operands), operands, node.op, node.k)
            case syntax.Compare():
                weights = [*node.left.weights, *(-weight for weight in node.right.weights)]
                return self._compare(weights, operands, node.op, node.right.constant - node.left.constant)
            case syntax.IfElse():
                return operands[0] & operands[1] | ~operands[0] & operands[2]
            case syntax.Table():
                return self._typed([variables[name] for name in node.names], node.bits)
        return operands[0]  # a CNF and a DNF of one function

    def _compare(
        self, weights: Sequence[Fraction | int], operands: list[int], op: str, bound: Fraction | int
    ) -> int:
        scale = math.lcm(bound.denominator, *(weight.denominator for weight in weights))
        terms = zip(operands, (int(weight * scale) for weight in weights), strict=True)
        return self.pack(COMPARISONS[op](self.sums(terms, -int(bound * scale)), 0))

    def _typed(self, columns: list[int], bits: str) -> int:
        typed_rows = self.sums(((column, 1 << at) for at, column in enumerate(reversed(columns))), 0)
        return self.pack((np.frombuffer(bits.encode(), np.uint8) == ord("1"))[typed_rows])
