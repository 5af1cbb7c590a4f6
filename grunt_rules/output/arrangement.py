"""A run arranged for a report: findings by rule, counts by standard, tables as rows of text."""

from collections import Counter
from dataclasses import dataclass, field

from grunt_rules.core.function import Array
from grunt_rules.findings.run import KINDS, Run
from grunt_rules.findings.schema import Finding
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.output import labels
from grunt_rules.recognition.remarks import BAD_FILE, UNREAD
from grunt_rules.text.bilingual import Text, numeral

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


def texts(run: Run, quantity: Quantity) -> list[str]:
    """A column as its table shows it."""
    return run.by_row(quantity, lambda values: distinct_texts(run, quantity, values))


def distinct_texts(run: Run, quantity: Quantity, values: Array) -> list[str]:
    places, type = decimals(quantity), quantity.type
    if type.kind is Kind.TEXT:
        return [run.data.strings.texts[code] for code in values.tolist()]
    if type.kind is not Kind.NUMBER:
        display = run.display()
        written = (display.plain(each, type)(run.lang) for each in values.tolist())
        return ["" if each in ("?", "—") else each for each in written]
    digits, mark = 4 if quantity.formula else 9, "," if run.lang == "ru" else "."

    def text(value: float) -> str:
        if places is None:
            return numeral(round(value, 10), digits).replace(".", mark)
        return f"{round(value, places) + 0.0:.{places}f}".replace("-", "−").replace(".", mark)

    return [text(value) if value == value else "" for value in values.tolist()]
