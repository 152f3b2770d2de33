"""The built wheel, run from outside the checkout."""

import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from sbfe.files.examples import gallery
from tests.browser.actions import expect_costs, formula_box, go_to
from tests.browser.server import ROOT, serving


def test_the_wheel_serves_every_page_on_loopback_only(new_page, tmp_path, monkeypatch):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    subprocess.run([sys.executable, "-m", "zipfile", "-e", wheel, tmp_path / "site"], check=True)
    where = [sys.executable, "-c", "from sbfe.files.site import ASSETS; print(ASSETS)"]
    assert subprocess.check_output(where, cwd=tmp_path, text=True).startswith(str(tmp_path))
    (tmp_path / "own.json").write_text('{"formula": "u or v"}')
    command = [sys.executable, "-m", "sbfe", "app", "own.json", "--no-browser", "--port", "{port}"]
    with serving(*command, cwd=tmp_path) as (url, _):
        page = new_page(url)
        page.goto(f"{url}/gallery")
        expect(page.locator(".sbfe-example img")).to_have_count(sum(map(len, gallery().values())))
        for title, text in {
            "Costs": "On average",
            "Step through": "Next is u",
            "Beat the algorithm": "Your tree",
            "Bounds": "No strategy can spend less",
            "Lab": "Seed",
        }.items():
            go_to(page, title)
            expect(page.get_by_text(text).first).to_be_attached()
        go_to(page, "Trees")
        expect(formula_box(page)).to_have_value("u or v")
        expect_costs(page, 1.5, 1.5, 1.5)
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
        # Another loopback address would answer if it listened on every interface.
        with pytest.raises(OSError):
            socket.create_connection(("127.0.0.2", int(url.rpartition(":")[2])), 2).close()
        page.goto("about:blank")
