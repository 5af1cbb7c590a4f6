"""Folders of rule files to a checked rule book."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path

from grunt_rules.config.limits import MAX_RULE_FILE_BYTES
from grunt_rules.config.resources import COMPILED, RULES
from grunt_rules.config.settings import AUTO, DEFAULT_EDITION
from grunt_rules.language import cache
from grunt_rules.language.model import RuleBook
from grunt_rules.language.places import Library, PackFiles
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

RELEASED = "released.txt"


def load(edition: str, own_folders: Sequence[Path] = (), base: Path = RULES) -> RuleBook:
    """Our packs, then the user's. The files are read every time, so an edit is never missed."""
    library = _library(own_folders, base)
    if edition == AUTO:
        return _book(_book(DEFAULT_EDITION, library).latest_edition, library)
    return _book(edition, library)


def compile_editions(folder: Path) -> None:
    """Leaves in the folder a book of our packs for each edition. The wheel carries them."""
    library = _library((), RULES)
    for edition in _compile(DEFAULT_EDITION, library).editions:
        cache.store(folder / cache.name_of(edition, library), _compile(edition, library))


def _library(own_folders: Sequence[Path], base: Path) -> Library:
    # Our files go by the same names wherever they are installed, and so their books are the same everywhere.
    ours = _read_packs(base, lambda path: path.relative_to(base.parent).as_posix())
    users = [pack for folder in own_folders for pack in _read_packs(folder, str)]
    return Library(tuple(ours), tuple(users), _read(base / RELEASED) if (base / RELEASED).exists() else "")


def _read_packs(root: Path, name_of: Callable[[Path], str]) -> list[PackFiles]:
    folders: dict[Path, list[Path]] = {}
    for path in sorted(root.rglob("*.grunt"), key=lambda each: each.parts):
        folders.setdefault(path.parent, []).append(path)
    if not folders:
        problem = Text("{path}: нет файлов правил *.grunt", "{path}: there are no *.grunt rule files")
        raise InputError(problem.format(path=root))
    return [tuple((name_of(path), _read(path)) for path in paths) for paths in folders.values()]


def _read(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_RULE_FILE_BYTES:
            problem = Text("{path}: файл правил больше {n} МБ", "{path}: a rule file is over {n} MB")
            raise InputError(problem.format(path=path, n=MAX_RULE_FILE_BYTES // 2**20))
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        problem = Text("{path}: сохраните файл правил в кодировке UTF-8", "{path}: save the rule file as UTF-8")
        raise InputError(problem.format(path=path)) from None
    except OSError as error:
        raise InputError(Text.same(f"{path}: {error.strerror}")) from None


@lru_cache(maxsize=8)
def _book(edition: str, library: Library) -> RuleBook:
    name = cache.name_of(edition, library)
    if (book := cache.fetch(COMPILED / name) or cache.fetch(cache.users_folder() / name)) is None:
        cache.store(cache.users_folder() / name, book := _compile(edition, library))
    return book


def _compile(edition: str, library: Library) -> RuleBook:
    from grunt_rules.language.compiler.packs import build

    return build(edition, library)
