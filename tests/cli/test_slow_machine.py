"""Within the user's time limit, a slow machine prints what a quick one does."""

import itertools
import math

import pytest

import sbfe
from sbfe.analysis.difference import review
from sbfe.cli.report import report
from sbfe.model import budget
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from tests.samples import example_problem, random_table


def on_both_machines(work):
    """On the slow one, ten seconds pass between any two looks at the clock."""
    quick, ticks = work(), itertools.count(step=10)
    with pytest.MonkeyPatch.context() as patch, budget.limited(clock=lambda: next(ticks)):
        patch.setattr(budget, "now", lambda: next(ticks))
        return quick, work()


def document(problem, strategy, seconds=math.inf):
    solutions = sbfe.compare(problem, [strategy], time_limit=1e9)
    return report(Instance(problem), solutions, seconds, trees=False, bounds=False)


@pytest.mark.parametrize("strategy", ["adg", "opt"])
@pytest.mark.parametrize("example", ["four-tests", "shared-filters"])
def test_the_figures_beside_the_costs(example, strategy):
    quick, slow = on_both_machines(lambda: document(example_problem(example), strategy))
    assert quick["utility"] and slow == quick


def test_the_utility_is_named_when_the_time_is_all_spent():
    assert document(random_table(5, seed=3), "opt", seconds=-1)["utility"] == "cdnf"


def test_the_optimum_that_marks_a_tree():
    def solver():
        return sbfe.solve(random_table(5, seed=3), "ag", time_limit=1e9)._comparison.solver()

    assert all(on_both_machines(solver))


def test_the_review_of_a_tree():
    instance = Instance(example_problem("four-tests"))
    greedy, solver = make_policy(instance, "ag"), make_policy(instance, "opt").solver
    quick, slow = on_both_machines(lambda: review(greedy, solver, math.inf))
    assert quick.losses and quick.needed is not None and slow == quick
