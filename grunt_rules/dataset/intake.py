"""All the files of a survey to one submission."""

import hashlib

from grunt_rules.config.resources import SETTINGS_FILE
from grunt_rules.config.settings import Settings
from grunt_rules.dataset.assembly import assemble
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.files import File
from grunt_rules.formats.own_reports import is_our_report
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.file_reader import MAYBE_SUFFIXES, TABLE_SUFFIXES, FileReader
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.remarks import BAD_FILE, DOUBT, Remark
from grunt_rules.recognition.rigs.detection import BINARY_SUFFIXES
from grunt_rules.text.bilingual import NOTHING, Progress, Text, abridged, join, quoted
from grunt_rules.text.errors import InputError

_NO_TABLE = Text(
    "не найдено ни одной знакомой таблицы с данными; столбцы можно указать через --map ЗАГОЛОВОК=ПОЛЕ",
    "no table with data that we know was found; --map HEADER=FIELD says what a column is",
)


def read_files(files: list[File], book: RuleBook, settings: Settings, progress: Progress) -> Submission:
    data, matcher = Submission(), Matcher(book, settings.map)
    reader = FileReader(matcher, data, settings.sheet)
    blocks: list[Block] = []
    exports = {file.name.lower().removesuffix(".gxl") for file in files if file.suffix == ".gxl"}
    for file in files:
        if file.name.rpartition("/")[2] == SETTINGS_FILE or (not file.is_named and is_our_report(file)):
            continue
        progress(Text("Чтение: ", "Reading: ") + file.name)
        origin = Origin(file.name)
        if not file.is_named and file.suffix not in TABLE_SUFFIXES | MAYBE_SUFFIXES:
            data.passed_over.append(
                Remark(origin, Text("файлы этого типа не читаются", "files of this type are not read"))
            )
            continue
        if file.suffix in BINARY_SUFFIXES and file.name.lower().removesuffix(file.suffix) in exports:
            data.passed_over.append(Remark(origin, Text("прочитана его выгрузка .gxl", "its .gxl export was read")))
            continue
        problems, sheets = len(data.problems), len(reader.sheets_seen)
        try:
            content = file.read()
            data.hashes[file.name] = hashlib.sha256(content).hexdigest()
            blocks += (found := reader.read(file.name, content))
        except InputError as error:
            data.problems.append(Remark(origin, error.text, rule=BAD_FILE))
            continue
        is_unchosen = (
            settings.sheet and len(reader.sheets_seen) > sheets and settings.sheet not in reader.sheets_seen[sheets:]
        )
        if not found and not is_unchosen and len(data.problems) == problems:
            is_expected = file.is_named or file.suffix in TABLE_SUFFIXES
            (data.problems if is_expected else data.passed_over).append(Remark(origin, _NO_TABLE, rule=DOUBT))
    if settings.sheet and settings.sheet not in reader.sheets_seen and (reader.sheets_seen or not data.problems):
        problem = Text("нет листа {name}; есть: {known}", "there is no sheet {name}; there are: {known}")
        known = abridged(map(quoted, reader.sheets_seen), 20) or Text("файлы без листов", "only files without sheets")
        raise InputError(problem.format(name=quoted(settings.sheet), known=known))
    finish(blocks, book, matcher, data)
    return data


def finish(blocks: list[Block], book: RuleBook, matcher: Matcher, data: Submission) -> None:
    assemble(blocks, book, data)
    if not data.tables:
        reasons = [_placed(each) for each in data.problems or data.passed_over][:10]
        raise InputError(
            join("\n", reasons)
            if data.problems
            else join("\n", [Text("нечего проверять", "nothing to check"), *reasons])
        )
    if matcher.unused:
        problem = Text("--map: нет столбца с заголовком {headers}", "--map: no column is headed {headers}")
        raise InputError(problem.format(headers=abridged(map(quoted, matcher.unused.values()))))


def _placed(remark: Remark) -> Text:
    line = Text(", строка {n}", ", row {n}").format(n=remark.line) if remark.line else NOTHING
    return Text.same(", ".join(filter(None, [remark.origin.file, remark.origin.sheet]))) + line + ": " + remark.text
