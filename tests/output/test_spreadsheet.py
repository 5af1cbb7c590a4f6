"""A workbook of plain tables, as another library reads it back."""

import datetime
import io

import openpyxl
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import grunt_rules
from grunt_rules.output import workbook
from grunt_rules.output.spreadsheet import book
from grunt_rules.text.bilingual import Text


def written(rows, widths, formats=()):
    made = book.Book("ru")
    made.add(Text.same("Лист"), [(Text.same(f"c{at}"), width) for at, width in enumerate(widths)], rows, formats)
    return io.BytesIO(made.content())


def test_cells_keep_their_types_and_take_their_columns_styles():
    day = datetime.date(2025, 6, 11)
    rows = [[1.25, 2.5, day, Text("да", "yes"), "=1+1"], [None, 3, None, "", "слово " * 20]]
    sheet = openpyxl.load_workbook(written(rows, [9, 9, 12, 9, 30], ["0.00", "0.00", "DD.MM.YYYY", "", ""])).active
    assert [[cell.value for cell in row] for row in sheet["A2:E3"]] == [
        [1.25, 2.5, datetime.datetime(2025, 6, 11), "да", "=1+1"],
        [None, 3, None, None, "слово " * 20],
    ]
    assert [cell.number_format for cell in sheet[2]] == ["0.00", "0.00", "DD.MM.YYYY", "General", "General"]
    assert (sheet["E2"].data_type, sheet["E3"].alignment.wrap_text, sheet.dimensions) == ("s", True, "A1:E3")
    assert (sheet.row_dimensions[2].height, sheet.row_dimensions[3].height) == (None, 75)


@given(
    st.lists(st.sampled_from(["<r>", "</r>", "</sheetData>", "_x000A_", "&", '"', "\n", " ", "я", "\\1"]), max_size=5)
)
def test_any_text_stays_as_it_was(parts):
    text = "a" + "".join(parts)
    assert CalamineWorkbook.from_filelike(written([[text]], [40])).get_sheet_by_index(0).to_python()[1] == [text]


def test_rows_that_do_not_fit_go_on_on_another_sheet(monkeypatch):
    monkeypatch.setattr(book, "_MOST_ROWS", 3)
    sheets = openpyxl.load_workbook(written([[each] for each in range(3)], [9]))
    assert [[cell.value for cell in sheet["A"]] for sheet in sheets] == [["c0", 0, 1], ["c0", 2]]


def test_single_values_have_a_sheet_only_while_they_are_few(monkeypatch):
    run = grunt_rules.check({"samples": pd.DataFrame({"element": "1", "w": [20, 21, 22]})})._run
    sheets = openpyxl.load_workbook(io.BytesIO(workbook.report(run))).sheetnames
    monkeypatch.setattr(workbook, "_MOST_GATHERED", 2)
    fewer = openpyxl.load_workbook(io.BytesIO(workbook.report(run))).sheetnames
    assert [each[:16] for each in sheets if each not in fewer] == ["Частные значения"]


def test_what_excel_cannot_hold_is_written_as_it_can():
    days = [datetime.date(1825, 6, 11), datetime.date(1900, 2, 1), datetime.date(1900, 3, 1)]
    row = [*days, float("inf"), "a\x00\ud800b", "𝑊" * 20_000]
    sheet = openpyxl.load_workbook(written([row], [9] * 6, ["DD.MM.YYYY"] * 6)).active
    wanted = ["11.06.1825", "01.02.1900", datetime.datetime(1900, 3, 1), "#NUM!", "a  b", "𝑊" * 16_383]
    assert [cell.value for cell in sheet[2]] == wanted


def test_any_titles_give_sheets_that_excel_accepts():
    made = book.Book("en")
    for title in ["a 3", "a", "A", "History", "[]", "𝑊" * 31]:
        made.add(Text.same(title), [(Text.same("c"), 9)], [])
    names = openpyxl.load_workbook(io.BytesIO(made.content())).sheetnames
    assert names == ["a 3", "a", "A 4", "History 4", " 5", "𝑊" * 15]
