"""`sbfe sweep` and `sbfe worst`."""

import csv
import itertools
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from sbfe.cli.options import Command
from sbfe.cli.progress import progress_bar
from sbfe.errors import InputError
from sbfe.files.problem_file import write_problem
from sbfe.lab import search, sweeps
from sbfe.lab.checks import writing
from sbfe.lab.families import COSTS, FAMILIES, PROBABILITIES, Draw
from sbfe.lab.hunt import DEFAULT_CLIMBS, WorstCase
from sbfe.lab.plan import COMPARED
from sbfe.lab.summary import summarise
from sbfe.strategy.catalogue import STRATEGIES

_SETTINGS = {"show_default": True}
_OUTPUT = click.Path(dir_okay=False, path_type=Path)


def _shared_options(command: Command) -> Command:
    for option in (
        click.option("--scheduler", metavar="URL", help="Use the Dask cluster at this address."),
        click.option("--jobs", type=int, help="Local processes.  [default: one for each core]"),
        click.option("--seed", default=0, help="The same seed gives the same result."),
        click.option("--family", default="threshold", metavar="NAME", help=f"{', '.join(FAMILIES)}."),
    ):
        command = option(command)
    return command


def _listed(draws: dict[str, Draw]) -> str:
    return ", ".join(f"{name} ({draw.title.lower()})" for name, draw in draws.items()) + "."


@click.command(context_settings=_SETTINGS)
@_shared_options
@click.option("-n", "sizes", default="3-6", metavar="SIZES", help="Numbers of variables: 5, 4-10 or 4,6,8.")
@click.option("--count", default=300, help="Problems in all. The sizes take turns.")
@click.option("--costs", default="uniform", metavar="NAME", help=_listed(COSTS))
@click.option("--probabilities", default="uniform", metavar="NAME", help=_listed(PROBABILITIES))
@click.option("-o", "--output", required=True, type=_OUTPUT, help="The CSV file, with one row a problem.")
def sweep(sizes: str, output: Path, **options: Any) -> None:
    """Compare the strategies over many random problems.

    A sweep that was stopped keeps its rows: run the same command again to go on.
    """
    with progress_bar("Sweeping") as report:
        sweeps.sweep(output, n=_read_sizes(sizes), progress=report, **options)
    if output.is_file():
        _print_summary(output)


def _read_sizes(text: str) -> Iterable[int]:
    ranges = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", part)
        if not match or not (sizes := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise InputError(f'-n cannot be "{text}". Write it like 5, 4-10 or 4,6,8.')
        ranges.append(sizes)
    return itertools.chain(*ranges)


def _print_summary(path: Path) -> None:
    with path.open(encoding="utf-8", newline="") as file:
        summaries = summarise(csv.DictReader(file))
    click.echo(f"{summaries['ag'].problems:,} problems are in {path}. Ratio to the optimum:")
    click.echo(f"{'':22}{'mean':>7}{'worst':>9}{'optimal':>10}")
    for strategy, summary in summaries.items():
        figures = f"{summary.mean:7.3f}{summary.worst:9.3f}{summary.share_optimal:10.0%}"
        click.echo(f"{STRATEGIES[strategy].title:22}{figures}")


@click.command(context_settings=_SETTINGS)
@_shared_options
@click.option("-n", default=4, help="The number of variables.")
@click.option("--strategy", default="adg", metavar="NAME", help=f"{', '.join(COMPARED)}.")
@click.option("--against", default="opt", metavar="NAME", help="The strategy to divide its cost by.")
@click.option(
    "--digits", default=2, help="With 2, costs go up to 100, weights to 50 and p from 0.01 to 0.99."
)
@click.option("--climbs", default=DEFAULT_CLIMBS, help="How hard to search. A climb takes about a second.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Stop early, with the best so far.")
@click.option("-o", "--output", type=_OUTPUT, help="The problem file.  [default: standard output]")
def worst(output: Path | None, **options: Any) -> None:
    """Search for the problem on which a strategy does worst.

    The file is written at each new record, so a search that is stopped keeps its best.
    """
    shown: WorstCase | None = None

    def on_progress(share: float, best: WorstCase) -> None:
        nonlocal shown
        if best is not shown:
            shown = best
            if output:
                with writing(output) as path:
                    path.write_text(write_problem(best.problem), encoding="utf-8")
            # click.echo would write past the progress bar's hold on standard error, and so into the bar.
            print(f"Best so far: {_against_guarantee(best)}", file=sys.stderr)
        report(share)

    with progress_bar("Searching") as report:
        found = search.worst(progress=on_progress, **options)
    click.echo(f"Ratio {_against_guarantee(found)}; exactly {found.ratio}.", err=not output)
    click.echo(f"The problem is in {output}." if output else write_problem(found.problem).rstrip())


def _against_guarantee(case: WorstCase) -> str:
    ceiling = f"the guarantee is {case.guarantee:.4g}" if case.guarantee else "no guarantee is known"
    return f"{float(case.ratio):.6g} ({ceiling})"
