"""Options that commands share, and printing."""

import errno
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TextIO

import typer

from grunt_rules.output.terminal import Line, harmless
from grunt_rules.text.bilingual import Lang, Progress, Text, quoted, silent
from grunt_rules.text.errors import InputError, OutputError

# Help is written before the arguments are parsed, so the language is picked out of them first.
LANG: Lang = "en" if re.search(r"(^|\0)--lang[=\0]en($|\0)", "\0".join(sys.argv)) else "ru"


def helped(russian: str, english: str) -> str:
    return Text(russian, english)(LANG)


class Language(StrEnum):
    ru = "ru"
    en = "en"


class Format(StrEnum):
    text = "text"
    json = "json"


LangOption = Annotated[Language, typer.Option("--lang", help=helped("Язык вывода.", "The language of the output."))]
FormatOption = Annotated[Format, typer.Option("--format", help=helped("Что печатать.", "What to print."))]
EditionOption = Annotated[
    str | None,
    typer.Option(
        "--edition",
        metavar="82|2020|auto",
        help=helped(
            "Редакция ГОСТ 25100; по умолчанию 82, auto — та, которой следуют файлы.",
            "The edition of GOST 25100; 82 by default, auto for the one that the files follow.",
        ),
    ),
]
RulesOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--rules",
        metavar=helped("ПАПКА", "FOLDER"),
        help=helped("Папка с вашими правилами.", "A folder of your own rules."),
    ),
]
SheetOption = Annotated[
    str | None,
    typer.Option(
        "--sheet", metavar=helped("ИМЯ", "NAME"), help=helped("Читать только этот лист.", "Read this sheet only.")
    ),
]
MapOption = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar=helped("ЗАГОЛОВОК=ПОЛЕ[:ЕДИНИЦА]", "HEADER=FIELD[:UNIT]"),
        help=helped("Каким полем считать столбец; «-» пропускает его.", "Which field a column is; “-” leaves it out."),
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar=helped("ИМЯ=ЗНАЧЕНИЕ", "NAME=VALUE"),
        help=helped("Параметр или недостающее поле журнала.", "A parameter, or a journal field that the files lack."),
    ),
]
NoWaiversOption = Annotated[
    bool,
    typer.Option(
        "--no-waivers",
        help=helped(
            "Не учитывать исключения, изменённые параметры и пропуски из grunt.toml самих материалов.",
            "Ignore the waivers, changed parameters and omissions in the submission's own grunt.toml.",
        ),
    ),
]
OutputOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar=helped("ФАЙЛ", "FILE"),
        help=helped(
            "Записать отчёт: .html, .xlsx, .json или перечень замечаний — .docx (с графой для ответов), .pdf.",
            "Write a report: .html, .xlsx, .json, or the list of remarks as .docx (with a column for replies) or .pdf.",
        ),
    ),
]


def pairs(written: list[str] | None, last: bool = False) -> dict[str, str]:
    """With `last`, the name may itself hold "=", as a header may."""
    found = {}
    for each in written or []:
        name, sign, value = each.rpartition("=") if last else each.partition("=")
        if not (name and sign) or name.strip() in found:
            problem = Text(
                "{text}: нужно ИМЯ=ЗНАЧЕНИЕ, каждое имя один раз", "{text}: NAME=VALUE is expected, each name once"
            )
            raise InputError(problem.format(text=quoted(each)))
        found[name.strip()] = value.strip()
    return found


def show(lines: Iterable[Line]) -> None:
    plain = [(harmless(text(LANG) if isinstance(text, Text) else text), style) for text, style in lines]
    if not sys.stdout.isatty():
        emit("".join(f"{text}\n" for text, _ in plain))
        return
    from rich.console import Console

    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    for text, style in plain:
        console.print(text, style=style or None)


def emit(text: str, stream: TextIO | None = None) -> None:
    """A reader that has stopped listening, as `head` does, changes neither the work nor the status."""
    stream = stream or sys.stdout
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # What is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        is_closed = error.errno in (errno.EPIPE, errno.EINVAL)  # the second is what Windows gives
        if not is_closed and stream is sys.stdout:
            raise OutputError.of("stdout", error) from None


def complain(message: str) -> None:
    emit(harmless(message) + "\n", sys.stderr)


@contextmanager
def watching() -> Iterator[Progress]:
    """Shows what is being done, but only to a person."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich.console import Console
    from rich.text import Text as Plain

    with Console(stderr=True).status("") as status:
        yield lambda text: status.update(Plain(harmless(text(LANG))))
