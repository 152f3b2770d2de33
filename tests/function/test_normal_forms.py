"""Which CNF and DNF a formula gets."""

import pytest

from sbfe.formula.reading.parse import parse
from sbfe.function.atoms import YES, Atoms
from sbfe.function.rule import Rule
from sbfe.function.terms.normal_forms import normal_forms
from sbfe.function.terms.term import literals_of

NAMES = "abc"


def spelled(text):
    """Each clause and term as a word, with a capital for a negated variable."""
    atoms = Atoms.of_tests(NAMES)
    forms = normal_forms(Rule(parse(text).lines[0].body, atoms))

    def words(value):
        literals = (literals_of(term, atoms) for term in forms.terms[value])
        return sorted(
            "".join(NAMES[j] if (s == YES) == value else NAMES[j].upper() for j, s in own) for own in literals
        )

    return forms.source, words(False), words(True)


@pytest.mark.parametrize("text", ["a & b | !a & c", "(a -> b) & (a | c)", "table(a, b, c) = 01010011"])
def test_a_function_has_the_same_primes_however_it_is_spelled(text):
    assert spelled(text) == ("primes", ["Ab", "ac", "bc"], ["Ac", "ab", "bc"])


def test_a_tree_gives_its_paths_without_the_contradictory_ones():
    assert spelled("if a then b else (if a then 1 else c)") == ("tree", ["Ab", "ac"], ["Ac", "ab"])


def test_a_pair_is_kept_as_typed_without_its_tautologies():
    assert spelled("cnf: a & (a | b) & (c | !c)\ndnf: a | a & b") == ("typed", ["a", "ab"], ["a", "ab"])


def test_constants():
    assert spelled("a or not a") == ("primes", [], [""])
    assert spelled("a and not a") == ("primes", [""], [])
