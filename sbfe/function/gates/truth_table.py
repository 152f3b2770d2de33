"""Truth tables as Python integers: bit x is the value on row x, where test 0 is the top bit of x."""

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
from sbfe.model import budget
from sbfe.model.arrays import Bools

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys((">=", "atleast", "maj"), operator.ge),
    **dict.fromkeys(("<=", "atmost"), operator.le),
    **dict.fromkeys(("=", "exactly"), operator.eq),
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}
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
    """Makes and reads the tables over `count` tests."""

    def __init__(self, count: int) -> None:
        self.count, self.rows = count, 1 << count
        self.true = (1 << self.rows) - 1
        ones = [self._column(test) for test in range(count)]
        self.literals = [(self.true ^ column, column) for column in ones]  # by test, then outcome

    def _column(self, test: int) -> int:
        run = self.rows >> (test + 1)
        column, length = ((1 << run) - 1) << run, 2 * run
        while length < self.rows:
            column, length = column | column << length, 2 * length
        return column

    def pack(self, values: Bools) -> int:
        return int.from_bytes(np.packbits(values, bitorder="little").tobytes(), "little")

    def unpack(self, table: int) -> Bools:
        packed = np.frombuffer(table.to_bytes((self.rows + 7) // 8, "little"), np.uint8)
        return np.unpackbits(packed, count=self.rows, bitorder="little").view(np.bool_)

    def changes(self, table: int, test: int) -> int:
        """The rows with `test` at 0 where setting it to 1 changes the value."""
        return (table ^ table >> (self.rows >> (test + 1))) & self.literals[test][0]

    def sums(self, terms: Iterable[tuple[int, int]], constant: int) -> NDArray[Any]:
        """On each row, `constant` plus the weights of the true tables among (table, weight) `terms`."""
        terms = list(terms)
        fits = abs(constant) + sum(abs(weight) for _, weight in terms) < 1 << 62
        total = np.full(self.rows, constant, np.int64 if fits else object)
        for table, weight in terms:
            budget.check()
            total += self.unpack(table).astype(total.dtype) * weight
        return total

    def of(self, formula: Node, index: Mapping[str, int]) -> int:
        def combine(node: Node, below: list[list[int]]) -> list[int]:
            budget.check()
            operands = [table for tables in below for table in tables]
            return operands if isinstance(node, syntax.Sum) else [self._table(node, operands, index)]

        return fold(formula, combine)[0]

    def _table(self, node: Node, operands: list[int], index: Mapping[str, int]) -> int:
        match node:
            case syntax.Const():
                return self.true if node.value else 0
            case syntax.Var():
                return self.literals[index[node.name]][1]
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
                return self._typed([index[name] for name in node.names], node.bits)
        return operands[0]  # a CNF and a DNF of one function

    def _compare(
        self, weights: Sequence[Fraction | int], operands: list[int], op: str, bound: Fraction | int
    ) -> int:
        scale = math.lcm(bound.denominator, *(weight.denominator for weight in weights))
        terms = zip(operands, (int(weight * scale) for weight in weights), strict=True)
        return self.pack(COMPARISONS[op](self.sums(terms, -int(bound * scale)), 0))

    def _typed(self, tests: list[int], bits: str) -> int:
        values = (np.frombuffer(bits.encode(), np.uint8) == ord("1")).reshape((2,) * len(tests))
        shape = [2 if test in tests else 1 for test in range(self.count)]
        in_order = values.transpose(np.argsort(tests)).reshape(shape)
        return self.pack(np.broadcast_to(in_order, (2,) * self.count).ravel())
