import random

import pytest
from making import FILES

from grunt_rules.formats.rigs import ags, gef, gxl
from grunt_rules.formats.rigs.records import number, whole

GEF, AGS, GXL = ((FILES / f"cone.{each}").read_text("utf-8") for each in ("gef", "ags", "gxl"))
ROWS = {
    GEF: lambda text: [row for report in gef.parse(text) for row in report.rows],
    AGS: lambda text: [row for transfer in ags.parse(text)[0] for row in transfer.groups["SCPT"]],
    GXL: lambda text: [row for export in gxl.parse(text)[0] for test in export.soundings for row in test.rows],
}
LINES = {GEF: [15, 16, 17], AGS: [23, 24, 25], GXL: [14, 15, 16]}
each_format = pytest.mark.parametrize("text", ROWS, ids=["gef", "ags", "gxl"])


@pytest.mark.parametrize(
    ("written", "value"),
    [("02", 2), ("2,5", 2.5), ("2.5,", 2.5), ("2,5,", 2.5), (",", None), ("1_0", None), ("nan", None), ("2 5", None)],
)
def test_numbers(written, value):
    assert number(written) == value


def test_a_fraction_numbers_no_column():
    assert [whole(each) for each in ("02", "2.0", "2.5", "")] == [2, 2, None, None]


@each_format
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_rows_of_joined_files_know_their_lines_in_the_whole(text, ending):
    lines = [row.line for row in ROWS[text]((text * 2).replace("\n", ending))]
    assert lines == LINES[text] + [each + text.count("\n") for each in LINES[text]]


@each_format
def test_words_between_rows_never_change_a_row(text):
    chance, sound = random.Random(1), [row.values for row in ROWS[text](text)]
    for _ in range(100):
        lines = text.split("\n")
        lines.insert(chance.choice(LINES[text]), "x" + "".join(chance.choices('ab ,"-', k=chance.randrange(9))))
        assert [row.values for row in ROWS[text]("\n".join(lines)) if not row.damage] == sound


def test_a_column_that_every_row_has_and_the_header_lacks_is_unread():
    head, _, body = GEF.partition("#EOH=\n")
    (report,) = gef.parse(head + "#EOH=\n" + body.replace("\n", " 7\n"))
    assert [row.damage for row in report.rows] == [None] * 3
    assert [each.cells for each in report.faults] == [3]


def test_decimal_commas_between_commas_are_not_further_columns():
    head, _, body = GEF.replace("-9999 ", "2.6 ").partition("#EOH=\n")
    (report,) = gef.parse(head + "#COLUMNSEPARATOR= ,\n#EOH=\n" + body.replace(" ", ",").replace(".", ","))
    assert [bool(row.damage) for row in report.rows] == [True] * 3


def test_a_blanked_first_row_is_noticed_beside_a_whole_sounding():
    test = GXL[GXL.index("<test>") : GXL.index("</object>")]
    (export,), _ = gxl.parse(GXL.replace("24;55;0;0;0;", "").replace("</object>", f"{test}</object>"))
    assert [each.line for each in export.faults] == LINES[GXL][:1]
