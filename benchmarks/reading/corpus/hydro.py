"""Soil laboratory and field party of a Siberian hydraulic-works and pipeline institute (made up, model-labelled)."""

import math
import random
from collections.abc import Iterator
from datetime import date
from statistics import linear_regression, mean, stdev

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Part, Truth

LAB = "АО «Сибгидротрубопроект». Отдел инженерных изысканий. Грунтовая лаборатория"
PARTY = "АО «Сибгидротрубопроект». Изыскательская партия № 3"
DAM = "Объект: Гидроузел на р. Кемчуг. Грунтовая плотина. Заказ 2417-ИГ"
PIPE = "Объект: Магистральный водовод Ду 1000, км 12 – км 31. Заказ 2452-ИГ"
SIGNED = "Начальник отдела ______________        Проверил ______________"
WHERE = "sample=Лаб. №|borehole=Место отбора/№ выраб.|depth=Место отбора/глуб., м"
SOILS = [  # the name and the ranges of Ip and IL
    ("Суглинок тугопластичный", (13, 16), (0.3, 0.45)),
    ("Глина полутвердая", (19, 25), (0.06, 0.2)),
    ("Супесь пластичная", (4, 6), (0.3, 0.7)),
    ("Суглинок мягкопластичный", (9, 11), (0.55, 0.7)),
]


def table(spec: str, rows: list, numbered: bool = False, scale: dict | None = None) -> tuple[Grid, list[Truth]]:
    """Columns are "field=caption" or "field=group/caption"; "//" is a slash, and a field "_x" is none of ours."""
    keys, captions = zip(*(column.split("=", 1) for column in spec.split("|")), strict=True)
    paths = [[s.replace("\0", "/") for s in caption.replace("//", "\0").split("/")] for caption in captions]
    levels, groups = max(map(len, paths)), [path[0] for path in paths]
    grid: Grid = [[]]
    for i, path in enumerate(paths):
        span = (levels, 1) if len(path) == 1 else (1, groups.count(path[0]))
        grid[0].append(Merged(Caption(path[0]), *span) if groups.index(path[0]) == i else None)
    if levels > 1:
        grid.append([Caption(path[1]) if len(path) > 1 else None for path in paths])
    if numbered:
        grid.append([*range(1, len(keys) + 1)])
    scale = scale or {}
    grid += [[round(row[k] * scale[k], 5) if k in scale else row.get(k, "–") for k in keys] for row in rows]
    return grid, [{k: row[k] for k in keys if k in row and k[0] != "_"} for row in rows]


def records(keys: str, *rows: tuple) -> list[Truth]:
    return [dict(zip(keys.split(), row, strict=True)) for row in rows]


def card(spec: str, row: Truth) -> tuple[Grid, Truth]:
    pairs = [line.split("=", 1) for line in spec.split("|")]
    return [[Caption(label), row[k]] for k, label in pairs], {k: row[k] for k, _ in pairs if k[0] != "_"}


def made(name: str, kind: str, form: str, parts: list[Part], faults: tuple = (), **truth: list) -> Document:
    return Document(f"hydro-{name}", kind, (form,), {"Форма 1": parts}, truth, faults)


