"""Work, counted and not timed, so that a choice which depends on it is the same on every machine.

Code reports what it does in three plain units, and only this file says what each is worth. A total is
roughly in seconds of the machine of docs/benchmarks.md, so that a limit reads as a time.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sbfe.model.errors import OutOfEffort

_CELL = 6e-9  # One element of an array is gathered and combined by NumPy.
_NODE = 1e-6  # One node, gate or term is visited by a loop in Python.
_CALL = 5e-6  # One call is made to NumPy or OxiDD, with the Python around it.


@dataclass
class Meter:
    limit: float
    spent: float = 0.0
    on_calls: float = 0.0  # the part of that which a larger batch of the same array work would not add to


_meters: ContextVar[tuple[Meter, ...]] = ContextVar("meters", default=())


@contextmanager
def metered(limit: float = math.inf) -> Iterator[Meter]:
    """Count the enclosed work, which raises OutOfEffort once it passes `limit`."""
    meter = Meter(limit)
    token = _meters.set((*_meters.get(), meter))
    try:
        yield meter
    finally:
        _meters.reset(token)


def spend(*, cells: int = 0, nodes: int = 0, calls: int = 0) -> None:
    """Report work just before doing it."""
    for meter in _meters.get():
        meter.spent += cells * _CELL + nodes * _NODE + calls * _CALL
        meter.on_calls += calls * _CALL
        if meter.spent > meter.limit:
            raise OutOfEffort("it is too much work")
