"""For the tests and the examples in docstrings alike."""

import gc
import os

import pytest

os.environ["SBFE_TEST_STOPPED_CLOCK"] = "1"  # see sbfe/model/budget.py
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Its idle threads spin, and take a core from the other tests.
gc.set_threshold(50_000)  # Tests make many short-lived objects, and few of them are in cycles.


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share fixtures, and so a worker. Browser tests share a browser, a server and a sweep."""
    for item in items:
        with_browser = item.path.parent.name == "browser" or "default_sweep" in item.fixturenames
        group = "browser" if with_browser else item.nodeid.partition("::")[0]
        item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_finish():
    gc.freeze()  # The libraries stay for good, so no collection need look through them again.
