"""The one line on which a page says what it still waits for. It floats, so that it moves no result."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import streamlit as st

from sbfe.model.text import listed
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.pool import CANCELLED
from sbfe.ui.jobs.slots import Reply
from sbfe.ui.widgets.text import paragraph

_MOST_NAMED = 2  # More would not fit on one line of a projector.
Waits = Mapping[Reply[Any], str]  # each with its label


@contextmanager
def progress_line() -> Iterator[None]:
    """Run a page, and then speak for every reply that it gave to `slots.show_status`."""
    # Its place comes first, so that a page which grows does not replace a button under the pointer.
    place = st.container(key="progress")
    with slots.unfinished() as waits:
        yield
    pending = {reply: label for reply, label in waits.items() if reply.pending}
    stopped = {reply: label for reply, label in waits.items() if not reply.pending}
    with place:
        if pending:
            _show_live(pending, stopped)
        elif stopped:
            _show({}, stopped)


@st.fragment(run_every=0.25)
def _show_live(pending: Waits, stopped: Waits) -> None:
    if any(reply.job is None or reply.job.done.is_set() for reply in pending):
        st.rerun()
    _show(pending, stopped)


def _show(pending: Waits, stopped: Waits) -> None:
    failure = next((reply.reason for reply in stopped if reply.reason != CANCELLED), None)
    sentences = [_working_text(pending)] if pending else []
    if stopped:
        named = [label for reply, label in stopped.items() if failure in (None, reply.reason)]
        sentences.append(f"Stopped work on {listed(named, _MOST_NAMED)}: {failure or CANCELLED}.")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        paragraph(" ".join(sentences), "note")
        if stopped:
            st.button("Try again" if failure else "Resume", key="resume work", on_click=slots.resume)
        if pending:
            st.button("Cancel", key="cancel work", on_click=slots.cancel_all)


def _working_text(pending: Waits) -> str:
    shares = {label: reply.job.progress for reply, label in pending.items() if reply.job}
    running = [label for label, done in shares.items() if done is not None]
    if not running:
        return f"Waiting for a free worker to find {listed(list(shares), _MOST_NAMED)}…"
    done = shares[running[0]] if len(shares) == 1 else None  # Several moving figures would not be quiet.
    named = listed(list(dict.fromkeys([*running, *shares])), _MOST_NAMED)
    return f"Working out {named}…" + (f" {done:.0%}" if done else "")
