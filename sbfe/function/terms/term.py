"""A *term* is an and of literals, each of which says that one test's outcome is in a set.

It is held as a bit mask of the outcomes that would make it false, which *kill* it. Outcome s of test j is
bit `first_bits(atoms)[j] + s`. A term is *live* while no outcome seen so far has killed it.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from sbfe.function.atoms import Atoms, masks_of, members

Term = int


@lru_cache(maxsize=8)
def first_bits(atoms: Atoms) -> list[int]:
    return list(accumulate(atoms.arities, initial=0))


def literal_term(atoms: Atoms, name: str, value: bool) -> Term:
    """The term that says that an atom has this value."""
    test, mask = atoms.tests[atom := atoms.index[name]], atoms.masks[atom]
    return (atoms.every_outcome(test) ^ mask if value else mask) << first_bits(atoms)[test]


def literals_of(term: Term, atoms: Atoms) -> Iterator[tuple[int, int]]:
    """Each test that the term names, with the set of outcomes that it allows."""
    for test, first in enumerate(first_bits(atoms)[:-1]):
        if not (rest := term >> first):
            return
        if killers := rest & atoms.every_outcome(test):
            yield test, atoms.every_outcome(test) ^ killers


def killed_by(terms: Sequence[Term], atoms: Atoms) -> list[list[int]]:
    """For each test and outcome, a bit mask of the terms that it kills."""
    firsts = first_bits(atoms)
    masks = masks_of(members(terms, firsts[-1]).T)
    return [masks[first:end] for first, end in pairwise(firsts)]
