"""A run arranged for a report: findings by rule, counts by standard, tables as rows of text."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from grunt_rules.findings.run import KINDS, Run
from grunt_rules.findings.schema import Finding
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.output import labels
from grunt_rules.recognition.remarks import BAD_FILE, UNREAD
from grunt_rules.text.bilingual import Text

_FEW = 5
_UNREAD_RULES = (BAD_FILE.id, UNREAD.id)


@dataclass
class Group:
    rule: str
    kind: str
    listing: str
    findings: list[Finding] = field(default_factory=list)

    @property
    def anchor(self) -> str:
        return f"{self.kind}-{self.rule}"


def groups(run: Run) -> list[Group]:
    found: dict[tuple[str, str], Group] = {}
    for finding in run.findings:
        check, kind = run.book.checks.get(finding.rule), labels.kind_of(finding)
        rule = check.family if check else finding.rule
        found.setdefault((rule, kind), Group(rule, kind, "\n".join(run.book.listings.get(rule, [])))).findings.append(
            finding
        )
    return sorted(found.values(), key=lambda each: KINDS.index(each.kind))


def to_mend_first(found: list[Group]) -> list[Group]:
    """What was not read hides other faults, so it leads; then errors and warnings, the commonest first."""

    def urgency(group: Group) -> tuple[int, int]:
        return -1 if group.kind == "undetermined" else KINDS.index(group.kind), -len(group.findings)

    urgent = (each for each in found if each.kind in ("error", "warning") or each.rule in _UNREAD_RULES)
    return sorted(urgent, key=urgency)[:_FEW]


def by_standard(run: Run) -> dict[str, Counter[str]]:
    """Every standard that had something to check, even with nothing found."""
    counts = {
        each.check.source.pack.standard(run.lang): Counter[str]()
        for each in run.outcomes
        if each.passed and each.check.source.clause
    }
    for finding in run.findings:
        name = finding.standard or Text("Исходные файлы", "The files themselves")(run.lang)
        counts.setdefault(name, Counter())[labels.kind_of(finding)] += 1
    return counts


def shown_columns(run: Run, table: Table) -> list[Quantity]:
    """Which row it is, its name, then its values. The terms are in the name already."""
    name = table.naming
    filled = [
        each for each in run.shown(table) if run.has_values(each) and not (name and each.type.terms and not each.entry)
    ]
    claimed = name and name.naming and name.naming.claimed
    first = [*table.identity, *(each.name for each in (name, claimed) if each)]
    return sorted(filled, key=lambda each: first.index(each.name) if each.name in first else len(first))


def decimals(quantity: Quantity) -> int | None:
    step = quantity.entry and quantity.entry.printed
    return len(f"{step:g}".partition(".")[2]) if step else None


def texts(run: Run, quantity: Quantity, most: int | None = None) -> list[str]:
    display, places, type = run.display(), decimals(quantity), quantity.type

    def text(value: Any) -> str:
        if places is not None and type.kind is Kind.NUMBER and value == value:
            return f"{round(value, places) + 0.0:.{places}f}".replace("-", "−").replace(
                ".", "," if run.lang == "ru" else "."
            )
        written = display.plain(value, type, 4 if quantity.formula else 9)(run.lang)
        return "" if written in ("?", "—") and (type.kind is not Kind.TEXT or not value) else written

    distinct, codes = run.distinct(quantity, most)
    written = [text(value) for value in distinct.tolist()]
    return [written[code] for code in codes.tolist()]
