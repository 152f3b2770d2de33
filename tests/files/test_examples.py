"""Each claim in an example's text is checked here, and each figure is looked for in the text."""

import pytest
from pytest import approx

import sbfe
from sbfe.analysis.sharing import cost_apart
from sbfe.bounds.report import lower_bounds
from sbfe.files.examples import examples, gallery
from sbfe.kinds.catalogue import EDITABLE_KINDS
from sbfe.problem.instance import Instance
from tests.samples import SMALL_EXAMPLES, example_problem, nodes_of


class Facts:
    def __init__(self, slug):
        self.example, self.problem = examples()[slug], example_problem(slug)
        self.solutions = sbfe.compare(
            self.problem, ["ag", "adg", "opt", "cheapest", "in-order", "as-written"]
        )
        self.cost = {name: solution.expected_cost for name, solution in self.solutions.items()}
        self.tree = {name: s.tree() for name, s in self.solutions.items() if not s.skipped}
        self.first = {name: tree["test"] for name, tree in self.tree.items()}
        self.price = {variable.name: variable.cost for variable in self.problem.variables}

    def says(self, *figures):
        words = self.example.notice.replace("(", " ").replace(")", " ").split()
        return all(f"{round(figure, 2):g}" in [word.rstrip(".,:") for word in words] for figure in figures)

    def tested(self, strategy, *path):
        node = self.tree[strategy]
        for outcome in path:
            node = node["children"][outcome]
        return {below["test"] for below in nodes_of(node) if "test" in below}

    def run(self, strategy, **outcomes):
        return list(sbfe.run(self.problem, strategy, lambda name: outcomes.get(name, 0)).outcomes)


def four_tests(f):
    assert f.first["opt"] == max(f.price, key=f.price.get) == "a"
    assert f.tree["opt"]["children"][0] == {"result": False, "reach": approx(4 / 5)}
    assert f.first["ag"] == f.first["adg"] == "b" and f.says(f.tree["ag"]["adds"], f.tree["adg"]["adds"])


def hiring(f):
    assert f.first["opt"] == max(f.price, key=f.price.get) == "trial"
    assert f.tree["opt"]["children"][0] == {"result": False, "reach": approx(4 / 5)}
    assert f.first["ag"] == "exam" and f.says(f.tree["ag"]["adds"])


def wells(f):
    assert f.cost["cheapest"] < f.cost["ag"] and f.says(
        *(f.cost[s] for s in ("cheapest", "ag", "adg", "opt"))
    )
    assert len(f.price) == 7 and "not medical advice" in f.problem.notes


def database_filter(f):
    order = sorted(f.problem.variables, key=lambda v: v.cost / (1 - v.p))
    assert f.run("opt", **dict.fromkeys(f.price, 1)) == [v.name for v in order]
    assert (f.first["opt"], f.first["ag"]) == ("near", "recent") and f.price["recent"] < f.price["near"]
    assert f.says(f.cost["ag"] - f.cost["opt"])


def curb_65(f):
    tested = sum(node["reach"] for node in nodes_of(f.tree["opt"]) if node.get("test") == "urea")
    assert f"{1 - tested:.0%}" in f.example.notice and f.says(f.cost["opt"], f.cost["as-written"])
    assert max(f.price, key=f.price.get) == "urea" and "not medical advice" in f.problem.notes


def parcel_query(f):
    assert f.first["opt"] == "weight" and f.says(f.cost["opt"], f.cost["as-written"])


def fault_tree(f):
    assert f.first["ag"] == f.first["adg"] == f.first["opt"] == "grid"
    assert f.says(f.cost["ag"] - f.cost["opt"], f.cost["adg"] - f.cost["opt"])


def eec_council(f):
    assert not any("Luxembourg" in f.tested(strategy) for strategy in f.tree if strategy != "as-written")
    assert Instance(f.problem).question.relevant() == set(range(5))
    assert [f.cost["ag"], f.cost["adg"]] == approx([f.cost["opt"]] * 2)


