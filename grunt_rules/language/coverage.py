"""Which clause of a standard each rule stands for, and which clauses nothing stands for."""

import re
from collections.abc import Iterator, Sequence

from grunt_rules.language import nodes
from grunt_rules.language.model import Check, Kind, Pack, RuleBook, Source
from grunt_rules.text.bilingual import Text

_PLURALS = {"tables": "table", "annexes": "annex", "items": "item", "formulas": "formula"}


def clauses_in(citation: str) -> Iterator[str]:
    """ "3.1, annex 2, items 4–5" is "3.1", "annex 2, item 4" and "annex 2, item 5"."""
    if " / " in citation:
        yield citation
        return
    pieces = [each.strip() for each in citation.split(",") if each.strip()]
    noun = annex = ""
    for piece, following in zip(pieces, [*pieces[1:], ""], strict=False):
        word, number = found.groups() if (found := re.fullmatch(r"([a-z]+) ?(.*)", piece)) else ("", piece)
        noun = _PLURALS.get(word, word) or ("" if re.fullmatch(r"\d+\.[\d.–]+", number) else noun)
        if noun == "note" or (noun == "annex" and following.startswith("item")):
            annex = f"annex {number}, " if noun == "annex" else annex
            continue
        span = re.fullmatch(r"(.*?)(\d{1,3})–\1(\d{1,3})", number)
        for each in [f"{span[1]}{n}" for n in range(int(span[2]), int(span[3]) + 1)] if span else [number]:
            yield f"{annex if noun == 'item' else ''}{noun} {each}".strip()
        noun = noun if number else ""


def _is_declared(check: Check) -> bool:
    """It rests on nothing but a yes or no in the journal."""
    fields = [node.quantity for node in check.require.walk() if isinstance(node, nodes.Reference)]
    return all(each.entry and each.type.kind is Kind.TRUTH for each in fields)


def uses(book: RuleBook) -> Iterator[tuple[str, str, Source]]:
    """Each rule, how it covers its clause, and where it comes from."""
    for check in book.checks.values():
        yield check.family, "declared" if _is_declared(check) else "checked", check.source
    for quantity in book.quantities:
        cases = [node for node in quantity.formula.walk() if isinstance(node, nodes.Case)] if quantity.formula else []
        is_rule = quantity.naming or not quantity.table
        for source in [quantity.source] if is_rule else [case.source for case in cases]:
            if source.clause or quantity.label:
                yield quantity.id, "computed", source
    for plot in book.plots:
        yield plot.id, "drawn", plot.source


def clauses_of(
    book: RuleBook, pack: Pack, used: Sequence[tuple[str, str, Source]] = ()
) -> dict[str, dict[str, list[Text | str]]]:
    """By clause, in the order of the standard: the rules, or the reason, for each way of covering it."""
    entries: list[tuple[Text | str, str, Source]] = list(used or uses(book))
    entries += [
        (each.reason, "informative" if each.is_informative else "uncovered", each.source) for each in book.omissions
    ]
    found: dict[str, dict[str, list[Text | str]]] = {clause: {} for clause in clauses_in(pack.contents)}
    for what, how, source in entries:
        for clause in clauses_in(source.clause) if source.pack is pack else []:
            listed = found.setdefault(clause, {}).setdefault(how, [])
            listed += [] if what in listed else [what]
    return found


def unaccounted(book: RuleBook) -> dict[str, list[str]]:
    """By the id of each pack that lists its contents."""
    used = list(uses(book))
    listed = (pack for pack in book.packs if pack.contents)
    return {pack.id: [name for name, covers in clauses_of(book, pack, used).items() if not covers] for pack in listed}
