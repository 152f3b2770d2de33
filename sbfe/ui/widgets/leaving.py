"""Going to another page, which is safe even while the progress line is running."""

from typing import NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx


def switch_page(name: str) -> NoReturn:
    """The progress line is a fragment, which the browser asks for four times a second.

    Streamlit would answer a request that is already on its way as a run of the old page, and the browser
    would then blank the new one. So the fragment is dropped first.
    """
    if context := get_script_run_ctx():
        context.fragment_storage.clear()
    st.switch_page(f"pages/{name}.py")
