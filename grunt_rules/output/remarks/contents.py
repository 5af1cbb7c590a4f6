"""What the list of remarks says, whatever it is printed in. Like findings are one remark."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from grunt_rules.findings import account, editions
from grunt_rules.findings.notation import lowered
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Finding
from grunt_rules.formats.own_reports import REMARKS_COLUMNS
from grunt_rules.output import arrangement, labels
from grunt_rules.output.remarks import places
from grunt_rules.text.bilingual import Lang, Text, counted

_WORKED = 3  # instances given with their figures: enough to see what the fault is
# A cell within both takes under half a page; one kept whole that outgrew the page would be cut off.
_SHORT_CHARACTERS, _SHORT_LINES = 700, 10
_LETTERS = Text("абв", "abc")


class Line(NamedTuple):
    text: str
    style: Literal["plain", "strong", "faint"] = "plain"


@dataclass
class Remark:
    number: int
    statement: list[Line]
    clause: str
    places: list[Line]
    is_short: bool  # and so is better kept on one page


@dataclass
class Section:
    title: str
    items: list[str]


@dataclass
class Contents:
    lang: Lang
    title: str
    object: str
    verdict: str
    summary: list[str]
    columns: list[str]
    remarks: list[Remark]
    sections: list[Section]
    hashes_title: str
    inputs: list[tuple[str, str]]  # names and hashes
    packs: list[tuple[str, str]]


def contents(run: Run) -> Contents:
    lang, alike = run.lang, _alike(run)
    faults = [each for each in alike if labels.kind_of(each[0]) != "undetermined"]
    unanswered = [each for each in alike if labels.kind_of(each[0]) == "undetermined"]
    of_rules = [each for each in unanswered if each[0].rule in run.book.checks]
    of_files = [finding for each in unanswered if each[0].rule not in run.book.checks for finding in each]
    assumed = [each.message for each in account.assumptions(run)] + [each.message for each in run.caveats]
    sections = [
        (Text("Что не прочитано или вызывает сомнение", "What was not read, or is in doubt"), _unread(of_files, lang)),
        (Text("Что не удалось проверить", "What could not be checked"), [_unchecked(each, lang) for each in of_rules]),
        (Text("Допущения", "Assumptions"), list(dict.fromkeys(assumed))),
    ]
    summary = [
        *labels.qualifications(run),
        *labels.missing_documents(run),
        labels.extent(run),
        labels.rule_tally(run),
        *([labels.changes(run.changes)] if run.changes else []),
    ]
    return Contents(
        lang=lang,
        title=Text("Перечень замечаний", "List of remarks")(lang),
        object=labels.subject_of_survey(run),
        verdict=(labels.VERDICTS[run.verdict] + ": " + labels.tally(run))(lang),
        summary=[each(lang) for each in summary if each] + editions.notices(run),
        columns=[each(lang) for each in REMARKS_COLUMNS],
        remarks=[_remark(number, each, lang) for number, each in enumerate(faults, 1)],
        sections=[Section(title(lang), items) for title, items in sections if items],
        hashes_title=Text("Контрольные суммы SHA-256", "SHA-256 hashes")(lang),
        inputs=list(run.data.hashes.items()),
        packs=[(each.id, each.sha256) for each in run.book.packs],
    )


def _alike(run: Run) -> list[list[Finding]]:
    """All that a remark says once must be true of each of its findings."""
    found: dict[tuple[str | None, ...], list[Finding]] = {}
    for group in arrangement.groups(run):
        for each in group.findings:
            found.setdefault((group.anchor, each.heading, each.title, each.citation, each.waived), []).append(each)
    return list(found.values())


def _remark(number: int, findings: list[Finding], lang: Lang) -> Remark:
    first, (worked, rest) = findings[0], _worked_and_rest(findings)
    marks = [f"{letter}) " for letter in _LETTERS(lang)] if len(findings) > 1 else [""]
    count = ", " + counted(len(findings), "случай|случая|случаев", "case|cases")(lang) if len(findings) > 1 else ""
    statement = [
        Line(f"{first.heading} ({lowered(labels.KINDS[labels.kind_of(first)])(lang)}{count})", "strong"),
        Line((Text("Требование: ", "Requirement: ") + lowered(Text.same(first.title)))(lang)),
        *(Line(mark + each.message) for mark, each in zip(marks, worked, strict=False)),
    ]
    files = {location.file for each in findings for location in each.locations}
    file = files.pop() if len(files) == 1 else ""
    where = [Line(file)] if file else []
    for mark, each in zip(marks, worked, strict=False):
        if (place := "; ".join(_places([each], lang, file))) and (mark or place != file):
            where.append(Line(mark + place))
    if rest:
        which = _subjects(rest) or Text("см. графу «Место»", "see Place")
        statement.append(Line((Text("И ещё {n}: ", "And {n} more: ").format(n=len(rest)) + which)(lang)))
        where.append(Line(Text("Остальные ({n}):", "The rest ({n}):").format(n=len(rest))(lang), "strong"))
        where += map(Line, _places(rest, lang, file))
    if first.waived:
        statement.append(Line(Text("Причина исключения: ", "The reason for the waiver: ")(lang) + first.waived))
    statement += (Line(text, "faint") for text in dict.fromkeys(text for each in findings for text in each.caveats))
    return Remark(number, statement, first.citation or "—", where, _is_short(statement) and _is_short(where))


def _is_short(cell: list[Line]) -> bool:
    text = "\n".join(line.text for line in cell)
    return len(text) <= _SHORT_CHARACTERS and text.count("\n") < _SHORT_LINES


def _worked_and_rest(findings: list[Finding]) -> tuple[list[Finding], list[Finding]]:
    """A rule that covers several fields shows a case of each before a second case of any."""
    firsts: dict[str, int] = {}
    for index, each in enumerate(findings):
        firsts.setdefault(each.rule, index)
    chosen = sorted([*dict.fromkeys([*firsts.values(), *range(len(findings))])][:_WORKED])
    return [findings[index] for index in chosen], [each for index, each in enumerate(findings) if index not in chosen]


def _subjects(findings: list[Finding]) -> str:
    """A finding on a whole element or point has no cell of its own, so its place alone would not tell which it is."""
    if any(location.column for each in findings for location in each.locations):
        return ""
    parts: dict[str, list[str]] = {}
    for subject in dict.fromkeys(each.subject for each in findings if each.subject and each.locations):
        whole, _, part = subject.partition(", ")
        parts.setdefault(whole, []).append(part)
    return "; ".join(", ".join(filter(None, [whole, "; ".join(own)])) for whole, own in parts.items())


def _places(findings: list[Finding], lang: Lang, known_file: str = "") -> list[str]:
    """What is in no file is known by its sample or point."""
    placeless = dict.fromkeys(each.subject for each in findings if each.subject and not each.locations)
    locations = (location for each in findings for location in each.locations)
    return [*places.by_sheet(locations, lang, known_file), *placeless]


def _unread(findings: list[Finding], lang: Lang) -> list[str]:
    by_place: dict[str, dict[str, None]] = {}
    for each in findings:
        by_place.setdefault("; ".join(_places([each], lang)), {})[each.message] = None
    return [" — ".join(filter(None, [place, "; ".join(messages)])) for place, messages in by_place.items()]


def _unchecked(findings: list[Finding], lang: Lang) -> str:
    first = findings[0]
    cited = f" ({first.citation})" if first.citation else ""
    reasons = "; ".join(dict.fromkeys(map(_without_field_ids, findings)))
    return Text("Требование «{title}»{cited} — {reasons}", "The requirement “{title}”{cited} — {reasons}").format(
        title=lowered(Text.same(first.title)), cited=cited, reasons=reasons
    )(lang)


def _without_field_ids(finding: Finding) -> str:
    found = finding.found
    for name in finding.missing:
        found = found.replace(f" ({name})", "")
    return ": ".join(filter(None, [finding.subject, found]))
