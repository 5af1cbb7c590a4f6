"""The list of remarks to be signed. The template gets its words as data, so none of them is ever markup."""

import json
from dataclasses import asdict

import typst

from grunt_rules.config.resources import PROGRAM, REPORTS
from grunt_rules.findings.run import Run
from grunt_rules.output.remarks.contents import contents
from grunt_rules.text.bilingual import printable


def report(run: Run) -> bytes:
    data = asdict(contents(run)) | {"mark": PROGRAM}
    content: bytes = typst.compile(
        str(REPORTS / "findings.typ"),
        sys_inputs={"data": printable(json.dumps(data, ensure_ascii=False))},
        ignore_system_fonts=True,
    )
    return content
