import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import (
    STRATEGIES,
    at_rest,
    button,
    expect_costs,
    go_to,
    root_of,
    tree,
)

FOUR = "/?example=four-tests"
TEXT_HEIGHTS = """texts => texts.map(t => parseFloat(t.getAttribute("font-size")) * t.getScreenCTM().a)"""
MEASURED = """() => {
    const viewer = document.querySelector(".sbfe-viewer").sbfe, change = viewer.change;
    let settled = true;
    viewer.change = () => (settled = false);
    viewer.measure();
    viewer.change = change;
    return settled;
}"""
VIOLATIONS = "parts => axe.run(parts, { resultTypes: ['violations'] }).then(found => found.violations)"
OUR_PARTS = (
    ".sbfe-viewer, .sbfe-step, .sbfe-grid, .sbfe-formula, .sbfe-text, .sbfe-table, .sbfe-example, .sbfe-copy"
)


def inside(inner, outer):
    return all(
        outer[at] - 1 <= inner[at] and inner[at] + inner[size] <= outer[at] + outer[size] + 1
        for at, size in (("x", "width"), ("y", "height"))
    )


def test_the_first_screen_shows_three_whole_readable_trees_on_one_scale(page):
    page.goto("/")
    expect_costs(page, 13.7, 11.7, 8.5)
    expect(tree(page, "ag").locator(".node text[fill='#d5371f']")).to_have_text(
        ["worst +3.2", "+0.5", "wasted", "+1.5"]
    )
    expect(page.locator(".node.folded")).to_have_count(0)
    heights = page.locator(".node text").evaluate_all(TEXT_HEIGHTS)
    assert min(heights) >= 14 and max(heights) - min(heights) < 0.1
    screen = {"x": 0, "y": 0, "width": 1366, "height": 768}
    assert inside(page.locator(".legend").bounding_box(), screen)
    for strategy in STRATEGIES:
        canvas = tree(page, strategy).locator(".canvas").bounding_box()
        assert inside(tree(page, strategy).locator("svg").bounding_box(), canvas) and inside(canvas, screen)


def test_hover_pan_and_zoom_send_nothing_to_the_server(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(FOUR)
    expect_costs(page, 13.7, 11.7, 8.5)
    page.wait_for_function(MEASURED)
    at_rest(page)
    sent.clear()
    root_of(page, "ag").hover()
    for fact in (
        "100%",
        "13.7",
        "4a + 3b + 2c + d >= 7",
        "would test a here, and save 5.2 from here on",
        "0.2424",
    ):
        expect(page.get_by_role("tooltip")).to_contain_text(fact)
    before = root_of(page, "opt").bounding_box()
    page.mouse.move(1040, 640)
    page.mouse.down()
    page.mouse.move(1080, 660, steps=3)
    page.mouse.up()
    assert root_of(page, "opt").bounding_box()["x"] == pytest.approx(before["x"] + 40, abs=1)
    button(page, "Zoom in").click()
    assert root_of(page, "opt").bounding_box()["width"] == pytest.approx(1.25 * before["width"], rel=0.05)
    button(page, "Fit").click()
    assert root_of(page, "opt").bounding_box() == pytest.approx(before, abs=1)
    assert not sent


def test_folding_depth_direction_merging_and_following_an_input(page):
    page.goto(FOUR)
    root_of(page, "opt").click()
    expect(button(page, "Why this test?")).to_be_visible()
    expect(tree(page, "opt").locator(".node")).to_have_count(9)
    page.keyboard.press("Escape")
    tree(page, "opt").locator(".node.test", has_text="b").click()
    button(page, "Fold").click()
    folded = tree(page, "opt").locator(".node.folded")
    expect(folded).to_have_text("b")
    folded.hover()
    expect(page.get_by_role("tooltip")).to_contain_text(re.compile(r"20%.*7\.5"))
    folded.click()
    expect(tree(page, "opt").locator(".node")).to_have_count(9)
    tree(page, "opt").locator(".node.leaf").first.click()
    expect(page.locator(".pays")).to_have_text([f"Pays {cost}: false (0)" for cost in (14, 11, 7)])
    expect(tree(page, "ag").locator(".node.lit")).to_have_count(4)
    button(page, "a = no").click()
    expect(tree(page, "opt").locator(".pays")).to_have_text("Pays 19: true (1)")
    for strategy in STRATEGIES:
        canvas = tree(page, strategy).locator(".canvas").bounding_box()
        assert inside(tree(page, strategy).locator("svg").bounding_box(), canvas)
    button(page, "Follow an input").click()
    page.get_by_text("More", exact=True).click()
    button(page, "Merge equal subtrees").click()
    expect(tree(page, "ag").locator(".node.leaf")).to_have_count(2)
    button(page, "Merge equal subtrees").click()
    button(page, "Left to right").click()
    page.get_by_label("Depth").select_option("1")
    expect(page.locator(".node")).to_have_count(9)
    root, child = (tree(page, "ag").locator(".node").nth(i).bounding_box() for i in (0, 1))
    assert child["x"] > root["x"] + root["width"]
    button(page, "Full screen").click()
    page.wait_for_function("document.fullscreenElement !== null")


def test_a_tree_can_be_walked_by_keyboard_and_read_as_text(page):
    page.goto(FOUR)
    root_of(page, "opt").focus()
    for key in ("ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator(":focus")).to_have_attribute("aria-label", "If a = yes: Test b (cost 4).")
    page.keyboard.press("Enter")
    expect(page.locator(":focus")).to_have_attribute("aria-expanded", "false")
    page.get_by_text("As text").click()
    expect(page.locator(".outlines")).to_contain_text("If a = no: Result: false (0).")
    root_of(page, "adg").focus()
    for key in ("ArrowDown", "Tab", "Enter"):  # Tab comes to "Why this test?"
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(r"/step\?.*run=adg"))


def test_a_tree_and_the_costs_can_be_downloaded(page):
    page.goto(FOUR)
    button(page, "Export").click()
    page.get_by_text("PDF", exact=True).click()
    for name, opening in (("Download ag.pdf", b"%PDF"), ("Download the costs", b"\xef\xbb\xbfstrategy,")):
        with page.expect_download() as download:
            button(page, name).click()
        assert download.value.path().read_bytes().startswith(opening)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 1366), ("light", 390)])
def test_every_page_is_accessible_and_no_wider_than_the_screen(new_page, scheme, width):
    page = new_page(scheme=scheme, width=width)
    landmarks = {
        "Trees": ".node",
        "Costs": ".barlayer",
        "Step through": "[data-gap]",
        "Beat the algorithm": '[data-strategy="you"]',
        "Gallery": "figure",
    }
    for title, landmark in landmarks.items():
        if title == "Trees":
            page.goto("/")
            page.evaluate(Axe().axe_script)  # once, since a change of page keeps the document
        elif width < 768:  # A phone's links are in a drawer, which must not stay over the page.
            page.get_by_test_id("stExpandSidebarButton").click()
            go_to(page, title)
            expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        else:
            go_to(page, title)
        page.wait_for_selector(landmark)
        at_rest(page)
        violations = page.evaluate(VIOLATIONS, OUR_PARTS)
        assert [
            (v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")
        ] == []
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
