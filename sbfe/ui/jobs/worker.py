"""The process at the other end of `sbfe.ui.jobs.pool`: pickled requests in, progress and answers out."""

import contextlib
import importlib
import os
import pickle
import signal
import sys
import time
import traceback
from typing import BinaryIO

from sbfe.model import budget
from sbfe.model.errors import InputError, OutOfReach
from sbfe.ui.jobs.pool import Interrupted

_RESERVED = 2_000_000_000  # libraries and threads reserve more than they use
_NEEDED_SOON = ("sbfe.bounds.bracket", "scipy.sparse")


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it ends when the app closes the pipe
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not corrupt the replies
    budget.MAX_MEMORY = int(sys.argv[1])
    _limit_process()
    for module in _NEEDED_SOON:
        importlib.import_module(module)
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):  # the app has gone
        while True:
            _send(replies, _answer(pickle.load(sys.stdin.buffer), replies))
    os._exit(0)


def _limit_process() -> None:
    if sys.platform != "win32":
        import resource

        os.nice(15)  # pages come first
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (budget.MAX_MEMORY + _RESERVED,) * 2)


def _send(replies: BinaryIO, message: float | bytes) -> None:
    try:
        pickle.dump(message, replies)
        replies.flush()
    except OSError:  # the app is gone: a broken pipe, or on Windows EINVAL
        os._exit(0)


def _answer(request: bytes, replies: BinaryIO) -> bytes:
    last_report = 0.0

    def report(done: float) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > 0.1:
            last_report = time.monotonic()
            _send(replies, float(done))

    try:
        function, args, seconds = pickle.loads(request)
        with budget.limited(seconds, report):
            return pickle.dumps((function(*args), None))
    except (InputError, OutOfReach) as error:
        return pickle.dumps((None, error))
    except MemoryError:
        return pickle.dumps((None, Interrupted("it ran out of memory")))
    except Exception as error:
        traceback.print_exc()
        return pickle.dumps((None, Interrupted(f"it failed with an internal error ({type(error).__name__})")))


if __name__ == "__main__":
    main()
