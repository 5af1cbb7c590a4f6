"""An element's normative and design values: ours beside the stated and the tabulated ones."""

from dataclasses import dataclass
from itertools import groupby

from grunt_rules.findings.notation import citation
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Kind, Quantity
from grunt_rules.output import arrangement, labels
from grunt_rules.output.survey.columns import Columns
from grunt_rules.text.bilingual import NOTHING, Text, number

_OURS, _STATED, _TABULATED = Text("расчёт", "ours"), Text("заявлено", "stated"), Text("по таблице", "tabulated")
_COMPARED = ("n", "normative", "V", "design_085", "design_090", "design_095", "design_098")
_JOINT = {"normative": "joint_normative", "design_095": "joint_design_095"}
_BY_POINTS = Text("то же по всем точкам среза", "the same from all shear points")
_DIGITS = 3  # of a value whose field has no customary last digit
_PLACES = {"n": 0, "V": 2}

_Cells = dict[tuple[str, Text], str]


@dataclass(frozen=True)
class Comparison:
    groups: list[tuple[Text, int]]  # headings, and how many columns are under each
    sources: list[Text]
    rows: list[tuple[Text, list[str]]]
    tables: list[Text]  # where the tabulated values are printed


def properties(run: Run) -> dict[str, Quantity]:
    """The quantities that statistics are kept of, in the pack's order."""
    table = run.book.tables.get("element_values")
    found: dict[str, Quantity] = {}
    for way in table.derived if table else []:
        for name in way.gathered:
            found.setdefault(name, way.table.quantities[name])
    return found


class Values:
    def __init__(self, run: Run) -> None:
        self._lang, self._properties = run.lang, properties(run)
        self._ours, self._stated = Columns(run, "statistics"), Columns(run, "stated")
        self._summary = Columns(run, "element_summary")
        self._our_rows = self._ours.rows_by("element", "property")
        self._stated_rows = self._stated.rows_by("element", "property")
        self._summary_rows = self._summary.rows_by("element")

    def of(self, element: str) -> Comparison:
        rows: list[tuple[Text, _Cells]] = []
        tables = []
        for name, quantity in self._properties.items():
            ours, stated = (each.get((element, name), []) for each in (self._our_rows, self._stated_rows))
            cells = {(each, _OURS): self._computed(each, ours, quantity) for each in _COMPARED}
            cells |= {(each, _STATED): self._written(each, stated, quantity) for each in _COMPARED}
            cells["normative", _STATED] = cells["normative", _STATED] or self._written("average", stated, quantity)
            for value in self._summary.numbers(f"{name}_typical")[self._summary_rows.get((element,), [])].tolist():
                if value == value and (typical := self._summary.quantity(f"{name}_typical", Kind.NUMBER)):
                    cells["normative", _TABULATED] = number(value, _DIGITS)(self._lang)
                    tables.append(citation(typical.source))
            joint = {(each, _OURS): self._computed(column, ours, quantity) for each, column in _JOINT.items()}
            rows += [each for each in [(labels.heading(quantity), cells), (_BY_POINTS, joint)] if any(each[1].values())]
        every = [(name, source) for name in _COMPARED for source in (_OURS, _STATED, _TABULATED)]
        filled = [column for column in every if any(cells.get(column) for _, cells in rows)]
        return Comparison(
            [(self._heading(name), len(list(under))) for name, under in groupby(name for name, _ in filled)],
            [source for _, source in filled],
            [(label, [cells.get(column, "") for column in filled]) for label, cells in rows],
            list(dict.fromkeys(tables)),
        )

    def _heading(self, name: str) -> Text:
        quantity = self._stated.quantity(name, Kind.NUMBER) or self._ours.quantity(name, Kind.NUMBER)
        return quantity.title if quantity else NOTHING

    def _computed(self, column: str, rows: list[int], about: Quantity) -> str:
        numbers = self._ours.numbers(column)
        value = next((each for row in rows if (each := numbers.item(row)) == each), None)
        if value is None:
            return ""
        places = _places(column, value, about)
        written = f"{round(value, places) + 0.0:.{places}f}".replace("-", "−")
        return Text(written.replace(".", ","), written)(self._lang)

    def _written(self, column: str, rows: list[int], about: Quantity) -> str:
        """Tables that disagree are all quoted. A formula's long tail is cut a digit after ours."""
        if not rows:
            return ""
        values = (each for each in self._stated.numbers(column)[rows].tolist() if each == each)
        written = (number(round(each, _places(column, each, about) + 1))(self._lang) for each in values)
        return " / ".join(dict.fromkeys(written))


def _places(column: str, value: float, about: Quantity) -> int:
    if column in _PLACES:
        return _PLACES[column]
    customary = arrangement.decimals(about)
    if customary is None:
        return len(number(round(value, 6), _DIGITS).en.partition(".")[2])
    return max(customary, 1)  # a mean of whole numbers is not one
