"""Check the shape of a typed `cnf:` or `dnf:` line."""

from collections.abc import Sequence

from sbfe.formula.reading.tokens import Token
from sbfe.formula.syntax import Const, Gate, GateOp, Node, Not, Var, as_literal

_SHAPES: dict[str, tuple[GateOp, GateOp, str]] = {
    "cnf": ("and", "or", "(a | !b) & (b | c)"),
    "dnf": ("or", "and", "a & !b | b & c"),
}


def flat_form(label: Token, body: Node) -> Node:
    """`body` as at most two levels of gates over literals, or as a constant."""
    outer, inner, example = _SHAPES[label.value.lower()]
    if isinstance(body, Const):
        return body
    groups = []
    for position, group in enumerate(_operands(body, outer), start=1):
        literals = [as_literal(node) for node in _operands(group, inner)]
        if None in literals:
            raise label.fault(
                f'A {label.value} is an "{outer}" of "{inner}"s of variables and their negations, as in '
                f"{example}, and part {position} is not. Rewrite it, or type one formula with no label."
            )
        nodes = [Var(name) if positive else Not(Var(name)) for name, positive in filter(None, literals)]
        groups.append(_joined(inner, nodes))
    return _joined(outer, groups)


def _operands(node: Node, op: GateOp) -> tuple[Node, ...]:
    return node.operands if isinstance(node, Gate) and node.op == op else (node,)


def _joined(op: GateOp, nodes: Sequence[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Gate(op, tuple(nodes))
