"""For each answer of a rule, terms that cover just the inputs with that answer.

A term is a bit mask of the outcomes that kill it: bit `firsts[test] + outcome`.
"""

from collections.abc import Sequence
from itertools import accumulate

from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError

from sbfe.formula.syntax import Answer, Const, IfElse, Node, as_literal, fold
from sbfe.function.measurement.diagram import MAX_NODES, Encoding
from sbfe.function.rule import Rule, Value
from sbfe.function.terms.normal_forms import MAX_PRIMES, TooManyPrimes
from sbfe.model import budget, effort

Term = int
_MOST_STORED = 2_000_000
_TOO_MANY = f"its terms are too many (the limit is {MAX_PRIMES:,} for each answer)"


def first_bits(arities: Sequence[int]) -> list[int]:
    return list(accumulate(arities, initial=0))


def tree_paths(rule: Rule, *, possible_only: bool) -> list[list[Term]] | None:
    """Those of a typed tree, in which every condition is on one test. None for any other rule."""
    atoms, firsts = rule.atoms, first_bits(rule.atoms.arities)
    Paths = list[tuple[Value, Term]] | None

    def combine(node: Node, below: list[Paths]) -> Paths:
        if isinstance(node, Const | Answer):
            return [(node.value if isinstance(node, Const) else node.text, 0)]
        if literal := as_literal(node):
            atom = atoms.index[literal[0]]
            test, inside = atoms.tests[atom], atoms.masks[atom]
            outside = inside ^ ((1 << atoms.arities[test]) - 1)
            return [(not literal[1], inside << firsts[test]), (literal[1], outside << firsts[test])]
        if not isinstance(node, IfElse) or not as_literal(node.condition):
            return None
        condition, then, otherwise = below
        if not (condition and then and otherwise) or len(then) + len(otherwise) > 5 * MAX_PRIMES:
            return None
        ways = dict(condition)
        return [
            (end, term | ways[taken])
            for taken, paths in ((True, then), (False, otherwise))
            for end, term in paths
        ]

    if not isinstance(rule.formula, IfElse) or (paths := fold(rule.formula, combine)) is None:
        return None
    wholes = [((1 << arity) - 1) << first for arity, first in zip(atoms.arities, firsts, strict=False)]
    paths = [path for path in paths if not (possible_only and any(path[1] & bits == bits for bits in wholes))]
    return [[term for end, term in paths if end == answer] for answer in rule.answers]


def prime_terms(rule: Rule) -> list[list[Term]]:
    """A prime allows some outcomes of the top test, and is a prime of the AND of what they leave."""
    encoding, firsts = Encoding(rule, MAX_NODES), first_bits(rule.atoms.arities)
    primes = {encoding.builder.false: frozenset[Term](), encoding.builder.true: frozenset([0])}
    stack: list[tuple[BDDFunction, bool]] = [(function, False) for function in encoding.functions]
    stored = 0
    try:
        while stack:
            budget.check()
            function, ready = stack.pop()
            if function in primes:
                continue
            test = encoding.top_test([function])
            parts = encoding.by_outcome(function, test)
            meets = _meets(parts)
            if not ready:
                stack += [(function, True), *((meet, False) for meet in meets if meet not in primes)]
                continue
            found: set[Term] = set()
            for meet in meets:
                killers = {
                    outcome: both for outcome, part in enumerate(parts) if (both := meet & part) != meet
                }
                bits = sum(1 << firsts[test] + outcome for outcome in killers)
                found.update(
                    term | bits
                    for term in primes[meet].difference(*map(primes.__getitem__, killers.values()))
                )
            primes[function], stored = frozenset(found), stored + len(found) + 20 * len(meets) * len(parts)
            effort.spend(len(found) * 3e-7 + len(meets) * len(parts) * 5e-6)
            if len(found) > MAX_PRIMES or stored > _MOST_STORED:
                raise TooManyPrimes(_TOO_MANY)
    except DDMemoryError:
        raise TooManyPrimes(_TOO_MANY) from None
    return [sorted(primes[function]) for function in encoding.functions]


def _meets(parts: Sequence[BDDFunction]) -> set[BDDFunction]:
    """The AND of every subset."""
    meets: set[BDDFunction] = set()
    for part in set(parts):
        meets |= {part, *(meet & part for meet in meets)}
        if len(meets) * len(parts) > MAX_PRIMES:
            raise TooManyPrimes(_TOO_MANY)
    return meets
