"""The plans for one region. It is mostly one table, but may hold several: samples and their steps, or soundings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from grunt_rules.language.model import Table
from grunt_rules.recognition.cell_values import as_text, is_number, nth_part
from grunt_rules.recognition.choosing import columns, questions, tables
from grunt_rules.recognition.choosing.tables import Decision
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages.body import find_body
from grunt_rules.recognition.pages.log_region import Ending, LogRegion
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.plan import Body, Choice, Clue, Plan
from grunt_rules.recognition.shapes import listed_steps, sieves
from grunt_rules.recognition.shapes.shared_depths import split_soundings
from grunt_rules.recognition.shapes.steps import span_of_steps
from grunt_rules.recognition.statistics import crossed, keys
from grunt_rules.recognition.values import is_void
from grunt_rules.text.bilingual import Text

ROWS_WEIGHED = 200  # of a table, to tell which it is
_ROWS_SKIMMED = 40  # for a first idea of the columns, by which its rows are then found
_COLUMNS_TO_A_DOUBT = 5
_BY_THE_USER = Clue(tables.ENOUGH, Text("указание пользователя", "the user's word"))


@dataclass(frozen=True)
class Outcome:
    planner: "Planner"  # it keeps the drafts that were weighed
    plans: Sequence[Plan] = ()
    decision: Decision = Decision()  # noqa: RUF009

    @property
    def region(self) -> Region:
        return self.planner.region

    @property
    def merit(self) -> float:
        """The columns that it reads."""
        return sum(len(each.fields) + len(each.loads) + len(each.statements) for each in self.plans)

    @property
    def body(self) -> Body:
        return max((each.body for each in self.plans), key=lambda each: each.rows[-1:])

    @property
    def is_settled(self) -> bool:
        """So well read that no other depth of header is worth trying."""
        choices = [choice for each in self.plans for choice in each.choices.values()]
        doubtful = sum(each.fate == "unread" or bool(each.binding and each.binding.unknown) for each in choices)
        return bool(self.plans) and doubtful * _COLUMNS_TO_A_DOUBT < len(choices)


def plan(region: Region, last_log: Ending | None) -> Outcome:
    headers = sieves.as_ranges(region.heading.headers, region.sheet)
    region = replace(region, heading=replace(region.heading, headers=headers))
    planner = Planner(region, last_log)
    plans = crossed.plans(region) if not region.table or region.table.states else []
    if plans := plans if plans or region.table else planner.loads_in_columns() or planner.steps():
        return Outcome(planner, plans)
    decision = planner.decide()
    if not (decision.plan and (whole := planner.finished(decision.plan)).body.rows):
        return Outcome(planner, decision=replace(decision, plan=None))
    return Outcome(planner, planner.soundings(whole) or planner.log_beside_readings(whole) or [whole], decision)


@dataclass(frozen=True)
class Planner:
    region: Region
    last_log: Ending | None
    _drafts: dict[Table, Plan] = field(default_factory=dict, init=False)

    def decide(self, among: Sequence[Table] = ()) -> Decision:
        region = self.region
        if region.table:
            return Decision(replace(self.draft(region.table), clues=(_BY_THE_USER,)))
        context = tables.Context(
            region.heading.headers,
            region.titles,
            region.named,
            lambda plan: LogRegion(region.sheet, plan, region.above, region.before).signs(self.last_log),
            [title for each in region.before for title in each.titles(range(each.height))[1:]],
        )
        return tables.decide(context, self.draft, region.sheet.matcher, among)

    def draft(self, table: Table) -> Plan:
        if table not in self._drafts:
            self._drafts[table] = self._draft(table)
        return self._drafts[table]

    def _draft(self, table: Table) -> Plan:
        """The region as this table, by its first rows. Its columns show which rows are data, and those the columns."""
        region, sheet = self.region, self.region.sheet
        skimmed = self._with_columns(
            table, range(region.heading.data, region.heading.stop or sheet.height)[:_ROWS_SKIMMED]
        )
        body = self._body(skimmed, ROWS_WEIGHED)
        chosen = columns.with_proof(table, self._with_columns(table, body.rows).choices, sheet.matcher)
        for at, each in chosen.items():
            if each.binding and each.binding.further:
                cells = [nth_part(cell, 0, len(each.binding.further) + 1) for cell in each.cells]
                chosen[at] = replace(each, cells=cells)
        return keys.without_descriptions(sheet, replace(skimmed, choices=chosen, body=body))

    def _body(self, plan: Plan, most: int | None = None) -> Body:
        sheet, roles = self.region.sheet, self.region.roles
        body = find_body(sheet, plan, most)
        if not roles:
            return body

        def rows(found: Iterable[int], role: str | None) -> list[int]:
            return sorted({*found} - roles.keys() | {row for row, each in roles.items() if each == role})

        captions = {
            row: " ".join(map(as_text, sheet.filled(row, plan.span).values())) for row in rows(body.sections, "caption")
        }
        return Body(
            rows(body.rows, "data"),
            rows(body.statistics, "statistics"),
            rows(body.filler, None),
            rows(body.strays, None),
            captions,
            body.end,
        )

    def _with_columns(self, table: Table, rows: Sequence[int]) -> Plan:
        region, sheet = self.region, self.region.sheet
        headers = region.heading.headers
        # A column with no header may be known by what it holds.
        filled = (
            {at for row in rows[:_ROWS_SKIMMED] for at in sheet.filled(row, region.span)} if table.claimed else set()
        )
        headed = {at for row in range(region.heading.top, region.heading.data) for at in sheet.page.rows[row]}
        bare = {at: Header((), letter=sheet.label(at)) for at in filled - headed - headers.keys()}
        found = {at: Choice(header, sheet.column(rows, at)) for at, header in sorted((bare | headers).items())}
        chosen = columns.by_captions(table, found, sheet.matcher)
        return Plan(
            table,
            {at: each for at, each in chosen.items() if at in headers or each.binding or each.fate},
            region.heading,
            region.span,
        )

    def finished(self, plan: Plan) -> Plan:
        """With all its rows, and a fate for every column."""
        sheet = self.region.sheet
        body = plan.body if len(plan.body.rows) < ROWS_WEIGHED and not plan.table.naming else self._body(plan)
        # A column may be empty in the rows that were weighed, and filled further down.
        late = {
            at: replace(each, cells=[cell for cell in sheet.values(body.rows, at) if cell != ""][:ROWS_WEIGHED])
            for at, each in plan.choices.items()
            if len(body.rows) > len(each.cells) and not each.binding and all(map(is_void, each.cells))
        }
        return replace(plan, body=body, choices=questions.settle(plan.table, plan.choices | late, sheet.matcher))

    def _only(self, kept: set[int]) -> "Planner":
        return replace(self, region=self.region.only(kept))

    def steps(self) -> list[Plan]:
        """The steps of tests, and the samples too if the same table describes them."""
        region, sheet = self.region, self.region.sheet
        known = sheet.matcher.lexicon.tables
        of_steps = [each for each in known if each.steps_of]
        if not (of_steps and (steps := self.decide(of_steps).plan)):
            return []
        if (span := span_of_steps(sheet, steps)) != region.span:
            return replace(self, region=region.within(span)).steps()
        best = self.decide().plan
        is_owner = best is not None and best.table.key == steps.table.steps_of
        if best and not (is_owner or best.table.steps_of):
            return []
        whole = self.finished(steps)
        if not whole.body.rows or (is_owner and not listed_steps.are_series(sheet, whole)):
            return []
        stepwise, firsts = listed_steps.stepwise(sheet, whole)
        rest = self._only(region.heading.headers.keys() - stepwise)
        owner = rest.decide([each for each in known if each.key == steps.table.steps_of]).plan if firsts else None
        if owner is None:
            return [whole]
        owner = rest.finished(owner.only(owner.choices.keys() - (whole.fields.keys() - owner.fields.keys())))
        return [whole.only(whole.fields), replace(owner, body=replace(whole.body, rows=firsts))]

    def loads_in_columns(self) -> list[Plan]:
        region = self.region
        if not (spread := listed_steps.in_columns(region)):
            return []
        rest = self._only(region.heading.headers.keys() - {at for each in spread for at in each.loads})
        owners = [each for each in region.sheet.matcher.lexicon.tables if each.key == spread[0].table.steps_of]
        owner = rest.decide(owners).plan
        ids = rest.finished(owner or rest.draft(spread[0].table))
        if (key := ids.column(spread[0].table.steps_of)) is None or not ids.body.rows:
            return []
        plans = [replace(each, choices=each.choices | {key: ids.choices[key]}, body=ids.body) for each in spread]
        return plans + [ids] * bool(owner)

    def soundings(self, whole: Plan) -> list[Plan]:
        """Side by side, under one column of depths."""
        sheet, plans = self.region.sheet, []
        for index, each in enumerate(split_soundings(sheet, whole.heading, whole.table)):
            # The depths go on where a shorter sounding has ended.
            filled = [row for row in whole.body.rows if not all(is_void(sheet.page.cell(row, at)) for at in each.own)]
            rows = [row for row in whole.body.rows if filled and filled[0] <= row <= filled[-1]]
            if rows and (each.name or not index):
                own = replace(self, region=replace(self.region, heading=each.heading))
                part = own.finished(replace(own.draft(whole.table), clues=whole.clues, owner=each.name))
                plans.append(replace(part, body=replace(whole.body, rows=rows)))
        return plans

    def log_beside_readings(self, whole: Plan) -> list[Plan]:
        """A sounding's passport has its layers in the same table, in columns of their own."""
        region, sheet = self.region, self.region.sheet
        if (whole.table.key and not whole.table.parent) or whole.field_names.isdisjoint(whole.table.needs):
            return []
        cuts = [
            at for at, header in region.heading.headers.items() if at > region.span.start and self._is_along(header)
        ]
        spans = (range(region.span.start, cuts[0]), range(cuts[0], region.span.stop)) if cuts else ()
        halves = [replace(self, region=region.within(each)) for each in spans]
        log, readings = [each.decide().plan for each in halves] or (None, None)
        if not (log and readings and readings.table.parent) or log.table.parent or log.table.key:
            return []
        log, needed = (
            halves[0].finished(log),
            [at for at, each in log.fields.items() if each.field.name in log.table.needs],
        )
        # A layer is written once in many rows of readings, so gaps between its rows mean nothing.
        rows = range(region.heading.data, log.body.end)
        body = Body([row for row in rows if any(is_number(sheet.page.cell(row, at)) for at in needed)], end=rows.stop)
        return [halves[1].finished(readings), replace(log, body=body, shape="beside_readings")]

    def _is_along(self, header: Header) -> bool:
        fields = self.region.sheet.matcher.fields_named(" ".join(header.own))
        return any(each.table and each.table.parent and each.name == each.table.along for each in fields)
