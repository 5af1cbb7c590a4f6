"""A workbook's cell is what the person sees in it, in each format."""

import io
import re
import struct
import tracemalloc
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter
import xlwt
from making import LAB, LAB_HEADER, LAB_NAMES, checked, column, findings, xls, xlsx, zipped

from grunt_rules import InputError
from grunt_rules.formats.opening import ForeignFormatError, open_pages
from grunt_rules.formats.page import NO_STORED_VALUE
from grunt_rules.recognition.cell_values import as_text

LOOKS = {
    "": ({}, ""),
    "raised": ({"font_script": 1}, "escapement superscript"),
    "struck": ({"font_strikeout": 1}, "struck_out on"),
    "symbol": ({"font_name": "Symbol"}, "name Symbol"),
}
ODS_STYLES = {
    "raised": 'text-position="super 58%"',
    "struck": 'text-line-through-style="solid"',
    "crossed": 'text-line-through-type="single"',
    "symbol": 'font-name="Symbol"',
    "hidden": 'display="false"',
}


def cells(content):
    return [cell for page in open_pages("a", content) for row in page.rows for cell in row.values()]


def changed(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped(dict(filter(None, (change(name, archive.read(name)) for name in archive.namelist()))))


def replaced(content, pattern, new):
    return changed(content, lambda name, xml: (name, re.sub(pattern, new, xml) if "sheets/" in name else xml))


def new_xlsx(fill, **options):
    with xlsxwriter.Workbook(stream := io.BytesIO(), options) as book:
        fill(book.add_worksheet(), book.add_format)
    return stream.getvalue()


def new_xls(fill, is_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    fill(book.add_sheet("a"))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def new_ods(row, table="", rows=""):
    styles = "".join(f'<style name="{name}"><properties {each}/></style>' for name, each in ODS_STYLES.items())
    body = f"<spreadsheet><table {table}><table-row>{row}</table-row>{rows}</table></spreadsheet>"
    return zipped({"content.xml": f"<d><automatic-styles>{styles}</automatic-styles>{body}</d>"})


def without_addresses(content):
    return replaced(content, rb' r="\w+"', b"")


def rich(kind, runs):
    if kind == "ods":
        spans = "".join(f'<span style-name="{look}">{text}</span>' for text, look in runs)
        return new_ods(f"<table-cell><p>{spans}</p></table-cell>")
    if kind == "xls":
        fonts = [(text, xlwt.easyfont(LOOKS[look][1])) for text, look in runs]
        return new_xls(lambda sheet: sheet.write_rich_text(0, 0, fonts))

    def fill(sheet, style):
        sheet.write_rich_string(0, 0, *(each for text, look in runs for each in (style(LOOKS[look][0]), text)))

    content = new_xlsx(fill, constant_memory=kind == "inline")
    return without_addresses(content) if kind == "bare" else content


def formatted(kind, value, code="General", look="", is_1904=False):
    if kind == "xls":
        style = xlwt.easyxf(f"font: {LOOKS[look][1]}" if look else "", code)
        return new_xls(lambda sheet: sheet.write(0, 0, value, style), is_1904)
    traits = {"num_format": code} | LOOKS[look][0]
    content = new_xlsx(lambda sheet, style: sheet.write(0, 0, value, style(traits)), date_1904=is_1904)
    return without_addresses(content) if kind == "bare" else content


@pytest.mark.parametrize("kind", ["xlsx", "inline", "bare", "xls", "ods"])
@pytest.mark.parametrize(
    ("runs", "text"),
    [
        ([("24", ""), ("1", "raised")], "24"),
        ([("24", ""), ("1,2)", "raised")], "24"),
        ([("г/см", ""), ("3", "raised")], "г/см3"),
        ([("2·10", ""), ("-3", "raised")], "2·10^−3"),
        ([("31", "struck"), ("25,4", "")], "25,4"),
        ([("r", "symbol"), ("d", "")], "ρd"),
        ([("24", ""), ("1", "")], "241"),
    ],
)
def test_formatted_characters(kind, runs, text):
    assert [*map(as_text, cells(rich(kind, runs)))] == [text]


@pytest.mark.parametrize("value", [24.5, "24,5"])
def test_a_struck_cell_has_no_value(value):
    ods = new_ods(f'<table-cell style-name="struck" value-type="float" value="24.5"><p>{value}</p></table-cell>')
    for content in [ods, *(formatted(kind, value, look="struck") for kind in ("xlsx", "bare", "xls"))]:
        assert "зачёркнуто" in cells(content)[0].why.ru


@pytest.mark.parametrize("kind", ["xlsx", "bare", "xls"])
@pytest.mark.parametrize(
    ("value", "code", "text", "is_number"),
    [
        (1.1, "0.00", "1.10", True),
        (7, "000", "007", True),
        (1203, "00\\-00", "12-03", True),
        (5, '"С-"0', "С-5", True),
        (1.256, "0.00", "1.256", True),
        (1234, "#,##0.00_);[Red](#,##0.00)", "1234", True),
        (1.5, "0.00E+00", "1.5", True),
        (0.241, "0.0%", "24.1%", False),
        (24.1, '0.0"%"', "24.1%", False),
        (24.1, "0.0\\ \\%", "24.1%", False),
        (5.1 / 86400, "mm:ss.0", "0:00:05.1", False),
        (2.5, "[h]:mm", "60:00:00", False),
    ],
)
def test_number_formats(kind, value, code, text, is_number):
    (cell,) = cells(formatted(kind, value, code))
    assert (as_text(cell), cell == value) == (text, is_number)


@pytest.mark.parametrize(
    ("value", "shown", "text"),
    [
        (1.1, "1,10", "1.10"),
        (7, "007", "007"),
        (24.1, "24,1%", "24.1%"),
        (1.256, "1,26", "1.256"),
        (1e3, "1 000", "1000"),
    ],
)
def test_number_formats_in_ods(value, shown, text):
    content = new_ods(f'<table-cell value-type="float" value="{value}"><p>{shown}</p></table-cell>')
    assert as_text(cells(content)[0]) == text


@pytest.mark.parametrize("kind", ["xlsx", "bare", "xls"])
def test_dates_keep_their_epoch_and_their_time(kind):
    assert cells(formatted(kind, 43956, "dd.mm.yyyy", is_1904=True)) == [date(2024, 5, 6)]
    assert cells(formatted(kind, 45418.5, "dd.mm.yyyy hh:mm")) == [datetime(2024, 5, 6, 12)]


def test_the_other_way_that_ods_strikes_text():
    assert cells(rich("ods", [("31", "crossed"), ("25", "")])) == ["25"]


def test_times_in_ods():
    row = '<c value-type="time" time-value="PT00H00M05.1S"/><c value-type="date" date-value="2024-05-06T12:00:00"/>'
    assert cells(new_ods(row)) == ["0:00:05.1", datetime(2024, 5, 6, 12)]


def test_ids_that_differ_only_in_format_stay_apart(tmp_path):
    def fill(sheet, style):
        sheet.write_row(0, 0, LAB_HEADER)
        for row, code in enumerate(["0.0", "0.00"], 1):
            sheet.write_row(row, 0, [1.1, *LAB[row][1:]], style({"num_format": code}))

    result = checked(tmp_path, {"a.xlsx": new_xlsx(fill)})
    assert (column(result, "sample"), column(result, "w")) == (["1.1", "1.10"], [24.3, 18.2])


def test_formulas_that_were_never_calculated():
    stub = new_xlsx(lambda sheet, _: sheet.write(0, 0, "=B1-C1"))
    old = new_xls(lambda sheet: sheet.write(0, 0, xlwt.Formula("B1-C1")))
    empty = xlsx([["=B1-C1"]])
    for content in (stub, without_addresses(stub), empty, without_addresses(empty), old, new_ods('<c formula="=B1"/>')):
        assert cells(content) == [NO_STORED_VALUE]


def test_a_formula_may_come_to_zero_or_to_nothing():
    assert cells(new_xlsx(lambda sheet, _: [sheet.write_formula(0, at, "=D1", None, at) for at in (0, 1)])) == [0, 1]
    assert cells(new_xls(lambda sheet: sheet.write(0, 0, xlwt.Formula('IF(B1>0;B1;"")')))) == []
    assert cells(new_ods('<c formula="=B1"><p/></c>')) == []


def test_error_cells():
    new, old = xlsx([["#DIV/0!"]]), new_xls(lambda sheet: sheet.row(0).set_cell_error(0, "#DIV/0!"))
    for content in (new, without_addresses(new), old, new_ods('<c formula="=1/0"><p>#DIV/0!</p></c>')):
        assert "#DIV/0!" in cells(content)[0].why.ru


def test_a_struck_value_is_reported(tmp_path):
    def fill(sheet, style):
        for row, values in enumerate(LAB):
            sheet.write_row(row, 0, values)
        sheet.write(1, 3, 24.3, style(LOOKS["struck"][0]))

    result = checked(tmp_path, {"a.xlsx": new_xlsx(fill)})
    assert column(result, "w")[0] is None
    assert "зачёркнуто" in findings(result, "input.cell")[0]["message"]


@pytest.mark.parametrize("style", ["hidden", ""])
def test_a_hidden_sheet_in_ods(style):
    (page,) = open_pages("a", new_ods("<c><p>a</p></c>", f'style-name="{style}"'))
    assert page.is_hidden == bool(style)


def test_excel_95_with_no_code_page():
    def record(code, body):
        return struct.pack("<HH", code, len(body)) + body

    text = "Влажность грунта".encode("cp1251")
    content = record(0x409, struct.pack("<3H", 0, 0x10, 0))
    content += record(0x204, struct.pack("<4H", 0, 0, 0, len(text)) + text) + record(0x0A, b"")
    (page,) = open_pages("a.xls", content)
    assert page.rows == [{0: "Влажность грунта"}]
    assert "1251" in page.assumed[0].ru


@pytest.mark.parametrize(
    "change",
    [
        lambda name, xml: (name.replace("styles", "Styles").replace("workbook.xml", "Workbook.xml"), xml),
        lambda name, xml: None if "styles" in name or "Content_Types" in name else (name, xml),
        lambda name, xml: None if name.endswith(".rels") else (name, xml),
        lambda name, xml: (name.replace("/", "\\"), xml),
        lambda name, xml: (name, xml.replace(b"W, %", b"W,\x0b%")),
        lambda name, xml: (name, re.sub(rb'<c (r="\w+") (t="\w+")', rb"<c \2 \1", xml)),
        lambda name, xml: (name, re.sub(rb'<dimension ref="[\w:]+"', b'<dimension ref="A1"', xml)),
        lambda name, xml: (name, re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")),
    ],
)
def test_slightly_malformed_workbooks(change):
    assert [*map(as_text, cells(changed(xlsx(LAB), change)))] == [*map(as_text, cells(xlsx(LAB)))]


def test_one_damaged_sheet_does_not_cost_the_others():
    def cut(part):
        return changed(xlsx({"a": LAB, "b": LAB}), lambda name, xml: (name, xml[:-300] if part in name else xml))

    assert [(len(page.rows), bool(page.unreadable)) for page in open_pages("a", cut("sheet1"))] == [
        (0, True),
        (4, False),
    ]
    with pytest.raises(InputError):
        cells(cut("worksheets/"))


@pytest.mark.parametrize(
    "content",
    [
        zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<a/>"}),
        b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"),
    ],
    ids=["odt", "doc"],
)
def test_other_formats_are_not_called_damaged(content):
    with pytest.raises(ForeignFormatError):
        cells(content)


def test_a_workbook_cut_short_is_damaged():
    for content in (xls(LAB)[:700], xlsx(LAB)[:700]):
        with pytest.raises(InputError, match="повреждена"):
            cells(content)


@pytest.mark.parametrize(("row", "at"), [(1048575, 0), (1048575, 16383), (0, 16383), (99_000, 600)])
def test_a_stray_dot_costs_nothing(tmp_path, row, at):
    def fill(sheet, _):
        for line, values in enumerate(LAB):
            sheet.write_row(line, 0, values)
        sheet.write(row, at, ".")

    content = new_xlsx(fill)
    tracemalloc.start()
    (page,) = open_pages("a", content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert page.rows[page.lines.index(row + 1)][at] == "."
    assert peak < 5 * 2**20
    assert column(checked(tmp_path, {"a.xlsx": content}), "name")[:3] == LAB_NAMES


def test_a_stray_dot_in_the_other_formats():
    far = '<table-row number-rows-repeated="1048574"/>'
    far += '<table-row><c number-columns-repeated="16383"/><c><p>.</p></c></table-row>'
    for content, line, at in [
        (new_ods("<c><p>a</p></c>", rows=far), 1048576, 16383),
        (new_xls(lambda sheet: sheet.write(65535, 255, ".")), 65536, 255),
        (b"a;b\n" + b"\n" * 5000 + b";" * 16383 + b".", 5002, 16383),
    ]:
        (page,) = open_pages("a", content)
        assert len(page.rows) < 20
        assert (page.lines[-1], page.rows[-1]) == (line, {at: "."})


def test_the_limit_counts_filled_cells_and_says_where():
    full = '<table-row number-rows-repeated="99999"><c number-columns-repeated="999"><p>1</p></c></table-row>'
    with pytest.raises(InputError, match="«Лист», строка 2"):
        cells(new_ods("", 'name="Лист"', full))


def test_stray_cells_beside_a_long_table_change_nothing_in_it():
    def fill(sheet, _):
        for row in range(300):
            sheet.write_row(row, 0, [row, "a"])
        sheet.write(5, 16383, "right")
        sheet.write(1048575, 1, "below")

    (page,) = open_pages("a", new_xlsx(fill))
    assert page.rows[5].pop(16383) == "right"
    assert [*filter(None, page.rows)] == [*({0: row, 1: "a"} for row in range(300)), {1: "below"}]


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ('<c r="A1" t="s">\n\t<v>0</v>\n</c>', "24¹"),
        ('<c r="A1" s="1">\n\t<v>1.1</v>\n</c>', "1.10"),
        ('<c r="A1"\n\ts="2"><v>0.24</v></c>', "24%"),
        ("<c r=\"A1\" s='2'><v>0.24</v></c>", "24%"),
        ("<c r=\"A1\" t='e'><v>#N/A</v></c>", "#N/A"),
        ('<c r="A1" t="inlineStr"><v>глина</v></c>', "глина"),
        ('<c r="A1" t="d"><v>2024-06-05T00:00:00Z</v></c>', "2024-06-05"),
    ],
)
def test_any_way_of_writing_the_xml_gives_the_same_cell(written, text):
    def fill(sheet, style):
        sheet.write_rich_string("A1", "24", style({"font_script": 1}), "1")
        sheet.write("B1", 5, style({"num_format": "0.00"}))
        sheet.write("C1", 5, style({"num_format": "0%"}))

    cell = cells(replaced(new_xlsx(fill), rb'<c r="A1".*?</c>', written.encode()))[0]
    assert (getattr(cell, "text", "") or getattr(cell, "shown", "") or str(cell)) == text


def test_the_first_style_holds_for_cells_that_name_none():
    default = b'<cellXfs count="1"><xf numFmtId="'
    assert cells(changed(xlsx([[0.24]]), lambda name, xml: (name, xml.replace(default + b"0", default + b"9")))) == [
        "24%"
    ]


def test_a_sheet_in_utf16_keeps_its_merges():
    def change(name, xml):
        return name, xml.decode().encode("utf-16") if "sheets/" in name or "shared" in name else xml

    (page,) = open_pages("a", changed(xlsx([["глина"]], ["A1:B1"]), change))
    assert (page.rows, page.merges) == ([{0: "глина"}], [(0, 0, 0, 1)])
