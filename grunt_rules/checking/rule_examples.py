"""Runs the examples written inside rules."""

from collections.abc import Iterator
from dataclasses import replace

from grunt_rules.config.settings import Settings
from grunt_rules.dataset.assembly import assemble
from grunt_rules.dataset.programmatic import find_table, typed_block
from grunt_rules.dataset.submission import Submission
from grunt_rules.dataset.supplied_values import supply
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import judge
from grunt_rules.findings.run import Run
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import Check, Example, Quantity, RuleBook, Table
from grunt_rules.language.ownership import as_written, is_foreign, meant
from grunt_rules.language.places import RuleError
from grunt_rules.recognition.cell_values import as_number
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import InputError


def run_examples(book: RuleBook) -> Iterator[RuleError | None]:
    """For each example, its mistake or None."""
    families: dict[str, list[Check]] = {}
    for check in book.checks.values():
        families.setdefault(check.family, []).append(check)
    subjects: list[list[Check] | Quantity] = [*families.values(), *book.quantities]
    for subject in subjects:
        for example in (subject[0] if isinstance(subject, list) else subject).examples:
            if example.pack.edition not in (None, book.edition):
                continue
            try:
                problem = (
                    _check(book, subject, example) if isinstance(subject, list) else _formula(book, subject, example)
                )
            except InputError as error:
                problem = error.text
            yield RuleError(example.place, problem) if problem else None


def submission_of(example: Example, table: Table | None, book: RuleBook) -> Submission:
    """A bare name is a field of the rule's table or of its parent, or a parameter."""
    assert table
    by_table: dict[Table, dict[str, list[str]]] = {} if table.derived else {table: {}}
    params, in_ours = {}, example.pack.is_ours
    for name, cells in example.given.items():
        owner, _, field = name.partition(".") if name[:1].isalpha() else ("", "", name)
        if owner and field:
            named = meant(owner, in_ours, book.tables)
            home, name = find_table(book, named.name if named else owner), field
            quantity = meant(name, in_ours, home.fields)
        else:
            quantity = meant(name, in_ours, book.params, table.fields, table.parent.fields if table.parent else {})
            home = quantity.table if quantity and quantity.table else table
        if quantity and quantity.type.terms:
            terms = quantity.type.terms.by_id
            cells = [term.id if (term := meant(cell, in_ours, terms)) else cell for cell in cells]
        if quantity and not quantity.table:
            params[quantity.name] = cells[0]
        else:
            by_table.setdefault(home, {})[quantity.name if quantity else name] = cells
    data, matcher = Submission(), Matcher(book, {})
    blocks = [typed_block(each, values, matcher, Origin("example")) for each, values in by_table.items()]
    for column in (column for block in blocks for column in block.columns):
        column.binding = replace(column.binding, is_certain=True)
    assemble(blocks, book, data)
    supply(params, book, data)
    if data.problems:
        raise InputError(data.problems[0].text)
    return data


def _check(book: RuleBook, family: list[Check], example: Example) -> Text | None:
    if "it" in example.given and family[0].id != family[0].family:  # enough that it holds for one of the fields
        members = [
            (check, replace(example, given={check.id.rpartition(".")[2]: example.given["it"]})) for check in family
        ]
        problems = [_check(book, [check], own) for check, own in members]
        return problems[0] if all(problems) else None
    evaluator = Evaluator(book, submission_of(example, family[0].table, book), "ru")
    outcomes = [judge(evaluator, check) for check in family]
    failed, passed = any(each.failed for each in outcomes), any(each.passed for each in outcomes)
    if example.expects == "fails" and not failed:
        return Text("пример должен нарушать правило, но не нарушает", "this example should fail, and does not")
    if example.expects == "passes" and failed:
        return Text("пример должен проходить проверку, но нарушает её", "this example should pass, and fails")
    if example.expects == "passes" and not passed:
        return Text(
            "на этом примере правило не применяется или не хватает данных",
            "the rule does not apply to this example, or lacks data",
        )
    return None


def _formula(book: RuleBook, quantity: Quantity, example: Example) -> Text | None:
    """The value in the last row; a number has to match to the last digit written."""
    got = next(
        reversed(Run(book, submission_of(example, quantity.table, book), Settings(), "ru").plain(quantity)), None
    )
    wanted = as_number(example.gives, book.units)
    if isinstance(got, float) and wanted:
        agrees = abs(got - wanted.value) <= 0.501 * 10 ** -(wanted.decimals or 0)
    else:
        agrees = example.gives in _ways_to_write(got, quantity, example)
    return (
        None if agrees else Text("получается {got}", "it gives {got}").format(got=quoted("?" if got is None else got))
    )


def _ways_to_write(value: object, quantity: Quantity, example: Example) -> list[str]:
    if isinstance(value, bool):
        return ["yes" if value else "no"]
    if value is not None:
        return [as_written(str(value))]
    term = quantity.type.terms.by_id.get("none") if quantity.type.terms else None
    return [""] if term and not is_foreign(term, example.pack.is_ours) else ["", "none"]
