"""`grunt verify` and `grunt audit`."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from grunt_rules.auditing import verification
from grunt_rules.cli import common
from grunt_rules.cli.common import LANG, Language, complain, helped, show, watching
from grunt_rules.output import labels
from grunt_rules.output.terminal import Line
from grunt_rules.text.bilingual import Text, abridged

app = typer.Typer()
_SHOWN = 30


@app.command(
    help=helped("Повторить проверку и сличить с сохранённым результатом.", "Run again and compare with a saved result.")
)
def verify(
    result: Annotated[Path, typer.Argument(metavar=helped("РЕЗУЛЬТАТ.json", "RESULT.json"))],
    paths: Annotated[list[Path], typer.Argument(metavar=helped("ПУТЬ...", "PATH..."))],
    lang: common.LangOption = Language.ru,
    edition: Annotated[
        str | None,
        typer.Option(
            "--edition", help=helped("Не действует: берётся записанная.", "No effect: the recorded one is used.")
        ),
    ] = None,
    rules: common.RulesOption = None,
    since: Annotated[
        Path | None,
        typer.Option(
            "--since",
            metavar=helped("ПРЕЖНИЙ.json", "OLD.json"),
            help=helped("Результат, с которым он сравнивался.", "The result that it was compared with."),
        ),
    ] = None,
) -> None:
    with watching() as progress:
        done = verification.verify(result, paths, rules or [], since, progress)
    is_same = not any(done.differences.values())
    lines = [*_headline(done, is_same)]
    for part, found in done.differences.items():
        lines.append(
            (
                part
                + (
                    Text(" — отличий: {n}", " — differences: {n}").format(n=len(found))
                    if found
                    else Text(" — без изменений", " — the same")
                ),
                "",
            )
        )
        lines += [(Text.same("  ") + each, "") for each in found[:_SHOWN]] + [("  …", "")] * (len(found) > _SHOWN)
    show(lines)
    raise typer.Exit(not is_same)


def _headline(done: verification.Verification, is_same: bool) -> Iterator[Line]:
    if is_same:
        yield Text("Результат подтверждён", "The result is confirmed"), "bold green"
    elif done.has_other_rules:
        yield (
            Text(
                "Правила с тех пор изменились, поэтому результат не повторяется в точности; отличия ниже",
                "The rules have changed since, so the result does not repeat exactly; the differences are below",
            ),
            "bold yellow",
        )
    else:
        yield Text("Результат не подтверждён", "The result is not confirmed"), "bold red"
    if run := done.run:
        lead = Text("Итог: ", "The verdict: ") if is_same else Text("Итог сейчас: ", "The verdict now: ")
        yield lead + labels.VERDICTS[run.verdict] + ": " + labels.tally(run), "bold"
        yield from ((each, "bold") for each in labels.qualifications(run))
        supplied = [
            f"{name} = {value}" for name, value in run.settings.set.items() if name not in run.settings.parameters
        ]
        yield from [(Text("Задано помимо файлов: ", "Given outside the files: ") + abridged(supplied, 12), "")] * bool(
            supplied
        )
    if baseline := done.stored.since and done.stored.since.baseline:
        yield Text("Сравнивался с результатом: ", "It was compared with the result ") + baseline.digest, ""


@app.command(
    help=helped(
        "Проверить каждую вложенную папку или zip и составить сводку.",
        "Check each subfolder or zip, and write an index.",
    )
)
def audit(
    folder: Annotated[Path, typer.Argument(metavar=helped("ПАПКА", "FOLDER"))],
    output: Annotated[Path, typer.Option("--output", "-o", metavar=helped("ПАПКА", "FOLDER"))],
    no_waivers: common.NoWaiversOption = False,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    from grunt_rules.auditing import index
    from grunt_rules.auditing.archive import Options, audit_archive

    options = Options(edition, LANG, tuple(each.absolute() for each in rules or []), not no_waivers)
    with watching() as progress:
        # A long run in a log deserves its progress too.
        summaries = audit_archive(
            folder, output, options, None, progress if sys.stderr.isatty() else lambda text: complain(text(LANG))
        )
    verdicts = Counter(each.verdict for each in summaries)
    total = Text(
        "Материалов: {all}; из них не изменились с прошлого запуска: {reused}",
        "Submissions: {all}; unchanged since the last run: {reused}",
    )
    lines: list[Line] = [(total.format(all=len(summaries), reused=sum(each.reused for each in summaries)), "bold")]
    lines += [(Text.same("  ") + index.VERDICTS[verdict] + f": {count}", "") for verdict, count in verdicts.items()]
    lines += [(f"  {each.submission}: {each.message}", "") for each in summaries[:_SHOWN] if each.verdict == "broken"]
    if repeating := sum(each.repeats > 0 for each in summaries):
        lines.append(
            (Text("  Есть совпадения данных с другими: {n}", "  Share data with others: {n}").format(n=repeating), "")
        )
    show([*lines, (Text("Сводка: ", "Index: ") + f"{output / index.PAGE}, {output / index.WORKBOOK}", "")])
    raise typer.Exit(bool(verdicts["nonconforming"] or verdicts["broken"]))
