"""The steps of shear and compression tests, as laboratories print them."""

import numpy as np
import pytest
from making import WRITERS, checked, column, docx, findings, of_frames, xlsx

POINTS = [["Нормальное напряжение σ, МПа", "Сопротивление срезу τ, МПа"], [0.1, 0.062], [0.2, 0.101], [0.3, 0.139]]
SOAKED = [POINTS[0], [0.1, 0.041], [0.2, 0.069], [0.3, 0.098]]
STEPS = [
    ["Давление p, МПа", "Относительная деформация ε", "Коэффициент пористости e", "m0, МПа⁻¹"],
    [0, 0, 0.8, "–"],
    [0.1, 0.02, 0.764, 0.36],
    [0.2, 0.035, 0.737, 0.27],
    [0.4, 0.056, 0.699, 0.19],
]
OURS = ("shear", "compression", "sp22.modulus", "input", "lab.duplicate-id")


def head(sample, *more):
    return [
        ["Лабораторный номер:", sample],
        ["Скважина:", 1],
        ["Глубина отбора, м:", 2.5],
        ["Влажность w, %:", 24.1],
        *more,
    ]


def results(phi=21.1, c=24):
    return [["Угол внутреннего трения φ, град:", phi], ["Удельное сцепление c, кПа:", c]]


def lines(rows):
    return [" ".join(map(str, each)) for each in rows]


def raised(result):
    return [each["rule"] for each in result["findings"] if each["rule"].startswith(OURS)]


def read(tmp_path, rows, **options):
    return checked(tmp_path, {"опыт.xlsx": xlsx(rows)}, **options)


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(("c", "expected"), [(24, []), (35, ["shear.reported"])])
def test_stacked_protocols_each_have_their_own_points(tmp_path, format, c, expected):
    rows = [*head(7), *POINTS, *results(), *head(8), *SOAKED, *results(15.9, c - 12)]
    result = checked(tmp_path, {f"срез.{format}": WRITERS[format](rows)})
    assert column(result, "sample", "shear_steps") == ["7"] * 3 + ["8"] * 3
    assert column(result, "phi") == [21.1, 15.9]
    assert raised(result) == expected


@pytest.mark.parametrize("as_lines", [lambda rows: lines(rows), lambda rows: [rows]])
def test_in_a_document_the_results_open_the_next_page(tmp_path, as_lines):
    first = [*as_lines(head(7)), "Результаты", POINTS, "Итог", *as_lines(results(25))]
    result = checked(
        tmp_path, {"срез.docx": docx(*first, "Протокол", *as_lines(head(8)), "Результаты", POINTS, *lines(results()))}
    )
    assert column(result, "sample", "shear_steps") == ["7"] * 3 + ["8"] * 3
    assert column(result, "phi") == [25, 21.1]
    assert raised(result) == ["shear.reported"]


def test_protocols_side_by_side(tmp_path):
    left, right = [*head(7), [], *POINTS, [], *results()], [*head(8), [], *SOAKED, [], *results(15.9, 22)]
    result = read(tmp_path, [[*a, None, *b] for a, b in zip(left, right, strict=True)])
    assert column(result, "sample", "shear_steps") == ["7"] * 3 + ["8"] * 3
    assert raised(result) == ["shear.reported"]


def test_labels_without_colons_are_not_points(tmp_path):
    result = read(tmp_path, [*head(7), *POINTS, ["Угол внутреннего трения, град", 26], ["Сцепление, кПа", 24]])
    assert len(result["tables"]["shear_steps"]) == 3
    assert raised(result) == ["shear.reported"]


def test_points_across_the_page(tmp_path):
    across = [["σ, кПа", 100, 200, 300], ["τ, кПа", 62, 101, 139]]
    result = read(tmp_path, [*head(7), *across, *results(), *head(8), *across, *results(c=40)])
    assert column(result, "tau", "shear_steps") == [0.062, 0.101, 0.139] * 2
    assert raised(result) == ["shear.reported"]


def test_kilograms_and_extra_columns(tmp_path):
    points = [
        ["№ опыта", "Вертикальное давление P, кгс/см²", "Сопротивление сдвигу τ, кгс/см²", "Влажность после опыта, %"]
    ]
    points += [[1, 1, 0.62, 23.1], [2, 2, 1.01, 22.4], [3, 3, 1.39, 21.9]]
    result = read(tmp_path, [*head(7), *points, ["Сцепление, кгс/см²:", 0.24], ["Угол внутреннего трения, град:", 21]])
    assert column(result, "sigma", "shear_steps")[0] == pytest.approx(0.098, abs=1e-3)
    assert raised(result) == []


