"""The index of an audited archive, as a page and as a workbook."""

from pathlib import Path
from urllib.parse import quote

from grunt_rules.auditing.repeats import Shared
from grunt_rules.auditing.worker import REPORT, Summary
from grunt_rules.formats.own_reports import sealed
from grunt_rules.output import labels
from grunt_rules.output.saving import save
from grunt_rules.text.bilingual import Lang, Text

REPORTS_FOLDER, PAGE, WORKBOOK = "reports", "index.html", "index.xlsx"
VERDICTS = {**labels.VERDICTS, "broken": Text("Проверить не удалось", "Could not be checked")}
_COUNTS = {
    "errors": Text("Ошибки", "Errors"),
    "warnings": Text("Предупреждения", "Warnings"),
    "notes": Text("Замечания", "Notes"),
    "undetermined": Text("Не проверено", "Not checked"),
    "unread": Text("Не прочитано", "Unread"),
    "waived": Text("Исключения", "Waived"),
    "repeats": Text("Совпадения с другими", "Shared with others"),
}


def write(
    output: Path, title: str, summaries: list[Summary], shared: list[Shared], loose: list[str], lang: Lang
) -> None:
    from grunt_rules.output.jinja import render
    from grunt_rules.output.spreadsheet.book import Book

    links = {each.submission: f"{REPORTS_FOLDER}/{quote(each.submission)}/{REPORT}" for each in summaries}
    page = render(
        "index.html",
        lang,
        title=title,
        summaries=summaries,
        shared=shared,
        loose=loose,
        links=links,
        counts=_COUNTS,
        verdicts=VERDICTS,
    )
    save(output / PAGE, sealed(page.encode()))
    book, name = Book(lang), Text("Материалы", "Submission")
    book.add(
        Text("Материалы", "Submissions"),
        [
            (name, 36),
            (Text("Итог", "Verdict"), 42),
            *((each, 17) for each in _COUNTS.values()),
            (Text("Примечание", "Remark"), 70),
        ],
        (
            [each.submission, VERDICTS[each.verdict], *(getattr(each, key) for key in _COUNTS), each.message]
            for each in summaries
        ),
    )
    book.add(
        Text("Совпадения", "Shared data"),
        [
            (Text("Правило", "Rule"), 16),
            (name, 30),
            (Text("С чем совпадает", "Shared with"), 30),
            (Text("Что совпадает", "Evidence"), 100),
        ],
        ([each.rule, each.submission, each.other, each.message] for each in shared),
    )
    save(output / WORKBOOK, book.content())
