"""Widgets that show a value which is kept elsewhere, and which can change without them."""

import streamlit as st


def mirror_key(name: str, value: object) -> str:
    """The key for a widget that is to show `value`.

    A changed value gets a new widget. A browser that has not caught up still reports the old value,
    and under the old key that would pass for the user's choice and undo their latest edit.
    """
    version = st.session_state.get(f"{name} version", 0)
    if st.session_state.get(f"{name} {version}", value) != value:
        version = st.session_state[f"{name} version"] = version + 1
    st.session_state.setdefault(key := f"{name} {version}", value)
    return key
