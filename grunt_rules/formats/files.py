"""Paths, folders and zips to the files that they hold, with none left out. Zips are read in memory."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

from grunt_rules.config.limits import MAX_ARCHIVE_NESTING, MAX_FILE_BYTES
from grunt_rules.formats.archives import Archive, check_unpacked
from grunt_rules.text.bilingual import NOTHING, Text
from grunt_rules.text.errors import InputError

_VERSION_CONTROL = frozenset((".git", ".svn", ".hg"))


@dataclass(frozen=True)
class File:
    name: str  # relative to the submission, with forward slashes
    read: Callable[[], bytes]  # raises InputError
    is_named: bool = False  # asked for by name, rather than found in a folder
    problem: Text = NOTHING  # why we cannot look inside: it may be a folder, a link or a damaged zip
    path: Path | None = None

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def sha256(self) -> str | None:
        """Also of a file that is too large to read. None if there are no bytes to be had."""
        try:
            if self.path is None:
                return hashlib.sha256(self.read()).hexdigest()
            with self.path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
        except (InputError, OSError):
            return None


def find(paths: Sequence[Path]) -> Iterator[File]:
    for path in paths:
        if not os.path.lexists(path):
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
        for each, problem in walk(path):
            if each not in seen:
                seen.add(each)
                name = each.relative_to(root or path.parent).as_posix().encode("utf-8", "replace").decode()
                file = File(name if name != "." else each.name, partial(_fail, problem), each == path, problem)
                yield from [file] if problem else opened(replace(file, read=partial(read_path, each), path=each))


def walk(path: Path, top: Path | None = None) -> Iterator[tuple[Path, Text]]:
    """Each file, and with the reason, each thing that may hold files but cannot be entered."""
    try:
        if path.is_file():
            yield path, NOTHING
        elif not path.is_dir():
            yield (
                path,
                Text("это не обычный файл, или ссылка никуда не ведёт", "not an ordinary file, or a broken link"),
            )
        elif top is None or path.resolve() == path.parent.resolve() / path.name:
            for each in sorted(path.iterdir(), key=lambda each: each.name):
                yield from [] if each.name in _VERSION_CONTROL and _is_repository(each) else walk(each, top or path)
        elif not path.resolve().is_relative_to(top.resolve()):
            # A submission must not be able to draw the rest of the examiner's disk into a report.
            yield (
                path,
                Text(
                    "это ссылка на другую папку; укажите ту папку отдельно",
                    "a link to another folder; name that folder as well",
                ),
            )
    except OSError as error:
        yield path, Text("папка не открывается: {why}", "the folder cannot be opened: {why}").format(why=error.strerror)


def _is_repository(folder: Path) -> bool:
    return any((folder / each).exists() for each in ("HEAD", "wc.db", "requires"))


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
        yield replace(file, problem=error.text)
        return
    if not archive.members:
        yield replace(file, problem=Text("архив пуст", "the archive is empty"))
    for name in sorted(archive.members):
        yield from _opened(File(f"{file.name}/{name}", partial(_member, archive, name)), spent, depth + 1)


def _member(archive: Archive, name: str) -> bytes:
    _check_size(archive.members[name].file_size)
    return archive.read(name)


def _fail(problem: Text) -> bytes:
    raise InputError(problem)
