"""Reports are written whole or not at all, and never over anything of the user's."""

import json
import os
from collections.abc import Collection, Sequence
from importlib.util import find_spec
from pathlib import Path

from grunt_rules.findings.schema import digest_of
from grunt_rules.formats.files import read_path
from grunt_rules.formats.own_reports import provenance
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError, OutputError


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
    if target.is_file() and any(each.is_file() and target.samefile(each) for each in inputs):
        problem = Text(
            "{path}: это проверяемый файл, записать поверх него нельзя",
            "{path}: this is an input and will not be written over",
        )
        raise InputError(problem.format(path=target))
    check_replaceable(target)


def check_replaceable(target: Path) -> None:
    if target.is_file() and (content := read_path(target)) and not _is_ours_unedited(target, content):
        problem = Text(
            "{path}: такой файл уже есть, и он ваш или его правили; выберите другое имя или удалите его",
            "{path} exists, and is your own file or has been edited; choose another name, or delete it",
        )
        raise InputError(problem.format(path=target))


def _is_ours_unedited(target: Path, content: bytes) -> bool:
    ours = provenance(target.name, content)
    if ours and target.suffix.lower() == ".json":
        try:
            document = json.loads(content)
            return bool(document.get("digest", digest := digest_of(document)) == digest)
        except (ValueError, AttributeError, RecursionError):
            return False
    return bool(ours and not ours.is_edited)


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
        raise OutputError.of(target, error) from None
