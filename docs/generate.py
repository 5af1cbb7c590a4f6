"""Writes the pages that are made from the packs: `python docs/generate.py`. A test keeps them current."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from grunt_rules.core import FUNCTIONS
from grunt_rules.findings.notation import caveats, clause
from grunt_rules.findings.schema import ResultDocument
from grunt_rules.language.loader import load
from grunt_rules.language.model import Kind, Quantity, RuleBook
from grunt_rules.output import labels, reference
from grunt_rules.recognition.remarks import INPUT_RULES
from grunt_rules.text.bilingual import Text

NOTICE = "Made from the packs by `python docs/generate.py`."


def table(header: list[str], rows: Iterable[Iterable[str | Text]]) -> Iterator[str]:
    written = [[(each.en if isinstance(each, Text) else each).replace("|", "\\|") for each in row] for row in rows]
    if written:
        yield "\n".join("| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *written))


def values(field: Quantity) -> str:
    if field.type.terms:
        return ", ".join(f"`{each}`" for each in field.type.terms.by_id)
    if field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION):
        return " or ".join(each.name or "number" for each in (field.type.unit, *field.entry.other_units))
    return {Kind.TRUTH: "yes/no", Kind.DATE: "date", Kind.TEXT: "text"}[field.type.kind]


def fields(books: list[RuleBook]) -> Iterator[str]:
    yield f"# Fields\n\n{NOTICE} Results, `--set` and a header that is just the field's name use the first unit."
    for each in (each for each in books[0].tables.values() if each.fields):
        yield f"## `{each.name}`: {each.label.en}" + (f" (rows of `{each.parent.name}`)" if each.parent else "")
        rows = ((f"`{name}`", field.label, field.label.ru, values(field)) for name, field in each.fields.items())
        yield from table(["Field", "Meaning", "In Russian", "Values"], rows)


def rules(books: list[RuleBook]) -> Iterator[str]:
    yield f"# Rules\n\n{NOTICE} `grunt explain ID` shows a rule's own text."
    for book, pack in reference.packs_of(books):
        if own := [each for each in reference.families(book).values() if each.source.pack is pack]:
            yield f"## {pack.standard.en}. {pack.about.en}"
            rows = (
                (f"`{each.family}`", each.severity, clause(each.source), each.source.basis, each.title) for each in own
            )
            yield from table(["Id", "Severity", "Clause", "Basis", "Requirement"], rows)
    yield "## The files themselves"
    yield from table(
        ["Id", "Severity", "Requirement"], ((f"`{id}`", each.severity, each.title) for id, each in INPUT_RULES.items())
    )
    yield "## Parameters\n\nSet with `--set NAME=VALUE`; `grunt explain NAME` shows the default and its source."
    rows = (
        (f"`{name}`", labels.heading(each), "yes" if each.formula else "no") for name, each in books[0].params.items()
    )
    yield from table(["Name", "Meaning", "Has a default"], rows)
    yield "## Functions\n\n`x`, `y`, `ordered` and `any` stand for one type throughout a call."
    rows = (
        (
            f"`{name}({', '.join(each.takes)}{'…' * each.repeats}{' at ' * bool(each.at)}{', '.join(each.at)})`",
            each.gives,
            each.reach.name.lower(),
            (each.apply.__doc__ or "").partition("\n")[0],
        )
        for name, each in sorted(FUNCTIONS.items())
    )
    yield from table(["Call", "Gives", "Reach", "Meaning"], rows)


def coverage(books: list[RuleBook]) -> Iterator[str]:
    yield f"# Coverage\n\n{NOTICE} `grunt rules coverage` prints the same."
    for book, pack in reference.packs_of(books):
        yield f"## {pack.standard.en}. {pack.about.en}"
        yield from table(["Clause", "Covered as", "By what, or why not"], reference.clause_rows(book, pack))
        by_reason: dict[str, list[str]] = {}
        for name, source in reference.departures(book, pack):
            by_reason.setdefault(caveats(source)[0].en, []).append(f"`{name}`")
        rows = ((", ".join(names), reason) for reason, names in by_reason.items())
        yield from table(["Not from the printed text", "Basis"], rows)


def pages() -> dict[str, str]:
    books = [load(edition) for edition in ("82", "2020")]
    schema = json.dumps(ResultDocument.model_json_schema(mode="serialization"), indent=1)
    written = {f"{page.__name__}.md": "\n\n".join(page(books)) for page in (fields, rules, coverage)}
    return {name: text + "\n" for name, text in (written | {"result.schema.json": schema}).items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parent / name).write_text(text, encoding="utf-8", newline="\n")
