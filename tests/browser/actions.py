"""What a user does and sees, for the browser tests."""

from playwright.sync_api import expect

from sbfe.files.link import encode_link
from sbfe.files.problem_file import problem_to_dict

STRATEGIES = ("ag", "adg", "opt")


def link(problem, path="/"):
    return f"{path}?problem={encode_link(problem_to_dict(problem))}"


def formula_box(page):
    return page.get_by_label("Formula", exact=True)


def cell(page, label):
    return page.get_by_label(label, exact=True)


def button(page, name):
    """Its name may go on with a shortcut or an icon."""
    return page.get_by_role("button", name=name).first


def menu(page, name):
    return page.get_by_test_id("stPopoverButton").filter(has_text=name).first


def tree(page, strategy):
    return page.locator(f'[data-strategy="{strategy}"]')


def root_of(page, strategy):
    return tree(page, strategy).locator(".node").first


def expect_costs(page, *costs):
    """One for each strategy, also where equal trees share a panel."""
    expect(page.locator("[data-strategy]")).to_have_count(len(costs))
    for place, cost in enumerate(costs):
        expect(page.locator("[data-strategy]").nth(place).locator(".figure")).to_have_text(str(cost))


def go_to(page, title):
    page.get_by_role("link", name=title, exact=True).click()


def at_rest(page):
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def steps(page):
    """Gives each step's sentence while it shows, and presses Next until the run ends."""
    now = page.locator(".sbfe-step .now").first
    while not (sentence := now.inner_text()).startswith("Result"):
        yield sentence
        button(page, "Next").click()
        expect(now).not_to_have_text(sentence)
    yield sentence


def step_to_result(page):
    return list(steps(page))[-1]
