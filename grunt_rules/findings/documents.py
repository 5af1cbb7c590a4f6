"""Which documents the open checks are waiting for."""

from dataclasses import dataclass, field

from grunt_rules.engine.outcomes import Batch
from grunt_rules.engine.unknowns import Why
from grunt_rules.findings.notation import lowered
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Quantity, Table, Term
from grunt_rules.text.bilingual import Text, counted, quoted


@dataclass
class Wanted:
    table: Table
    document: Term
    is_absent: bool  # as opposed to filled in part
    batches: list[Batch] = field(default_factory=list)
    fields: dict[Quantity, None] = field(default_factory=dict)

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(each.check.family for each in self.batches))

    @property
    def sentence(self) -> Text:
        lead = (
            Text("Нет документа ", "The document is missing: ")
            if self.is_absent
            else Text("Не полностью заполнен документ ", "The document is not filled in completely: ")
        )
        count = counted(len(self.rules), "требование|требования|требований", "requirement|requirements")
        tail = Text(" ({table}); без него не проверить {count}", " ({table}); {count} cannot be checked without it")
        return lead + quoted(self.document.label) + tail.format(table=lowered(self.table.label), count=count)


def wanted(run: Run) -> list[Wanted]:
    found: dict[tuple[Table, Term], Wanted] = {}
    for batch in (each for each in run.batches if each.kind == "undetermined"):
        for lacking in _lacking(batch):
            if lacking.table and lacking.entry and (document := lacking.entry.document):
                if (key := (lacking.table, document)) not in found:
                    columns = run.evaluator.table(lacking.table).columns
                    found[key] = Wanted(
                        *key, not any(each.name in columns for each in lacking.table.documents[document])
                    )
                found[key].batches.append(batch)
                found[key].fields[lacking] = None
    return list(found.values())


def waits_only_for_documents(batch: Batch) -> bool:
    lacking = _lacking(batch)
    return len(lacking) == len(batch.causes) > 0 and all(each.entry and each.entry.document for each in lacking)


def _lacking(batch: Batch) -> list[Quantity]:
    return [each.subject for each in batch.causes if each.why is Why.MISSING and isinstance(each.subject, Quantity)]
