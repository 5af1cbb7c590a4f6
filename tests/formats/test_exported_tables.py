"""xlsb, HTML and XML Spreadsheet 2003 give the cells that a person sees."""

import datetime
import io
import random
import struct

import pytest
from making import LAB, checked, findings, write, xlsx, zipped
from python_calamine import CalamineWorkbook

from grunt_rules import InputError
from grunt_rules.formats.opening import ForeignFormatError, open_pages
from grunt_rules.formats.page import NO_STORED_VALUE, Merge, Shown, error_value
from grunt_rules.formats.rich_text import struck_out


def record(kind, body=b""):
    def varying(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + varying(value >> 7)

    return varying(kind) + varying(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def binary_cell(column, cell):
    """A text, a number, or a record's kind, style and value."""
    if not isinstance(cell, tuple):
        cell = (6, 0, wide(cell)) if isinstance(cell, str) else (5, 0, struct.pack("<d", cell))
    return record(cell[0], struct.pack("<II", column, cell[1]) + cell[2])


def xlsb(rows, state=0, tail=b"", cut=None):
    lines = (
        record(0, struct.pack("<I", at) + bytes(13)) + b"".join(binary_cell(*each) for each in enumerate(row))
        for at, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet = record(129) + size + record(145) + b"".join(lines) + record(146) + tail + record(130)
    looks = [(0, 0), (8, 0), (0, 1)]  # plain, struck, raised
    styles = record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + wide("000")) + record(616)
    styles += b"".join(record(43, struct.pack("<4H", 220, a, 400, b) + bytes(13) + wide("Arial")) for a, b in looks)
    formats = [(0, 0), (10, 0), (14, 0), (164, 0), (0, 1)]
    styles += record(626, struct.pack("<I", 1)) + record(47, bytes(16)) + record(627)
    styles += record(617, struct.pack("<I", len(formats)))
    styles += b"".join(record(47, struct.pack("<3H", 0, *each) + bytes(10)) for each in formats) + record(618)
    strings = record(159, struct.pack("<II", 1, 1)) + record(19, b"\1" + wide("241") + struct.pack("<IHH", 1, 2, 2))
    listed = record(156, struct.pack("<II", state, 1) + wide("rId1") + wide("Лист1"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
    link = f'<Relationship Id="rId1" Type="{kind}" Target="worksheets/sheet1.bin"/>'
    return zipped(
        {
            "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.bin": sheet[:cut],
            "xl/styles.bin": styles,
            "xl/sharedStrings.bin": strings + record(160),
        }
    )


def html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{each}" for each in row) for row in rows) + "</table>"


def xml(rows, styles="", options=""):
    def cell(value):
        return f'<Cell><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'

    body = rows if isinstance(rows, str) else "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="Лист1"><Table>{body}</Table>{options}</Worksheet></Workbook>'
    )


def pages(content, name="a.xls"):
    return list(open_pages(name, content.encode() if isinstance(content, str) else content))


SAME = {"a.xlsb": xlsb(LAB), "a.html": html(LAB), "h.xls": html(LAB), "a.xml": xml(LAB), "x.xls": xml(LAB)}


@pytest.mark.parametrize("name", SAME)
def test_one_table_gives_one_result(tmp_path, name):
    ours, usual = checked(tmp_path / "a", {name: SAME[name]}), checked(tmp_path / "b", {"a.xlsx": xlsx(LAB)})
    assert (ours["tables"], ours["verdict"]) == (usual["tables"], usual["verdict"])


def test_another_reader_agrees_about_the_binary_records():
    packed = [(2, 0, struct.pack("<i", each)) for each in (2413 << 2 | 3, -5 << 2 | 2, 0x3FF80000)]
    content = xlsb([[*packed, "текст", 0.5, (4, 0, b"\1"), (5, 2, struct.pack("<d", 45418))]])
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()[0]
    assert [*pages(content)[0].rows[0].values()] == theirs
    assert theirs == [24.13, -5, 1.5, "текст", 0.5, True, datetime.date(2024, 5, 6)]


def test_xlsb_shows_errors_formats_fonts_merges_and_hiding():
    numbers = [(kind, style, struct.pack("<d", value)) for kind, style, value in [(9, 1, 0.241), (5, 3, 7), (5, 4, 2)]]
    merge = record(176, struct.pack("<4I", 0, 0, 4, 5))
    [page] = pages(xlsb([[*numbers, (11, 0, b"\7"), (7, 0, bytes(4))]], state=1, tail=merge))
    assert [*page.rows[0].values()] == ["24.1%", Shown(7, "007"), struck_out("2"), error_value("#DIV/0!"), "24¹"]
    assert (page.merges, page.is_hidden) == ([Merge(0, 4, 0, 5)], True)


@pytest.mark.parametrize("cut", [-6, -9, 3])
def test_an_xlsb_sheet_cut_short_is_damaged(cut):
    with pytest.raises(InputError, match="повреждена"):
        pages(xlsb(LAB, cut=cut))


@pytest.mark.parametrize(
    ("written", "cell"),
    [
        ("<td>24<sup>1</sup>", "24¹"),
        ("<td><s>23</s> 24", "24"),
        ("<td class=gone>23", struck_out("23")),
        ("<td>г/см<font class=up>3</font>", "г/см³"),
        ("<td> a<br>b&nbsp;<p>c</p>&lt;", "a b c <"),
        ("<td>1<span style='display:none'>9</span><script>2</script><!-- 3 -->", "1"),
        ("<td style='display:none'>5", "5"),
        ("<td x:num='24.137'>24,1", 24.137),
        ("<td x:num='0.2413'>24%", "24.13%"),
        ("<td x:num='24.13'>24,1%", "24.13%"),
        ("<td x:num='1.1'>1,10", Shown(1.1, "1.10")),
        ("<td x:num='45418'>06.05.2024", "06.05.2024"),
        ("<td x:num='1234.5'>###", 1234.5),
        ("<td x:num>7", "7"),
        ("<td>#ДЕЛ/0!", error_value("#ДЕЛ/0!")),
    ],
)
def test_an_html_cell(written, cell):
    css = "<style><!-- td {color:red} .gone {text-decoration:line-through} .up {vertical-align:super} --></style>"
    assert pages(f"{css}<table><tr>{written}<td>next</table>")[0].rows == [{0: cell, 1: "next"}]


def test_spans_keep_the_columns():
    [page] = pages(
        "<table><tr><th rowspan=2>a<th colspan=2>b<th rowspan=9>c<tr><td>d<td>e<tbody><td>1<td><td>3<td>4</table>"
    )
    assert page.rows == [{0: "a", 1: "b", 3: "c"}, {1: "d", 2: "e"}, {0: "1", 2: "3", 3: "4"}]
    assert page.merges == [Merge(0, 0, 1, 0), Merge(0, 1, 0, 2), Merge(0, 3, 1, 3)]


def test_several_tables_are_a_document_or_one_sheet():
    text = f"<p>Таблица 2 – Пробы</p>{html([[1]])}{html([[html([[2]])]])}Итого"
    named = [(each.origin.sheet, each.rows[-1]) for each in pages(text, "a.html")]
    assert named == [("таблица 2", {0: "1"}), ("№ 2", {}), ("№ 2.1", {0: "2"}), (None, {0: "Итого"})]
    assert [(each.origin.sheet, each.lines) for each in pages(text)] == [(None, at) for at in ([1, 2], [3], [4], [5])]


def test_one_html_table_does_not_run_into_the_next(tmp_path):
    other = [["Пр", "В", 3, 5, 10, 24], ["а", "б", 1, 2, 3, 4]]
    result = checked(tmp_path, {"a.xls": f"{html(LAB)}<h1>Лист 2</h1>{html(other)}"})
    assert len(result["tables"]["samples"]) == 3


def test_two_html_tables_are_two_soundings(tmp_path):
    rows = [["Глубина, м", "qc, МПа", "fs, кПа"], [0.1, 2, 30], [0.2, 3, 40]]
    result = checked(tmp_path, {"a.xls": "".join(f"<p>Точка зондирования: {at}</p>{html(rows)}" for at in (5, 6))})
    assert [each["point"] for each in result["tables"]["cpt_readings"]] == ["5", "5", "6", "6"]


@pytest.mark.parametrize(
    ("declared", "real"), [("koi8-r", "koi8-r"), ("cp866", "cp866"), ("windows-1251", "utf-8"), ("none", "cp1251")]
)
def test_the_declared_charset(declared, real):
    text = "Ю" if declared == real else "Скважина"
    meta = f'<meta http-equiv=Content-Type content="text/html; charset={declared}">'
    for content in (meta + html([[text]]), xml([[text]]).replace("?>", f' encoding="{declared}"?>', 1)):
        assert pages(content.encode(real))[0].rows == [{0: text}]


@pytest.mark.parametrize(
    "content", ['<html><frameset><frame src="b.files/sheet001.htm"></frameset></html>', html(LAB)[:-20], "<p>24,1</p>"]
)
def test_frames_a_cut_and_a_page_without_tables_are_unread(tmp_path, content):
    result = checked(tmp_path, {"a.xlsx": xlsx(LAB), "b.xls": content})
    assert "b.xls" in [each["locations"][0]["file"] for each in findings(result, "input.unread", "undetermined")]


def test_other_markup_is_not_ours():
    with pytest.raises(ForeignFormatError):
        pages(f"<data>{html(LAB)}</data>")


@pytest.mark.parametrize("name", ["r.html", "r.htm", "r.xls"])
def test_our_own_report_is_passed_over(tmp_path, grunt, name):
    folder = write(tmp_path / "in", {"a.xlsx": xlsx(LAB)})
    before = checked(folder, {})
    grunt("check", folder, "-o", tmp_path / "r.html")
    assert checked(folder, {name: (tmp_path / "r.html").read_bytes()}) == before


def test_xml_places_types_and_formats():
    styles = '<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="q" ss:Parent="p"/>'
    styles += '<Style ss:ID="n"><NumberFormat ss:Format="General Number"/></Style>'
    rows = """<Row ss:Index="2"><Cell ss:Index="2" ss:MergeAcross="1" ss:MergeDown="1" ss:StyleID="q">
      <Data ss:Type="Number">0.241</Data></Cell><Cell><ss:Data ss:Type="String">24<Sup>1</Sup></ss:Data></Cell>
      <Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell><Cell ss:Formula="=1"/>
      <Cell><Data ss:Type="DateTime">2024-05-06T00:00:00.000</Data></Cell>
      <Cell><Data ss:Type="DateTime">1899-12-31T10:30:00.000</Data></Cell>
      <Cell><Comment><Data>note</Data></Comment></Cell></Row><Row ss:Span="1"/>
      <Row><Cell ss:StyleID="n"><Data ss:Type="Number">5</Data></Cell></Row>"""
    [page] = pages(xml(rows, styles, "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"))
    day = datetime.date(2024, 5, 6)
    assert page.rows[1] == {1: "24.1%", 3: "24¹", 4: error_value("#DIV/0!"), 5: NO_STORED_VALUE, 6: day, 7: "10:30:00"}
    assert (page.rows[4], page.merges, page.is_hidden) == ({0: 5}, [Merge(1, 1, 2, 2)], True)


def test_any_order_of_tags_ends_in_pages_that_keep_the_text():
    chance = random.Random(1)
    tags = ["table", "tr", "td", "td rowspan=3", "th colspan=2", "tbody", "p", "b", "caption", "div"]
    for _ in range(300):
        parts = [f"<{chance.choice(['', '', '/'])}{chance.choice(tags)}>w{at}w" for at in range(25)]
        kept = str([each.rows for each in pages("<table>" + "".join(parts), "a.html")])
        assert all(kept.count(f"w{at}w") == 1 for at in range(25))
