"""The list of remarks as a Word document, with an empty column for the surveyor's replies."""

import zipfile
from collections.abc import Sequence
from io import BytesIO

import docx
from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Mm, Pt, RGBColor
from docx.table import _Cell

from grunt_rules.config.resources import REPORT_MARK
from grunt_rules.findings.run import Run
from grunt_rules.formats.own_reports import REMARKS_STYLE
from grunt_rules.output.remarks.contents import Contents, Line, contents
from grunt_rules.text.bilingual import Text, printable

_REPLY = Text("Ответ", "Reply")
_LOCALE = Text("ru-RU", "en-GB")
_PAGE_MM, _MARGIN_MM = (297, 210), 15  # A4 on its side
_WIDTHS_MM = (10, 112, 30, 63, 52)
_CELL_STYLES = {"plain": REMARKS_STYLE, "strong": f"{REMARKS_STYLE}Heading", "faint": f"{REMARKS_STYLE}Note"}
_WORD_2013 = "15"  # a document for any earlier Word opens in compatibility mode


def report(run: Run) -> bytes:
    said, document = contents(run), docx.Document()
    _set_properties(document, said)
    _set_styles(document)
    _set_page(document, said)
    document.add_paragraph(said.title, "Title")
    document.add_paragraph(printable(said.object), "Subtitle")
    document.add_paragraph().add_run(said.verdict, "Strong")
    for line in said.summary:
        document.add_paragraph(printable(line))
    _add_table(document, said)  # even with no remarks: the examiner adds their own
    for section in said.sections:
        document.add_heading(section.title)
        for item in section.items:
            document.add_paragraph(printable(item), "List Bullet")
    if said.inputs:
        document.add_heading(said.hashes_title)
    for name, digest in said.inputs:
        document.add_paragraph(printable(f"{digest} — {name}"), _CELL_STYLES["faint"])
    document.save(stream := BytesIO())
    return _undated(stream)


def _add_table(document: Document, said: Contents) -> None:
    table = document.add_table(0, len(_WIDTHS_MM), "Table Grid")
    table.autofit = False
    for column, width in zip(table.columns, _WIDTHS_MM, strict=True):
        column.width = Mm(width)
    header = table.add_row()
    _append(header._tr.get_or_add_trPr(), "w:tblHeader")
    for cell, name in zip(header.cells, [*said.columns, _REPLY(said.lang)], strict=True):
        _fill(cell, [Line(name, "strong")])
        _append(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", color="auto", fill="EDEDED")
    for remark in said.remarks:
        row = table.add_row()
        if remark.is_short:
            _append(row._tr.get_or_add_trPr(), "w:cantSplit")
        texts = [[Line(str(remark.number))], remark.statement, [Line(remark.clause)], remark.places, []]
        for cell, lines in zip(row.cells, texts, strict=True):
            _fill(cell, lines)


def _fill(cell: _Cell, lines: Sequence[Line]) -> None:
    for index, line in enumerate(lines or [Line("")]):
        paragraph = cell.add_paragraph() if index else cell.paragraphs[0]
        paragraph.style, paragraph.text = _CELL_STYLES[line.style], printable(line.text)


def _set_properties(document: Document, said: Contents) -> None:
    """Less what the library's template says of itself."""
    properties, locale = document.core_properties, _LOCALE(said.lang)
    properties._element.clear()
    properties.title, properties.author, properties.language = said.title, REPORT_MARK, locale
    relations = document.part.package.rels
    for key in [key for key, each in relations.items() if each.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del relations[key]
    for language in document.styles.element.xpath("//w:lang") + document.settings.element.xpath("w:themeFontLang"):
        language.set(qn("w:val"), locale)
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), _WORD_2013)


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name in _CELL_STYLES.values():
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    for name, size, is_bold, before, after in (
        ("Normal", 11, False, 0, 4),
        ("Title", 16, True, 0, 2),
        ("Subtitle", 12, False, 0, 8),
        ("Heading 1", 12, True, 12, 4),
        ("List Bullet", 10, False, 0, 2),
        (_CELL_STYLES["plain"], 10, False, 1, 2),
        (_CELL_STYLES["strong"], 10, True, 1, 2),
        (_CELL_STYLES["faint"], 8.5, False, 1, 1),
    ):
        style = styles[name]
        for look in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            look.getparent().remove(look)
        style.font.name, style.font.size, style.font.bold = "Times New Roman", Pt(size), is_bold
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    styles[_CELL_STYLES["faint"]].font.color.rgb = RGBColor(70, 70, 70)
    for name in ("Title", "Subtitle"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _set_page(document: Document, said: Contents) -> None:
    page = document.sections[0]
    page.orientation = WD_ORIENT.LANDSCAPE
    page.page_width, page.page_height = map(Mm, _PAGE_MM)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
    page.footer_distance = page.header_distance = Mm(_MARGIN_MM / 2)
    footer = page.footer.paragraphs[0]
    footer.style, footer.alignment = _CELL_STYLES["faint"], WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run(said.title + Text(". Лист ", ". Page ")(said.lang))
    _append(footer._p, "w:fldSimple", instr="PAGE")


def _append(parent: BaseOxmlElement, tag: str, **attributes: str) -> None:
    parent.append(OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()}))


def _undated(package: BytesIO) -> bytes:
    """The library stamps each part with the time, and the same input must give the same bytes."""
    with zipfile.ZipFile(package) as dated, zipfile.ZipFile(stream := BytesIO(), "w") as undated:
        for name in dated.namelist():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            undated.writestr(member, dated.read(name), zipfile.ZIP_DEFLATED)
    return stream.getvalue()
