"""Every strategy, utility and export on many-valued tests, against the reference in exact fractions."""

import pickle
import sqlite3
from itertools import product

import numpy as np
import pytest

import sbfe
from sbfe.analysis.cost import exact_cost
from sbfe.analysis.tree import TreeNode
from sbfe.api.run import follow
from sbfe.bounds.probability import probability
from sbfe.bounds.report import lower_bounds
from sbfe.export import python_code
from sbfe.export.sql_code import sql_code
from sbfe.formula.syntax import fold, with_children
from sbfe.formula.writing.printer import to_text
from sbfe.problem.instance import Instance
from sbfe.strategy import best
from sbfe.strategy.catalogue import STRATEGIES, make_policy
from sbfe.strategy.optimal.plain import Plain
from tests.reference import measurements as reference
from tests.reference.bridge import SEEDS, close_to, in_order, measured_problems

every_shape = pytest.mark.parametrize("shape", reference.SHAPES)


def check_runs(model, solution):
    """On every input, also the impossible ones."""
    root = TreeNode.root(solution._policy)  # The runs share it, so each choice is made once.
    runs = [(x, follow(root, dict(zip(model.names, x, strict=True)).get)) for x in model.inputs()]
    assert all(run.result == model.answer(x) for x, run in runs), model.formula.text
    assert solution.expected_cost == close_to(sum(model.chance(x) * run.cost for x, run in runs))


