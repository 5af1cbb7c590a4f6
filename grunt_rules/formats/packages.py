"""What Excel's and Word's zips share: parts that refer to one another, and objects of other programs."""

import posixpath
import re
from typing import Protocol
from urllib.parse import unquote

from grunt_rules.formats.markup import parse_leniently
from grunt_rules.text.bilingual import Text

EMBEDDED = Text(
    "вставленный объект не прочитан; если в нём таблица, сохраните её отдельным файлом",
    "an embedded object was not read; if it holds a table, save that as a file of its own",
)
_FORMULAS_AND_PICTURES = re.compile(
    "equation|mathtype|pbrush|paint|picture|photo|corel|visio|autocad|graph|chart|forms\\.", re.I
)
_ANCHOR_END = re.compile(rb"</(?:\w+:)?(?:twoCell|oneCell|absolute)Anchor>")


class Parts(Protocol):
    def read_if_any(self, name: str) -> bytes: ...


def may_hold_table(program: str) -> bool:
    return not _FORMULAS_AND_PICTURES.search(program)


def count_pictures(archive: Parts, sheet: str) -> int:
    """The pictures, charts and shapes on a workbook's sheet."""
    drawings = (archive.read_if_any(part) for kind, part in relations(archive, sheet).values() if kind == "drawing")
    return sum(len(_ANCHOR_END.findall(each)) for each in drawings)


def main_parts(archive: Parts) -> list[str]:
    """Where the workbook or the document may be. The usual names serve a package that does not say."""
    declared = [part for kind, part in relations(archive, "").values() if kind == "officeDocument"]
    return [*declared, "xl/workbook.xml", "xl/workbook.bin", "word/document.xml"]


def relations(archive: Parts, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to, by id. The package's own are those of ""."""
    folder, name = posixpath.split(part)
    xml = archive.read_if_any(posixpath.join(folder, "_rels", f"{name}.rels"))
    found = {}
    for each in parse_leniently(xml) if xml else ():
        target = posixpath.join("/", folder, unquote(each.get("Target", "")).replace("\\", "/"))
        found[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], posixpath.normpath(target).lstrip("/")
    return found
