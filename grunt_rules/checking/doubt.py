"""No error rests on a reading that we are not sure of.

A column whose header has unknown words is read on trust. If an error would go away without it, it becomes a question.
"""

from dataclasses import replace

import numpy as np

from grunt_rules.core.arrays import full
from grunt_rules.core.function import unknown_like
from grunt_rules.dataset import ledger
from grunt_rules.dataset.columns import TableData
from grunt_rules.dataset.submission import Guess, Submission
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.language.model import Check, RuleBook
from grunt_rules.recognition.choosing.questions import MAP_IT
from grunt_rules.text.bilingual import Lang, Text, quoted

# A check that passes with the column in so many rows, and in so many times more than it fails, has borne it out.
_FEWEST_PASSES, _PASSES_TO_A_FAILURE = 3, 2
_QUESTION = Text(
    "{header}: похоже, что это {field}, но тогда не выполняется требование {title}. Значения не приняты в расчёт: "
    "уточните заголовок или укажите поле на странице проверки",
    "{header} looks like {field}, but then the requirement {title} is not met. Its values were not used: "
    "make its header clearer, or choose its field on the checking page",
)
Counts = dict[Check, tuple[int, int]]  # rows that fail, and rows that pass


def withdraw_guesses_that_accuse(book: RuleBook, data: Submission, lang: Lang) -> None:
    if not data.guesses:
        return
    errors = [each for each in book.checks.values() if each.severity == "error"]
    counts = _failing(errors, Evaluator(book, data, lang))
    alike: dict[object, list[Guess]] = {}
    for guess in data.guesses:
        alike.setdefault((guess.raw.binding.field, guess.raw.origin.header), []).append(guess)
    accusing = []
    for guesses in alike.values() if counts else ():
        without = Evaluator(book, replace(data, tables=_without(guesses, data.tables)), lang)
        if check := next((each for each in counts if _rests_on_it(counts[each], _counted(each, without))), None):
            accusing.append((guesses, check))
    for guesses, check in accusing:
        data.tables = _without(guesses, data.tables)
        for guess in guesses:
            _ask(guess, check)
        data.problems += ledger.findings(filter(None, (each.raw.entry for each in guesses)))


def _counted(check: Check, evaluator: Evaluator) -> tuple[int, int]:
    if not (size := evaluator.table(check.table).size):
        return 0, 0
    return int(full(evaluator.failed(check), size).sum()), int(full(evaluator.passed(check), size).sum())


def _failing(checks: list[Check], evaluator: Evaluator) -> Counts:
    return {each: counts for each in checks if (counts := _counted(each, evaluator))[0]}


def _rests_on_it(with_it: tuple[int, int], without: tuple[int, int]) -> bool:
    failures, passes = with_it[0] - without[0], with_it[1] - without[1]
    return failures > 0 and not (passes >= _FEWEST_PASSES and passes > failures * _PASSES_TO_A_FAILURE)


def _without(guesses: list[Guess], tables: dict[str, TableData]) -> dict[str, TableData]:
    """Marked as at fault, so that what depends on them is undetermined and raises nothing further."""
    name, rows = guesses[0].raw.binding.field.name, tables.get(guesses[0].table)
    if rows is None or name not in rows.columns:
        return tables
    column = rows.columns[name]
    is_guessed = np.isin(column.origin, np.concatenate([each.origins.ravel() for each in guesses]))
    values = np.where(is_guessed, unknown_like(column.values), column.values)
    blank = replace(column, values=values, faulty=column.faulty | is_guessed, side=column.side * ~is_guessed)
    return tables | {guesses[0].table: replace(rows, columns=rows.columns | {name: blank})}


def _ask(guess: Guess, check: Check) -> None:
    raw, own = guess.raw, guess.raw.binding.field
    question = _QUESTION.format(header=quoted(raw.origin.header), field=quoted(own.title), title=quoted(check.title))
    if raw.entry:
        raw.entry.becomes("unread", question)
        raw.entry.hint = MAP_IT.format(field=quoted(own.title), key=raw.origin.header, name=own.name)
    guess.reading.columns = [
        replace(each, field=None, nearest=own.name)
        if (each.header, each.field) == (raw.origin.header, own.name)
        else each
        for each in guess.reading.columns
    ]
