"""Any text gives a problem or an `InputError`. Set SBFE_FUZZ to a number of examples for a long run."""

import json
import os
import random
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sbfe import InputError, Problem
from sbfe.formula.reading.parse import parse
from sbfe.formula.reading.tokens import MEANINGS
from sbfe.formula.syntax import NormalForms
from sbfe.formula.writing.printer import reading, to_text
from sbfe.model.errors import FormulaError
from tests.formula.reference import NAMES, body, inputs, random_formula, truth, value

LONG_RUN = int(os.environ.get("SBFE_FUZZ", "0"))
fuzz = settings(
    max_examples=LONG_RUN or 150,
    derandomize=not LONG_RUN,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

SAMPLES = [
    case["typed"]
    for name in ("formulas.json", "typed.json")
    for case in json.loads((Path(__file__).parents[1] / "cases" / name).read_text(encoding="utf-8"))
]
SAMPLES += [
    "=IF(SUM($A$1:B2)>=2;NOT(C1);TRUE())",
    "F(A,B) = ΠM(0,2-3) + d(1)\nG = AB",
    "y = s ? a if p else b : f(a, b)[1]\nf(a, b) = all([a, b])",
    "# A B S C\n0 0 0 0 0\n1 0 1 1 0\n2 1 0 1 0\n3 1 1 0 1",
    "|p|q|p∧q|\n|-|-|-|\n|T|-|T|\n|F|T|F|\n|F|F|F|",
    "1 -2 0\n2 3 0",
    "2-out-of-3(a, b, [2: 1 1 1]) /* x */",
]
OPERANDS = ["a", "b", "x1x2", "AB", "fever", "v", "0", "1", "2", "0.5", '"q r"', "(a)", "f(x)", "x[1]", "T"]
JOINTS = ["+", "-", "*", ">=", "=", " and ", " or ", " ", "\n", ",", "?", ":", " if ", " else "]
NOISE = [*MEANINGS, *'"“#$;.\\\n\t\0\u0301\ud800²₁٣_?%∑', "cnf:", "table(", "x_{", "--", "/*", "Or(", "Σm("]
pieces = st.sampled_from(OPERANDS + JOINTS) | st.sampled_from(NOISE) | st.text(max_size=2)


def check(text, kind="evaluate"):
    try:
        problem = Problem(text, kind=kind)
    except InputError as error:
        assert str(error).encode()
        assert not isinstance(error, FormulaError) or 1 <= error.column <= len(text) + 1
        fixes = [error.fix]
    else:
        fixes = [warning.fix for warning in problem.warnings]
        assert "".join(problem.warnings).encode() is not None
        parsed = parse(text, ranking=kind == "rank")
        assert len(reading(parsed, 50)) <= 50
        for line in parsed.lines if len(parsed.variables) <= 7 else ():
            again = body(to_text(line.body), ranking=kind == "rank")
            assert isinstance(again, NormalForms) == isinstance(line.body, NormalForms)
            assert all(value(again, x) == value(line.body, x) for x in inputs(parsed.variables))
    for fix in filter(None, fixes):
        assert fix.text != text and fix.label.encode()


@fuzz
@given(st.text() | st.lists(pieces, max_size=12).map("".join), st.sampled_from(["evaluate", "rank"]))
def test_any_text(text, kind):
    check(text, kind)


@fuzz
@given(
    st.lists(st.tuples(st.sampled_from(JOINTS), st.sampled_from(OPERANDS)), min_size=1, max_size=6),
    st.sampled_from(["evaluate", "evaluate", "rank"]),
)
def test_operands_and_operators(pairs, kind):
    check("".join(piece for pair in pairs for piece in pair)[len(pairs[0][0]) :], kind)


@settings(fuzz, max_examples=4 * fuzz.max_examples)
@given(
    st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 99), st.integers(0, 3), pieces), max_size=3)
)
def test_each_notation_damaged(text, edits):
    for position, dropped, added in edits:
        start = position % (len(text) + 1)
        text = text[:start] + added + text[start + dropped :]
    check(text)


@fuzz
@given(st.integers())
def test_printed_formula_reads_back_as_the_same_function(seed):
    node = random_formula(random.Random(seed), 2)
    assert truth(body(to_text(node)), NAMES) == truth(node, NAMES)


@fuzz
@given(st.lists(st.lists(st.integers(-4, 4).filter(bool), max_size=3), max_size=4), st.sampled_from(" \n\t"))
def test_dimacs_means_its_clauses(clauses, gap):
    text = f"p cnf 4 {len(clauses)}\n" + gap.join(str(n) for clause in clauses for n in (*clause, 0))
    for x in inputs([f"x{n}" for n in range(1, 5)]):
        assert value(body(text), x) == all(any(x[f"x{abs(n)}"] == (n > 0) for n in c) for c in clauses)


def _spelled(below):
    """The same formula in another notation, and in Python."""
    forms = [
        ("And({}, {}, {})", "({} and {} and {})"),
        ("NOR({}; {}; {})", "(not ({} or {} or {}))"),
        ("IF({}, {}, {})", "({1} if {0} else {2})"),
        ("({} ? {} : {})", "({1} if {0} else {2})"),
        ("({} if {} else {})", "({} if {} else {})"),
        ("2oo3({}, {}, {})", "({} + {} + {} >= 2)"),
        ("Implies({}, {} xor {})", "({} <= ({} != {}))"),
    ]
    chosen = st.tuples(st.sampled_from(forms), st.tuples(below, below, below))
    return chosen.map(
        lambda c: tuple(form.format(*(part[i] for part in c[1])) for i, form in enumerate(c[0]))
    )


@fuzz
@given(
    st.recursive(
        st.sampled_from(["a", "p[1]", "ok(x)"]).map(lambda n: (n, f"x[{n!r}]")), _spelled, max_leaves=9
    )
)
def test_nested_notations_mean_what_python_says(spellings):
    typed, python = spellings
    for x in inputs(["a", "p[1]", "ok(x)"]):
        assert value(body(typed), x) == eval(python, {"x": x})
