"""What the user has asked us not to read."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from grunt_rules.config.settings import Aside
from grunt_rules.formats.page import Origin, Page, column_index
from grunt_rules.recognition.fates import Entry
from grunt_rules.text.bilingual import Text


class SetAside:
    def __init__(self, asides: Sequence[Aside], ledger: list[Entry]) -> None:
        self._asides, self._ledger = asides, ledger
        self.idle = list(asides)

    def takes_file(self, name: str) -> bool:
        whole = next((each for each in self._about(name) if not (each.sheet or each.cells)), None)
        return bool(whole and self._enter(whole, Origin(name), 0))

    def takes_page(self, page: Page) -> bool:
        """Otherwise it takes out of the page whichever of its cells are set aside."""
        for aside in self._about(page.origin.file):
            if not is_sheet(aside.sheet, page):
                continue
            if not aside.cells:
                return self._enter(aside, page.origin, sum(map(len, page.rows)))
            (lines, columns), before = area_of(aside.cells), sum(map(len, page.rows))
            page.rows = [
                {at: cell for at, cell in row.items() if at not in columns} if page.line(index) in lines else row
                for index, row in enumerate(page.rows)
            ]
            if taken := before - sum(map(len, page.rows)):
                self._enter(aside, page.origin, taken)
        return False

    def _about(self, name: str) -> list[Aside]:
        return [each for each in self._asides if is_file(each.file, name)]

    def _enter(self, aside: Aside, origin: Origin, cells: int) -> bool:
        why = Text("исключено из проверки", "set aside") + (f": {aside.reason}" if aside.reason else "")
        self._ledger.append(Entry(origin, "set_aside", why, cells, aside.cells or ""))
        self.idle = [each for each in self.idle if each != aside]
        return True


def is_file(pattern: str, name: str) -> bool:
    """A pattern stands for a file or a folder, at any depth."""
    pattern = pattern.replace("\\", "/").strip("/").lower().replace("[", "[[]")
    return fnmatchcase(f"/{name.lower()}/", f"*/{pattern}/*")


def is_sheet(name: str | None, page: Page) -> bool:
    return not name or name.strip() in ((page.origin.sheet or "").strip(), page.alias)


def area_of(cells: str) -> tuple[range, range]:
    """The lines and columns of "H", "H:K", "20:35" or "A20:K35"."""
    letters, digits = re.findall("[A-Z]+", cells), re.findall(r"\d+", cells)
    everything = range(2**31)
    return (
        range(int(digits[0]), int(digits[-1]) + 1) if digits else everything,
        range(column_index(letters[0]), column_index(letters[-1]) + 1) if letters else everything,
    )
