"""Documents of a large city's geotechnical trust, for housing and the metro (made up, model-labelled)."""

import math
from collections.abc import Iterator
from datetime import date
from random import Random
from statistics import linear_regression, mean, stdev

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Part, Truth

TRUST = "ГБУ «Городской трест геолого-геодезических работ». Отдел инженерной геологии"
HOUSE = "Заказ № 3/4172-23. Объект: жилой дом с подземной автостоянкой, мкр. 14, корп. 6"
METRO = "Заказ № 3/5086-23. Объект: перегонные тоннели метрополитена, ПК 112+40 – ПК 126+15"
SIGNED = "Исполнитель ____________        Проверил ____________"
SOILS = {  # name, age, wP, Ip, IL
    "2": ("Суглинок тугопластичный", "prQIII", 19, 14, 0.38),
    "4": ("Суглинок полутвердый", "gQIIms", 14, 10, 0.13),
    "7": ("Глина полутвердая", "J3ox", 36, 38, 0.12),
}
WHERE = "sample=Лаб. №|borehole=№ выр.|depth=Глуб. отб., м"


def labels(text: str) -> list:
    return [*map(Caption, text.split("|"))]


def table(columns: str, rows: list[Truth], fractions: str = "", numbered: bool = False) -> tuple[Grid, list[Truth]]:
    """Columns are "field=caption" or "field=group~caption"; a field that starts with _ is none of ours."""
    captions = dict(column.split("=", 1) for column in columns.split("|"))
    groups = [text.split("~")[0] if "~" in text else None for text in captions.values()]
    top, under = [], []
    for index, (text, group) in enumerate(zip(captions.values(), groups, strict=True)):
        under.append(Caption(text.split("~")[1]) if group else None)
        if group:
            top.append(Merged(Caption(group), columns=groups.count(group)) if groups.index(group) == index else None)
        else:
            top.append(Merged(Caption(text), rows=2) if any(groups) else Caption(text))
    grid = [top, under] if any(groups) else [top]
    if numbered:
        grid.append([*range(1, len(top) + 1)])
    for row in rows:
        shown = row | {key: round(row[key] / 100, 5) for key in fractions.split() if key in row}
        grid.append([shown.get(key, "-") for key in captions])
    return grid, [{key: row[key] for key in captions if key in row and key[0] != "_"} for row in rows]


def card(fields: str, row: Truth) -> tuple[Grid, Truth]:
    captions = dict(item.split("=", 1) for item in fields.split("|"))
    return [[Caption(text), row[key]] for key, text in captions.items()], {key: row[key] for key in captions}


def issued(name: str, kind: str, form: str, parts: list[Part], faults: tuple = (), **truth: list[Truth]) -> Document:
    return Document(f"city-{name}", kind, (form,), {"Лист1": [TRUST, *parts, "", SIGNED]}, truth, faults)


