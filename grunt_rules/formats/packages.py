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
    "equation|mathtype|pbrush|paint|picture|photo|corel|visio|autocad|graph|chart", re.I
)


class Parts(Protocol):
    def read_if_any(self, name: str) -> bytes: ...


def may_hold_table(program: str) -> bool:
    return not _FORMULAS_AND_PICTURES.search(program)


def relations(archive: Parts, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to, by id. The package's own are those of ""."""
    folder, name = posixpath.split(part)
    xml = archive.read_if_any(posixpath.join(folder, "_rels", f"{name}.rels"))
    found = {}
    for each in parse_leniently(xml) if xml else ():
        target = posixpath.join("/", folder, unquote(each.get("Target", "")).replace("\\", "/"))
        found[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], posixpath.normpath(target).lstrip("/")
    return found
