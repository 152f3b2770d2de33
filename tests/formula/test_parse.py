import json
from fractions import Fraction
from pathlib import Path

import pytest

from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Gate, NormalForms, Sum, Var, as_literal, variables_of
from sbfe.formula.writing.latex import lines_to_latex
from sbfe.formula.writing.printer import to_text
from sbfe.model.errors import FormulaError, InputError
from sbfe.problem.problem import Problem
from tests.formula.reference import body, inputs, truth, value

CASES = json.loads((Path(__file__).parents[1] / "cases" / "formulas.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", [case for case in CASES if "truth" in case], ids=lambda case: case["typed"])
def test_case_has_its_truth_table(case):
    assert list(parse(case["typed"]).variables) == case["variables"]
    assert truth(body(case["typed"]), case["variables"]) == case["truth"]


@pytest.mark.parametrize("case", [case for case in CASES if "error" in case], ids=lambda case: case["typed"])
def test_case_is_refused(case):
    with pytest.raises(InputError, match="differ on a = " if "cnf" in case["typed"] else "^Line 1, column"):
        Problem(case["typed"])


@pytest.mark.parametrize(
    ("spellings", "expected"),
    [
        (r"and AND & && ∧ * · \wedge \land \cdot /\ ＆", "0001"),
        (r"or Or | || ∨ + \vee \lor \/", "0111"),
        (r"xor ^ ⊕ \oplus != <> ≠ \neq", "0110"),
        (r"-> => → ⇒ implies \to \rightarrow –> <= ≤ \leq", "1101"),
        (r"<-> <=> ↔ iff \leftrightarrow = ==", "1001"),
        (r">= ≥ \geq", "1011"),
        ("nand", "1110"),
        ("NOR", "1000"),
    ],
)
def test_every_spelling_of_an_operator(spellings, expected):
    for spelling in spellings.split():
        assert truth(body(f"a {spelling} b"), "ab") == expected, spelling


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("a + b & c", lambda a, b, c: a or (b and c)),
        ("a + b xor c", lambda a, b, c: a or (b != c)),
        ("a xor b -> c", lambda a, b, c: a == b or c),
        ("a -> b <-> c", lambda a, b, c: (not a or b) == c),
        ("(a -> b) -> c", lambda a, b, c: (a and not b) or c),
        ("a nand b -> c", lambda a, b, c: (a and b) or c),
        ("not a + b", lambda a, b: not a or b),
        ("not a b", lambda a, b: not a and b),
        ("not a * b", lambda a, b: not a and b),
        ("!not a", lambda a: a),
        ("a'b + a b'", lambda a, b: a != b),
        ("(a + b)'c", lambda a, b, c: not (a or b) and c),
        ("a ¬b", lambda a, b: a and not b),
        ("!x1x2'", lambda x1, x2: not x1 and not x2),
        (r"\overline{a + b} \bar{c}", lambda a, b, c: not (a or b or c)),
        (r"$\bar{x}_1 x_{2} \lor \lnot x_2$", lambda x_1, x_2: not (x_1 and x_2)),
        (r"\left( \text{fever} \land b \right) \vee \bot", lambda fever, b: fever and b),
        ("x₁x₂ ∨ 𝑦", lambda x1, x2, y: (x1 and x2) or y),
        ("\ufeffa\u00a0AND\u200b (NOT b);", lambda a, b: a and not b),
        ("[a or {b and ⊤}]", lambda a, b: a or b),
        ("table and maj", lambda table, maj: table and maj),
        ("iffy or nothing or T", lambda iffy, nothing, T: iffy or nothing or T),
        ("a & b = c", lambda a, b, c: a and b == c),
        ("a = b and c = d", lambda a, b, c, d: a == b and c == d),
        ("a = true or b", lambda a, b: a or b),
        ("f = 1 ⊕ a ⊕ b", lambda a, b: a == b),
        ("f = a = 1 and b = 0", lambda a, b: a and not b),
        ("2(a + b) - (c - 1)/2 >= 2.5", lambda a, b, c: 2 * (a + b) - (c - 1) / 2 >= 2.5),
        (r"\frac{1}{3}a + 2/3 b >= 1", lambda a, b: a and b),
        ("-a + -2*-b > 1", lambda a, b: b and not a),
        ("2(a or b) + (not c) >= 3", lambda a, b, c: (a or b) and not c),
        ("2x1x2 + x3 = 2", lambda x1, x2, x3: x1 and x2 and not x3),
        ("2v + 3 fever >= 5", lambda v, fever: v and fever),
        ("(x or not a b) + c >= 2", lambda x, a, b, c: (x or (not a and b)) and c),
        ("maj(a + b, c, d, e)", lambda a, b, c, d, e: (a or b) + c + d + e > 2),
        ("atmost(1, a, b, a)", lambda a, b: not a),
        ("if a then b else c or d", lambda a, b, c, d: b if a else c or d),
        ("table(a, b) = 01 10 and c", lambda a, b, c: a != b and c),
        ("table(a, b, c) =\n0001\n0111", lambda a, b, c: a + b + c >= 2),
        ("1*a >= 3", lambda a: False),
        (f"{10**60}a + b > {10**60}", lambda a, b: a and b),
        ("a\r\n  or b # note\r\n\r\n  or\n c", lambda a, b, c: a or b or c),
        ("if a\nthen b\nelse c", lambda a, b, c: b if a else c),
        ("3a + 2b\n- c >= 3", lambda a, b, c: 3 * a + 2 * b - c >= 3),
        ("f = a + b\n- c >= 1", lambda a, b, c: a + b - c >= 1),
        ("a + b >= 2\n- c", lambda a, b, c: a + b >= 2 - c),
    ],
)
def test_reading(text, function):
    for x in inputs(parse(text).variables):
        assert value(body(text), x) == function(**x), x


