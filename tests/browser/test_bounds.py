"""The Bounds page, as a user meets it."""

from playwright.sync_api import expect

from sbfe.files.link import encode_link
from sbfe.strategy.catalogue import STRATEGIES


def main(page):
    return page.get_by_test_id("stMain")


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    return page.get_by_role("tabpanel", name=name)


def test_the_chart_and_the_formulas_are_drawn(page):
    page.goto("/bounds?example=four-tests&view=all&strategy=" + ",".join(STRATEGIES))
    expect(page.locator(".js-plotly-plot").first).to_contain_text("3 × optimum = 25.5")
    expect(main(page)).to_contain_text("Hellerstein, Kletenik and Parthasarathy")
    expect(page.locator(".katex-display").nth(len(STRATEGIES))).to_be_attached()
    expect(page.locator(".katex-error")).to_have_count(0)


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
