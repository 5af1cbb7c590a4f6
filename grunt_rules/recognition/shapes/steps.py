"""A table of a test's steps, which stands among the lines and tables of its protocol."""

from dataclasses import dataclass

from grunt_rules.language.model import Kind
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Plan


@dataclass(frozen=True)
class Steps:
    block: Block
    row: int
    column: int


def span_of_steps(sheet: Sheet, plan: Plan) -> range:
    """Less the protocol's own lines, if they stand beside the steps."""
    along, span = plan.column(plan.table.along), plan.span
    rows = range(plan.heading.top, min(plan.body.end, plan.heading.data + len(plan.body.rows) + 1))

    def holds_labels(at: int) -> bool:
        texts = {str(cell) for cell in sheet.values(rows, at) if is_text(cell)}
        return (
            sum(any(each.type.kind is Kind.NUMBER for each in sheet.matcher.fields_named(text)) for text in texts) > 1
        )

    labels = [at for at in span if along is not None and at not in plan.fields and holds_labels(at)]
    if along is None or not labels:
        return span
    left = [at for at in labels if at < along]
    gaps = [at for at in range(left[-1], along) if not any(at in sheet.page.rows[row] for row in rows)] if left else []
    start = gaps[0] + 1 if gaps else min(left[-1] + 2, along) if left else span.start
    return range(start, min((at for at in labels if at > along), default=span.stop))
