import os
import subprocess
import sys
from pathlib import Path

from sbfe.files.problem_file import read_problem
from sbfe.formula.reading.parse import parse
from tests.files.oversized import CASES


def test_each_refusal_names_its_limit_under_a_memory_cap():
    run = subprocess.run(
        [sys.executable, "-m", "tests.files.oversized"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its buffers, one a core, count towards the cap
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    messages = {name: message for name, _, message in (line.split("\t") for line in run.stdout.splitlines())}
    for name, (_, _, words) in CASES.items():
        assert words in messages[name], name


def test_input_at_each_limit_is_accepted():
    assert len(parse("|".join(f"x{i}" for i in range(1000))).variables) == 1000
    assert len(parse("a\n" * 200).lines) == 200
    assert parse("a" + " " * 299_999).variables == ("a",)
    assert parse("(" * 200 + "a" + ")" * 200).variables == ("a",)
    assert parse("9" * 100 + "a >= 1").lines[0].body.left.weights == (10**100 - 1,)
    assert read_problem(b'{"formula": "a"}'.ljust(5_000_000)).formula == "a"
