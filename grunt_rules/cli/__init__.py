"""The `grunt` command."""

import gc
import io
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from grunt_rules.cli import auditing, checking, rules, usage
from grunt_rules.cli.common import LANG, LangOption, Language, complain, emit, helped
from grunt_rules.config.resources import PROGRAM, VERSION
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError, OutputError

app = typer.Typer(
    help=helped("ГОСТ по грунтам как исполняемые правила.", "Russian soil standards as executable rules."),
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


def _say_version(is_asked: bool) -> None:
    if is_asked:
        emit(f"{PROGRAM} {VERSION}\n")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_say_version, help=helped("Показать версию.", "Show the version."))


@app.callback()
def _before_any_command(lang: LangOption = Language.ru, version: Annotated[bool, _VERSION] = False) -> None:
    # `LANG` is read from the arguments directly; this lets the option stand before a command, or beside --help.
    del lang, version


app.add_typer(checking.app)
app.add_typer(rules.app)
app.add_typer(auditing.app)


def _run() -> None:
    if LANG == "en":
        app(prog_name="grunt")
        return
    command = typer.main.get_command(app)
    usage.speak_russian(command)
    try:
        status = command.main(prog_name="grunt", standalone_mode=False)
    except usage.UsageError as error:
        for line in usage.complaint(error).splitlines():
            complain(line)
        status = 2
    except typer.Abort:
        status = 1
    sys.exit(status or 0)


def main() -> None:
    run_guarded(_run)


def run_guarded(work: Callable[[], None]) -> None:
    """As a whole process: bad input ends it with a message and status 2."""
    # Rule books and pages are many small objects that live to the end; collecting among them took a fifth of a run.
    gc.freeze()
    gc.set_threshold(2_000_000)
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a redirected stream a code page that has no ρ or ≤.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n" if not stream.isatty() else None)
    try:
        work()
    except InputError as error:
        for line in (Text("Ошибка: ", "Error: ") + error.text, error.hint):
            if line:
                complain(line(LANG))
        sys.exit(2)
    except OSError as error:
        complain((Text("Ошибка: ", "Error: ") + OutputError.of(error.filename, error).text)(LANG))
        sys.exit(2)
    finally:
        gc.freeze()
