import random

import pytest

from sbfe.formula.names import name_fault, normal_name
from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Gate, Var
from sbfe.formula.writing.printer import quote_name, to_text
from tests.formula.reference import NAMES, body, random_formula, truth


def test_printed_formula_parses_to_the_same_function():
    rng = random.Random(1)
    for _ in range(300):
        node = random_formula(rng, 3)
        assert truth(body(to_text(node)), NAMES) == truth(node, NAMES), to_text(node)


def test_so_does_one_that_is_too_deep_for_plain_brackets():
    rng = random.Random(2)
    ballast = body("(a or a and " * 101 + "a" + ")" * 101)
    for _ in range(40):
        node = Gate("xor", (random_formula(rng, 3), ballast))
        again = body(to_text(node))
        rest = Gate("xor", (*again.operands[:-1], Var("a")))
        assert truth(rest, NAMES) == truth(Gate("xor", (node.operands[0], Var("a"))), NAMES)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("a | b ^ c & !d", "a or (b xor (c and not d))"),
        ("a -> b -> c -> d", "a -> (b -> (c -> d))"),
        ("a <-> b <-> c", "(a <-> b) <-> c"),
        ("-a + 1.5*France - b/3 + 2e2 + !c > -1", "-a + 1.5*France - 1/3*b + 2*e2 + !c > -1"),
        ("1a >= 3", "1a >= 3"),
        ("a = b", "a == b"),
        ("if a then b else (if c then 1 else 0)", "if a then b else if c then true else false"),
        ("." + "1" * 100 + "a > 0", "." + "1" * 100 + "a > 0"),
    ],
)
def test_wording(typed, printed):
    assert to_text(body(typed)) == printed


def test_every_name_can_be_typed():
    rng = random.Random(3)
    alphabet = [*"ax1_ \"“”＂'\\#$(){}₁²é発\u0301\u200d𝑥", "or", "maj", "x1"]
    names = ["<T&C>", "lab:1", "**x**", "$z$", "\\", "=SUM(A1)", "AND", "x1x2", "0", "cnf"]
    names += [normal_name("".join(rng.choices(alphabet, k=rng.randint(1, 4)))) for _ in range(2000)]
    for name in names:
        if not name_fault(name):
            assert parse(f"{quote_name(name)} or {quote_name(name)}").variables == (name,)
