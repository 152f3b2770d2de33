"""Rewrites formulas on measurements as formulas on atoms, which the rest of the engine works with.

A measurement's values are first cut into *cells*, on which every comparison is constant. Each comparison is
then a set of cells, held as a bit mask. Cells that no set tells apart become one outcome.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import groupby, pairwise
from operator import and_, or_
from typing import NamedTuple

from sbfe.formula.syntax import (
    Compare,
    CompareOp,
    Count,
    Gate,
    Match,
    Node,
    Not,
    Parsed,
    Sum,
    Var,
    fold,
    shared,
    with_children,
)
from sbfe.function.atoms import YES, Atoms
from sbfe.function.measurement.ranges import Range
from sbfe.function.measurement.scale import NumberScale, Scale, WordScale
from sbfe.function.measurement.uses import lone_cut, uses_in
from sbfe.model.limits import MAX_VALUES

_HOLDS: dict[CompareOp, tuple[int, ...]] = {  # at these signs of left - right
    ">=": (0, 1), ">": (1,), "<=": (-1, 0), "<": (-1,), "=": (0,), "!=": (-1, 1),
}  # fmt: skip
_COUNT_OPS: dict[str, CompareOp] = {"atleast": ">=", "maj": ">=", "atmost": "<=", "exactly": "="}


class Misuse(Exception):
    """A variable's name, and the rest of a sentence about it."""


class _Cells(NamedTuple):
    """Says that a measurement is in one of these cells."""

    name: str
    mask: int


@dataclass(frozen=True)
class Lowered:
    formulas: tuple[Node, ...]
    atoms: Atoms  # A yes-or-no test's atom keeps the test's name.
    scales: dict[str, Scale]


class _Terms(NamedTuple):
    parts: list[tuple[Fraction, "_Part"]]
    constant: Fraction


_Part = Node | _Cells | _Terms


def lower(parsed: Parsed, measured: Mapping[str, Sequence[str]], names: Sequence[str] = ()) -> Lowered:
    """`measured` has each measurement's keys, which only one that is added up needs. Raises Misuse.

    `names` are the tests in order, if that differs from the order in which the formulas name them.
    """
    names, formulas = names or parsed.variables, tuple(line.body for line in parsed.lines)
    if not measured:
        return Lowered(formulas, Atoms.of_tests(names), {})
    lowering = _Lowering(parsed, measured)
    formulas = tuple(lowering.node(fold(formula, lowering.combine, lowering.share)) for formula in formulas)
    found: list[tuple[str, int, int]] = []  # each atom's name, test and set of outcomes
    scales = {}
    for test, name in enumerate(names):
        if name not in measured:
            found.append((name, test, YES))
            continue
        own = lowering.atoms[name]
        outcomes = _outcomes(len(lowering.cells[name]), list(own))
        scales[name] = _scale(lowering.cells[name], outcomes, measured[name])
        for cells, variable in own.items():
            inside = {outcome for cell, outcome in enumerate(outcomes) if cells >> cell & 1}
            found.append((variable.name, test, sum(1 << outcome for outcome in inside)))
    atoms = Atoms(
        {name: atom for atom, (name, _, _) in enumerate(found)},
        [test for _, test, _ in found],
        [mask for _, _, mask in found],
        [scales[name].arity if name in scales else 2 for name in names],
    )
    return Lowered(formulas, atoms, {name: scales[name] for name in measured})


def _cells(name: str, parsed: Parsed, keys: Sequence[str]) -> list[Range] | list[str | None]:
    uses = uses_in(parsed)
    if name in uses.as_truth:
        raise Misuse(
            name, "is a measurement, but also stands where true or false is wanted. Compare it there."
        )
    if name in uses.words:
        if name in uses.cuts or name in uses.summed:
            raise Misuse(
                name, "is compared with text and also with a number. Make both text, or both numbers."
            )
        return [*uses.words[name], None]
    if name not in uses.summed:
        ends = [None, *sorted(uses.cuts.get(name, ())), None]
        cells = [(Range(low, high), Range(high, high, True, True)) for low, high in pairwise(ends)]
        return [cell for pair in cells for cell in pair][:-1]
    points = {key: Range.read(key) for key in keys}
    if not points or not all(point and point.is_point for point in points.values()):
        raise Misuse(name, "is added up, so its values must be single numbers. List them, as in 1; 2; 3.")
    return sorted({point for point in points.values() if point}, key=lambda point: point.start)