@pytest.mark.parametrize(
    ("text", "place", "hint"),
    [
        ("chest pain and fever", (1, 1), '"chest pain"'),
        ("a and fever (b or c)", (1, 7), "operator is missing"),
        ("p v q", (1, 3), "Write or"),
        ("(p) V ~q", (1, 5), "Write or"),
        ("b or mode > 'a'", (1, 11), "no order"),
        ("a + b => 2", (1, 7), ">="),
        ("a + b =< 2", (1, 7), "<="),
        ("a <- b", (1, 3), "->"),
        ("a nand b nand c", (1, 3), "brackets"),
        ("a or b nor c", (1, 8), "brackets"),
        ("a b nand c", (1, 5), "brackets"),
        ("a and\n  (b or c", (2, 3), "never closed"),
        ("a or b)", (1, 7), "closes nothing"),
        ("(a or b]", (1, 8), '")"'),
        ("a and", (1, 6), 'after "and"'),
        ("or a", (1, 1), 'before "or"'),
        ("a! and b", (1, 4), 'after "!"'),
        ("# only a comment", (1, 1), "Type a formula"),
        ("f :=", (1, 3), "missing"),
        ("table(a, b) = 011", (1, 15), "4 rows"),
        ("table(a, b) = 0120", (1, 17), "0 or 1"),
        ("table(a, a) = 0110", (1, 10), "twice"),
        ("table(a, b)", (1, 12), "0110"),
        ("f(a, b) = 0001", (1, 11), "table(a, b)"),
        ("x [1] or x [0]", (1, 3), "x_1"),
        ("2a + 3b", (1, 1), "comparison"),
        ("2*a + b", (1, 1), "comparison"),
        ("2a 3b >= 1", (1, 2), "operator is missing"),
        ("a + b >= 1,5", (1, 10), "1.5"),
        ("a + not b >= 1", (1, 5), "!a"),
        ("!(a + b) + c >= 1", (1, 2), "not true or false"),
        ("a (b + c) >= 1", (1, 1), "multiplied by a number"),
        ("a / 0 >= 1", (1, 5), "zero"),
        ("a / b >= 1", (1, 5), "Only a number"),
        ("0 <= (0 <= a <= 1) <= 1", (1, 6), "cannot hold another"),
        ("x-ray or b", (1, 2), '"x-ray"'),
        ("lab:1 or b", (1, 4), '"lab:1"'),
        ("x1 + ... + x9 >= 2", (1, 6), "every term"),
        ("x² or y", (1, 2), "not part of the language"),
        ('"age or b', (1, 1), "never closed"),
        ('" " or b', (1, 1), "empty"),
        ('"a\x07" or b', (1, 1), "U+0007"),
        ("if a then b", (1, 12), '"else" is missing'),
        ("a and if b then c else d", (1, 7), "brackets"),
        ("atleast(a, b)", (1, 9), "whole number"),
        ("f := a\nf := b", (2, 1), "Rename"),
        ("cnf: a | b\r\ndnf: a xor b", (2, 1), "part 1"),
        ("Ro\u0308ntgen ∧\u00a0@", (1, 12), '"@"'),
    ],
)
def test_error_points_at_the_place_and_suggests_the_fix(text, place, hint):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    assert (caught.value.line, caught.value.column) == place
    assert hint in caught.value.reason


