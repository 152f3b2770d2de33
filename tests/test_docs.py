"""What the README and the manual show is what the product does."""

import ast
import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import sbfe
from sbfe.cli.solve import solve
from tests.samples import example_problem

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", re.sub(r"`[^`]*`", "", prose_of(page)))
    targets = [(page.parent / name if name else page, anchor) for name, anchor in links]
    assert [path.name for path, _ in targets if not path.exists()] == []
    assert [
        (path.name, anchor) for path, anchor in targets if anchor and anchor not in anchors_of(path)
    ] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose_of(PAGES[0])] == []


@pytest.mark.parametrize(
    ("arguments", "line"),
    re.findall(r"^\$ sbfe solve (.+)\n(.+)", PAGES[0].read_text(encoding="utf-8"), re.MULTILINE),
)
def test_a_command_in_the_readme_prints_its_line(arguments, line, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert line in " ".join(CliRunner().invoke(solve, shlex.split(arguments)).stdout.split())


def test_the_notebook_runs_and_gives_the_output_that_it_shows(capsys):
    cells = json.loads((ROOT / "docs" / "tour.ipynb").read_text(encoding="utf-8"))["cells"]
    names = {}
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        code = ast.parse("".join(cell["source"]))
        last = (
            code.body.pop().value if isinstance(code.body[-1], ast.Expr) else ast.parse("None").body[0].value
        )
        exec(compile(code, "tour.ipynb", "exec"), names)
        value = eval(compile(ast.Expression(last), "tour.ipynb", "eval"), names)
        shown = capsys.readouterr().out + ("" if value is None else repr(value))
        if cell["execution_count"]:  # The cell with the whole viewer is saved without its output.
            stored = (out.get("text") or out["data"]["text/plain"] for out in cell["outputs"])
            assert shown == "".join(map("".join, stored))
    assert "<svg" in names["optimum"]._repr_svg_()
    assert "<iframe" in names["solutions"]._repr_html_()


def test_the_answers_to_the_exercises():
    answers = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8").partition("### Answers")[2]
    hiring = example_problem("hiring")
    costs, chances = ({v.name: getattr(v, key) for v in hiring.variables} for key in ("cost", "p"))
    turn = float(re.search(r"passes ([\d.]+\d)", answers)[1])
    near_it = (sbfe.Problem(hiring.formula, costs, chances | {"trial": turn + by}) for by in (-1e-3, 1e-3))
    assert [sbfe.solve(problem, "opt").tree()["test"] for problem in near_it] == ["trial", "exam"]

    made = sbfe.run(example_problem("database-filter"), "opt", lambda _: True).outcomes
    assert re.search(".*".join(f"`{name}`" for name in made), answers)

    council = example_problem("eec-council").formula
    for quota in range(1, 18):
        tree = sbfe.solve(sbfe.Problem(council.replace("12", str(quota))), "opt").tree()
        assert ("Luxembourg" in str(tree)) == (quota % 2 == 1)

    bad = sbfe.Problem(
        re.search(r"Take `(.+?)`", answers)[1], {"a": 7, "b": 8, "c": 10}, {"a": 0, "b": 1, "c": 1}
    )
    assert [own.expected_cost for own in sbfe.compare(bad, "adg,opt").values()] == [25, 10]
    for own in sbfe.compare(example_problem("wells"), "ag,opt").values():
        assert f"starts with `{own.tree()['test']}` and pays {own.expected_cost:.2f}." in answers
