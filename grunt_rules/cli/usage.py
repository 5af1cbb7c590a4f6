"""Help and mistakes on the command line in Russian: the library that parses it speaks only English."""

import re
from typing import Any

import typer

# Typer does not export it, and its releases keep it in different modules.
UsageError: Any = typer.BadParameter.__base__

_HELP_WORDS = {
    r"^Usage:": "Вызов:",
    r"^Options:": "Ключи:",
    r"^Arguments:": "Аргументы:",
    r"^Commands:": "Команды:",
    r"\[OPTIONS\]": "[КЛЮЧИ]",
    r"COMMAND \[ARGS\]": "КОМАНДА [АРГУМЕНТЫ]",
    r"Show\s+this\s+message\s+and\s+exit\.": "Показать эту справку.",
    r" <(list\[\w+\]|Path|str|path)>": "",  # an argument's type in Python
    r"\{([^{}]+?)(?:\.\.\.)?\}": r"\1",
    r"\[required\]": "[обязательно]",
    r"\[default:": "[по умолчанию:",
}


class _RussianContext(typer.Context):
    def get_help(self) -> str:
        text = super().get_help()
        for english, russian in _HELP_WORDS.items():
            text = re.sub(english, russian, text, flags=re.MULTILINE)
        return text


def speak_russian(command: Any) -> None:
    command.context_class = _RussianContext
    for each in getattr(command, "commands", {}).values():
        speak_russian(each)


def complaint(error: Any) -> str:
    if type(error).__name__ == "NoArgsIsHelpError":
        return str(error.message)
    command = error.ctx.command_path if error.ctx else "grunt"
    return f"Ошибка: {_mistake(error)}\nСправка: {command} --help"


def _mistake(error: Any) -> str:
    kind, said = type(error).__name__, error.format_message()
    if kind == "NoSuchOption":
        return f"нет ключа {error.option_name}.{_guess(error.possibilities)}"
    if kind == "BadOptionUsage":
        takes_none = "does not take" in said
        return (
            f"ключ {error.option_name} задаётся без значения"
            if takes_none
            else f"после ключа {error.option_name} нужно значение"
        )
    if param := getattr(error, "param", None):
        return _about_parameter(param, said, is_missing=kind == "MissingParameter")
    if said.startswith("No such command"):
        typed, *near = re.findall("'(.*?)'", said) or [""]
        return f"нет команды «{typed}».{_guess(near)}"
    if extra := re.fullmatch(r"Got unexpected extra argument\S* \((.*)\)", said, re.DOTALL):
        return f"лишние аргументы: {extra[1]}"
    return "не указана команда" if said.startswith("Missing command") else "команда записана неверно"


def _about_parameter(param: Any, said: str, is_missing: bool) -> str:
    is_option = param.param_type_name == "option"
    name = param.opts[0] if is_option else param.metavar or param.name
    if is_missing:
        return f"не указан {'ключ' if is_option else 'аргумент'} {name}"
    choices = re.findall("'(.*?)'", said.partition("is not one of")[2])
    return f"недопустимое значение {name}" + (f"; возможны: {', '.join(choices)}" if choices else "")


def _guess(near: list[str] | None) -> str:
    return f" Возможно, {' или '.join(near)}?" if near else ""
