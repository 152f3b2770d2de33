"""Read-once formulas of symmetric gates: and, or, parity and counting.

A gate's pattern is a set of bits: bit c is the gate's value when c of its inputs are true.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from sbfe.formula import syntax
from sbfe.formula.syntax import Node, fold
from sbfe.function.score.linear import COMPARISONS

Leaf = TypeVar("Leaf", bound=Hashable)
_Key = TypeVar("_Key", bound=Hashable)
_NOT = 0b01


class SymmetricGate(NamedTuple):
    pattern: int
    inputs: tuple[int, ...]

    @property
    def needs(self) -> int | None:
        """k, if the gate is true when at least k inputs are."""
        lowest = self.pattern & -self.pattern
        return lowest.bit_length() - 1 if self.pattern + lowest == 2 << len(self.inputs) else None


def at_least(k: int, count: int) -> int:
    return (2 << count) - (1 << k)


def _parity(count: int) -> int:
    return ((4 << 2 * count) - 1) // 3 * 2 & at_least(0, count)


@dataclass(frozen=True)
class ReadOnceFormula:
    """Wires 0 to n - 1 are the tests, and each gate adds the next wire. The last gate is the output."""

    gates: tuple[SymmetricGate, ...]


class _NotReadOnce(Exception):
    pass


def as_read_once(formula: Node, index: Mapping[str, int]) -> ReadOnceFormula | None:
    """`formula` as it is spelled, if it uses no variable or gate twice and has only symmetric gates."""
    gates: list[SymmetricGate] = []
    used: set[int] = set()

    def add(pattern: int, *inputs: int) -> int:
        expected = len(used) + len(inputs)
        used.update(inputs)
        if len(used) < expected:
            raise _NotReadOnce
        gates.append(SymmetricGate(pattern, inputs))
        return len(index) + len(gates) - 1

    def combine(node: Node, below: list[list[int]]) -> list[int]:
        wires = [wire for part in below for wire in part]
        match node:
            case syntax.Var():
                return [index[node.name]]
            case syntax.Const():
                return [add(int(node.value))]
            case syntax.Not():
                return [add(_NOT, *wires)]
            case syntax.Sum():
                return wires
            case syntax.Gate():
                if node.op == "implies":
                    wires[:-1] = [add(_NOT, wire) for wire in wires[:-1]]
                return [add(_gate_pattern(node.op, len(wires)), *wires)]
            case syntax.Count():
                return [add(_counting(node.op, Fraction(1), len(wires), Fraction(node.k)), *wires)]
            case syntax.Compare():
                weights = [*node.left.weights, *(-weight for weight in node.right.weights)]
                if len(sizes := set(map(abs, weights))) == 1:
                    bound = node.right.constant - node.left.constant - sum(w for w in weights if w < 0)
                    wires = [
                        wire if w > 0 else add(_NOT, wire) for wire, w in zip(wires, weights, strict=True)
                    ]
                    return [add(_counting(node.op, sizes.pop(), len(wires), bound), *wires)]
        raise _NotReadOnce

    try:
        add(at_least(1, 1), *fold(formula, combine))
    except _NotReadOnce:
        return None
    return ReadOnceFormula(tuple(gates))


def _counting(op: str, size: Fraction, count: int, bound: Fraction) -> int:
    return sum(COMPARISONS[op](ones * size, bound) << ones for ones in range(count + 1))


def _gate_pattern(op: str, count: int) -> int:
    if op in ("xor", "iff"):
        pattern, negated = _parity(count), op == "iff" and count % 2 == 0
    else:
        pattern, negated = at_least(count if op in ("and", "nand") else 1, count), op in ("nand", "nor")
    return pattern ^ at_least(0, count) if negated else pattern


class FormulaStore(Generic[Leaf]):
    """Simplified formulas, each stored once under a number. 0 and 1 are the constants.

    Inputs are sorted, negations are pushed through monotone gates, and an or in an or is flattened.
    """

    def __init__(self) -> None:
        self.gates: dict[int, SymmetricGate] = {}
        self.labels: dict[int, Leaf] = {}
        self.negations = [1, 0]
        self._numbers: dict[Hashable, int] = {}

    def leaf(self, label: Leaf, opposite: Leaf) -> int:
        if label not in self._numbers:
            self.labels.update(self._add_pair(label, opposite))
        return self._numbers[label]

    def wires(self, read_once: ReadOnceFormula, leaves: Iterable[int]) -> list[int]:
        """The formula on each wire, given those of the tests."""
        wires = list(leaves)
        for pattern, inputs in read_once.gates:
            wires.append(self.gate(pattern, [wires[wire] for wire in inputs]))
        return wires

    def gate(self, pattern: int, inputs: Sequence[int]) -> int:
        live = sorted(inputs)
        if live and live[0] < 2:
            ones = live.count(1)
            del live[: ones + live.count(0)]
            pattern = pattern >> ones & (2 << len(live)) - 1
        key = (pattern, tuple(live))  # equal to a Gate, and quicker to make
        return self._numbers.get(key) or self._simplified(SymmetricGate(*key))

    def _simplified(self, gate: SymmetricGate) -> int:
        count = len(gate.inputs)
        if gate.pattern in (0, at_least(0, count)):
            return gate.pattern & 1
        if gate.pattern & (gate.pattern + 1) == 0:  # at most so many: the negation of an "at least"
            return self.negations[self.gate(gate.pattern ^ at_least(0, count), gate.inputs)]
        if count == 1:
            return gate.inputs[0]
        if (k := gate.needs) in (1, count):
            flat = sorted(part for number in gate.inputs for part in self.parts(number, any_of=k == 1))
            gate = SymmetricGate(at_least(1 if k == 1 else len(flat), len(flat)), tuple(flat))
        if gate not in self._numbers:
            self.gates.update(self._add_pair(gate, self._negated(gate)))
        return self._numbers[gate]

    def parts(self, number: int, *, any_of: bool) -> tuple[int, ...]:
        """The inputs of an or (or else of an and); any other formula is its own one part."""
        gate = self.gates.get(number)
        return gate.inputs if gate and gate.needs == (1 if any_of else len(gate.inputs)) else (number,)

    def _negated(self, gate: SymmetricGate) -> SymmetricGate:
        count, k = len(gate.inputs), gate.needs
        if k is None:
            return SymmetricGate(gate.pattern ^ at_least(0, count), gate.inputs)
        return SymmetricGate(
            at_least(count - k + 1, count), tuple(sorted(self.negations[i] for i in gate.inputs))
        )

    def _add_pair(self, one: _Key, other: _Key) -> list[tuple[int, _Key]]:
        """Number a formula and its negation, which may be the same."""
        added = list(enumerate(dict.fromkeys((one, other)), len(self.negations)))
        self.negations += [number for number, _ in reversed(added)]
        self._numbers.update((key, number) for number, key in added)
        return added
