"""Keeps the keyboard's focus among controls that go away, or are disabled, when they are used."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from sbfe.ui.widgets.component import component

_keeper = component("keep_focus", "keep_focus.js")


@contextmanager
def keeping_focus(name: str) -> Iterator[None]:
    """When the focused control in here is lost, the first that is left takes its place."""
    with st.container(key=f"focus-{name}"):
        yield
    _keeper(key=f"focus keeper {name}", data=f".st-key-focus-{name}")
