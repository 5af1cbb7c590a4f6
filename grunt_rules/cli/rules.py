"""`grunt explain` and `grunt rules`."""

from pathlib import Path
from typing import Annotated

import typer

from grunt_rules import api
from grunt_rules.cli import common
from grunt_rules.cli.common import Language, helped, show
from grunt_rules.examples import run_examples
from grunt_rules.output import reference
from grunt_rules.text import Text

app = typer.Typer()
rules_app = typer.Typer(
    help=helped("Список правил и их самопроверка.", "List and test the rules."), no_args_is_help=True
)
app.add_typer(rules_app, name="rules")

Folders = Annotated[
    list[Path] | None, typer.Argument(metavar="[FOLDER]...", help=helped("То же, что --rules.", "The same as --rules."))
]


@app.command(
    help=helped(
        "Показать правило или величину: пункт, основание, текст.",
        "Show a rule or a quantity: its clause, basis and text.",
    )
)
def explain(
    rule: str,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    show(reference.explain(api.rule_book(edition, rules or ()), rule))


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
    book = api.rule_book(edition, [*(rules or []), *(folders or [])])
    done = Text("Ошибок нет. Пакетов: {packs}, проверок: {checks}.", "No mistakes. Packs: {packs}, checks: {checks}.")
    show([(done.format(packs=len(book.packs), checks=len(reference.families(book))), "bold green")])


@rules_app.command(help=helped("Выполнить примеры, записанные в правилах.", "Run the examples written in the rules."))
def test(
    folders: Folders = None,
    lang: common.LangOption = Language.ru,
    edition: common.EditionOption = None,
    rules: common.RulesOption = None,
) -> None:
    results = list(run_examples(api.rule_book(edition, [*(rules or []), *(folders or [])])))
    mistakes = [each for each in results if each]
    total = Text("Примеров: {all}, не сошлось: {wrong}.", "Examples: {all}, wrong: {wrong}.").format(
        all=len(results), wrong=len(mistakes)
    )
    show([*((each.text, "") for each in mistakes), (total, "bold red" if mistakes else "bold green")])
    raise typer.Exit(bool(mistakes))