def place(seed: int, index: int) -> Truth:
    return {"sample": str(4100 + seed * 40 + index), "borehole": str(seed + 10 + index // 3)}


def clays(seed: int, elements: str) -> list[Truth]:
    chance, rows = Random(seed), []
    for index, element in enumerate(elements):
        name, age, wP, Ip, IL = SOILS[element]
        wP, Ip = (round(value * chance.uniform(0.93, 1.07), 1) for value in (wP, Ip))
        w, rho_s = round(wP + Ip * (IL + chance.uniform(-0.06, 0.06)), 1), round(chance.uniform(2.70, 2.74), 2)
        rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.87, 0.96)), 2)
        e = rho_s * (1 + w / 100) / rho - 1
        row = place(seed, index) | {"depth": round(int(element) * 2.5 - 3 + index % 3 + chance.random() * 0.7, 1)}
        row |= {
            "element": element,
            "claimed_name": name,
            "age": age,
            "w": w,
            "wL": round(wP + Ip, 1),
            "wP": wP,
            "Ip": Ip,
            "rho": rho,
        }
        row |= {"IL": round((w - wP) / Ip, 2), "rho_s": rho_s, "rho_d": round(rho / (1 + w / 100), 2), "e": round(e, 3)}
        rows.append(row | {"n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2)})
    return rows


def shear(row: Truth) -> list[Truth]:
    chance, sigmas = Random(row["sample"]), (0.1, 0.2, 0.3)
    taus = [round(0.031 + sigma * 0.38 + chance.uniform(-0.004, 0.004), 3) for sigma in sigmas]
    slope, c = linear_regression(sigmas, taus)
    row |= {"c": round(c * 1000), "phi": round(math.degrees(math.atan(slope))), "_tan": round(slope, 3)}
    row |= {f"_{index}": tau for index, tau in enumerate(taus)}
    return [{"sample": row["sample"], "sigma": sigma, "tau": tau} for sigma, tau in zip(sigmas, taus, strict=True)]


def summaries() -> Iterator[Document]:
    grid, truth = table(
        f"{WHERE}|age=Стратигр. индекс|element=№ ИГЭ|w=Влажность, д.е.~прир. W|wL=Влажность, д.е.~на гр. текуч. WL"
        "|wP=Влажность, д.е.~на гр. раскат. Wp|Ip=Число пласт. Jp, д.е.|IL=Показ. консист. JL"
        "|rho_s=Плотность, т/м3~частиц|rho=Плотность, т/м3~прир. сложения|rho_d=Плотность, т/м3~скелета"
        "|e=Коэф. порист. e|Sr=Коэф. водонас. Sr|claimed_name=Номенклатура грунта по ГОСТ 25100-2020",
        clays(1, "247" * 5),
        "w wL wP Ip",
        numbered=True,
    )
    parts = [HOUSE, "Таблица результатов лабораторных определений свойств грунтов", grid]
    yield issued("house-summary", "summary", "xls", parts, samples=truth)

    rows = clays(2, "447" * 3)
    rows[4]["claimed_name"] = "Глина полутвердая"
    for index, row in enumerate(rows):
        row |= {"_pk": f"ПК {113 + index // 3}+20", "_kind": "монолит"}
        if row["element"] == "4":
            shear(row)
            row["E"] = 24 + index
    grid, truth = table(
        "_pk=Пикет|borehole=Скв.|depth=Глубина взятия образца, м|sample=Рег. № образца|_kind=Вид пробы|w=We, %"
        "|wL=Пластичность, %~Wт|wP=Пластичность, %~Wр|Ip=Пластичность, %~Ip|IL=IL|rho=ρ, г/см3|rho_s=ρs, г/см3|n=n, %"
        "|e=e|phi=Прочность~φ, град.|c=Прочность~С, кПа|E=Модуль общей деформации Е, МПа|claimed_name=Грунт",
        rows,
    )
    parts = [METRO, "Сводная ведомость физико-механических свойств грунтов в зоне проходки", grid]
    yield issued("tunnel-summary", "summary", "xlsx", parts, ("lab.name",), samples=truth)

    rows = clays(3, "224" * 3)
    rows[5]["rho_d"] = round(rows[5]["rho_d"] - 0.2, 2)
    grid, truth = table(
        f"{WHERE}|w=Ест. влажн., %|wL=Предел текуч., %|wP=Предел раскат., %|Ip=Ч. пласт., %|IL=Пок. текуч."
        "|rho=Плотн. гр., г/см3|rho_d=Плотн. сух. гр., г/см3|rho_s=Плотн. част., г/см3|e=К-т пор.|Sr=Степ. влажн.",
        rows,
    )
    yield issued("archive", "summary", "csv", ["Выписка из геофонда", grid], ("lab.reported",), samples=truth)

    chance, rows = Random(4), []
    sizes = (">2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")
    for index in range(9):
        base = (3, 6, 15, 44, 23) if index % 3 else (0.8, 1.5, 5, 24, 56)
        shares = [round(share * chance.uniform(0.94, 1.06), 1) for share in base]
        row = {f"grains:{size}": x for size, x in zip(sizes, [*shares, round(100 - sum(shares), 1)], strict=True)}
        row |= {
            "claimed_name": "Песок средней крупности" if index % 3 else "Песок мелкий",
            "depth": 4.5 + index % 3 * 2,
        }
        rows.append(row | place(4, index) | {"_dry": chance.randint(32, 36), "_wet": chance.randint(27, 30)})
    sieves = "|".join(
        f"grains:{size}=Зерновой состав, %, при размере частиц, мм~{size.replace('.', ',')}" for size in sizes
    )
    slopes = "_dry=Угол откоса, град.~в сухом сост.|_wet=Угол откоса, град.~под водой"
    grid, truth = table(f"{WHERE}|{sieves}|{slopes}|claimed_name=Разновидность песка", rows)
    yield issued("sands", "grading", "docx", [HOUSE, "Результаты ситового анализа песков", grid], samples=truth)

    rows = []
    for index in range(8):
        dry = round(chance.uniform(34, 52), 1)
        wet = round(dry * chance.uniform(0.55, 0.69), 1)
        row = {"depth": 41.5 + index % 3 * 3, "rho": round(chance.uniform(2.25, 2.42), 2), "Rc": wet, "Rc_dry": dry}
        row |= {"k_sof": round(wet / dry, 2), "claimed_name": "Известняк средней прочности, размягчаемый"}
        rows.append(row | place(5, index) | {"_f": round(dry / 10)})
    strength = "Временное сопротивление одноосному сжатию, МПа"
    grid, truth = table(
        f"{WHERE}|claimed_name=Наименование породы|rho=Плотность, г/см3|Rc_dry={strength}~возд.-сух."
        f"|Rc={strength}~водонас.|k_sof=Коэф. размягч.|_f=Крепость по Протодьяконову f",
        rows,
    )
    yield issued("limestone", "rock", "pdf", [METRO, "Испытания керна скальных грунтов", grid], samples=truth)

    rows = clays(10, "7" * 6)
    for row in rows:
        row |= {"Iom": round(chance.uniform(0.04, 0.08), 3), "eps_sw": round(chance.uniform(0.05, 0.07), 3)}
    grid, truth = table(
        f"{WHERE}|age=Возраст|w=Влажность до опыта, д.е.|rho=Плотность до опыта, г/см3"
        "|eps_sw=Отн. деформация своб. набухания, д.е.|Iom=Отн. содерж. орг. в-ва Jr, д.е.",
        rows,
        "w",
    )
    parts = [METRO, "Набухание и содержание органического вещества в юрских глинах", grid]
    yield issued("swelling", "summary", "docx", parts, samples=truth)


def tests() -> Iterator[Document]:
    head = "sample=Лабораторный №|borehole=Выработка №|depth=Глубина отбора монолита, м|claimed_name=Вид грунта"
    physical = "w=W, %|wL=WL, %|wP=Wp, %|Ip=Jp, %|IL=JL|rho=ρ, г/см3|rho_d=ρd, г/см3|rho_s=ρs, г/см3|e=e0|Sr=Sr"
    [row] = clays(6, "4")
    steps = shear(row)
    (top, who), (state, [values]) = card(head, row), table(physical, [row])
    grid, _ = table("sigma=Верт. нагрузка Р, МПа|tau=Сдвигающее усилие τ, МПа", steps)
    end, result = card("phi=Угол внутр. трения φ, град.|c=Сцепление С, кПа", row)
    parts = [HOUSE, "Паспорт испытания грунта на срез (ГОСТ 12248.1-2020)", top, "", state, "", grid, "", end]
    yield issued("shear-card", "protocol", "pdf", parts, samples=[who | values | result], shear_steps=steps)

    [row] = clays(7, "2")
    curve = {0.05: 0.008, 0.1: 0.014, 0.2: 0.024, 0.3: 0.032, 0.4: 0.039}
    steps = [
        {"sample": row["sample"], "p": p, "strain": x, "e": round(row["e"] - x * (1 + row["e"]), 3)}
        for p, x in curve.items()
    ]
    (top, who), (state, [values]) = card(head, row), table(physical, [row])
    shown = [step | {"_h": round(step["strain"] * 25, 3)} for step in steps]
    grid, _ = table("p=Ступень нагрузки, МПа|_h=Осадка Δh, мм|strain=Отн. сжатие ε|e=Коэф. порист. ei", shown)
    end, result = card("Eoed=Одометрический модуль Eoed (0,1–0,2 МПа), МПа", {"Eoed": 10.0})
    result |= {"p_from": 0.1, "p_to": 0.2}
    parts = [HOUSE, "Паспорт компрессионного испытания", top, "", state, "Высота кольца 25 мм", grid, "", end]
    yield issued("oedometer", "protocol", "docx", parts, samples=[who | values | result], compression_steps=steps)

    rows = clays(8, "244244")
    steps = [step for row in rows for step in shear(row)]
    loads = "|".join(f"_{index}=Сопротивление срезу, МПа, при нагрузке σ, МПа~0,{index + 1}" for index in range(3))
    grid, truth = table(f"{WHERE}|element=ИГЭ|{loads}|_tan=tg φ|phi=φ, град.|c=С, кПа", rows)
    parts = [METRO, "Ведомость результатов испытаний на одноплоскостной срез", grid]
    yield issued("shear-sheet", "steps", "xlsx", parts, samples=truth, shear_steps=steps)


def statistics() -> Iterator[Document]:
    rows, stated = clays(9, "2" * 7 + "4" * 6), []
    columns = f"{WHERE}|element=ИГЭ|w=Влажн. прир., %|wL=Гран. текуч., %|wP=Гран. раскат., %|rho=Плотн. грунта, г/см3"
    grid, truth = table(columns, rows)
    parts = [HOUSE, "Частные значения характеристик и их статистическая обработка"]
    for element in "24":
        block, _ = table(columns, own := [row for row in rows if row["element"] == element])
        found = []
        for key in ("w", "wL", "wP", "rho"):
            xs = [row[key] for row in own]
            values = {"n": len(xs), "normative": round(mean(xs), 2), "V": round(stdev(xs) / mean(xs), 3)}
            found.append({"element": element, "property": key} | values)
        for key, text in {"n": "Кол-во определений", "normative": "Нормативное знач.", "V": "Коэф. вариации"}.items():
            block.append([Merged(Caption(text), columns=4), None, None, None, *(row[key] for row in found)])
        parts += ["", f"ИГЭ-{element}", block]
        stated += found
    yield issued("partial-values", "statistics", "xls", parts, samples=truth, stated=stated)

    design = {
        "2": {"rho": (1.95, 1.93, 1.92), "c": (24, 22, 20), "phi": (19, 18, 17), "E": (15,)},
        "4": {"rho": (2.15, 2.13, 2.12), "c": (38, 35, 33), "phi": (23, 22, 21), "E": (28,)},
        "7": {"rho": (1.75, 1.73, 1.72), "c": (62, 56, 52), "phi": (17, 16, 15), "E": (22,)},
    }
    levels = {"normative": "норм.", "design_085": "α=0,85", "design_095": "α=0,95"}
    names = {"rho": "Плотность грунта, г/см3", "c": "Уд. сцепление, кПа", "phi": "Угол внутр. трения, град."}
    columns = "|".join(f"_{key}{level}={name}~{text}" for key, name in names.items() for level, text in levels.items())
    rows, stated = [], []
    for element, properties in design.items():
        rows.append({"element": element, "claimed_name": SOILS[element][0]})
        for key, numbers in properties.items():
            values = dict(zip(levels, numbers, strict=False))
            rows[-1] |= {f"_{key}{level}": value for level, value in values.items()}
            stated.append({"element": element, "property": key} | values)
    grid, truth = table(f"element=№№ ИГЭ|claimed_name=Наименование грунта|{columns}|_Enormative=Мод. деф. Е, МПа", rows)
    parts = [HOUSE, "Таблица нормативных и расчетных характеристик грунтов", grid]
    yield issued("design-values", "statistics", "docx", parts, stated=stated, elements=truth)


def layers(borehole: str, elevation: float, bottoms: tuple[float, ...]) -> list[Truth]:
    soils = [
        ("1", "tQIV", "Насыпной грунт: песок с крошкой кирпича и бетона, слежавшийся"),
        ("2", "prQIII", "Суглинок серовато-коричневый, тугопластичный"),
        ("3", "fQIIms", "Песок желтый, средней крупности, влажный и водонасыщенный"),
        ("4", "gQIIms", "Суглинок красно-бурый, с дресвой и щебнем до 10%, полутвердый"),
        ("7", "J3ox", "Глина черная, слюдистая, с остатками фауны, полутвердая"),
    ]
    return [
        {
            "borehole": borehole,
            "layer": str(index + 1),
            "element": soil[0],
            "age": soil[1],
            "description": soil[2],
            "top": top,
        }
        | {"bottom": bottom, "thickness": round(bottom - top, 1), "base_elevation": round(elevation - bottom, 2)}
        for index, (soil, top, bottom) in enumerate(zip(soils, (0.0, *bottoms), bottoms, strict=False))
    ]


def fieldwork() -> Iterator[Document]:
    hole = {"borehole": "27", "elevation": 156.42, "final_depth": 23.0, "date": date(2023, 6, 14), "water_depth": 5.8}
    top, _ = card(
        "borehole=Скважина №|elevation=Абс. отм. устья, м|final_depth=Общая глубина, м|date=Дата проходки"
        "|water_depth=Установившийся уровень воды, м",
        hole,
    )
    grid, truth = table(
        "age=Геол. возраст|layer=№ слоя|bottom=Подошва слоя, м~глубина|base_elevation=Подошва слоя, м~абс. отм."
        "|thickness=Мощн., м|description=Литологическое описание пород|element=№ ИГЭ",
        layers("27", 156.42, (1.7, 4.3, 7.9, 14.6, 23.0)),
    )
    truth = [row | {"borehole": "27"} for row in truth]
    yield issued("column", "log", "pdf", [HOUSE, "Колонка скважины", top, "", grid], layers=truth, boreholes=[hole])

    grid, truth = table(
        "borehole=№ выр.|top=Интервал, м~от|bottom=Интервал, м~до|thickness=Мощность, м|age=Индекс|element=ИГЭ"
        "|description=Краткое описание грунтов",
        layers("М-11", 148.3, (2.6, 3.9, 9.4, 15.2, 32.0)) + layers("М-12", 149.05, (3.1, 5.0, 8.8, 16.7, 35.0)),
    )
    yield issued("tunnel-layers", "log", "xlsx", [METRO, "Послойное описание выработок", grid], layers=truth)

    chance = Random(13)
    rows = [
        {"borehole": f"М-{21 + index}", "x": round(8412 + index * chance.uniform(41, 44), 2), "_rig": "УРБ-2А2"}
        | {"y": round(12730 + index * chance.uniform(22, 25), 2), "elevation": round(chance.uniform(147, 151), 2)}
        | {"final_depth": chance.choice((35, 40, 55)), "water_depth": round(chance.uniform(4, 7), 1)}
        | {"date": date(2023, 8, 2 + index * 3)}
        for index in range(9)
    ]
    grid, truth = table(
        "borehole=№ выр.|x=Х, м|y=У, м|elevation=Н устья, м|final_depth=Глуб. скв., м|water_depth=УГВ уст., м"
        "|date=Дата оконч. бурения|_rig=Станок",
        rows,
    )
    parts = ["Каталог координат и высот выработок", "Система координат и высот — городская", grid]
    yield issued("catalogue", "catalogue", "csv", parts, boreholes=truth)

    top, point = card(
        "point=ТСЗ №|date=Дата опыта|elevation=Абс. отм. точки, м|borehole=У скважины №",
        {"point": "8", "date": date(2023, 6, 19), "elevation": 156.37, "borehole": "27"},
    )
    rows = [
        {"point": "8", "depth": round(2 + index * 0.2, 1), "fs": chance.randint(42, 78)}
        | {"qc": round(chance.uniform(1.4, 2.3) if index < 12 else chance.uniform(8, 12), 1)}
        for index in range(20)
    ]
    grid, _ = table(
        "depth=Н, м|qc=Уд. сопротивление грунта~лобовое qз, МПа|fs=Уд. сопротивление грунта~боковое fз, кПа", rows
    )
    parts = [HOUSE, "Результаты статического зондирования", top, "", grid]
    yield issued("cone", "sounding", "xls", parts, cpt=[point], cpt_readings=rows)


def foreign() -> Iterator[Document]:
    chance = Random(20)
    grid = [labels("№ марки|Отметка в 1 цикле, м|Отметка в 6 цикле, м|Осадка, мм")]
    grid += [[f"ДМ-{i}", round(152 + i * 0.013, 4), round(152 + i * 0.0127, 4), round(i * 0.3, 1)] for i in range(1, 9)]
    yield issued("settlement", FOREIGN, "xlsx", [METRO, "Ведомость осадок деформационных марок", grid])

    grid = [labels("Лаб. №|№ выр.|Глуб. отб., м|pH|HCO3, мг/л|Cl, мг/л|SO4, мг/л|Агрессивность к бетону W4")]
    for i in range(5):
        ions = [chance.randint(*span) for span in ((240, 380), (40, 130), (60, 180))]
        grid.append([f"В-{310 + i}", 21 + i, 5.5 + i / 2, round(chance.uniform(6.9, 7.6), 1), *ions, "неагрессивная"])
    yield issued("water", FOREIGN, "pdf", [HOUSE, "Химический анализ подземных вод", grid])

    works = [("Бурение скважин до 25 м", "п.м", 276, 3200), ("Влажность грунта", "опр.", 48, 190)]
    works += [("Плотность грунта", "опр.", 36, 450), ("Статическое зондирование", "точка", 8, 14500)]
    grid = [labels("Вид работ|Ед. изм.|Объем|Цена, руб.|Стоимость, руб."), *([*w, w[2] * w[3]] for w in works)]
    yield issued("estimate", FOREIGN, "xls", [HOUSE, "Исполнительная смета", grid])

    grid = [labels("№ образца|Захватка|Возраст, сут.|Плотность, кг/м3|Разрушающая нагрузка, кН|Прочность, МПа")]
    for i, load in enumerate((412, 438, 405, 451, 427, 419)):
        grid.append([i + 1, f"З-{4 + i // 3}", 28, chance.randint(2340, 2410), load, round(load * 0.095, 1)])
    yield issued("concrete", FOREIGN, "csv", ["Испытание кубов бетона В30 «стены в грунте»", grid])

    grid = [labels("Коммуникация|Диаметр, мм|Глубина заложения, м|Расстояние до скважины, м")]
    grid += [["Водопровод", 300, 2.4, 4.5], ["Газопровод", 159, 1.3, 7.0], ["Теплосеть", 426, 1.8, 6.2]]
    note = "До начала бурения вызвать представителей владельцев сетей. Первые 2,0 м пройти шурфом вручную."
    yield issued("utilities", FOREIGN, "docx", [HOUSE, "Акт согласования мест бурения", grid, note])


def documents() -> Iterator[Document]:
    for group in (summaries, tests, statistics, fieldwork, foreign):
        yield from group()
