"""Tells a file's format from its content, and reads it into pages."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from grunt_rules.formats import delimited
from grunt_rules.formats.archives import Archive
from grunt_rules.formats.docx.document import read_docx
from grunt_rules.formats.exports.charsets import decode_as_declared
from grunt_rules.formats.exports.html import is_html, read_html
from grunt_rules.formats.exports.spreadsheet_xml import is_spreadsheet_xml, read_spreadsheet_xml
from grunt_rules.formats.ods import read_ods
from grunt_rules.formats.packages import main_parts
from grunt_rules.formats.page import Page
from grunt_rules.formats.spreadsheets import DAMAGED
from grunt_rules.formats.xls import COMPOUND, has_stream, read_xls
from grunt_rules.formats.xlsx.binary import read_xlsb
from grunt_rules.formats.xlsx.workbook import read_xlsx
from grunt_rules.text.bilingual import Progress, Text, silent
from grunt_rules.text.encodings import decode, judged
from grunt_rules.text.errors import InputError

_ZIP = b"PK"
# Excel 2 to 4, and some exporters since, write their records with no container around them.
_BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00", b"\x09\x08\x10\x00")
_OTHER_PROGRAMS = ("WordDocument", "PowerPoint Document", "VisioDocument", "__properties_version1.0", "Catalog")
# Markup, RTF, SYLK, and MIME: a letter with its attachments, or a web page in one file.
_OTHER_TEXT_FORMATS = re.compile(r"\s*(<|\{\\rtf)(?!\s*\d)|ID;P|(?i:(.*\n){0,200}?MIME-Version: *1)")
_PLAIN_TEXT = ("", ".txt", ".csv", ".tsv", ".prn", ".md", ".xls")


class ForeignFormatError(InputError):
    """The file may be sound, but we do not read its format."""

    def __init__(self, text: Text | None = None) -> None:
        super().__init__(
            text
            or Text(
                "этот формат не читается; сохраните таблицу как .xlsx или .csv",
                "this format is not read; save the table as .xlsx or .csv",
            )
        )


def is_pdf(content: bytes) -> bool:
    """Mail and signing programs may put a few bytes before the mark."""
    is_wrapped = b"%PDF-" in content[:1024] and b"endobj" in content and not content.startswith((_ZIP, COMPOUND))
    return content.startswith(b"%PDF") or is_wrapped


def is_package(content: bytes) -> bool:
    """A workbook or a document, as opposed to a text."""
    return content.startswith((_ZIP, COMPOUND, *_BARE_XLS)) or is_pdf(content)


def is_export(text: str) -> bool:
    """HTML or XML that holds tables, as opposed to markup of any other kind."""
    return is_spreadsheet_xml(text) or is_html(text)


def may_be_prose(name: str) -> bool:
    """Under any other name, a text in which no table is found is some program's data, however it is spelled."""
    return PurePosixPath(name).suffix.lower() in _PLAIN_TEXT


def open_pages(name: str, content: bytes, only: str | None = None, progress: Progress = silent) -> Iterable[Page]:
    """With `only`, the other sheets may come without their cells."""
    if not content.strip():
        raise InputError(Text("файл пуст", "the file is empty"))
    if is_pdf(content):
        from grunt_rules.formats.pdf.document import read_pdf

        return read_pdf(name, content, progress)
    if content.startswith(_ZIP):
        return _unpack(name, content, only)
    if content.startswith((COMPOUND, *_BARE_XLS)):
        return _read_compound(name, content, only)
    text, code_page = decode(content)
    if is_export(text):
        return _read_export(name, content)
    if _OTHER_TEXT_FORMATS.match(text):
        raise ForeignFormatError
    if name.lower().endswith((".xlsx", ".xlsm", ".xlsb", ".ods", ".docx")):
        raise InputError(DAMAGED)
    page = delimited.read(name, text)
    if code_page:
        page.assumed.append(judged(code_page))
    return [page]


def _read_export(name: str, content: bytes) -> list[Page]:
    text, code_page = decode_as_declared(content)
    pages = read_spreadsheet_xml(name, text) if is_spreadsheet_xml(text) else read_html(name, text)
    if not pages:
        raise ForeignFormatError
    for page in pages:
        page.assumed += [judged(code_page)] if code_page else []
    return pages


def _read_compound(name: str, content: bytes, only: str | None) -> Iterator[Page]:
    try:
        yield from read_xls(name, content, only)
    except InputError:
        if any(has_stream(content, each) for each in _OTHER_PROGRAMS):
            raise ForeignFormatError from None
        raise


def _embedded_workbook(content: bytes) -> list[Page]:
    return list(_unpack("", content, None, True) if content.startswith(_ZIP) else read_xls("", content, None))


def _unpack(name: str, content: bytes, only: str | None, is_embedded: bool = False) -> Iterable[Page]:
    try:
        archive = Archive(content)
    except InputError as error:
        raise InputError(error.text if b"PK\x05\x06" in content[-70_000:] else DAMAGED) from None
    main = next(filter(archive.find, main_parts(archive)), "")
    if re.search(r"workbook\d*\.xml$", main, re.IGNORECASE):
        return read_xlsx(name, content, archive, main, only)
    if main.lower().endswith("workbook.bin"):
        return read_xlsb(name, archive, main, only)
    if re.fullmatch(r"(word/\w+|(.*/)?document\d*)\.xml", main, re.IGNORECASE) and not is_embedded:
        return read_docx(name, archive, main, _embedded_workbook)
    kind = archive.read_if_any("mimetype")
    if archive.find("content.xml") and (not kind or b"spreadsheet" in kind):
        return read_ods(name, archive)
    is_workbook_without_its_list = archive.find("xl/worksheets/sheet1.xml")
    raise InputError(DAMAGED) if is_workbook_without_its_list else ForeignFormatError
