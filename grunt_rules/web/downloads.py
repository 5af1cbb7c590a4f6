"""What the page offers to save."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import PurePosixPath
from urllib.parse import quote

from starlette.responses import Response

from grunt_rules.config.resources import SETTINGS_FILE
from grunt_rules.output import writers
from grunt_rules.output.marked_copy.copies import Workbook
from grunt_rules.text.bilingual import NOTHING, Lang, Text, printable

_REPORTS = {
    ".docx": (Text("Замечания в Word", "Remarks in Word"), Text("с графой для ответа", "with a column for replies")),
    ".pdf": (Text("Замечания в PDF", "Remarks in PDF"), Text("для печати и подписи", "to print and sign")),
    ".xlsx": (Text("Отчёт в Excel", "Report in Excel"), Text("замечания и расчёты", "findings and results")),
    ".html": (Text("Отчёт для браузера", "Report for a browser"), Text("одним файлом", "as one file")),
    ".json": (Text("Результат в JSON", "Result in JSON"), Text("для других программ", "for other programs")),
}
_MARKED = Text("Книга с пометками", "Marked workbook")
_ONLY_VALUES = Text(": только значения, без формул", ": values only, with no formulas")


@dataclass(frozen=True)
class Download:
    path: str  # under the upload's own
    title: Text
    note: Text


def offered(workbooks: list[Workbook]) -> list[Download]:
    marked = [
        Download(
            f"marked/{index}", _MARKED, Text.same(each.file.name) + (_ONLY_VALUES if each.is_converted else NOTHING)
        )
        for index, each in enumerate(workbooks)
    ]
    suffixes = (each for each in dict.fromkeys([*_REPORTS, *writers.REPORTS]) if each in writers.REPORTS)
    reports = [
        Download(f"report{each}", *_REPORTS.get(each, (Text.same(each[1:].upper()), NOTHING)))
        for each in suffixes
        if each != ".pdf" or find_spec("typst")
    ]
    kept = Text("положите в папку с материалами", "keep it beside the files")
    return [*marked, *reports, Download(SETTINGS_FILE, Text("Настройки", "Settings"), kept)]


def marked_name(workbook: Workbook, lang: Lang) -> str:
    """Not the original's name, so that saving it beside the original replaces nothing."""
    return PurePosixPath(workbook.file.name).stem + Text(" (пометки)", " (marked)")(lang) + workbook.suffix


def attachment(content: bytes, name: str) -> Response:
    encoded = quote(printable(name), safe="", errors="replace")
    named = f'filename="{name}"' if encoded == name else f"filename*=UTF-8''{encoded}"
    return Response(
        content, media_type="application/octet-stream", headers={"Content-Disposition": f"attachment; {named}"}
    )