def place(seed: int, i: int) -> Truth:
    where = {"borehole": str(101 + seed * 3 + i // 3), "depth": round(1.4 + i % 3 * 2.3 + i // 3 * 0.2, 1)}
    return {"sample": str(1200 + seed * 40 + i), **where, "_no": i + 1, "_pk": f"ПК {124 + i // 3 * 3}+50"}


def clayey(seed: int, size: int, only: int | None = None) -> list:
    chance, rows = random.Random(seed), []
    for i in range(size):
        name, plasticity, state = SOILS[soil := i % 4 if only is None else only]
        wP, Ip = round(chance.uniform(18, 21), 1), round(chance.uniform(*plasticity), 1)
        w, rho_s = round(wP + Ip * chance.uniform(*state), 1), round(2.67 + Ip / 330, 2)
        rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.85, 0.95)), 2)
        e = rho_s * (1 + w / 100) / rho - 1
        row = place(seed, i) | {"element": str(soil + 2), "claimed_name": name, "w": w, "wL": round(wP + Ip, 1)}
        row |= {"wP": wP, "Ip": Ip, "IL": round((w - wP) / Ip, 2), "rho": rho, "rho_s": rho_s, "e": round(e, 3)}
        row |= {"rho_d": round(rho_s / (1 + e), 2), "n": round(100 * e / (1 + e), 1)}
        row |= {"Sr": round(w / 100 * rho_s / e, 2), "_kf": round(chance.uniform(0.01, 0.2) / Ip, 4)}
        sigmas, c, tan = [0.1, 0.2, 0.3], (8 + Ip * 1.3) / 1000, 0.52 - Ip * 0.009
        taus = [round(c + s * tan + chance.uniform(-0.002, 0.002), 3) for s in sigmas]
        tan, c = linear_regression(sigmas, taus)
        row |= {"c": round(c * 1000), "phi": round(math.degrees(math.atan(tan))), "_tan": round(tan, 3)}
        row["_shear"] = records("sample sigma tau", *((row["sample"], s, t) for s, t in zip(sigmas, taus, strict=True)))
        rows.append(row | {f"_t{j}": t for j, t in enumerate(taus)})
    return rows


