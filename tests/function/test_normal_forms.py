"""Which CNF and DNF a formula gets."""

import pytest

from sbfe.formula.reading.parse import parse
from sbfe.function.terms.normal_forms import literals_of, normal_forms

NAMES = "abc"


def spelled(text):
    """Each clause and term as a word, with a capital for a negated variable."""
    forms = normal_forms(parse(text).lines[0].body, {name: test for test, name in enumerate(NAMES)})

    def words(cubes):
        return sorted("".join(NAMES[j] if s else NAMES[j].upper() for j, s in literals_of(c)) for c in cubes)

    return forms.source, words(forms.clauses), words(forms.terms)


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
