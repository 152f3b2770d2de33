"""Recognises a score, however it is spelled: points for each test's outcome, and an answer for each band.

The method is ours. From the leaves up, each node of the formula must be a step function of one thing:
either one test's outcome, or one sum. A comparison turns functions of single tests into a sum, and every
other node may combine only functions of the same thing.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from sbfe.formula import syntax
from sbfe.formula.simplify import substitute
from sbfe.formula.syntax import Answer, Const, Node, Sum, fold, with_children
from sbfe.function.atoms import Atoms
from sbfe.function.score.linear import COMPARISONS, as_threshold
from sbfe.function.score.threshold import Terms, Threshold, negated_terms
from sbfe.model.question import Value


@dataclass(frozen=True)
class Score:
    """The cuts share their terms, and rise. Between them lie the bands, each with an answer of its own.

    So the answer is certain exactly when the least and the greatest sums still possible lie in one band.
    """

    cuts: tuple[Threshold, ...]
    answers: tuple[Value, ...]  # one more than the cuts


class _Steps(NamedTuple):
    """A step function, which is `values[i]` from `cuts[i - 1]` up to just below `cuts[i]`."""

    of: int | Terms | None  # a test, a sum, or nothing if it is constant
    cuts: Sequence[int]
    values: Sequence[Value]

    def at(self, place: int) -> Value:
        return self.values[bisect_right(self.cuts, place)]

    def mirrored(self, terms: Terms) -> "_Steps":
        """The same function of `terms`, which are its own negated."""
        return _Steps(terms, [1 - cut for cut in reversed(self.cuts)], self.values[::-1])


class _NoScore(Exception):
    pass


def as_score(formula: Node, atoms: Atoms) -> Score | None:
    if threshold := as_threshold(formula, atoms):
        return Score((threshold,), (False, True))

    def combine(node: Node, below: list[list[_Steps]]) -> list[_Steps]:
        operands = [steps for part in below for steps in part]
        return operands if isinstance(node, Sum) else [_steps_of(node, operands, atoms)]

    try:
        ((terms, cuts, answers),) = fold(formula, combine)
    except _NoScore:
        return None
    # `total = 3` is false on both sides of 3, so it can be certain while the extreme sums lie in two bands.
    if not isinstance(terms, tuple) or len(set(answers)) < len(answers):
        return None
    if answers[0] is True:
        return Score((Threshold(terms, cuts[0]).negated(),), (False, True))
    return Score(tuple(Threshold(terms, cut) for cut in cuts), tuple(answers))


def _steps_of(node: Node, operands: list[_Steps], atoms: Atoms) -> _Steps:
    match node:
        case Const() | Answer():
            return _Steps(None, (), [_value(node)])
        case syntax.Var():
            test, mask = atoms.tests[atom := atoms.index[node.name]], atoms.masks[atom]
            outcomes = range(atoms.arities[test])
            return _merged(test, outcomes[1:], [bool(mask >> outcome & 1) for outcome in outcomes])
        case syntax.Table():
            raise _NoScore
    things = {steps.of for steps in operands} - {None}
    if len(things) < 2 or not all(isinstance(thing, int) for thing in things):
        return _pointwise(node, operands)
    if isinstance(node, syntax.Count):
        return _compared([Fraction(1)] * len(operands), operands, node.op, Fraction(node.k), atoms)
    if isinstance(node, syntax.Compare):
        weights = [*node.left.weights, *(-weight for weight in node.right.weights)]
        return _compared(weights, operands, node.op, node.right.constant - node.left.constant, atoms)
    raise _NoScore


def _pointwise(node: Node, operands: list[_Steps]) -> _Steps:
    """The node's value on each stretch over which all its operands are constant."""
    thing = next((steps.of for steps in operands if steps.of is not None), None)
    operands = [_aligned(steps, thing) for steps in operands]
    cuts = sorted({cut for steps in operands for cut in steps.cuts})
    values = []
    for place in [cuts[0] - 1 if cuts else 0, *cuts]:
        leaves: list[Node] = [_leaf(steps.at(place)) for steps in operands]
        if isinstance(node, syntax.Compare):
            split = len(node.left.operands)
            leaves = [with_children(node.left, leaves[:split]), with_children(node.right, leaves[split:])]
        values.append(_value(substitute(with_children(node, leaves), {})))
    return _merged(thing, cuts, values)


def _aligned(steps: _Steps, thing: int | Terms | None) -> _Steps:
    if steps.of in (None, thing):
        return steps
    if isinstance(thing, tuple) and steps.of == negated_terms(thing):
        return steps.mirrored(thing)
    raise _NoScore


def _compared(
    weights: Sequence[Fraction], operands: list[_Steps], op: str, bound: Fraction, atoms: Atoms
) -> _Steps:
    """The sum is put in lowest whole terms, so that every spelling of it is equal or just negated."""
    added: dict[int, list[Fraction]] = {}
    for weight, steps in zip(weights, operands, strict=True):
        bound -= weight * bool(steps.values[0])
        if isinstance(test := steps.of, int):
            points = added.setdefault(test, [Fraction(0)] * atoms.arities[test])
            for outcome in range(len(points)):
                points[outcome] += weight * (bool(steps.at(outcome)) - bool(steps.values[0]))
    amounts = [amount for points in added.values() for amount in points]
    unit = Fraction(
        math.gcd(*(x.numerator for x in amounts)) or 1, math.lcm(*(x.denominator for x in amounts))
    )
    terms = tuple((j, tuple(int(x / unit) for x in added[j])) for j in sorted(added) if any(added[j]))
    total, bound = Threshold(terms, 0), bound / unit
    cuts = sorted(cut for cut in {math.ceil(bound), math.floor(bound) + 1} if total.low < cut <= total.high)
    return _merged(terms, cuts, [COMPARISONS[op](start, bound) for start in (total.low, *cuts)])


def _merged(thing: int | Terms | None, cuts: Sequence[int], values: Sequence[Value]) -> _Steps:
    changes = [at for at in range(len(cuts)) if values[at] != values[at + 1]]
    kept = [values[0], *(values[at + 1] for at in changes)]
    return _Steps(thing if changes else None, [cuts[at] for at in changes], kept)


def _leaf(value: Value) -> Node:
    return Answer(value) if isinstance(value, str) else Const(value)


def _value(leaf: Node) -> Value:
    assert isinstance(leaf, Const | Answer)
    return leaf.text if isinstance(leaf, Answer) else leaf.value
