"""Puts marks in a workbook's package, in place of our old ones."""

from collections.abc import Mapping
from typing import NamedTuple

from grunt_rules.findings.run import KINDS
from grunt_rules.formats.packages import relations
from grunt_rules.formats.xlsx.cells import place
from grunt_rules.output.marked_copy import boxes
from grunt_rules.output.marked_copy.comments import Comments
from grunt_rules.output.marked_copy.fills import NO_FILL, Styles, our_fill
from grunt_rules.output.marked_copy.package import Package
from grunt_rules.output.marked_copy.sheet import Place, Sheet, address
from grunt_rules.output.marked_copy.splicing import elements
from grunt_rules.text.bilingual import Lang, Text


class Mark(NamedTuple):
    at: Place
    kind: str
    said: str


def mark(package: Package, marks: Mapping[str, list[Mark]], lang: Lang) -> None:
    """`marks` are by the sheet's title."""
    styles = Styles(package)
    for title, part in package.sheets().items():
        comments = Comments(package.read(package.related(part, "comments")), package.main_namespace)
        may_have_old_marks = styles.marked or comments.former_fills
        if title in marks or (may_have_old_marks and "sheetData>" in package.read(part)):
            _SheetMarker(package, part, styles, comments).mark(marks.get(title, []), lang)
    styles.save()


class _SheetMarker:
    def __init__(self, package: Package, part: str, styles: Styles, comments: Comments) -> None:
        self._package, self._part, self._styles, self._comments = package, part, styles, comments
        self._sheet = Sheet(package.read(part))
        threads = elements(package.read(package.related(part, "threadedComment")), "threadedComment")
        self._threaded = {place(each.attributes.get("ref", "")) for each in threads}
        self._kinds: dict[Place, str] = {}
        self._users_fills: dict[Place, str] = {}

    def mark(self, marks: list[Mark], lang: Lang) -> None:
        said: dict[Place, list[str]] = {}
        for each in sorted(marks, key=lambda each: KINDS.index(each.kind)):
            at = self._sheet.merge_at(each.at)[:2]
            self._kinds.setdefault(at, each.kind)
            home = self._home(at)
            pointer = Text("К ячейке {cell}. ", "On cell {cell}. ").format(cell=address(at))(lang) if home != at else ""
            said.setdefault(home, []).append(pointer + each.said)
        coloured = {*self._kinds, *self._sheet.places_in(self._styles.marked)}
        if not (coloured or self._comments.former_fills):
            return
        self._sheet.restyle(coloured, self._new_style)
        for at, texts in said.items():
            self._comments.add(at, "\n\n".join(dict.fromkeys(texts)), self._users_fills.get(at, NO_FILL), lang)
        if said or self._comments.former_fills:
            self._save_comments()
            self._save_boxes(set(said))
        self._package.write(self._part, self._sheet.xml)

    def _home(self, at: Place) -> Place:
        """Excel shows no note in a cell that has a discussion, so ours goes to the next cell on the right."""
        row = at[0]
        while at in self._threaded:
            at = self._sheet.merge_at((row, self._sheet.merge_at(at).right + 1))[:2]
        return at

    def _new_style(self, at: Place, style: int) -> int:
        is_ours = style in self._styles.marked
        theirs = self._comments.former_fills.get(at, NO_FILL) if is_ours else self._styles.fill(style)
        cannot_be_recorded = at in self._threaded and theirs != NO_FILL
        if at not in self._kinds or cannot_be_recorded:
            return self._styles.refilled(style, theirs) if is_ours else style
        self._users_fills[at] = theirs
        return self._styles.refilled(style, our_fill(self._kinds[at]))

    def _save_comments(self) -> None:
        part = self._package.related(self._part, "comments")
        if self._package.has(part) and self._comments.texts:
            self._package.write(part, self._comments.xml)
            return
        if part:
            self._package.remove(self._part, part)
        if self._comments.texts:
            self._package.add(self._part, "comments", "xl/comments{}.xml", self._comments.xml)

    def _save_boxes(self, ours: set[Place]) -> None:
        package = self._package
        # By its id, since pictures in the page's header are a part of the same kind.
        _, part = relations(package, self._part).get(self._sheet.drawing_id, ("", ""))
        vml = boxes.with_boxes(package.read(part), self._comments.texts, ours, boxes.last_block(package))
        if package.has(part) and boxes.has_shapes(vml):
            package.write(part, vml)
            return
        if part:
            package.remove(self._part, part)
            self._sheet.unlink_drawing()
        if boxes.has_shapes(vml):
            _, key = package.add(self._part, "vmlDrawing", "xl/drawings/vmlDrawing{}.vml", vml)
            self._sheet.link_drawing(key, package.relations_namespace)
