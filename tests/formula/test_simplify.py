import random

import pytest

from sbfe.formula.simplify import substitute
from sbfe.formula.syntax import Const, variables_of
from sbfe.formula.writing.printer import to_text
from tests.formula.reference import NAMES, body, inputs, random_formula, value


@pytest.mark.parametrize(
    ("typed", "known", "left"),
    [
        ("4a + 3b + 2c + d >= 7", {"b": 1}, "4a + 2c + d >= 4"),
        ("4a + 3b + 2c + d >= 7", {"a": 0}, "false"),
        ("4a + 3b + 2c + d >= 7", {"a": 1, "c": 0, "d": 0}, "b"),
        ("1 <= a + b + c <= 2", {"a": 1}, "b + c <= 1"),
        ("2 <= a + b + c", {"a": 1}, "1 <= b + c"),
        ("a + b > c + d", {"a": 1}, "b + 1 > c + d"),
        ("(a and b) or (c and d)", {"a": 1}, "b or (c and d)"),
        ("a or (b and (c or d))", {"b": 1}, "a or c or d"),
        ("a xor not b", {"a": 1}, "b"),
        ("a -> b -> c", {"c": 0}, "not (a and b)"),
        ("a nand b", {"a": 1}, "not b"),
        ("atleast(3, a, b, c, d)", {"a": 1}, "atleast(2, b, c, d)"),
        ("maj(a, b, c)", {"a": 1}, "b or c"),
        ("maj(a, b, c, d, e)", {"a": 1, "b": 0}, "maj(c, d, e)"),
        ("exactly(1, a, b, c)", {"a": 1}, "not b and not c"),
        ("if a then b else (if c then 0 else 1)", {"a": 0}, "not c"),
        ("table(a, b, c) = 00010111", {"b": 1}, "table(a, c) = 0111"),
        (
            "cnf: (!a | b) & (a | c)\ndnf: a & b | !a & c",
            {"b": 0},
            "cnf: not a and (a or c)\ndnf: not a and c",
        ),
        ("cnf: (!a | b) & (a | c)\ndnf: a & b | !a & c", {"b": 1, "c": 1}, "true"),
    ],
)
def test_what_is_left(typed, known, left):
    assert to_text(substitute(body(typed), known)) == left


def test_sum_keeps_what_it_has_earned():
    assert to_text(substitute(body("2a + 3!b - c + 1", ranking=True), {"b": False, "c": False})) == "2a + 4"


def test_what_is_left_is_the_same_function_of_the_rest():
    rng = random.Random(6)
    for _ in range(600):
        node = random_formula(rng, 3)
        known = {name: rng.random() < 0.5 for name in rng.sample(NAMES, rng.randint(1, len(NAMES)))}
        rest = [name for name in NAMES if name not in known]
        left = substitute(node, known)
        assert set(variables_of(left)) <= set(rest)
        assert variables_of(left) or isinstance(left, Const)
        assert all(value(left, x) == value(node, x | known) for x in inputs(rest)), (to_text(node), known)


def test_long_chain_does_not_overflow():
    chain = body(" else ".join(f"if x{i} then y" for i in range(999)) + " else 0")
    assert to_text(substitute(chain, {f"x{i}": False for i in range(998)})) == "if x998 then y else false"
