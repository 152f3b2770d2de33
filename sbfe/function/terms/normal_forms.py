"""The terms that the `cdnf` utility counts.

The terms for true are a DNF. The terms for false, each negated, are the clauses of a CNF.
"""

from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Literal

from sbfe.formula.syntax import Const, Gate, Node, NormalForms, as_literal
from sbfe.function.atoms import Atoms
from sbfe.function.rule import Rule
from sbfe.function.terms.primes import MAX_PRIMES, listed_primes
from sbfe.function.terms.term import Term, literal_term, literals_of
from sbfe.function.terms.tree import tree_paths

_MOST_PATHS = 5 * MAX_PRIMES  # Paths cost nothing to find, and a tree this large has no better utility.


@dataclass(frozen=True)
class Forms:
    """Invariant: an answer's terms cover exactly the inputs that give it, and each term covers some input.

    So an answer is ruled out exactly when all its terms are killed.
    """

    terms: list[list[Term]]  # by answer
    source: Literal["typed", "tree", "primes"]


def normal_forms(rule: Rule) -> Forms:
    """A typed pair as typed, a typed decision tree by its paths, and anything else by its primes."""
    formula, atoms = rule.formula, rule.atoms
    if isinstance(formula, NormalForms):
        return Forms([_typed(formula.cnf, False, atoms), _typed(formula.dnf, True, atoms)], "typed")
    if paths := tree_paths(formula, atoms, _MOST_PATHS):
        return Forms([[term for end, term in paths if end == answer] for answer in rule.answers], "tree")
    return Forms(listed_primes(rule), "primes")


def _typed(form: Node, value: bool, atoms: Atoms) -> list[Term]:
    """A DNF is true when all of one group are true, and a CNF is false when all of one group are false."""
    outer, inner = ("or", "and") if value else ("and", "or")
    terms = []
    for group in (_operands(group, inner) for group in _operands(form, outer)):
        literals = filter(None, map(as_literal, group))
        term = reduce(or_, (literal_term(atoms, name, sign == value) for name, sign in literals), 0)
        constants_allow = all(part.value == value for part in group if isinstance(part, Const))
        if constants_allow and all(allowed for _, allowed in literals_of(term, atoms)):
            terms.append(term)
    return terms


def _operands(node: Node, op: str) -> tuple[Node, ...]:
    return node.operands if isinstance(node, Gate) and node.op == op else (node,)
