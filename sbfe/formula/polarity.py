"""Which way each variable can move a formula's value, judging by where it stands."""

from collections.abc import Iterator
from typing import NamedTuple

from sbfe.formula.syntax import Compare, Count, Gate, IfElse, Node, Not, Sum, Table, Var, children

POSITIVE, NEGATIVE, BOTH = 1, -1, 0  # so that multiplying gives the polarity of a path


class Polarities(NamedTuple):
    signs: dict[str, int]
    nodes: int  # visited
    types: set[type]  # of the inner ones


def polarities(root: Node, most_nodes: int) -> Polarities | None:
    """None if that takes more than `most_nodes` visits.

    >>> from sbfe.formula.reading.parse import parse
    >>> polarities(parse("a and not b and (c xor a)").lines[0].body, 100).signs
    {'a': 0, 'c': 0, 'b': -1}
    """
    signs: dict[str, int] = {}
    stack, seen, nodes = [(root, POSITIVE)], set[tuple[Node, int]](), 0
    while stack:
        node, sign = visit = stack.pop()
        if (nodes := nodes + 1) > most_nodes:
            return None
        if isinstance(node, Var):
            signs[node.name] = sign if signs.get(node.name, sign) == sign else BOTH
        elif isinstance(node, Table):
            signs.update(dict.fromkeys(node.names, BOTH))
        elif visit not in seen:
            seen.add(visit)
            stack.extend(
                (child, sign * own) for child, own in zip(children(node), _signs(node), strict=False)
            )
    return Polarities(signs, nodes, {type(node) for node, _ in seen})


def _signs(node: Node) -> Iterator[int]:
    """Of each child."""
    count = len(children(node))
    match node:
        case Not() | Gate(op="nand" | "nor") | Count(op="atmost"):
            yield from [NEGATIVE] * count
        case Gate(op="xor" | "iff") | Count(op="exactly") | Compare(op="=" | "!="):
            yield from [BOTH] * count
        case Gate(op="implies"):
            yield from [NEGATIVE] * (count - 1) + [POSITIVE]
        case Compare():
            yield from (POSITIVE, NEGATIVE) if node.op in (">=", ">") else (NEGATIVE, POSITIVE)
        case Sum():
            yield from (NEGATIVE if weight < 0 else POSITIVE for weight in node.weights)
        case IfElse():
            yield from (BOTH, POSITIVE, POSITIVE)
        case _:
            yield from [POSITIVE] * count
