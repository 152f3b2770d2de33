import csv
import json
import signal
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner
from pytest import approx

from sbfe.cli import main
from sbfe.files.problem_file import write_problem
from sbfe.files.site import ASSETS, SITE
from tests.samples import CASES, nodes_of, random_table

FOUR = str(ASSETS / "examples/four-tests.json")


def invoke(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    result = invoke(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize("name", CASES)
def test_every_case_through_a_file(name, tmp_path):
    case, path = CASES[name], tmp_path / "problem.json"
    path.write_text(json.dumps(case["problem"]))
    document = printed("solve", path, *case.get("flags", []))
    found = {name: entry["expected_cost"] for name, entry in document["strategies"].items()}
    found |= document | document["strategies"]["adg"]
    expected = {
        key: value for key, value in case["expect"].items() if key not in ("lp1", "certificate", "q_value")
    }
    assert {key: found[key] for key in expected} == approx(expected)


def test_the_json_has_the_released_shape():
    document = printed("solve", FOUR, "--tree", "--bounds")
    assert {
        key: document[key] for key in ("version", "kind", "utility", "goal", "variables", "warnings")
    } == {
        "version": 1,
        "kind": "evaluate",
        "utility": "threshold",
        "goal": 28,
        "variables": ["a", "b", "c", "d"],
        "warnings": [],
    }
    assert document["bounds"] == approx({"lp1": 8.5, "certificate": 7.944, "q_value": 6, "fair_price": 8.5})
    assert document["optimum"] == {"lower": approx(8.5), "upper": approx(8.5), "exact": True}
    ag, _, optimum = document["strategies"].values()
    assert (ag["exact"], ag["guarantee"]) == (True, approx(4.332, abs=1e-3)) and optimum["method"]
    root = {"test": "b", "reach": 1, "regret": approx(3.2), "wasted": False}
    assert {key: ag["tree"][key] for key in root} == root
    assert optimum["tree"]["children"][0] == {"result": False, "reach": approx(0.8)}


def test_plain_output_and_csv(tmp_path):
    text = invoke("solve", FOUR, "--tree", "--csv", tmp_path / "out.csv").stdout
    assert "13.7" in text and "b = 1: test c  [wasted, +1.5]" in text
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["strategy"], row["expected_cost"]) for row in rows] == [
        ("ag", "13.7"),
        ("adg", "11.7"),
        ("opt", "8.5"),
    ]


def test_a_table_overrides_by_name_and_warns_of_a_near_miss(tmp_path):
    (tmp_path / "t.csv").write_text("test;price;probability\nfever;1,5;20%\nCough;9;0,5\n")
    document = printed("solve", "-f", "cough and fever", "--table", tmp_path / "t.csv")
    assert document["strategies"]["opt"]["expected_cost"] == approx(1.5 + 0.2)
    assert any('"Cough"' in warning and '"cough"' in warning for warning in document["warnings"])


def test_sharing_is_reported_for_several_formulas():
    optimum = printed("solve", "-f", "a or b\na and b")["strategies"]["opt"]
    assert (optimum["expected_cost"], optimum["expected_cost_apart"]) == approx((2, 3))


def test_a_thousand_variables_give_json_that_can_be_read_back():
    document = printed(
        "solve", "-f", " or ".join(f"x{i}" for i in range(1000)), "--tree", "--strategy", "adg,opt"
    )
    for entry in document["strategies"].values():
        assert (entry["expected_cost"], entry["exact"]) == (approx(2), True)
        assert sum(bool(node.get("folded")) for node in nodes_of(entry["tree"])) == 1


def test_run_follows_given_outcomes_and_repeats_a_seed():
    document = printed("run", FOUR, "--strategy", "ag", "--outcomes", "a=1, b=true,c=0")
    assert [(step["test"], step["outcome"]) for step in document["steps"]] == [("b", 1), ("c", 0), ("a", 1)]
    assert (document["result"], document["cost"]) == (True, 14)
    assert printed("run", FOUR, "--seed", 5) == printed("run", FOUR, "--seed", 5)
    awkward = printed("run", "-f", '"x=1, y" and "=A1"', "--outcomes", '"x=1, y"=1,=A1=0')
    assert (awkward["result"], awkward["cost"]) == (False, 2)


@pytest.mark.parametrize(
    ("ending", "opening"),
    [
        ("svg", b"<?xml"),
        ("png", b"\x89PNG"),
        ("pdf", b"%PDF"),
        ("dot", b"digraph"),
        ("tex", b"%"),
        ("py", b'"""'),
    ],
)
def test_draw_writes_each_format(ending, opening, tmp_path):
    assert invoke("draw", FOUR, "--strategy", "ag", "-o", tmp_path / f"tree.{ending}").exit_code == 0
    assert (tmp_path / f"tree.{ending}").read_bytes().startswith(opening)


@pytest.mark.parametrize(
    ("arguments", "gist"),
    [
        (["solve"], "either a problem file or a formula"),
        (["solve", "missing.json"], "missing.json"),
        (["solve", "-f", "a and"], "column"),
        (["solve", "-f", "a", "--strategy", "ag,finest"], '"finest"'),
        (["solve", "-f", "a xor b", "--utility", "threshold"], "cdnf"),
        (["solve", "-f", "2a >= 3", "--kind", "knapsack"], "out of reach"),
        (["run", FOUR, "--outcomes", "a=1"], '"b"'),
        (["run", FOUR, "--outcomes", "a=2"], "0 or 1"),
        (["run", FOUR, "--outcomes", "z=1"], "no such variable"),
        (["run", FOUR, "--outcomes", "a"], "a=1,b=0"),
        (["draw", FOUR, "-o", "tree.gif"], ".svg"),
        (["draw", FOUR, "-o", "no/such/folder/tree.svg"], "cannot be written"),
        (["app", "missing.json"], "missing.json"),
    ],
)
def test_bad_input_exits_2_with_one_message(arguments, gist):
    result = invoke(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert gist in result.stderr and result.stderr.count("Error") == 1


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = invoke("app", "--port", taken.getsockname()[1])
    assert result.exit_code == 2 and "Choose another --port" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_long_work_shows_progress_and_stops_on_ctrl_c(tmp_path):
    (tmp_path / "big.json").write_text(write_problem(random_table(18)))
    eager = "import sbfe.cli; sbfe.cli.progress._QUIET_SECONDS = 0; sbfe.cli.main()"
    command = [sys.executable, "-c", eager, "solve", tmp_path / "big.json", "--strategy", "opt"]
    with subprocess.Popen(command, cwd=SITE, stderr=subprocess.PIPE, text=True) as process:
        assert "%" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert (process.returncode, rest.splitlines()[-1]) == (130, "Stopped.") and "Traceback" not in rest


def test_the_formula_is_drawn_without_solving_anything(tmp_path):
    centre, cover = (ASSETS / f"examples/{slug}.json" for slug in ("data-centre", "set-cover"))
    assert invoke("draw", centre, "--view", "formula", "-o", tmp_path / "f.svg").exit_code == 0
    assert (tmp_path / "f.svg").read_text(encoding="utf-8").count(">bus_A<") == 1
    for problem, name, reason in ((centre, "f.py", ".svg, .png"), (cover, "f.svg", "no formula")):
        result = invoke("draw", problem, "--view", "formula", "-o", tmp_path / name)
        assert result.exit_code == 2 and reason in result.stderr
