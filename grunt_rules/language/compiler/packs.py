"""The texts of packs to a checked rule book."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from grunt_rules.language.compiler.builder import Builder
from grunt_rules.language.compiler.claims import Claims
from grunt_rules.language.compiler.declarations import TWICE
from grunt_rules.language.compiler.parser import ON_A_TABLE, Statement, parse
from grunt_rules.language.coverage import unaccounted
from grunt_rules.language.lint import lint
from grunt_rules.language.model import Pack, RuleBook
from grunt_rules.language.places import Library, Mistakes, PackFiles
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import InputError


def build(edition: str, library: Library) -> RuleBook:
    mistakes = Mistakes()
    parsed = []
    for packs, is_ours in ((library.ours, True), (library.users, False)):
        for files in packs:
            with mistakes:
                parsed.append(_parse_pack(files, is_ours))
    mistakes.raise_any()

    editions = [statements[0].pack.edition for statements in parsed if statements[0].pack.edition]
    if editions and edition not in editions:
        problem = Text("нет редакции {edition}; есть: {known}", "there is no edition {edition}; there are: {known}")
        raise InputError(problem.format(edition=quoted(edition), known=", ".join(sorted(editions))))
    # An edition that replaces rules of another lies on top of it, and only when it is asked for.
    overlays = [each for each in parsed if each[0].pack.edition and any(one.replaces for one in each)]
    chosen = [each for each in parsed if each not in overlays or each[0].pack.edition == edition]
    chosen.sort(key=lambda each: any(one.replaces for one in each))

    claims = Claims((statement for each in chosen for statement in each), frozenset(library.released.splitlines()))
    chosen = [_under_a_free_id(each, claims) for each in chosen]

    book = RuleBook(edition, editions)
    for header, *_ in chosen:
        if any(pack.id == header.pack.id for pack in book.packs):
            raise header.error(None, TWICE, name=quoted(header.pack.id))
        book.packs.append(header.pack)
    try:
        Builder(book, [statement for each in chosen for statement in each], claims, mistakes).build()
    except RecursionError:
        raise InputError(Text("цепочка формул в правилах слишком длинна", "a chain of formulas is too long")) from None
    for error in lint(book):
        mistakes.add(error)
    uncited = unaccounted(book)
    for header, *_ in chosen:
        if silent := uncited.get(header.pack.id):
            problem = Text("на эти пункты никто не ссылается: {clauses}", "nothing cites these clauses: {clauses}")
            mistakes.add(header.error(header.get("contents"), problem, clauses="; ".join(silent)))
    mistakes.raise_any()
    return book


def _under_a_free_id(statements: list[Statement], claims: Claims) -> list[Statement]:
    pack = statements[0].pack
    if (id := claims.name(pack, "pack", pack.id)) == pack.id:
        return statements
    pack = replace(pack, id=id)
    return [replace(each, pack=pack) for each in statements]


@lru_cache(maxsize=32)
def _parse_pack(files: PackFiles, is_ours: bool) -> list[Statement]:
    """The pack's statements, the `pack` statement and the rest of its file first."""
    by_file = [parse(path, text) for path, text in files]
    by_file.sort(key=lambda statements: all(each.kind != "pack" for each in statements))
    statements = [each for statements in by_file for each in statements]
    if not statements or statements[0].kind != "pack" or any(each.kind == "pack" for each in statements[1:]):
        problem = Text(
            "один и только один файл папки должен начинаться с «pack имя»",
            "one and only one file of the folder must start with “pack name”",
        )
        if not statements:
            raise InputError(Text.same(f"{files[0][0]}: ") + problem)
        raise next((each for each in statements[1:] if each.kind == "pack"), statements[0]).error(None, problem)
    header = statements[0]
    digest = hashlib.sha256("\0".join(f"{Path(path).name}\0{text}" for path, text in files).encode()).hexdigest()
    id, edition = str(header.declared[0]), next(iter(header.strings("edition")), None)
    pack = Pack(id, header.text() or Text.same(id), header.text("about"), edition, digest, header.text("remark"))
    pack.contents, pack.is_ours = "".join(header.strings("contents")), is_ours
    pack.successor, pack.later_terms = next(iter(header.strings("superseded")), None), header.strings("also")
    return [each for in_file in by_file for each in _with_tables(in_file, pack)]


def _with_tables(statements: list[Statement], pack: Pack) -> Iterator[Statement]:
    """What follows `on a, b` is declared for each of the tables."""
    tables: list[Any] = [None]
    for statement in statements:
        tables = statement.declared if statement.kind in ("on", "table") else tables
        for table in tables if statement.kind in ON_A_TABLE else tables[:1]:
            yield replace(statement, pack=pack, table=table)
