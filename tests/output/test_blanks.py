"""The printed forms that `grunt template` writes, and the documents that go with them."""

import io

import openpyxl
import pytest
from making import FILES, checked, column, filling, findings, write, xlsx

from grunt_rules import InputError
from grunt_rules.language.loader import load
from grunt_rules.output.blanks.forms import document_page
from grunt_rules.output.blanks.journals import blank_journal

METHODS = ["cpt", "dp", "dilatometer", "thermal", "nuclear"]
GEF = {"a.gef": (FILES / "cone.gef").read_bytes()}


def is_ruled(cell):
    return isinstance(cell, openpyxl.cell.Cell) and cell.border.left.style and not cell.font.bold


def filled_in(book, method, lang):
    form, workbook = book.forms[method], openpyxl.load_workbook(io.BytesIO(blank_journal(book, method, lang)))
    items = [*form.items, *(item for each in form.table.documents.items() for item in document_page(form.table, *each))]
    for item in items:
        if item.role == "page":
            sheet, at, first = workbook[item.label(lang)[:31]], 0, None
        at += item.role == "column"
        if item.field and item.role == "line":
            next(row for row in sheet if row[0].value == item.label(lang) and row[1].value is None)[1].value = filling(
                item.field
            )
        elif item.field:
            first = first or next(row for row in sheet if is_ruled(row[0]))
            first[at - 1].value = filling(item.field)
    workbook.save(stream := io.BytesIO())
    return stream.getvalue(), {item.field.name for item in items if item.field}


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("method", METHODS)
def test_every_line_and_column_of_a_filled_form_is_read(tmp_path, method, lang):
    content, fields = filled_in(load("82"), method, lang)
    result = checked(tmp_path, {"журнал.xlsx": content})
    assert fields - {each["field"] for table in result["read"] for each in table["columns"]} == set()
    assert len(result["tables"][method]) == 1
    assert [each["message"] for each in result["findings"] if each["rule"].startswith("input")] == []
    assert result["missing_documents"] == []


@pytest.mark.parametrize("method", METHODS)
def test_a_blank_form_has_no_data(tmp_path, method):
    with pytest.raises(InputError, match="нечего проверять"):
        checked(tmp_path, {"журнал.xlsx": blank_journal(load("82"), method, "ru")})


def test_one_line_says_which_document_is_missing(grunt, tmp_path):
    passport = next(each for each in checked(tmp_path, GEF)["missing_documents"] if each["document"] == "passport")
    assert len(passport["rules"]) > 3
    assert f"без него не проверить {len(passport['rules'])} требован" in passport["message"]
    assert passport["message"] in grunt("check", tmp_path)[1]


def record(day, *more):
    return xlsx([["Протокол тарировки"], ["Статическое зондирование"], *more, ["Дата тарировки", day]])


@pytest.mark.parametrize(("lines", "dates"), [([], ["2025-06-01"] * 2), ([["Точка", "S-2"]], [None, "2025-06-01"])])
def test_a_document_beside_rig_files_holds_for_all_points_or_for_the_one_it_names(tmp_path, lines, dates):
    files = GEF | {"b.gef": GEF["a.gef"].replace(b"S-1", b"S-2"), "тарировка.xlsx": record("01.06.2025", *lines)}
    result = checked(tmp_path, files)
    assert [each["calibrated"] for each in sorted(result["tables"]["cpt"], key=lambda each: each["point"])] == dates


def test_documents_that_disagree_settle_nothing(tmp_path):
    result = checked(write(tmp_path, GEF), {"1.xlsx": record("01.06.2025"), "2.xlsx": record("01.01.2025")})
    assert (column(result, "calibrated", "cpt"), len(findings(result, "input.unread", "undetermined"))) == ([None], 2)


@pytest.mark.parametrize("names", [("Титул", "Точка 1", "Точка 2"), ("cpt", "Лист2", "Лист3")])
def test_a_title_page_holds_for_the_points_after_it(tmp_path, names):
    title = [["Точки зондирования N", "1, 2"], ["Тип установки", "средняя"], ["Тип зонда", "II"]]
    pages = [title, *([["Точка зондирования N", number], ["Глубина, м", "qc, МПа"], [0.1, 2.4]] for number in (1, 2))]
    result = checked(tmp_path, {"a.xlsx": xlsx(dict(zip(names, pages, strict=True)))})
    assert [(row["point"], row["rig"]) for row in result["tables"]["cpt"]] == [("1", "medium"), ("2", "medium")]
