"""One file to blocks, with a fate for each of its sheets."""

import re
from collections.abc import Collection, Iterable, Iterator

from grunt_rules.config.collector import collector_paused
from grunt_rules.formats.opening import ForeignFormatError, is_export, is_package, open_pages
from grunt_rules.formats.page import Origin, Page
from grunt_rules.recognition.applying.layout import Layout
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.choosing.pins import Pins
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import leftovers
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.remarks import Log
from grunt_rules.recognition.rigs import detection
from grunt_rules.recognition.rigs.geo import Dumps
from grunt_rules.recognition.set_aside import SetAside
from grunt_rules.text.bilingual import Progress, Text, abridged
from grunt_rules.text.encodings import decode

_PICTURES = Text("рисунки и надписи на них", "pictures and the text in them")
_COMMENTS = Text("комментарии и пометки", "comments and marks")
_MOST_PLACES = 10
_HIDDEN = Text(
    "скрытый лист с данными не прочитан; отобразите его или исключите из проверки",
    "a hidden sheet with data was not read; show it, or set it aside",
)
_CITATION = re.compile(r"(?<![\d.])(\d{4,5}) ?[-–—‑] ?(\d{4}|\d\d)(?!\d)")
_SHORTEST_CITATION = 12  # characters, with the letters before its number


class FileReader:
    def __init__(
        self,
        matcher: Matcher,
        pins: Pins,
        log: Log,
        sheet: str | None,
        aside: SetAside,
        dumps: Dumps,
        progress: Progress,
    ) -> None:
        self._matcher, self._log, self._sheet, self._aside = matcher, log, sheet, aside
        self._pins, self._dumps, self._progress = pins, dumps, progress
        self.sheets_seen: list[str] = []
        self.has_met_sheet = False  # the one that was asked for

    def read(self, name: str, content: bytes, our_sheets: Collection[str] = ()) -> list[Block]:
        if self._dumps.takes(name, content):
            return []
        if content.strip() and not is_package(content):
            text = decode(content)[0]
            if rig := detection.read(name, text, self._matcher.book, self._log):
                self._log.ledger.append(Entry(Origin(name), "read", cells=rig.cells))
                self._dumps.known += rig.recordings
                return rig.blocks
            if name.lower().endswith((".xml", ".json")) and not is_export(text):
                raise ForeignFormatError
        with collector_paused():
            return self._from_pages(open_pages(name, content, self._sheet, self._progress), our_sheets)

    def _from_pages(self, pages: Iterable[Page], our_sheets: Collection[str]) -> list[Block]:
        layout, ledger, met = Layout(self._matcher, self._pins, self._log), self._log.ledger, list[Page]()
        # A file that breaks off must leave nothing half-read behind.
        for page in list(pages):
            title, cells = page.origin.sheet, sum(map(len, page.rows))
            self.sheets_seen += [title] if title else []
            self.has_met_sheet |= self._sheet in (title, page.alias)
            if title and self._sheet not in (None, title, page.alias):
                ledger.append(
                    Entry(page.origin, "set_aside", Text("выбран другой лист", "another sheet was chosen"), cells)
                )
                continue
            if self._aside.takes_page(page):
                continue
            ledger += [Entry(page.origin, "unread", page.unreadable)] if page.unreadable else []
            met += [] if page.unreadable else [page]
            if title in our_sheets:
                ledger.append(
                    Entry(page.origin, "not_data", Text("лист нашего отчёта", "a sheet of our report"), cells)
                )
            elif not cells and not page.unreadable:
                empty = Entry(page.origin, "not_data", Text("пустой лист", "an empty sheet"), is_routine=True)
                ledger += [] if page.pictures else [empty]
            elif page.is_hidden and self._sheet is None:
                leftovers.settle(sheet := Sheet(page, self._matcher), {}, _HIDDEN)
                ledger += sheet.entries
            else:
                layout.read(page)
                self._log.pages[page.origin.file, title] = page
                self._log.citations.update(_citations(page))
        ledger += _passed_over(_PICTURES, [each.origin for each in met if each.pictures])
        ledger += _passed_over(_COMMENTS, [each.origin for each in met if each.comments])
        return layout.finish()


def _passed_over(what: Text, places: list[Origin]) -> list[Entry]:
    """One entry a file, since a logo may stand on every page."""
    titles = abridged([each.sheet for each in places if each.sheet], _MOST_PLACES)
    return [Entry(Origin(each.file), "not_data", what + ": " + titles if titles else what) for each in places[:1]]


def _citations(page: Page) -> Iterator[str]:
    texts = {
        cell for row in page.rows for cell in row.values() if type(cell) is str and len(cell) >= _SHORTEST_CITATION
    }
    return (f"{number}-{year}" for text in sorted(texts) for number, year in _CITATION.findall(text))
