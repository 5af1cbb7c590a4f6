"""The public functions, and what they return."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grunt_rules.checking.pipeline import finished, run_paths, run_reading
from grunt_rules.config.settings import DEFAULT_EDITION, Aside, Settings, flattened
from grunt_rules.dataset.intake import finish
from grunt_rules.dataset.programmatic import read_frames, typed_block
from grunt_rules.dataset.submission import Submission
from grunt_rules.findings import account
from grunt_rules.findings.classification import describe
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import ClassificationDocument, Verdict
from grunt_rules.formats.page import Origin
from grunt_rules.language.loader import load
from grunt_rules.language.model import RuleBook, Table
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.text.bilingual import Lang, Text
from grunt_rules.text.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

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
        return account.document(self._run)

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
    waivers: bool = True,
    aside: Iterable[str] = (),
) -> Result:
    """Check files, folders and zips, or `{table name: DataFrame}`.

    The keywords are the command's flags. Without `edition`, it is the one in grunt.toml, or else "82";
    "auto" takes the one that the files follow.
    With `waivers=False`, the waivers and changed parameters in the submission's own grunt.toml are ignored.
    Raises `InputError` when the input is unusable or there is nothing to check.
    """
    with speaking(lang):
        asked = Settings(
            edition=edition and str(edition),
            sheet=sheet,
            map=dict(map or {}),
            set=dict(flattened(set or {})),
            aside=[Aside.parse(each) for each in ([aside] if isinstance(aside, str) else aside)],
        )
        if hasattr(source, "columns"):
            problem = Text(
                'укажите имя таблицы: check({"samples": frame})', 'name the table: check({"samples": frame})'
            )
            raise InputError(problem)
        if isinstance(source, Mapping):
            return Result(run_reading(lambda book: read_frames(source, book, asked), asked, as_paths(rules), lang))
        return Result(run_paths(as_paths(source), asked, as_paths(rules), lang, waivers))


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
        if not len(values):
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


def audit(
    folder: str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    executor: Executor | None = None,
    edition: str | None = None,
    lang: Lang = "ru",
    rules: Paths = (),
    waivers: bool = True,
) -> pd.DataFrame:
    """Check each subfolder and zip of a folder, and write their reports and an index. Returns the index, worst first.

    Without an executor it starts a process a core, so a script must call it under `if __name__ == "__main__":`.
    Another executor's workers must see both folders under the same paths.
    """
    import pandas as pd

    from grunt_rules.auditing.archive import Options, audit_archive

    with speaking(lang):
        options = Options(edition, lang, tuple(path.absolute() for path in as_paths(rules)), waivers)
        return pd.DataFrame(
            [each.model_dump() for each in audit_archive(Path(folder), Path(output), options, executor)]
        )


def _one_sample(values: Mapping[str, Any], book: RuleBook, settings: Settings, lang: Lang) -> tuple[Run, Table]:
    table = next(each for each in book.tables.values() if each.naming)
    data, matcher = Submission(), Matcher(book, {})
    block = typed_block(table, {str(name): [value] for name, value in values.items()}, matcher, Origin(""))
    finish([block], book, matcher, data)
    if data.problems:
        raise InputError(data.problems[0].text)
    return finished(book, data, settings, lang), table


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
