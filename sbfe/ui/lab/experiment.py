"""A long experiment on the app's pool. It hands in one short slice at a time, so nobody waits behind it."""

import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from sbfe.model.errors import InputError, OutOfReach
from sbfe.ui.jobs.cache import Cache
from sbfe.ui.jobs.pool import CANCELLED, Interrupted, Job, Pool
from sbfe.ui.jobs.sharing import Audience

Subject = TypeVar("Subject")
Result = TypeVar("Result")

_SLICE_SECONDS = 60.0  # a slice takes about one
_UNWATCHED_SECONDS = 180.0
# A class that runs one experiment shares its slices.
_slices = Cache(entries=500, nbytes=20_000_000)


class Experiment(Generic[Subject, Result]):
    """`results` grows, in a thread of its own, until there are `total` or there is a `reason` to stop."""

    def __init__(self, subject: Subject, total: int, pool: Pool) -> None:
        self.subject, self.total = subject, total
        self.results: list[Result] = []
        self.reason: str | None = None
        self.finished = threading.Event()
        self._pool = pool
        self._job: Job | None = None
        self._lock = threading.Lock()
        self._watched = time.monotonic()
        self._audience = Audience()
        self._audience.admit_this_tab()

    def start(self, results: Iterable[Result]) -> Self:
        """Collect a lazy sequence that does its work through `map`."""
        threading.Thread(target=self._collect, args=(results,), daemon=True, name="sbfe-lab").start()
        return self

    def map(self, function: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        for task in tasks:
            key = pickle.dumps((function, task))
            if (value := _slices.get(key)) is None:
                job = self._submit(function, task)
                job.done.wait()
                if job.error:
                    raise job.error
                _slices.put(key, value := job.value, len(key) + 5 * job.nbytes)
            yield value

    def watch(self) -> None:
        """A run that nobody looks at stops by itself."""
        self._watched = time.monotonic()

    def cancel(self) -> None:
        with self._lock:
            self.reason = CANCELLED
            if self._job:
                self._job.cancel()
        self.finished.wait()

    def _submit(self, function: Callable[[Any], Any], task: Any) -> Job:
        with self._lock:
            if self.reason:
                raise Interrupted(self.reason)
            if time.monotonic() - self._watched > _UNWATCHED_SECONDS:
                raise Interrupted("its page was left for some minutes")
            if self._audience.has_left():
                raise Interrupted("the page lost its connection")
            self._job = self._pool.submit(function, task, seconds=_SLICE_SECONDS, low_priority=True)
            return self._job

    def _collect(self, results: Iterable[Result]) -> None:
        try:
            for result in results:
                self.results.append(result)
        except (OutOfReach, InputError) as error:
            self.reason = str(error)
        finally:
            self.finished.set()
