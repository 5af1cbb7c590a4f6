import re
from xml.etree import ElementTree

import pytest
from making import SURVEY, delimited, write

from grunt_rules.output.survey import boreholes

LAYER = ["borehole", "top", "bottom", "element", "description"]
SAMPLE = ["sample", "borehole", "depth", "element", "w", "wL", "wP"]
HOSTILE = '<b x="1">&{{ 7*7 }}{0}$\\x$'


@pytest.fixture
def report(grunt, tmp_path):
    def made(**tables):
        folder = write(tmp_path / "in", {f"{name}.csv": delimited(rows) for name, rows in tables.items()})
        status, printed = grunt("check", folder, "-o", tmp_path / "r.html")
        assert status < 2, printed
        return (tmp_path / "r.html").read_text("utf-8")

    return made


def section(page, id):
    found = re.search(f'<section id="{id}">.*?</section>', page, re.DOTALL)
    return found[0] if found else ""


def drawings(page, id):
    every = re.findall(r"<figure.*?</figure>" if id == "plots" else r"<svg.*?</svg>", section(page, id), re.DOTALL)
    return [ElementTree.fromstring(each.replace("<br>", "<br/>")) for each in every if 'role="img"' in each]


def tips(drawing):
    return [each.text for each in drawing.iter("title")]


def of_class(drawing, name):
    return drawing.findall(f".//*[@class='{name}']")


def table_row(page, label):
    row = re.search(f'<th scope="row">{label}.*?</tr>', section(page, "elements"))[0]
    return re.findall("<td>(.*?)</td>", row)


def loams(count, borehole=1):
    return [SAMPLE, *([f"п{at}", borehole, at + 1, 1, 20 + at % 2, 32, 18] for at in range(count))]


def test_layers_are_hatched_by_their_soil_and_an_unknown_soil_is_not(report):
    soils = ["Насыпной грунт: песок", "Песок мелкий", "Супесь", "Суглинок", "Глина", "Торф", "Щебень", "Нечто серое"]
    page = report(layers=[LAYER, *([1, at, at + 1, at + 1, soil] for at, soil in enumerate(soils))])
    (log,) = drawings(page, "boreholes")
    hatched = ["fill", "sand", "sandy_loam", "loam", "clay", "peat", "coarse"]
    fills = [each.find("rect").get("fill") for each in of_class(log, "layer")]
    assert fills == [*(f"url(#hatch-{each})" for each in hatched), "#fff"]
    assert all(f'<pattern id="hatch-{each}"' in page for each in boreholes.HATCHINGS)
    assert "тип грунта по описанию не определён" in page


def test_samples_and_water_stand_at_their_depth_and_a_gap_stays_empty(report):
    page = report(
        layers=[LAYER, [1, 0, 2, 1, "Суглинок"], [1, 3, 6, 1, "Суглинок"]],
        boreholes=[["borehole", "final_depth", "water_depth"], [1, 6, 3]],
        samples=loams(3),
    )
    (log,) = drawings(page, "boreholes")
    upper, lower = (each.find("rect") for each in of_class(log, "layer"))
    places = [float(each.find("use").get("y")) for each in of_class(log, "sample")]
    assert places[1] == float(upper.get("y")) + float(upper.get("height")) < float(lower.get("y")) == places[2]
    assert float(log.find(".//use[@href='#sign-water_depth']").get("y")) == places[2]


def test_without_a_log_no_layer_is_invented(report):
    page = report(samples=[*loams(2), ["п9", "", 4, 1, 20, 32, 18]])
    (log,) = drawings(page, "boreholes")
    assert not of_class(log, "layer")
    assert [each.split(", ")[:2] for each in tips(log)] == [["проба п0", "1 м"], ["проба п1", "2 м"]]
    assert "нет выработки или глубины: 1." in page


def test_without_boreholes_or_elements_there_is_neither_section(report):
    page = report(samples=[["sample", "w", "wL", "wP"], [1, 20, 32, 18]])
    assert not section(page, "boreholes") and not section(page, "elements")


def test_only_the_nearest_sounding_stands_beside_a_borehole(report):
    points = [["дальняя", "", 9, 0], ["ближняя", "", 3, 0], ["чужая", 7, 1, 0]]
    page = report(
        layers=[LAYER, [1, 0, 2, 1, "Песок"], [2, 0, 2, 1, "Песок"]],
        boreholes=[["borehole", "x", "y", "final_depth"], [1, 0, 0, 2], [2, 100, 0, 2]],
        cpt=[["point", "borehole", "x", "y"], *points],
        cpt_readings=[["point", "depth", "qc"], *([each[0], at, 2] for each in points for at in (0.1, 0.2))],
    )
    assert [len(of_class(each, "qc")) for each in drawings(page, "boreholes")] == [1, 0]
    assert re.findall("зондирование [^<]*", section(page, "boreholes")) == ["зондирование ближняя, в 3 м"]


