"""The journals of GOST 26263-84, annex 4, filled in as they are printed."""

import io
from xml.sax.saxutils import escape

import openpyxl
import pytest
from making import checked, column, delimited, findings, said, xlsx, zipped

from grunt_rules import InputError
from grunt_rules.language.loader import load

FORMATS = ["xlsx", "docx"]
FIRST_RUN = {"emf": [16.2, 14.6, 13.4, 13.1], "last": [-0.115, -0.113, -0.114, -0.191, -0.189, -0.19, -3, -5, 1.57]}
PARALLEL_RUN = {"emf": [16.9, 15.2, 14, 13.7], "last": [*FIRST_RUN["last"][:-1], 1.64]}
COLD_RUN = {"emf": [17, 15.4, 14.2, 13.9], "last": [-0.343, -0.341, -0.342, -0.419, -0.417, -0.418, -9, -11, 1.67]}
ELAPSED = ["2 ч 00 мин", "2 ч 20 мин", "2 ч 40 мин", "3 ч 00 мин"]


def form_pages():
    pages = []
    for item in load("82").forms["thermal"].items:
        if item.role == "page":
            pages.append([])
        pages[-1].append(item)
    return pages


def fields_of(page, role):
    return [item.field.name for item in page if item.role == role and item.field]


def readings(run=FIRST_RUN, number=1, times=ELAPSED):
    rows = [{"time": time, "emf": emf} for time, emf in zip(times, run["emf"], strict=True)]
    last = ["top_1", "top_2", "top_mean", "bottom_1", "bottom_2", "bottom_mean", "T_top", "T_bottom", "conductivity"]
    rows[0]["run"] = number
    rows[-1] |= dict(zip(last, run["last"], strict=True), remarks="поток установился")
    return rows


def measured(specimen, rows):
    return {"specimen": specimen, "diameter": 0.15, "height": 0.03, "nu": 8}, rows


def described(specimen, conductivity, t=-4):
    soil = {"depth": 3.5, "soil": "Суглинок", "texture": "слоистая", "ice_content": 0.22, "ice_inclusions": 0.05}
    return soil | {"specimen": specimen, "rho": 1.85, "w": 0.28, "t": t, "conductivity": conductivity}


def journal():
    return [measured(1, readings()), measured(2, readings(PARALLEL_RUN))], [described(1, 1.57), described(2, 1.64)]


def header_of(page, lang):
    """Rows of cells, in which "<" continues the cell to the left and "^" the one above."""
    paths = [item.label(lang).split(" / ") for item in page if item.role == "column"]

    def cell(level, at):
        path = paths[at]
        if level >= len(path):
            return "^"
        return "<" if at and paths[at - 1][: level + 1] == path[: level + 1] else path[level]

    rows = [[cell(level, at) for at in range(len(paths))] for level in range(max(map(len, paths)))]
    return [*rows, list(range(1, len(paths) + 1))]


def filled(page, facts, rows, lang):
    """The lines above the table, the table, and the lines below it."""
    above = [[item.label(lang)] for item in page if item.role == "title"]
    above += [[item.label(lang), facts[item.field.name]] for item in page if item.role == "line" and item.field]
    body = [[row.get(name) for name in fields_of(page, "column")] for row in rows]
    below = [[item.label(lang), "________"] for item in page if item.role == "line" and not item.field]
    return above, header_of(page, lang) + body, below


def reach(cells, mark):
    return next((index for index, cell in enumerate(cells) if cell != mark), len(cells))


