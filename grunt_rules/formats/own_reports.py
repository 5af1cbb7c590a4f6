"""Tells what this program wrote from the user's files, and whether anyone has edited it since.

What we write ends in a seal: a hash of all that comes before, with the files that it was made from. In a workbook
or a document that is the zip's comment, which Excel and Word drop on saving; a mark in the properties or the
styles outlasts that. Earlier releases left only the mark.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import PurePosixPath

from grunt_rules.config.resources import PROGRAM, REPORT_MARK
from grunt_rules.formats.archives import Archive
from grunt_rules.text.bilingual import Text, join
from grunt_rules.text.errors import InputError

FINDINGS_SHEET, ABOUT_SHEET = Text("Несоответствия", "Findings"), Text("Сведения о проверке", "About this check")
REMARKS_COLUMNS = Text("№", "No."), Text("Замечание", "Remark"), Text("Пункт", "Clause"), Text("Место", "Place")
# It marks the list of remarks, since Word can be set to clear the properties on saving.
REMARKS_STYLE = "GruntRemark"
SUFFIXES = (".xlsx", ".xlsm", ".docx", ".json", ".html", ".htm", ".xls", ".pdf")

_SEAL = re.compile(rb"\n%?<!-- grunt-rules seal ([0-9a-f]{64}) (\{[^\n]*\}) -->\n\Z")
_LONGEST_SEAL = 2**16 - 1  # a zip's comment can be no longer
_MOST_ORIGINALS = 100
_REMARKS_HEADER = join("", REMARKS_COLUMNS)
_DOCUMENT = "word/document.xml"


@dataclass(frozen=True)
class Provenance:
    is_edited: bool
    has_users_tables: bool = False  # a marked copy or a table with names, as opposed to a report
    originals: Mapping[str, str] = field(default_factory=dict)  # hashes by name; "" if it was not recorded


def sealed(content: bytes, originals: Mapping[str, str] | None = None) -> bytes:
    """`originals` is for a file that carries the user's own tables."""
    listed = None if originals is None else dict(list(originals.items())[:_MOST_ORIGINALS])
    about = json.dumps({"originals": listed}).replace("--", "-\\u002d").replace("<", "\\u003c").encode()
    is_zip = content.startswith(b"PK")
    body = content[:-2] if is_zip else content
    comment = b"%" * content.startswith(b"%PDF") + b"<!-- grunt-rules seal %s %s -->" % (_digest(body, about), about)
    seal = b"\n" + comment + b"\n"
    return body + len(seal).to_bytes(2, "little") * is_zip + seal


def provenance(name: str, content: bytes) -> Provenance | None:
    """None for a file that is not ours."""
    if not name.lower().endswith(SUFFIXES):
        return None
    is_zip = content.startswith(b"PK")
    if seal := _SEAL.search(content, max(len(content) - _LONGEST_SEAL, 0)):
        if _digest(content[: seal.start() - 2 * is_zip], seal[2]) == seal[1]:
            originals = json.loads(seal[2])["originals"]
            return Provenance(False, originals is not None, originals or {})
        if not is_zip:
            return Provenance(is_edited=True)
    if is_zip:
        return _of_unsealed_package(name, content)
    # The mark stands among a report's first lines, or in the properties of a PDF.
    marks = (f'"generator": "{REPORT_MARK}"', f'name="generator" content="{REPORT_MARK}"', f"({REPORT_MARK})")
    is_marked = any(each.encode() in (content if content.startswith(b"%PDF") else content[:1000]) for each in marks)
    return Provenance(is_edited=b"grunt-rules seal" in content) if is_marked else None


def _digest(body: bytes, about: bytes) -> bytes:
    return hashlib.sha256(body + about).hexdigest().encode()


def _of_unsealed_package(name: str, content: bytes) -> Provenance | None:
    try:
        archive = Archive(content)
        properties = archive.read("docProps/core.xml").decode(errors="replace")
        creator, editor = (re.findall(rf"{tag}[^<>]*>([^<]+)</", properties) for tag in (":creator", ":lastModifiedBy"))
        if archive.find(_DOCUMENT):
            return Provenance(is_edited=True) if _is_only_remarks(archive) else None
        if editor == [REPORT_MARK]:
            return Provenance(False, True, {PurePosixPath(name).name: ""})
        if creator not in ([REPORT_MARK], [PROGRAM]):
            return None
        first = re.findall(r'<sheet [^>]*?name="([^"]*)"', archive.read("xl/workbook.xml").decode(errors="replace"))[:1]
        parts = (each for each in archive.members if each.startswith(("xl/sharedStrings", "xl/worksheets/sheet")))
        texts = re.findall(
            r"<t\b[^>]*>([^<]*)</t>", "".join(archive.read(each).decode(errors="replace") for each in parts)
        )
    except InputError:
        return None
    # Its last sheet lists each input and then its hash; a pack's id has no extension.
    originals = {path: each for path, each in pairwise(texts) if re.fullmatch("[0-9a-f]{64}", each) and "." in path}
    is_edited = bool(editor) or creator == [PROGRAM]
    return Provenance(is_edited, is_edited or first not in ([FINDINGS_SHEET.ru], [FINDINGS_SHEET.en]), originals)


def _is_only_remarks(document: Archive) -> bool:
    """Replies leave it our list. With a table pasted in, or ours replaced, it is the user's document, and is read."""
    if REMARKS_STYLE.encode() not in document.read_if_any("word/styles.xml"):
        return False
    body = document.read(_DOCUMENT).decode(errors="replace")
    tables = re.split(r"<w:tbl[ >]", body)[1:]
    if len(tables) != 1 or re.search(r"<w:(?:object|altChunk)\b", body):
        return False
    header = re.sub(r"<[^<>]*>", "", tables[0].partition("</w:tr>")[0])
    return _REMARKS_HEADER.ru in header or _REMARKS_HEADER.en in header