def test_excerpt_is_short_and_its_carets_line_up():
    with pytest.raises(FormulaError) as caught:
        parse("発熱 and or b")
    assert caught.value.excerpt == "発熱 and or b\n         ^^"
    with pytest.raises(FormulaError) as caught:
        parse("a or " * 500 + "@" + " or a" * 500)
    text, carets = caught.value.excerpt.split("\n")
    assert len(text) < 80
    assert text[carets.index("^")] == "@"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a ^ b", "xor"),
        ("AB + A'B'", "write A B"),
        ("x\u03041 x2", "!x1"),
        ("x-ray + b >= 1", '"x-ray"'),
        ("a + b >= 1e3", "no exponent"),
        ("3a + 2b c >= 2", "multiplied"),
        ("a + b & c + d >= 2", "both"),
        ("a <-> b <-> c", "all equal"),
        ("a = b or c", "name of its line"),
    ],
)
def test_doubtful_reading_brings_a_warning(text, warning):
    (only,) = parse(text).warnings
    assert warning in only


@pytest.mark.parametrize(
    "text", ["H1N1 or AB", "4*France-2*Italy>=1", "x1-x2>=0", "f = a or b", "2e+3f >= 3"]
)
def test_plain_reading_brings_none(text):
    assert parse(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("x10 or x2 or x1", ("x10", "x2", "x1")),
        ("f(b, a) = a and b", ("b", "a")),
        ("f(x) = x1 or x2", ("x1", "x2")),
        ('Ro\u0308ntgen or "Röntgen" or Röntgen', ("Röntgen",)),
        ('“age > 65” or „age  > 65“ or "age\u00a0> 65"', ("age > 65",)),
        (r'"a\b" or "5"" nail" or "# $x$"', ("a\\b", '5" nail', "# $x$")),
        ("बुखार or تب or x1y2", ("बुखार", "تب", "x1y2")),
        ("true", ()),
    ],
)
def test_variables(text, variables):
    assert parse(text).variables == variables


def test_lines_and_their_names():
    parsed = parse('alarm = a or b\n\n"my line" := !c\nf(a) = a\na = 1\n-2a + b >= 0\n!b')
    assert [line.name for line in parsed.lines] == ["alarm", "my line", "f", None, None, None]


def test_signed_line_after_a_continued_comparison_is_a_new_formula():
    lines = parse("a + b >= 2\n- 2c\n-2a + b >= 0").lines
    assert [to_text(line.body) for line in lines] == ["a + b >= -2c + 2", "-2a + b >= 0"]


def test_associative_chains_are_one_gate():
    gate = body("a or (b + (c | d)) or e")
    assert isinstance(gate, Gate)
    assert [operand.name for operand in gate.operands] == list("abcde")


def test_pair_is_one_flat_line_in_either_order():
    pair = body("DNF: a & (b & !!c) | !a\ncnf: (!a | b) ((!a | c))")
    assert isinstance(pair, NormalForms)
    assert to_text(pair) == "cnf: (not a or b) and (not a or c)\ndnf: (a and b and c) or not a"
    assert isinstance(body("cnf: a"), Var)


def test_ranking_lines_are_sums_of_literals():
    parsed = parse("Ann = 2a + !b - 0.5\n-3a + b\n  - c\nBob = c\n4", ranking=True)
    assert [line.name for line in parsed.lines] == ["Ann", None, "Bob", None]
    assert all(isinstance(line.body, Sum) for line in parsed.lines)
    first, second = (line.body for line in parsed.lines[:2])
    assert [as_literal(operand) for operand in first.operands] == [("a", True), ("b", False)]
    assert (first.weights, first.constant, second.weights) == ((2, 1), Fraction(-1, 2), (-3, 1, -1))


@pytest.mark.parametrize("text", ["a + b >= 1", "a or b", "2(a and b)", "a\nf1 := b", "cnf: a", ""])
def test_ranking_refuses_anything_else(text):
    with pytest.raises(FormulaError):
        parse(text, ranking=True)


@pytest.mark.parametrize(
    "text",
    [
        "(a or b and " * 200 + "c" + ")" * 200,
        "maj(a, b, " * 200 + "c" + ")" * 200,
        "2(" * 200 + "a" + " + b)" * 200 + " >= 1",
        " else ".join(f"if x{i} then {i % 2}" for i in range(1000)) + " else x0",
        "if a then " * 1000 + "b" + " else c" * 1000,
        " -> ".join(f"x{i}" for i in range(1000)),
        "not " * 3000 + "~" * 3000 + "a" + "'" * 3001,
        "-" * 3000 + "a >= 0",
        f"table({', '.join(f'x{i}' for i in range(18))}) = " + "01" * 2**17,
    ],
    ids=["brackets", "calls", "sums", "else-if", "then-if", "implies", "nots", "signs", "table"],
)
def test_deep_or_long_formula_parses_prints_and_parses_again(text):
    parsed = parse(text)
    printed = to_text(parsed.lines[0].body)
    assert to_text(body(printed)) == printed
    assert variables_of(body(printed)) == parsed.variables
    assert len(lines_to_latex(parsed)[0]) < 3000
