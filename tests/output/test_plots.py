import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from making import ROOT, SURVEY, delimited, write

import grunt_rules
from grunt_rules.output import html
from grunt_rules.output.plots import across

CM = 96 / 2.54
READING = ["point", "depth", "qc", "fs"]
SAMPLE = ["sample", "w", "wL", "wP"]


@pytest.fixture
def plots(tmp_path):
    def made(lang="ru", source=None, **tables):
        folder = source or write(tmp_path / "in", {f"{name}.csv": delimited(rows) for name, rows in tables.items()})
        page = html.report(grunt_rules.check(folder, lang=lang)._run)
        found = re.findall('<figure class="plot.*?</figure>', page, re.DOTALL)
        return [ElementTree.fromstring(each.replace("<br>", "<br/>")) for each in found]

    return made


def words(element):
    return [each.strip() for each in element.itertext() if each.strip()]


def path(plot, style, part="line"):
    return plot.find(f"svg//g[@class='trace {style}']/path[@class='{part}']").get("d")


def points(data):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+) (-?[\d.]+)", data)]


def sounding(*values, step=0.1):
    return [READING, *([1, round(step * at, 2), qc, 20] for at, qc in enumerate(values, 1))]


@pytest.mark.parametrize(("step", "factor"), [(1, 1), (20, 2)])
def test_a_profile_is_in_true_centimetres_or_reduced_alike(plots, step, factor):
    (plot,) = plots(cpt_readings=sounding(2, 10, step=step))
    (x1, y1), (x2, y2) = points(path(plot, "ink0"))
    assert (x2 - x1, y2 - y1) == pytest.approx((4 * CM / factor, step * CM / factor), abs=0.2)
    drawing = plot.find("svg")
    assert drawing.get("viewBox") == f"0 0 {drawing.get('width')} {drawing.get('height')}"
    assert f"в 1 см: {factor} м; {2 * factor} МПа; {20 * factor} кПа" in words(plot)[1]
    assert ("уменьшено" in words(plot)[1]) == (factor > 1)


def test_a_missing_reading_breaks_its_own_line_only(plots):
    (plot,) = plots(cpt_readings=sounding(2, 3, "", 3, 4))
    assert (path(plot, "ink0").count("M"), path(plot, "ink1").count("M")) == (2, 1)


def test_a_span_of_findings_is_hatched_and_says_what_is_wrong(plots):
    (plot,) = plots(cpt_readings=sounding(2, 3, 3, 3, -3, -4, 3, 3, 3, 3))
    (span,) = plot.findall("svg//g[@class='span warning']")
    assert span.find("title").text.startswith("Предупреждение, 0,5–0,6 м (2 строки). Не выполнено: сопротивление")
    assert span.find("rect[@class='hatched']").get("fill") == "url(#hatch-warning)"
    assert words(plot.find("ul")) == ["Предупреждение"]


@pytest.mark.parametrize(("lang", "tick", "soil"), [("ru", "0,2", "Грунт по журналу"), ("en", "0.2", "Soil as logged")])
def test_axes_and_soils_are_in_the_language_of_the_run(plots, lang, tick, soil):
    layers = [["borehole", "top", "bottom", "description"], [7, 0, 2.5, "<i>ил"], [7, 2.5, 4, "песок"]]
    readings = sounding(0.5, 0.6, 4, step=1)
    (plot,) = plots(lang, cpt=[["point", "borehole"], [1, 7]], cpt_readings=readings, layers=layers)
    assert {tick, soil, "<i>ил", "песок"} <= set(words(plot))


@pytest.mark.parametrize("values", [(0, 0), (-5, -5), (9e11, 1), (1e300, 1), ("inf", 1), (1e-300, 0), ("", "")])
def test_odd_values_make_a_plot_of_a_usual_size_or_none(plots, values):
    drawn = plots(
        cpt_readings=[
            READING,
            *([1, at, each, each] for at, each in enumerate(values)),
            *([2, each, 1, 1] for each in values),
        ],
        dilatometer_readings=[["point", "depth", "E0", "E1"], *([1, at, each, each] for at, each in enumerate(values))],
        thermal_readings=[["sample", "time", "emf"], *([1, each, each] for each in values)],
        samples=[SAMPLE, *([at, each, 32, 18] for at, each in enumerate(values))],
    )
    for plot in drawn:
        markup = ElementTree.tostring(plot, "unicode")
        assert len(markup) < 15_000 and not re.search(r"nan|inf", markup)
        assert float(plot.find("svg").get("width")) < 17 * CM and float(plot.find("svg").get("height")) < 26 * CM


def test_points_with_findings_have_a_sign_and_the_first_tooltips(plots, monkeypatch):
    monkeypatch.setattr(across, "_MOST_TIPS", 2)
    rows = [[*SAMPLE, "Ip"], *([at, 20 + at, 32, 18, 14] for at in range(1, 5)), ["плохая", 20, 40, 18, 30]]
    (plot,) = plots(samples=rows)
    tipped = {each.find("title").text: (float(each.get("cx")), float(each.get("cy"))) for each in plot.iter("circle")}
    assert tipped.keys() == {"проба плохая", "проба 1"} and "у 2 точек из 5" in words(plot)[1]
    assert points(path(plot, "error", "signs")) == [tipped["проба плохая"]]
    assert len(points(path(plot, "ink0", "dots"))) == 4


def test_the_example_has_curves_levels_and_grain_curves(plots):
    by_title = {words(each)[0].split(",")[0]: each for each in plots(source=SURVEY)}
    density = by_title["Градуировка плотномера"]
    curve, dots = points(path(density, "ink1")), points(path(density, "ink0", "dots"))
    assert [*curve[0], *curve[-1]] == pytest.approx([*dots[0], *dots[-1]], abs=3)
    assert "ρd = 0,2 г/см³" in words(by_title["Градуировка влагомера"].find("ul"))
    assert {"1 м", "Et"} <= set(words(by_title["Релаксация"].find("ul")))
    grading = by_title["Кривые гранулометрического состава"]
    x, y = zip(*sorted(points(path(grading, "ink0"))), strict=True)
    assert list(y) == sorted(y, reverse=True) and len(set(x)) > 3
    assert grading.find("svg//title").text.startswith("проба ")


@pytest.mark.slow
def test_a_report_needs_no_plotting_library(tmp_path):
    code = "import sys; sys.modules.update(matplotlib=None, PIL=None); from grunt_rules.cli import main; main()"
    subprocess.run([sys.executable, "-c", code, "check", SURVEY, "-o", tmp_path / "r.html"], cwd=ROOT, check=True)
    assert 'class="plot profile"' in (tmp_path / "r.html").read_text("utf-8")
