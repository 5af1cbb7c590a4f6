"""Checked rule books, kept in files: compiling the packs takes far longer than most runs.

A book is made of our own classes only, so any Python on any system can open it.
"""

import hashlib
import os
import pickle
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from grunt_rules.config.collector import collector_paused
from grunt_rules.config.resources import GRAMMAR, PACKAGE
from grunt_rules.language.model import RuleBook
from grunt_rules.language.places import Library

_KEPT = 12
_PROTOCOL = 5  # the latest that Python 3.11 reads


def name_of(edition: str, library: Library) -> str:
    """A hash of everything that the book is made from, this program's own code included, so it cannot be stale."""
    digest = hashlib.sha256(f"{edition}\0{len(library.ours)}\0{library.released}".encode(errors="replace"))
    for path, text in (file for files in library.ours + library.users for file in files):
        digest.update(f"\0{path}\0{text}".encode(errors="replace"))
    code = (path for folder in ("language", "core", "text", "config") for path in (PACKAGE / folder).rglob("*.py"))
    for source in [GRAMMAR, *sorted(code, key=lambda each: each.parts)]:
        digest.update(source.read_bytes())
    return f"{digest.hexdigest()[:32]}.book"


def users_folder() -> Path:
    return Path(os.environ.get("GRUNT_CACHE") or user_cache_path("grunt-rules", appauthor=False))


def fetch(place: Path) -> RuleBook | None:
    try:
        with collector_paused():
            book = pickle.loads(place.read_bytes())
    except Exception:  # whatever is wrong with it, it is only a cache
        return None
    return book if isinstance(book, RuleBook) else None


def store(place: Path, book: RuleBook) -> None:
    with suppress(OSError, RecursionError):
        content = pickle.dumps(book, _PROTOCOL)
        place.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = place.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(place)
        for old in sorted(place.parent.glob("*.book"), key=lambda each: each.stat().st_mtime)[:-_KEPT]:
            old.unlink()
