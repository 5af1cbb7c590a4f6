"""One sample's name with the reasons for each term, and what else could be measured."""

import numpy as np

from grunt_rules.core.function import is_unknown
from grunt_rules.engine.naming import wording
from grunt_rules.engine.unknowns import Inquiry, Why
from grunt_rules.findings import account, editions
from grunt_rules.findings.calculation import Trace, grounds
from grunt_rules.findings.notation import Display, caveats, citation
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import ClassificationDocument, OpenAxis, TermFound
from grunt_rules.language.model import NONE, Kind, Naming, Quantity, Table


def describe(run: Run, table: Table) -> ClassificationDocument:
    """The first row of the table."""
    name, lang, display = table.naming, run.lang, Display(run.evaluator, 0)
    assert name and name.naming
    said = run.evaluator.names.phrases(name.naming, 0)
    phrases = {word.axis: said[word] for word in name.naming.words if word in said}
    ranked = sorted(
        (each for each in table.quantities.values() if each.rank), key=lambda each: each.rank.code if each.rank else 0
    )
    terms, open_axes, trace = [], [], Trace()
    for axis in dict.fromkeys([*ranked, *(each for each in phrases if each.label)]):
        code = run.values(axis)[0]
        if is_unknown(np.asarray(code)):
            causes = Inquiry(run.evaluator, with_reportable=True).of_quantity(axis, np.array([0]))
            missing, instead = (
                [cause.subject.name for cause, at in causes.items() if cause.why is why and cause.subject and at[0]]
                for why in (Why.MISSING, Why.REPORTABLE)
            )
            if missing and axis.formula:
                open_axes.append(OpenAxis(axis=axis.name, label=axis.title(lang), missing=missing, instead=instead))
        elif axis.type.kind is Kind.TEXT or code != NONE:
            trace.quantity(axis, display)
            terms.append(_term(run, axis, phrases.get(axis) or _agreeing(run, name.naming, axis), display))
    if not phrases.keys() & {word.axis for word in name.naming.nouns}:
        # Until the noun is known, every other axis only waits for it.
        nouns = {word.axis.name for word in name.naming.nouns}
        whole = {"axis": name.name, "label": name.title(lang)}
        open_axes = [each.model_copy(update=whole) for each in open_axes if each.axis in nouns][:1]
    numbers = [each for each in run.shown(table) if each.formula and each.entry and run.has_values(each)]
    for quantity in numbers:
        trace.quantity(quantity, display)
    taxonomy: dict[str, list[str]] = {}
    for term in terms:
        if term.rank:
            taxonomy.setdefault(term.rank, []).append(term.term)
    assumptions = [remark.text(lang) for remark in run.data.assumptions]
    return ClassificationDocument(
        edition=run.book.edition,
        name=run.plain(name)[0],
        notices=editions.notices(run),
        taxonomy=taxonomy,
        terms=terms,
        values={
            key: value for key, value in run.records(table)[0].items() if key in table.fields and value is not None
        },
        calculation=[step(lang) for quantity, step in trace.steps.items() if quantity in numbers],
        missing=list(dict.fromkeys(field for axis in open_axes for field in axis.missing + axis.instead)),
        open_axes=open_axes,
        assumptions=assumptions + [quantity.label(lang) for quantity, _ in account.assumed(run, table)],
        findings=run.findings,
    )


def _agreeing(run: Run, naming: Naming, axis: Quantity) -> str | None:
    """A term that the name leaves out, or says under another axis, still agrees with its noun."""
    listed, code = axis.type.terms, run.values(axis)[0]
    for word, gender in run.evaluator.names.genders(naming, 0).items():
        if listed and word.axis.type.terms is listed and run.values(word.axis)[0] == code:
            return wording(listed.at(int(code)), gender, run.lang)
    return None


def _term(run: Run, axis: Quantity, phrase: str | None, display: Display) -> TermFound:
    source, values, condition = grounds(axis, display)
    own = Trace()
    own.quantity(axis, display)
    return TermFound(
        axis=axis.name,
        label=axis.title(run.lang),
        rank=axis.rank.id if axis.rank else None,
        id=run.plain(axis)[0],
        term=phrase or display.plain(run.values(axis)[0], axis.type)(run.lang),
        value=values(run.lang),
        interval=condition(run.lang),
        citation=citation(source)(run.lang),
        basis=source.basis,
        caveats=[each(run.lang) for each in dict.fromkeys([*caveats(source), *own.caveats])],
    )
