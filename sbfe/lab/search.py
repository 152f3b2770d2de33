"""Searches for the problem on which a strategy does worst."""

import math
import time
from collections.abc import Callable
from numbers import Real

from sbfe.errors import InputError, OutOfReach
from sbfe.lab.checks import whole
from sbfe.lab.families import MAX_SEED
from sbfe.lab.hunt import DEFAULT_CLIMBS, MAX_CLIMBS, Hunt, WorstCase
from sbfe.lab.space import Space
from sbfe.lab.workers import start_workers


def worst(
    *,
    family: str = "threshold",
    n: int = 4,
    strategy: str = "adg",
    against: str = "opt",
    seed: int = 0,
    digits: int = 2,
    climbs: int = DEFAULT_CLIMBS,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[float, WorstCase], object] | None = None,
) -> WorstCase:
    """The problem found with the largest ratio of `strategy`'s expected cost to `against`'s.

    Costs are whole numbers up to 10^`digits`, weights go up to half of that, and probabilities have
    `digits` decimals. The search makes `climbs` climbs of about a second each, on workers chosen as for
    `sweep`. The arguments fix its result, unless `time_limit` seconds cut it short. `progress` is told the
    share done and the best so far; an exception from it stops the search.
    """
    space = Space.checked(family, n, strategy, against, digits)
    hunt = Hunt(
        space, whole("The seed", seed, 0, MAX_SEED), whole("The number of climbs", climbs, 1, MAX_CLIMBS)
    )
    seconds, started = _seconds(time_limit), time.monotonic()
    with start_workers(jobs, scheduler) as workers:
        for _ in hunt.run(workers.map):
            share = min(1, max(hunt.done / hunt.climbs, (time.monotonic() - started) / seconds))
            if hunt.best and progress:
                progress(share, hunt.best)
            if hunt.best and share == 1:
                return hunt.best
    raise OutOfReach("no ratio that it found held in exact fractions; try another seed or fewer digits")


def _seconds(time_limit: object) -> float:
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, Real) or not float(time_limit) > 0:
        raise InputError(f"The time limit cannot be {time_limit!r}. Give a number of seconds above 0.")
    return float(time_limit)