@every_shape
def test_every_strategy_is_right_and_the_optimum_is_exact(shape):
    for model, problem in measured_problems(shape, SEEDS // 2):
        solutions, optimum = sbfe.compare(problem, STRATEGIES), reference.optimum(model)
        assert solutions["opt"].expected_cost == solutions["best"].expected_cost == close_to(optimum)
        for solution in solutions.values():
            check_runs(model, solution)
            assert in_order(optimum, solution.expected_cost, (solution.guarantee or 1e9) * optimum or 1e9)
        for x in model.inputs():
            made = solutions["as-written"].run(dict(zip(model.names, x, strict=True))).outcomes
            assert list(made) == reference.as_written(model, x), model.formula.text


@every_shape
def test_the_recursion_the_bounds_and_the_chance_of_true(shape):
    for model, problem in measured_problems(shape):
        instance, optimum = Instance(pickle.loads(pickle.dumps(problem))), reference.optimum(model)
        assert Plain.within(instance, 10).value(instance.nothing_seen) == close_to(optimum)
        bounds, dual = lower_bounds(instance), exact_cost(make_policy(instance, "adg")).dual_bound
        assert in_order(bounds["certificate"], optimum) and in_order(dual, bounds["lp1"], optimum)
        true = sum(model.chance(x) for x in model.inputs() if model.answer(x) is True)
        assert probability(instance) == (None if problem._kind.parsed.has_answers else close_to(true))


@every_shape
def test_without_a_diagram_the_answers_are_still_right(shape, monkeypatch, no_diagrams):
    def refuse(*_):
        raise sbfe.OutOfReach("it is switched off")

    monkeypatch.setattr(best, "solve_exactly", refuse)
    for model, problem in measured_problems(shape, 3):
        solutions = sbfe.compare(problem, "best,ag,cheapest,as-written")
        assert not solutions["best"].skipped
        for solution in (solution for solution in solutions.values() if not solution.skipped):
            check_runs(model, solution)


def gaps_of(instance):
    utility, gaps = instance.utility, {}
    for b in product(*([None, *range(arity)] for arity in instance.arities)):
        state = utility.start
        for test, outcome in enumerate(b):
            state = state if outcome is None else utility.after(state, test, outcome)
        untested = np.array([s is None for s in b])
        gaps[b] = (utility.gap(state), utility.gains(state, untested) if utility.gap(state) else None)
    return gaps


@every_shape
@pytest.mark.parametrize("name", [None, "cdnf", "counting"])
def test_each_utility_is_monotone_and_submodular_and_ends_at_certificates(shape, name):
    for model, problem in measured_problems(shape, SEEDS // 2):
        instance = Instance(problem, name)
        gaps, place = gaps_of(instance), [instance.index[name] for name in model.names]
        answers = {}
        for x in model.inputs():
            outcomes = {
                test: instance.kind.outcome_of(test, value) for test, value in zip(place, x, strict=True)
            }
            answers[tuple(outcomes[test] for test in sorted(outcomes))] = model.answer(x)
        is_by_primes = instance.utility.name == "cdnf" and "tree" not in shape and "named" not in shape
        terms = reference.primes(answers, instance.arities).values() if is_by_primes else None

        def gain(b, j, s, gaps=gaps):
            return gaps[b][0] - gaps[(*b[:j], s, *b[j + 1 :])][0]

        for b, (gap, shares) in gaps.items():
            left = [a for x, a in answers.items() if all(s in (None, t) for s, t in zip(b, x, strict=True))]
            assert (gap == 0) == (len(set(left)) == 1), model.formula.text
            assert terms is None or gap == reference.pairs_gap(terms, b)
            steps = [(j, s) for j, arity in enumerate(instance.arities) if b[j] is None for s in range(arity)]
            assert all(gain(b, j, s) == pytest.approx(gap and gap * shares[j, s]) for j, s in steps)
            for (j, s), (k, t) in product(steps, steps):
                assert j == k or gain(b, j, s) >= gain((*b[:k], t, *b[k + 1 :]), j, s) >= 0


def test_a_sums_gap_keeps_the_thresholds_form():
    values = {"eye": {1: 0.5, 4: 0.5}, "motor": {1: 0.2, 2: 0.3, 6: 0.5}}
    utility = Instance(sbfe.Problem("eye + motor >= 7", values=values)).utility
    assert (utility.name, utility.goal) == ("threshold", (7 - 2) * (10 - 7 + 1))


@every_shape
@pytest.mark.parametrize("nested", [60, 0])
def test_exports_give_the_formulas_answer_on_every_input(shape, nested, monkeypatch):
    monkeypatch.setattr(python_code, "_MOST_NESTED_TESTS", nested)
    for model, problem in measured_problems(shape):
        root, exported = TreeNode.root(make_policy(Instance(problem), "opt" if nested else "ag")), {}
        exec(python_code.python_code(root, "A plan"), exported)
        rows = [[v if isinstance(v, str) else float(v) for v in x] for x in model.inputs()]
        expected = [model.answer(x) for x in model.inputs()]
        assert [
            exported["evaluate"](dict(zip(model.names, row, strict=True)).get) for row in rows
        ] == expected
        database = sqlite3.connect(":memory:")
        database.execute(f"CREATE TABLE t ({', '.join(model.names)})")
        database.executemany(f"INSERT INTO t VALUES ({', '.join('?' * len(model.names))})", rows)
        assert [row[0] for row in database.execute(f"SELECT {sql_code(root)} FROM t")] == expected


def test_sql_quotes_names_and_text_and_keeps_null_unknown():
    problem = sbfe.Problem("""if "a""); --" = 'x''; DROP' then 'it''s' else if "end" then 'b' else 'c'""")
    sql, database = (
        sql_code(TreeNode.root(make_policy(Instance(problem), "opt"))),
        sqlite3.connect(":memory:"),
    )
    database.execute('CREATE TABLE t ("a""); --", "end")')
    database.executemany("INSERT INTO t VALUES (?, ?)", [("x'; DROP", None), ("y", 1), ("y", 0), (None, 1)])
    assert database.execute(f"SELECT {sql} FROM t").fetchall() == [("it's",), ("b",), ("c",), (None,)]


def test_a_long_plan_stays_within_what_sqlite_parses():
    problem = sbfe.Problem(" or ".join(f"x{i}" for i in range(300)))
    sql = sql_code(TreeNode.root(make_policy(Instance(problem), "ag")))
    columns = ", ".join(f"{int(i == 299)} AS x{i}" for i in range(300))
    assert sqlite3.connect(":memory:").execute(f"SELECT {sql} FROM (SELECT {columns})").fetchall() == [(1,)]


@every_shape
def test_a_printed_formula_reads_back_the_same(shape):
    for model, problem in measured_problems(shape, 3):
        problem.formula = to_text(fold(problem._kind.formulas[0], with_children))
        check_runs(model, sbfe.solve(problem, "ag"))