def as_xlsx(pages):
    book = openpyxl.Workbook()
    for above, table, below in pages:
        sheet, top = book.create_sheet(), len(above) + 2
        for row in [*above, [], *([None if each in ("<", "^") else each for each in row] for row in table), [], *below]:
            sheet.append(row)
        for y, row in enumerate(table):
            for x in (x for x, cell in enumerate(row) if cell not in ("<", "^")):
                right, down = reach(row[x + 1 :], "<"), reach([each[x] for each in table[y + 1 :]], "^")
                if right or down:
                    sheet.merge_cells(None, top + y, x + 1, top + y + down, x + 1 + right)
    book.remove(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_docx(pages):
    def paragraph(*cells):
        texts = (str(each).replace(".", ",") if isinstance(each, float) else str(each) for each in cells)
        return f"<w:p><w:r><w:t>{escape(': '.join(texts))}</w:t></w:r></w:p>"

    def cell(row, x):
        merge = "<w:vMerge/>" if row[x] == "^" else '<w:vMerge w:val="restart"/>'
        span = f'<w:gridSpan w:val="{1 + reach(row[x + 1 :], "<")}"/>'
        return f"<w:tc><w:tcPr>{span}{merge}</w:tcPr>{paragraph('' if row[x] in (None, '^') else row[x])}</w:tc>"

    body = ""
    for above, table, below in pages:
        rows = ("".join(cell(row, x) for x in range(len(row)) if row[x] != "<") for row in table)
        body += "".join(paragraph(*line) for line in above)
        body += "<w:tbl>" + "".join(f"<w:tr>{each}</w:tr>" for each in rows) + "</w:tbl>"
        body += "".join(paragraph(*line) for line in below)
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return zipped({"word/document.xml": f'<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'})


def result_of(folder, measurements, properties, format="xlsx", lang="ru", others=(), **options):
    first, second = form_pages()
    pages = [*(filled(first, *each, lang) for each in measurements), filled(second, {}, properties, lang)]
    content = as_xlsx(pages) if format == "xlsx" else as_docx(pages)
    return checked(folder, {f"journal.{format}": content, **dict(others)}, **options)


def failed(result):
    return [each["rule"] for each in findings(result)]


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("format", FORMATS)
def test_a_clean_journal_is_read_whole_and_raises_nothing(tmp_path, format, lang):
    result = result_of(tmp_path, *journal(), format, lang)
    assert failed(result) == []
    assert not findings(result, "input", "undetermined")
    read = [[each["field"] for each in table["columns"]] for table in result["read"]]
    first, second = form_pages()
    assert read.count(fields_of(first, "column")) == 2
    assert fields_of(second, "column") in read
    row = result["tables"]["thermal"][0]
    assert [row[name] for name in fields_of(first, "line")] == ["1", 150, 30, 8]
    assert column(result, "conductivity_mean", "thermal") == pytest.approx([1.605, 1.605])
    assert "параллельными приняты" in said(result)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("place", "field", "value", "rule"),
    [
        ("line", "diameter", 0.09, "specimen.diameter"),
        ("line", "height", 0.0306, "specimen.height"),
        ("line", "nu", 6.5, "reported.conductivity"),
        ("last", "time", "3 ч 15 мин", "interval"),
        ("third", "emf", 14.1, "steady"),
        ("last", "top_1", -0.151, "reported.thermocouples.top_mean"),
        ("last", "top_2", -0.131, "reported.thermocouples.top_mean"),
        ("last", "top_mean", -0.141, "reported.thermocouples.top_mean"),
        ("last", "bottom_1", -0.119, "reported.thermocouples.bottom_mean"),
        ("last", "bottom_2", -0.289, "reported.thermocouples.bottom_mean"),
        ("last", "bottom_mean", -0.29, "reported.thermocouples.bottom_mean"),
        ("last", "T_top", 3, "reported.conductivity"),
        ("last", "T_bottom", -15, "reported.conductivity"),
        ("last", "conductivity", 1.75, "reported.run"),
        ("properties", "depth", -3.5, "values.depth"),
        ("properties", "soil", None, "journal"),
        ("properties", "texture", None, "journal"),
        ("properties", "ice_content", -0.22, "values.ice_content"),
        ("properties", "ice_inclusions", 0.5, "ice"),
        ("properties", "rho", 18.5, "values.rho"),
        ("properties", "w", -0.28, "values.w"),
        ("properties", "t", -12, "surfaces.temperature"),
        ("properties", "conductivity", 1.75, "reported.conductivity"),
    ],
)
def test_one_fault_is_one_finding(tmp_path, format, place, field, value, rule):
    measurements, properties = journal()
    facts, rows = measurements[0]
    {"line": facts, "third": rows[2], "last": rows[3], "properties": properties[0]}[place][field] = value
    assert failed(result_of(tmp_path, measurements, properties, format)) == [f"thermal.{rule}"]


def test_a_conductivity_computed_from_a_misread_temperature_is_questioned(tmp_path):
    measurements, properties = journal()
    measurements[0][1][3] |= {"T_top": -2, "conductivity": 1.05}
    properties[0]["conductivity"] = 1.05
    assert failed(result_of(tmp_path, measurements, properties)) == ["thermal.surfaces.thermocouples"]


@pytest.mark.parametrize("format", FORMATS)
def test_readings_begun_too_early(tmp_path, format):
    measurements, properties = journal()
    measurements[0] = measured(1, readings(times=["1 ч 40 мин", *ELAPSED[:3]]))
    assert failed(result_of(tmp_path, measurements, properties, format)) == ["thermal.first-reading"]


@pytest.mark.parametrize("format", FORMATS)
def test_a_mistyped_specimen_number_does_not_go_unnoticed(tmp_path, format):
    measurements, properties = journal()
    measurements[0][0]["specimen"] = 7
    result = result_of(tmp_path, measurements, properties, format)
    assert [(each["rule"], each["key"]) for each in findings(result)] == [("thermal.journal", ["7"])]


def test_split_by_needs_a_key(tmp_path):
    (tmp_path / "a.grunt").write_text('pack a "А"\ntable runs "Опыты"  split by run\nfield run: text "Опыт"\n', "utf-8")
    with pytest.raises(InputError, match="split by"):
        checked(tmp_path / "data", {"thermal.csv": "specimen,hold\n1,14\n"}, rules=[tmp_path])


