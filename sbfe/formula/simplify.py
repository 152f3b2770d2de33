"""What is left of a formula once some of its variables are known."""

import operator
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from sbfe.formula.syntax import (
    Compare,
    CompareOp,
    Const,
    Count,
    Gate,
    GateOp,
    IfElse,
    Node,
    NormalForms,
    Not,
    Sum,
    Table,
    Var,
    fold,
)

_TESTS = {
    ">=": operator.ge,
    ">": operator.gt,
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "!=": operator.ne,
}


def substitute(node: Node, values: Mapping[str, bool]) -> Node:
    """The same function of the other variables, with constants folded away.

    Each rule looks at one operator, so `a or not a` stays as it is.

    >>> from sbfe.formula.reading.parse import parse
    >>> from sbfe.formula.writing.printer import to_text
    >>> to_text(substitute(parse("4a + 3b + 2c + d >= 7").lines[0].body, {"b": True}))
    '4a + 2c + d >= 4'
    """

    def rebuild(node: Node, below: list[Node]) -> Node:
        match node:
            case Var():
                return Const(bool(values[node.name])) if node.name in values else node
            case Not():
                return _negated(below[0])
            case Gate():
                return _gate(node.op, below)
            case Count():
                return _count(node, below)
            case Sum():
                return _sum(node, below)
            case Compare():
                left, right = below
                assert isinstance(left, Sum) and isinstance(right, Sum)
                return _comparison(left, node.op, right)
            case IfElse():
                return _choice(*below)
            case Table():
                return _table(node, values)
            case NormalForms():
                return next((form for form in below if isinstance(form, Const)), NormalForms(*below))
        return node

    return fold(node, rebuild)


def _negated(node: Node) -> Node:
    if isinstance(node, Const):
        return Const(not node.value)
    return node.operand if isinstance(node, Not) else Not(node)


def _split(operands: Sequence[Node]) -> tuple[list[Node], int, int]:
    """The open operands, the number that are true, and the number that are false."""
    open_: list[Node] = [node for node in operands if not isinstance(node, Const)]
    trues = sum(node.value for node in operands if isinstance(node, Const))
    return open_, trues, len(operands) - len(open_) - trues


def _joined(op: GateOp, operands: list[Node]) -> Node:
    """An associative gate over any number of open operands."""
    flat: list[Node] = []
    for node in operands:
        flat.extend(node.operands if isinstance(node, Gate) and node.op == op != "iff" else (node,))
    if len(flat) > 1:
        return Gate(op, tuple(flat))
    return flat[0] if flat else Const(op in ("and", "iff"))


def _gate(op: GateOp, operands: Sequence[Node]) -> Node:
    open_, trues, falses = _split(operands)
    match op:
        case "and":
            return Const(False) if falses else _joined(op, open_)
        case "or":
            return Const(True) if trues else _joined(op, open_)
        case "xor" | "iff":
            flips = trues if op == "xor" else falses
            return _negated(_joined(op, open_)) if flips % 2 else _joined(op, open_)
        case "implies":
            return _implication(operands[:-1], operands[-1])
    if len(open_) == len(operands):
        return Gate(op, tuple(open_))
    return _negated(_gate("and" if op == "nand" else "or", operands))


def _implication(premises: Sequence[Node], conclusion: Node) -> Node:
    open_, _, falses = _split(premises)
    if falses:
        return Const(True)
    if isinstance(conclusion, Const):
        return conclusion if conclusion.value else _negated(_joined("and", open_))
    return Gate("implies", (*open_, conclusion)) if open_ else conclusion


def _count(node: Count, operands: list[Node]) -> Node:
    open_, trues, falses = _split(operands)
    k, n = node.k - trues, len(open_)
    low = 0 if node.op == "atmost" else max(k, 0)
    high = min(k, n) if node.op in ("atmost", "exactly") else n
    if low > high or (low, high) == (0, n):
        return Const(low <= high)
    if not trues and not falses:
        return Count(node.op, k, tuple(open_))
    if high == 0:
        return _joined("and", [_negated(operand) for operand in open_])
    if high == n and low in (1, n):
        return _joined("and" if low == n else "or", open_)
    is_lopsided = node.op == "maj" and 2 * k != n + 1
    return Count("atleast" if is_lopsided else node.op, k, tuple(open_))


def _total(numbers: Iterable[Fraction]) -> Fraction:
    """Adding numerators is many times faster than adding fractions."""
    numerators: Counter[int] = Counter()
    for number in numbers:
        numerators[number.denominator] += number.numerator
    return sum((Fraction(above, below) for below, above in numerators.items()), Fraction(0))


def _sum(node: Sum, operands: list[Node]) -> Sum:
    terms = list(zip(node.weights, operands, strict=True))
    earned = _total(weight for weight, operand in terms if isinstance(operand, Const) and operand.value)
    kept = [(weight, operand) for weight, operand in terms if weight and not isinstance(operand, Const)]
    return Sum(
        tuple(weight for weight, _ in kept), tuple(operand for _, operand in kept), node.constant + earned
    )


def _span(node: Sum) -> tuple[Fraction, Fraction]:
    lowest = _total(weight for weight in node.weights if weight.numerator < 0)
    highest = _total(weight for weight in node.weights if weight.numerator > 0)
    return node.constant + lowest, node.constant + highest


def _comparison(left: Sum, op: CompareOp, right: Sum) -> Node:
    (left_low, left_high), (right_low, right_high) = _span(left), _span(right)
    low, high, holds = left_low - right_high, left_high - right_low, _TESTS[op]
    operands = (*left.operands, *right.operands)
    gap = left.constant - right.constant
    if len(operands) == 1:
        step = left.weights[0] if left.operands else -right.weights[0]
        return _choice(operands[0], Const(holds(gap + step, 0)), Const(holds(gap, 0)))
    verdicts = {holds(low, 0), holds(high, 0), holds(min(max(low, Fraction(0)), high), 0)}
    if len(verdicts) == 1:
        return Const(verdicts.pop())
    # One constant remains: on the side with no variables, or else where it is positive.
    on_left = not left.operands or (bool(right.operands) and gap > 0)
    left_constant, right_constant = (gap, Fraction(0)) if on_left else (Fraction(0), -gap)
    return Compare(
        Sum(left.weights, left.operands, left_constant),
        op,
        Sum(right.weights, right.operands, right_constant),
    )


def _choice(condition: Node, then: Node, otherwise: Node) -> Node:
    if isinstance(condition, Const):
        return then if condition.value else otherwise
    if isinstance(then, Const) and isinstance(otherwise, Const):
        return then if then.value == otherwise.value else condition if then.value else _negated(condition)
    return IfElse(condition, then, otherwise)


def _table(table: Table, values: Mapping[str, bool]) -> Node:
    names = tuple(name for name in table.names if name not in values)
    cube = np.frombuffer(table.bits.encode(), np.uint8).reshape((2,) * len(table.names))
    rows = tuple(int(values[name]) if name in values else slice(None) for name in table.names)
    bits = cube[rows].tobytes().decode()
    if "0" not in bits or "1" not in bits:
        return Const("1" in bits)
    if len(names) == 1:
        return Var(names[0]) if bits == "01" else Not(Var(names[0]))
    return Table(names, bits)
