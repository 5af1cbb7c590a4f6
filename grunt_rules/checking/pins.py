"""Which of a submitter's `[[read]]` pins an examiner can let stand: those that change nothing we are sure of."""

from grunt_rules.config.settings import Read, Settings
from grunt_rules.core.arrays import full
from grunt_rules.core.function import is_unknown
from grunt_rules.dataset.intake import read_files
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.files import File
from grunt_rules.language.model import RuleBook
from grunt_rules.text.bilingual import Progress
from grunt_rules.text.errors import InputError

Taken = set[tuple[object, ...]]  # a cell's place, with the field and the value that it was read as


def harmless_pins(files: list[File], book: RuleBook, settings: Settings, progress: Progress) -> list[Read]:
    def taken(pins: list[Read]) -> Taken:
        try:
            return _sure_cells(
                read_files(files, book, settings.model_copy(update={"read": pins}), progress), book, not pins
            )
        except InputError:
            return set()

    sure = taken([])
    if sure <= taken(settings.read):
        return settings.read
    kept: list[Read] = []
    for pin in settings.read:
        kept += [pin] if sure <= taken([*kept, pin]) else []
    return kept


def _sure_cells(data: Submission, book: RuleBook, without_guesses: bool) -> Taken:
    guessed = {origin for each in data.guesses if without_guesses for origin in each.origins.ravel().tolist()}
    found: Taken = set()
    for name, rows in data.tables.items():
        bands = {(own, band): column for own, each in rows.bands.items() for band, column in each.items()}
        fields = {(own, None): each for own, each in rows.columns.items() if own in book.tables[name].fields}
        for field, column in (*fields.items(), *bands.items()):
            known = ~is_unknown(full(column.values, rows.size))
            cells = (full(each, rows.size)[known].tolist() for each in (column.origin, column.line, column.values))
            for origin, line, value in zip(*cells, strict=True):
                if origin not in guessed:
                    place, is_text = data.origins[origin], column.values.dtype.name == "int32"
                    cell = place.file, place.sheet, place.column, line
                    found.add((cell, name, field, data.strings.texts[value] if is_text else value))
    return found
