"""Which workbooks get a copy, what is marked in each, and where it is written."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from grunt_rules.findings.run import Run
from grunt_rules.formats.files import File, read_path
from grunt_rules.formats.opening import is_package, is_pdf, open_pages
from grunt_rules.formats.own_reports import provenance, sealed
from grunt_rules.formats.page import column_index, is_lettered
from grunt_rules.output import labels
from grunt_rules.output.marked_copy.marking import Mark, mark
from grunt_rules.output.marked_copy.package import CONTENT_TYPES, Package
from grunt_rules.output.marked_copy.values import of_values
from grunt_rules.output.saving import save
from grunt_rules.text.bilingual import NOTHING, Lang, Progress, Text, abridged, quoted
from grunt_rules.text.errors import InputError

_Marks = dict[str, list[Mark]]  # by the sheet's title
_ONLY_VALUES = Text(
    " (только значения из {name}, без формул и оформления)",
    " (only the values of {name}, without formulas or formatting)",
)
_LEFT_OUT = Text("; непрочитанное в копию не вошло: {places}", "; what could not be read is left out: {places}")


class Workbook(NamedTuple):
    file: File
    suffix: str  # of its copy
    is_converted: bool


def annotate_copies(
    run: Run, files: list[File], paths: Sequence[Path], folder: Path, progress: Progress
) -> Iterator[Text]:
    """Says what it wrote."""
    marks = _marks(run)
    checked = _checked(run, files, marks)
    workbooks = [workbook for each in checked if (workbook := _as_workbook(each))]
    targets = _targets(workbooks, folder)
    for target in targets.values():
        _check_replaceable(target, [*paths, *(each.path for each in checked if each.path)])
    for file in checked:
        if file.name in marks and file.name not in targets:
            yield Text(
                "{name}: пометки ставятся только в книгах xlsx, xlsb, xls и ods",
                "{name}: only xlsx, xlsb, xls and ods workbooks are marked",
            ).format(name=file.name)
    for workbook in workbooks:
        name = workbook.file.name
        progress(Text("Пометки: ", "Marking: ") + name)
        try:
            content, caveat = _marked(workbook, marks.get(name, {}), run.lang)
        except InputError as error:
            problem = Text(
                "{name}: копию с пометками сделать не удалось: ", "{name}: a marked copy could not be made: "
            )
            raise InputError(problem.format(name=name) + error.text) from None
        save(targets[name], content)
        yield Text("Записано: ", "Written: ") + str(targets[name]) + caveat
    if not workbooks:
        yield Text(
            "Среди проверенных файлов нет книг xlsx, xlsb, xls или ods, пометки не ставились",
            "There is no xlsx, xlsb, xls or ods workbook among the files, so nothing was marked",
        )


def markable(run: Run, files: list[File]) -> list[Workbook]:
    return [workbook for each in _checked(run, files, _marks(run)) if (workbook := _as_workbook(each))]


def marked_copy(run: Run, workbook: Workbook) -> bytes:
    return _marked(workbook, _marks(run).get(workbook.file.name, {}), run.lang)[0]


def _checked(run: Run, files: list[File], marks: dict[str, _Marks]) -> list[File]:
    names = {each.origin.file for each in run.data.readings} | set(marks)
    return [each for each in files if each.name in names and each.name in run.data.hashes]


def _marks(run: Run) -> dict[str, _Marks]:
    marks: dict[str, _Marks] = {}
    for finding in run.findings:
        located = [each for each in finding.locations if each.column]
        if finding.status == "fail":
            # A finding with no column, such as one that is absent, is put at the start of its first row.
            located = located or finding.locations[:1]
        elif not finding.rule.startswith("input."):
            continue
        kind = labels.kind_of(finding)
        heading = f"{labels.KINDS[kind](run.lang)}: {finding.heading}"
        cited = " · ".join(filter(None, [finding.citation, finding.rule]))
        said = "\n".join(filter(None, [heading, finding.message, finding.waived or finding.advice, cited]))
        for at in located:
            if at.sheet and at.row and is_lettered(column := at.column or "A"):
                cell = at.row - 1, column_index(column)
                marks.setdefault(at.file, {}).setdefault(at.sheet, []).append(Mark(cell, kind, said))
    return marks


def _as_workbook(file: File) -> Workbook | None:
    """By its content, since a name may lie and Excel refuses an xlsx whose name does."""
    if not is_package(content := file.read()) or is_pdf(content):
        return None
    if not content.startswith(b"PK"):
        return Workbook(file, ".xlsx", True)
    if (package := Package(content)).workbook:
        has_macros = "macroEnabled.main" in package.read(CONTENT_TYPES)
        return Workbook(file, ".xlsm" if has_macros else ".xlsx", False)
    return Workbook(file, ".xlsx", True) if package.has("content.xml") or package.has("xl/workbook.bin") else None


def _targets(workbooks: list[Workbook], folder: Path) -> dict[str, Path]:
    """Of a.xlsx and a.xls the first keeps its name, and the second becomes a.xls.xlsx."""
    targets, taken = {}, set()
    for file, suffix, _ in sorted(workbooks, key=lambda each: each.file.suffix != each.suffix):
        # A name from inside a zip must not lead out of the folder.
        parts = (re.sub(r'[<>:"|?*\\\x00-\x1f]', "_", part) for part in file.name.split("/") if part.strip(". "))
        path = folder.joinpath(*parts)
        usual = [path.name] if file.suffix == suffix else [path.stem + suffix, path.name + suffix]
        names = chain(usual, (f"{path.stem} ({number}){suffix}" for number in count(2)))
        # Windows does not tell names apart by case.
        targets[file.name] = next(each for each in map(path.with_name, names) if str(each).lower() not in taken)
        taken.add(str(targets[file.name]).lower())
    return targets


def _check_replaceable(target: Path, inputs: list[Path]) -> None:
    if not target.exists():
        return
    is_input = any(each.is_file() and target.samefile(each) for each in inputs)
    ours = provenance(target.name, read_path(target)) if target.is_file() else None
    if is_input or not ours or ours.is_edited:
        problem = Text(
            "{path}: это ваш файл или копия, которую уже правили; укажите другую папку",
            "{path} is your own file, or a copy that has been edited; choose another folder",
        )
        raise InputError(problem.format(path=target))


def _marked(workbook: Workbook, marks: _Marks, lang: Lang) -> tuple[bytes, Text]:
    """Also what the copy lacks."""
    name, original, caveat = workbook.file.name, workbook.file.read(), NOTHING
    if workbook.is_converted:
        pages = list(open_pages(name, original))
        package, titles = of_values([each for each in pages if each.origin.sheet is not None])
        marks = {titles[title]: each for title, each in marks.items()}
        caveat = _ONLY_VALUES.format(name=name)
        if unread := [quoted(each.origin.sheet or name) for each in pages if each.unreadable]:
            caveat += _LEFT_OUT.format(places=abridged(unread))
    else:
        package = Package(original)
        if "template." in (types := package.read(CONTENT_TYPES)):  # the copy of a template is an ordinary workbook
            package.write(CONTENT_TYPES, re.sub(r"template(?=(\.macroEnabled)?\.main\+xml)", "sheet", types))
    mark(package, marks, lang)
    return sealed(package.content(), {name: hashlib.sha256(original).hexdigest()}), caveat
