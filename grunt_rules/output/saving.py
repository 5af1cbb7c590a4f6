"""Reports are written whole or not at all, and never over an input."""

import json
import os
from collections.abc import Collection, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from grunt_rules.formats.files import read_path
from grunt_rules.formats.own_reports import provenance
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError


def as_json(document: dict[str, Any]) -> str:
    """Indented two levels deep, so that a finding or a row is one line."""

    def dump(value: Any, depth: int, indent: str) -> str:
        inner = indent + " "
        if isinstance(value, dict) and value and depth:
            items = [
                f"{inner}{json.dumps(key, ensure_ascii=False)}: {dump(each, depth - 1, inner)}"
                for key, each in value.items()
            ]
            return "{\n" + ",\n".join(items) + f"\n{indent}}}"
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n" + ",\n".join(inner + json.dumps(each, ensure_ascii=False) for each in value) + f"\n{indent}]"
        return json.dumps(value, ensure_ascii=False)

    return dump(document, 2, "") + "\n"


def check_target(target: Path, suffixes: Collection[str], inputs: Sequence[Path] = ()) -> None:
    """Before the work starts, so that a slip costs nothing."""
    if target.suffix.lower() not in suffixes:
        problem = Text(
            "{path}: формат задаётся расширением: {known}", "{path}: the extension picks the format: {known}"
        )
        raise InputError(problem.format(path=target, known=", ".join(suffixes)))
    if target.suffix.lower() == ".pdf" and not find_spec("typst"):
        problem = Text(
            'для PDF нужно дополнение: pip install "grunt-rules[pdf]" или pip install typst',
            'PDF needs an extra: pip install "grunt-rules[pdf]", or pip install typst',
        )
        raise InputError(problem)
    if not target.is_file():
        return
    is_named = any(each.is_file() and target.samefile(each) for each in inputs)
    is_inside = any(target.resolve().is_relative_to(each.resolve()) for each in inputs)
    if is_named or (is_inside and not provenance(target.name, read_path(target))):
        problem = Text(
            "{path}: это проверяемый файл, записать поверх него нельзя",
            "{path}: this is an input and will not be written over",
        )
        raise InputError(problem.format(path=target))


def save(target: Path, content: bytes) -> None:
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        problem = Text(
            "{path}: не удалось записать ({why}); не открыт ли файл в другой программе?",
            "{path}: cannot be written ({why}); is it open in another program?",
        )
        raise InputError(problem.format(path=target, why=error.strerror)) from None