def test_too_many_boreholes_are_cut_and_that_is_said(report, monkeypatch):
    monkeypatch.setattr(boreholes, "_MOST_LOGS", 2)
    page = report(layers=[LAYER, *([name, 0, 2, 1, "Песок"] for name in (10, 2, 1))])
    assert [each.get("aria-label") for each in drawings(page, "boreholes")] == ["Выработка 1", "Выработка 2"]
    assert "Показаны первые 2 из 3." in page


def test_ours_stand_beside_the_stated_and_the_tabulated(report):
    samples = [[*SAMPLE, "rho", "rho_s", "c"], *([at, 1, at, 1, 24, 33, 19, 1.98, 2.71, 20 + at] for at in range(1, 7))]
    page = report(samples=samples, elements=[["element", "claimed_name", "c"], [1, "Суглинок", 31]])
    count, ours, stated, tabulated, variation, *design = table_row(page, "Удельное сцепление")
    assert (count, ours, stated, variation, design) == ("6", "23,5", "31", "0,08", ["22,6", "22,0"])
    assert 23 < float(tabulated.replace(",", ".")) < 28
    assert "суглинок тугопластичный" in section(page, "elements") and "6 проб" in section(page, "elements")


def test_an_excluded_value_is_drawn_apart_and_names_its_sample(report):
    page = report(samples=[*loams(9), ["выброс", 1, 12, 1, 30, 32, 18]])
    (excluded,) = of_class(drawings(page, "elements")[0], "excluded")
    assert tips(excluded) == ["проба выброс, глубина 12 м, w = 30 %"]
    assert "исключено из статистики" in page


def test_shear_points_lie_about_their_line(report):
    steps = [[f"п{at}", load, 0.02 + load / 2 + (-1) ** at * 0.004] for at in range(4) for load in (0.1, 0.2, 0.3)]
    chart = drawings(report(samples=loams(4), shear_steps=[["sample", "sigma", "tau"], *steps]), "elements")[-1]
    points = [(float(each.get("cx")), float(each.get("cy"))) for each in of_class(chart, "point")]
    x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", of_class(chart, "joint")[0].get("d")))
    assert len(points) == len(steps)
    for x, y in (x1, y1), (x2, y2):
        assert sum(up for across, up in points if across == x) / 4 == pytest.approx(y, abs=0.2)


def test_each_point_of_a_plot_names_its_own_sample(report):
    samples = [["sample", "w", "wL", "wP"], ["в", 20, 45, 18], ["без границ", 20, "", ""], ["а", 20, 24, 18]]
    (plot,) = drawings(report(samples=[*samples, ["б", 20, 32, 18]]), "plots")
    points = sorted(plot.iter("circle"), key=lambda each: float(each.get("cx")))
    assert [tips(each) for each in points] == [["проба а"], ["проба б"], ["проба в"]]
    assert {"а", "б", "в", "Пробы", "Границы классов"} <= {each.strip() for each in plot.itertext()}


def test_users_text_stays_text_in_every_drawing(report):
    page = report(
        samples=[SAMPLE, *([f"{HOSTILE}{at}", HOSTILE, at, HOSTILE, 20 + at, 32, 18] for at in (1, 2))],
        layers=[LAYER, [HOSTILE, 0, 3, HOSTILE, HOSTILE]],
        elements=[["element", "claimed_name"], [HOSTILE, HOSTILE]],
        cpt=[["point", "borehole"], [HOSTILE, HOSTILE]],
        cpt_readings=[["point", "depth", "qc"], [HOSTILE, 0.1, 2], [HOSTILE, 0.2, 2]],
    )
    assert "<b x" not in page
    for id in "boreholes", "elements", "plots":
        assert any(f"проба {HOSTILE}1" in each for drawing in drawings(page, id) for each in tips(drawing))


def test_drawings_need_no_inline_style_and_share_no_id(grunt, tmp_path):
    grunt("check", SURVEY, "-o", tmp_path / "r.html")
    body = (tmp_path / "r.html").read_text("utf-8").partition("<body>")[2]
    ids = re.findall(r' id="([^"]+)"', body)
    assert not re.search(r"<style|\sstyle=", body)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'(?:url\(|<use [^>]*href=")#([^")]+)', body)) <= set(ids)
    assert len(drawings(body, "plots")) >= 10 and "<img" not in body
