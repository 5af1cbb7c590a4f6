"""How a table stands to the others: its key, its parent, or the table it is made from."""

from dataclasses import replace
from typing import Any

from grunt_rules.language.compiler.claims import Claims
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Statement
from grunt_rules.language.model import (
    IN_A_TABLE,
    NUMBER,
    PARTLY_READ,
    PROPERTY,
    SECONDS,
    TEXT,
    TIME_OF_DAY,
    TRUTH,
    UNSPLIT,
    VALUE,
    WRITTEN_UNIT,
    Derivation,
    Entry,
    Kind,
    Logging,
    Quantity,
    Summary,
    Table,
    Terms,
    Type,
)
from grunt_rules.language.ownership import as_written
from grunt_rules.text.bilingual import Text


def link_table(statement: Statement, claims: Claims, compiler: Compiler) -> None:
    table = compiler.table
    assert table
    if parent_name := statement.get("of"):
        parent = compiler.find_table(parent_name)
        if parent.key is None or parent.parent or parent is table:
            problem = Text(
                "родительская таблица объявляется раньше, имеет «key» и сама не подчинена другой",
                "a parent is declared earlier, has a “key” and has no parent of its own",
            )
            raise statement.error(parent_name, problem)
        table.parent = parent
        _prepend(table, [replace(parent.quantities[parent.key], table=table, voided_by=[])])
    for tree in statement.properties.get("from", []) + statement.properties.get("gather", []):
        _derive(table, tree, claims, compiler)

    if word := statement.get("summarises"):
        _summarise(table, word, compiler)

    def own(word: Any, *kinds: Kind) -> str:
        quantity = compiler.lookup(word).quantity
        if quantity.table is not table or (kinds and quantity.type.kind not in kinds):
            raise statement.error(word, Text("это поле здесь не подходит", "this field does not fit here"))
        return quantity.name

    table.key = own(statement.get("key"), TEXT.kind) if statement.get("key") else None
    table.along = own(statement.get("along"), Kind.NUMBER, Kind.DATE) if statement.get("along") else None
    table.needs = [own(word) for word in statement.names("needs")]
    table.described_by += [own(word) for word in statement.names("described")]
    table.traced_by = [own(word, Kind.NUMBER) for word in statement.names("traced")]
    table.neutral, table.captions = statement.strings("neutral"), statement.strings("headed")
    for tree in statement.properties.get("logs", []):
        words: list[Any] = tree.children
        name, start, end = words
        owner = compiler.find_table(name)
        if owner.key not in table.fields:
            problem = Text(
                "нужна объявленная выше таблица, ключ которой есть среди полей этой",
                "it takes an earlier table whose key is a field of this one",
            )
            raise statement.error(name, problem)
        table.logs = Logging(owner, own(start, Kind.NUMBER), own(end, Kind.NUMBER))
    if word := statement.get("split"):
        table.split_by = own(word, TEXT.kind)
        if table.key in (None, table.split_by) or table.parent:
            problem = Text(
                "для «split by» нужна главная таблица с «key» и другое её поле",
                "“split by” takes a table with a “key” and no parent, and another of its fields",
            )
            raise statement.error(word, problem)
        _provide(table, UNSPLIT, TEXT, table.quantities[table.key].label, table.split_by)
    if words := statement.names("for"):
        if len(words) > 1 or table.key or table.parent or not table.along:
            problem = Text(
                "для «for» нужны одно поле и таблица с «along», без «key» и «of»",
                "“for” takes one field, in a table with “along” and no “key” or “of”",
            )
            raise statement.error(words[0], problem)
        table.steps_of = own(words[0], TEXT.kind)
        table.described_by.insert(0, table.steps_of)
    if word := statement.get("states"):
        table.states = compiler.find_table(word)
        if not table.states.summary or table.states.summary.key != table.key:
            problem = Text(
                "нужна объявленная выше таблица с «summarises» и с тем же ключом",
                "it takes an earlier table that “summarises”, and by the same key",
            )
            raise statement.error(word, problem)
    if table.along and table.quantities[table.along].type.unit.dimension == SECONDS:
        _provide(table, TIME_OF_DAY, TRUTH, Text("Записано время суток", "A time of day is written"), table.along)


