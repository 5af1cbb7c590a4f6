"""`grunt explain` and `grunt rules`."""

from pathlib import Path
from typing import Annotated

import typer

from grunt_rules import api
from grunt_rules.checking.pipeline import run_paths
from grunt_rules.checking.rule_examples import run_examples
from grunt_rules.cli import common
from grunt_rules.cli.common import LANG, Language, helped, show
from grunt_rules.config.settings import Settings
from grunt_rules.dataset.ledger import NothingReadError
from grunt_rules.language.model import RuleBook
from grunt_rules.output import plans, reference
from grunt_rules.output.saving import check_target, save
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

app = typer.Typer()
rules_app = typer.Typer(
    help=helped("Список правил и их самопроверка.", "List and test the rules."), no_args_is_help=True
)
app.add_typer(rules_app, name="rules")

Folders = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar=helped("[ПАПКА]...", "[FOLDER]..."), help=helped("То же, что --rules.", "The same as --rules.")
    ),
]


@app.command(
    help=helped(
        "Показать правило или величину: пункт, основание, текст. Для файла — как он прочитан и почему.",
        "Show a rule or a quantity: its clause, basis and text. For a file, how it was read and why.",
    )
)
def explain(
    rule: Annotated[str, typer.Argument(metavar=helped("ПРАВИЛО | ФАЙЛ", "RULE | FILE"))],
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    book = api.rule_book(edition, rules or ())
    if reference.is_known(book, rule) or not Path(rule).exists():
        show(reference.explain(book, rule))
        return
    try:
        run = run_paths([Path(rule)], Settings(edition=edition), rules or [], LANG)
        show(plans.explain(run.book, run.data, run.data.readings))
    except NothingReadError as refusal:
        show(plans.explain(book, refusal.log, []))


@rules_app.command("list", help=helped("Все проверки и параметры.", "Every check and parameter."))
def list_(
    lang: common.LangOption = Language.ru, edition: common.EditionOption = None, rules: common.RulesOption = None
) -> None:
    show(reference.listing(api.rule_book(edition, rules or ())))


@rules_app.command(help=helped("Найти ошибки в файлах правил.", "Find mistakes in rule files."))
def lint(
    folders: Folders = None,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    book = _books(edition, [*(rules or []), *(folders or [])])[0]
    done = Text("Ошибок нет. Пакетов: {packs}, проверок: {checks}.", "No mistakes. Packs: {packs}, checks: {checks}.")
    show([(done.format(packs=len(book.packs), checks=len(reference.families(book))), "bold green")])


@rules_app.command(help=helped("Выполнить примеры, записанные в правилах.", "Run the examples written in the rules."))
def test(
    folders: Folders = None,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    results = [each for book in _books(edition, [*(rules or []), *(folders or [])]) for each in run_examples(book)]
    mistakes = list({each.text: each for each in results if each}.values())
    total = Text("Примеров: {all}, не сошлось: {wrong}.", "Examples: {all}, wrong: {wrong}.").format(
        all=len(results), wrong=len(mistakes)
    )
    show([*((each.text, "") for each in mistakes), (total, "bold red" if mistakes else "bold green")])
    raise typer.Exit(bool(mistakes))


def _books(edition: str | None, folders: list[Path]) -> list[RuleBook]:
    """Every edition, unless one is asked for."""
    first = api.rule_book(edition, folders)
    return [first, *(api.rule_book(each, folders) for each in first.editions if not edition and each != first.edition)]


@app.command(help=helped("Создать пустой журнал для метода.", "Write a blank journal for a method."))
def template(
    method: Annotated[
        str,
        typer.Argument(
            metavar=helped("МЕТОД", "METHOD"), help="lab, cpt, dp, dilatometer, thermal, nuclear, boreholes, layers"
        ),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar=helped("ФАЙЛ.xlsx", "FILE.xlsx"))],
    flat: Annotated[
        bool,
        typer.Option(
            "--flat",
            help=helped(
                "Вместо печатной формы — таблицы со всеми полями.",
                "Tables with every field, instead of the printed form.",
            ),
        ),
    ] = False,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    from grunt_rules.output.blanks.journals import blank_journal

    check_target(output, [".xlsx"])
    if output.exists():
        raise InputError(
            Text("{path}: файл уже есть; он может быть заполнен", "{path} exists, and may have been filled in").format(
                path=output
            )
        )
    save(output, blank_journal(api.rule_book(edition, rules or ()), method, LANG, flat))
    show([(Text("Записано: ", "Written: ") + str(output), "")])


@rules_app.command(help=helped("Какой пункт стандарта чем покрыт.", "What covers each clause of each standard."))
def coverage(
    lang: common.LangOption = Language.ru, edition: common.EditionOption = None, rules: common.RulesOption = None
) -> None:
    show(reference.coverage(_books(edition, rules or [])))


@app.command(
    help=helped("Открыть страницу для работы без командной строки.", "Open a page for working without a terminal.")
)
def serve(
    port: Annotated[
        int,
        typer.Option(
            "--port",
            metavar=helped("ПОРТ", "PORT"),
            min=0,
            max=65535,
            help=helped("По умолчанию — любой свободный.", "Any free one by default."),
        ),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help=helped("Не открывать браузер.", "Do not open the browser."))
    ] = False,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    from grunt_rules.web.server import serve as start

    start(port, not no_browser, LANG, edition, rules or [], lambda text: show([(text, "bold")]))
