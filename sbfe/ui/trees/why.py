"""The way from a test in a picture to its reason on the Step page."""

import streamlit as st

from sbfe.ui.place import undotted
from sbfe.ui.step.address import open_step_at
from sbfe.ui.trees.view import View
from sbfe.ui.workspace import Workspace

_ASKED = "why this test"


def note_why(view: View) -> None:
    """A click lasts for one run, which on a busy page may be cut short. So it is kept until answered."""
    if asked := st.session_state[view.key].get("why"):
        st.session_state[_ASKED] = asked


def answer_why(work: Workspace) -> None:
    asked = st.session_state.pop(_ASKED, None)
    if asked and asked["token"] == work.token and (root := work.root(asked["strategy"])):
        open_step_at(work, asked["strategy"], root.along(undotted(asked["path"]))[-1])