def two_runs_each():
    return [
        measured(1, readings() + readings(COLD_RUN, 2)),
        measured(2, readings(PARALLEL_RUN) + readings(COLD_RUN, 2)),
    ]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "properties",
    [
        [described(1, 1.57), described(2, None)],
        [described(1, 1.57), described(1, 1.67, -10), described(2, 1.64), described(2, 1.67, -10)],
    ],
)
def test_each_run_is_a_row_and_each_temperature_a_series(tmp_path, format, properties):
    result = result_of(tmp_path, two_runs_each(), properties, format, set={"thermal.1.hold": "14"})
    assert failed(result) == []
    assert column(result, "specimen", "thermal") == ["1 (опыт 1)", "1 (опыт 2)", "2 (опыт 1)", "2 (опыт 2)"]
    assert column(result, "conductivity_mean", "thermal") == pytest.approx([1.605, 1.67, 1.605, 1.67])
    assert column(result, "hold", "thermal") == [14, 14, None, None]


def test_what_is_stated_once_for_several_runs_must_fit_one_of_them(tmp_path):
    result = result_of(tmp_path, two_runs_each(), [described(1, 2.57), described(2, 1.64, -15)])
    assert sorted(failed(result)) == ["thermal.reported.specimen", "thermal.surfaces.temperature"]


@pytest.mark.parametrize(
    "measurements",
    [
        [measured(1, readings())],
        [measured(1, readings() + readings(number=2))],
        [measured(1, readings()), measured(1, readings(number=2))],
    ],
)
def test_a_lone_specimen_is_caught_however_many_runs_it_has(tmp_path, measurements):
    assert set(failed(result_of(tmp_path, measurements, [described(1, 1.57)]))) == {"thermal.parallel"}


def test_numbered_readings_are_not_runs(tmp_path):
    measurements, properties = journal()
    for number, row in enumerate(measurements[0][1], 1):
        row["run"] = number
    result = result_of(tmp_path, measurements, properties)
    assert (failed(result), column(result, "specimen", "thermal")) == ([], ["1", "2"])
    assert "номера строк" in said(result)


def test_a_run_keeps_its_own_fact(tmp_path):
    files = {
        "thermal.csv": delimited([["specimen", "hold"], [1, 14]]),
        "thermal_readings.csv": "specimen,run,time,emf,hold\n1,1,120,20,\n1,,140,20,\n1,2,120,20,16\n1,,140,20,\n",
    }
    result = checked(tmp_path, files)
    assert (column(result, "hold", "thermal"), findings(result, "input")) == ([14, 16], [])


@pytest.mark.parametrize("pattern", ["{}:{}", "{} ч {} мин", "{}.{}", "12.02.2025 {}:{}"])
@pytest.mark.parametrize(
    ("switched_on", "statuses"), [(None, ["undetermined"]), ("9:00", ["fail"]), ("7:20", []), ("22:00", [])]
)
def test_times_of_day_are_counted_from_switching_on(tmp_path, pattern, switched_on, statuses):
    measurements, properties = journal()
    times = [pattern.format(*each) for each in ((9, 20), (9, 40), (10, "00"), (10, 20))]
    measurements[0] = measured(1, readings(times=times))
    result = result_of(
        tmp_path, measurements, properties, set={"thermal.switched_on": switched_on} if switched_on else {}
    )
    assert [each["status"] for each in result["findings"] if each["rule"] == "thermal.first-reading"] == statuses
    assert not findings(result, "thermal.interval")


def test_minutes_are_never_times_of_day(tmp_path):
    result = checked(tmp_path, {"thermal_readings.csv": "specimen,time,emf\n1,560,20\n1,580,20\n"})
    assert [each["passed"] for each in result["rules"] if each["rule"] == "thermal.first-reading"] == [1]


@pytest.mark.parametrize(("heights", "rules"), [((0.03, 0.03), set()), ((0.02, 0.04), {"thermal.calibration.size"})])
def test_each_reference_is_the_size_of_the_specimens(tmp_path, heights, rules):
    rows = [["Номер тепломера", "λэ, Вт/(м·°С)", "hэ, м", "d, м", "Tв, °С", "Tн, °С", "ε, мВ"]]
    rows += [[5, 0.21, h, 0.15, t, t - 2, round(0.0525 / h, 3)] for h, t in zip(heights, (-0.5, -6), strict=True)]
    result = result_of(tmp_path, *journal(), others={"reference.xlsx": xlsx(rows)})
    assert column(result, "nu", "thermal_calibration") == pytest.approx([8, 8], abs=0.01)
    assert set(failed(result)) == rules


def test_every_fact_that_a_clean_journal_lacks_has_its_document(tmp_path):
    fields = load("82").tables["thermal"].fields
    missing = {name for each in result_of(tmp_path, *journal())["findings"] for name in each["missing"]}
    assert missing
    assert [name for name in missing if not fields[name].entry.document] == []
