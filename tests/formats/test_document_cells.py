"""A Word table is what the person sees in it."""

import pytest
from making import LAB, xlsx, zipped

from grunt_rules.formats.opening import open_pages
from grunt_rules.formats.page import PARAGRAPH
from grunt_rules.recognition.cell_values import as_text

STYLES = """<styles><style styleId="gone"><rPr><vanish/></rPr></style>
<style styleId="heir"><basedOn val="gone"/></style>
<style styleId="listed"><pPr><numPr><numId val="1"/></numPr></pPr></style></styles>"""
NUMBERING = """<numbering><abstractNum abstractNumId="0">
<lvl ilvl="0"><start val="101"/><numFmt val="decimal"/><lvlText val="%1."/></lvl>
<lvl ilvl="1"><start val="1"/><numFmt val="russianLower"/><lvlText val="%1%2)"/></lvl></abstractNum>
<num numId="1"><abstractNumId val="0"/></num>
<num numId="2"><abstractNumId val="0"/><lvlOverride ilvl="0"><startOverride val="7"/></lvlOverride></num></numbering>"""


def pages(body, **parts):
    members = {"document.xml": f"<document><body>{body}</body></document>", "styles.xml": STYLES}
    members |= {"numbering.xml": NUMBERING, **parts}
    return list(open_pages("a.docx", zipped({f"word/{name}": each for name, each in members.items()})))


def run(text, traits=""):
    return f"<r><rPr>{traits}</rPr><t>{text}</t></r>"


def paragraph(text):
    return f"<p>{run(text)}</p>"


def row(*cells, traits=""):
    return f"<tr><trPr>{traits}</trPr>" + "".join(f"<tc>{each}</tc>" for each in cells) + "</tr>"


def table(*cells):
    return f"<tbl>{row(*cells)}</tbl>"


def control(content, traits=""):
    return f"<sdt><sdtPr>{traits}</sdtPr><sdtContent>{content}</sdtContent></sdt>"


@pytest.mark.parametrize(
    ("more", "text"),
    [
        (run(1, '<vertAlign val="superscript"/>'), "24"),
        (run(1, '<position val="8"/>'), "24"),
        (run(1, "<vanish/>"), "24"),
        (run(1, '<rStyle val="heir"/>'), "24"),
        (run(1, "<dstrike/>"), "24"),
        (f"<del>{run(1)}</del><moveFrom>{run(2)}</moveFrom>", "24"),
        ('<r><footnoteReference customMarkFollows="1"/><t>1</t></r>', "24"),
        (control(run("Введите текст"), "<showingPlcHdr/>"), "24"),
        (f"<ins>{run(1)}</ins><moveTo>{run(2)}</moveTo>", "2412"),
        (run(1, '<rStyle val="gone"/><vanish val="0"/>'), "241"),
        (run(1, "<rPrChange><rPr><strike/></rPr></rPrChange>"), "241"),
        ('<r><sym font="Symbol" char="F02D"/></r>' + run("j", '<rFonts ascii="Symbol"/>'), "24-φ"),
        ('<r><sym font="Wingdings" char="F031"/></r>', "24\ufffd"),
    ],
)
def test_what_follows_a_number(more, text):
    (page,) = pages(table(f"<p>{run(24)}{more}</p>"))
    assert as_text(page.rows[0][0]) == text


def test_a_struck_cell_has_no_value():
    (page,) = pages(table(f"<p>{run(24, '<strike/>')}</p>"))
    assert "«24»" in page.rows[0][0].why.ru


def test_rows_and_cells_in_content_controls_are_read_and_deleted_rows_are_not():
    wrapped = "<tr>" + control(f"<tc>{paragraph('b')}</tc>") + f"<tc>{paragraph('c')}</tc></tr>"
    (page,) = pages(
        control(f"<tbl>{control(row(paragraph('a')))}{row(paragraph('x'), traits='<del/>')}{wrapped}</tbl>")
    )
    assert (page.rows, page.lines) == ([{0: "a"}, {0: "b", 1: "c"}], [1, 2])


def test_a_list_number_is_the_text_of_its_cell():
    listed = '<p><pPr><pStyle val="listed"/></pPr></p>'
    other = '<p><pPr><numPr><ilvl val="{}"/><numId val="{}"/></numPr></pPr></p>'.format
    (page,) = pages(table(listed, listed, other(1, 1), other(0, 2), other(0, 2), other(0, 0)))
    assert [*page.rows[0].values()] == ["101", "102", "102а", "7", "8"]


