"""The formula's picture: what it claims is true, and what it draws fits."""

import random
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

import sbfe
from sbfe.draw.formula.knowledge import Knowledge, total
from sbfe.draw.formula.picture import Folding, FormulaPicture
from sbfe.draw.formula.wiring import has_picture
from sbfe.draw.tree.graph import inline_svg
from sbfe.files.examples import examples
from sbfe.formula.writing.printer import to_text
from sbfe.model.assignment import UNTESTED, with_outcome
from sbfe.problem.instance import Instance
from tests.formula.reference import random_formula
from tests.reference.bridge import measured_problems
from tests.reference.measurements import SHAPES
from tests.samples import AWKWARD_NAMES, awkward_formula, example_problem

PAGE, STEP = Folding((1130, 600)), Folding((560, 217))


def picture_of(problem):
    return FormulaPicture(Instance(sbfe.Problem(problem) if isinstance(problem, str) else problem))


def texts(drawing):
    svg = ElementTree.fromstring(inline_svg(drawing.source()))
    return [text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")]


def classes(drawing):
    """Of each node, by its title."""
    found = dict(
        re.findall(
            r'<g id="([^"]*)" class="node ([^"]*)"', inline_svg(drawing.source()).replace("&#45;", "-")
        )
    )
    return {node["title"]: found[node["id"]] for node in drawing.nodes}


def check_a_random_run(problem, rng):
    instance = Instance(problem)
    picture, question, seen = FormulaPicture(instance), instance.question, instance.nothing_seen
    (top,), score = picture.wiring.root.inputs, picture.score
    for test in rng.sample(range(len(seen)), len(seen)):
        picture.draw(STEP, "ag", seen, test).source()
        outcome = rng.choice(instance.kind.admissible(test))
        question, seen = question.after(test, outcome), with_outcome(seen, test, outcome)
        known = Knowledge(picture.wiring, seen)
        if claim := known.value_text(top):
            assert question.settled and claim == str(question.result(instance.names, seen)).lower()
    known = Knowledge(picture.wiring, seen)
    assert instance.kind.scales or known.is_settled(top)
    if score and all(known.is_settled(part) for _, part in score.terms):
        weights, parts = zip(*score.terms, strict=True)
        blank = Knowledge(picture.wiring, instance.nothing_seen)
        now, least = (total(weights, [each.spans[part] for part in parts]).low for each in (known, blank))
        points = score.whole.low + now - least
        band = next(
            band for band in score.bands if points < band.end or (points == band.end and band.has_end)
        )
        assert band.answer == str(question.result(instance.names, seen)).lower(), problem.formula


def test_what_it_settles_is_right_for_every_kind_of_gate():
    rng = random.Random(1)
    for _ in range(60):
        check_a_random_run(sbfe.Problem(f"f := ({to_text(random_formula(rng, 2))})"), rng)


@pytest.mark.parametrize("shape", SHAPES)
def test_what_it_settles_is_right_for_measurements_and_scores(shape):
    for _, problem in measured_problems(shape, 4):
        check_a_random_run(problem, random.Random(shape))


@pytest.mark.parametrize("slug", examples())
def test_every_example_fits_the_page_with_nothing_overlapping(slug):
    instance = Instance(example_problem(slug))
    if not has_picture(instance.kind):
        assert not instance.formulas
        return
    source = FormulaPicture(instance).draw(PAGE).source()
    size = re.search(r'viewBox="\S+ \S+ (\S+) (\S+)"', inline_svg(source)).groups()
    assert all(float(length) <= most + 2 for length, most in zip(size, PAGE.room, strict=True))
    areas = re.findall(r' color=none .*height=(\S+) .*pos="(\S+),(\S+)" width=([\d.]+)', source)
    boxes = [[float(number) for number in area] for area in areas]
    assert boxes
    for (height, x, y, width), (height2, x2, y2, width2) in combinations(boxes, 2):
        assert abs(x - x2) > 36 * (width + width2) - 1 or abs(y - y2) > 36 * (height + height2) - 1


def test_a_shared_gate_is_drawn_once_and_folds_by_hand():
    picture = picture_of(example_problem("data-centre"))
    whole = picture.draw(Folding(PAGE.room, "all"))
    assert texts(whole).count("bus_A") == 1 and set(picture.wiring.kind.names) <= set(texts(whole))
    (path,) = (int(node["path"]) for node in whole.nodes if node["title"] == "no_storage")
    folded = texts(picture.draw(Folding(PAGE.room, "all", toggled={(path,): False, (10**6,): True})))
    assert "no_storage" in folded and "rack_1" not in folded


def test_a_small_panel_unfolds_to_any_next_test():
    for slug in ("data-centre", "eu-council"):
        picture = picture_of(example_problem(slug))
        names = picture.wiring.kind.names
        for test in range(0, len(names), 5):
            drawing = picture.draw(STEP, "ag", (UNTESTED,) * len(names), test)
            assert drawing.nodes[drawing.current]["title"] == names[test]


def test_it_marks_what_is_settled_what_is_next_and_what_no_longer_matters():
    drawing = picture_of("top := left or (c and d)\nleft := a and b").draw(PAGE, "ag", (-1, -1, 0, -1), 0)
    assert [classes(drawing)[name] for name in "abcd"] == ["leaf", "leaf moot", "leaf next", "leaf"]
    assert texts(drawing).count("✗") == 2


def test_the_answer_settles_a_top_whose_gates_are_late():
    drawing = picture_of("(a and b) or (a and not b)").draw(PAGE, "ag", (1, -1), None, True)
    assert "Settled: true." in drawing.nodes[0]["remark"]


def test_a_score_keeps_its_units_and_has_a_band_for_each_answer():
    assert {"+1.5", "≤ 4: false", "> 4: true"} <= set(texts(picture_of(example_problem("wells")).draw(PAGE)))
    shown = texts(picture_of(example_problem("curb-65")).draw(PAGE))
    assert {"< 2: low", "≥ 2: medium", "≥ 3: high", "systolic < 90 or diastolic ≤ 60"} <= set(shown)
    assert "4 to 8" in texts(picture_of("4a + 3b + 2c + 2d >= 7").draw(PAGE, "ag", (1, 0, -1, -1)))


def test_names_stay_text():
    assert set(AWKWARD_NAMES) <= set(
        texts(picture_of(awkward_formula()).draw(Folding(PAGE.room, "all", True)))
    )


def test_a_wide_gate_and_a_deep_chain_are_folded():
    assert any(
        "more" in text for text in texts(picture_of(" or ".join(f"v{i}" for i in range(500))).draw(PAGE))
    )
    chain = "\n".join(f"g{i} := v{i % 9} xor g{i + 1}" for i in range(1200))
    assert len(picture_of(chain).draw(PAGE).nodes) < 60
