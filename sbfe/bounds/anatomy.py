"""A problem's utility laid open, as numbers and plain text. Whoever shows the text escapes it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from typing import Any

from sbfe.analysis.cost import Cost
from sbfe.formula.syntax import Node
from sbfe.formula.writing.printer import quote_name
from sbfe.function.rule import Rule
from sbfe.function.score.linear import as_threshold
from sbfe.function.score.threshold import Threshold
from sbfe.function.terms.normal_forms import Cube, Forms, literals_of
from sbfe.kinds.classify import Classify
from sbfe.kinds.cover import Cover
from sbfe.kinds.rank import Ranking, difference
from sbfe.model import budget
from sbfe.model.text import number
from sbfe.problem.instance import Instance
from sbfe.strategy.ag import AG, largest_gain
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.machinery.policy import Policy
from sbfe.utility.answer_pairs import LiveInputs, LiveTerms
from sbfe.utility.base import Utility
from sbfe.utility.cdnf import Cdnf
from sbfe.utility.combine import All, Either
from sbfe.utility.counted_cdnf import CountedCdnf
from sbfe.utility.counting import Counting

_MOST_PARTS = 6
_MOST_LISTED = 24
_SOURCES = {
    "typed": "The CNF and the DNF are as you typed them.",
    "tree": "Each path of your tree to 0 gives a clause, and each path to 1 a term.",
    "primes": "The CNF has every prime clause of the function, and the DNF every prime term.",
}


@dataclass(frozen=True)
class Side:
    """One way to finish. A part's goal is the product of its sides' amounts."""

    amount: int
    unit: str  # never holds a user's text
    task: str
    listing: str = ""


@dataclass(frozen=True)
class Part:
    label: str
    about: str
    sides: tuple[Side, ...]
    listing: str = ""


@dataclass(frozen=True)
class Anatomy:
    name: str
    goal: int
    largest_gain: int
    parts: tuple[Part, ...]  # the first few; the goal is the sum over all of them
    part_count: int


@dataclass(frozen=True)
class Trial:
    """What one choice of utility gives."""

    goal: int
    largest_gain: int
    ag_guarantee: float
    ag: Cost
    adg: Cost


def anatomy(instance: Instance) -> Anatomy:
    utility = instance.utility
    count = len(utility.parts) if isinstance(utility, All) else 1
    parts = tuple(islice(_parts(instance), _MOST_PARTS))
    return Anatomy(utility.name, utility.goal, largest_gain(instance), parts, count)


def trial(instance: Instance, cost_of: Callable[[Policy[Any]], Cost]) -> Trial:
    known = AG.guarantee(instance)
    assert known
    with budget.limited(budget.seconds_left() / 2):
        ag = cost_of(make_policy(instance, "ag"))
    adg = cost_of(make_policy(instance, "adg"))
    return Trial(instance.utility.goal, largest_gain(instance), known, ag, adg)


def _parts(instance: Instance) -> Iterator[Part]:
    if instance.kind.decides_formulas:
        utility = instance.utility
        own = utility.parts if isinstance(utility, All) else [utility]
        for label, formula, part in zip(instance.labels, instance.formulas, own, strict=True):
            yield _of_formula(label, formula, part, instance)
    elif isinstance(instance.kind, Classify):
        utility = instance.utility
        own = utility.parts if isinstance(utility, All) else [utility]
        yield from map(_of_rule, instance.labels, instance.kind.rules, own)
    elif isinstance(question := instance.question, Ranking):
        yield from _of_pairs(question, instance.names)
    elif isinstance(question, Cover):
        side = Side(len(question.elements), "Elements to cover", "", _listed(question.elements, ", "))
        yield Part("", "The utility counts the elements that are covered so far.", (side,))


def _of_formula(label: str, formula: Node, utility: Utility[Any], instance: Instance) -> Part:
    if isinstance(utility, Cdnf):
        return _of_forms(label, utility.forms, instance.names)
    if isinstance(utility, CountedCdnf):
        about = f"{_SOURCES['primes']} They are counted, and never written out."
        return Part(label, about, _sides_of_forms(utility.first.goal, utility.second.goal))
    if isinstance(utility, Counting):
        false, true = utility.completions(utility.start)
        sides = (
            Side(false, "Inputs that make it false", "To prove it true, rule them all out."),
            Side(true, "Inputs that make it true", "To prove it false, rule them all out."),
        )
        return Part(label, "Each outcome rules out the inputs that disagree with it.", sides)
    function = as_threshold(formula, instance.index)
    assert function
    sides = (
        _rise(function.low, function.theta, "it true"),
        _fall(function.high, function.theta - 1, "it false"),
    )
    listing = f"{_sum_text(function, instance.names)} ≥ {function.theta}"
    return Part(label, "With its terms collected and scaled to whole numbers, it reads:", sides, listing)


def _of_rule(label: str, rule: Rule, utility: Utility[Any]) -> Part:
    if isinstance(utility, Either):
        sides = (
            Side(
                utility.first.goal,
                "Rise needed",
                "To prove it true, the least possible sum must rise so far.",
            ),
            Side(utility.second.goal, "Fall needed", "To prove it false, the greatest must fall so far."),
        )
        return Part(label, "The sum is scaled to whole numbers, over each test's values.", sides)
    assert isinstance(utility, LiveTerms | LiveInputs)
    unit = "terms" if isinstance(utility, LiveTerms) else "inputs"
    start: Any = utility.start
    counts = zip(rule.answers, utility.counts(start), strict=True)
    listing = _listed([f"{answer}: {number(count)}" for answer, count in counts], "\n")
    about = f"Each answer has its {unit}, and an outcome kills those that disagree with it. They number:"
    task = f"Testing stops when no two {unit} of different answers are both alive."
    return Part(label, about, (Side(utility.goal, f"Pairs of {unit}", task),), listing)


def _of_forms(label: str, forms: Forms, names: Sequence[str]) -> Part:
    cnf, dnf = _form_text(forms.clauses, names, "∨", "∧"), _form_text(forms.terms, names, "∧", "∨")
    return Part(
        label, _SOURCES[forms.source], _sides_of_forms(len(forms.clauses), len(forms.terms), cnf, dnf)
    )


def _sides_of_forms(clauses: int, terms: int, cnf: str = "", dnf: str = "") -> tuple[Side, Side]:
    return (
        Side(clauses, "Clauses of the CNF", "To prove it true, make every clause true.", cnf),
        Side(terms, "Terms of the DNF", "To prove it false, make every term false.", dnf),
    )


def _of_pairs(ranking: Ranking, names: Sequence[str]) -> Iterator[Part]:
    for (first, a), (second, b) in combinations(zip(ranking.labels, ranking.scores, strict=True), 2):
        gap = difference(a, b)
        low, high = gap.low - gap.theta, gap.high - gap.theta
        if low < 0 < high:
            sides = _rise(low, 0, f"{first} ≥ {second}"), _fall(high, 0, f"{first} ≤ {second}")
            listing = _sum_text(gap, names) + (f" {_signed(-gap.theta)}" if gap.theta else "")
            yield Part(f"{first} against {second}", "In whole numbers, their difference is:", sides, listing)


def _rise(low: int, target: int, claim: str) -> Side:
    task = f"To prove {claim}, the least possible sum must rise from {number(low)} to {number(target)}."
    return Side(max(0, target - low), "Rise needed", task if low < target else "It is certain already.")


def _fall(high: int, target: int, claim: str) -> Side:
    task = f"To prove {claim}, the greatest possible sum must fall from {number(high)} to {number(target)}."
    return Side(max(0, high - target), "Fall needed", task if high > target else "It is ruled out already.")


def _signed(amount: int) -> str:
    return f"{'-' if amount < 0 else '+'} {abs(amount)}"


def _sum_text(function: Threshold, names: Sequence[str]) -> str:
    terms = [
        f"{_signed(weight)}·".replace(" 1·", " ") + quote_name(names[test]) for test, weight in function.terms
    ]
    return _listed(terms, " ").removeprefix("+ ") or "0"


def _form_text(cubes: Sequence[Cube], names: Sequence[str], inner: str, outer: str) -> str:
    def group(cube: Cube) -> str:
        literals = [("" if value else "¬") + quote_name(names[test]) for test, value in literals_of(cube)]
        return f"({_listed(literals, f' {inner} ')})" if len(literals) != 1 else literals[0]

    return _listed([group(cube) for cube in cubes[:_MOST_LISTED]], f" {outer} ", len(cubes))


def _listed(items: Sequence[str], separator: str, total: int | None = None) -> str:
    hidden = (len(items) if total is None else total) - _MOST_LISTED
    return separator.join([*items[:_MOST_LISTED], *([f"… {hidden:,} more"] if hidden > 0 else [])])
