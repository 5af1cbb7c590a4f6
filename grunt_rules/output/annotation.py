"""Copies of the user's own workbooks, with each offending cell coloured and commented."""

import re
import warnings
from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

from grunt_rules.config.resources import REPORT_MARK
from grunt_rules.findings.run import KINDS, Run
from grunt_rules.findings.schema import Finding
from grunt_rules.formats.files import File
from grunt_rules.formats.own_reports import provenance
from grunt_rules.output import labels
from grunt_rules.output.saving import save
from grunt_rules.text.bilingual import Lang, Progress, Text, printable
from grunt_rules.text.errors import InputError

_COLOURS = {"error": "F4B6B0", "warning": "FCE3A1", "note": "D6E6F5", "waived": "DDDDDD"}
Marks = dict[tuple[str, str], list[Finding]]  # by sheet and cell


def annotate_copies(
    run: Run, files: list[File], paths: Sequence[Path], folder: Path, progress: Progress
) -> Iterator[Text]:
    """Says what it wrote."""
    marks: dict[str, Marks] = {}
    for finding in (each for each in run.findings if each.status == "fail"):
        # A finding with no column, such as one that is absent, is put at the start of its first row.
        located = [each for each in finding.locations if each.column] or finding.locations[:1]
        for at in (each for each in located if each.sheet and each.row):
            marks.setdefault(at.file, {}).setdefault((at.sheet or "", f"{at.column or 'A'}{at.row}"), []).append(
                finding
            )
    workbooks = [
        each
        for each in files
        if each.name in run.data.hashes and each.name in {read.origin.file for read in run.data.readings}
    ]
    for file in workbooks:
        if file.suffix not in (".xlsx", ".xlsm"):
            yield from [
                Text("{name}: пометки ставятся только в xlsx", "{name}: only xlsx files are marked").format(
                    name=file.name
                )
            ] * (file.name in marks)
            continue
        # A name from inside a zip must not lead out of the folder.
        target = folder.joinpath(
            *(re.sub(r'[<>:"|?*\\\x00-\x1f]', "_", part) for part in file.name.split("/") if part.strip(". "))
        )
        if target.exists() and (
            any(each.is_file() and target.samefile(each) for each in paths)
            or not provenance(target.name, target.read_bytes())
        ):
            problem = Text(
                "{path}: это ваш файл или копия, которую уже правили; укажите другую папку",
                "{path} is your own file, or a copy that has been edited; choose another folder",
            )
            raise InputError(problem.format(path=target))
        progress(Text("Пометки: ", "Marking: ") + file.name)
        save(target, _marked(file, marks.get(file.name, {}), run.lang))
        yield Text("Записано: ", "Written: ") + str(target)
    if not any(each.suffix in (".xlsx", ".xlsm") for each in workbooks):
        yield Text(
            "Среди проверенных файлов нет xlsx, пометки не ставились",
            "There is no xlsx among the files, so nothing was marked",
        )


def _marked(file: File, marks: Marks, lang: Lang) -> bytes:
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(BytesIO(file.read()), keep_vba=file.suffix == ".xlsm", rich_text=True)
    except Exception:  # openpyxl is stricter than the reader, and fails in many ways
        raise InputError(
            Text("{name}: копию с пометками сделать не удалось", "{name}: a marked copy could not be made").format(
                name=file.name
            )
        ) from None
    for (title, address), findings in marks.items():
        cell = _anchor(workbook[title], address)
        kind = min(map(labels.kind_of, findings), key=KINDS.index)
        said = [cell.comment.text] if cell.comment else []
        for each in findings:
            heading = ", ".join(filter(None, [labels.KINDS[labels.kind_of(each)](lang), each.rule, each.citation]))
            said.append("\n".join(filter(None, [heading, each.message, each.waived or each.advice])))
        text = printable("\n\n".join(dict.fromkeys(said)))
        cell.fill = PatternFill("solid", fgColor=_COLOURS[kind])
        cell.comment = Comment(text, "grunt", width=420, height=min(60 + len(text) // 2, 500))
    # Excel replaces this on saving, and from then on the copy counts as the user's own file.
    workbook.properties.lastModifiedBy = REPORT_MARK
    workbook.save(stream := BytesIO())
    return stream.getvalue()


def _anchor(sheet: Any, address: str) -> Any:
    merged = next((each for each in sheet.merged_cells.ranges if address in each), None)
    return sheet.cell(merged.min_row, merged.min_col) if merged else sheet[address]
