"""Past cases, and classifiers trained on them. scikit-learn itself is the judge."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor, export_text

import sbfe
from sbfe.cli import main
from sbfe.files.problem_file import write_problem
from sbfe.tabular.cases import looks_like_cases

FORMULA = "age > 65.5 and (smoker or city = 'Zürich')"
ROWS = [["id", "Age", "smoker", "city"], [1, 70.5, "yes", "Bern"], [2, 40, "no", "Zürich"]]
ROWS += [[3, "?", "no", "Bern"], ["secret", 80, "no", "Zürich"], [5, 66, "no", "Bern"], [6, 30, "no", None]]


def as_text(rows, delimiter=",", mark="."):
    return "\n".join(
        delimiter.join(str("" if c is None else c).replace(".", mark) for c in row) for row in rows
    )


def as_workbook(rows):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(output)
    return output.getvalue()


SAVED = {
    "plain": as_text(ROWS).encode(),
    "German Excel": as_text(ROWS, ";", ",").replace("\n", "\r\n").encode("cp1252"),
    "Unicode text": as_text(ROWS, "\t").encode("utf-16"),
    "with a title": ("Patients of 2020\n\n" + as_text(ROWS)).encode("utf-8-sig"),
    "from R": as_text([ROWS[0][1:], *ROWS[1:]]).replace("?", "NA").encode() + b"NA",
    "workbook": as_workbook(ROWS),
}


@pytest.mark.parametrize("how", [*SAVED, "frame"])
def test_data_fills_in_the_probabilities(how, tmp_path):
    (path := tmp_path / "cases").write_bytes(SAVED.get(how, b""))
    problem = sbfe.Problem(FORMULA, data=pd.DataFrame(ROWS[1:], columns=ROWS[0]) if how == "frame" else path)
    age, smoker, city = problem.variables
    assert dict(age.values) == {"(-inf, 65.5]": 0.25, "(65.5, inf)": 0.75} and smoker.p == 0.25
    assert dict(city.values) == {"Zürich": 0.5, "other": 0.5} and not problem.warnings
    assert sbfe.solve(problem, "as-written").cost_on_data == (2 + 1 + 3 + 3) / 4
    assert not {"secret", "Bern", "70.5"} & set(write_problem(problem).replace('"', " ").split())
    problem.formula = "age > 75"
    assert dict(problem.variables[0].values)["(75, inf)"] == pytest.approx(1 / 5)


def test_the_command_gives_both_costs_and_says_why_they_differ(tmp_path):
    (path := tmp_path / "twins.csv").write_text("a,b,c\n1,1,1\n0,0,0\n,0,0\n")
    arguments = ["solve", "-f", "a and b and c", "--data", str(path), "--strategy", "as-written,opt"]
    document = json.loads(CliRunner().invoke(main, [*arguments, "--json"]).stdout)
    optimum = document["strategies"]["opt"]
    assert (document["data"], optimum["expected_cost"], optimum["cost_on_data"]) == (
        {"rows": 2, "left_out": 1},
        1.75,
        2,
    )
    text = CliRunner().invoke(main, arguments).stdout
    assert (
        "correlated" in text and "costs no more than the optimum" in text and "Read as: a and b and c" in text
    )


@pytest.mark.parametrize(
    ("text", "gist"),
    [
        ("agee,b\n1,1", 'no column "age".*"agee"'),
        ("age,b\n1,1\nold,0", 'Row 3, column "age": "old" is not a plain number'),
        ("age,b\n1,1\n2,7", 'Row 3, column "b": "7" is not yes or no'),
        ("age,b\n1,1\n1,5,1", "Row 3 has 3 cells"),
        ("age;b\n1.200;1", '"1.200" is not a plain number'),
        ("age,b\n?,1", "Every row has a gap"),
        ("age,b,age\n1,1,1", "Two columns"),
        ("age,b", "no rows"),
        ("", "empty"),
    ],
)
def test_bad_data_names_the_row(text, gist, tmp_path):
    (path := tmp_path / "cases.csv").write_text(text)
    with pytest.raises(sbfe.InputError, match=gist):
        sbfe.Problem("age > 5 or b", data=path)


@pytest.mark.parametrize(
    ("cell", "warns"), [("a+", 1), ("Ａ+", 1), ("Á+", 1), ("A+.", 1), ("A-", 0), ("A+", 0)]
)
def test_a_word_that_nearly_matches_the_formulas_warns(cell, warns):
    problem = sbfe.Problem("blood = 'A+'", data={"blood": ["A+", "O+", cell]})
    assert [f'Row 3, column "blood": "{cell}"' in text for text in problem.warnings] == [True] * warns


def test_data_is_told_from_a_cost_table():
    texts = [
        "a,b\n1,0",
        "a,x\n1,0",
        "name,cost,p\na,1,0.5\nb,2,0.5",
        "a,1,0.5\nb,2,0.5",
        "name,cost,p\np,1,1",
    ]
    assert [looks_like_cases(text.encode(), ["a", "b", "p"]) for text in texts] == [
        True,
        True,
        False,
        False,
        False,
    ]


def trained(labels, depth, columns=5, **options):
    rng = np.random.default_rng(depth)
    frame = pd.DataFrame({f"width {j} (cm)": rng.integers(-20, 20, 300) / 4 for j in range(columns)})
    frame["flag"] = rng.integers(0, 2, 300) * 2  # so that it is cut at 1.00
    score = frame.sum(axis=1) + rng.normal(size=300) + 3 * frame["flag"]
    classes = np.array(labels)[(score.rank(method="first").astype(int) - 1) * len(labels) // 300]
    tree = DecisionTreeClassifier(max_depth=depth, random_state=0).fit(frame, classes)
    return (
        frame,
        tree,
        export_text(tree, feature_names=list(frame), **{"decimals": 10, "max_depth": 99} | options),
    )


@pytest.mark.parametrize(
    ("labels", "depth", "options"),
    [
        ([False, True], 3, {}),
        ([0, 1], 4, {"show_weights": True, "spacing": 1}),
        (["low", "it's so-so", "high"], 4, {}),
        ([1, 2, 3, 4], 6, {"columns": 14}),
    ],
)
def test_the_plan_and_the_classifier_agree_on_every_row(labels, depth, options, tmp_path, monkeypatch):
    monkeypatch.setattr("sbfe.strategy.machinery.estimate._LEAST_ALLOWANCE", 0.05)
    monkeypatch.setattr("sbfe.strategy.best._MODEST_SECONDS", 0.2)
    monkeypatch.setattr("sbfe.analysis.cost._MAX_STATES", 500)
    frame, tree, text = trained(labels, depth, **options)
    (path := tmp_path / "tree.txt").write_text(text)
    problem = sbfe.load(path, data=frame)
    plan, baseline = sbfe.compare(problem, ["best", "as-written"]).values()
    expected = [bool(c) if len(labels) == 2 else str(c) for c in tree.predict(frame)]
    assert [plan.run(row).result for _, row in frame.iterrows()] == expected and not problem.warnings
    features = [set(tree.tree_.feature[path.indices]) - {-2} for path in tree.decision_path(frame)]
    assert baseline.cost_on_data == pytest.approx(np.mean(list(map(len, features))))


def test_rounded_truncated_and_broken_trees():
    frame, _, text = trained([0, 1], 3, decimals=2)
    assert "decimals=10" in sbfe.Problem(text).warnings[0]
    regression = export_text(DecisionTreeRegressor(max_depth=1).fit(frame, frame["flag"]))
    cut_short, with_hole = text.splitlines()[:-2], text.splitlines()[:3] + text.splitlines()[4:]
    refused = {trained([0, 1], 5, max_depth=1)[2]: "max_depth=", regression: "regression"}
    for bad, gist in (refused | {"\n".join(cut_short): "stops short", "\n".join(with_hole): "whole"}).items():
        with pytest.raises(sbfe.InputError, match=gist):
            sbfe.Problem(bad)
