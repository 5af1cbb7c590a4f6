"""Tells a file's format from its content, and reads it into pages."""

import re
from collections.abc import Iterable

from grunt_rules.formats import delimited
from grunt_rules.formats.archives import Archive
from grunt_rules.formats.docx import read_docx
from grunt_rules.formats.ods import read_ods
from grunt_rules.formats.page import Page
from grunt_rules.formats.spreadsheets import DAMAGED
from grunt_rules.formats.xls import read_xls
from grunt_rules.formats.xlsx import read_xlsx
from grunt_rules.text.bilingual import Text
from grunt_rules.text.encodings import decode
from grunt_rules.text.errors import InputError

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"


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


def is_package(content: bytes) -> bool:
    """A workbook or a document, as opposed to a text."""
    return content.startswith((_ZIP, _COMPOUND))


def open_pages(name: str, content: bytes, only: str | None = None) -> Iterable[Page]:
    """With `only`, the other sheets may come without their cells."""
    if not content.strip():
        raise InputError(Text("файл пуст", "the file is empty"))
    if content.startswith(_ZIP):
        return _unpack(name, content, only)
    if content.startswith(_COMPOUND):
        return read_xls(name, content, only)
    text, code_page = decode(content)
    if re.match(r"\s*(<|%PDF|\{\\rtf)(?!\s*\d)", text):
        raise ForeignFormatError
    if name.lower().endswith((".xlsx", ".xlsm", ".ods", ".docx")):
        raise InputError(DAMAGED)
    page = delimited.read(name, text)
    if code_page:
        note = Text("кодировка определена по тексту: {name}", "the encoding was judged from the text: {name}")
        page.assumed.append(note.format(name=code_page))
    return [page]


def _unpack(name: str, content: bytes, only: str | None) -> Iterable[Page]:
    try:
        archive = Archive(content)
    except InputError as error:
        raise InputError(error.text if b"PK\x05\x06" in content[-70_000:] else DAMAGED) from None
    if "xl/workbook.xml" in archive.members:
        return read_xlsx(name, content, archive, only)
    if "word/document.xml" in archive.members:
        return read_docx(name, archive)
    if "content.xml" in archive.members:
        return read_ods(name, archive)
    raise ForeignFormatError
