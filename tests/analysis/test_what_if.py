import pytest
from pytest import approx

from sbfe import Problem
from sbfe.analysis import what_if
from sbfe.analysis.what_if import curve, tornado
from sbfe.model import budget
from sbfe.model.errors import OutOfTime
from sbfe.problem.instance import Instance
from tests.samples import example_problem, random_threshold

OR = Instance(Problem("a or b", {"a": 1, "b": 3}, {"a": 0.5, "b": 0.7}))


def values(costs):
    return [cost.value for cost in costs]


def test_the_curve_of_an_or_and_where_its_order_flips():
    in_order, found = (curve(OR, name, 0, "p") for name in ("in-order", "opt"))
    assert len(found.values) == 41 and not any(cost.interval for cost in in_order.costs)
    assert values(in_order.costs) == approx([1 + 3 * (1 - p) for p in found.values])
    assert values(found.costs) == approx([min(1 + 3 * (1 - p), 3 + 0.3) for p in found.values])
    (switch,) = found.switches
    assert (switch.at, switch.before, switch.after) == (approx(0.7 / 3, abs=1e-5), 1, 0)
    (switch,) = curve(OR, "opt", 0, "cost").switches
    assert switch.at == approx(0.5 * 3 / 0.7, abs=1e-4)


def test_a_tie_is_not_a_change_of_first_test():
    assert curve(Instance(Problem("a xor b")), "opt", 0, "cost").switches == []


def test_the_tornado_puts_the_widest_swing_first():
    widest, second, *_ = tornado(OR, "in-order").swings
    assert (widest.test, widest.quantity, widest.values, values(widest.costs)) == (
        1,
        "cost",
        (1.5, 4.5),
        [1.75, 3.25],
    )
    assert (second.test, second.quantity, values(second.costs)) == (0, "p", approx([3.1, 1.9]))


@pytest.mark.parametrize("slug", ["sensors", "knapsack"])
def test_only_costs_vary_where_there_is_no_p(slug):
    assert {swing.quantity for swing in tornado(Instance(example_problem(slug)), "adg").swings} == {"cost"}


@pytest.fixture
def parity(monkeypatch):
    """Every test is always made, so the cost is the sum of all: 465."""
    monkeypatch.setattr(what_if, "_EFFORT", 0)
    names = [f"x{k}" for k in range(1, 31)]
    return Instance(Problem(" xor ".join(names), {name: int(name[1:]) for name in names}))


def test_a_dear_curve_has_few_points(parity):
    found = curve(parity, "in-order", 0, "cost")
    assert found.values == [0, 1, 15, 30, 45, 60]
    assert values(found.costs) == approx([464 + cost for cost in found.values])


def test_a_dear_tornado_tries_the_tests_on_which_most_is_spent(parity):
    swings = tornado(parity, "in-order").swings
    assert {swing.test for swing in swings} == {27, 28, 29}
    assert values(swings[0].costs) == approx([450, 480])


def test_it_obeys_the_budget():
    with pytest.raises(OutOfTime), budget.limited(-1):
        curve(Instance(random_threshold(14)[0]), "ag", 0, "p")
