"""Plain text for outcomes, results and what is left of a problem. Whoever shows it escapes it."""

import math

from sbfe.analysis.tree import Amount, Node
from sbfe.arrays import UNTESTED
from sbfe.draw.style import number
from sbfe.formula.printer import to_text
from sbfe.formula.simplify import substitute
from sbfe.instance import Instance
from sbfe.question.base import Result
from sbfe.question.cover import Cover

_LONGEST_SIMPLIFIED = 20_000


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def amount_text(amount: Amount | None, digits: int = 4) -> str:
    return "…" if amount is None else ("" if amount.exact else "≈") + number(amount.value, digits)


def outcome_text(instance: Instance, test: int, outcome: int) -> str:
    if instance.problem.kind == "cover":
        return "{" + ", ".join(instance.problem.variables[test].states[outcome].covers) + "}"
    return "taken" if instance.problem.kind == "knapsack" else str(outcome)


def event_text(instance: Instance, test: int, outcome: int) -> str:
    link = {"cover": "covers", "knapsack": "is"}.get(instance.problem.kind, "=")
    return f"{instance.names[test]} {link} {outcome_text(instance, test, outcome)}"


def result_text(instance: Instance, result: Result) -> str:
    if isinstance(result, bool):
        return "true (1)" if result else "false (0)"
    if result and isinstance(result[0], bool):
        return ", ".join(
            f"{label} = {int(value)}" for label, value in zip(instance.labels, result, strict=True)
        )
    if instance.problem.kind == "rank":
        return " ≤ ".join(map(str, result))
    verb = {"knapsack": "take", "cover": "covered by"}.get(instance.kind, "tested")
    return f"{verb} {', '.join(map(str, result)) or 'nothing'}"


def leaf_lines(instance: Instance, result: Result) -> tuple[str, ...]:
    """A result in the few characters that fit in a leaf. Height is cheaper there than width."""
    if isinstance(result, bool):
        return (str(int(result)),)
    if result and isinstance(result[0], bool):
        return (clipped("".join(str(int(value)) for value in result), 12),)
    if instance.kind != "rank":
        return ("done",)
    order = [f"{'≤' * bool(place)}{label}" for place, label in enumerate(result)]
    step = math.ceil(len(order) / 3) if len("".join(order)) > 5 else len(order)
    return tuple(clipped("".join(order[at : at + step]), 18) for at in range(0, len(order), step))


def left_text(node: Node, length: int = 200) -> str:
    """What is left of the problem at a node."""
    instance = node.policy.instance
    if isinstance(node.question, Cover):
        return clipped("cover " + (", ".join(node.question.missing()) or "nothing"), length)
    if not instance.formulas or len(instance.problem.formula) > _LONGEST_SIMPLIFIED:
        return f"{len(node.question.relevant()):,} tests can still matter"
    values = {name: bool(s) for name, s in zip(instance.names, node.seen, strict=True) if s != UNTESTED}
    lines = [to_text(substitute(formula, values)) for formula in instance.formulas[:12]]
    if len(instance.formulas) > 1:
        lines = [f"{label}: {line}" for label, line in zip(instance.labels, lines, strict=False)]
    return clipped(";  ".join(lines) + (";  …" if len(instance.formulas) > 12 else ""), length)
