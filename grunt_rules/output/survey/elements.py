"""The survey by engineering-geological element."""

from dataclasses import dataclass

from grunt_rules.findings.run import Run
from grunt_rules.output.survey.charts import Chart, Charts
from grunt_rules.output.survey.columns import Columns, in_natural_order
from grunt_rules.output.survey.values import Comparison, Values
from grunt_rules.text.bilingual import Text, counted

_MOST_ELEMENTS = 60


@dataclass(frozen=True)
class Element:
    id: str
    name: str  # by its normative values
    claimed_name: str
    samples: Text
    values: Comparison
    charts: list[Chart]


@dataclass(frozen=True)
class Elements:
    listed: list[Element]
    count: int
    notes: list[Text]


def survey(run: Run) -> Elements:
    summary, samples = Columns(run, "element_summary"), Columns(run, "samples")
    values, charts = Values(run), Charts(run)
    with_values = [*Columns(run, "statistics").texts("element"), *Columns(run, "stated").texts("element")]
    ids = in_natural_order([*with_values, *samples.texts("element"), *Columns(run, "elements").texts("element")])
    if not ids:
        return Elements([], 0, [])
    summary_rows, sample_rows = summary.rows_by("element"), samples.rows_by("element")
    is_distinct = ~samples.holds("is_restated")

    def said(id: str, column: str) -> str:
        return next((summary.texts(column)[row] for row in summary_rows.get((id,), [])), "")

    def sample_count(id: str) -> int:
        return int(is_distinct[sample_rows.get((id,), [])].sum())

    listed = [
        Element(
            id,
            said(id, "name"),
            said(id, "claimed_name"),
            counted(sample_count(id), "проба|пробы|проб", "sample|samples"),
            values.of(id),
            [*charts.against_depth(id), *filter(None, [charts.shear(id)])],
        )
        for id in ids[:_MOST_ELEMENTS]
    ]
    left_out = [
        (Text("Не показано элементов: {n}.", "Elements not shown: {n}."), len(ids) - len(listed)),
        (Text("Проб без номера ИГЭ: {n}.", "Samples with no element: {n}."), sample_count("")),
        (Text("Точек среза без номера ИГЭ: {n}.", "Shear points with no element: {n}."), charts.stray_points),
    ]
    return Elements(listed, len(ids), [text.format(n=count) for text, count in left_out if count])
