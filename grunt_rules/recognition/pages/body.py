"""Which rows under a header are data, and which are captions, statistics or scratch."""

import re
from enum import Enum, auto
from functools import lru_cache

from grunt_rules.formats.page import Cell, Row
from grunt_rules.language.model import Kind, RuleBook
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.pages.heading import says_nothing
from grunt_rules.recognition.pages.sheet import MOST_CELLS_IN_A_LINE, Sheet, is_text
from grunt_rules.recognition.plan import Body, Plan
from grunt_rules.recognition.values import is_void

_AT_A_PROBABILITY = re.compile(r".{0,12}\b[^\W\d_] ?= ?0[.,]\d")  # "γg при α = 0,85"
_FAR = 5  # blank rows, after which a row has to look wholly like those above
_LONGEST_NUMBER = 12  # characters in an id that has digits
_LONGEST_ID = 4  # a sample may be called "V"; a longer text that reads as a statistic is hardly an id


class _Kind(Enum):
    DATA = auto()
    NAMELESS = auto()  # values with no id: data only if the table goes on after it
    SECTION = auto()  # a caption across the table
    STATISTIC = auto()
    FILLER = auto()  # column numbers, dashes, methods, the unfilled rows of a form
    TEXT = auto()  # signatures and notes
    STRAY = auto()
    HEADER = auto()


def find_body(sheet: Sheet, plan: Plan, most: int | None = None) -> Body:
    """By the plan's header and columns."""
    return _Scan(sheet, plan).body(plan.heading.data, plan.heading.stop or sheet.height, most)


