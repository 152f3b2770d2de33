"""The Bounds page, as a user meets it."""

from urllib.parse import quote

from playwright.sync_api import expect

from sbfe.files.link import encode_link
from tests.browser.actions import link
from tests.samples import random_threshold


def main(page):
    return page.get_by_test_id("stMain")


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    return page.get_by_role("tabpanel", name=name)


def test_the_opening_example_from_chart_to_demonstrations(page):
    page.goto("/bounds")
    chart = page.locator(".js-plotly-plot").first
    for label in (
        "7.944",
        "7.942",
        "13.7",
        "4.33 × optimum = 36.82",
        "1.86 × dual bound",
        "3 × optimum = 25.5",
    ):
        expect(chart).to_contain_text(label)
    expect(main(page)).to_contain_text("No strategy can spend less than 8.5")
    expect(main(page)).to_contain_text("Hellerstein, Kletenik and Parthasarathy")
    expect(page.locator(".katex-error")).to_have_count(0)

    expect(open_tab(page, "Alpha")).to_contain_text("Here alpha is 1.857")
    utility = open_tab(page, "The utility")
    expect(utility).to_contain_text("7 × 4 = 28")
    expect(utility.get_by_role("row").filter(has_text="cdnf")).to_contain_text("12.2")

    panel = open_tab(page, "Q-value")
    expect(panel).to_contain_text("Q-value is exactly 6")
    expect(panel).to_contain_text("At n = 6 the Q-value is exactly 24")
    panel.get_by_role("slider").press("ArrowRight")
    expect(panel).to_contain_text("At n = 8 the Q-value is too dear to compute")

    panel = open_tab(page, "Harmonic OR")
    expect(panel).to_contain_text("the optimum is 2.929 and the certificate cost 1.818")
    panel.get_by_role("button", name="Open it in the editor").click()
    expect(main(page)).to_contain_text("No strategy can spend less than 2.929")


def test_dear_bounds_say_so_and_the_rest_still_shows(page):
    page.goto(link(random_threshold(40)[0], "/bounds"))
    chart = page.locator(".js-plotly-plot").first
    expect(chart).to_contain_text("too dear at this size")
    expect(chart).to_contain_text("3 × optimum ≈")
    expect(main(page)).to_contain_text("Not computed: its linear programme")


def test_names_stay_text(page):
    name = "<b>*a*</b> $x$"
    states = [{"p": 0.5, "covers": [name]}, {"p": 0.5, "covers": [name, "v"]}]
    items = [
        {"name": name, "states": states},
        {"name": "rest", "cost": 5, "states": [{"p": 1, "covers": ["v"]}]},
    ]
    page.goto(f"/bounds?problem={encode_link({'kind': 'cover', 'variables': items})}")
    panel = open_tab(page, "Alpha")
    expect(panel).to_contain_text(f"It goes on with {name} covers")
    expect(panel.locator(".xtick").first).to_contain_text(name)
    expect(open_tab(page, "The utility")).to_contain_text(f"{name}, v")


def test_a_constant(page):
    page.goto(f"/bounds?formula={quote('a or not a')}")
    expect(main(page)).to_contain_text("every cost and every bound is 0")
    expect(open_tab(page, "Alpha")).to_contain_text("alpha is 1")
    expect(open_tab(page, "The utility")).to_contain_text("Q = 0")
    expect(open_tab(page, "Q-value")).to_contain_text("Q-value is exactly 0")
