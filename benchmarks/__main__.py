"""Runs sbfe beside its peers, checks that they agree, and prints the table of docs/benchmarks.md."""

import argparse
import sys
from collections.abc import Iterable

from benchmarks.rows import Bench, Disagreement

_HEADINGS = ("Work", "sbfe", "Compared with", "Ratio", "Target", "Result", "Answer checked by")


def _print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    names = list(Bench(1).groups())
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(names)}; all of them if none is given")
    parser.add_argument("--repeats", type=int, default=3, help="runs for each figure; the quickest counts")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in names]:
        parser.error(f'there is no row "{unknown[0]}"; choose from {", ".join(names)}')
    if options.repeats < 1:
        parser.error("--repeats must be 1 or more")
    groups = Bench(options.repeats).groups()
    _print_row(_HEADINGS)
    _print_row(["---"] * len(_HEADINGS))
    try:
        for name in options.rows or names:
            for row in groups[name]():
                _print_row(row)
    except Disagreement as error:
        sys.exit(f"The answers differ. {error}")


if __name__ == "__main__":
    main()
