"""Recognises linear forms in a syntax tree, and scales them to integers."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sbfe.formula.syntax import Compare, Const, Count, Gate, Node, Not, Sum, as_literal
from sbfe.function.atoms import Atoms
from sbfe.function.score.threshold import Threshold

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys((">=", "atleast", "maj"), operator.ge),
    **dict.fromkeys(("<=", "atmost"), operator.le),
    **dict.fromkeys(("=", "exactly"), operator.eq),
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}


@dataclass(frozen=True)
class LinearForm:
    """`constant` plus the weights of the atoms that are true."""

    weights: Mapping[int, Fraction]
    constant: Fraction

    def __sub__(self, other: "LinearForm") -> "LinearForm":
        atoms = {**self.weights, **other.weights}
        weights = {j: self.weights.get(j, Fraction(0)) - other.weights.get(j, 0) for j in atoms}
        return LinearForm(weights, self.constant - other.constant)


def linear_form(total: Sum, index: Mapping[str, int]) -> LinearForm | None:
    """Collect the terms of a sum of literals; None if it has any other operand."""
    weights: dict[int, Fraction] = {}
    constant = total.constant
    for weight, operand in zip(total.weights, total.operands, strict=True):
        if isinstance(operand, Const):
            constant += weight * operand.value
            continue
        literal = as_literal(operand)
        if literal is None:
            return None
        atom, positive = index[literal[0]], literal[1]
        weights[atom] = weights.get(atom, Fraction(0)) + (weight if positive else -weight)
        constant += 0 if positive else weight
    return LinearForm(weights, constant)


def common_denominator(forms: Sequence[LinearForm]) -> int:
    return math.lcm(*(x.denominator for form in forms for x in (form.constant, *form.weights.values())))


def at_least_zero(form: LinearForm, scale: int, atoms: Atoms, *, strict: bool = False) -> Threshold:
    added: dict[int, list[int]] = {}
    for atom, weight in form.weights.items():
        test, mask, whole = atoms.tests[atom], atoms.masks[atom], int(weight * scale)
        earlier = added.get(test) or [0] * atoms.arities[test]
        added[test] = [points + whole * (mask >> outcome & 1) for outcome, points in enumerate(earlier)]
    terms = tuple((test, tuple(added[test])) for test in sorted(added) if any(added[test]))
    return Threshold(terms, strict - int(form.constant * scale))


def as_inequality(node: Node, atoms: Atoms) -> Threshold | None:
    """`node` as a threshold, if it is one inequality or a one-sided count of distinct literals."""
    if isinstance(node, Count) and node.op != "exactly":
        return _count_of_literals(node.operands, "<=" if node.op == "atmost" else ">=", node.k, atoms)
    if not isinstance(node, Compare) or node.op in ("=", "!="):
        return None
    left, right = linear_form(node.left, atoms.index), linear_form(node.right, atoms.index)
    if left is None or right is None:
        return None
    difference = left - right if node.op in (">=", ">") else right - left
    return at_least_zero(difference, common_denominator([difference]), atoms, strict=node.op in (">", "<"))


def as_threshold(node: Node, atoms: Atoms) -> Threshold | None:
    """Like `as_inequality`, and also a literal, an AND or OR of literals, or a negation of these."""
    negated = False
    while isinstance(node, Not):
        node, negated = node.operand, not negated
    if isinstance(node, Gate) and node.op in ("and", "or"):
        found = _count_of_literals(node.operands, ">=", len(node.operands) if node.op == "and" else 1, atoms)
    else:
        found = as_inequality(node, atoms) or _count_of_literals((node,), ">=", 1, atoms)
    return found.negated() if found and negated else found


def _count_of_literals(operands: tuple[Node, ...], op: str, k: int, atoms: Atoms) -> Threshold | None:
    form = linear_form(Sum((Fraction(1),) * len(operands), operands), atoms.index)
    if form is None or len(form.weights) < len(operands):
        return None
    bound = LinearForm({}, Fraction(k))
    return at_least_zero(form - bound if op == ">=" else bound - form, 1, atoms)
