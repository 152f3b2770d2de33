import csv
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from sbfe.api.sweep import sweep
from sbfe.files.problem_file import read_problem
from sbfe.lab.exact import fractional_cost
from sbfe.lab.families import FAMILIES, random_problem
from sbfe.lab.summary import summarise
from sbfe.lab.sweep import COMPARED, column
from sbfe.lab.workers import Workers
from sbfe.model.errors import InputError
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import STRATEGIES

ROOT = Path(__file__).parents[2]
SMALL = {"n": range(3, 5), "count": 45, "seed": 2}


def read(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return sweep(tmp_path_factory.mktemp("whole") / "out.csv", **SMALL, jobs=1).read_bytes()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.csv"


@pytest.mark.parametrize("family", FAMILIES)
def test_a_row_rebuilds_its_problem_and_keeps_the_bounds(family, out):
    rows = read(sweep(out, family=family, n=[2, 5], count=6, seed=1, costs="spread", jobs=1))
    assert [row["n"] for row in rows] == ["2", "5"] * 3
    for row in rows:
        problem = read_problem(row["problem"])
        draws = {"costs": row["costs"], "probabilities": row["probabilities"]}
        assert problem == random_problem(row["family"], int(row["n"]), int(row["seed"]), **draws)
        optimum = fractional_cost(Instance(problem), "opt")
        assert float(row["opt_cost"]) == pytest.approx(optimum)
        for strategy in COMPARED:
            if STRATEGIES[strategy].objection(Instance(problem).kind):
                assert row[column(strategy, "ratio")] == ""
                continue
            ratio = float(row[column(strategy, "ratio")])
            assert ratio == pytest.approx(fractional_cost(Instance(problem), strategy) / optimum)
            assert 1 <= ratio <= float(row.get(column(strategy, "guarantee")) or "inf")
        assert float(row["adg_ratio"]) <= float(row["alpha"]) <= float(row["adg_guarantee"] or "inf")


def test_on_small_thresholds_the_better_guarantee_is_not_the_better_average(default_sweep):
    summaries = summarise(read(default_sweep))
    assert summaries["ag"].problems == 300
    assert 1.03 < summaries["ag"].mean < summaries["adg"].mean < 1.1


def test_a_script_without_a_main_guard_gets_the_same_file_from_three_processes(whole, out, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys\nsys.path.insert(0, {str(ROOT)!r})\nfrom sbfe.api.sweep import sweep\n"
        f"print('once')\nsweep({str(out)!r}, **{SMALL!r}, jobs=3)\n"
    )
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (ran.stdout, ran.stderr) == ("once\n", "")
    assert out.read_bytes() == whole


def test_an_interrupted_sweep_keeps_its_rows_and_measures_only_the_rest(whole, out):
    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep(out, **SMALL, jobs=1, progress=interrupt)
    assert len(read(out)) == 20
    shares = []
    assert sweep(out, **SMALL, jobs=1, progress=shares.append).read_bytes() == whole
    assert shares == [40 / 45, 1]


@pytest.mark.parametrize("kept", [0, 10, -1, -2, -150, None])
def test_a_file_cut_anywhere_is_completed(whole, out, kept):
    out.write_bytes(whole[:kept])
    assert sweep(out, **SMALL, jobs=1).read_bytes() == whole


def test_a_file_cut_inside_a_recipe_is_completed(whole, out):
    out.write_bytes(whole[: whole.rindex(b"\nthreshold") + 5])
    assert sweep(out, **SMALL, jobs=1).read_bytes() == whole


def test_a_larger_count_extends_the_file(whole, out):
    sweep(out, **SMALL | {"count": 7}, jobs=1)
    assert sweep(out, **SMALL, jobs=1).read_bytes() == whole


@pytest.mark.parametrize(
    "change",
    [{"seed": 3}, {"n": range(3, 6)}, {"family": "dnf"}, {"costs": "unit"}, {"probabilities": "half"}],
)
def test_a_file_from_other_arguments_is_left_alone(whole, out, change):
    out.write_bytes(whole)
    with pytest.raises(InputError, match="from other arguments"):
        sweep(out, **SMALL | change, jobs=1)
    assert out.read_bytes() == whole


@pytest.mark.parametrize(
    ("spoil", "count", "message"),
    [
        (lambda whole: b"my notes", 45, "not the file of a sweep"),
        (lambda whole: whole, 44, "more than 44 problems"),
        (lambda whole: whole.replace(b'}"\n', b"\n", 1), 45, "damaged in row 1"),
        (lambda whole: whole + b"my notes", 46, 'row 46 begins "my notes"'),
    ],
)
def test_any_other_file_is_left_alone(whole, out, spoil, count, message):
    out.write_bytes(spoil(whole))
    with pytest.raises(InputError, match=message):
        sweep(out, **SMALL | {"count": count}, jobs=1)
    assert out.read_bytes() == spoil(whole)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": range(4, 10**12)}, "sweep of threshold, n cannot be 17. Give a whole number from 2 to 16"),
        ({"n": "3-6"}, "cannot be '3-6'"),
        ({"n": range(6, 3)}, "holds no size"),
        ({"count": 0}, "count cannot be 0"),
        ({"jobs": 0}, "jobs cannot be 0"),
        ({"jobs": 2, "scheduler": ""}, "not both"),
        ({"scheduler": ""}, "scheduler cannot be|needs Dask"),
    ],
)
def test_bad_arguments_are_named_and_leave_no_file(out, arguments, message):
    with pytest.raises(InputError, match=message):
        sweep(out, **arguments)
    assert not out.exists()


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot write .*nowhere"):
        sweep(tmp_path / "nowhere" / "out.csv", jobs=1)


def test_only_a_few_tasks_are_in_flight():
    tasks = iter(range(10**9))
    with ThreadPoolExecutor(2) as executor:
        results = Workers(executor, lambda: 2).map(abs, tasks)
        assert [next(results) for _ in range(100)] == list(range(100))
    assert next(tasks) <= 108


def test_a_file_of_the_first_release_resumes_with_its_own_columns(tmp_path):
    released = (ROOT / "tests/files/samples/v1/sweep.csv").read_bytes()
    path = tmp_path / "old.csv"
    path.write_bytes(released[: len(released) // 2])
    assert sweep(path, n=range(3, 6), count=12, jobs=1).read_bytes() == released
