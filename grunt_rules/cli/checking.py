"""`grunt check` and `grunt classify`."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated

import typer

from grunt_rules import api
from grunt_rules.auditing import stored
from grunt_rules.auditing.since import baseline_of, changes_since
from grunt_rules.checking.pipeline import find_files, run_paths
from grunt_rules.cli import common
from grunt_rules.cli.common import LANG, Format, Language, emit, helped, pairs, show, watching
from grunt_rules.config.settings import DEFAULT_EDITION, Aside, Settings
from grunt_rules.findings.run import Run
from grunt_rules.output import json_text, labels, terminal, writers
from grunt_rules.output.saving import check_target, save
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

app = typer.Typer()


@app.command(help=helped("Проверить файлы, папки или архивы.", "Check files, folders or zips."))
def check(
    paths: Annotated[list[Path], typer.Argument(metavar=helped("ПУТЬ...", "PATH..."))],
    output: common.OutputOption = None,
    format: common.FormatOption = Format.text,
    sheet: common.SheetOption = None,
    map: common.MapOption = None,
    set: common.SetOption = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help=helped("Непроверенное считать ошибкой.", "Count what could not be checked as an error.")
        ),
    ] = False,
    since: Annotated[
        Path | None,
        typer.Option(
            "--since",
            metavar=helped("ПРЕЖНИЙ.json", "OLD.json"),
            help=helped("Сравнить с прежним результатом.", "Compare with an earlier result."),
        ),
    ] = None,
    annotate: Annotated[
        Path | None,
        typer.Option(
            "--annotate",
            metavar=helped("ПАПКА", "FOLDER"),
            help=helped(
                "Записать копии ваших книг с пометками в ячейках.",
                "Write copies of your workbooks with the cells marked.",
            ),
        ),
    ] = None,
    aside: Annotated[
        list[str] | None,
        typer.Option(
            "--aside",
            metavar=helped("ФАЙЛ[!ЛИСТ[!ЯЧЕЙКИ]]", "FILE[!SHEET[!CELLS]]"),
            help=helped("Не читать этот файл, лист или ячейки.", "Leave this file, sheet or cells unread."),
        ),
    ] = None,
    no_waivers: common.NoWaiversOption = False,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    for target in output or []:
        check_target(target, writers.REPORTS, paths)
    earlier = stored.read_result(since) if since else None
    asked = Settings(
        edition=edition,
        sheet=sheet,
        map=pairs(map, last=True),
        set=pairs(set),
        aside=[Aside.parse(each) for each in aside or []],
    )
    with watching() as progress:
        run = run_paths(paths, asked, rules or [], LANG, not no_waivers, progress)
        run.changes = earlier and changes_since(baseline_of(earlier[0], run.book), run)
    written = _write(run, output or [], writers.REPORTS)
    if annotate:
        from grunt_rules.output.marked_copy.copies import annotate_copies

        with watching() as progress:
            written += [(each, "") for each in annotate_copies(run, find_files(paths), paths, annotate, progress)]
    emit("".join(json_text.of_result(run))) if format is Format.json else show([*terminal.report(run), *written])
    raise typer.Exit(run.verdict == "nonconforming" or (strict and run.verdict == "incomplete"))


@app.command(
    help=helped(
        "Назвать грунт по значениям или каждую пробу в файле.", "Name a soil from its values, or each sample of a file."
    )
)
def classify(
    given: Annotated[list[str], typer.Argument(metavar=helped("ПОЛЕ=ЗНАЧЕНИЕ... | ФАЙЛ", "FIELD=VALUE... | FILE"))],
    output: common.OutputOption = None,
    format: common.FormatOption = Format.text,
    sheet: common.SheetOption = None,
    map: common.MapOption = None,
    set: common.SetOption = None,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    paths = [Path(each) for each in given] if all("=" not in each or Path(each).exists() for each in given) else []
    for target in output or []:
        check_target(target, writers.NAMED_TABLES, paths)
    if not paths:
        result = api.classify(
            pairs(given), edition=edition or DEFAULT_EDITION, lang=LANG, rules=rules or (), set=pairs(set)
        )
        run, document = result._run, "".join(json_text.of_document(result.to_dict()))
        written = _write(run, output or [], writers.NAMED_TABLES | {".json": lambda _: document.encode()})
        emit(document) if format is Format.json else show(
            [*terminal.classification(result._document, run.book), *written]
        )
        raise typer.Exit(run.verdict == "nonconforming")
    asked = Settings(edition=edition, sheet=sheet, map=pairs(map, last=True), set=pairs(set))
    with watching() as progress:
        run = run_paths(paths, asked, rules or [], LANG, progress=progress)
    table = next((each for each in run.tables if each.naming and not each.derived), None)
    if table is None or table.naming is None:
        raise InputError(Text("в файлах нет таблицы проб", "the files have no table of samples"))
    written = _write(run, output or [], writers.NAMED_TABLES)
    if format is Format.json:
        emit("".join(json_text.of_result(run)))
    else:
        names = run.plain(table.naming)
        summary = Text("Названо проб: {named} из {all}. Проверка: ", "Samples named: {named} of {all}. Check: ")
        summary = summary.format(named=sum(name is not None for name in names), all=len(names)) + labels.tally(run)
        show(
            [
                *([] if output else terminal.names(run, table)),
                (summary, "bold"),
                *((each, "bold") for each in labels.qualifications(run)),
                *terminal.assumptions(run),
                *written,
            ]
        )
    raise typer.Exit(run.verdict == "nonconforming")


def _write(run: Run, targets: list[Path], writers: Mapping[str, Callable[[Run], bytes]]) -> list[terminal.Line]:
    """Before anything is printed, since printing may be cut short."""
    for target in targets:
        with watching() as progress:
            progress(Text("Запись: ", "Writing: ") + str(target))
            save(target, writers[target.suffix.lower()](run))
    return [(Text("Записано: ", "Written: ") + str(target), "") for target in targets]
