"""The formal list of non-conformances. The template gets its words as data, so none of them is ever markup."""

import json

from grunt_rules.config.resources import PROGRAM, REPORTS
from grunt_rules.findings import account, editions
from grunt_rules.findings.notation import lowered
from grunt_rules.findings.run import Run
from grunt_rules.output import arrangement, labels
from grunt_rules.text.bilingual import Text, printable

_MOST_NOTES = 20  # of one rule; errors and warnings are all listed


def report(run: Run) -> bytes:
    import typst

    lang = run.lang
    groups = []
    for group in arrangement.groups(run):
        first, listed = group.findings[0], group.findings[: _MOST_NOTES if group.kind == "note" else None]
        reason = Text("Причина исключения: ", "The reason for the waiver: ")(lang)
        groups.append(
            {
                "kind": group.kind,
                "heading": (
                    labels.KINDS[group.kind]
                    + Text(". Требование: ", ". Requirement: ")
                    + lowered(Text.same(first.title))
                )(lang),
                "citation": " · ".join(filter(None, [first.citation, group.rule])),
                "caveats": list(dict.fromkeys(each for finding in listed for each in finding.caveats)),
                "rows": [
                    [
                        labels.place(each.locations)(lang),
                        each.message + (f". {reason}{each.waived}" if each.waived else ""),
                    ]
                    for each in listed
                ],
                "more": len(group.findings) - len(listed),
            }
        )
    summary = [
        *labels.qualifications(run),
        *labels.missing_documents(run),
        labels.extent(run),
        labels.rule_tally(run),
        *([labels.changes(run.changes)] if run.changes else []),
    ]
    data = {
        "lang": lang,
        "mark": PROGRAM,
        "object": labels.subject_of_survey(run),
        "verdict": (labels.VERDICTS[run.verdict] + ": " + labels.tally(run))(lang),
        "summary": [each(lang) for each in summary] + editions.notices(run),
        "groups": groups,
        "assumptions": list(
            dict.fromkeys(
                [each.message for each in account.assumptions(run)]
                + [each.message for each in account.table_caveats(run)]
            )
        ),
        "inputs": list(run.data.hashes.items()),
        "packs": [(each.id, each.sha256) for each in run.book.packs],
    }
    content: bytes = typst.compile(
        str(REPORTS / "findings.typ"),
        sys_inputs={"data": printable(json.dumps(data, ensure_ascii=False))},
        ignore_system_fonts=True,
    )
    return content
