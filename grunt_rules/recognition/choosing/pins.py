"""The parts of a plan that the user has decided, by `[[read]]`. Whatever a pin leaves open is inferred as usual."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from grunt_rules.config.settings import Read
from grunt_rules.language.model import RuleBook, Table
from grunt_rules.recognition.choosing.protocols import Protocol
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import plain
from grunt_rules.recognition.headers.tokens import unbroken
from grunt_rules.recognition.pages.heading import find_headings, heading_at
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Heading
from grunt_rules.recognition.set_aside import area_of, is_file, is_sheet
from grunt_rules.recognition.shapes.turned import Turned
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import InputError, suggestion


class Pins:
    def __init__(self, pins: Sequence[Read], book: RuleBook) -> None:
        self._pins, self._used = pins, set[int]()
        self._tables = {name: each for name, each in book.tables.items() if each.fields and not each.summary}
        self.targets = [target for pin in pins for target in pin.columns.values()]
        for name in (pin.table for pin in pins if pin.table and pin.table not in self._tables):
            problem = Text("[[read]]: неизвестная таблица {name}.{hint}", "[[read]]: unknown table {name}.{hint}")
            raise InputError(problem.format(name=quoted(name), hint=suggestion(name, self._tables)))

    def idle(self) -> list[str]:
        """The places that were named and not met. A layout is silent where its header is not."""
        unused = (pin for pin in self._pins if id(pin) not in self._used and not pin.captions)
        return ["!".join(filter(None, [pin.file, pin.sheet, pin.cells])) for pin in unused]

    def areas(self, sheet: Sheet, named: Table | None) -> Iterator[Region]:
        for pin in (each for each in self._about(sheet) if each.cells):
            lines, columns = area_of(pin.cells or "")
            rows = [row for row in range(sheet.height) if sheet.page.line(row) in lines]
            if not (spots := [*sheet.spots(rows, columns)]):
                continue
            own = Turned(sheet, spots) if pin.turned else sheet
            spots = [(at, row) for row, at in spots] if pin.turned else spots
            top, stop = min(row for row, _ in spots), max(row for row, _ in spots) + 1
            span = range(min(at for _, at in spots), max(at for _, at in spots) + 1)
            heading = (
                next(find_headings(own, top, top, span), Heading(top, top))
                if own.opens_header(top, span)
                else Heading(top, top)
            )
            region = Region(
                own,
                replace(heading, stop=stop),
                span,
                range(top * (not pin.turned)),
                sheet.titles(range(rows[0])),
                named,
            )
            yield self._with(pin, region)

    def is_turned(self, sheet: Sheet) -> bool | None:
        said = (pin.turned for pin in self._about(sheet) if not (pin.cells or pin.captions))
        return next((each for each in said if each is not None), None)

    def applied(self, region: Region) -> Region:
        for pin in (each for each in self._about(region.sheet) if not each.cells):
            if _has_captions(pin, region.heading.headers.values()) and pin.turned in (None, region.sheet.is_turned):
                region = self._with(pin, region)
        return region

    def applied_to_lines(self, protocol: Protocol) -> Protocol:
        """A protocol's lines are named by their labels."""
        found = protocol.lines
        for pin in (each for each in self._about(found[0][0]) if not each.cells) if found else ():
            if _has_captions(pin, (line.header for _, line in found)):
                items = [
                    replace(each, line=each.line and replace(each.line, header=_pinned(pin, each.line.header)))
                    for each in protocol.items
                ]
                self._used |= {id(pin)} if items != protocol.items else set()
                protocol = Protocol(items)
        return protocol

    def _about(self, sheet: Sheet) -> list[Read]:
        return [
            pin for pin in self._pins if is_file(pin.file or "*", sheet.origin.file) and is_sheet(pin.sheet, sheet.page)
        ]

    def _with(self, pin: Read, region: Region) -> Region:
        sheet, heading = region.sheet, region.heading
        self._used.add(id(pin))
        if pin.header_rows is not None:
            data = min(heading.top + pin.header_rows, sheet.height)
            own = heading_at(sheet, heading.top, heading.top, data, region.span) if pin.header_rows else Heading()
            heading = replace(own, top=heading.top, data=data, stop=heading.stop)
        bare = {at: Header((), letter=sheet.label(at)) for at in region.span if sheet.label(at) in pin.columns}
        headers = {at: _pinned(pin, each) for at, each in sorted((bare | heading.headers).items())}
        rows = range(heading.data, heading.stop or sheet.height) if pin.rows and not sheet.is_turned else ()
        areas = {area_of(lines)[0]: role for lines, role in pin.rows.items()}
        roles = {row: role for row in rows for lines, role in areas.items() if sheet.page.line(row) in lines}
        table = self._tables.get(pin.table or "", region.table)
        return replace(
            region, heading=replace(heading, headers=headers), table=table, roles=region.roles | roles, is_pinned=True
        )


def _plain(text: str) -> str:
    return plain(unbroken(text)).rstrip(" :=")


def _names(header: Header) -> set[str]:
    return set(map(_plain, (str(header), " ".join(header.own), *header.own)))


def _has_captions(pin: Read, headers: Iterable[Header]) -> bool:
    met = {name for each in headers for name in (*_names(each), *map(_plain, each.groups))}
    return met.issuperset(map(_plain, pin.captions))


def _pinned(pin: Read, header: Header) -> Header:
    by_caption = (target for key, target in pin.columns.items() if _plain(key) in _names(header))
    return replace(header, pinned=pin.columns.get(header.letter) or next(by_caption, header.pinned))
