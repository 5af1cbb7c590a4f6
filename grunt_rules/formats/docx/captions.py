"""What a document's tables are called: by their captions, or else by their order."""

import re
from collections import Counter
from dataclasses import replace

from grunt_rules.formats.page import PARAGRAPH, Origin, Page

_DOCUMENTS = (".docx", ".docm", ".dotx", ".html", ".htm")
_TABLE, SEQUEL = "таблица ", ", продолжение"
_CAPTION = re.compile(
    r"(?i:(?P<sequel>(?:продолжение|окончание)\s+табл(?:ицы|\.)|continuation\s+of\s+table)"
    r"|т ?а ?б ?л ?и ?ц ?а|табл\.|table)\s*(?:№\s*)?"
    r"(?P<number>(?>(?:[A-ZА-Я][.-]?\s?)?\d{1,3}(?:[.-]\d{1,3})*(?:[a-zа-я]\b)?))"
    r"(?P<marked>\s*[(,–—-]\s*(?i:продолжение|окончание|continued)\b)?"
    # A sentence about a table goes on in small letters.
    r"(?=\s*(?:$|[-–—−.:()«\"A-ZА-ЯЁ]))"
)
_MOST_LINES = 3  # the number, the title and the units may each have a paragraph


def is_caption(text: str) -> bool:
    return bool(_CAPTION.match(text))


def table_number(file: str, sheet: str | None) -> str:
    """ "В.1" or "№ 9" for a table of a document; nothing for a sheet, even one embedded in a document."""
    is_table = file.lower().endswith(_DOCUMENTS) and (sheet or "").startswith((_TABLE, "№ "))
    return (sheet or "").removeprefix(_TABLE) if is_table else ""


def name_by_captions(pages: list[Page]) -> list[Page]:
    """The pages come named by their order, which stays as their alias."""
    names = [_name(page) if page.origin.sheet else "" for page in pages]
    totals, met = Counter(names), Counter[str]()
    named = []
    for page, name in zip(pages, names, strict=True):
        met[name] += 1
        unique = name
        if totals[name] > 1:
            unique += f" {met[name]}" if name.endswith(SEQUEL) else f" ({page.origin.sheet})"
        named.append(replace(page, origin=Origin(page.origin.file, unique), alias=page.origin.sheet) if name else page)
    return named


def _name(page: Page) -> str:
    above = [str(row.get(0, "")) for index, row in enumerate(page.rows) if page.line(index) == PARAGRAPH]
    for text in reversed(above[-_MOST_LINES:]):
        if found := _CAPTION.match(text):
            number = "".join(found["number"].split())
            return _TABLE + number + (SEQUEL if found["sequel"] or found["marked"] else "")
        if text.endswith((".", ":")):  # prose: a caption above it belongs to something else
            break
    return ""
