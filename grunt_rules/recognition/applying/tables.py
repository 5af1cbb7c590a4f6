"""Applies the plans of a region: this is where cells are claimed and blocks are made."""

from dataclasses import dataclass, field, replace

from grunt_rules.config.settings import IGNORE
from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Block, Cells
from grunt_rules.recognition.cell_values import as_text
from grunt_rules.recognition.choosing.planner import Outcome
from grunt_rules.recognition.choosing.protocols import Leaf
from grunt_rules.recognition.pages.log_region import LogRegion
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import Spot
from grunt_rules.recognition.plan import Plan
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes import listed_steps, sieves
from grunt_rules.recognition.shapes.journals import Journals
from grunt_rules.recognition.shapes.logs import Logs
from grunt_rules.recognition.shapes.rows import RowTable
from grunt_rules.recognition.shapes.steps import Steps
from grunt_rules.recognition.statistics import crossed, keys, summaries
from grunt_rules.text.bilingual import Text

_LEFT_OUT = Text("строки пропущены по указанию пользователя", "rows left out by the user")


@dataclass(eq=False)
class PageState:
    """What has been made of one page so far."""

    number: int
    named: Table | None
    leaf: Leaf
    blocks: list[Block] = field(default_factory=list)
    refusals: dict[int, Text] = field(default_factory=dict)  # by the row of a header, why its table was not taken
    header_numbers: list[Spot] = field(default_factory=list)  # in the headers of blank forms
    blank_form: list[str] = field(default_factory=list)  # the headers of one


class Tables:
    """The tables of one file."""

    def __init__(self, log: Log) -> None:
        self._log, self.journals, self.logs = log, Journals(), Logs()

    def apply(self, outcome: Outcome, page: PageState) -> int:
        """Gives the first row below the data."""
        region, sheet, end = outcome.region, outcome.region.sheet, outcome.body.rows[-1] + 1
        self._log.titles += region.titles[1:] + [text for each in region.heading.headers.values() for text in each.own]
        left_out = [row for row, role in region.roles.items() if role == IGNORE]
        sheet.claim(sheet.spots(left_out, region.span), "set_aside", _LEFT_OUT)
        for plan in outcome.plans:
            first = len(page.blocks)
            if why := summaries.other_source(sheet, plan.table, region.titles):
                rows = [*range(plan.heading.top, plan.heading.data), *plan.body.rows]
                sheet.claim(sheet.spots(rows, plan.span), "no_rule", why)
            elif plan.shape == "crossed":
                page.blocks += crossed.read(sheet, plan)
            elif plan.shape == "loads":
                page.blocks.append(listed_steps.read_loads(sheet, plan))
            elif plan.shape == "beside_readings":
                self._rows(region, plan, page, _point_of(page) or sheet.origin.sheet or "")
            elif plan.table.logs:
                blocks, end = self.logs.read(LogRegion(sheet, plan, region.above, region.before), self._log)
                page.blocks += blocks
            else:
                self._rows(region, plan, page, plan.owner)
            for block in (
                each
                for each in page.blocks[first:]
                if not each.grounds and (each.table is plan.table or each.heads_log)
            ):
                area = sheet.area([plan.heading.top, *plan.body.rows[-1:]], [*plan.choices])
                block.grounds = replace(plan.grounds(area, sheet.is_turned), is_pinned=region.is_pinned)
        if len(outcome.plans) > 1 and outcome.plans[0].table.steps_of:
            listed_steps.claim_repeats(sheet, outcome.plans[0].body.rows, outcome.plans[-1])
        return end

    def _rows(self, region: Region, plan: Plan, page: PageState, owner: str) -> None:
        sheet, table = region.sheet, plan.table
        block, stated = RowTable(sheet, plan, self._log).read(region.above)
        keys.part_descriptions(sheet, block)
        keys.add_names(sheet, block, [*region.titles, *plan.body.sections.values()])
        summaries.note_unread_columns(sheet, block, plan)
        if taken_for := sieves.settle(block, (each.header for each in plan.choices.values()), sheet):
            self._log.assumptions.append(Remark(sheet.origin, taken_for))
        if owner and not block.column(table.identity[0]):
            block.add(table.identity[0], [owner] * len(block.lines))
        if table.parent:
            page.blocks += self.journals.add(sheet, page.number, block, region.above.start, plan.heading, region.span)
        if table.steps_of:
            block.part = f"({len(page.leaf.steps) + 1})"  # two tables are two tests, though of one sample
            page.leaf.steps.append(Steps(block, *sheet.upright_spot(plan.heading.top, min(plan.fields))))
        page.blocks += [block, *stated]


def _point_of(page: PageState) -> str:
    """That the last readings are of."""
    readings = page.blocks[-1]
    point = next((each for each in page.blocks[-2::-1] if each.journal == readings.journal), readings)
    name = point.column(readings.table.identity[0])
    return as_text(name.cells.distinct[0]) if name and isinstance(name.cells, Cells) else ""