def summaries() -> Iterator[Document]:
    spec = f"{WHERE}|element=ИГЭ|w=Влажность, д.е./прир. We|wL=Влажность, д.е./на гран. текуч. Wт"
    spec += "|wP=Влажность, д.е./на гран. раскат. Wр|Ip=Число пласт. Jp, д.е.|IL=Консистенция JL"
    spec += "|rho_s=Плотность, т//м³/частиц|rho=Плотность, т//м³/в ест. залегании|rho_d=Плотность, т//м³/скелета"
    spec += "|n=Порист. n, %|e=Коэф. порист. e|Sr=Коэф. водонас. Sr|_kf=Кф, м//сут|claimed_name=Номенклатура грунта"
    grid, rows = table(spec, clayey(1, 14), True, dict.fromkeys(["w", "wL", "wP", "Ip"], 0.01))
    title = "Сводная ведомость физических свойств грунтов основания плотины"
    yield made("dam", "summary", "xls", [LAB, DAM, title, "", grid, "", SIGNED], samples=rows)

    spec = "_no=№ п//п|_pk=Пикет трассы|borehole=Скв.|depth=Гл. отбора, м|sample=№ монолита|claimed_name=Вид грунта"
    spec += "|w=W, %|wL=WL, %|wP=Wp, %|Ip=Ip, %|IL=IL|rho=ρ, г//см3|rho_s=ρs, г//см3|e=e|phi=φ, град|c=С, МПа"
    rows = [row | {"_ohm": 14 + row["_no"] * 7 % 31} for row in clayey(2, 11)]
    rows[3]["claimed_name"] = "Глина полутвердая"
    grid, rows = table(spec + "|_ohm=УЭС, Ом·м", rows, scale={"c": 0.001})
    yield made("route", "summary", "csv", ["Свойства грунтов по трассе водовода", grid], ("lab.name",), samples=rows)

    sizes = [">10", "10-5", "5-2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "0.1-0.05", "<0.05"]
    kinds = [("Песок гравелистый", [9, 11, 14, 12, 18, 17, 10, 5]), ("Песок мелкий", [0, 0, 0, 2, 6, 24, 54, 9])]
    kinds += [("Песок средней крупности", [0, 1, 3, 6, 17, 41, 22, 6])]
    chance, rows = random.Random(3), []
    for i in range(9):
        shares = [round(share * chance.uniform(0.96, 1.03), 1) for share in kinds[i % 3][1]]
        grains = {f"grains:{s}": v for s, v in zip(sizes, [*shares, round(100 - sum(shares), 1)], strict=True)}
        rows.append(place(3, i) | grains | {"claimed_name": kinds[i % 3][0], "_a": 33 + i % 4, "_b": 28 + i % 3})
    spec = "".join(f"|grains:{s}=Зерновой состав, %, при диаметре частиц, мм/{s.replace('.', ',')}" for s in sizes)
    spec += "|_a=Угол откоса, град/сухого|_b=Угол откоса, град/под водой|claimed_name=Грунт по ГОСТ 25100-2020"
    grid, rows = table(WHERE + spec, rows, True)
    title = "Карьер № 2. Зерновой состав грунтов для упорных призм и обратных фильтров"
    yield made("quarry", "grading", "xlsx", [LAB, DAM, title, grid, SIGNED], samples=rows)

    rows = []
    for i in range(8):
        dry, rho, w = round(chance.uniform(38, 52), 1), round(chance.uniform(2.42, 2.48), 2), round(1.6 + i % 4 / 5, 1)
        wet = round(dry * chance.uniform(0.58, 0.7), 1)
        row = {"rock": "Песчаник", "Rc_dry": dry, "Rc": wet, "k_sof": round(wet / dry, 2), "rho": rho, "w": w}
        rows.append(place(4, i) | row | {"depth": 14.5 + i % 3 * 4, "_rqd": chance.randint(55, 85)})
    spec = "|rock=Порода|w=Влажн., %|rho=Плотность, т//м³|Rc_dry=Врем. сопротивление сжатию, МПа/возд.-сух."
    spec += "|Rc=Врем. сопротивление сжатию, МПа/водонас.|k_sof=Коэф. размягч.|_rqd=RQD, %"
    grid, rows = table(WHERE + spec, rows)
    title = "Таблица 6.4 – Испытания керна скального основания водосброса"
    yield made("core", "rock", "docx", [DAM, title, grid, SIGNED], samples=rows)

    rows = clayey(5, 8, 3)
    for row in rows:
        w_m, w_i = row["w"], round(chance.uniform(4, 10), 1)
        total = round(w_m + w_i, 1)
        dry = 0.97 / (1 / row["rho_s"] + total / 90)
        row |= {"w_m": w_m, "w_i": w_i, "w_tot": total, "rho": round(dry * (1 + total / 100), 2)}
        row |= {"t": round(chance.uniform(-2.6, -1.4), 1), "texture": chance.choice(["слоистая", "сетчатая"])}
        row["i_i"] = round(row["rho"] * w_i / 90 / (1 + total / 100), 2)
    spec = "|t=Т-ра грунта, °С|texture=Криотекстура|w_tot=Влажность, д.е./суммарная Wtot"
    spec += "|w_m=Влажность, д.е./минер. прослоев Wm|w_i=Влажность, д.е./за счет ледяных включ. Wi"
    spec += "|wL=Пределы пластичности, д.е./WL|wP=Пределы пластичности, д.е./Wp"
    spec += "|rho=Плотность мерзлого грунта ρf, г//см³|i_i=Видимая льдистость ii, д.е."
    grid, rows = table(WHERE + spec, rows, True, dict.fromkeys(["w_tot", "w_m", "w_i", "wL", "wP"], 0.01))
    yield made("permafrost", "frozen", "xlsx", [LAB, PIPE, "Ведомость свойств ММГ", grid, SIGNED], samples=rows)


def mechanics() -> Iterator[Document]:
    head = "sample=Лабораторный №|borehole=Выработка №|depth=Глубина отбора монолита, м|claimed_name=Грунт"
    physics = "w=W, %|wL=WL, %|wP=Wp, %|Ip=Ip, %|IL=IL|rho=ρ, т//м³|rho_d=ρd, т//м³|rho_s=ρs, т//м³|e=e|Sr=Sr"
    row = clayey(6, 1)[0]
    (top, who), (grid, (values,)) = card(head, row), table(physics, [row])
    steps, _ = table("sigma=Вертикальная нагрузка σ, МПа|tau=Сдвигающее усилие τ, МПа", row["_shear"])
    end, found = card("_tan=Коэффициент сдвига tg φ|phi=Угол внутр. трения φ, град|c=Сцепление С, кПа", row)
    parts = [LAB, "Паспорт испытания грунта на сдвиг", DAM, top, "Характеристика до опыта", grid]
    parts += ["Сдвиг консолидированно-дренированный, ГОСТ 12248.1-2020", steps, end, SIGNED]
    yield made("shear-card", "protocol", "pdf", parts, samples=[who | values | found], shear_steps=row["_shear"])

    row = clayey(7, 1, 1)[0]
    loads = [(0.05, 0.007), (0.1, 0.013), (0.2, 0.023), (0.3, 0.031), (0.4, 0.038), (0.6, 0.049)]
    loads = [(row["sample"], p, round(s * 25, 3), s, round(row["e"] - s * (1 + row["e"]), 3)) for p, s in loads]
    loads = records("sample p _h strain e", *loads)
    steps, _ = table("p=Ступень нагрузки Р, МПа|_h=Осадка Δh, мм|strain=Отн. сжатие Δh//h|e=Коэф. пористости", loads)
    (top, who), (grid, (values,)) = card(head, row), table(physics, [row])
    end, found = card("Eoed=Одометрический модуль Eoed (0,1–0,2 МПа), МПа", {"Eoed": 10.0})
    parts = [LAB, "Паспорт компрессионного испытания", top, grid, "Кольцо высотой 25 мм", steps, end, SIGNED]
    loads = [{k: v for k, v in load.items() if k != "_h"} for load in loads]
    yield made("oedometer-card", "protocol", "docx", parts, samples=[who | values | found], compression_steps=loads)

    rows = clayey(8, 8)
    spec = "".join(f"|_t{j}=Сопротивление сдвигу τ, МПа, при σ, МПа/0,{j + 1}" for j in range(3))
    spec += "|_tan=Параметры сдвига/tg φ|phi=Параметры сдвига/φ, °|c=Параметры сдвига/С, МПа"
    grid, samples = table(f"{WHERE}|w=Влажность до опыта, %{spec}", rows, scale={"c": 0.001})
    parts = [LAB, DAM, "Ведомость сдвиговых испытаний", grid, SIGNED]
    yield made("shears", "steps", "xls", parts, samples=samples, shear_steps=[s for r in rows for s in r["_shear"]])

    row = clayey(9, 1, 3)[0]
    row["rho_d"] = round(row["rho_d"] + 0.12, 2)
    spec = "|w=Влажность естественная, %|wL=Верхний предел пластичности, %|wP=Нижний предел пластичности, %"
    spec += "|Ip=Число пластичности, %|IL=Показатель консистенции|rho=Плотность влажного грунта, г/см³"
    grid, values = card(head + spec + "|rho_d=Плотность скелета, г/см³|_kf=Коэффициент фильтрации, м/сут", row)
    parts = [LAB, "Карточка контрольной пробы из зуба плотины", grid, SIGNED]
    yield made("control-card", "protocol", "xlsx", parts, ("lab.reported",), samples=[values])


def statistics() -> Iterator[Document]:
    spec = "element=№ ИГЭ|claimed_name=Наименование грунта"
    elements = records("element claimed_name", *((str(i + 2), soil[0]) for i, soil in enumerate(SOILS)))
    rows, stated = [dict(element) for element in elements], []
    columns = [("rho", "Плотность, т//м³", "ρ", 0.01, [1.96, 1.98, 1.99, 1.92])]
    columns += [("phi", "Угол внутреннего трения, град", "φ", 1, [21, 18, 25, 19])]
    columns += [("c", "Сцепление, кПа", "С", 2, [27, 44, 15, 21])]
    for key, group, sign, step, values in columns:
        spec += f"|{key}0={group}/{sign}н|{key}1={group}/{sign}II (α=0,85)|{key}2={group}/{sign}I (α=0,95)"
        for row, value in zip(rows, values, strict=True):
            three = [round(value - step * j, 2) for j in range(3)]
            row |= {f"{key}{j}": v for j, v in enumerate(three)}
            stated += records("element property normative design_085 design_095", (row["element"], key, *three))
    for row, value in zip(rows, [16, 21, 18, 11], strict=True):
        row["E"] = value
        stated.append({"element": row["element"], "property": "E", "normative": value})
    grid, _ = table(spec + "|E=Модуль деформации Ен, МПа", rows, True)
    parts = [DAM, "Таблица 7.1 – Нормативные и расчетные показатели грунтов основания", grid]
    yield made("design-values", "statistics", "docx", parts, stated=stated, elements=elements)

    spec = "|element=ИГЭ|w=Ест. влажность, %|wL=Предел текуч., %|wP=Предел раскат., %|rho=Плотн. грунта, т//м³"
    grid, rows = table(WHERE + spec + "|e=Коэф. порист.", clayey(10, 9, 0))
    stated = []
    for key, digits in {"w": 1, "wL": 1, "wP": 1, "rho": 2, "e": 3}.items():
        values = [row[key] for row in rows]
        found = (9, round(mean(values), digits), round(stdev(values), 3), round(stdev(values) / mean(values), 2))
        stated += records("element property n normative S V", ("2", key, *found))
    labels = {"n": "Кол-во опред.", "normative": "Нормативное знач.", "S": "Ср. кв. откл.", "V": "Коэф. вариации"}
    grid += [[Merged(Caption(v), 1, 4), None, None, None, *(s[k] for s in stated)] for k, v in labels.items()]
    parts = [LAB, "Статистическая обработка частных значений. ИГЭ-2", grid, SIGNED]
    yield made("element", "statistics", "xlsx", parts, samples=rows, stated=stated)


def fieldwork() -> Iterator[Document]:
    hole = {"borehole": "214", "elevation": 243.65, "final_depth": 15.0, "date": date(2024, 3, 12)}
    spec = "borehole=Скважина №|elevation=Отметка устья, м БС|final_depth=Пройдено, м|date=Дата проходки"
    spec += "|water_struck=Вода появилась, м|water_depth=Уровень установился, м|_rig=Станок"
    head, hole = card(spec, hole | {"water_struck": 5.8, "water_depth": 4.9, "_rig": "УРБ-2А2"})
    beds = [(0.0, 2.6, "adQIV", "2", "Суглинок бурый тугопластичный, с пятнами ожелезнения")]
    beds += [(2.6, 5.8, "aQIV", "5", "Суглинок серый мягкопластичный, с прослоями песка")]
    beds += [(5.8, 11.3, "aQIII", "6", "Песок гравелистый водонасыщенный"), (11.3, 15.0, "J2", "8", "Песчаник серый")]
    rows = records("top bottom age element description", *beds)
    for i, row in enumerate(rows):
        row |= {"layer": str(i + 1), "thickness": round(row["bottom"] - row["top"], 1), "_core": 95 - i * 6}
        row["base_elevation"] = round(243.65 - row["bottom"], 2)
    spec = "layer=№ слоя|age=Геол. индекс|top=Интервал, м/от|bottom=Интервал, м/до|thickness=Мощн., м"
    spec += "|base_elevation=Отм. подошвы, м|description=Описание пройденных пород|element=ИГЭ|_core=Выход керна, %"
    grid, rows = table(spec, rows, True)
    parts, rows = [PARTY, "Геологическая документация скважины", head, grid], [r | {"borehole": "214"} for r in rows]
    yield made("log", "log", "pdf", parts, boreholes=[hole], layers=rows)

    rows = []
    for i in range(10):
        row = {"_no": i + 1, "borehole": f"С-{301 + i}", "_pk": f"ПК {120 + 3 * i}+00", "date": date(2024, 7, 3 + i)}
        row |= {"x": round(612480.35 + i * 211.42, 2), "y": round(84310.7 + i * 212.83, 2), "final_depth": 6 + i % 3}
        rows.append(row | {"elevation": round(251.4 - i * 0.87, 2)} | ({"water_depth": 5 - i / 4} if i > 3 else {}))
    spec = "_no=№ п//п|borehole=Выработка|_pk=Привязка к трассе|x=Координаты МСК, м/X|y=Координаты МСК, м/Y"
    grid, rows = table(spec + "|elevation=Отм. устья, м БС|final_depth=Глуб., м|water_depth=УГВ, м|date=Пройдена", rows)
    yield made("catalogue", "catalogue", "csv", [PARTY, PIPE, "Реестр разведочных выработок", grid], boreholes=rows)

    chance = random.Random(11)
    spec = "point=Точка зондирования №|date=Дата опыта|elevation=Отметка поверхности, м"
    head, point = card(spec, {"point": "СЗ-7", "date": date(2024, 8, 6), "elevation": 244.1})
    rows = [(round(i / 5, 1), round(chance.uniform(1.2, 2) + 5 * (i > 13), 1), 30 + i * 17 % 23) for i in range(1, 21)]
    spec = "depth=Глубина, м|qc=Удельное сопротивление грунта/лобовое qз, МПа"
    grid, rows = table(spec + "|fs=Удельное сопротивление грунта/по муфте fз, кПа", records("depth qc fs", *rows))
    parts, rows = [PARTY, "Журнал статического зондирования", head, grid], [r | {"point": "СЗ-7"} for r in rows]
    yield made("cpt", "sounding", "xls", parts, cpt=[point], cpt_readings=rows)

    spec = "point=Точка №|date=Дата опыта|hammer_mass=Масса молота, кг|drop_height=Высота сбрасывания, см"
    head, point = card(spec, {"point": "ДЗ-3", "date": date(2024, 8, 19), "hammer_mass": 60, "drop_height": 80})
    rows = records("depth blows h", *((round(0.6 + i / 10, 1), chance.randint(4, 7) + i // 4, 10) for i in range(18)))
    grid, rows = table("depth=Глубина конуса, м|blows=Ударов в залоге|h=Осадка зонда за залог, см", rows)
    parts = [PARTY, "Журнал динамического зондирования намывной дамбы", head, grid, SIGNED]
    yield made("dp", "sounding", "pdf", parts, dp=[point], dp_readings=[r | {"point": "ДЗ-3"} for r in rows])


def foreign() -> Iterator[Document]:
    def other(name: str, form: str, title: str, captions: str, rows: list) -> Document:
        grid = [[*map(Caption, captions.split("|"))], *rows]
        return made(name, FOREIGN, form, ["АО «Сибгидротрубопроект»", title, grid, SIGNED])

    captions = "№ замера|Дата|Уровень, см|Ширина, м|Глубина средняя, м|Скорость, м/с|Расход, м³/с|t воды, °С"
    rows = [[i, date(2024, 5, i * 3), 180 + i * 10, 40, 1 + i / 10, 0.75, 30 + 3 * i, 3 + i] for i in range(1, 9)]
    yield other("discharges", "xls", "Измеренные расходы воды. Гидроствор № 2", captions, rows)
    captions = "№ пробы|Скважина|Глубина отбора, м|pH|HCO3, мг/л|SO4, мг/л|Cl, мг/л|Жесткость, мг-экв/л"
    rows = [
        [f"В-{i}", 210 + i, 4 + i / 2, 7 + i / 10, 240 + i * 13, 31 + i * 4, 12 + i, 5 + i / 5] for i in range(1, 6)
    ]
    yield other("water", "xlsx", "Химический состав подземных вод", captions, rows)
    captions = "№ образца|Блок бетонирования|Возраст, сут|Плотность, кг/м³|Прочность на сжатие, МПа|Марка W"
    rows = [[i, f"ВС-{i + 10}", 180, 2380 + i * 7, 33 + i * 7 % 5 / 2, "W8"] for i in range(1, 7)]
    yield other("concrete", "pdf", "Испытания кубов гидротехнического бетона водосброса", captions, rows)
    captions = "Участок|От ПК|До ПК|Длина, м|Глубина траншеи, м|Ширина, м|Группа грунта|Объем, м³"
    rows = [[i, 118 + 2 * i, 120 + 2 * i, 200, 3 + i / 10, 2, 2 + i % 2, 1200 + 40 * i] for i in range(1, 8)]
    yield other("earthworks", "csv", "Ведомость объемов земляных работ по водоводу", captions, rows)
    title = "Расчет устойчивости низового откоса. Для тела плотины принято: ρ = 1,96 т/м³, φ = 20°, С = 25 кПа."
    rows = [["Основной, НПУ", 42.5, 1.41, 1.2], ["Особый, ФПУ", 44.0, 1.27, 1.08], ["Сейсмика", 47.5, 1.16, 1.08]]
    yield other("slope", "docx", title, "Расчетный случай|Радиус кривой, м|Коэф. запаса|Допускаемый", rows)


def documents() -> Iterator[Document]:
    for group in (summaries, mechanics, statistics, fieldwork, foreign):
        yield from group()
