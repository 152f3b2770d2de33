"""`page` is a 1366×768 tab on a running app: `page.goto("/costs?example=wells")`."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.server import HOW_TO_GET_CHROMIUM, QUIET_FLAGS, find_chromium, streamlit_run

PATIENCE = 120_000  # milliseconds; the app's workers run at low priority, and so slowly beside other tests
expect.set_options(timeout=PATIENCE)
# All tabs share one process, which keeps Streamlit's and Plotly's scripts compiled, unless they are streamed.
# No tab lives long enough to repay optimising them fully, or collecting its garbage often.
THRIFTY_FLAGS = [
    "--process-per-site",
    "--js-flags=--no-opt --no-flush-bytecode --no-memory-reducer --min-semi-space-size=64 "
    "--initial-old-space-size=512 --no-incremental-marking --single-threaded-gc --no-script-streaming",
]


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        path = find_chromium(playwright)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(HOW_TO_GET_CHROMIUM)
        yield playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS + THRIFTY_FLAGS)


@pytest.fixture(scope="package")
def server(browser):
    with streamlit_run() as (url, _):
        yield url


@pytest.fixture(scope="package")
def context(browser, server):
    """One for all tests, since its cache spares each the seconds that Streamlit's scripts take to compile."""
    context = browser.new_context(base_url=server, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE)
    context.new_page().goto("/_stcore/health")  # This tab keeps the shared process alive between tests.
    return context


@pytest.fixture
def new_page(context, server):
    """Opens tabs, and fails the test if one shows an exception, has a script error or leaves the machine."""
    pages, faults = [], []

    def open_page(base_url=server, *, width=1366, height=768, scheme="light"):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=scheme)
        page.on("pageerror", lambda error: faults.append(error.message))
        own = (base_url, "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.evaluate("() => { try { localStorage.clear() } catch {} }")
        page.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()
