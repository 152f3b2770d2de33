"""How a page gets an answer without ever waiting long.

Work is first tried in the page's own thread for a moment. If that is not enough it goes to the
worker pool, and the page shows its progress and is run again when it is done. A `slot` is the
name of one thing that a user is waiting for; asking for something else under it cancels the old job.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, TypeVar

import streamlit as st

from sbfe.model import budget
from sbfe.model.errors import InputError, OutOfReach, OutOfTime
from sbfe.model.memory import spare_memory
from sbfe.problem.instance import Instance
from sbfe.ui.jobs import sharing
from sbfe.ui.jobs.cache import Cache
from sbfe.ui.jobs.pool import CANCELLED, Interrupted, Job, Pool
from sbfe.ui.jobs.sizing import sizes_for
from sbfe.ui.jobs.turns import own_time
from sbfe.ui.widgets.text import paragraph

T = TypeVar("T")
MOMENT = 0.2

_sizes = sizes_for(spare_memory())
_answers = Cache(entries=400, nbytes=_sizes.cache)


@cache
def pool() -> Pool:
    return Pool(_sizes.workers, _sizes.memory)


@dataclass(eq=False)
class Reply(Generic[T]):
    """A `value`, or the `reason` why there is none, or neither while it is `pending`."""

    value: T | None = None
    reason: str | None = None
    job: Job | None = None
    slot: str = ""
    key: Hashable = None
    worth_retrying: bool = False
    outlives_edits: bool = False

    @property
    def pending(self) -> bool:
        return self.job is not None


@dataclass
class _Tab:
    """All that one browser tab has asked for."""

    slots: dict[str, Reply[Any]] = field(default_factory=dict)
    unfinished: dict[Reply[Any], str] = field(default_factory=dict)  # of this run, each with its label
    # The run after a Cancel starts no job, or the work that stood next in line would take the workers.
    cancelling: bool = False

    def forget(self, slot: str) -> None:
        """Cancel what is running under `slot`, and let the next request start afresh."""
        if reply := self.slots.pop(slot, None):
            _leave(reply)

    def start_afresh(self, which: Callable[[Reply[Any]], bool]) -> None:
        self.cancelling = False
        for slot in [slot for slot, reply in self.slots.items() if which(reply)]:
            self.forget(slot)


@contextmanager
def moment(seconds: float = MOMENT) -> Iterator[None]:
    """A budget in this thread's own time, so that other users' work does not eat it.

    Work may settle for less to fit it, so what it gives is for this tab alone.
    """
    with budget.limited(seconds, clock=own_time):
        yield


def attempt(slot: str, function: Callable[..., T], *args: Any, seconds: float = MOMENT) -> T | None:
    """The answer if it takes only a moment, else None. It never goes to a worker."""
    key = _key(slot, args)
    known: Reply[T] | None = _answers.get(key)
    if known is None:
        known = _try_here(function, args, seconds, budget.DEFAULT_SECONDS) or Reply()
        _remember(key, known, args, 0)
    return known.value


def compute(
    slot: str,
    function: Callable[..., T],
    *args: Any,
    inline: float = MOMENT,
    seconds: float = budget.DEFAULT_SECONDS,
    low_priority: bool = False,
    outlives_edits: bool = False,
) -> Reply[T]:
    """`function(*args)`, cached under the slot and the arguments, which must be hashable and picklable.

    An instance, or a policy or solver of one, counts by its problem. `inline=0` goes straight to a worker.
    """
    # Streamlit may stop the run at any use of its session state, so the only use comes before the job does.
    key, tab = _key(slot, args), _tab()
    reply: Reply[T] | None = tab.slots.get(slot)
    if reply is None or reply.key != key:
        tab.forget(slot)
        known: Reply[T] | None = _answers.get(key)
        if known is None and inline and (known := _try_here(function, args, inline, seconds)):
            _remember(key, known, args, 0)
        reply = Reply(known.value, known.reason) if known else Reply()
        reply.slot, reply.key, reply.outlives_edits = slot, key, outlives_edits
        if known is None and tab.cancelling:
            _cancel(reply)
        elif known is None:
            reply.job = sharing.join(
                key, lambda: pool().submit(function, *args, seconds=seconds, low_priority=low_priority)
            )
        tab.slots[slot] = reply
    if (job := reply.job) and job.done.is_set():
        reply.value, reply.reason = job.value, str(job.error) if job.error else None
        reply.worth_retrying = isinstance(job.error, Interrupted) or budget.SHORT_OF_MEMORY in str(job.error)
        if not reply.worth_retrying and not isinstance(job.error, OutOfTime):
            _remember(key, Reply(reply.value, reply.reason), args, job.nbytes)
        _leave(reply)
    return reply


def asked(slot: str, *args: Any) -> bool:
    """Whether this is what `compute` was last given under `slot`."""
    reply = _tab().slots.get(slot)
    return reply is not None and reply.key == _key(slot, args)


def forget_old_problem() -> None:
    _tab().start_afresh(lambda reply: not reply.outlives_edits)


def cancel_all() -> None:
    """Stop every job of this tab, on whichever page it was asked for."""
    tab = _tab()
    tab.cancelling = True
    for reply in tab.slots.values():
        if reply.job and not reply.job.done.is_set():
            _cancel(reply)


def resume() -> None:
    """Let all that was cancelled, or that failed by bad luck, be asked for again."""
    _tab().start_afresh(lambda reply: reply.worth_retrying)


def show_status(reply: Reply[Any], label: str, *, explain: bool = True) -> None:
    """Name unfinished work on the page's progress line, or say here why there can be no value.

    `label` is a noun phrase.
    """
    if reply.pending or reply.worth_retrying:
        _tab().unfinished.setdefault(reply, label)
    elif reply.reason and explain:
        paragraph(f"Skipped {label}: {reply.reason.rstrip('.')}.", "note")


@contextmanager
def unfinished() -> Iterator[dict[Reply[Any], str]]:
    """Enclose one run of a page, and collect what it still waits for."""
    tab = _tab()
    tab.unfinished = {}
    yield tab.unfinished
    tab.cancelling = False


def _tab() -> _Tab:
    tab: _Tab = st.session_state.setdefault("jobs", _Tab())
    return tab


def _instance_in(arg: Any) -> Instance | None:
    return arg if isinstance(arg, Instance) else getattr(arg, "instance", None)


def _key(slot: str, args: tuple[Any, ...]) -> Hashable:
    return slot, *((found.problem, found.choice) if (found := _instance_in(arg)) else arg for arg in args)


def _try_here(
    function: Callable[..., T], args: tuple[Any, ...], inline: float, seconds: float
) -> Reply[T] | None:
    """What a worker with `seconds` would answer, if that takes only `inline`. Nothing less may be cached."""
    try:
        with moment(seconds), budget.whole_within(inline):
            return Reply(function(*args))
    except (budget.Abandoned, OutOfTime):
        return None
    except (OutOfReach, InputError) as error:
        return None if budget.SHORT_OF_MEMORY in str(error) else Reply(reason=str(error))


def _remember(key: Hashable, reply: Reply[Any], args: tuple[Any, ...], nbytes: int) -> None:
    # The key holds the problem, whose syntax tree is far larger than its text.
    held = sum(100 * len(found.problem.formula) for arg in args if (found := _instance_in(arg)))
    _answers.put(key, reply, held + max(nbytes, getattr(reply.value, "nbytes", 0)))


def _cancel(reply: Reply[Any]) -> None:
    _leave(reply)
    reply.reason, reply.worth_retrying = CANCELLED, True


def _leave(reply: Reply[Any]) -> None:
    if reply.job:
        sharing.leave(reply.key, reply.job)
    reply.job = None
