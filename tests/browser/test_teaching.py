import re

from playwright.sync_api import expect

from sbfe.files.examples import gallery
from tests.browser.actions import at_rest, button, expect_costs, formula_box, menu, tree


def toggle_strategy(page, name):
    page.get_by_test_id("stMain").get_by_role("button", name=name, exact=True).click()


def test_keys_drive_strategies_side_by_side_and_every_part_shows_one_moment(page):
    page.goto("/step?example=four-tests")
    toggle_strategy(page, "ADG")
    adg = page.locator('[data-step="adg"]')
    expect(adg).to_contain_text("y = 0.242")
    expect(adg.locator("[data-candidate].chosen")).to_contain_text("4 ÷ 16.5 = 0.242")
    page.keyboard.press("ArrowRight")
    expect(adg).to_contain_text("Of 7 × 4 = 28 cells, 12 removed: 16 left.")
    expect(adg.locator("[data-candidate].chosen")).to_have_attribute("data-candidate", "b")
    expect(tree(page, "adg").locator(".node.lit")).to_have_text("b")
    expect_costs(page, 4, 4)
    page.keyboard.press("ArrowLeft")
    expect_costs(page, 0, 0)
    page.keyboard.press("Space")
    expect(page.locator(".sbfe-step .now")).to_have_text(
        [f"Result: true (1), for a cost of {c}." for c in (14, 11)]
    )
    button(page, "Reset").click()
    expect_costs(page, 0, 0)


def test_the_trees_and_every_candidate_are_on_the_first_screen_and_a_new_strategy_keeps_the_run(new_page):
    page = new_page(width=1366, height=768)
    page.goto("/step?run=ag,adg")
    expect(page.locator("[data-candidate]")).to_have_count(8)
    for row in page.locator("[data-candidate] > :last-child").all():
        expect(row).to_be_in_viewport(ratio=1)
    page.keyboard.press("ArrowRight")
    expect_costs(page, 4, 4)
    toggle_strategy(page, "Optimum")
    expect_costs(page, 4, 4, 7)
    menu(page, "Show").click()
    page.get_by_text("Pseudocode").click()
    expect(page.locator('[data-step="adg"] li.lit').first).to_be_visible()
    page.get_by_text("The formula in the tree's place").click()
    expect(page).to_have_url(re.compile("view=formula"))
    expect(tree(page, "ag")).to_contain_text("≥ 7")


def test_a_tree_that_measures_its_room_does_not_undo_a_change_of_page(page):
    page.goto("/step?example=four-tests")
    expect_costs(page, 0)
    at_rest(page)
    page.locator(".sbfe-viewer").evaluate("""({ sbfe: viewer }) => {
        viewer.data.room = [9999, 9999];
        document.querySelector('a[href$="/game"]').click();
        setTimeout(() => viewer.measure());
    }""")
    expect(page.get_by_text("Which test first?")).to_be_visible()


def test_the_game_marks_the_players_regret_and_scores_it(page):
    page.goto("/game?example=four-tests")
    for _ in range(2):
        button(page, "Hint").click()
        expect(page.get_by_text("Hint:")).to_be_visible()
    expect(page.get_by_text("the optimum would test a, and pay 8.5")).to_be_visible()
    button(page, "d (cost 5)").press("Enter")
    expect_costs(page, 5)
    expect(button(page, "a (cost 7)")).to_be_focused()
    button(page, "Undo").click()
    expect_costs(page, 0)
    button(page, "b (cost 4)").click()
    tree(page, "you").locator(".node.open").nth(1).click()
    expect(page.get_by_text("After b = yes, which test?")).to_be_visible()
    for name, cost in (("a (cost 7)", 7.5), ("a (cost 7)", 11), ("c (cost 3)", 11.3), ("d (cost 5)", 11.7)):
        button(page, name).click()
        expect_costs(page, cost)
    expect(page.get_by_text("You beat AG. You tied with ADG.")).to_be_visible()
    expect(tree(page, "you").locator(".node.loss")).to_contain_text("+3.2")


def test_the_gallery_opens_an_example_and_a_random_problem_replaces_it(page):
    page.goto("/gallery")
    expect(page.locator(".sbfe-example img")).to_have_count(sum(map(len, gallery().values())))
    button(page, "A wasted test").click()
    expect_costs(page, 14.5, 14.5, 13.5)
    menu(page, "Open").click()
    button(page, "Draw one").click()
    expect(page.locator(".sbfe-grid tbody tr")).to_have_count(5)
    expect(formula_box(page)).not_to_have_value("2a + 2b + d >= 4")
