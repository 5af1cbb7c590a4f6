"""Tells what a file is from its content, and reads it into blocks."""

from collections.abc import Iterable

from grunt_rules.formats.opening import is_package, open_pages
from grunt_rules.formats.page import Origin, Page
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.rigs import detection
from grunt_rules.recognition.shapes import facts
from grunt_rules.recognition.shapes.layout import SIDE_TABLE, Layout
from grunt_rules.recognition.shapes.sheet import Sheet
from grunt_rules.text.bilingual import Text
from grunt_rules.text.encodings import decode

TABLE_SUFFIXES = frozenset((".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".zip", *detection.SUFFIXES))
MAYBE_SUFFIXES = frozenset((".txt", ".docx", ".xml"))


class FileReader:
    def __init__(self, matcher: Matcher, log: Log, sheet: str | None) -> None:
        self._matcher, self._log, self._sheet = matcher, log, sheet
        self.sheets_seen: list[str] = []

    def read(self, name: str, content: bytes) -> list[Block]:
        if not is_package(content):
            soundings = detection.read(name, decode(content)[0], self._matcher.book, self._log)
            if soundings is not None:
                return soundings
            if name.lower().endswith(".xml"):
                return []
        return self._from_pages(open_pages(name, content, self._sheet))

    def _from_pages(self, pages: Iterable[Page]) -> list[Block]:
        blocks: list[Block] = []
        barren: list[tuple[Sheet, Layout]] = []
        for page in pages:
            title = page.origin.sheet
            self.sheets_seen += [title] if title else []
            if title and self._sheet not in (None, title):
                self._skip(page.origin, Text("выбран другой лист", "another sheet was chosen"))
            elif page.is_hidden and self._sheet is None:
                self._skip(
                    page.origin, Text("скрытый лист; прочитать его можно с --sheet", "a hidden sheet; --sheet reads it")
                )
            else:
                layout = Layout(sheet := Sheet(page, self._matcher), self._log)
                layout.read()
                blocks += layout.blocks
                self._log.assumptions += [Remark(page.origin, each) for each in page.assumed if layout.blocks]
                barren += [] if layout.blocks else [(sheet, layout)]
        for sheet, layout in barren:
            if not self._add_cover(sheet, layout, blocks) and sheet.page.origin.sheet:
                empty = (
                    Text("пустая форма", "an empty form")
                    if layout.has_empty_form
                    else Text("пустой лист", "an empty sheet")
                )
                is_empty = layout.has_empty_form or not any(sheet.page.rows)
                self._skip(
                    sheet.page.origin, empty if is_empty else Text("знакомых таблиц нет", "no table that we know")
                )
        named = [
            block for block in blocks if not block.table.key or any(block.column(name) for name in block.table.identity)
        ]
        # Beside proper tables, bare columns of numbers are someone's data for a chart.
        scratch = [
            each
            for each in blocks
            if each not in named and not each.journal and any(other.table is each.table for other in named)
        ]
        for block in scratch:
            self._skip(block.origin, SIDE_TABLE)
        return [block for block in blocks if block not in scratch]

    def _add_cover(self, sheet: Sheet, layout: Layout, blocks: list[Block]) -> bool:
        """A journal's first page holds for every point in it that does not say otherwise."""
        readings = [each for each in blocks if each.table.parent]
        table = layout.named or (readings[0].table.parent if readings else None)
        found = facts.above(sheet, range(min(sheet.height, 100)), table) if table and not layout.has_empty_form else []
        if not table or len(found) < 2:
            return False
        if layout.named:
            blocks.append(facts.as_block(sheet, found, table, 1))
            return True
        for index, block in enumerate(readings):
            block.journal = block.journal or f"{block.origin.file}\n{index}"
        for journal in dict.fromkeys(each.journal for each in readings if each.table.parent is table):
            said = {
                table.key,
                *(column.binding.field.name for each in blocks if each.journal == journal for column in each.columns),
            }
            blocks.append(
                facts.as_block(sheet, [each for each in found if each.binding.field.name not in said], table, 1)
            )
            blocks[-1].journal = journal
        return True

    def _skip(self, origin: Origin, why: Text) -> None:
        self._log.passed_over.append(Remark(origin, why))
