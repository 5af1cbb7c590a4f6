"""Files that hold no data by their very kind."""

import re

from grunt_rules.formats.opening import is_package
from grunt_rules.text.bilingual import NOTHING, Text

_KINDS = {
    Text("изображение", "a picture"): "jpg jpeg png gif bmp tif tiff webp heic svg emf wmf ico",
    Text("чертёж", "a drawing"): "dwg dxf dgn cdr vsd vsdx",
    Text("электронная подпись", "a digital signature"): "sig sgn p7s",
    Text("файл правил", "a rule file"): "grunt",
}
_LEFT_BY_SYSTEMS = re.compile(r"Thumbs\.db|desktop\.ini|\.DS_Store|\.git(ignore|keep|attributes)", re.IGNORECASE)
_APPLE_DOUBLE = b"\x00\x05\x16\x07"
_LARGEST_LOCK = 400  # bytes; Office writes 162 or 165


def kind_of(suffix: str) -> Text:
    return next((kind for kind, suffixes in _KINDS.items() if suffix[1:] in suffixes.split()), NOTHING)


def is_litter(name: str, content: bytes) -> bool:
    """Lock files and what systems leave behind. A table under such a name is still a table."""
    base = name.rpartition("/")[2]
    is_lock = base.startswith(("~$", ".~lock.")) and len(content) <= _LARGEST_LOCK and content.count(b"\n") < 2
    is_attributes = base.startswith("._") and content.startswith(_APPLE_DOUBLE)
    return (is_lock and not is_package(content)) or is_attributes or bool(_LEFT_BY_SYSTEMS.fullmatch(base))
