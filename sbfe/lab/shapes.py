"""Random problems without their costs and probabilities.

Each function uses every name, keeps weights within `heaviest`, and by construction never gives a constant.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from sbfe.lab.dice import Dice
from sbfe.problem import Problem

Names = Sequence[str]


@dataclass(frozen=True)
class Shape:
    formula: str = ""
    kind: str = "evaluate"
    covers: tuple[tuple[tuple[str, ...], ...], ...] = ()  # by item, then by outcome

    def problem(
        self, costs: Sequence[int], chances: Sequence[Fraction], title: str = "", notes: str = ""
    ) -> Problem:
        names = variable_names(len(costs))
        priced = dict(zip(names, costs, strict=True))
        if self.kind == "cover":
            states = {
                name: [{"p": 1 - p, "covers": list(unlucky)}, {"p": p, "covers": list(lucky)}]
                for name, p, (unlucky, lucky) in zip(names, chances, self.covers, strict=True)
            }
            return Problem(costs=priced, kind="cover", states=states, title=title, notes=notes)
        likely = {n: 1 if self.kind == "knapsack" else p for n, p in zip(names, chances, strict=True)}
        return Problem(self.formula, priced, likely, kind=self.kind, title=title, notes=notes)


def variable_names(n: int) -> list[str]:
    return [f"x{number}" for number in range(1, n + 1)]


def threshold(dice: Dice, names: Names, heaviest: int) -> Shape:
    return Shape(_inequality(dice, names, heaviest))


def knapsack(dice: Dice, names: Names, heaviest: int) -> Shape:
    return Shape(_inequality(dice, names, heaviest), "knapsack")


def k_of_n(dice: Dice, names: Names, heaviest: int) -> Shape:
    return Shape(f"atleast({dice.between(1, len(names))}, {', '.join(names)})")


def several_thresholds(dice: Dice, names: Names, heaviest: int) -> Shape:
    groups = _overlapping(dice, names, dice.between(2, 3))
    return Shape("\n".join(_inequality(dice, group, heaviest) for group in groups))


def ranking(dice: Dice, names: Names, heaviest: int) -> Shape:
    # The first two scores each keep a name to themselves, so that either may come out on top.
    first, second, *shared = names
    groups = _overlapping(dice, shared, 3)
    groups = [[first, *groups[0]], [second, *groups[1]], groups[2] or [first, second]]
    scores = (_sum(group, [dice.between(1, heaviest) for _ in group]) for group in groups)
    return Shape("\n".join(scores), "rank")


def dnf(dice: Dice, names: Names, heaviest: int) -> Shape:
    """Terms of two or three literals. Each has a plain one, so the formula is false when all are 0."""
    shuffled = dice.sample(names, len(names))
    terms = []
    for start in range(0, len(names), 2):
        own = shuffled[start : start + 2]
        others = [name for name in names if name not in own]
        borrowed = dice.sample(others, min(len(others), dice.between(2, 3) - len(own)))
        literals = {name: _literal(dice, name) for name in own[1:] + borrowed} | {own[0]: own[0]}
        terms.append(" and ".join(literals[name] for name in names if name in literals))
    return Shape(" or ".join(f"({term})" for term in terms))


def read_once(dice: Dice, names: Names, heaviest: int) -> Shape:
    def nest(leaves: Names, gate: str, other: str) -> str:
        cuts = [cut for cut in range(1, len(leaves)) if dice.one_in(3)] or [dice.between(1, len(leaves) - 1)]
        parts = [leaves[start:end] for start, end in zip([0, *cuts], [*cuts, len(leaves)], strict=True)]
        return f" {gate} ".join(f"({nest(part, other, gate)})" if part[1:] else part[0] for part in parts)

    return Shape(nest(names, *dice.sample(["and", "or"], 2)))


def decision_tree(dice: Dice, names: Names, heaviest: int) -> Shape:
    def node(untested: Names) -> str:
        test = dice.pick(untested)
        sides = {name: dice.between(0, 4) for name in untested if name != test}  # 2 is both sides
        then = branch([name for name, side in sides.items() if side <= 2])
        otherwise = branch([name for name, side in sides.items() if side >= 2])
        if otherwise == then and not then.startswith("("):  # equal leaves would make the test idle
            otherwise = {"0": "1", "1": "0"}.get(then, f"not {then}")
        return f"if {test} then {then} else {otherwise}"

    def branch(untested: Names) -> str:
        if len(untested) > 1:
            return f"({node(untested)})"
        return untested[0] if untested else str(dice.between(0, 1))

    return Shape(node(names))


def cover(dice: Dice, names: Names, heaviest: int) -> Shape:
    """Two outcomes an item. Every element has an item that is sure to cover it."""
    elements = [f"e{number}" for number in range(1, len(names) + 3)]
    sure = {element: dice.pick(names) for element in elements}

    def covered(name: str, odds: int) -> tuple[str, ...]:
        return tuple(element for element in elements if dice.one_in(odds) or sure[element] == name)

    return Shape(kind="cover", covers=tuple((covered(name, 5), covered(name, 2)) for name in names))


def _inequality(dice: Dice, names: Names, heaviest: int) -> str:
    weights = [dice.between(1, heaviest) for _ in names]
    return f"{_sum(names, weights)} >= {dice.between(1, sum(weights))}"


def _sum(names: Names, weights: Sequence[int]) -> str:
    return " + ".join(f"{w}{name}" if w > 1 else name for name, w in zip(names, weights, strict=True))


def _literal(dice: Dice, name: str) -> str:
    return f"not {name}" if dice.one_in(3) else name


def _overlapping(dice: Dice, names: Names, count: int) -> list[list[str]]:
    """`count` groups that between them hold every name. None is empty, if there are names at all."""
    home = {name: dice.between(0, count - 1) for name in names}
    groups = [[name for name in names if dice.one_in(2) or home[name] == group] for group in range(count)]
    return [group or list(names) for group in groups]
