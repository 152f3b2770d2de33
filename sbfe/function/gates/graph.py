"""Any formula as a graph of threshold gates over signed inputs, which is linear in the formula's size.

Wire 0 is false, wire 1 + j is test j, and each gate adds the next. A signal is 2 × wire, plus 1 if negated.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from sbfe.formula import syntax
from sbfe.formula.syntax import Node, fold
from sbfe.model import budget
from sbfe.model.lazy import cached_property

FALSE, TRUE = 0, 1
RISES, FALLS = 1, 2  # bits of a polarity; a test with both is binate
_COUNT_OPS = {"atleast": ">=", "maj": ">=", "atmost": "<=", "exactly": "="}


class ThresholdGate(NamedTuple):
    """True when the weights of its true inputs come to `need`. An and is the negation of an or."""

    inputs: tuple[int, ...]
    weights: tuple[int, ...]  # positive, falling, and none above `need`
    need: int

    @property
    def is_or(self) -> bool:
        return self.need == 1


def or_gate(inputs: Iterable[int]) -> ThresholdGate:
    signals = tuple(inputs)
    return ThresholdGate(signals, (1,) * len(signals), 1)


@dataclass(frozen=True, eq=False)
class GateGraph:
    tests: int
    gates: dict[int, ThresholdGate]  # by wire, each after its inputs; all lead to the output
    output: int

    @classmethod
    def of(cls, formula: Node, index: Mapping[str, int]) -> "GateGraph":
        wiring = _Wiring(index)
        (output,) = fold(formula, wiring.combine)
        return cls.reachable(len(index), {wire: gate for gate, wire in wiring.wires.items()}, output)

    @classmethod
    def reachable(cls, tests: int, gates: Mapping[int, ThresholdGate], output: int) -> "GateGraph":
        kept: dict[int, ThresholdGate] = {}
        stack = [(output >> 1, False)]
        while stack:
            wire, expanded = stack.pop()
            if expanded:
                kept[wire] = gates[wire]
            elif wire in gates and wire not in kept:
                stack += [(wire, True), *((signal >> 1, False) for signal in reversed(gates[wire].inputs))]
        return cls(tests, kept, output)

    @cached_property
    def size(self) -> int:
        return 1 + sum(len(gate.inputs) for gate in self.gates.values())

    @cached_property
    def polarities(self) -> list[int]:
        """For each test, how the wiring lets the output move with it; 0 if it is not wired in."""
        signs = {self.output >> 1: FALLS if self.output & 1 else RISES}
        for wire, gate in reversed(self.gates.items()):
            for signal in gate.inputs:
                signs[signal >> 1] = signs.get(signal >> 1, 0) | signed(signs[wire], signal)
        return [signs.get(1 + test, 0) for test in range(self.tests)]

    @property
    def unate(self) -> bool:
        """Then a certificate shows in the gates themselves, one by one."""
        return RISES | FALLS not in self.polarities


def signed(polarity: int, signal: int) -> int:
    return (polarity & RISES) << 1 | polarity >> 1 if signal & 1 else polarity


class _Wiring:
    """Equal gates get one wire, and constants are folded away."""

    def __init__(self, index: Mapping[str, int]) -> None:
        self._index = index
        self.wires: dict[ThresholdGate, int] = {}

    def combine(self, node: Node, below: list[list[int]]) -> list[int]:
        """One signal for a formula; for a sum, one for each operand."""
        budget.check()
        operands = [signal for signals in below for signal in signals]
        return operands if isinstance(node, syntax.Sum) else [self._signal(node, operands)]

    def _signal(self, node: Node, operands: list[int]) -> int:
        match node:
            case syntax.Const():
                return int(node.value)
            case syntax.Var():
                return 2 + 2 * self._index[node.name]
            case syntax.Not():
                return operands[0] ^ 1
            case syntax.Gate():
                return self._connective(node.op, operands)
            case syntax.Count():
                return self._compare([1] * len(operands), operands, _COUNT_OPS[node.op], node.k)
            case syntax.Compare():
                weights = [*node.left.weights, *(-weight for weight in node.right.weights)]
                return self._compare(weights, operands, node.op, node.right.constant - node.left.constant)
            case syntax.IfElse():
                return self._choice(*operands)
            case syntax.Table():
                return self._table(node)
        return operands[0]  # a CNF and a DNF of one function

    def _connective(self, op: str, operands: list[int]) -> int:
        if op in ("xor", "iff"):
            flip = op == "iff"
            return reduce(lambda b, a: self._choice(a, b ^ 1, b) ^ flip, reversed(operands))
        if op == "implies":
            return self._any([*(signal ^ 1 for signal in operands[:-1]), operands[-1]])
        return (self._any if op in ("or", "nor") else self._all)(operands) ^ (op in ("nand", "nor"))

    def _any(self, signals: Sequence[int]) -> int:
        return self._at_least([(1, signal) for signal in signals], 1)

    def _all(self, signals: Sequence[int]) -> int:
        return self._any([signal ^ 1 for signal in signals]) ^ 1

    def _choice(self, condition: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        if TRUE in (then, otherwise):  # this keeps a monotone function's wiring monotone
            return self._any([condition, otherwise] if then == TRUE else [condition ^ 1, then])
        return self._any([self._all([condition, then]), self._all([condition ^ 1, otherwise])])

    def _table(self, table: syntax.Table) -> int:
        layer = [int(bit) for bit in table.bits]
        for name in reversed(table.names):
            pairs = list(zip(layer[1::2], layer[::2], strict=True))
            made = {pair: self._choice(2 + 2 * self._index[name], *pair) for pair in dict.fromkeys(pairs)}
            layer = [made[pair] for pair in pairs]
            budget.check()
        return layer[0]

    def _compare(
        self, weights: Sequence[Fraction | int], operands: list[int], op: str, bound: Fraction | int
    ) -> int:
        scale = math.lcm(bound.denominator, *(weight.denominator for weight in weights))
        terms = [(int(weight * scale), signal) for weight, signal in zip(weights, operands, strict=True)]
        need = int(bound * scale)
        if op in ("=", "!="):
            equal = self._all([self._at_least(terms, need), self._at_least(terms, need + 1) ^ 1])
            return equal ^ (op == "!=")
        return self._at_least(terms, need + (op in (">", "<="))) ^ (op in ("<", "<="))

    def _at_least(self, terms: Iterable[tuple[int, int]], need: int) -> int:
        by_wire: dict[int, int] = {}
        for weight, signal in terms:
            need -= weight * (signal & 1)
            if signal > TRUE:
                by_wire[signal >> 1] = by_wire.get(signal >> 1, 0) + (-weight if signal & 1 else weight)
        need -= sum(weight for weight in by_wire.values() if weight < 0)
        sizes = {
            2 * wire + (weight < 0): min(abs(weight), need) for wire, weight in by_wire.items() if weight
        }
        total = sum(sizes.values())
        if need <= 0 or total < need:
            return int(need <= 0)
        if len(sizes) == 1:
            return next(iter(sizes))
        if (lightest := min(sizes.values())) == need:
            return self._wire(or_gate(sizes))
        if total - lightest < need:
            return self._all(list(sizes))
        inputs, unit = sorted(sizes, key=lambda signal: -sizes[signal]), math.gcd(*sizes.values())
        return self._wire(
            ThresholdGate(tuple(inputs), tuple(sizes[s] // unit for s in inputs), -(-need // unit))
        )

    def _wire(self, gate: ThresholdGate) -> int:
        return 2 * self.wires.setdefault(gate, 1 + len(self._index) + len(self.wires))
