"""The texts of packs to a checked rule book."""

import hashlib
from functools import lru_cache
from pathlib import Path

from grunt_rules.errors import InputError
from grunt_rules.language.builder import Builder
from grunt_rules.language.declarations import TWICE
from grunt_rules.language.lint import lint
from grunt_rules.language.model import Pack, RuleBook
from grunt_rules.language.parser import Statement, parse
from grunt_rules.language.places import Mistakes, PackFiles
from grunt_rules.text import Text, quoted


def build(edition: str, packs: tuple[PackFiles, ...]) -> RuleBook:
    mistakes = Mistakes()
    parsed = []
    for files in packs:
        with mistakes:
            parsed.append(_parse_pack(files))
    mistakes.raise_any()

    editions = [statements[0].pack.edition for statements in parsed if statements[0].pack.edition]
    if editions and edition not in editions:
        problem = Text("нет редакции {edition}; есть: {known}", "there is no edition {edition}; there are: {known}")
        raise InputError(problem.format(edition=quoted(edition), known=", ".join(sorted(editions))))
    # An edition that replaces rules of another lies on top of it, and only when it is asked for.
    overlays = [each for each in parsed if each[0].pack.edition and any(one.replaces for one in each)]
    chosen = [each for each in parsed if each not in overlays or each[0].pack.edition == edition]
    chosen.sort(key=lambda each: any(one.replaces for one in each))

    book = RuleBook(edition)
    for header, *_ in chosen:
        if any(pack.id == header.pack.id for pack in book.packs):
            raise header.error(None, TWICE, name=quoted(header.pack.id))
        book.packs.append(header.pack)
    try:
        Builder(book, [statement for each in chosen for statement in each], mistakes).build()
    except RecursionError:
        raise InputError(Text("цепочка формул в правилах слишком длинна", "a chain of formulas is too long")) from None
    for error in lint(book):
        mistakes.add(error)
    mistakes.raise_any()
    return book


@lru_cache(maxsize=32)
def _parse_pack(files: PackFiles) -> list[Statement]:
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
    for in_file in by_file:
        table = None
        for statement in in_file:
            table = statement.declared[0] if statement.kind in ("on", "table") else table
            statement.pack, statement.table = pack, table
    return statements
