"""The names that users' packs take for themselves, and so the name under which each declaration goes into the book."""

from collections.abc import Iterable, Iterator
from typing import Any

from grunt_rules.language.compiler.parser import Statement, text_of
from grunt_rules.language.model import Pack
from grunt_rules.language.ownership import ASIDE, Standing, as_written
from grunt_rules.language.units import parts_of

_QUANTITIES = ("field", "let", "classify", "assume", "name")


class Claims:
    """A claim is a kind and a name, as the list of released names has them: `quantity samples.w`, `unit m`."""

    def __init__(self, statements: Iterable[Statement], released: frozenset[str]) -> None:
        self._released = released
        theirs = [each for each in statements if not each.pack.is_ours]
        # What a pack replaces is not its own, even if it then adds a variant.
        replaced = {(each.pack, claim) for each in theirs if each.replaces for claim in claims_of(each)}
        self._own = {claim for each in theirs for claim in claims_of(each) if (each.pack, claim) not in replaced}
        self._own -= released
        self._wordings = {claim: label for each in theirs for claim, label in _terms_of(each)}

    def standing(self, pack: Pack, kind: str, name: str, scope: str = "") -> Standing:
        claim = _claim(kind, name, scope)
        if claim in self._released:
            return "released"
        return "own" if claim in self._own and not pack.is_ours else "later"

    def name(self, pack: Pack, kind: str, name: str, scope: str = "") -> str:
        """The scope is the name in the book of a quantity's table or of a term's list."""
        claim = _claim(kind, name, scope)
        is_taken = claim in self._own or (
            kind == "unit" and any(f"unit {part}" in self._own for part in parts_of(name))
        )
        return name + ASIDE if pack.is_ours and is_taken and claim not in self._released else name

    def table(self, statement: Statement) -> str:
        return self.name(statement.pack, "table", statement.table) if statement.table else ""

    def declared(self, statement: Statement, name: str) -> str:
        """The book's name for what a statement's head declares."""
        if statement.kind in _QUANTITIES:
            return self.name(statement.pack, "quantity", str(name), self.table(statement))
        return self.name(statement.pack, "id" if statement.kind in ("param", "check") else statement.kind, str(name))

    def is_same_term(self, id: str, terms: str, wording: str) -> bool:
        """A term that both sides add to one list in the same words is one term: a cell could not tell them apart."""
        claim = _claim("term", id, terms)
        return claim in self._own and self._wordings.get(claim) == wording


def family_of(check: Statement) -> str:
    return ".".join(as_written(str(check.table)) if word == "this" else word for word in check.declared[0].split("."))


def claims_of(statement: Statement) -> Iterator[str]:
    kind = statement.kind
    for name in statement.declared:
        if kind in _QUANTITIES:
            yield _claim("quantity", name, str(statement.table))
        if kind in ("terms", "classify") or "gather" in statement.properties:
            yield _claim("terms", name)
        if kind in ("pack", "unit", "table", "plot"):
            yield _claim(kind, name)
        if kind == "param":  # parameters and checks may not share a name
            yield _claim("id", name)
        if kind == "check":
            yield _claim("id", family := family_of(statement))
            yield from (_claim("id", member, family) for member in statement.names("for"))
    yield from (claim for claim, _ in _terms_of(statement))


def _terms_of(statement: Statement) -> Iterator[tuple[str, str]]:
    for row in statement.rows if statement.kind in ("terms", "classify") else []:
        cell: Any = row.head.children[-1]
        if cell.data == "values" and cell.children[-1] and cell.children[0].data == "reference":
            yield _claim("term", cell.children[0].children[0], statement.declared[0]), text_of(cell.children[-1]).ru


def _claim(kind: str, name: str, scope: str = "") -> str:
    return f"{kind} {scope}.{name}" if scope else f"{kind} {name}"
