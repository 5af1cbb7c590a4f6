"""Which rig format a text is in."""

import re

from grunt_rules.formats.opening import ForeignFormatError
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition.remarks import Log
from grunt_rules.recognition.rigs import ags, gef, geo, gxl
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

SUFFIXES = frozenset((".gef", ".ags", ".gxl", *geo.SUFFIXES))
_SIGNATURES = (
    (re.compile(r"^#\s*GEFID", re.IGNORECASE | re.MULTILINE), gef.read),
    (re.compile(r'\A"?GROUP"?\s*,\s*"?[A-Z0-9]{3,4}\b'), ags.read),
    (re.compile(r'^"GROUP"\s*,\s*"\w+"\s*"HEADING"', re.IGNORECASE | re.MULTILINE), ags.read),
    (re.compile("<exportfile"), gxl.read),
)


def read(name: str, text: str, book: RuleBook, log: Log) -> RigFile | None:
    """None if it is no rig file."""
    head = text[:4000].lstrip()
    # Files of two formats may be joined; the first is read, and the other's lines belong to nothing.
    readers = {found.start(): reader for signature, reader in _SIGNATURES if (found := signature.search(head))}
    if not readers:
        _refuse_known(name.lower(), head)
        return None
    file = RigFile(name, book, log)
    readers[min(readers)](text, file)
    return file


def _refuse_known(name: str, head: str) -> None:
    if name.endswith(geo.SUFFIXES):
        problem = Text(
            "это не запись ТЕСТ-К2 или ТЕСТ-К4, либо её начало повреждено; выгрузите данные из GeoExplorer в .gxl",
            "this is no dump of ТЕСТ-К2 or ТЕСТ-К4, or its start is damaged; export the data from GeoExplorer as .gxl",
        )
    elif re.search(r'^"\*\*\??[A-Z]{4}"', head, re.MULTILINE):
        problem = Text("формат AGS3 не читается; выгрузите данные в AGS4", "AGS3 is not read; export the data as AGS4")
    elif head.startswith("<") and "broservices" in head:
        problem = Text(
            "формат BRO-XML не читается; выгрузите зондирование в GEF",
            "BRO-XML is not read; export the sounding as GEF",
        )
    elif name.endswith(tuple(SUFFIXES)):
        problem = Text("содержимое не отвечает формату .{kind}", "its content is not in the .{kind} format")
        raise InputError(problem.format(kind=name[-3:]))
    else:
        return
    raise ForeignFormatError(problem)
