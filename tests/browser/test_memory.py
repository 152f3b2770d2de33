"""Nothing that the user entered is lost: Back, recent problems, a restarted server, and long tables."""

import re
import socket
import time
from urllib.parse import urlsplit

from playwright.sync_api import expect

from sbfe.files.examples import OPENING, example
from sbfe.ui import state
from tests.browser.actions import button, cell, choose, expect_costs, formula_box, go_to
from tests.browser.server import free_port, streamlit_run

FOUR_TESTS = "4a + 3b + 2c + d >= 7"
PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_back_undo_and_the_picker_return_to_the_users_problem(page):
    page.goto("/?formula=u")
    formula_box(page).fill("u or v")
    cell(page, "cost of v").fill("3")
    expect_costs(page, 2.5, 2.5, 2.5)
    cell(page, "cost of u").evaluate(PASTE, "2\n8\n")
    expect_costs(page, 6, 6, 6)
    button(page, "Undo").click()
    expect(cell(page, "cost of v")).to_have_value("3")
    choose(page, "Example", "Hire or not?")
    expect_costs(page, 13.7, 11.7, 8.5)
    page.go_back()
    expect_costs(page, 2.5, 2.5, 2.5)
    go_to(page, "Gallery")
    button(page, "Hire or not?").click()
    expect_costs(page, 13.7, 11.7, 8.5)
    page.go_back()
    expect(formula_box(page)).to_have_value("u or v")
    page.wait_for_url("**/gallery?problem=*")

    page.goto("/?example=four-tests")
    expect(formula_box(page)).to_have_value(FOUR_TESTS)
    choose(page, "Example", "Recent: u or v")
    expect(cell(page, "cost of v")).to_have_value("3")
    page.get_by_role("combobox", name="Example").fill("Clear")
    page.get_by_role("option", name="Clear recent problems").click()
    page.wait_for_function("localStorage.getItem('sbfe recent problems') === '[]'")


def test_a_fresh_server_opened_at_costs_has_its_whole_frame_and_edits_outlive_it(new_page):
    port = free_port()
    page = new_page(f"http://127.0.0.1:{port}")
    with streamlit_run(port=port) as (url, _):
        page.goto(f"{url}/costs")
        expect(page.locator(".js-plotly-plot")).to_have_count(3)
        expect(formula_box(page)).to_have_value(example(OPENING).document["formula"])
        go_to(page, "Trees")
        expect_costs(page, 13.7, 11.7, 8.5)
        page.goto(f"{url}/gallery?example=wells")
        choose(page, "Example", "Hire or not?")
        expect(formula_box(page)).to_have_value(re.compile("trial"))
    formula_box(page).fill("trial and exam")
    cell(page, "cost of trial").fill("12")
    with streamlit_run(port=port):
        expect(cell(page, "cost of degree")).to_have_count(0)
        go_to(page, "Beat the algorithm")
        expect(button(page, "trial (cost 12)")).to_be_visible()
        expect(formula_box(page)).to_have_value("trial and exam")


def test_a_long_table_is_searched_and_scrolled_and_its_problem_outlives_a_reload(page):
    # These names do not pack, so the problem is too large for an address.
    names = [f"e{n}_{7 ** (n + 99) % 10**80:x}" for n in range(1500)]
    page.goto("/gallery?formula=u")
    formula_box(page).fill(" or ".join(names))
    expect(button(page, "Too large to link")).to_be_in_viewport()
    assert page.locator(".sbfe-grid tbody tr").count() < 150
    page.locator(".sbfe-grid .rows").evaluate("rows => rows.scrollTop = rows.scrollHeight")
    expect(cell(page, f"p of {names[-1]}")).to_be_in_viewport()
    page.get_by_role("searchbox").fill("E777_")
    expect(page.locator(".sbfe-grid tbody th")).to_have_text([names[777]])
    cell(page, f"cost of {names[777]}").fill("-1")
    expect(page.get_by_role("alert")).to_contain_text("Row 778")
    expect(cell(page, f"cost of {names[777]}")).to_have_attribute("aria-invalid", "true")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("Row 778")


def test_the_longest_link_may_arrive_in_pieces(server):
    request = (
        f"GET /costs?problem={'A' * state._LONGEST_ADDRESS} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode()
    )
    with socket.create_connection(("127.0.0.1", urlsplit(server).port)) as connection:
        for start in range(0, len(request), 6000):
            connection.sendall(request[start : start + 6000])
            time.sleep(0.02)  # or the pieces would be joined on the way
        assert connection.makefile("rb").readline().startswith(b"HTTP/1.1 200")
