"""A bounded pool of worker processes whose jobs report progress and can be stopped midway.

The standard executor can do neither, and its workers would run the page script again on starting.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

from sbfe.model import budget
from sbfe.model.errors import OutOfReach, OutOfTime
from sbfe.ui.jobs.sizing import WORKER_OVERHEAD

CANCELLED = "it was cancelled"
_GRACE_SECONDS = 5  # for work that cannot look at the clock, before its worker is killed
_MAX_WAITING = 200
_WATCH_SECONDS = 0.1


class Interrupted(OutOfReach):
    """The job was cancelled or its worker failed. That says nothing of the problem, so it is never cached."""


class Job:
    """Once `done` is set, there is a `value` or an `error`."""

    def __init__(self, request: bytes, seconds: float, low_priority: bool) -> None:
        self.request, self.seconds, self.low_priority = request, seconds, low_priority
        self.done = threading.Event()
        self.progress: float | None = None  # None while it waits for a worker
        self.value: Any = None
        self.error: Exception | None = None
        self.nbytes = 0
        self.process: subprocess.Popen[bytes] | None = None
        self.lock = threading.Lock()

    def cancel(self) -> None:
        self.abort(Interrupted(CANCELLED))

    def abort(self, error: Exception) -> None:
        with self.lock:
            if not self.done.is_set():
                if self.process:
                    self.process.kill()
                self.error = error
                self.done.set()

    def finish(self, value: Any, error: Exception | None, nbytes: int) -> bool:
        """False if the job was aborted first, in which case its worker is dead."""
        with self.lock:
            if self.done.is_set():
                return False
            self.value, self.error, self.nbytes, self.process = value, error, nbytes, None
            self.done.set()
            return True


class Pool:
    """Low-priority jobs go last, and share one worker, so that they never hold up the others."""

    def __init__(self, workers: int, memory: int = budget.MAX_MEMORY) -> None:
        self._memory = memory  # each worker's budget
        self._waiting: list[Job] = []
        self._changed = threading.Condition()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._low_running = self._closed = False
        self._cold = workers  # places that have no process
        for _ in range(workers):
            threading.Thread(target=self._serve, daemon=True, name="sbfe-pool").start()

    def warm_up(self) -> None:
        """Start the workers before they are needed, since loading the engine takes each about a second."""
        with self._changed, contextlib.suppress(OSError):
            while self._cold and not self._closed:
                self._cold -= 1
                self._idle.insert(0, _start_worker(self._memory))  # those that are ready go first

    def submit(
        self, function: Callable[..., Any], *args: Any, seconds: float, low_priority: bool = False
    ) -> Job:
        """Run a module-level `function` under a budget of `seconds`."""
        job = Job(pickle.dumps((function, args, seconds)), seconds, low_priority)
        with self._changed:
            self._waiting = [other for other in self._waiting if not other.done.is_set()]
            if len(self._waiting) >= _MAX_WAITING:
                job.abort(Interrupted("the server is too busy just now"))
            else:
                self._waiting.append(job)
                self._changed.notify_all()
        return job

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for job in self._waiting:
                job.cancel()
            while self._idle:
                _dismiss(self._idle.pop())
            self._changed.notify_all()

    def _ready(self) -> Job | None:
        allowed = [job for job in self._waiting if not (job.low_priority and self._low_running)]
        return min(allowed, key=lambda job: job.low_priority, default=None)

    def _serve(self) -> None:
        while True:
            with self._changed:
                while not self._closed and (job := self._ready()) is None:
                    self._changed.wait()
                if self._closed or job is None:
                    return
                self._waiting.remove(job)
                self._low_running |= job.low_priority
                worker = self._idle.pop() if self._idle else None
                self._cold = max(0, self._cold - (worker is None))
            try:
                worker = _run(job, worker, self._memory)
            except OSError:
                worker = None
                job.abort(Interrupted("no worker process could be started"))
            with self._changed:
                self._low_running &= not job.low_priority
                if worker and self._closed:
                    _dismiss(worker)
                elif worker:
                    self._idle.append(worker)
                else:
                    self._cold += 1
                self._changed.notify_all()


def _run(job: Job, worker: subprocess.Popen[bytes] | None, memory: int) -> subprocess.Popen[bytes] | None:
    """Returns the worker if it can take another job."""
    with job.lock:
        if job.done.is_set():
            return worker
        if worker is None or worker.poll() is not None:
            worker = _start_worker(memory)
        job.process, job.progress = worker, 0.0
    threading.Thread(target=_watch, args=(job, worker, memory + WORKER_OVERHEAD), daemon=True).start()
    try:
        if job.finish(*_exchange(job, worker)):
            return worker
    except Exception:
        job.abort(Interrupted("its worker process stopped, perhaps for lack of memory"))
    _dismiss(worker)
    return None


def _watch(job: Job, worker: subprocess.Popen[bytes], most_memory: int) -> None:
    """Stop work that does not keep to its budget by itself."""
    deadline = budget.now() + job.seconds + _GRACE_SECONDS
    while not job.done.wait(_WATCH_SECONDS):
        if budget.now() > deadline:
            job.abort(OutOfTime(f"it did not finish within the time limit of {job.seconds:g} s"))
        elif _resident_memory(worker.pid) > most_memory:
            job.abort(Interrupted(f"it needed more than a worker's {most_memory / 1e9:.2g} GB of memory"))


def _resident_memory(pid: int) -> int:
    try:
        process = psutil.Process(pid)
        # On Windows, a virtual environment's python.exe only starts the real one.
        family = [process, *(process.children() if sys.platform == "win32" else ())]
        return sum(member.memory_info().rss for member in family)
    except psutil.Error:
        return 0


def _exchange(job: Job, worker: subprocess.Popen[bytes]) -> tuple[Any, Exception | None, int]:
    assert worker.stdin and worker.stdout
    pickle.dump(job.request, worker.stdin)
    worker.stdin.flush()
    while isinstance(message := pickle.load(worker.stdout), float):
        job.progress = message
    value, error = pickle.loads(message)
    return value, error, len(message)


def _start_worker(memory: int) -> subprocess.Popen[bytes]:
    search_path = [str(Path(__file__).parents[3]), *filter(None, sys.path)]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "sbfe.ui.jobs.worker", str(memory)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path), "OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),  # elsewhere it calls `nice`
    )


def _dismiss(worker: subprocess.Popen[bytes]) -> None:
    worker.kill()
    with contextlib.suppress(OSError, ValueError):
        worker.communicate()