@pytest.mark.parametrize(("phi", "expected"), [(15.9, []), (21.1, ["shear.reported"])])
def test_two_tests_of_a_sample_are_two_lines(tmp_path, phi, expected):
    rows = [*head(7), *POINTS, *results(), ["После замачивания"], *SOAKED, *results(phi, 12)]
    assert raised(read(tmp_path, rows)) == expected


def test_series_that_nothing_tells_apart_are_not_pooled(tmp_path):
    assert raised(read(tmp_path, [*head(7), *POINTS, *SOAKED[1:], *results()])) == []


def test_a_list_of_points_with_results_gives_samples_too(tmp_path):
    rows = [["Лаб. №", "Скважина", "Глубина, м", "W, %", "σ, МПа", "τ, МПа", "tg φ", "φ, град", "c, кПа"]]
    for sample, c in ((7, 24), (8, 44)):
        rows += [
            [sample, 1, sample / 2, 24.1, *POINTS[1], 0.385, 21.1, c],
            *([*[None] * 4, *each] for each in POINTS[2:]),
        ]
    result = read(tmp_path, rows)
    assert (column(result, "c"), column(result, "w")) == ([24, 44], [24.1, 24.1])
    assert column(result, "sample", "shear_steps") == ["7"] * 3 + ["8"] * 3
    assert raised(result) == ["shear.reported"]


def test_states_in_a_list_of_points(tmp_path):
    rows = [["Лаб. №", "Состояние", "σ, МПа", "τ, МПа", "φ, град"]]
    rows += [[7, "природное", *each, 21.1] for each in POINTS[1:]] + [
        [7, "замоченное", *each, 15.9] for each in SOAKED[1:]
    ]
    assert not findings(read(tmp_path, rows), "shear")


@pytest.mark.parametrize("is_grouped", [False, True])
def test_a_column_for_each_load(tmp_path, is_grouped):
    start, end = ["Лаб. №", "W, %"], ["φ, град", "c, кПа"]
    header = [[*start, *(f"τ при σ = {each} МПа" for each in ("0,1", "0,2", "0,3")), *end]]
    merges = ["A1:A2", "B1:B2", "C1:E1", "F1:F2", "G1:G2"] if is_grouped else []
    if is_grouped:
        header = [
            [*start, "Сопротивление срезу, МПа, при давлении, МПа", None, None, *end],
            [None, None, 0.1, 0.2, 0.3],
        ]
    rows = [*header, [7, 24.1, 0.062, 0.101, 0.139, 21.1, 24], [8, 25.2, 0.041, 0.069, 0.098, 19, 12], [9, 22.3]]
    result = checked(tmp_path, {"ведомость.xlsx": xlsx(rows, merges)})
    assert column(result, "sigma", "shear_steps") == [0.1, 0.2, 0.3] * 2
    assert column(result, "sample") == ["7", "8", "9"]
    assert raised(result) == ["shear.reported"]


def test_points_find_their_sample_however_its_number_is_typed(tmp_path):
    summary = [["Лаб. №", "W, %", "φ, град"], ["7а", 24.1, 27], ["8", 22.2, 20]]
    points = [["Проба", "σ, кПа", "τ, кПа"], ["7 A", 100, 62], ["7 A", 200, 101], ["7 A", 300, 139]]
    assert raised(read(tmp_path, {"Ведомость": summary, "Срез": points})) == ["shear.reported"]


def test_an_honestly_rounded_line_always_passes():
    random, tests = np.random.default_rng(1), {name: [] for name in ("sample", "sigma", "tau", "c", "phi")}
    for sample in range(200):
        sigma = np.array([1, 2, 3]) * random.choice([0.025, 0.05, 0.1])
        tau = random.uniform(0.02, 0.06) + random.uniform(0.2, 0.7) * sigma + random.uniform(-0.003, 0.003, 3)
        slope, c = np.polyfit(sigma, tau, 1)
        stated = [sample] * 3, sigma, tau.round(3), [round(c * 1000)] * 3, [round(np.degrees(np.arctan(slope)))] * 3
        for values, more in zip(tests.values(), stated, strict=True):
            values += list(more)
    assert not findings(of_frames(shear_steps=tests), "shear")
    assert len(findings(of_frames(shear_steps=tests | {"phi": [each + 4 for each in tests["phi"]]}), "shear")) == 200


@pytest.mark.parametrize(
    ("stated", "is_wrong"),
    [
        ([["Одометрический модуль Eoed, МПа:", 6.7]], False),
        ([["Одометрический модуль Eoed, МПа:", 9.5]], True),
        ([["Одометрический модуль в интервале давлений 0,2–0,4 МПа:", 9.5]], False),
        ([["Eoed (200-400 кПа), МПа:", 6.7]], True),
        ([["Интервал давлений, МПа:", "0,2–0,4"], ["Eoed, МПа:", 9.5]], False),
        ([["Модуль деформации E, МПа:", 30]], False),
        ([["Коэффициент β:", 0.6], ["Модуль деформации E, МПа:", 4]], False),
        ([["Коэффициент β:", 0.6], ["Компрессионный модуль деформации, МПа:", 6.7]], True),
        ([["Коэффициент moed:", 2.2], ["Модуль деформации E, МПа:", 20]], True),
    ],
)
def test_a_modulus_follows_from_the_steps(tmp_path, stated, is_wrong):
    assert raised(read(tmp_path, [*head(7), *STEPS, *stated])) == ["compression.reported"] * is_wrong