class _Scan:
    def __init__(self, sheet: Sheet, plan: Plan) -> None:
        self._sheet, self._columns, self._table, self._bound = sheet, plan.span, plan.table, plan.fields
        self._book = sheet.matcher.book
        self._statistics = sheet.matcher.statistics(plan.table)
        fields = {at: each.field for at, each in plan.fields.items()}
        self._identity = [at for at, each in fields.items() if each.name in self._table.identity]
        self._key = [at for at in self._identity if fields[at].name in (self._table.key, self._table.along)]
        self._key = self._key or self._identity
        self._numeric = {at for at, each in fields.items() if each.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION)}
        self._values = sorted(self._numeric - {*self._identity})
        self._serials = {at for at in self._identity if plan.fields[at].is_loose}
        self._always = set(self._identity)  # the ids that every row so far has had
        self._has_rows = self._after_gap = self._after_statistics = self._is_far = False

    def body(self, start: int, stop: int, most: int | None) -> Body:
        body, nameless = Body(end=stop), list[int]()
        most_nameless = 0  # the last sample may have as many further rows as the others
        for row in range(start, stop):
            if not (filled := self._sheet.filled(row, self._columns)):
                self._after_gap = self._has_rows
                self._is_far = self._has_rows and row - body.rows[-1] > _FAR
                continue
            kind = _Kind.DATA if self._is_plain_data(filled) else self._kind(row, filled)
            if kind is _Kind.HEADER or len(body.rows) == most:
                body.end = row
                break
            if kind is _Kind.NAMELESS:
                nameless.append(row)
                continue
            if kind is _Kind.DATA:
                body.rows += [*nameless, row]
                most_nameless = max(most_nameless, len(nameless))
                self._has_rows, self._after_gap, self._after_statistics, self._is_far = True, False, False, False
            else:
                body.rows += nameless[:most_nameless]
                body.strays += nameless[most_nameless:]
                self._set_apart(row, filled, kind, body)
            nameless = []
        body.rows, nameless = body.rows + nameless[:most_nameless], nameless[most_nameless:]
        if not body.rows:
            body.rows, body.strays = sorted(body.strays + nameless) if not self._after_statistics else [], []
            return body
        # What follows the last row belongs to the next journal, if there is one.
        body.sections = {row: text for row, text in body.sections.items() if row < body.rows[-1]}
        is_last = body.end == stop
        body.strays = [row for row in body.strays if row < body.rows[-1] or is_last] + nameless
        return body

    def _set_apart(self, row: int, filled: Row, kind: _Kind, body: Body) -> None:
        if kind is _Kind.SECTION:
            body.sections[row] = " ".join(map(cell_values.as_text, filled.values()))
            self._after_gap |= bool(self._table.parent and self._has_rows)
        elif kind is _Kind.TEXT:
            self._after_gap = True
        elif kind is _Kind.STATISTIC:
            body.statistics.append(row)
            self._after_statistics = True
        else:
            (body.filler if kind is _Kind.FILLER else body.strays).append(row)

    def _is_plain_data(self, filled: Row) -> bool:
        """The short way for nearly all rows: one more like the row before, with a measurement in it."""
        if not (self._has_rows and self._always) or self._after_gap or self._after_statistics:
            return False
        # Plain loops, since this runs for every row.
        for at in self._always:
            if not _is_id(filled.get(at, ""), at in self._numeric):
                return False
        for cell in filled.values():
            if type(cell) is str and _is_remark(cell, self._book):
                return False
        return any(type(value := filled.get(at)) is float and value % 1 for at in self._values)

    def _kind(self, row: int, filled: Row) -> _Kind:
        sheet = self._sheet
        numbers = [at for at in self._numeric if at in filled and cell_values.is_number(filled[at])]
        if len(numbers) < 2 and self._opens_another(row, filled):
            return _Kind.HEADER
        named = {at for at in self._identity if _is_id(sheet.value(row, at), at in self._numeric)}
        first_at, first = next(iter(filled.items()))
        label = str(first).strip() if is_text(first) else ""
        if (not numbers and says_nothing(sheet, row, self._columns)) or self._is_filler(row, filled, named):
            return _Kind.FILLER
        if not numbers and any(isinstance(each, str) and self._is_signature(each) for each in filled.values()):
            is_a_row_with_a_note = self._has_rows and not self._after_gap and not self._is_signature(label) and named
            if not is_a_row_with_a_note:
                return _Kind.TEXT
        if self._table.steps_of and self._is_line(filled) and not self._is_statistic(filled, named):
            return _Kind.HEADER if self._has_rows and len(filled) > 1 else _Kind.SECTION
        if (
            label
            and first_at in self._values
            and self._has_rows
            and not (self._identity or self._table.logs)
            and self._is_no_value(label)
        ):
            return _Kind.STATISTIC if self._is_statistic(filled, named) else _Kind.HEADER  # the lines of a protocol
        if label and ((first_at not in self._values and len(filled) == 1) or self._is_caption(label, first_at, filled)):
            return _Kind.SECTION
        if self._is_statistic(filled, named):
            return _Kind.STATISTIC
        if (
            label
            and (merge := sheet.merge_at(row, first_at))
            and merge.right > merge.left
            and merge.right in self._bound
        ):
            self._after_statistics = True
            return _Kind.STRAY if numbers else _Kind.TEXT
        is_table_shaped = len(filled) * 2 > len(self._bound) and all(at in self._bound for at in filled)
        if label and not numbers and (label.endswith(":") or (self._after_gap and not is_table_shaped)):
            return _Kind.TEXT
        if self._bound.keys().isdisjoint(filled):
            return _Kind.STRAY
        if self._identity and not named and not (self._after_gap or self._after_statistics):
            # A row of averages has no id either, but then it has nothing but numbers.
            return _Kind.DATA if any(at in self._bound and at not in self._numeric for at in filled) else _Kind.NAMELESS
        if not self._belongs(named) or (self._after_gap and self._values and not numbers and len(named) < 2):
            return _Kind.STRAY
        self._always &= named
        return _Kind.DATA

    def _opens_another(self, row: int, filled: Row) -> bool:
        """A row of the table may have words in place of its numbers, but then it still has its id."""
        sheet = self._sheet
        if sheet.opens_header(row, self._columns, is_known=True):
            return True
        has_id = any(
            any(map(str.isdigit, str(filled.get(at, "")))) and len(str(filled[at])) <= _LONGEST_NUMBER
            for at in self._identity
        )
        is_wordy = sum(is_text(cell) and not is_void(cell) for at, cell in filled.items() if at in self._numeric) > 0
        return (
            self._has_rows
            and is_wordy
            and not has_id
            and sheet.opens_header(row, self._columns)
            and not says_nothing(sheet, row, self._columns)
        )

    def _is_no_value(self, text: str) -> bool:
        return not (is_void(text) or cell_values.as_number(text, self._book.units, may_be_interval=True))

    def _is_signature(self, text: str) -> bool:
        return bool(words.opening("signatures", text, self._book))

    def _is_line(self, filled: Row) -> bool:
        """A protocol's results stand right under its steps, with a label where a load should be or before it."""
        along = next((at for at, each in self._bound.items() if each.field.name == self._table.along), None)
        first_at, first = next(iter(filled.items()))
        if along is None or first_at > along or not is_text(first) or is_void(first):
            return False
        is_label = str(first).rstrip().endswith((":", "=")) or bool(self._sheet.matcher.fields_named(str(first)))
        numbers = sum(map(cell_values.is_number, filled.values()))
        return (is_label or numbers < 2) if first_at == along else (is_label and numbers < 2)

    def _is_filler(self, row: int, filled: Row, named: set[int]) -> bool:
        numbers = self._sheet.numbering(row, self._columns)
        if numbers and self._numeric <= numbers.keys() >= {*self._identity}:
            return True
        # A first reading may well be all zeros.
        if self._table.along and not self._has_rows and any(filled.get(at) in (0, "0") for at in self._key):
            return False
        has_id = any(not is_void(self._sheet.value(row, at)) for at in named - self._serials)
        return not has_id and all(is_void(cell) or at in self._serials for at, cell in filled.items())

    def _is_caption(self, label: str, column: int, filled: Row) -> bool:
        """A label where a depth should be, such as "Point no. | 6", begins another journal."""
        if column in self._values or not self._table.parent:
            is_line = (
                len(filled) <= MOST_CELLS_IN_A_LINE and label.endswith(":") and not _opens_summary(label, self._book)
            )
            return is_line and bool(self._sheet.matcher.fields_named(label))
        if column not in self._numeric:
            return False
        is_wordy = len(label) > _LONGEST_ID and (self._after_gap or self._sheet.matcher.fields_named(label))
        return bool(label.endswith((":", "=", "№")) or is_wordy)

    def _is_statistic(self, filled: Row, named: set[int]) -> bool:
        labels = [at for at, cell in filled.items() if isinstance(cell, str) and self._names_statistic(cell)]
        if not labels or labels[0] > min(self._values, default=labels[0]):
            return False
        # A sample may be called "V", and a rig "средняя"; then the row says where it is from as well.
        return len(named - set(labels)) < (2 if len(str(filled[labels[0]])) > _LONGEST_ID else 1)

    def _names_statistic(self, text: str) -> bool:
        is_spelled = self._statistics and is_text(text) and self._statistics.of_label(text)
        return bool(is_spelled or _opens_summary(text, self._book))

    def _belongs(self, named: set[int]) -> bool:
        """Past a break, a row has to look like those above: more so after statistics, and wholly when far below."""
        is_keyed = not self._key or not named.isdisjoint(self._key)
        if self._is_far:
            return bool(named) and self._always <= named
        if self._after_statistics:
            return bool(named) and is_keyed and len(named) >= min(len(self._always), 2)
        return not self._after_gap or is_keyed or len(named) > 1


@lru_cache(maxsize=4096)
def _is_remark(text: str, book: RuleBook) -> bool:
    return _opens_summary(text, book) or text.rstrip().endswith((":", "=", "№"))


def _opens_summary(text: str, book: RuleBook) -> bool:
    return bool(words.opening("summary_rows", text, book) or _AT_A_PROBABILITY.match(text))


def _is_id(cell: Cell, is_numeric: bool) -> bool:
    """A computed number under the ids is someone's scratch."""
    return cell != "" and (is_numeric or not isinstance(cell, float) or cell.is_integer() or round(cell, 3) == cell)