def wasted_test(f):
    for strategy in ("ag", "adg"):
        assert f.first[strategy] == "d" and f.tree[strategy]["wasted"]
        assert f.cost[strategy] - f.cost["opt"] == approx(1)


def ag_past_3(f):
    assert f.says(f.cost["ag"] / f.cost["opt"], f.cost["adg"] / f.cost["opt"], f.solutions["adg"].guarantee)
    assert f.first["opt"] == "c" and f.tree["opt"]["children"][1] == {"result": True, "reach": approx(0.99)}


def adg_near_3(f):
    assert f.says(f.cost["adg"] / f.cost["opt"], f.solutions["adg"].guarantee)


def typed_tree(f):
    assert f.first["opt"] == "b" and f.run("opt", b=1, c=1) == f.run("opt", b=0, c=0) == ["b", "c"]
    assert f.run("in-order", a=1) == ["a", "b"] and f.run("in-order", a=0) == ["a", "c"]
    assert f.says(f.cost["opt"], f.cost["in-order"])


def majorities(f):
    assert f.says(f.cost["in-order"], f.cost["opt"]) and f.cost["in-order"] == approx(2.5**2)
    assert f.cost["opt"] == approx(393 / 64)
    assert not set(f.run("opt", a=1)[:2]) <= set("abc") or not set(f.run("opt", a=1)[:3]) <= set("abc")


def harmonic_or(f):
    assert f.says(lower_bounds(Instance(f.problem))["certificate"], f.cost["opt"])


def shared_filters(f):
    assert f.says(cost_apart(Instance(f.problem), "opt"), f.cost["opt"])


def ranking(f):
    assert set(f.run("opt", quiet=0, cheap=0)) == {"quiet", "cheap"}


def sensors(f):
    assert (f.first["ag"], f.first["adg"], f.first["opt"]) == ("camera", "camera", "drone")
    for outcome, state in enumerate(f.problem.variables[0].states):
        assert ("camera" in f.tested("opt", outcome)) == ("N" in state.covers)


def set_cover(f):
    assert f.run("ag") == ["wide", "top", "bottom"] and f.says(f.cost["ag"], f.cost["opt"])


def knapsack(f):
    assert f.says(f.cost["adg"], f.cost["opt"], f.solutions["adg"].guarantee)


@pytest.mark.parametrize("slug", SMALL_EXAMPLES)
def test_an_examples_claims_hold(slug):
    facts = Facts(slug)
    assert "made up" in facts.problem.notes.replace("-", " ") and not facts.problem.warnings
    globals()[slug.replace("-", "_")](facts)


@pytest.mark.parametrize(("slug", "percent", "first"), [("data-centre", 10, ""), ("eu-council", 4, "Poland")])
def test_a_large_examples_claims_hold(slug, percent, first):
    problem, notice = example_problem(slug), examples()[slug].notice
    best = sbfe.solve(problem, "best")
    assert "made up" in problem.notes and not problem.warnings and sbfe.solve(problem, "opt").skipped
    assert best.expected_cost <= best.lower_bound * (1 + percent / 100) and f"within {percent}%" in notice
    assert next(iter(best.run().outcomes)).startswith(first) and first in notice


def test_the_gallery_has_every_kind_and_no_problem_twice():
    shown = [example for group in gallery().values() for example in group]
    assert {example.kind for example in shown} == set(EDITABLE_KINDS)
    assert all(0 < len(example.teaser) <= 60 for example in shown)
    assert examples().keys() - {example.slug for example in shown} == {"four-tests"}  # "hiring" in letters


def test_released_links_to_examples_stay():
    released = (
        "four-tests wells database-filter fault-tree eec-council wasted-test ag-past-3 adg-near-3 "
        "typed-tree majorities harmonic-or shared-filters ranking sensors set-cover knapsack"
    )
    assert set(released.split()) <= set(examples())