class _Lowering:
    def __init__(self, parsed: Parsed, measured: Mapping[str, Sequence[str]]) -> None:
        self.cells = {name: _cells(name, parsed, keys) for name, keys in measured.items()}
        for name, cells in self.cells.items():
            if len(cells) > 2 * MAX_VALUES:
                raise Misuse(name, f"is compared with more values than the limit of {MAX_VALUES:,}.")
        self.atoms: dict[str, dict[int, Var]] = {name: {} for name in measured}  # by their sets of cells

    def node(self, part: _Part) -> Node:
        assert not isinstance(part, _Terms)
        if not isinstance(part, _Cells):
            return part
        if part.mask & 1:  # No atom holds the first cell, which is in outcome 0.
            return Not(self.node(_Cells(part.name, self._all(part.name) ^ part.mask)))
        own = self.atoms[part.name]
        # No typed name holds a control character.
        return own.setdefault(part.mask, Var(f"{part.name}\0{len(own)}"))

    def share(self, part: _Part) -> _Part:
        return part if isinstance(part, _Cells | _Terms) else shared(part)

    def combine(self, node: Node, below: list[_Part]) -> _Part:
        match node, below:
            case Match(), _:
                return _Cells(node.name, 1 << self.cells[node.name].index(node.text))  # type: ignore[arg-type]
            case Not(), [_Cells(name, mask)]:
                return _Cells(name, self._all(name) ^ mask)
            case Gate(op="and" | "or"), _:
                return self._joined(node, below)
            case Sum(), _:
                return _Terms(list(zip(node.weights, below, strict=True)), node.constant)
            case Compare(), [_Terms() as left, _Terms() as right]:
                if (alone := lone_cut(node)) and alone[0] in self.cells:
                    return self._cut(node.op, *alone)
                parts = [*left.parts, *((-weight, part) for weight, part in right.parts)]
                return self._comparison(parts, node.op, right.constant - left.constant)
            case Count(), _ if any(isinstance(part, _Cells) for part in below):
                return self._comparison(
                    [(Fraction(1), p) for p in below], _COUNT_OPS[node.op], Fraction(node.k)
                )
        return with_children(node, list(map(self.node, below)))

    def _all(self, name: str) -> int:
        return (1 << len(self.cells[name])) - 1

    def _joined(self, gate: Gate, below: list[_Part]) -> _Part:
        """Neighbours on one test are one atom, as for IN and BETWEEN. The order of evaluation stays."""
        parts: list[_Part] = []
        for name, group in groupby(below, lambda part: part.name if isinstance(part, _Cells) else None):
            if name is None:
                parts += group
            else:
                masks = (part.mask for part in group if isinstance(part, _Cells))
                parts.append(_Cells(name, reduce(and_ if gate.op == "and" else or_, masks)))
        return parts[0] if len(parts) == 1 else Gate(gate.op, tuple(map(self.node, parts)))

    def _ranges(self, name: str) -> list[Range]:
        return self.cells[name]  # type: ignore[return-value]

    def _cut(self, op: CompareOp, name: str, cut: Fraction, rising: bool) -> _Cells:
        cells = self._ranges(name)
        first = bisect_left(cells, Range.point(cut).start, key=lambda cell: cell.start)
        at = 1 << first if first < len(cells) and cells[first] == Range.point(cut) else 0
        by_sign = {-1: (1 << first) - 1, 0: at, 1: self._all(name) ^ at ^ ((1 << first) - 1)}
        return _Cells(name, sum(by_sign[sign if rising else -sign] for sign in _HOLDS[op]))

    def _comparison(self, parts: list[tuple[Fraction, _Part]], op: CompareOp, bound: Fraction) -> _Part:
        """All that one test adds becomes a staircase of atoms, so that the gates see its least and most."""
        terms: dict[object, tuple[Fraction, Node] | list[Fraction]] = {}
        for place, (weight, part) in enumerate(parts):
            if isinstance(part, _Cells):
                shares = [Fraction(part.mask >> cell & 1) for cell in range(len(self.cells[part.name]))]
            elif isinstance(part, Var) and part.name in self.cells:
                shares = [cell.example for cell in self._ranges(part.name)]
            else:
                terms[place] = (weight, self.node(part))
                continue
            earlier = terms.get(part.name, [Fraction(0)] * len(shares))
            assert isinstance(earlier, list)
            terms[part.name] = [total + weight * share for total, share in zip(earlier, shares, strict=True)]
        stairs: list[tuple[Fraction, Node]] = []
        for name, amounts in terms.items():
            if isinstance(amounts, tuple):
                stairs.append(amounts)
                continue
            levels = sorted(set(amounts))
            bound -= levels[0]
            masks = dict.fromkeys(levels, 0)
            for cell, amount in enumerate(amounts):
                masks[amount] |= 1 << cell
            above = self._all(str(name))
            # A test that adds a constant keeps one step of height 0, since a program would still read it.
            for lower_level, level in pairwise(levels * (1 if len(levels) > 1 else 2)):
                above ^= masks[lower_level]
                stairs.append((level - lower_level, self.node(_Cells(str(name), above))))
        total = Sum(tuple(weight for weight, _ in stairs), tuple(operand for _, operand in stairs))
        return Compare(total, op, Sum((), (), bound))


def _outcomes(cells: int, masks: Sequence[int]) -> list[int]:
    """By cell. Cells that lie in the same atoms share an outcome."""
    columns = zip(*(f"{mask:0{cells}b}"[::-1] for mask in [0, *masks]), strict=True)
    numbers: dict[tuple[str, ...], int] = {}
    return [numbers.setdefault(column, len(numbers)) for column in columns]


def _scale(cells: Sequence[Range | str | None], outcomes: list[int], keys: Sequence[str]) -> Scale:
    ranges = [cell for cell in cells if isinstance(cell, Range)]
    if not ranges:
        return WordScale([cell for cell in cells if isinstance(cell, str)], outcomes, keys)
    if ranges[0].is_point:
        return NumberScale(ranges, outcomes)
    runs = [list(run) for _, run in groupby(range(len(ranges)), outcomes.__getitem__)]
    pairs = ((ranges[run[0]], ranges[run[-1]]) for run in runs)
    joined = [Range(first.low, last.high, first.has_low, last.has_high) for first, last in pairs]
    return NumberScale(joined, [outcomes[run[0]] for run in runs])
