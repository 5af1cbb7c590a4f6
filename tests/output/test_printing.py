"""The HTML report on paper: no page is shrunk, so the profiles keep their scale."""

import os
import shutil

import pypdfium2
import pytest
from making import SURVEY, WITH_ERRORS

from grunt_rules.checking.pipeline import run_paths
from grunt_rules.config.settings import Settings
from grunt_rules.output import html

POINTS_A_PIXEL = 0.75
CELLS = """each => [...document.querySelectorAll(each)].flatMap(table => [...table.tBodies[0].rows].flatMap(
    row => [...row.cells].map(cell => [row.cells[0], table.rows[0].cells[cell.cellIndex], cell].map(
        part => part.textContent.trim()).join())))"""


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium and not os.environ.get("GRUNT_NEEDS_CHROMIUM"):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium).new_page()


@pytest.mark.slow
@pytest.mark.parametrize("folder", [WITH_ERRORS, SURVEY], ids=["with errors", "survey"])
def test_wide_tables_are_printed_whole_and_at_full_size(page, folder):
    page.set_content(html.report(run_paths([folder], Settings(), [], "ru")))
    on_screen, faults = set(page.evaluate(CELLS, "#tables table")), page.locator(".finding[open] .fault").count()
    with pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True)) as printed:
        texts = [next(each.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])) for each in printed]
        assert {round(each.get_matrix().a / POINTS_A_PIXEL, 2) for each in texts} == {1}
    assert not page.locator(".paper").count()
    page.evaluate("onbeforeprint()")
    assert set(page.evaluate(CELLS, "#tables .paper table")) == on_screen
    assert page.locator(".paper .fault").count() >= faults
