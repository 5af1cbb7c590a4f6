"""What a file holds beside its cells is never passed over in silence."""

import io
import struct
import zipfile

import pypdf
import pytest
import xlsxwriter
from making import LAB, checked, docx, findings, ods, pdf, xls, xlsx, zipped
from PIL import Image
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, NumberObject, TextStringObject
from xlrd.compdoc import CompDoc

from grunt_rules.formats.opening import open_pages

SHEET = "xl/worksheets/sheet1.xml"


def unread(result):
    assert len(result["tables"]["samples"]) == 3
    reasons = [each["reason"] for each in result["ledger"] if each["fate"] == "unread"]
    assert len(findings(result, "input.unread", "undetermined")) == len(reasons)
    return " ".join(reasons)


def passed_over(result):
    return [each["message"] for each in result["passed_over"]]


def with_inserted(content, part, before, new, **more):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert before.encode() in members[part]
    return zipped(members | {part: members[part].replace(before.encode(), (new + before).encode(), 1)} | more)


def as_pdf_object(value):
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): as_pdf_object(each) for key, each in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(as_pdf_object, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    return NumberObject(value) if isinstance(value, int) else value


def changed_pdf(change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(LAB)))
    change(writer)
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def annotate(writer, **traits):
    return writer.add_annotation(0, as_pdf_object({"Type": "/Annot", "Rect": [10, 10, 40, 20]} | traits))


def in_ours(tmp_path, name, content):
    return checked(tmp_path, {name: content}, lang="en")


@pytest.mark.parametrize(
    ("traits", "why"),
    [
        ({"Subtype": "/Widget", "FT": "/Tx", "T": "w", "V": "24,1"}, "form fields"),
        ({"Subtype": "/Widget", "FT": "/Btn", "T": "frozen", "V": "/Yes"}, "form fields"),
        ({"Subtype": "/FreeText", "Contents": "24,1"}, "corrections"),
        ({"Subtype": "/StrikeOut"}, "corrections"),
        ({"Subtype": "/FileAttachment", "FS": {"F": "lab.xlsx"}}, "lab.xlsx"),
        ({"Subtype": "/Stamp", "Rect": [0, 0, 900, 900]}, "picture"),
    ],
)
def test_what_may_change_a_pdf_page_is_unread(tmp_path, traits, why):
    assert why in unread(in_ours(tmp_path, "a.pdf", changed_pdf(lambda writer: annotate(writer, **traits))))


@pytest.mark.parametrize(
    ("traits", "listed"),
    [
        ({"Subtype": "/Widget", "FT": "/Tx", "T": "w", "V": ""}, []),
        ({"Subtype": "/Widget", "FT": "/Btn", "T": "frozen", "V": "/Off"}, []),
        ({"Subtype": "/Widget", "FT": "/Sig", "T": "signed", "V": {"Type": "/Sig"}}, []),
        ({"Subtype": "/FreeText", "Contents": "24,1", "F": 2}, []),
        ({"Subtype": "/Link"}, []),
        ({"Subtype": "/Highlight"}, ["comments and marks: с. 1"]),
        ({"Subtype": "/Stamp"}, ["pictures and the text in them: с. 1"]),
    ],
)
def test_what_cannot_change_it_is_at_most_listed(tmp_path, traits, listed):
    result = in_ours(tmp_path, "a.pdf", changed_pdf(lambda writer: annotate(writer, **traits)))
    assert (unread(result), passed_over(result)) == ("", listed)


def test_an_xfa_form_is_unread(tmp_path):
    form = {"AcroForm": {"Fields": [], "XFA": []}, "NeedsRendering": pypdf.generic.BooleanObject(True)}
    content = changed_pdf(lambda writer: writer.root_object.update(as_pdf_object(form)))
    assert "XFA" in unread(in_ours(tmp_path, "a.pdf", content))


def test_a_field_may_have_its_value_from_its_parent(tmp_path):
    def change(writer):
        widget = annotate(writer, Subtype="/Widget")
        field = writer._add_object(
            as_pdf_object({"FT": "/Tx", "T": "w", "V": "24", "Kids": [widget.indirect_reference]})
        )
        widget[NameObject("/Parent")] = field
        writer.root_object[NameObject("/AcroForm")] = as_pdf_object({"Fields": [field]})

    assert "form fields" in unread(in_ours(tmp_path, "a.pdf", changed_pdf(change)))


@pytest.mark.parametrize(("name", "is_unread"), [("Ведомость.xlsx", True), ("Standard.joboptions", False)])
def test_a_file_attached_to_a_pdf(tmp_path, name, is_unread):
    content = changed_pdf(lambda writer: writer.add_attachment(name, b"1"))
    assert (name in unread(in_ours(tmp_path, "a.pdf", content))) == is_unread


