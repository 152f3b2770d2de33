import random
import re

import pytest

from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Var
from sbfe.formula.writing.latex import lines_to_latex, to_latex
from tests.formula.reference import body, random_formula


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("a | b & !c -> d", r"(a \lor (b \land \lnot c)) \to d"),
        ("4x1 - 0.5 fever + b/3 >= 2", r"4x_{1} - 0.5\,\text{fever} + \tfrac{1}{3}b \ge 2"),
        ("Mains_Fail xor 発熱", r"\text{Mains\_Fail} \oplus \text{発熱}"),
        ("table(a) = 01", r"\mathrm{table}(a) = \mathtt{01}"),
    ],
)
def test_reading(typed, shown):
    assert to_latex(body(typed)) == shown


@pytest.mark.parametrize(
    "name", ["<T&C>", "**x**", "$z$", "\\", r"}\href{x}{y}", "50% ^~#", "a--b", ":red[x]"]
)
def test_name_is_inert_and_whole(name):
    inner = re.fullmatch(r"\\text\{“(.*)”\}", to_latex(Var(name)))[1]
    assert re.fullmatch(r"(?:[\w ]|\{\\char\d+\})*", inner)
    assert re.sub(r"\{\\char(\d+)\}", lambda code: chr(int(code[1])), inner) == name


def test_lines_carry_their_names():
    assert lines_to_latex(parse("alarm := a\nb")) == [r"\text{alarm} := a", "b"]
    assert lines_to_latex(parse("g := a\n2b", ranking=True)) == ["g := a", "f_{2} := 2b"]


def test_huge_input_is_cut_short():
    lines = lines_to_latex(parse("\n".join([" or ".join(f"x{i}" for i in range(30))] * 200)))
    assert all(line.endswith(r"\dots") for line in lines)
    assert sum(map(len, lines)) < 25_000


def test_a_cut_leaves_no_group_open():
    rng = random.Random(5)
    for _ in range(200):
        shown = to_latex(random_formula(rng, 3), budget=rng.randrange(80))
        assert shown.count("{") == shown.count("}")
