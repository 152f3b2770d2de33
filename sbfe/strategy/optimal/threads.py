"""Spreads NumPy work, which releases the interpreter lock, over the cores."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from threading import Thread
from typing import TypeVar

from sbfe.model import budget

Routine = TypeVar("Routine")
_MAX_THREADS = 4  # more would only queue for the interpreter lock and for memory
_WORTH_THREADS = 2_000_000  # Fewer cells take milliseconds, which starting threads would not repay.


def threads_for(cells: float) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MAX_THREADS) if cells >= _WORTH_THREADS else 1


class ThreadTeam:
    """Runs rounds of independent jobs, each thread with a worker of its own, and reports progress."""

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0

    def run(self, workers: list[Callable[[Routine], None]], jobs: Iterable[Routine], size: int) -> None:
        """Do a round that makes up `size` of the total. The caller works too, and minds the budget."""
        queue, failures = deque(jobs), list[BaseException]()
        count = len(queue)

        def take() -> list[Routine]:
            with suppress(IndexError):
                return [queue.popleft()]
            return []

        def assist(worker: Callable[[Routine], None]) -> None:
            try:
                while job := take():
                    worker(*job)
            except BaseException as failure:
                failures.append(failure)
                queue.clear()

        started = []
        try:
            for worker in workers[1:count]:
                with suppress(RuntimeError):  # a memory cap may leave no room for another thread
                    (thread := Thread(target=assist, args=(worker,), daemon=True)).start()
                    started.append(thread)
            while job := take():
                budget.check((self._done + size * (1 - (len(queue) + 1) / count)) / self._total)
                workers[0](*job)
        finally:
            queue.clear()
            for thread in started:
                thread.join()
        if failures:
            raise failures[0]
        self._done += size