def test_unloading_is_not_judged_as_loading(tmp_path):
    back = [["Разгрузка"], [0.2, 0.052, 0.706, 0.04], [0.1, 0.048, 0.714, 0.08]]
    result = read(tmp_path, [*head(7), *STEPS, *back, ["Eoed, МПа:", 6.7]])
    assert len(result["tables"]["compression_steps"]) == 6
    assert raised(result) == []


def test_many_wrong_steps_are_one_finding(tmp_path):
    wrong = [STEPS[0], *([p, strain, round(0.8 - strain, 3), m0] for p, strain, _, m0 in STEPS[1:])]
    assert raised(read(tmp_path, [*head(7), *wrong, ["Eoed, МПа:", 16]])) == ["compression.reported"]


def test_a_modulus_for_each_step_is_not_the_tests(tmp_path):
    rows = [[*row, Eoed] for row, Eoed in zip(STEPS, ["Eoed, МПа", "–", 5, 6.7, 9.5], strict=True)]
    result = read(tmp_path, [*head(7), *rows])
    assert len(result["tables"]["samples"]) == 1
    assert raised(result) == []


@pytest.mark.parametrize(
    ("title", "is_taken"), [("Испытание трубы", False), ("Штамповый опыт", False), ("Компрессионные испытания", True)]
)
def test_pressures_and_strains_alone_need_a_title(tmp_path, title, is_taken):
    lab = [["Лаб. №", "W, %", "WL, %"], [7, 24.1, 35.2]]
    result = read(tmp_path, {"1": lab, "2": [[title], *(row[:2] for row in STEPS)]})
    assert bool(result["tables"].get("compression_steps")) == is_taken


def test_samples_with_one_load_each_stay_samples(tmp_path):
    rows = [["Лаб. №", "W, %", "e", "Давление, МПа"], [7, 24.1, 0.71, 0.2], [8, 25.3, 0.74, 0.3], [9, 22, 0.69, 0.2]]
    result = read(tmp_path, rows)
    assert column(result, "e") == [0.71, 0.74, 0.69]
    assert not result["tables"].get("compression_steps")


@pytest.mark.parametrize(
    ("label", "expected"), [("Коэффициент moed по табл. 5.1 СП 22.13330:", ["sp22.modulus"]), ("Коэффициент moed:", [])]
)
def test_the_factor_is_held_against_the_table_only_if_it_is_cited(tmp_path, label, expected):
    rows = [*head(7, ["Ip, %:", 14], ["e0:", 0.8]), *STEPS, ["Eoed, МПа:", 6.7], [label, 3], ["E, МПа:", 20.1]]
    assert raised(read(tmp_path, rows)) == expected


def test_the_method_comes_from_a_title_and_matters_once_the_level_is_set(tmp_path):
    rows = [["Протокол компрессионного испытания"], *head(7), ["Модуль деформации E, МПа:", 14]]
    result = read(tmp_path, rows)
    assert (column(result, "E_method"), raised(result)) == (["compression"], [])
    assert raised(read(tmp_path, rows, set={"responsibility": "normal"})) == ["sp22.modulus.method"]
    assert raised(read(tmp_path, rows, set={"responsibility": "reduced"})) == []


def test_a_passport_with_its_properties_beside_the_steps(tmp_path):
    header = ["р, МПа", "Δh", "ε", "Δe", "e", "m0, МПа⁻¹", "Е, МПа", None, "Природная влажность W, %", 24.1]
    side = [
        ["Плотность грунта, г/см³", 1.91],
        ["Коэффициент пористости, e0", 0.8],
        ["Показатель текучести, IL", 0.4],
        [],
    ]
    steps = [
        [p, strain * 25, strain, 0.8 - e, e, m0, E, None, *more]
        for (p, strain, e, m0), E, more in zip(STEPS[1:], [None, 3, 4, 5.7], side, strict=True)
    ]
    steps[2][5] = 0.5
    result = read(tmp_path, [["Паспорт компрессионного испытания"], *head(7)[:3], [], header, *steps])
    assert column(result, "e", "compression_steps") == [0.8, 0.764, 0.737, 0.699]
    assert len(result["tables"]["samples"]) == 1
    assert [each["rule"] for each in findings(result, "compression")] == ["compression.reported"]
