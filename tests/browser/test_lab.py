import csv
import re

from playwright.sync_api import expect

from sbfe.files.problem_file import load
from sbfe.lab.families import random_problem
from sbfe.lab.sweeps import sweep


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.focus()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    expect(box).to_have_value(option)


def finished_sweep(page):
    page.goto("/lab")
    expect(page.get_by_text("Threshold: 300 random problems")).to_be_visible()
    expect(button(page, "Cancel")).to_have_count(0)


def download(page, name, path):
    with page.expect_download() as arriving:
        button(page, name).click()
    arriving.value.save_as(path)
    return path


def test_the_opening_sweep_saves_as_python_does_and_leads_to_trees(page, tmp_path):
    finished_sweep(page)
    expect(page.get_by_text("ADG has the better guarantee, but AG the better average")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    saved = download(page, "Save all rows (CSV)", tmp_path / "page.csv")
    assert saved.read_bytes() == sweep(tmp_path / "python.csv", jobs=1).read_bytes()

    with saved.open() as file:
        rows = list(csv.DictReader(file))
    number = max(range(len(rows)), key=lambda number: float(rows[number]["ag_ratio"]))
    point = (
        page.locator(".js-plotly-plot")
        .first.locator(".subplot.xy .trace")
        .first.locator(".point")
        .nth(number)
    )
    point.scroll_into_view_if_needed()
    point.hover(force=True)
    expect(page.get_by_text("Click to see its trees")).to_be_visible()
    point.click(force=True)
    expect(page.locator('[data-strategy="opt"] svg')).to_be_visible()
    problem = random_problem("threshold", int(rows[number]["n"]), int(rows[number]["seed"]))
    expect(page.get_by_label("Formula", exact=True)).to_have_value(problem.formula)
    page.get_by_role("link", name="Lab").click()
    expect(page.get_by_text("Threshold: 300 random problems")).to_be_visible()

    choose(page, "Worst problem for", "Cheapest first")
    button(page, "See its trees").click()
    expect(page.locator('[data-strategy="cheapest"] svg')).to_be_visible()


def test_a_cancelled_sweep_keeps_its_rows_and_another_can_follow(page):
    finished_sweep(page)
    choose(page, "Family", "Ranking")
    choose(page, "Problems", "3,000")
    button(page, "Run the sweep").click()
    expect(page.get_by_text(re.compile(r"Ranking: \d+ random problems"))).to_be_visible()
    button(page, "Cancel").click()
    expect(
        page.get_by_text(re.compile(r"Stopped after [\d,]+ of 3,000 problems: it was cancelled"))
    ).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    choose(page, "Family", "Set cover")
    choose(page, "Problems", "100")
    button(page, "Run the sweep").click()
    expect(page.get_by_text("Set cover: 100 random problems")).to_be_visible()


def test_a_search_can_be_stopped_saved_and_opened_in_the_editor(page, tmp_path):
    finished_sweep(page)
    page.get_by_role("tab", name="Worst case").click()
    expect(page.get_by_text(re.compile(r"ADG costs 2\.\d+ times .* ADG's guarantee is 3\."))).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text(re.compile(r"Stopped after \d+ of 32 climbs"))).to_be_visible()
    problem = load(download(page, "Save this problem", tmp_path / "worst.json"))
    button(page, "Open in the editor").click()
    expect(page.locator('[data-strategy="adg"] svg')).to_be_visible()
    expect(page.get_by_label("Formula", exact=True)).to_have_value(problem.formula)
