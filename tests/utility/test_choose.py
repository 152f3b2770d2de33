"""Which utility a formula gets, and what happens past the limits."""

import pytest

from sbfe.model import budget
from sbfe.model.errors import InputError, OutOfReach, OutOfTime
from sbfe.problem.instance import Instance
from sbfe.problem.problem import Problem

PARITY = " xor ".join(f"x{j}" for j in range(30))
# Naming every x before any y gives the diagram its worst order.
TANGLE = "({}) and ({})".format(
    " or ".join(f"x{j}" for j in range(18)), " or ".join(f"x{j} and y{j}" for j in range(18))
)


@pytest.mark.parametrize(
    ("formula", "name"),
    [
        ("2a + b >= 2", "threshold"),
        ("maj(a, b, not c)", "threshold"),
        ("maj(a, a, b)", "cdnf"),
        ("exactly(1, a, b, c)", "cdnf"),
        ("a or b", "cdnf"),
        ("a or b\nb or c", "sum"),
        (PARITY, "cdnf"),
    ],
)
def test_the_automatic_choice(formula, name):
    assert Instance(Problem(formula)).utility.name == name


def test_a_threshold_is_scaled_but_never_divided():
    assert Instance(Problem("2a + 2b >= 2")).utility.goal == 2 * 3
    assert Instance(Problem("0.5a + 0.25b > 0.5")).utility.goal == 3 * 1


def test_a_goal_may_pass_a_floats_range():
    assert Instance(Problem(" xor ".join(f"x{j}" for j in range(600)))).utility.goal == 2**1198


def test_primes_too_many_to_list_are_counted():
    assert Instance(Problem(PARITY), "cdnf").utility.goal == 2**29 * 2**29
    assert Instance(Problem(TANGLE)).utility.goal == 2**18 * 18


def test_counting_is_the_last_resort():
    parity = Problem(" xor ".join(f"x{j}" for j in range(1_100)))
    assert Instance(parity).utility.name == "counting"
    with pytest.raises(OutOfReach, match="prime clauses"):
        _ = Instance(parity, "cdnf").utility


def test_a_negated_threshold_with_too_large_a_diagram_is_still_a_threshold(no_large_sums):
    weights = [pow(7, j + 20, 10**9 + 7) for j in range(45)]
    total = " + ".join(f"{weight}*x{j}" for j, weight in enumerate(weights))
    assert Instance(Problem(f"not ({total} >= {sum(weights) // 2})")).utility.name == "threshold"


def test_lack_of_time_never_changes_the_choice():
    instance = Instance(Problem("a and b or c"))
    with budget.limited(-1), pytest.raises(OutOfTime):
        _ = instance.utility
    assert instance.utility.name == "cdnf"


@pytest.mark.parametrize(
    ("problem", "name", "gist"),
    [
        (Problem("a xor b"), "threshold", "this formula is not one"),
        (Problem("a or b\na xor b"), "threshold", "formula 2 is not one"),
        (Problem("a or b"), "best", 'no utility "best"'),
        (Problem("a + b\nb + c", kind="rank"), "cdnf", "one utility only"),
        (Problem(costs={"a": 1}, kind="custom"), None, "needs a utility"),
    ],
)
def test_a_choice_that_cannot_be_met(problem, name, gist):
    with pytest.raises(InputError, match=gist):
        Instance(problem, name)
