"""Plain text about a part of a formula. Whoever shows it escapes it."""

from typing import Any

from sbfe.draw.formula.knowledge import Knowledge
from sbfe.draw.formula.wiring import SIGNS, FormulaPart, amount_text
from sbfe.model.assignment import UNTESTED
from sbfe.model.text import clipped, listed, number, percent

_MOST_NAMED = 6
_MEANINGS = {
    "and": "true when all its inputs are",
    "or": "true when any of its inputs is",
    "nand": "false when both its inputs are true",
    "nor": "false when either of its inputs is true",
    "xor": "true when an odd number of its inputs are",
    "iff": "true when an even number of its inputs are false",
    "implies": "false only when the last input alone is false",
    "not": "true when its input is false",
    "atleast": "true when at least {k} of its inputs are",
    "maj": "true when at least {k} of its inputs are",
    "atmost": "true when at most {k} of its inputs are",
    "exactly": "true when exactly {k} of its inputs are",
    "compare": "true when its inputs' points add up to {sign} {k}",
    "sum": "the sum of its inputs' points",
    "if": "one of two branches, as its condition says",
    "is": "true when its input gives this answer",
    "same": "a name for its input",
    "table": "a truth table of its inputs",
}


def gate_word(part: FormulaPart) -> str:
    """On its symbol."""
    k, n = amount_text(part.amount), len(part.inputs)
    adds = list(part.weights) != [1]
    return {
        "atleast": f"{k}/{n}",
        "maj": f"{k}/{n}",
        "atmost": f"≤{k}/{n}",
        "exactly": f"={k}/{n}",
        "compare": f"{'sum ' * adds}{SIGNS.get(part.sign)} {k}",
        "sum": f"sum {amount_text(part.amount, signed=True)}" if part.amount else "sum",
        "is": f"is {clipped(part.text, 18)}",
        "implies": "→",
        "same": "",
    }.get(part.op, part.op)


def short_text(part: FormulaPart) -> str:
    """What stands for a part whose inputs are out of sight."""
    if part.name or not part.inputs:
        return part.name or part.text
    if part.asks:
        return f"{part.asks.text}?"
    word = {"and": "all", "or": "any", "atleast": str(part.amount), "maj": str(part.amount)}.get(part.op)
    return f"{word} of {len(part.inputs):,}" if word else f"{gate_word(part)} …"


def wire_text(part: FormulaPart, place: int) -> str:
    """On the wire to the part in this place of those below it."""
    if part.op == "if":
        return (("yes", "no") if part.asks else ("if", "then", "else"))[place]
    if part.op == "implies":
        return "then" if place == len(part.inputs) - 1 else "if"
    if not part.weights or (part.op == "compare" and list(part.weights) == [1]):
        return ""
    weight = part.weights[place]
    return (
        f"×{amount_text(weight)}"
        if part.inputs[place].op in ("sum", "value")
        else amount_text(weight, signed=True)
    )


def explained(part: FormulaPart, known: Knowledge, next_test: int | None) -> dict[str, Any]:
    """What its node says on hover, to a screen reader and in the text outline."""
    kind, leaf = known.wiring.kind, part.asks or part
    facts, remarks = [], []
    if (test := leaf.test) is not None:
        variable = kind.variables[test]
        chances = [
            f"{kind.branch_text(test, s)} {percent(float(p))}"
            for s, p in enumerate(kind.exact_chances[test])
            if p
        ]
        facts.append(("Cost", number(float(variable.cost))))
        facts += [("Outcomes", clipped(", ".join(chances), 160))] * (not kind.deterministic)
        if known.seen[test] != UNTESTED:
            remarks.append(
                f"Tested: {'taken' if kind.deterministic else kind.branch_text(test, known.seen[test])}."
            )
        remarks += ["It is tested next."] * (test == next_test)
    elif part.inputs:
        meaning = _MEANINGS[part.op].format(k=amount_text(part.amount), sign=SIGNS.get(part.sign))
        remarks.append(f"It is {meaning}.")
        facts.append(("Inputs", _some([short_text(source) for source in part.inputs])))
        if value := known.value_text(part):
            remarks.append(f"Settled: {value}." if known.is_settled(part) else f"It may be from {value}.")
    if len(part.parents) > 1:
        facts.append(("Shared by", _some([short_text(parent) for parent in part.parents])))
    if part not in known.live and not known.is_settled(part):
        remarks.append("It no longer matters here.")
    return {"title": clipped(short_text(part), 200), "remark": " ".join(remarks), "facts": facts}


def _some(texts: list[str]) -> str:
    return listed([clipped(text, 32) for text in texts], _MOST_NAMED)
