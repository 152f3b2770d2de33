from fractions import Fraction

import pytest

from sbfe.formula.advice.similar_names import near_misses
from sbfe.model.errors import InputError
from sbfe.model.variable import State, Variable
from sbfe.problem.problem import Problem
from sbfe.problem.rows import read_rows, unused_row_warnings


def test_blank_means_the_default():
    assert read_rows([{"name": " a ", "cost": " ", "p": None}]) == (Variable("a"),)


def test_states():
    states = [{"p": 0.3333333333, "covers": ["u", 7, "u"]}, {"p": "2/3"}]
    (row,) = read_rows([{"name": "a", "states": states}])
    assert row.states == (State(Fraction("0.3333333333"), ("u", "7")), State(Fraction(2, 3)))


def test_row_matches_the_formulas_spelling():
    problem = Problem("x1 or y_2 or Röntgen or z₃", costs={"x₁": 2, "y_{2}": 3, "Ro\u0308ntgen": 4, "z3": 5})
    assert [variable.cost for variable in problem.variables] == [2, 3, 4, 5]
    assert problem.warnings == ()


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ({"name": "x₁"}, r'Row 2 \("x1"\).*twice, first in row 1'),
        ({"cost": 1}, "Row 2 has no name"),
        ({"name": 5}, "Row 2: the name must be text"),
        ({"name": "b\0"}, "Row 2.*U\\+0000"),
        ({"name": "b", "cots": 1}, 'Row 2 has the unknown key "cots". Did you mean "cost"'),
        ({"name": "b", "cost": -1}, r'Row 2 \("b"\).*negative'),
        ({"name": "b", "states": [{"p": 0.5}, {"p": 0.49}]}, "sum to 0.99"),
        ({"name": "b", "states": [{"covers": []}]}, "state 1 has no probability"),
        ({"name": "b", "states": [{"p": 1, "covers": "uv"}]}, "must be a list"),
        ({"name": "b", "states": [{"p": 1, "covers": [1.5]}]}, "text or a whole number"),
        ("b", "Row 2 must be an object"),
    ],
)
def test_refusal_names_the_row(record, message):
    with pytest.raises(InputError, match=message):
        read_rows([{"name": "x1"}, record])


@pytest.mark.parametrize(
    ("row", "name"),
    [("A", "a"), ("Rontgen", "Röntgen"), ("chest pain", "chest_pain"), ("x_1", "x1"), ("fevr", "fever")],
)
def test_near_miss_is_pointed_out(row, name):
    (warning,) = unused_row_warnings([row], ["other", name])
    assert f'"{row}"' in warning
    assert f'"{name}"' in warning


def test_other_names_are_no_near_misses():
    assert near_misses(["a", "x1", "valve1", "cough"], ["b", "x2", "valve2", "fever"]) == []


def test_warnings_for_a_thousand_rows_are_few():
    unused = [f"Test{i}" for i in range(1000)] + [f"spare{i}" for i in range(1000)]
    warnings = unused_row_warnings(unused, [f"test{i}" for i in range(1000)])
    assert len(warnings) == 12
    assert "990 more" in warnings[-1]
