"""A finding shows its row as the user has it."""

import re

from making import LAB_HEADER, write, xlsx

from grunt_rules.checking.pipeline import run_paths
from grunt_rules.config.settings import Settings
from grunt_rules.output import html
from grunt_rules.output.excerpts import Excerpts

ROWS = [
    [*LAB_HEADER, "Примечание"],
    [101, "С-1", 1.5, 24.1, 18.2, 32.5, "<b>смотри</b>"],
    [102, "С-1", 2.5, 24, 33, 19],
]


def run_of(folder, rows):
    write(folder, {"a.xlsx": xlsx(rows)})
    return run_paths([folder], Settings(), [], "ru")


def excerpt_of(run):
    return Excerpts(run).of(next(each for each in run.findings if each.rule == "lab.limits-order"))


def test_the_row_stands_under_its_own_headers_with_its_cells_marked(tmp_path):
    shown = excerpt_of(run_of(tmp_path, ROWS))
    ((line, cells),) = shown.rows
    assert (line, shown.headers) == (2, ROWS[0])
    assert [each.text for each in cells if each.mark == "fault"] == ["18,2", "32,5"]


def test_a_protocols_lines_have_their_labels_beside_them(tmp_path):
    shown = excerpt_of(run_of(tmp_path, [[f"{a}:", b] for a, b in zip(LAB_HEADER, ROWS[1], strict=False)]))
    assert not any(shown.headers)
    assert [each.text for each in shown.rows[0][1]] == [f"{LAB_HEADER[4]}:", "18,2"]


def test_cells_stay_text_and_the_first_screen_links_to_its_findings(tmp_path):
    page = html.report(run_of(tmp_path, ROWS))
    assert "&lt;b&gt;смотри" in page and "<b>смотри" not in page
    links = re.findall(r'href="#(error-[^"]+)"', page)
    assert links and all(f'id="{each}"' in page for each in links)
