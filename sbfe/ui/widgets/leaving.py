"""Makes it safe to switch to another page while progress bars are running."""

from streamlit.runtime.scriptrunner import get_script_run_ctx


def stop_polling() -> None:
    """Call this just before `st.switch_page`.

    A bar is a fragment, which the browser asks for four times a second. Streamlit would answer a request
    that is already on its way as a run of the old page, and the browser would then blank the new one.
    """
    if context := get_script_run_ctx():
        context.fragment_storage.clear()
