"""A workbook's zip, in which a part that nobody writes stays byte for byte."""

import codecs
import posixpath
import re
import zipfile
from contextlib import suppress
from io import BytesIO
from itertools import count
from urllib.parse import quote, unquote

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, named, parse_leniently
from grunt_rules.formats.packages import main_parts, relations
from grunt_rules.output.marked_copy.splicing import DECLARATION, appended, elements, first, spliced

CONTENT_TYPES = "[Content_Types].xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT = ("http://purl.oclc.org/ooxml/spreadsheetml/main", "http://purl.oclc.org/ooxml/officeDocument/relationships")
_OF_PACKAGES = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "application/vnd.openxmlformats-officedocument"
_TYPES = {"officeDocument": f"{_OFFICE}.spreadsheetml.sheet.main+xml", "vmlDrawing": f"{_OFFICE}.vmlDrawing"}
_EMPTY_ZIP = b"PK\x05\x06" + bytes(18)


class Package:
    def __init__(self, content: bytes = _EMPTY_ZIP) -> None:
        self._archive = Archive(content)
        self._written: dict[str, bytes] = {}
        self._names = {name.lower(): name for name in self._archive.members}
        candidates = filter(self.has, main_parts(self))
        self.workbook = next((each for each in candidates if re.search(r"workbook\d*\.xml$", each, re.I)), "")
        is_strict = _STRICT[0] in self.read(self.workbook)
        self.main_namespace, self.relations_namespace = _STRICT if is_strict else (MAIN, RELATIONS)

    def has(self, part: str) -> bool:
        return part.lower() in self._names

    def parts(self) -> list[str]:
        return list(self._names.values())

    def sheets(self) -> dict[str, str]:
        """The part of each worksheet by its title."""
        related, found = relations(self, self.workbook), {}
        listed = named(parse_leniently(self.read_if_any(self.workbook)), "sheet")
        for index, sheet in enumerate(map(attributes, listed), 1):
            kind, part = related.get(sheet.get("id", ""), ("worksheet", f"xl/worksheets/sheet{index}.xml"))
            if kind == "worksheet" and self.has(part):
                found[sheet.get("name", str(index))] = part
        return found

    def related(self, owner: str, kind: str) -> str:
        return next((part for each, part in relations(self, owner).values() if each == kind), "")

    def read_if_any(self, name: str) -> bytes:
        part = self._names.get(name.lower())
        return b"" if part is None else self._written.get(part) or self._archive.read(part)

    def read(self, part: str) -> str:
        content = self.read_if_any(part)
        return content.decode(_encoding(content), "replace")

    def write(self, part: str, xml: str) -> None:
        encoding = _encoding(self.read_if_any(part))
        self._written[self._names.setdefault(part.lower(), part)] = xml.encode(encoding, "xmlcharrefreplace")

    def add(self, owner: str, kind: str, pattern: str, xml: str) -> tuple[str, str]:
        """A new part, named by putting a free number in the pattern. Gives its name, and its id for its owner."""
        part = next(name for name in map(pattern.format, count(1)) if "{}" not in pattern or not self.has(name))
        self.write(part, xml)
        self._declare(part, _TYPES.get(kind, f"{_OFFICE}.spreadsheetml.{kind}+xml"))
        listing = _relations_part(owner)
        links = self.read(listing) or f'{DECLARATION}<Relationships xmlns="{_OF_PACKAGES}/relationships"/>'
        root, taken = first(links), relations(self, owner)
        key = next(each for each in map("rId{}".format, count(1)) if each not in taken)
        target = quote(posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}"))
        namespace = RELATIONS if kind == "vmlDrawing" else self.relations_namespace
        link = f'<{root.prefix}Relationship Id="{key}" Type="{namespace}/{kind}" Target="{target}"/>'
        self.write(listing, appended(links, root, link))
        return part, key

    def remove(self, owner: str, part: str) -> None:
        keys = {key for key, (_, target) in relations(self, owner).items() if target.lower() == part.lower()}
        links = self.read(listing := _relations_part(owner))
        gone = (each.becomes("") for each in elements(links, "Relationship") if each.attributes.get("Id") in keys)
        self.write(listing, spliced(links, gone))
        self.write(CONTENT_TYPES, self._types_without(part))
        for each in (part, _relations_part(part)):
            self._names.pop(each.lower(), None)

    def _types_without(self, part: str) -> str:
        types = self.read(CONTENT_TYPES) or f'{DECLARATION}<Types xmlns="{_OF_PACKAGES}/content-types"/>'
        name, overrides = f"/{part.lower()}", elements(types, "Override")
        gone = (each for each in overrides if unquote(each.attributes.get("PartName", "")).lower() == name)
        return spliced(types, (each.becomes("") for each in gone))

    def _declare(self, part: str, content_type: str) -> None:
        root = first(types := self._types_without(part))
        more = f'<{root.prefix}Override PartName="/{quote(part)}" ContentType="{content_type}"/>'
        if not any(each.attributes.get("Extension", "").lower() == "rels" for each in elements(types, "Default")):
            of_relations = "application/vnd.openxmlformats-package.relationships+xml"
            more = f'<{root.prefix}Default Extension="rels" ContentType="{of_relations}"/>{more}'
        self.write(CONTENT_TYPES, appended(types, root, more))

    def content(self) -> bytes:
        with zipfile.ZipFile(stream := BytesIO(), "w") as archive:
            for part in self.parts():
                archive.writestr(zipfile.ZipInfo(part), self.read_if_any(part), zipfile.ZIP_DEFLATED)
        return stream.getvalue()


def _relations_part(owner: str) -> str:
    folder, name = posixpath.split(owner)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _encoding(content: bytes) -> str:
    """One that gives the same bytes back. Old Excel writes its VML in the computer's code page, and does not say so."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16-le" if content.startswith(codecs.BOM_UTF16_LE) else "utf-16-be"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?!(?i:utf))[\w-]+)""", content)
    with suppress(UnicodeError, LookupError):
        content.decode(encoding := declared[1].decode() if declared else "utf-8")
        return encoding
    return "latin-1"
