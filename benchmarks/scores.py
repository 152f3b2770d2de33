"""Scores through `sbfe solve`: `python -m benchmarks.scores`."""

import json
import random
import tempfile
from pathlib import Path

from benchmarks.large import solve

CASES = json.loads((Path(__file__).parents[1] / "tests/cases/scores.json").read_bytes())


def clinical(tests):
    """Different tests with five grades of 0 to 4 points, and three bands."""
    rng, rows = random.Random(tests), []
    for test in range(tests):
        weights = [12, *rng.choices(range(1, 5), k=4)]
        values = {str(points): f"{weight}/{sum(weights)}" for points, weight in enumerate(weights)}
        rows.append({"name": f"m{test}", "cost": rng.randint(1, 50), "values": values})
    bands = f"if score >= {3 * tests // 2} then 'high' else if score >= {tests} then 'medium' else 'low'"
    problem = {"version": 2, "formula": f"score := {' + '.join(row['name'] for row in rows)}\n{bands}"}
    return {"name": f"{tests} different tests of five grades", "problem": problem | {"variables": rows}}


def main():
    print("| Score | Seconds | Lower bound | Best plan |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for case in [*CASES, clinical(16), clinical(20)]:
            (path := Path(folder, "score.json")).write_text(json.dumps(case["problem"]), encoding="utf-8")
            document, seconds, _ = solve(path, "--strategy", "opt")
            optimum = document["optimum"]
            ends = (f"{'' if optimum['exact'] else '≈'}{optimum[end]:.5g}" for end in ("lower", "upper"))
            print(f"| {case['name']} | {seconds:.1f} | {' | '.join(ends)} |", flush=True)


if __name__ == "__main__":
    main()
