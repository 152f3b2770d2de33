import csv

from playwright.sync_api import expect

from sbfe.lab.families import random_problem


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def finished_sweep(page):
    page.goto("/lab")
    expect(page.get_by_text("Threshold: 300 random problems")).to_be_visible()
    expect(button(page, "Cancel")).to_have_count(0)


def download(page, name, path):
    with page.expect_download() as arriving:
        button(page, name).click()
    arriving.value.save_as(path)
    return path


def test_the_opening_sweep_saves_as_python_does_and_leads_to_trees(page, tmp_path, default_sweep):
    finished_sweep(page)
    expect(page.get_by_text("ADG has the better guarantee, but AG the better average")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    saved = download(page, "Save all rows (CSV)", tmp_path / "page.csv")
    assert saved.read_bytes() == default_sweep.read_bytes()

    with saved.open() as file:
        rows = list(csv.DictReader(file))
    number = max(range(len(rows)), key=lambda number: float(rows[number]["ag_ratio"]))
    point = (
        page.locator(".js-plotly-plot")
        .first.locator(".subplot.xy .trace")
        .first.locator(".point")
        .nth(number)
    )
    point.evaluate("point => point.scrollIntoView({ block: 'center' })")  # clear of the page's header
    point.hover(force=True)
    expect(page.get_by_text("Click to see its trees")).to_be_visible()
    point.click(force=True)
    expect(page.locator('[data-strategy="opt"] svg')).to_be_visible()
    problem = random_problem("threshold", int(rows[number]["n"]), int(rows[number]["seed"]))
    expect(page.get_by_label("Formula", exact=True)).to_have_value(problem.formula)
