"""The time and memory that the work in hand may use.

The budget is ambient, so that lazily built parts obey whoever first asks for them.
"""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from sbfe.model.errors import OutOfReach, OutOfTime
from sbfe.model.memory import spare_memory

DEFAULT_SECONDS = 60.0
MAX_MEMORY = 3_800_000_000  # however much is free; a worker of the app lowers it to its share
SHORT_OF_MEMORY = "than this machine has free just now"  # ends the reason for a refusal that may pass
_SMALL_MEMORY = 50_000_000  # not worth asking the system about
# Windows advances its clocks in steps, so a moment's work can be charged a whole one.
CLOCK_TICK = 1 / 64 if sys.platform == "win32" else 0.0
# The tests stop the clock, in every process, so that no result of theirs depends on the machine's speed.
CLOCK_STOPPED = bool(os.environ.get("SBFE_TEST_STOPPED_CLOCK"))


def now() -> float:
    return 0.0 if CLOCK_STOPPED else time.monotonic()


class Abandoned(Exception):
    """Ends `whole_within`. It is no `OutOfReach`, so that no fallback inside can catch it and carry on."""


@dataclass(frozen=True)
class _Budget:
    seconds: float = math.inf
    deadline: float = math.inf
    on_progress: Callable[[float], None] | None = None
    clock: Callable[[], float] = now
    cutoff: float = math.inf  # when the work is abandoned whole


_UNLIMITED = _Budget()
_current: ContextVar[_Budget] = ContextVar("budget", default=_UNLIMITED)


@contextmanager
def limited(
    seconds: float = math.inf,
    on_progress: Callable[[float], None] | None = None,
    clock: Callable[[], float] | None = None,
) -> Iterator[None]:
    """Give the enclosed work `seconds`, or what is left of an outer budget if that is less."""
    outer, left = _current.get(), seconds_left()
    clock = clock or outer.clock
    stated = seconds if seconds <= left else outer.seconds
    deadline, cutoff = clock() + min(seconds, left), clock() + _seconds_to_cutoff()
    with _under(_Budget(stated, deadline, on_progress or outer.on_progress, clock, cutoff)):
        yield


@contextmanager
def whole_within(seconds: float) -> Iterator[None]:
    """Raise Abandoned unless the enclosed work ends within `seconds`.

    The work still plans by its full budget, so it cannot settle for less, as it may under `limited`.
    """
    outer = _current.get()
    with _under(replace(outer, cutoff=min(outer.cutoff, outer.clock() + seconds))):
        yield


@contextmanager
def _under(budget: _Budget) -> Iterator[None]:
    token = _current.set(budget)
    try:
        yield
    finally:
        _current.reset(token)


def seconds_left() -> float:
    budget = _current.get()
    return budget.deadline - budget.clock()


def _seconds_to_cutoff() -> float:
    budget = _current.get()
    return budget.cutoff - budget.clock()


def seconds_unchecked() -> float:
    """The time limit for a library that cannot call `check`. If it runs out, raise `out_of_time`."""
    return min(seconds_left(), _seconds_to_cutoff())


def out_of_time(reason: str) -> Exception:
    """The error of whichever limit comes first."""
    budget = _current.get()
    return Abandoned() if budget.cutoff < budget.deadline else OutOfTime(reason)


def spent_since(started: float) -> float:
    """The processor time surely spent since `time.thread_time()` gave `started`, to judge a pace by."""
    return max(0.0, time.thread_time() - started - CLOCK_TICK)


def check(done: float | None = None) -> None:
    """Call from every long loop: stops it when time is up, and reports the share `done`."""
    budget = _current.get()
    if done is not None and budget.on_progress:
        budget.on_progress(done)
    if (at := budget.clock() - CLOCK_TICK) > budget.deadline or at > budget.cutoff:
        raise out_of_time(f"it did not finish within the time limit of {budget.seconds:g} s")


def require(what: str, *, seconds: float = 0, memory: float = 0) -> None:
    """Refuse, before starting, work whose estimated needs exceed the budget."""
    if memory > MAX_MEMORY:
        raise OutOfReach(f"{what} would need more than the memory limit of {MAX_MEMORY / 1e9:.2g} GB")
    if memory > _SMALL_MEMORY and memory > spare_memory():
        raise OutOfReach(f"{what} would need {memory / 1e9:.2g} GB, which is more memory {SHORT_OF_MEMORY}")
    if seconds > max(seconds_left(), 0):
        limit = _current.get().seconds
        raise OutOfTime(f"{what} would take an estimated {seconds:.2g} s, past the time limit of {limit:g} s")
    if seconds > max(_seconds_to_cutoff(), 0):
        raise Abandoned
