"""The public functions, and what they return."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grunt_rules import settings as stored_settings
from grunt_rules.data import Origin, Submission
from grunt_rules.documents import ClassificationDocument, Verdict
from grunt_rules.engine.classification import describe
from grunt_rules.engine.run import Run
from grunt_rules.errors import InputError
from grunt_rules.language.loader import load
from grunt_rules.language.model import RuleBook, Table
from grunt_rules.readers import files
from grunt_rules.readers.direct import read_frames, typed_block
from grunt_rules.readers.matching import Matcher
from grunt_rules.readers.submission import finish, read_files
from grunt_rules.readers.supplying import supply
from grunt_rules.resources import SETTINGS_FILE
from grunt_rules.settings import DEFAULT_EDITION, Settings, flattened
from grunt_rules.text import Lang, Text

if TYPE_CHECKING:
    import pandas as pd

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class Result:
    """What `check` found."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.verdict: Verdict = run.verdict

    @cached_property
    def findings(self) -> pd.DataFrame:
        """A row a finding."""
        from grunt_rules.output import frames

        return frames.findings(self._run)

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The tables that were read, in the fields' own units, with derived values and names."""
        from grunt_rules.output import frames

        return frames.Tables(self._run)

    def to_dict(self) -> dict[str, Any]:
        """What `grunt check --format json` prints."""
        return self._run.document()

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {dict(self._run.counts)}>"


class Classification:
    """What `classify` made of one sample."""

    def __init__(self, run: Run, document: ClassificationDocument) -> None:
        self._run, self._document = run, document

    @property
    def name(self) -> str | None:
        return self._document.name

    def to_dict(self) -> dict[str, Any]:
        """What `grunt classify --format json` prints."""
        return self._document.model_dump()

    def __repr__(self) -> str:
        return f"<Classification {self.name!r}>"


def check(
    source: Paths | Mapping[str, pd.DataFrame],
    *,
    edition: str | None = None,
    sheet: str | None = None,
    lang: Lang = "ru",
    rules: Paths = (),
    map: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
) -> Result:
    """Check files, folders and zips, or `{table name: DataFrame}`.

    The keywords are the command's flags. Without `edition`, it is the one in grunt.toml, or else "82".
    Raises `InputError` when the input is unusable or there is nothing to check.
    """
    with speaking(lang):
        asked = Settings(edition=edition, sheet=sheet, map=dict(map or {}), set=dict(flattened(set or {})))
        if isinstance(source, Mapping):
            book = rule_book(edition, rules)
            return Result(_run(book, read_frames(source, book, asked), asked, lang))
        paths = as_paths(source)
        if not paths:
            raise InputError(Text("не указано, что проверять", "nothing to check was named"))
        found = list(files.find(paths))
        settings = asked.over(_stored(paths, found))
        book = rule_book(settings.edition, rules)
        return Result(_run(book, read_files(found, book, settings), settings, lang))


def classify(
    values: Mapping[str, Any],
    *,
    edition: str = DEFAULT_EDITION,
    lang: Lang = "ru",
    rules: Paths = (),
    set: Mapping[str, Any] | None = None,
) -> Classification:
    """Name one sample from its values, such as `{"w": 24, "wL": "35,2", "wP": 19}`."""
    with speaking(lang):
        if not values:
            raise InputError(Text("не задано ни одного значения", "no values were given"))
        settings = Settings(set=dict(flattened(set or {})))
        book = rule_book(edition, rules)
        run, table = _one_sample(values, book, settings, lang)
        document = describe(run, table)
        for other in (each for each in book.editions if each != book.edition):
            other_run, other_table = _one_sample(values, rule_book(other, rules), settings, lang)
            if other_table.naming and (name := other_run.plain(other_table.naming)[0]) != document.name:
                document.other_editions[other] = name
        return Classification(run, document)


def _one_sample(values: Mapping[str, Any], book: RuleBook, settings: Settings, lang: Lang) -> tuple[Run, Table]:
    table = next(each for each in book.tables.values() if each.naming)
    data, matcher = Submission(), Matcher(book, {})
    block = typed_block(table, {str(name): [value] for name, value in values.items()}, matcher, Origin(""))
    finish([block], book, matcher, data)
    if data.problems:
        raise InputError(data.problems[0].text)
    return _run(book, data, settings, lang), table


@contextmanager
def speaking(lang: Lang) -> Iterator[None]:
    if lang not in ("ru", "en"):
        raise InputError(Text.same(f"lang: ru | en ({lang!r})"))
    try:
        yield
    except InputError as error:
        error.lang = lang
        raise


def as_paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(each) for each in paths]


def rule_book(edition: str | None, rules: Paths) -> RuleBook:
    return load(str(edition or DEFAULT_EDITION), as_paths(rules))


def _run(book: RuleBook, data: Submission, settings: Settings, lang: Lang) -> Run:
    supply(settings.set, book, data)
    return Run(book, data, lang)


def _stored(paths: list[Path], found: list[files.File]) -> Settings:
    """The topmost grunt.toml of the submission, or the one beside a file that was named."""
    beside = [path.parent / SETTINGS_FILE for path in paths if path.is_file() and path.suffix.lower() != ".zip"]
    candidates = [file for file in found if file.name.rpartition("/")[2] == SETTINGS_FILE]
    candidates += (
        files.find([path for path in beside if path.is_file()][:1]) if any(path.is_file() for path in beside) else []
    )
    file = min(candidates, key=lambda each: each.name.count("/"), default=None)
    return stored_settings.parse(file.name, file.read()) if file else Settings()