@pytest.mark.parametrize(
    ("traits", "is_unread"),
    [
        ('progId="Word.Document.12"', True),
        ("progId='Excel.Sheet.12'", True),
        ("", True),
        ('progId="Equation.3"', False),
    ],
)
def test_an_object_in_xlsx(tmp_path, traits, is_unread):
    listed = f'<oleObjects><oleObject {traits} shapeId="1025"/></oleObjects>'
    content = with_inserted(xlsx(LAB), SHEET, "</worksheet>", listed)
    assert ("embedded" in unread(in_ours(tmp_path, "a.xlsx", content))) == is_unread


def ods_with(drawn, **more):
    frame = f'<shapes xmlns="urn:draw"><frame>{drawn}</frame></shapes>'
    return with_inserted(ods(LAB), "content.xml", "</table:table>", frame, **more)


@pytest.mark.parametrize(
    ("tag", "body", "is_unread"),
    [("object", "spreadsheet", True), ("object", "text", True), ("object-ole", "", True), ("object", "chart", False)],
)
def test_an_object_in_ods(tmp_path, tag, body, is_unread):
    inner = {"Object 1/content.xml": f"<office:body><office:{body}></office:{body}></office:body>"}
    content = ods_with(f'<{tag} href="./Object 1"/>', **inner)
    assert ("embedded" in unread(in_ours(tmp_path, "a.ods", content))) == is_unread


def xls_with_object(program):
    """A container of whole sectors: the allocation table, the directory, the workbook, and the object's label."""
    sector, end, none = 512, -2, -1
    streams = [CompDoc(xls(LAB)).get_named_stream("Workbook"), program.encode().ljust(4096, b"\0")]
    table, starts = [-3, end], []
    for each in streams:
        starts.append(len(table))
        table += [*range(len(table) + 1, len(table) + len(each) // sector), end]

    def entry(name, kind, sibling=none, child=none, start=end, size=0):
        written = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xii4x", written, len(written), kind, 1, none, sibling, child, start, size)

    mark = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
    header = struct.pack("<8s16x5H10x9i", mark, 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, end, 0, end, 0, 0)
    parts = [
        header.ljust(sector, b"\xff"),
        struct.pack(f"<{len(table)}i", *table).ljust(sector, b"\xff"),
        entry("Root Entry", 5, child=1),
        entry("Workbook", 2, sibling=2, start=starts[0], size=len(streams[0])),
        entry("MBD7A2B3C4D", 1, child=3),
        entry("\x01CompObj", 2, start=starts[1], size=len(streams[1])),
    ]
    return b"".join(parts + streams)


@pytest.mark.parametrize(
    ("program", "is_unread"),
    [("Excel.Sheet.8", True), ("Acrobat.Document.DC", True), ("Equation.3", False), ("Forms.CheckBox.1", False)],
)
def test_an_object_in_xls(tmp_path, program, is_unread):
    assert ("embedded" in unread(in_ours(tmp_path, "a.xls", xls_with_object(program)))) == is_unread


def test_a_master_document_owns_up_to_its_parts(tmp_path):
    content = with_inserted(docx(LAB), "word/document.xml", "</w:body>", '<w:p><w:subDoc id="1"/></w:p>')
    assert "embedded" in unread(in_ours(tmp_path, "a.docx", content))


def xlsx_with_picture():
    Image.new("L", (8, 8)).save(picture := io.BytesIO(), "png")
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet("Пробы")
        for at, row in enumerate(LAB):
            sheet.write_row(at, 0, row)
        book.add_worksheet("Скан").insert_image("A1", "a.png", {"image_data": picture})
    return stream.getvalue()


HTML = "<table>" + "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in LAB) + "</table><img>"
PICTURE = "<w:p><w:r><w:drawing><blip/></w:drawing></w:r></w:p>"


@pytest.mark.parametrize(
    ("name", "content", "where"),
    [
        ("a.xlsx", xlsx_with_picture(), ": Скан"),
        ("a.ods", ods_with("<image/>"), ": Sheet1"),
        ("a.docx", with_inserted(docx(LAB), "word/document.xml", "</w:body>", PICTURE), ""),
        ("a.html", HTML, ""),
    ],
    ids=["xlsx", "ods", "docx", "html"],
)
def test_pictures_are_listed(tmp_path, name, content, where):
    result = in_ours(tmp_path, name, content)
    assert (unread(result), passed_over(result)) == ("", [f"pictures and the text in them{where}"])


def test_a_picture_in_xls_is_counted():
    stream, ending = CompDoc(xls(LAB)).get_named_stream("Workbook"), b"\x3e\x02\x12\x00"
    picture = struct.pack("<5H16x", 0x5D, 22, 0x15, 0x12, 8)
    assert [page.pictures for page in open_pages("a.xls", stream.replace(ending, picture + ending))] == [1]
    assert [page.pictures for page in open_pages("a.xls", stream)] == [0]
