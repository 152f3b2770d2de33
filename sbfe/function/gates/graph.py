"""Any formula as a graph of threshold gates over signed inputs, which is linear in the formula's size.

A *wire* carries one truth value: wire 0 is false, wire 1 + a is atom a, and each gate adds the next. A
*signal* is a wire that may be negated: 2 × wire, plus 1 for the negation.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from sbfe.formula import syntax
from sbfe.formula.syntax import Node, fold
from sbfe.function.atoms import YES, Atoms
from sbfe.function.gates.dominance import FALLS, RISES, Dominance, wired_order
from sbfe.model import budget
from sbfe.model.lazy import cached_property

FALSE, TRUE = 0, 1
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
    atoms: Atoms
    gates: dict[int, ThresholdGate]  # by wire, each after its inputs; all lead to the output
    output: int

    @classmethod
    def of(cls, formula: Node, atoms: Atoms) -> "GateGraph":
        wiring = _Wiring(atoms)
        (output,) = fold(formula, wiring.combine)
        return cls.reachable(atoms, {wire: gate for gate, wire in wiring.wires.items()}, output)

    @classmethod
    def reachable(cls, atoms: Atoms, gates: Mapping[int, ThresholdGate], output: int) -> "GateGraph":
        kept: dict[int, ThresholdGate] = {}
        stack = [(output >> 1, False)]
        while stack:
            wire, expanded = stack.pop()
            if expanded:
                kept[wire] = gates[wire]
            elif wire in gates and wire not in kept:
                stack += [(wire, True), *((signal >> 1, False) for signal in reversed(gates[wire].inputs))]
        return cls(atoms, kept, output)

    @cached_property
    def size(self) -> int:
        return 1 + sum(len(gate.inputs) for gate in self.gates.values())

    def source(self, wire: int) -> int:
        """One wire for each independent thing: a gate is itself, and an atom is the first of its test."""
        is_atom = 0 < wire <= len(self.atoms.tests)
        return 1 + self.atoms.of_test[self.atoms.tests[wire - 1]][0] if is_atom else wire

    def arity(self, source: int) -> int:
        return 2 if source in self.gates else self.atoms.arities[self.atoms.tests[source - 1]]

    def outputs_of(self, source: int) -> list[tuple[int, int]]:
        """The wires that a source sets, each with the set of its outcomes on which the wire is true."""
        if source in self.gates:
            return [(source, YES)]
        return [
            (1 + atom, self.atoms.masks[atom]) for atom in self.atoms.of_test[self.atoms.tests[source - 1]]
        ]

    @cached_property
    def dominance(self) -> Dominance:
        """What the wiring alone shows.

        If it is unate, the gates miss no certificate: each untested test has one outcome that is the worst
        for all of its atoms at once, so judging the atoms one by one is no more cautious than it must be.
        """
        atoms, signs = self.atoms, polarities(self.gates, self.output)
        wired = (tuple((atoms.masks[atom], signs.get(1 + atom, 0)) for atom in own) for own in atoms.of_test)
        return Dominance(list(map(wired_order, atoms.arities, wired)))


def polarities(gates: dict[int, ThresholdGate], output: int) -> dict[int, int]:
    """For each wire that leads to `output`, how the wiring lets that move when the wire turns true."""
    signs = {output >> 1: _signed(RISES, output)}
    for wire, gate in reversed(gates.items()):
        for signal in gate.inputs:
            signs[signal >> 1] = signs.get(signal >> 1, 0) | _signed(signs[wire], signal)
    return signs


def _signed(polarity: int, signal: int) -> int:
    return {RISES: FALLS, FALLS: RISES}.get(polarity, polarity) if signal & 1 else polarity


class _Wiring:
    """Equal gates get one wire, and constants are folded away."""

    def __init__(self, atoms: Atoms) -> None:
        self._index, self._masks = atoms.index, atoms.masks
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
                return 2 + 2 * atom if self._masks[atom := self._index[node.name]] else FALSE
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
        return 2 * self.wires.setdefault(gate, 1 + len(self._masks) + len(self.wires))
