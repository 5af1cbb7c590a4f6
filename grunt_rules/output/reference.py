"""`grunt explain`, `rules list` and `rules coverage`, made from the rules' own text."""

from collections.abc import Iterator

from grunt_rules.findings.notation import BASES, caveats, citation, clause
from grunt_rules.language import nodes
from grunt_rules.language.coverage import clauses_of, uses
from grunt_rules.language.model import Check, Pack, Quantity, RuleBook, Source
from grunt_rules.output import labels
from grunt_rules.output.terminal import BLANK, Line
from grunt_rules.recognition.remarks import INPUT_RULES
from grunt_rules.text.bilingual import NOTHING, Text, abridged, join, quoted
from grunt_rules.text.errors import InputError, suggestion


def families(book: RuleBook) -> dict[str, Check]:
    found: dict[str, Check] = {}
    for check in book.checks.values():
        found.setdefault(check.family, check)
    return found


def listing(book: RuleBook) -> Iterator[Line]:
    checks = families(book)
    width = max(map(len, checks))
    for pack in book.packs:
        if own := [each for each in checks.values() if each.source.pack is pack]:
            yield pack.standard + ". " + pack.about, "bold"
            for check in own:
                basis = Text.same(" [") + BASES[check.source.basis] + "]" if check.source.basis != "text" else NOTHING
                severity = Text(
                    *(
                        f"{each.lower():15}"
                        for each in (labels.KINDS[check.severity].ru, labels.KINDS[check.severity].en)
                    )
                )
                yield Text.same(f"  {check.family:{width}}  ") + severity + check.title + basis, ""
            yield BLANK
    yield Text("Параметры (--set ИМЯ=ЗНАЧЕНИЕ)", "Parameters (--set NAME=VALUE)"), "bold"
    for param in book.params.values():
        yield (
            Text.same(f"  {param.name:{width}}  ")
            + labels.heading(param)
            + (NOTHING if param.formula else Text(" — не задан", " — not set")),
            "",
        )


def is_known(book: RuleBook, name: str) -> bool:
    is_rule = any(f"{id}.".startswith(f"{name}.") for id in (*book.checks, *families(book), *INPUT_RULES))
    return is_rule or any(name in (each.name, each.id) for each in book.quantities)


def explain(book: RuleBook, name: str) -> Iterator[Line]:
    """A check, every check of a family, or a quantity."""
    checks = [each for id, each in families(book).items() if f"{id}.".startswith(f"{name}.")]
    checks = checks or ([book.checks[name]] if name in book.checks else [])
    named = (each for each in book.quantities if name in (each.name, each.id))
    quantities = [each for each in named if each.id in book.listings and each.id not in book.checks]
    if name in INPUT_RULES:
        yield Text.same(f"{name} — ") + INPUT_RULES[name].title, "bold"
        yield (
            Text(
                "Это проверка самих файлов; к стандартам она не относится.",
                "This checks the files themselves; it is no standard's rule.",
            ),
            "",
        )
    elif not checks and not quantities:
        hint = suggestion(name, [*book.checks, *families(book), *(each.name for each in book.quantities)])
        problem = Text(
            "нет правила или величины {name}.{hint} Список: grunt rules list",
            "there is no rule or quantity {name}.{hint} See grunt rules list",
        )
        raise InputError(problem.format(name=quoted(name), hint=hint))
    for check in checks:
        yield from _check(book, check)
    for quantity in quantities:
        yield Text.same(f"{quantity.id} — ") + labels.heading(quantity), "bold"
        yield from [(citation(quantity.source), "")] if quantity.source.clause else []
        yield from ((caveat, "") for caveat in caveats(quantity.source))
        yield from _written(book, quantity.id)


def _check(book: RuleBook, check: Check) -> Iterator[Line]:
    yield Text.same(f"{check.id if check.id == check.family else check.family} — ") + check.title, "bold"
    yield (
        join(
            "; ",
            [
                labels.KINDS[check.severity],
                citation(check.source),
                Text("таблица ", "table ") + quoted(check.table.label or check.table.name),
            ],
        ),
        "",
    )
    yield from ((caveat, "") for caveat in caveats(check.source) or [Text("Основание: ", "Basis: ") + BASES["text"]])
    yield from [(Text("Что делать: ", "What to do: ") + check.advice, "")] if check.advice else []
    yield from _written(book, check.family)
    members = [each for each in book.checks.values() if each.family == check.family]
    roots = filter(None, (root for each in members for root in (each.when, each.require)))
    used: dict[Quantity, None] = dict.fromkeys(
        node.quantity for root in roots for node in root.walk() if isinstance(node, nodes.Reference)
    )
    for quantity in (each for each in used if each.label):
        yield Text.same(f"  {quantity.name} — ") + labels.heading(quantity), "dim"
    yield BLANK


def _written(book: RuleBook, id: str) -> Iterator[Line]:
    for text in book.listings[id]:
        yield BLANK
        yield from ((f"    {line}", "cyan") for line in text.splitlines())
    yield BLANK


COVERS = {
    "computed": Text("вычисляется", "computed"),
    "checked": Text("проверяется", "checked"),
    "declared": Text("по записи в журнале", "declared in the journal"),
    "drawn": Text("график", "drawn"),
    "informative": Text("проверять нечего", "nothing to check"),
    "uncovered": Text("не покрыт", "not covered"),
}


def packs_of(books: list[RuleBook]) -> Iterator[tuple[RuleBook, Pack]]:
    """Each pack once, in the first book that has it."""
    seen = set()
    for book in books:
        for pack in (each for each in book.packs if each.id not in seen):
            seen.add(pack.id)
            yield book, pack


def clause_rows(book: RuleBook, pack: Pack) -> Iterator[tuple[Text, Text, Text]]:
    """The clause, how it is covered, and by what or why."""
    for name, covers in clauses_of(book, pack).items():
        for how in (each for each in COVERS if each in covers):
            yield clause(Source(pack, name)), COVERS[how], abridged(covers[how], 12)


def departures(book: RuleBook, pack: Pack) -> Iterator[tuple[str, Source]]:
    """Every rule that does not rest on the printed text alone."""
    found = {
        (name, source.basis, source.reason): source
        for name, _, source in uses(book)
        if source.pack is pack and source.basis != "text"
    }
    return ((name, source) for (name, _, _), source in found.items())


def coverage(books: list[RuleBook]) -> Iterator[Line]:
    for book, pack in packs_of(books):
        if rows := list(clause_rows(book, pack)):
            yield pack.standard + ". " + pack.about, "bold"
            yield from ((Text.same("  ") + name + " — " + how + ": " + what, "") for name, how, what in rows)
            yield BLANK
    yield Text("Правила, которые опираются не только на текст", "Rules whose basis is not the text"), "bold"
    for book, pack in packs_of(books):
        yield from ((Text.same(f"  {name} — ") + caveats(source)[0], "") for name, source in departures(book, pack))
