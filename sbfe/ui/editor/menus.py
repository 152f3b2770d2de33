"""The row of menus under the editor's table."""

from collections.abc import Callable, Mapping

import streamlit as st

from sbfe.ui.state import Session


def show_menus(current: Session, menus: Mapping[str, Callable[[Session], None]]) -> None:
    for label, show in menus.items():
        # Filled only while open, since every keystroke draws the editor again.
        with (menu := st.popover(label, key=f"menu {label}", on_change="rerun")):
            if menu.open:
                show(current)


def close_menu(label: str) -> None:
    """For a callback whose result the menu would cover."""
    st.session_state[f"menu {label}"] = False
