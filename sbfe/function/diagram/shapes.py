"""Recognises k-of-n functions and read-once normal forms, however they are spelled."""

from dataclasses import dataclass
from itertools import accumulate

from sbfe.formula.syntax import Count, Gate
from sbfe.function.diagram.cofactors import Cofactors, Literal, cofactors_of
from sbfe.function.gates.read_once import FormulaStore, ReadOnceFormula
from sbfe.function.rule import Predicate
from sbfe.function.score.threshold import Threshold
from sbfe.model.assignment import UNTESTED


@dataclass(frozen=True)
class AtLeast:
    """k of the literals, where 1 < k < n."""

    k: int
    literals: list[Literal]


@dataclass(frozen=True)
class Terms:
    """An or of ands with no variable twice, or, if `negated`, its negation. A constant has no terms."""

    terms: list[list[Literal]]
    negated: bool = False


Shape = AtLeast | Terms


def _counting(k: int, literals: list[Literal]) -> Shape:
    if k == len(literals):
        return Terms([literals])
    return Terms([[literal] for literal in literals]) if k == 1 else AtLeast(k, literals)


def threshold_shape(threshold: Threshold) -> Shape | None:
    """It is k-of-n if the k lightest tests that matter are enough, and the k - 1 heaviest are not."""
    if threshold.value is not None:
        return Terms([])
    if threshold.weights is None:
        return None
    terms = [(test, weight) for test, weight in threshold.weights.items() if test in threshold.support]
    sizes, need = sorted(abs(weight) for _, weight in terms), threshold.theta - threshold.low
    k = 1 + sum(total < need for total in accumulate(reversed(sizes)))
    return _counting(k, [(test, int(w > 0)) for test, w in terms]) if sum(sizes[:k]) >= need else None


def read_once_shape(read_once: ReadOnceFormula, tests: int) -> Shape | None:
    store = FormulaStore[Literal]()
    root = store.wires(read_once, [store.leaf((test, 1), (test, 0)) for test in range(tests)])[-1]
    if root < 2:
        return Terms([])
    gate, labels = store.gates.get(root), store.labels
    if gate and gate.needs and all(part in labels for part in gate.inputs):
        return _counting(gate.needs, [labels[part] for part in gate.inputs])
    for form in (root, store.negations[root]):
        terms = [store.parts(term, any_of=False) for term in store.parts(form, any_of=True)]
        if all(part in labels for term in terms for part in term):
            return Terms([[labels[part] for part in term] for term in terms], form != root)
    return None


def function_shape(predicate: Predicate) -> Shape | None:
    """Guess each shape from the formula's BDD, then build the guess and compare."""
    with cofactors_of([predicate], (UNTESTED,) * len(predicate.atoms.arities)) as cofactors:
        if not cofactors.after:
            return Terms([])
        return _as_counting(cofactors) or _as_terms(cofactors)


def _as_counting(cofactors: Cofactors) -> Shape | None:
    (function,), builder = cofactors.functions, cofactors.builder
    literals = [(test, int(if_0.imp(if_1).valid())) for test, ((if_0,), (if_1,)) in cofactors.after.items()]
    k, rest = 0, function
    while k < len(literals) and rest != builder.true:
        (rest,), k = cofactors.fixed((rest,), [literals[k]]), k + 1
    if function.node_count() != k * (len(literals) - k + 1) + 2:
        return None
    guess = Count("atleast", k, tuple(map(cofactors.spell, literals)))
    return _counting(k, literals) if cofactors.build(guess) == function else None


def _as_terms(cofactors: Cofactors) -> Shape | None:
    """The literals of a term are siblings: whichever is false, the rest of the function is left."""
    (function,) = cofactors.functions
    for negated, form in ((False, function), (True, ~function)):
        terms: dict[object, list[Literal]] = {}
        for test, ((if_0,), (if_1,)) in cofactors.after.items():
            helps = int(if_0.imp(if_1).valid() != negated)
            terms.setdefault(if_0 if helps else if_1, []).append((test, helps))
        guess = Gate("or", tuple(Gate("and", tuple(map(cofactors.spell, term))) for term in terms.values()))
        if cofactors.build(guess) == form:
            return Terms(list(terms.values()), negated)
    return None