def test_a_nested_table_is_a_page_with_the_paragraphs_before_it():
    (page,) = pages(paragraph("title") + table(paragraph("note") + table(paragraph("a")) + "<p/>"))
    assert (page.rows, page.lines) == ([{0: "title"}, {0: "note"}, {0: "a"}], [PARAGRAPH, PARAGRAPH, 1])
    outer, inner = pages(table(paragraph("a"), table(paragraph("b"))))
    assert (outer.rows, inner.rows, inner.origin.sheet) == ([{0: "a"}], [{0: "b"}], "№ 1.1")


def test_a_text_box_is_read_once():
    box = f"<txbxContent>{table(paragraph('a'))}</txbxContent>"
    both = f"<AlternateContent><Choice>{box}</Choice><Fallback>{box}</Fallback></AlternateContent>"
    assert [page.rows for page in pages(f"<p><r>{both}</r></p>{paragraph('end')}")] == [[{0: "a"}], [{0: "end"}]]


def test_embedded_objects_are_read_or_owned_up_to():
    parts = {"_rels/document.xml.rels": '<all><one Id="1" Target="a.xlsx"/></all>', "a.xlsx": xlsx(LAB)}
    objects = '<OLEObject ProgID="Excel.Sheet.12" id="1"/><OLEObject ProgID="Equation.3" id="2"/><altChunk id="3"/>'
    assert [(len(page.rows), bool(page.unreadable)) for page in pages(objects, **parts)] == [(4, False), (0, True)]


def merged(text, **marks):
    return "<tcPr>" + "".join(f'<{name} val="{each}"/>' for name, each in marks.items()) + f"</tcPr>{paragraph(text)}"


def test_cells_merged_across_in_the_older_way():
    (page,) = pages(table(merged("a", hMerge="restart"), merged("", hMerge="continue"), paragraph("b")))
    assert (page.rows, page.merges) == ([{0: "a", 2: "b"}], [(0, 0, 0, 1)])


def test_a_merge_goes_on_only_from_a_merged_cell_just_above():
    start, rest = merged("a", vMerge="restart"), merged("b", vMerge="continue")
    short = row(paragraph("c"), traits='<gridBefore val="1"/>')
    (page,) = pages(f"<tbl>{row(start)}{row(rest)}{short}{row(rest)}{row(paragraph('d'))}{row(rest)}</tbl>")
    assert (page.rows, page.merges) == ([{0: "a"}, {}, {1: "c"}, {0: "b"}, {0: "d"}, {0: "b"}], [(0, 0, 1, 0)])


def drop_down(traits):
    choices = f'<ddList>{traits}<listEntry val="песок"/><listEntry val="глина"/></ddList>'
    return f"<r><fldChar><ffData>{choices}</ffData></fldChar></r><r><instrText>FORMDROPDOWN</instrText></r>"


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (f"<oMath>{run('2·')}<sSup><e>{run(10)}</e><sup>{run(-3)}</sup></sSup></oMath>", "2·10⁻³"),
        (f"<oMath><f><num>{run(1)}</num><den>{run(2)}</den></f></oMath>", "1/2"),
        (f"<oMath>{run(2)}<rad><deg/><e>{run(3)}</e></rad><d><e>{run(4)}</e></d></oMath>", "2√3(4)"),
        (f"<oMath><sSub><e>{run('W')}</e><sub>{run('L')}</sub></sSub></oMath>", "WL"),
        (run(24) + run(1, '<position val="4pt"/>'), "24¹"),
        (f"<pPr><rPr><del/></rPr></pPr>{run('24,')}</p><p>{run(1)}", "24,1"),
        (drop_down('<result val="1"/>'), "глина"),
        (drop_down('<default val="1"/><result val="7"/>'), "глина"),
        (drop_down(""), "песок"),
    ],
)
def test_equations_and_fields_are_read_as_shown(content, text):
    assert pages(table(f"<p>{content}</p>"))[0].rows == [{0: text}]


@pytest.mark.parametrize("main", ["word/document2.xml", "document.xml"])
def test_the_package_says_which_part_is_the_document(main):
    members = {name: f"<document>{table(paragraph(name))}</document>" for name in ("word/document.xml", main)}
    members["_rels/.rels"] = f'<all><one Id="1" Type="a/officeDocument" Target="/{main}"/></all>'
    assert [page.rows for page in open_pages("a.docx", zipped(members))] == [[{0: main}]]
