"""The report formats, by file extension. Each imports what it needs only when it is asked for."""

from collections.abc import Callable

from grunt_rules.engine.run import Run
from grunt_rules.output.saving import as_json


def _json(run: Run) -> bytes:
    return as_json(run.document()).encode()


def _xlsx(run: Run) -> bytes:
    from grunt_rules.output import workbook

    return workbook.report(run)


def _named_xlsx(run: Run) -> bytes:
    from grunt_rules.output import workbook

    return workbook.report(run, tables_first=True)


REPORTS: dict[str, Callable[[Run], bytes]] = {".xlsx": _xlsx, ".json": _json}
NAMED_TABLES: dict[str, Callable[[Run], bytes]] = {".xlsx": _named_xlsx, ".json": _json}