def _summarise(table: Table, word: Any, compiler: Compiler) -> None:
    values = compiler.find_table(word)
    first = next(iter(values.derived), None)
    if first is None or not first.gathered or len(first.keys) != 1:
        problem = Text(
            "нужна объявленная выше таблица с «gather» по одному полю",
            "it takes an earlier table that does “gather” by one field",
        )
        raise compiler.block.error(word, problem)
    table.summary = Summary(first.table, first.keys[0], first.gathered)
    table.described_by = [table.summary.key, PROPERTY]
    _prepend(table, [replace(values.quantities[name], table=table, entry=Entry()) for name in table.described_by])
    label = Text("Указано в отдельной таблице", "Stated in a table of its own")
    _provide(table, IN_A_TABLE, TRUTH, label, PROPERTY)
    table.quantities[IN_A_TABLE].entry = Entry()
    _provide(table, PARTLY_READ, TRUTH, Text("Прочитано не всё", "Not all was read"), PROPERTY)
    table.quantities[PARTLY_READ].entry = Entry()
    _provide(table, WRITTEN_UNIT, NUMBER, Text("Единица записи", "Unit as written"), PROPERTY)
    table.quantities[WRITTEN_UNIT].entry = Entry()


def _provide(table: Table, name: str, type: Type, label: Text, cause: str) -> None:
    """A value that comes from how the field `cause` was read, and has no column of its own."""
    field = table.quantities[cause]
    table.quantities.setdefault(name, Quantity(name, table, field.place, field.source, type, label))


def _prepend(table: Table, quantities: list[Quantity]) -> None:
    table.quantities = {each.name: each for each in quantities} | table.quantities


def _derive(table: Table, tree: Any, claims: Claims, compiler: Compiler) -> None:
    parts: list[Any] = tree.children if tree.data == "gather" else [None, *tree.children, None, None]
    gathered, source_name, key_names, carried_names, where = parts
    source = compiler.find_table(source_name)
    inner = compiler.inside(source)
    keys = [inner.reference(word).quantity for word in key_names.children]
    values = [inner.reference(word).quantity for word in (gathered.children if gathered else [])]
    carried = [inner.reference(word).quantity for word in (carried_names.children if carried_names else [])]
    is_foreign = any(each.table is not source for each in keys + values + carried)
    is_unfit = any(each.type.kind is not Kind.NUMBER for each in values) or any(
        each.type.kind is Kind.DISTRIBUTION or table.quantities.get(each.name, each).type != each.type
        for each in carried
    )
    if is_foreign or is_unfit:
        raise compiler.block.error(tree, Text("нужны величины самой таблицы", "the table's own quantities are needed"))
    condition = inner.expect(where.children[0], TRUTH) if where else None
    table.derived.append(Derivation(source, _names(keys), _names(values), condition, _names(carried)))

    def column(name: str, type: Type, label: Text) -> Quantity:
        return Quantity(name, table, compiler.block.place(), keys[0].source, type, label, shown=True)

    columns = [column(key.name, key.type, key.label) for key in keys]
    if values:
        name = claims.name(compiler.block.pack, "terms", as_written(table.name))
        terms = compiler.book.terms.setdefault(name, Terms(name))
        for each in values:
            unit = each.type.unit.label
            if each.name not in terms.by_id:
                terms.add(each.name, each.title + ", " + unit if unit else each.title, [])
        columns.append(column(PROPERTY, Type(Kind.CHOICE, terms=terms), Text("Показатель", "Property")))
        columns.append(column(VALUE, NUMBER, Text("Значение", "Value")))
    table.described_by = [each.name for each in columns if each.name != VALUE]
    for each in carried:
        copy = replace(column(each.name, each.type, each.label), shown=each.shown)
        table.quantities.setdefault(each.name, copy)
    _prepend(table, columns)


def _names(quantities: list[Quantity]) -> tuple[str, ...]:
    return tuple(each.name for each in quantities)
