import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import sbfe
from sbfe.analysis import remaining
from sbfe.analysis.cost import ExpectedCost
from sbfe.analysis.remaining import fill_exactly
from sbfe.analysis.tree import TreeNode, likeliest_first
from sbfe.draw.tree.fit import Fitter, lies_down
from sbfe.draw.tree.judge import Judge
from sbfe.draw.tree.labels import edge_label, label_of
from sbfe.draw.tree.layout import Layout
from sbfe.draw.tree.scene import add_up, merged, scene, unpriced
from sbfe.draw.verdict import ratio_text, verdict
from sbfe.files.problem_file import problem_from_dict
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.optimal.choose import solve_exactly
from tests.samples import SMALL_EXAMPLES, example_problem, random_threshold


def marked(root, solver, opened):
    shown = scene(root, opened)
    fill_exactly(unpriced(shown))
    add_up(shown)
    Judge(solver).mark(root, shown)
    return shown


def tree_of(problem):
    instance = Instance(problem)
    return TreeNode.root(make_policy(instance, "adg")), solve_exactly(instance)


@pytest.mark.parametrize("slug", SMALL_EXAMPLES)
@pytest.mark.parametrize("depth", [0, 2, 99])
def test_however_a_tree_is_folded_or_merged_its_marks_sum_to_the_gap(slug, depth):
    problem = example_problem(slug)
    root, solver = tree_of(problem)
    shown = marked(root, solver, {node.path for node in likeliest_first(root, depth)})
    adg, optimum = (sbfe.solve(problem, name).expected_cost for name in ("adg", "opt"))
    assert shown[0].to_come.value == approx(adg)
    for view in (shown, merged(shown)):
        assert sum(item.adds.value for item in view if item.adds) == approx(adg - optimum, abs=1e-9)
        assert sum(item.reach for item in view if not item.children) == approx(1)


def test_merging_parity_leaves_two_nodes_a_level():
    root, solver = tree_of(sbfe.Problem("a xor b xor c xor d"))
    view = merged(marked(root, solver, {node.path for node in likeliest_first(root)}))
    assert len(view) == 1 + 2 * 4 and view[0].node is root


def box(centre, label):
    x, y = centre
    return x - label.width / 2, y - label.height / 2, x + label.width / 2, y + label.height / 2


def overlap(a, b):
    return all(a[at] < b[at + 2] - 0.01 and b[at] < a[at + 2] - 0.01 for at in (0, 1))


def points_on(spline):
    for a, b, c, d in (np.array(spline[at : at + 4]) for at in range(0, len(spline) - 1, 3)):
        for t in np.linspace(0, 1, 6):
            yield (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d


@pytest.mark.parametrize("slug", SMALL_EXAMPLES)
@pytest.mark.parametrize("horizontal", [False, True])
def test_a_fitted_tree_fits_and_nothing_lies_on_anything_else(slug, horizontal):
    root, solver = tree_of(example_problem(slug))
    shown = marked(root, solver, Fitter(root, (365, 500), horizontal, Judge(solver)).fill())
    labels = {item: label_of(item) for item in shown}
    layout = Layout(shown, labels, horizontal, (365, 500))
    nodes = {item: box(layout.centre(item), labels[item]) for item in shown}
    routes = {(item, s): layout.route(item, s) for item in shown for s in item.children}
    words = [box(route.label, edge_label(item.node, s)) for (item, s), route in routes.items()]
    boxes = np.array([*nodes.values(), *words])
    assert (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0) <= (365, 500)).all()
    assert not any(overlap(a, b) for a, b in itertools.combinations(boxes.tolist(), 2))
    for (parent, _), route in routes.items():
        others = [place for item, place in nodes.items() if item is not parent]
        assert not any(overlap((x, y, x, y), other) for x, y in points_on(route.points) for other in others)


def test_more_room_shows_more_and_a_fold_is_smaller_than_its_test():
    root, solver = tree_of(random_threshold(10)[0])
    small, large = (Fitter(root, room, False, Judge(solver)).fill() for room in ((370, 460), (580, 810)))
    assert len(large) > 1.5 * len(small)
    for fold in (item for item in scene(root, small) if item.kind == "folded"):
        folded, opened = label_of(fold), label_of(replace(fold, kind="test"))
        assert folded.lines == opened.lines and folded.width < opened.width and folded.height < opened.height


def test_a_dozen_long_branch_texts_are_whole_and_fit():
    states = [{"p": "1/12", "covers": [f"north {i}", f"south-east {i}"]} for i in range(12)]
    everything = [{"p": 1, "covers": [e for state in states for e in state["covers"]]}]
    rows = [{"name": "drone", "cost": 0, "states": states}, {"name": "crew", "states": everything}]
    root, _ = tree_of(problem_from_dict({"kind": "cover", "variables": rows}))
    assert lies_down(root.policy.instance)
    assert " ".join(edge_label(root, 11).lines) == "north 11, south-east 11"
    assert len(Fitter(root, (600, 500), True, Judge()).fill()) > 1


def test_estimated_folds_are_near_the_truth_and_agree_with_the_total(monkeypatch):
    root, _ = tree_of(random_threshold(12)[0])
    opened = {node.path for node in likeliest_first(root, 2)}
    paths = [node.path for node in unpriced(scene(root, opened))]
    exact = remaining.costs_to_come(root.policy, paths)
    monkeypatch.setattr(remaining, "_EXACT_EFFORT", 0)
    monkeypatch.setattr(remaining, "_UNMERGED_EXACT_EFFORT", 0)
    shown = scene(root, opened)
    rough = remaining.best_effort(unpriced(shown))
    assert [(a.value, a.exact) for a in rough] == [(approx(a.value, rel=0.08), False) for a in exact]
    add_up(shown, total := shown[0].node.policy.instance.costs.sum() * 0.7)
    assert shown[0].to_come == (approx(total), False)


@pytest.mark.parametrize(
    ("figures", "sentence"),
    [
        (
            {"ag": ExpectedCost(2), "adg": ExpectedCost(2), "opt": ExpectedCost(2)},
            "AG and ADG tie here, at 2 on average: no plan does better.",
        ),
        (
            {"ag": ExpectedCost(1.00001), "adg": ExpectedCost(1.00002)},
            "AG and ADG cost almost the same here, at 1.00001 and 1.00002 on average.",
        ),
        (
            {"ag": ExpectedCost(187.56), "adg": ExpectedCost(187.55), "opt": ExpectedCost(187.5)},
            "AG and ADG cost almost the same here, at 187.56 and 187.55 on average; the optimum pays 187.5.",
        ),
        (
            {"ag": ExpectedCost(200), "adg": ExpectedCost(190), "opt": ExpectedCost(189.9)},
            "ADG beats AG here, 190 to 200 on average; the optimum pays 189.9.",
        ),
        (
            {"ag": ExpectedCost(5, (4, 6)), "adg": ExpectedCost(5.5, (5, 6))},
            "AG and ADG are too close to call here, at ≈4–6 on average.",
        ),
        ({}, ""),
    ],
)
def test_the_verdict_claims_no_more_than_is_known(figures, sentence):
    assert verdict(figures) == sentence


def test_a_ratio_is_1_only_for_a_tie():
    assert [ratio_text(ExpectedCost(cost), ExpectedCost(1)) for cost in (1 + 1e-12, 1.0004, 1.5)] == [
        "1",
        "1.0004",
        "1.5",
    ]
    assert ratio_text(ExpectedCost(0), ExpectedCost(0)) == "1"
