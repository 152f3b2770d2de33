"""Takes the README's pictures from the running app: `python -m scripts.readme_pictures`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.actions import at_rest, steps
from tests.browser.server import HOW_TO_GET_CHROMIUM, QUIET_FLAGS, find_chromium, streamlit_run

DOCS = Path(__file__).parents[1] / "docs"
_SETTLING_MS = 1_500  # for the page's own transitions to end
_FRAME_MS = 3_000  # long enough to read a step
_TRUE_TO_RARE_COLOURS = Image.Quantize.FASTOCTREE


def photograph(page: Page) -> Image.Image:
    at_rest(page)
    page.mouse.move(0, 0)
    page.wait_for_timeout(_SETTLING_MS)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def main() -> None:
    with sync_playwright() as playwright, streamlit_run() as (url, _):
        if (path := find_chromium(playwright)) is None:
            raise SystemExit(HOW_TO_GET_CHROMIUM)
        browser = playwright.chromium.launch(executable_path=path, args=[*QUIET_FLAGS, "--disable-lcd-text"])
        page = browser.new_page(base_url=url, viewport={"width": 1366, "height": 768})
        page.goto("/")
        page.locator('[data-strategy="opt"] svg').wait_for()
        photograph(page).save(DOCS / "trees.png", optimize=True)
        page.goto("/step?run=ag,adg")
        first, *others = (photograph(page).quantize(method=_TRUE_TO_RARE_COLOURS) for _ in steps(page))
        first.save(DOCS / "step.gif", save_all=True, append_images=others, duration=_FRAME_MS, loop=0)


if __name__ == "__main__":
    main()
