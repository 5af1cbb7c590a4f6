"""`check` statements."""

from dataclasses import replace
from typing import Any

from grunt_rules.language import model, nodes
from grunt_rules.language.compiler.claims import Claims, family_of
from grunt_rules.language.compiler.declarations import TWICE, examples_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Statement
from grunt_rules.language.model import Check, Kind, Source
from grunt_rules.text.bilingual import Text, quoted

_NOT_OF_THIS_TABLE = Text("это не величина этой таблицы", "not a value of this table")


def compile_checks(statement: Statement, source: Source, claims: Claims, compiler: Compiler) -> None:
    book, table = compiler.book, compiler.table
    assert table
    family = claims.declared(statement, family_of(statement))
    if "require" not in statement.properties:
        raise statement.error(None, Text("у проверки нет требования «require»", "a check needs “require”"))
    members: list[Any] = [compiler.lookup(word).quantity.name for word in statement.names("for")]
    if "every" in statement.properties:
        has_range = str(statement.properties["every"][0].children[-1])
        members = [name for name, each in table.fields.items() if getattr(each.entry, has_range)]
    elif not members:
        members = [None]
    book.listings[family] = [statement.listing]
    for member in members:
        compiler = replace(compiler, it=member)
        id = claims.declared(statement, f"{family}.{member}") if member else family
        if id in book.checks or id in book.params:
            raise statement.error(None, TWICE, name=quoted(id))
        flags = statement.properties
        check = book.checks[id] = Check(
            id,
            family,
            table,
            statement.place(),
            source,
            statement.text(),
            "warning" if "warning" in flags else "note" if "note" in flags else "error",
            require=compiler.expect(statement.get("require"), model.TRUTH),
            when=compiler.expect(statement.get("when"), model.TRUTH) if "when" in flags else None,
            advice=statement.text("advice"),
            fault=statement.text("fault"),
            once="once" in flags or "once_per" in flags,
            lists_rows="once_per" in flags,
            examples=examples_of(statement),
        )
        check.once_per = _subjects(check) if "once" in flags else []
        for word in statement.names("once_per"):
            subject = compiler.lookup(word).quantity
            if subject.table is not table or subject.type.kind is Kind.DISTRIBUTION:
                raise statement.error(word, _NOT_OF_THIS_TABLE)
            check.once_per.append(subject.name)
        for word in statement.names("voids"):
            voided = compiler.lookup(word).quantity
            if voided.table is not table or voided.type.kind is Kind.DISTRIBUTION:
                raise statement.error(word, _NOT_OF_THIS_TABLE)
            voided.voided_by.append(check)


def _subjects(check: Check) -> list[str]:
    """What `once` must keep apart, besides points: a finding quotes one row, and cannot speak for other keys."""
    table = check.table
    if table.derived:
        return table.identity
    if table.steps_of:
        return [table.steps_of]
    return [table.key] if table.key and not table.parent and not _asks_only_for_cells(check) else []


def _asks_only_for_cells(check: Check) -> bool:
    """That a column is blank is said of a whole sheet in the same words."""
    return all(isinstance(each, nodes.Probe) and each.question in ("known", "given") for each in _tests(check.require))


def _tests(node: model.Node) -> list[model.Node]:
    return [test for each in node.operands for test in _tests(each)] if isinstance(node, nodes.Logic) else [node]
