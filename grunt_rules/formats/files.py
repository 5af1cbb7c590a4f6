"""Paths, folders and zips to the files that they hold. Nothing is written: archives are read in memory."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from grunt_rules.config.limits import MAX_ARCHIVE_NESTING, MAX_FILE_BYTES
from grunt_rules.formats.archives import Archive, check_unpacked
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_LITTER = re.compile(r"(^|/)(~\$|\.|__MACOSX/|Thumbs\.db$|desktop\.ini$)", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    name: str  # relative to the submission, with forward slashes
    read: Callable[[], bytes]  # raises InputError
    is_named: bool = False  # asked for by name, rather than found in a folder

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


def is_litter(name: str) -> bool:
    """Lock files, hidden files and what systems leave behind."""
    return bool(_LITTER.search(re.sub(r"^(\.{1,2}/)+", "", name)))


def find(paths: Sequence[Path]) -> Iterator[File]:
    for path in paths:
        if not path.exists():
            raise InputError(
                Text("{path}: нет такого файла или папки", "{path}: no such file or folder").format(path=path)
            )
    paths = list(dict.fromkeys(Path(os.path.normpath(path.absolute())) for path in paths))
    try:
        root = Path(os.path.commonpath([path if path.is_dir() else path.parent for path in paths]))
    except ValueError:  # different drives
        root = None
    seen: set[Path] = set()
    for path in paths:
        inside = sorted(path.rglob("*"), key=lambda each: each.parts) if path.is_dir() else [path]
        for each in inside:
            name = each.relative_to(root or path.parent).as_posix().encode("utf-8", "replace").decode()
            if each not in seen and each.is_file() and (each == path or not is_litter(name)):
                seen.add(each)
                yield from opened(File(name, partial(read_path, each), each == path))


def read_path(path: Path) -> bytes:
    try:
        _check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            Text("файл не открывается: {why}", "cannot be opened: {why}").format(why=error.strerror)
        ) from None


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(Text("файл больше {n} МБ", "the file is over {n} MB").format(n=MAX_FILE_BYTES // 2**20))


def opened(file: File) -> Iterator[File]:
    """The file itself, or the files inside it if it is a zip."""
    return _opened(file, [0, 0], 0)


def _opened(file: File, spent: list[int], depth: int) -> Iterator[File]:
    """`spent` counts the bytes and members of an archive together with the archives inside it."""
    if file.suffix != ".zip":
        yield file
        return
    try:
        if depth >= MAX_ARCHIVE_NESTING:
            raise InputError(Text("слишком много архивов один в другом", "too many archives inside one another"))
        archive = Archive(file.read())
        spent[:] = spent[0] + archive.size, spent[1] + len(archive.members)
        check_unpacked(*spent)
    except InputError as error:
        yield File(file.name, partial(_fail, error.text), True)
        return
    for name in sorted(archive.members):
        if not is_litter(name):
            yield from _opened(File(f"{file.name}/{name}", partial(_member, archive, name)), spent, depth + 1)


def _member(archive: Archive, name: str) -> bytes:
    _check_size(archive.members[name].file_size)
    return archive.read(name)


def _fail(problem: Text) -> bytes:
    raise InputError(problem)
