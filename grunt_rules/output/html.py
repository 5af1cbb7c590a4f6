"""The HTML report: one file that needs nothing else."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup, escape

from grunt_rules.core.function import Array
from grunt_rules.findings import account, editions
from grunt_rules.findings.notation import BASES
from grunt_rules.findings.run import KINDS, Run
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.output import arrangement, plots
from grunt_rules.output.excerpts import Excerpts
from grunt_rules.output.jinja import render
from grunt_rules.output.survey import boreholes, elements

_MOST_ROWS = 20_000  # past this a browser labours, and the workbook is the better tool
_MOST_EXCERPTS = 100  # of one rule: each is as large as ten findings


def report(run: Run) -> str:
    return render("report.html", run.lang, **contents(run))


def contents(run: Run) -> dict[str, Any]:
    """What the templates in reports/sections take."""
    groups = arrangement.groups(run)
    caveats = run.caveats
    # Single readings are in the plots and the workbook.
    listed = [each for each in run.tables if not each.parent and not any(way.gathered for way in each.derived)]
    listed.sort(key=lambda each: (not each.naming or bool(each.derived), not each.derived))
    return {
        "run": run,
        "kinds": KINDS,
        "bases": BASES,
        "notices": editions.notices(run),
        "standards": arrangement.by_standard(run),
        "groups": groups,
        "first": arrangement.to_mend_first(groups),
        "excerpt": Excerpts(run).of,
        "most_excerpts": _MOST_EXCERPTS,
        "elements": elements.survey(run),
        "boreholes": boreholes.survey(run),
        "tables": [
            _table(run, table)
            | {"caveats": dict.fromkeys(each.message for each in caveats if each.table == table.name)}
            for table in listed
        ],
        "figures": [
            (figure, dict.fromkeys(each.message for each in caveats if (each.table, each.field) in figure.fields))
            for figure in plots.figures(run)
        ],
        "readings": account.readings(run),
        "assumptions": account.assumptions(run),
        "caveats": caveats,
        "passed_over": account.passed_over(run),
    }


def _table(run: Run, table: Table) -> dict[str, Any]:
    columns = arrangement.shown_columns(run, table)
    if table.key and not table.naming:  # a journal's own facts are in the user's file; what was worked out is not
        columns = [each for each in columns if each.name in table.identity or run.is_computed(each)]
    size = run.size(table)
    numeric = [each.type.kind is Kind.NUMBER for each in columns]
    cells = [_cells(run, each) for each in columns]
    rows = Markup("<tr>" + "\n<tr>".join(map("".join, zip(*cells, strict=True))))
    return {
        "is_cut": size > _MOST_ROWS,
        "table": table,
        "columns": columns,
        "numeric": numeric,
        "rows": rows,
        "size": size,
    }


def _cells(run: Run, quantity: Quantity) -> list[str]:
    """Escaped here, each distinct text once: a template takes seconds over half a million cells."""
    is_number = quantity.type.kind is Kind.NUMBER

    def cells(values: Array) -> Iterator[str]:
        for text in arrangement.distinct_texts(run, quantity, values):
            yield f'<td class="n">{text}' if is_number else f"<td>{escape(text)}"

    return run.by_row(quantity, cells, _MOST_ROWS)
