"""Measures every strategy on many random problems."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from sbfe.lab.checks import writing
from sbfe.lab.plan import Plan, measure_rows
from sbfe.lab.sweep_file import csv_lines, finished_rows, open_at
from sbfe.lab.workers import start_workers


def sweep(
    output: str | os.PathLike[str],
    *,
    family: str = "threshold",
    n: int | Iterable[int] = range(3, 7),
    count: int = 300,
    seed: int = 0,
    costs: str = "uniform",
    probabilities: str = "uniform",
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[float], object] | None = None,
) -> Path:
    """Write a CSV file with a row for each of `count` random problems, and return its path.

    The sizes in `n` take turns. The file is the same whoever does the work: a process for each core,
    `jobs` processes, or the Dask cluster at the address `scheduler`. Called again, the sweep goes on from
    the rows that the file holds. `progress` is told the share done; an exception from it stops the sweep.
    """
    plan = Plan.checked(family, n, count, seed, costs, probabilities)
    with writing(output) as path:
        done, end = finished_rows(path, plan)
    with start_workers(jobs, scheduler) as workers:
        with writing(path):
            file = open_at(path, end)
        with file:
            for rows in workers.map(measure_rows, plan.slices(done)):
                with writing(path):
                    file.write(csv_lines(rows))
                    file.flush()
                done += len(rows)
                if progress:
                    progress(done / plan.count)
    return path
