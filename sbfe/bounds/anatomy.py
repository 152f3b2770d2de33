"""A problem's utility laid open, as numbers and plain text. Whoever shows the text escapes it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from typing import Any

from sbfe.analysis.cost import Cost
from sbfe.formula.writing.printer import quote_name
from sbfe.function.rule import Rule
from sbfe.function.score.threshold import Threshold
from sbfe.function.terms.term import Term, literals_of
from sbfe.kinds.cover import Cover
from sbfe.kinds.rank import Ranking, difference
from sbfe.model import budget
from sbfe.model.text import number
from sbfe.problem.instance import Instance
from sbfe.strategy.ag import AG, largest_gain
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.machinery.policy import Policy
from sbfe.utility.cdnf import ListedCdnf
from sbfe.utility.combine import All, AllButOne
from sbfe.utility.threshold import ThresholdUtility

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
        own = utility.parts if isinstance(utility, All) and utility.name == "sum" else [utility]
        for label, rule, whole in zip(instance.labels, instance.kind.rules, own, strict=True):
            for part in whole.parts if isinstance(whole, All) else [whole]:
                assert isinstance(part, AllButOne)
                yield _of_formula(label, rule, part, instance)
    elif isinstance(question := instance.question, Ranking):
        yield from _of_pairs(question, instance.names)
    elif isinstance(question, Cover):
        side = Side(len(question.elements), "Elements to cover", "", _listed(question.elements, ", "))
        yield Part("", "The utility counts the elements that are covered so far.", (side,))


def _of_formula(label: str, rule: Rule, utility: AllButOne, instance: Instance) -> Part:
    counts = utility.gaps(utility.start)
    if isinstance(utility, ThresholdUtility):
        cut = utility.threshold
        sides = _rise(cut.low, cut.theta, "it true"), _fall(cut.high, cut.theta - 1, "it false")
        if cut.weights is None:
            return Part(label, "The sum is scaled to whole numbers, over each test's values.", sides)
        listing = f"{_sum_text(cut, instance.names)} ≥ {cut.theta}"
        return Part(label, "With its terms collected and scaled to whole numbers, it reads:", sides, listing)
    if not rule.is_true_or_false:
        unit = "terms" if utility.name == "cdnf" else "inputs"
        listing = _listed(
            [f"{a}: {number(count)}" for a, count in zip(rule.answers, counts, strict=True)], "\n"
        )
        about = f"Each answer has its {unit}, and an outcome kills those that disagree with it. They number:"
        task = f"Testing stops when no two {unit} of different answers are both alive."
        return Part(label, about, (Side(utility.goal, f"Pairs of {unit}", task),), listing)
    if utility.name == "counting":
        sides = (
            Side(counts[0], "Inputs that make it false", "To prove it true, rule them all out."),
            Side(counts[1], "Inputs that make it true", "To prove it false, rule them all out."),
        )
        return Part(label, "Each outcome rules out the inputs that disagree with it.", sides)
    if not isinstance(utility, ListedCdnf):
        about = f"{_SOURCES['primes']} They are counted, and never written out."
        return Part(label, about, _sides_of_forms(counts[0], counts[1]))
    cnf, dnf = (
        _form_text(terms, rule, instance, bool(value)) for value, terms in enumerate(utility.forms.terms)
    )
    return Part(label, _SOURCES[utility.forms.source], _sides_of_forms(counts[0], counts[1], cnf, dnf))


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
        f"{_signed(own[1])}·".replace(" 1·", " ") + quote_name(names[test]) for test, own in function.terms
    ]
    return _listed(terms, " ").removeprefix("+ ") or "0"


def _form_text(terms: Sequence[Term], rule: Rule, instance: Instance, as_dnf: bool) -> str:
    """A clause of the CNF is a term for false, negated."""
    inner, outer = ("∧", "∨") if as_dnf else ("∨", "∧")

    def literal(test: int, outcomes: int) -> str:
        outcomes ^= 0 if as_dnf else rule.atoms.every_outcome(test)
        if test not in instance.kind.scales:
            return "¬" * (outcomes & 1) + quote_name(instance.names[test])
        events = [
            instance.kind.event_text(test, s) for s in range(outcomes.bit_length()) if outcomes >> s & 1
        ]
        return f"({' ∨ '.join(events)})" if len(events) > 1 else events[0]

    def group(term: Term) -> str:
        literals = [literal(*own) for own in literals_of(term, rule.atoms)]
        return f"({_listed(literals, f' {inner} ')})" if len(literals) != 1 else literals[0]

    return _listed([group(term) for term in terms[:_MOST_LISTED]], f" {outer} ", len(terms))


def _listed(items: Sequence[str], separator: str, total: int | None = None) -> str:
    hidden = (len(items) if total is None else total) - _MOST_LISTED
    return separator.join([*items[:_MOST_LISTED], *([f"… {hidden:,} more"] if hidden > 0 else [])])
