import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import sbfe
from sbfe.cli import main
from sbfe.files.problem_file import read_problem

ROOT = Path(__file__).parents[2]


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_sweep_writes_what_python_does_and_sums_it_up(tmp_path):
    out = tmp_path / "out.csv"
    options = ["--family", "dnf", "-n", "3-4,6", "--count", 9, "--seed", 4, "--costs", "unit", "--jobs", 1]
    result = run("sweep", *options, "-o", out)
    same = sbfe.sweep(tmp_path / "same.csv", family="dnf", n=[3, 4, 6], count=9, seed=4, costs="unit", jobs=1)
    assert result.exit_code == 0
    assert out.read_bytes() == same.read_bytes()
    assert result.stdout.startswith("9 problems are in") and "Adaptive Dual Greedy" in result.stdout


def test_worst_saves_its_problem_or_prints_it(tmp_path, short_climbs):
    options = ["worst", "-n", 2, "--strategy", "ag", "--seed", 1, "--climbs", 1, "--jobs", 1]
    found = sbfe.worst(n=2, strategy="ag", seed=1, climbs=1, jobs=1)
    saved = run(*options, "-o", tmp_path / "worst.json")
    assert sbfe.load(tmp_path / "worst.json") == found.problem
    assert f"exactly {found.ratio}" in saved.stdout and "Best so far" in saved.stderr
    assert read_problem(run(*options).stdout) == found.problem


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sweep", "-n", "10-4"], '-n cannot be "10-4"'),
        (["sweep", "-n", "four"], "Write it like 5, 4-10 or 4,6,8"),
        (["sweep", "-n", "4-999999999"], "n cannot be 17"),
        (["sweep", "--family", "parity"], 'no family "parity"'),
        (["worst", "--strategy", "opt"], "never costs more"),
        (["worst", "--time-limit", "0"], "time limit must be a positive"),
    ],
)
def test_bad_arguments_exit_with_one_message(tmp_path, arguments, message):
    result = run(*arguments, "-o", tmp_path / "out")
    assert result.exit_code == 2
    assert message in result.stderr and len(result.stderr.splitlines()) == 1
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_a_stopped_sweep_leaves_no_worker_and_can_be_resumed(tmp_path, how):
    out = tmp_path / "out.csv"
    command = [
        sys.executable,
        "-m",
        "sbfe",
        "sweep",
        "-n",
        "2",
        "--count",
        "1000000",
        "--jobs",
        "2",
        "-o",
        out,
    ]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, start_new_session=True) as process:
        while process.poll() is None and not (out.exists() and out.stat().st_size > 1000):
            time.sleep(0.01)
        if how == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate()  # the workers hold this pipe too, until they end
    assert b"Traceback" not in errors
    assert process.returncode == (-signal.SIGKILL if how == "kill" else 130)
    count = len(out.read_bytes().splitlines()) + 5
    resumed = sbfe.sweep(out, n=2, count=count, jobs=1)
    assert resumed.read_bytes() == sbfe.sweep(tmp_path / "whole.csv", n=2, count=count, jobs=1).read_bytes()
