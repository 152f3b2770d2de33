"""The Export button of the Trees page."""

import streamlit as st

from sbfe.ui.view import View
from sbfe.ui.workspace import Workspace


def show_exports(work: Workspace, view: View) -> None:
    st.popover("Export")
