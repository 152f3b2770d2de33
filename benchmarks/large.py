"""Real-size problems through the default `sbfe solve`: `python -m benchmarks.large FOLDER`.

docs/benchmarks.md says what FOLDER holds, and where its fault trees are published.
"""

import argparse
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sbfe
from sbfe.files.problem_file import problem_to_dict

VOTES = json.loads(Path(__file__).with_name("votes.json").read_bytes())
SMALL = 150


def solve(*arguments):
    """The JSON, the seconds from start to exit, and the peak memory in GB."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "sbfe", "solve", "--json", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(output or "null"), time.perf_counter() - started, usage.ru_maxrss / 1e6


def varied(files, path):
    """The same tree with costs from 1 to 99, and p from 0.0001 to 0.3, evenly in the logarithm."""
    rng, document = random.Random(0), problem_to_dict(sbfe.load(*files))
    for row in document["variables"]:
        row |= {"cost": rng.randint(1, 99), "p": round(10 ** rng.uniform(-4, math.log10(0.3)), 6)}
    path.write_text(json.dumps(document), encoding="utf-8")
    return [path]


def measure(name, arguments, strategies, known):
    document, seconds, memory = solve(*arguments, *(["--strategy", strategies] if strategies else []))
    if document is None:
        print(f"| {name} | refused |", flush=True)
        return None
    costs = {key: entry.get("expected_cost") for key, entry in document["strategies"].items()}
    optimum = document["optimum"]
    row = {
        "tests": len(document["variables"]),
        "gap": optimum["upper"] / optimum["lower"] if optimum["lower"] else math.inf,
        "seconds": seconds,
    }
    row |= {"memory": memory, "greedy": bool(costs.get("ag") and costs.get("adg")), "upper": optimum["upper"]}
    if known.get("probability"):
        row["probability"] = math.isclose(document["probability"] or 0, known["probability"], rel_tol=5e-5)
    others = " ".join(f"{key} {cost:.4g}" for key, cost in costs.items() if cost)
    cells = [name, row["tests"], f"{optimum['lower']:.4g}", f"{row['gap']:.3f}", f"{seconds:.1f}", others]
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
    return row | {"name": name, "published": known.get("best_published_cost")}


def summarise(rows):
    def group(prefix):
        return [row for row in rows if row["name"].startswith(prefix)]

    if aralia := group("aralia"):
        gaps, small = [row["gap"] for row in aralia], [r["seconds"] for r in aralia if r["tests"] <= SMALL]
        print(f"Aralia: {len(aralia)} answered, within {max(r['seconds'] for r in aralia):.0f} s", end=" ")
        print(f"and {max(r['memory'] for r in aralia):.1f} GB")
        print(f"Those of up to {SMALL} events: within {max(small, default=0):.1f} s")
        print(f"Gap: at most 1.10 on {sum(gap <= 1.1 for gap in gaps)}, median {statistics.median(gaps):.3f}")
        print(f"AG and ADG answer on {sum(row['greedy'] for row in aralia)}")
    for prefix in ("aralia", "scram", "galileo"):
        if checked := [row["probability"] for row in group(prefix) if "probability" in row]:
            print(f"The probability matches on {sum(checked)} of {len(checked)} in {prefix}")
    if published := [row["upper"] <= row["published"] * (1 + 1e-9) for row in rows if row["published"]]:
        print(f"No dearer than the published strategy on {sum(published)} of {len(published)}")


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="only the problems whose names hold one of these")
    parser.add_argument("--strategy", help="as for sbfe solve")
    parser.add_argument("--varied", action="store_true", help="use seeded costs and probabilities")
    options, rows = parser.parse_args(), []
    print("| Problem | Tests | Lower bound | Gap | Seconds | Costs |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "problem.json")
        for known in [*json.loads((options.folder / "expected.json").read_bytes()), *VOTES]:
            name = known["files"][0] if "files" in known else f"vote: {known['name']}"
            if options.names and not any(part in name for part in options.names):
                continue
            if "files" in known:
                files = [options.folder / file for file in known["files"]]
                files, known = (varied(files, scratch), {}) if options.varied else (files, known)
            else:
                scratch.write_text(json.dumps(known["problem"]), encoding="utf-8")
                files = [scratch]
            rows += filter(None, [measure(name, files, options.strategy, known)])
    summarise(rows)


if __name__ == "__main__":
    main()
