"""All the files of a survey to one submission."""

from collections.abc import Collection
from pathlib import PurePosixPath

from grunt_rules.config.resources import SETTINGS_FILE
from grunt_rules.config.settings import Settings
from grunt_rules.dataset import documents, ledger
from grunt_rules.dataset.assembly import assemble
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats import not_data
from grunt_rules.formats.files import File
from grunt_rules.formats.opening import ForeignFormatError
from grunt_rules.formats.own_reports import ABOUT_SHEET, FINDINGS_SHEET, Provenance, provenance
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.choosing.pins import Pins
from grunt_rules.recognition.fates import Entry, Fate
from grunt_rules.recognition.file_reader import FileReader
from grunt_rules.recognition.headers.matcher import Matcher, sheet_name
from grunt_rules.recognition.remarks import BAD_FILE, IDLE_WAIVER, Remark
from grunt_rules.recognition.rigs.geo import Dumps
from grunt_rules.recognition.set_aside import SetAside
from grunt_rules.text.bilingual import NOTHING, Progress, Text, abridged, quoted
from grunt_rules.text.errors import InputError

_NOT_OPENED = frozenset((".rar", ".7z", ".gz", ".tar", ".tgz", ".arj"))


def read_files(files: list[File], book: RuleBook, settings: Settings, progress: Progress) -> Submission:
    pins = Pins(settings.read, book)
    data, matcher = Submission(), Matcher(book, settings.map, pins.targets)
    aside = SetAside(settings.aside, data.ledger)
    dumps = Dumps(book, data, settings.set)
    reader = FileReader(matcher, pins, data, settings.sheet, aside, dumps, progress)
    intake, blocks = _Intake(files, book, data, reader, aside), list[Block]()
    for file in files:
        progress(Text("Чтение: ", "Reading: ") + file.name)
        blocks += intake.take(file)
    blocks += dumps.read()
    is_any_unread = any(each.fate == "unread" for each in data.ledger)
    if settings.sheet and not reader.has_met_sheet and (reader.sheets_seen or not is_any_unread):
        problem = Text("нет листа {name}; есть: {known}", "there is no sheet {name}; there are: {known}")
        known = abridged(map(quoted, reader.sheets_seen), 20) or Text("файлы без листов", "only files without sheets")
        raise InputError(problem.format(name=quoted(settings.sheet), known=known))
    finish(blocks, book, matcher, data)
    idle = Text("исключать из проверки нечего: нет {name}", "there is no {name} to set aside")
    for each in aside.idle:
        name = quoted("!".join(filter(None, [each.file, each.sheet, each.cells])))
        data.problems.append(Remark(Origin(SETTINGS_FILE), idle.format(name=name), rule=IDLE_WAIVER))
    idle = Text("указание [[read]] для {name} ни к чему не подошло", "the [[read]] for {name} matches nothing")
    data.problems += [
        Remark(Origin(SETTINGS_FILE), idle.format(name=quoted(each)), rule=IDLE_WAIVER) for each in pins.idle()
    ]
    return data


def finish(blocks: list[Block], book: RuleBook, matcher: Matcher, data: Submission) -> None:
    assemble([each for each in blocks if each.holds_for is None], book, data)
    documents.spread([each for each in blocks if each.holds_for is not None], book, data)
    data.problems += ledger.findings(data.ledger)
    if not data.tables:
        raise ledger.NothingReadError(data)
    if matcher.unused:
        problem = Text(
            "поле назначено столбцу, которого нет: {headers}",
            "a field is given to a column that is not there: {headers}",
        )
        raise InputError(problem.format(headers=abridged(map(quoted, matcher.unused.values()))))


class _Intake:
    """Gives each file a fate, or hands it to the reader, which gives one to each of its sheets and cells."""

    def __init__(
        self, files: list[File], book: RuleBook, data: Submission, reader: FileReader, aside: SetAside
    ) -> None:
        self._book, self._data, self._reader, self._aside = book, data, reader, aside
        self._hashes = {file.name: file.sha256() for file in files}

    def take(self, file: File) -> list[Block]:
        try:
            return self._take(file)
        except ForeignFormatError as error:
            self._enter(file, "unread", error.text)
        except InputError as error:
            self._enter(file, "unread", error.text).is_told = True
            self._data.problems.append(Remark(Origin(file.name), error.text, rule=BAD_FILE))
        return []

    def _take(self, file: File) -> list[Block]:
        if digest := self._hashes[file.name]:
            self._data.hashes[file.name] = digest
        if self._aside.takes_file(file.name):
            return []
        if file.problem:
            raise InputError(file.problem)
        if why := self._why_not_data(file):
            self._enter(file, "not_data", why).is_routine = PurePosixPath(file.name).name == SETTINGS_FILE
            return []
        if file.suffix in _NOT_OPENED:
            raise ForeignFormatError(
                Text(
                    "такие архивы не читаются; распакуйте его или сделайте zip",
                    "such archives are not read; unpack it, or make a zip",
                )
            )
        content = file.read()
        ours = provenance(file.name, content)
        if why := self._why_transient(file, content, ours):
            self._enter(file, "not_data", why).is_transient = True
            self._data.hashes.pop(file.name, None)
            return []
        return self._reader.read(file.name, content, self._our_sheets() if ours else ())

    def _why_not_data(self, file: File) -> Text:
        if PurePosixPath(file.name).name == SETTINGS_FILE:
            return Text("настройки проверки", "the settings of the check")
        return not_data.kind_of(file.suffix)

    def _why_transient(self, file: File, content: bytes, ours: Provenance | None) -> Text:
        if not_data.is_litter(file.name, content):
            return Text("служебный файл", "a lock or system file")
        if ours and not ours.has_users_tables:
            return Text("отчёт этой программы", "a report of this program")
        if ours and ours.originals and not ours.is_edited and self._are_beside(ours, file):
            return Text(
                "копия проверенного файла, сделанная этой программой", "this program's copy of a file that was checked"
            )
        return NOTHING

    def _are_beside(self, ours: Provenance, copy: File) -> bool:
        others = {name: digest for name, digest in self._hashes.items() if digest != self._hashes[copy.name]}
        names = {PurePosixPath(name).name for name in others}
        changed = [name for name, digest in ours.originals.items() if digest not in others.values()]
        if any(PurePosixPath(name).name not in names for name in changed):
            return False
        if any(ours.originals[name] for name in changed):
            problem = Text(
                "это наша копия файла {name}, но сам он с тех пор изменён; удалите её или исключите из проверки",
                "this is our copy of {name}, which has changed since; delete it, or set it aside",
            )
            raise ForeignFormatError(problem.format(name=changed[0]))
        return True

    def _our_sheets(self) -> Collection[str]:
        derived = [
            sheet_name(each, lang) for each in self._book.tables.values() if not each.fields for lang in ("ru", "en")
        ]
        return {FINDINGS_SHEET.ru, FINDINGS_SHEET.en, ABOUT_SHEET.ru, ABOUT_SHEET.en, *derived}

    def _enter(self, file: File, fate: Fate, why: Text) -> Entry:
        self._data.ledger.append(entry := Entry(Origin(file.name), fate, why))
        return entry
