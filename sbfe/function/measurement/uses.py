"""How the formulas use each variable."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from sbfe.formula.syntax import Compare, Match, Node, Parsed, Sum, Table, Var, children, fold


@dataclass(frozen=True)
class Uses:
    as_truth: set[str] = field(default_factory=set)
    summed: set[str] = field(default_factory=set)  # with something else, so that its very value counts
    cuts: dict[str, set[Fraction]] = field(default_factory=dict)  # where it is compared alone
    bare_cuts: dict[str, set[Fraction]] = field(default_factory=dict)  # and with no weight
    words: dict[str, dict[str, None]] = field(default_factory=dict)


@lru_cache(maxsize=4)
def uses_in(parsed: Parsed) -> Uses:
    uses = Uses()

    def note(node: Node, _: list[None]) -> None:
        if isinstance(node, Match):
            uses.words.setdefault(node.name, {})[node.text] = None
        elif isinstance(node, Table):
            uses.as_truth.update(node.names)
        elif isinstance(node, Compare) and (alone := lone_cut(node)):
            uses.cuts.setdefault(alone[0], set()).add(alone[1])
            uses.bare_cuts.setdefault(alone[0], set()).update([alone[1]] * node.measures)
        elif isinstance(node, Compare):
            operands = (*node.left.operands, *node.right.operands)
            uses.summed.update(operand.name for operand in operands if isinstance(operand, Var))
        elif not isinstance(node, Sum):
            uses.as_truth.update(child.name for child in children(node) if isinstance(child, Var))

    for line in parsed.lines:
        fold(line.body, note)
        uses.as_truth.update([line.body.name] if isinstance(line.body, Var) else [])
    return uses


def lone_cut(node: Compare) -> tuple[str, Fraction, bool] | None:
    """For one variable against numbers: its name, the cut, and whether the left side grows with it."""
    operands = (*node.left.operands, *node.right.operands)
    names = {operand.name if isinstance(operand, Var) else None for operand in operands}
    weight = sum(node.left.weights) - sum(node.right.weights)
    if len(names) != 1 or (name := names.pop()) is None or not weight:
        return None
    return name, (node.right.constant - node.left.constant) / weight, weight > 0


def needs_values(parsed: Parsed, name: str) -> bool:
    """Whether a variable of `parsed.measured` makes no sense as yes or no. `a > 0.5` does make sense."""
    uses = uses_in(parsed)
    return name in uses.words or any(not 0 <= cut <= 1 for cut in uses.bare_cuts.get(name, ()))
