"""Naming soils from values that are typed into the page or pasted from a spreadsheet."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from grunt_rules import api
from grunt_rules.checking.pipeline import run_files, run_reading
from grunt_rules.config.settings import Settings
from grunt_rules.dataset.intake import finish
from grunt_rules.dataset.programmatic import typed_block
from grunt_rules.dataset.submission import Submission
from grunt_rules.findings import account, editions
from grunt_rules.findings.classification import describe
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Finding
from grunt_rules.formats import delimited
from grunt_rules.formats.files import File
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import RuleBook, Table
from grunt_rules.output import arrangement, plots
from grunt_rules.output.jinja import render
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.headers.tokens import take_apart
from grunt_rules.recognition.remarks import UNCHECKED, UNREAD
from grunt_rules.text.bilingual import Lang, Text, quoted
from grunt_rules.text.errors import InputError
from grunt_rules.web import forms

_MOST_ROWS = 500  # the answer is written afresh at each keystroke; a whole survey is for the check
_MOST_COLUMNS = 200
_NUMBER = re.compile(r"[-−]?\d+([.,]\d+)?")
_PASTED = "pasted.csv"
_TOO_MANY = Text(
    "Здесь можно вставить до {rows} строк и {columns} столбцов. Таблицу побольше загрузите в разделе «Проверка».",
    "Up to {rows} rows and {columns} columns can be pasted here. Upload a larger table under “Check”.",
).format(rows=_MOST_ROWS, columns=_MOST_COLUMNS)
_NO_SIZES = Text(
    "Размер частиц {sizes} не понят. Запишите его в миллиметрах: «2–1», «>10» или «<0,1».",
    "The size {sizes} was not understood. Write it in millimetres: “2–1”, “>10” or “<0.1”.",
)
_TWICE = Text("Фракция {sizes} указана дважды.", "The fraction {sizes} is given twice.")
_SAME_CHOICE = Text("Для двух столбцов выбран один показатель.", "Two columns are given the same meaning.")


class Typed(BaseModel):
    """Every other key is a field."""

    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True)

    edition: str | None = None
    fractions: list[tuple[str, str]] = []  # sizes and share


class Pasted(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    edition: str | None = None
    rows: str
    columns: list[str] = []  # what the user says each is, where there is no header


def of_typed(asked: Typed, edition: str, rules: Sequence[Path], lang: Lang) -> str:
    values = {name: str(value) for name, value in (asked.model_extra or {}).items() if str(value).strip()}
    units = api.rule_book(edition, rules).units
    for sizes, share in (each for each in asked.fractions if each[1].strip()):
        if not take_apart(sizes, units).band:
            raise InputError(_NO_SIZES.format(sizes=quoted(sizes)))
        if sizes in values:
            raise InputError(_TWICE.format(sizes=quoted(sizes)))
        values[sizes] = share
    result = api.classify(values, edition=edition, lang=lang, rules=rules)
    return render("web/name.html", lang, named=result._document, **_shown(result._run))


def of_pasted(asked: Pasted, edition: str, rules: Sequence[Path], lang: Lang) -> dict[str, str]:
    """The answer, and a question about the columns if no header says what they are. Their order is never guessed."""
    text = "sep=\t\n" + asked.rows  # as a spreadsheet copies cells; a comma is decimal
    rows = [{at: str(cell) for at, cell in row.items()} for row in delimited.read(_PASTED, text).rows if row]
    width = max((max(row) + 1 for row in rows), default=0)
    if len(rows) > _MOST_ROWS or width > _MOST_COLUMNS:
        raise InputError(_TOO_MANY)
    settings = Settings(edition=edition)
    if run := _by_headers(text, settings, rules, lang):
        return {"question": "", "answer": _answer(run)}
    start = next((at for at, row in enumerate(rows) if any(map(_NUMBER.fullmatch, row.values()))), 0)
    columns = [[row.get(at, "") for row in rows] for at in range(width)]
    chosen = [*asked.columns, *[""] * width][:width]
    table = forms.named_table(api.rule_book(edition, rules))
    fields = [table.fields[name] for name in table.identity if name in table.fields] + forms.lookup_fields(rules)
    question = render("web/paste.html", lang, columns=columns, chosen=chosen, fields=fields)
    given = {name: column[start:] for name, column in zip(chosen, columns, strict=True) if name}
    if len(given) < sum(map(bool, chosen)):
        raise InputError(_SAME_CHOICE)
    if not given:
        return {"question": question, "answer": ""}
    run = run_reading(lambda book: _by_choice(given, book), settings, rules, lang)
    return {"question": question, "answer": _answer(run)}


def _by_headers(text: str, settings: Settings, rules: Sequence[Path], lang: Lang) -> Run | None:
    try:
        run = run_files([File(_PASTED, lambda: text.encode(errors="replace"), is_named=True)], settings, rules, lang)
    except InputError:
        return None
    return run if run.size(forms.named_table(run.book)) else None


def _by_choice(columns: dict[str, list[str]], book: RuleBook) -> Submission:
    data, matcher = Submission(), Matcher(book, {})
    finish([typed_block(forms.named_table(book), columns, matcher, Origin(""))], book, matcher, data)
    return data


def _answer(run: Run) -> str:
    table = forms.named_table(run.book)
    left = [column.header or column.column for each in run.data.readings for column in each.columns if not column.field]
    shown = _shown(run) | {"left_out": left, "has_unread": any(each.fate == "unread" for each in run.data.ledger)}
    if run.size(table) == 1:
        return render("web/name.html", run.lang, named=describe(run, table), **shown)
    notes = [*(each.message for each in account.assumptions(run)), *editions.notices(run)]
    return render("web/names.html", run.lang, rows=_names(run, table), notes=notes, **shown)


def _names(run: Run, table: Table) -> list[tuple[str, str]]:
    assert table.naming
    ids = arrangement.texts(run, table.quantities[table.identity[0]])
    names = arrangement.texts(run, table.naming)
    return [(id or str(number), name) for number, (id, name) in enumerate(zip(ids, names, strict=True), 1)]


def _is_told(finding: Finding) -> bool:
    """A cell that could not be read must not pass for one that was used."""
    is_bad_cell = finding.rule.startswith("input.") and finding.rule not in (UNREAD.id, UNCHECKED.id)
    return is_bad_cell or (finding.status == "fail" and finding.severity != "note")


def _shown(run: Run) -> dict[str, Any]:
    return {
        "book": run.book,
        "ranks": run.book.terms["ranks"].by_id,
        "charts": list(plots.figures(run)),
        "told": [each for each in run.findings if _is_told(each)],
        "left_out": [],
        "has_unread": False,
    }
