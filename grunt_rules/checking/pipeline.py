"""From files and settings to a finished run."""

from collections.abc import Callable, Sequence
from pathlib import Path

from grunt_rules.checking.doubt import withdraw_guesses_that_accuse
from grunt_rules.checking.pins import harmless_pins
from grunt_rules.config import settings as stored_settings
from grunt_rules.config.resources import SETTINGS_FILE
from grunt_rules.config.settings import AUTO, DEFAULT_EDITION, Settings
from grunt_rules.dataset.intake import read_files
from grunt_rules.dataset.submission import Submission
from grunt_rules.dataset.supplied_values import supply
from grunt_rules.findings import editions
from grunt_rules.findings.run import Run
from grunt_rules.formats import files
from grunt_rules.formats.files import File
from grunt_rules.language.loader import load
from grunt_rules.language.model import RuleBook
from grunt_rules.text.bilingual import Lang, Progress, Text, silent
from grunt_rules.text.errors import InputError


def find_files(paths: Sequence[Path]) -> list[File]:
    """With the grunt.toml that lies beside a file that was named."""
    if not paths:
        raise InputError(Text("не указано, что проверять", "nothing to check was named"))
    beside = [path.parent / SETTINGS_FILE for path in paths if path.is_file() and path.suffix.lower() != ".zip"]
    return list(files.find([*paths, *[path for path in beside if path.is_file()][:1]]))


def settings_file(found: Sequence[File]) -> File | None:
    """The topmost one."""
    candidates = (file for file in found if file.name.rpartition("/")[2] == SETTINGS_FILE)
    return min(candidates, key=lambda each: each.name.count("/"), default=None)


def own_settings(found: Sequence[File]) -> Settings:
    file = settings_file(found)
    return stored_settings.parse(file.name, file.read()) if file else Settings()


def run_paths(
    paths: Sequence[Path],
    asked: Settings,
    rules: Sequence[Path],
    lang: Lang,
    waivers: bool = True,
    progress: Progress = silent,
) -> Run:
    found = find_files(paths)
    stored = own_settings(found)
    if waivers:
        return run_files(found, asked.over(stored), rules, lang, progress)
    if stored.read:
        strict = asked.over(stored.without_leniency())
        book = load(strict.edition or DEFAULT_EDITION, rules)
        stored = stored.model_copy(update={"read": harmless_pins(found, book, strict, progress)})
    run = run_files(found, asked.over(stored.without_leniency()), rules, lang, progress)
    # Which of the submitter's columns are read against their own headers shows only once the files are read.
    if hiding := run.data.overruled.keys() - asked.map.keys():
        return run_files(found, asked.over(stored.without_leniency(hiding)), rules, lang, progress)
    return run


def run_files(
    found: list[File], settings: Settings, rules: Sequence[Path], lang: Lang, progress: Progress = silent
) -> Run:
    """With exactly these settings, whatever grunt.toml says."""
    run = run_reading(lambda book: read_files(found, book, settings, progress), settings, rules, lang)
    progress(Text("Проверка по правилам", "Applying the rules"))
    _ = run.counts  # while progress is still being shown
    return run


def run_reading(read: Callable[[RuleBook], Submission], settings: Settings, rules: Sequence[Path], lang: Lang) -> Run:
    """Which edition the data follow shows only once they are read; if it is another, they are read again by it."""
    data = read(book := load(settings.edition or DEFAULT_EDITION, rules))
    if settings.edition == AUTO and (followed := editions.followed(book, data).edition) != book.edition:
        data = read(book := load(followed, rules))
    return finished(book, data, settings, lang)


def finished(book: RuleBook, data: Submission, settings: Settings, lang: Lang) -> Run:
    supply(settings.set, book, data)
    recorded = AUTO if settings.edition == AUTO else book.edition
    withdraw_guesses_that_accuse(book, data, lang)
    return Run(book, data, settings.model_copy(update={"edition": recorded}), lang)
