"""The report formats, by file extension. Each imports what it needs only when it is asked for."""

from collections.abc import Callable

from grunt_rules.findings.run import Run
from grunt_rules.formats.own_reports import sealed
from grunt_rules.output import json_text


def _json(run: Run) -> bytes:
    return json_text.as_bytes(json_text.of_result(run))


def _xlsx(run: Run) -> bytes:
    from grunt_rules.output import workbook

    return workbook.report(run)


def _named_xlsx(run: Run) -> bytes:
    from grunt_rules.output import workbook

    return workbook.report(run, tables_first=True)


def _html(run: Run) -> bytes:
    from grunt_rules.output import html

    return sealed(html.report(run).encode())


def _pdf(run: Run) -> bytes:
    from grunt_rules.output.remarks import pdf

    return sealed(pdf.report(run))


def _docx(run: Run) -> bytes:
    from grunt_rules.output.remarks import word

    return sealed(word.report(run))


REPORTS: dict[str, Callable[[Run], bytes]] = {
    ".html": _html,
    ".xlsx": _xlsx,
    ".docx": _docx,
    ".pdf": _pdf,
    ".json": _json,
}
NAMED_TABLES: dict[str, Callable[[Run], bytes]] = REPORTS | {".xlsx": _named_xlsx}
