"""What the ledger adds up to: a finding for whatever is unread, and the reasons when nothing was read at all."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.remarks import UNREAD, Log, Remark
from grunt_rules.text.bilingual import NOTHING, Text, abridged, join
from grunt_rules.text.errors import InputError

_MOST_REASONS = 10


def condensed(entries: Iterable[Entry]) -> list[Entry]:
    """Like entries of one sheet as one, which lists their areas."""
    alike: dict[object, list[Entry]] = {}
    for each in entries:
        alike.setdefault((each.origin.file, each.origin.sheet, each.fate, each.why, each.is_told), []).append(each)
    return [_sum(each) for each in alike.values()]


def _sum(entries: list[Entry]) -> Entry:
    first = entries[0]
    if len(entries) == 1:
        return first
    areas = ", ".join(dict.fromkeys(each.area for each in entries if each.area and each.fate != "read"))
    return replace(
        first,
        origin=replace(first.origin, column=None, header=""),
        cells=sum(each.cells for each in entries),
        area=areas,
    )


def described(entry: Entry) -> Text:
    areas = abridged(entry.area.split(", "), 4)
    return entry.why + (Text.same(" (") + areas + ")" if areas and not entry.origin.column else NOTHING)


def findings(entries: Iterable[Entry]) -> Iterator[Remark]:
    for each in condensed(each for each in entries if each.fate == "unread" and not each.is_told):
        yield Remark(each.origin, described(each), each.line, UNREAD, hint=each.hint)


class NothingReadError(InputError):
    def __init__(self, log: Log) -> None:
        super().__init__(*_refusal(log))
        self.log = log


def _refusal(log: Log) -> tuple[Text, Text]:
    notable = [each for each in condensed(log.ledger) if not each.is_routine] or condensed(log.ledger)
    remarks = log.problems or [Remark(each.origin, described(each), hint=each.hint) for each in notable]
    reasons = abridged(map(_placed, remarks), _MOST_REASONS, "\n")
    lines = [reasons] if log.problems else [Text("нечего проверять", "nothing to check"), reasons]
    hints = [each.hint for each in remarks[:_MOST_REASONS]]
    if any(each.fate == "unread" and each.has_headers for each in log.ledger):
        advice = Text(
            "Если это данные изысканий, назовите столбцы, как в бланке, или укажите, что в каком столбце.",
            "If this is survey data, head its columns as a blank journal does, or say what each one holds.",
        )
        lines.append(advice)
        hints.append(Text('--map "ЗАГОЛОВОК=поле"', '--map "HEADER=field"'))
    return join("\n", filter(None, lines)), join("\n", dict.fromkeys(filter(None, hints)))


def _placed(remark: Remark) -> Text:
    line = Text(", строка {n}", ", row {n}").format(n=remark.line) if remark.line else NOTHING
    return Text.same(", ".join(filter(None, [remark.origin.file, remark.origin.sheet]))) + line + ": " + remark.text
