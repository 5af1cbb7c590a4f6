"""Takes the pictures of the README and the guide from the page itself: `python docs/pictures.py`. It needs Chromium."""

import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

FOLDER = Path(__file__).parent / "pictures"
_QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
_WIDTH, _HEIGHT, _MARGIN = 1000, 2000, 12  # px; in a short window a sticky button would cover a heading


def _take(page: Page, name: str, first: str, last: str) -> None:
    """The strip of the page from the top of one element to the bottom of another."""
    page.evaluate("scrollTo(0, 0)")
    top, bottom = (page.locator(each).first.bounding_box() for each in (first, last))
    assert top and bottom
    start = max(top["y"] - _MARGIN, 0)
    strip = {"x": 0, "y": start, "width": _WIDTH, "height": bottom["y"] + bottom["height"] + _MARGIN - start}
    page.screenshot(path=(path := FOLDER / f"{name}.png"), clip=strip, full_page=True)
    Image.open(path).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def _walk(page: Page) -> None:
    _take(page, "start", "body", "#drop")
    page.click("#example")
    page.wait_for_selector("#result[aria-busy=false] .verdict")
    _take(page, "result", "#result .verdict", "#result ol")
    _take(page, "needs", "#needs", "#result .downloads")
    _take(page, "finding", "[id='error-lab.name']", "[id='error-lab.name']")
    page.click("a[href='#name']")
    for field, value in {"w": "24", "wL": "35", "wP": "19"}.items():
        page.fill(f"#sample [name={field}]", value)
    page.wait_for_selector("#named >> text=тугопластичный")
    _take(page, "name", "#name", "#named tr")


if __name__ == "__main__":
    command = [sys.executable, "-m", "grunt_rules", "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server, sync_playwright() as driver:
        try:
            assert server.stdout
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
            opened = browser.new_page(viewport={"width": _WIDTH, "height": _HEIGHT})
            opened.goto(server.stdout.readline().split()[1])
            _walk(opened)
        finally:
            server.terminate()
