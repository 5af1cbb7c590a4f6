"""Documents of road and railway survey firms and their own laboratories (made up, model-labelled)."""

import math
import random
import statistics
from collections.abc import Iterator
from datetime import date
from itertools import accumulate, pairwise

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Truth

ROAD = "Объект: Реконструкция автомобильной дороги «Заречье – Липовка» на участке км 12+000 – км 19+400"
RAIL = "Объект: Строительство второго главного пути на перегоне Боровая – разъезд 214 км"
LAB = "ООО «Дортрансизыскания». Дорожно-строительная лаборатория"
SIGNED = "Исполнитель ______________          Начальник лаборатории ______________"
SIEVES = (">10", "10-5", "5-2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")
SOILS = (  # name, Ip, IL, c, φ, E
    ("Суглинок лёгкий тугопластичный", 9.8, 0.37, 24, 21, 15),
    ("Суглинок тяжёлый полутвёрдый", 14.6, 0.13, 31, 23, 20),
    ("Супесь пластичная", 5.2, 0.5, 13, 25, 17),
    ("Глина лёгкая тугопластичная", 21.5, 0.36, 43, 16, 14),
    ("Суглинок тяжёлый мягкопластичный", 13.9, 0.62, 19, 17, 10),
)
SANDS = (("Песок средней крупности", (0, 1, 3, 6, 17, 39, 26)), ("Песок мелкий", (0, 0, 0, 1, 5, 24, 56)))
SANDS += (("Песок крупный", (1, 3, 8, 19, 31, 21, 12)), ("Песок пылеватый", (0, 0, 0, 1, 2, 12, 48)))


def columns(spec: str) -> list[tuple[str, float, list[str]]]:
    """From "key*factor=Upper^Lower|…". A key that starts with "_" is no field."""
    pairs = [column.split("=", 1) for column in spec.split("|")]
    return [(key.split("*")[0], float(key.partition("*")[2] or 1), text.split("^")) for key, text in pairs]


def shown(value, factor: float):
    return value if factor == 1 or value is None else round(value * factor, 6)


def table(spec: str, rows: list, numbered: bool = False) -> Grid:
    """Equal neighbouring captions are merged, and a row that is a text spans the table."""
    paths = [path for *_, path in columns(spec)]
    width, height = len(paths), max(map(len, paths))
    grid: Grid = [[None] * width for _ in range(height)]
    for x, path in enumerate(paths):
        for y, text in enumerate(path):
            same = [i for i, other in enumerate(paths) if other[: y + 1] == path[: y + 1]]
            if x == same[0]:
                grid[y][x] = Merged(Caption(text), height - y if y == len(path) - 1 else 1, len(same))
    if numbered:
        grid.append([*range(1, width + 1)])
    for row in rows:
        if isinstance(row, str):
            grid.append([Merged(row, 1, width), *[None] * (width - 1)])
        else:
            grid.append([shown(row.get(key), factor) for key, factor, _ in columns(spec)])
    return grid


def form(spec: str, row: dict) -> Grid:
    return [[Caption(path[0]), *path[1:], shown(row[key], factor)] for key, factor, path in columns(spec)]


def held(spec: str, rows: list) -> list[Truth]:
    keys = [key for key, *_ in columns(spec) if not key.startswith("_")]
    return [{key: row[key] for key in keys if row.get(key) is not None} for row in rows if isinstance(row, dict)]


def typed(text: str) -> Grid:
    head, *rows = (line.split("|") for line in text.split("\n"))
    return [[*map(Caption, head)], *([cell or None for cell in row] for row in rows)]


def sieves(upper: str) -> str:
    return "|".join(f"grains:{size}={upper}^{size.replace('.', ',')}" for size in SIEVES)


def made(name: str, kind: str, file: str, parts: list, faults: tuple[str, ...] = (), **truth) -> Document:
    return Document(f"roads-{name}", kind, (file,), {"Лист1": parts}, truth, faults)


def place(number: int, chance: random.Random) -> dict:
    hole, depth = number // 3 % 40 + 1, round(0.8 + number % 3 * 1.5 + chance.random(), 1)
    row = {"sample": str(number), "borehole": str(hole), "depth": depth}
    row["_range"] = f"{depth:.1f}-{depth + 0.2:.1f}".replace(".", ",")
    return row | {"_pk": f"ПК {120 + hole}+{hole * 35 % 90 + 10}", "_side": ("ось", "лево 6", "право 4")[hole % 3]}


def dense(w: float, rho: float, rho_s: float) -> dict:
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    row = {"w": w, "rho": rho, "rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3)}
    return row | {"n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2)}


def clayey(number: int, soil: int) -> dict:
    chance, (name, Ip, IL, c, phi, E) = random.Random(number), SOILS[soil]
    Ip, wP = round(Ip + chance.uniform(-1, 1), 1), round(14.5 + Ip * 0.35 + chance.uniform(-1, 1), 1)
    w, rho_s = round(wP + Ip * (IL + chance.uniform(-0.07, 0.07)), 1), round(2.67 + Ip * 0.003, 2)
    rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.85, 0.95)), 2)
    row = place(number, chance) | dense(w, rho, rho_s) | {"claimed_name": name, "element": str(soil + 1)}
    row |= {"wL": round(wP + Ip, 1), "wP": wP, "Ip": Ip, "IL": round((w - wP) / Ip, 2)}
    row |= {"_opt": round(wP - 1.5, 1), "_max": round(rho_s * 0.96 / (1 + rho_s * (wP - 1.5) / 100), 2)}
    row |= {"_ku": round(row["rho_d"] / row["_max"], 2), "_kw": round(w / row["_opt"], 2)}
    sigmas = (0.1, 0.15, 0.2) if soil == 4 else (0.1, 0.2, 0.3)
    taus = [round(c / 1000 + s * math.tan(math.radians(phi)) + chance.uniform(-0.003, 0.003), 3) for s in sigmas]
    slope, cut = statistics.linear_regression(sigmas, taus)
    row |= {"c": round(cut * 1000), "phi": round(math.degrees(math.atan(slope))), "_tan": round(slope, 3)}
    row["_steps"] = [{"sample": str(number), "sigma": s, "tau": t} for s, t in zip(sigmas, taus, strict=True)]
    row |= {"E": round(E * chance.uniform(0.88, 1.12), 1), "_c": round(row["c"] * 0.8), "_phi": row["phi"] - 2}
    return row | {"_E": round(row["E"] * 0.85, 1), "_group": "8а" if soil == 3 else "36а" if soil == 2 else "35б"}


def sandy(number: int, soil: int) -> dict:
    chance, (name, shares) = random.Random(number), SANDS[soil]
    shares = [round(share * chance.uniform(0.94, 1.06), 1) for share in shares]
    row = {f"grains:{size}": share for size, share in zip(SIEVES, [*shares, round(100 - sum(shares), 1)], strict=True)}
    row |= place(number, chance) | dense(round(chance.uniform(5, 9), 1), round(chance.uniform(1.7, 1.76), 2), 2.66)
    return row | {"claimed_name": name, "_kf": round((6, 2.4, 13, 0.5)[soil] * chance.uniform(0.8, 1.2), 1)}


def summaries() -> Iterator[Document]:
    spec = (
        "sample=Лаб. №|_pk=Место отбора^ПК+|_side=Место отбора^от оси, м|borehole=Место отбора^№ скв.|"
        "depth=Место отбора^глубина, м|w*0.01=Влажность, д.е.^естественная|wL*0.01=Влажность, д.е.^на гр. текучести|"
        "wP*0.01=Влажность, д.е.^на гр. раскатывания|Ip*0.01=Число пластичн., д.е.|IL=Показатель консистенции|"
        "rho=Плотность, г/см3^влажного грунта|rho_d=Плотность, г/см3^скелета|"
        "_opt*0.01=Стандартное уплотнение^оптимальная влажность, д.е.|"
        "_max=Стандартное уплотнение^макс. плотность, г/см3|_ku=Коэф. уплотнения|_kw=Коэф. увлажнения|"
        "claimed_name=Наименование грунта по ГОСТ 25100-2020"
    )
    rows = [clayey(300 + i, (0, 1, 2, 0, 1)[i % 5]) for i in range(14)]
    parts = [LAB, "Ведомость физических свойств грунтов земляного полотна", ROAD, table(spec, rows, True), "", SIGNED]
    yield made("subgrade", "summary", "xlsx", parts, samples=held(spec, rows))

    head = "sample=№ образца|borehole=№ выработки|_pk=Привязка к пути|depth=Глубина от бровки, м|w=We, %|"
    tail = "|rho=ρ, г/см³|rho_s=ρs, г/см³|rho_d=ρd, г/см³|e=e|Sr=Sr|claimed_name=Номенклатура грунта"
    first = head + "wL=WL, %|wP=Wp, %|Ip=Jp|IL=JL" + tail
    second = head + sieves("Зерновой состав, %, по фракциям, мм") + "|_kf=Кф, м/сут" + tail
    clays, sands = [clayey(600 + i, (4, 0, 3)[i % 3]) for i in range(9)], [sandy(612 + i, i % 2) for i in range(6)]
    sheets = {
        "Связные": [RAIL, "Приложение Ж.1. Результаты анализов грунтов основания насыпи", table(first, clays)],
        "Пески": [RAIL, "Приложение Ж.2. Результаты анализов грунтов тела насыпи", table(second, sands), "", SIGNED],
    }
    truth = {"samples": held(first, clays) + held(second, sands)}
    yield Document("roads-embankment", "summary", ("xls",), sheets, truth)

    spec = (
        "_no=№ п/п|sample=Рег. № пробы|borehole=Шурф №|depth=Интервал опробования, м|w=Естеств. влажность, %|"
        "wL=Пределы пластичности, %^верхний|wP=Пределы пластичности, %^нижний|Ip=Число пластичности|"
        "IL=Показатель текучести|_opt=Wопт, %|_max=ρd max, г/см³|claimed_name=Вид грунта|_group=Группа по разработке"
    )
    rows = [clayey(840 + i, (1, 0, 2)[i % 3]) | {"_no": i + 1} for i in range(9)]
    rows[4]["claimed_name"] = "Супесь пластичная"
    body = [row | {"depth": row["_range"]} for row in rows]
    grid = table(spec, ["Резерв № 1 (ПК 121, вправо 250 м)", *body[:6], "Резерв № 2 (ПК 123, влево 400 м)", *body[6:]])
    note = "Грунты с влажностью выше допустимой по СП 34.13330 перед укладкой в насыпь подлежат просушиванию."
    parts = ["Приложение М", "Ведомость испытаний грунтов сосредоточенных резервов", ROAD, grid, note, SIGNED]
    yield made("borrow-pits", "summary", "docx", parts, ("lab.name",), samples=held(spec, rows))

    spec = (
        "_order=Заказ|sample=Шифр пробы|_pk=Пикет|borehole=Скв|depth=H отб., м|element=ИГЭ|w=W прир, %|wL=Wт, %|"
        "wP=Wр, %|Ip=Ч.пл.|IL=Пок.тек.|rho*1000=Плотн. грунта, кг/м3|rho_s*1000=Плотн. частиц, кг/м3|"
        "rho_d*1000=Плотн. сух., кг/м3|n=Порист., %|e=К-т порист.|Sr=К-т водонас.|_state=Сложение"
    )
    rows = [clayey(1080 + i, i % 5) | {"_order": "47-ЖД", "_state": "монолит"} for i in range(16)]
    for row in rows[2::5]:
        row |= dict.fromkeys(("rho", "rho_s", "rho_d", "n", "e", "Sr")) | {"_state": "нарушенное"}
    rows[8]["e"] = round(rows[8]["e"] + 0.2, 3)
    yield made("export", "summary", "csv", [table(spec, rows)], ("lab.reported",), samples=held(spec, rows))

    wet, natural = "В водонасыщенном состоянии", "При природной влажности"
    spec = (
        "sample=Лаб. номер|borehole=Скважина|depth=Глубина отбора, м|element=№ ИГЭ|w=Природная влажность W, %|"
        "wL=Пластичность, %^WL|wP=Пластичность, %^WP|Ip=Пластичность, %^IP|IL=Консистенция IL|"
        "rho=Плотность, т/м³^грунта|rho_s=Плотность, т/м³^частиц|e=Коэф. пористости|Sr=Степень влажности|"
        f"c*0.001={natural}^С, МПа|phi={natural}^φ, град|E={natural}^Е, МПа|_c*0.001={wet}^С, МПа|"
        f"_phi={wet}^φ, град|_E={wet}^Е, МПа|claimed_name=Грунт"
    )
    rows = [clayey(1320 + i, (0, 1, 3)[i % 3]) for i in range(9)]
    for row in rows[3::4]:
        row |= dict.fromkeys(("c", "phi", "E", "_c", "_phi", "_E"))
    grid = table(spec, [part for i in range(3) for part in (f"Опора № {i + 1}", *rows[3 * i : 3 * i + 3])], True)
    parts = ["Мост через р. Ольховку", "Сводная таблица физико-механических свойств грунтов", grid, SIGNED]
    yield made("bridge", "summary", "pdf", parts, samples=held(spec, rows))

    spec = "sample=№ пробы|borehole=Расчистка, скв.|depth=Глубина, м|" + sieves("Содержание частиц, %, размером, мм")
    spec += "|_kf=Коэф. фильтрации при макс. плотности, м/сут|claimed_name=Разновидность|_fit=Для дренирующего слоя"
    rows = [sandy(1440 + i, (0, 2, 1, 0, 3)[i % 5]) for i in range(11)]
    rows = [row | {"_fit": "пригоден" if row["_kf"] >= 1 else "не пригоден"} for row in rows]
    parts = [LAB, "Гранулометрический состав песков карьера «Сосновый» (ГОСТ 12536-2014)", "", table(spec, rows)]
    yield made("quarry", "grading", "xlsx", parts, samples=held(spec, rows))


def protocols() -> Iterator[Document]:
    row = clayey(1567, 1) | {"_date": date(2024, 6, 18)}
    head = "sample=Регистрационный номер пробы|_pk=Местоположение|borehole=Скважина|depth=Глубина отбора, м"
    spec = (
        "w=Влажность естественная^%^ГОСТ 5180|wL=Влажность на границе текучести^%^ГОСТ 5180|"
        "wP=Влажность на границе раскатывания^%^ГОСТ 5180|Ip=Число пластичности^%^ГОСТ 25100|"
        "IL=Показатель текучести^д.е.^ГОСТ 25100|rho=Плотность грунта (режущее кольцо)^г/см³^ГОСТ 5180|"
        "rho_d=Плотность скелета грунта^г/см³^ГОСТ 5180|_max=Максимальная плотность^г/см³^ГОСТ 22733|"
        "_opt=Оптимальная влажность^%^ГОСТ 22733|_ku=Коэффициент уплотнения^–^СП 78.13330"
    )
    grid = typed("Определяемый показатель|Ед. изм.|НД на метод|Фактическое значение") + form(spec, row)
    parts = [LAB, "ПРОТОКОЛ № 88-Г испытания грунта рабочего слоя", ROAD, form(head + "|_date=Дата испытания", row)]
    parts += [grid, f"Наименование грунта: {row['claimed_name']}", SIGNED]
    yield made("working-layer", "protocol", "docx", parts, samples=held(f"{head}|{spec}|claimed_name=", [row]))

    row = clayey(1693, 0)
    head = "sample=Монолит №|borehole=Выработка|depth=Глубина, м|element=ИГЭ|claimed_name=Грунт"
    spec = "w=W, %|wL=WL, %|wP=WP, %|Ip=IP, %|IL=IL|rho=ρ, г/см³|rho_s=ρs, г/см³|e=e|Sr=Sr"
    steps = "_no=№ кольца|sigma*1000=Вертикальное давление, кПа|tau*1000=Сдвигающее напряжение, кПа"
    end = "_tan=Коэффициент трения tg φ|phi=Угол внутреннего трения, град.|c=Сцепление, кПа"
    parts = ["Паспорт испытания грунта на сдвиг", RAIL, form(head, row), "Характеристики до опыта", table(spec, [row])]
    parts += ["Срез консолидированно-дренированный, ГОСТ 12248.1-2020. Прибор ПСГ-2М, площадь кольца 40 см²."]
    parts += [table(steps, [step | {"_no": 14 + i} for i, step in enumerate(row["_steps"])]), form(end, row), SIGNED]
    truth = {"samples": held(f"{head}|{spec}|{end}", [row]), "shear_steps": row["_steps"]}
    yield made("shear", "protocol", "pdf", parts, **truth)

    row = clayey(1811, 4) | {"Eoed": 5.0, "beta": 0.6, "Ek": 3.0}
    head = (
        "sample=Образец №|borehole=Скв. №|depth=Глубина отбора, м|claimed_name=Наименование грунта|"
        "w*0.01=Влажность до опыта, д.е.|wL*0.01=Предел текучести, д.е.|wP*0.01=Предел раскатывания, д.е.|"
        "rho=Плотность, г/см3|rho_s=Плотность частиц, г/см3|e=Начальный коэф. пористости"
    )
    loads = {0.025: 0.009, 0.05: 0.016, 0.1: 0.028, 0.2: 0.048, 0.3: 0.063, 0.4: 0.075}
    rows = [{"p": p, "strain": s, "e": round(row["e"] - s * (1 + row["e"]), 3)} for p, s in loads.items()]
    rows = [step | {"sample": row["sample"], "_h": round(25 * step["strain"], 3)} for step in rows]
    steps = "p=Нагрузка Р, МПа|_h=Осадка образца, мм|strain=Относит. сжатие Δh/h|e=Коэф. пористости"
    end = "Eoed=Одометрический модуль (0,1–0,2 МПа), МПа|beta=Коэффициент β|Ek=Компрессионный модуль, МПа"
    parts = [LAB, "Компрессионное испытание грунта основания водопропускной трубы", "", form(head, row), ""]
    parts += ["Высота кольца 25 мм", table(steps, rows), "", form(end, row), "", SIGNED]
    truth = {"samples": held(f"{head}|{end}", [row]), "compression_steps": held(f"sample=|{steps}", rows)}
    yield made("culvert", "protocol", "xlsx", parts, **truth)

    row = sandy(1930, 1) | {"claimed_name": "Песок средней крупности"}
    head = "sample=Проба №|borehole=Место отбора (скважина)|depth=Глубина, м"
    end = "w=Влажность, %|rho_s=Плотность частиц, г/см3|_kf=Коэффициент фильтрации, м/сут|claimed_name=Вид грунта"
    shares = [row[f"grains:{size}"] for size in SIEVES]
    grid = typed("Фракция, мм|" + "|".join(SIEVES).replace(".", ","))
    grid += [[Caption("Масса фракции, г"), *(round(5 * share, 1) for share in shares)]]
    grid += [[Caption("Содержание фракции, %"), *shares]]
    parts = ["Карточка испытания песка для защитного слоя", RAIL, form(head, row), "", "Навеска 500 г, с промывкой"]
    parts += [grid, "", form(end, row), "", SIGNED]
    yield made("sand-card", "protocol", "xls", parts, ("lab.name",), samples=held(f"{head}|{end}|{sieves('')}", [row]))

    rows = [clayey(2040 + i, (0, 3, 4, 1)[i % 4]) for i in range(7)]
    spec = "sample=Лаб. №|borehole=Скв.|_pk=ПК|depth=Глубина, м|w=W, %|sigma=Напряжение, МПа^нормальное|"
    spec += "tau=Напряжение, МПа^касательное|phi=Параметры сдвига^φ, °|c*0.001=Параметры сдвига^С, МПа"
    grid = table(spec, [])
    for row in rows:
        top, *rest = table(spec, [row | row["_steps"][0], *(step | {"sample": None} for step in row["_steps"][1:])])[2:]
        grid += [[cell if i in (5, 6) else Merged(cell, 3) for i, cell in enumerate(top)], *rest]
    parts = ["Ведомость сопротивления грунтов срезу для расчёта устойчивости откосов выемки", RAIL, grid, "", SIGNED]
    steps = [step for row in rows for step in row["_steps"]]
    yield made("cutting", "steps", "xls", parts, samples=held(spec, rows), shear_steps=steps)


def elements() -> Iterator[Document]:
    spec = (
        "sample=Лаб. №|borehole=№ скв.|depth=Глубина, м|w=Влажность, %^природная|wL=Влажность, %^текучести|"
        "wP=Влажность, %^раскатывания|Ip=Число пласт., %|rho=Плотность грунта, г/см3|e=Коэф. пористости"
    )
    grid, samples, stated = table(spec, []), [], []
    labels = {"n": "Кол-во определений", "normative": "Нормативное значение", "S": "Ср. кв. откл.", "V": "Коэф. вар."}
    for soil in (0, 3):
        rows, found = [clayey(2160 + 4 * soil + i, soil) for i in range(8)], []
        for key, digits in {"w": 1, "wL": 1, "wP": 1, "Ip": 1, "rho": 2, "e": 3}.items():
            mean, S = statistics.mean(row[key] for row in rows), statistics.stdev(row[key] for row in rows)
            line = {"element": str(soil + 1), "property": key, "n": 8, "normative": round(mean, digits)}
            found.append(line | {"S": round(S, digits + 1), "V": round(S / mean, 3)})
        grid += table(spec, [f"ИГЭ-{soil + 1}", *rows])[2:]
        grid += [[Merged(Caption(text), 1, 3), None, None, *(x[key] for x in found)] for key, text in labels.items()]
        samples, stated = samples + held(f"{spec}|element=", rows), stated + found
    parts = ["Статистическая обработка свойств грунтов по трассе (ГОСТ 20522-2012)", ROAD, grid]
    yield made("route-statistics", "statistics", "xlsx", parts, samples=samples, stated=stated)

    spec, rows, stated = "element=№ ИГЭ|age=Индекс|claimed_name=Наименование грунта", [], []
    plain = {"w": "Влажность, %", "Ip": "Число пластичности, %", "IL": "Показатель текучести", "e": "Коэф. пористости"}
    design = {"rho": "Плотность, г/см³", "c": "Удельное сцепление, кПа", "phi": "Угол внутр. трения, град."}
    levels = {"normative": "норм.", "design_090": "α=0,90", "design_098": "α=0,98"}
    spec += "".join(f"|_{key}-normative={text}" for key, text in plain.items())
    spec += "".join(f"|_{key}-{level}={text}^{low}" for key, text in design.items() for level, low in levels.items())
    spec += "|_E-normative=Модуль деформации, МПа|_group=Группа по трудности разработки"
    for soil, age in enumerate(("dQIII", "gQII", "aQIII", "lgQII")):
        row = clayey(2300 + soil, soil) | {"age": age}
        for key in (*plain, *design, "E"):
            values = {"normative": row[key]}
            if key in design:
                error, digits = {"rho": (0.005, 2), "c": (0.06, 1), "phi": (0.03, 1)}[key]
                values["design_090"] = round(row[key] * (1 - 1.36 * error), digits)
                values["design_098"] = round(row[key] * (1 - 2.33 * error), digits)
            row |= {f"_{key}-{level}": value for level, value in values.items()}
            stated.append({"element": row["element"], "property": key} | values)
        rows.append(row)
    parts = ["Путепровод через железную дорогу", "Таблица 6.2 – Нормативные и расчётные характеристики грунтов"]
    parts += [table(spec, rows), "Доверительная вероятность принята как для оснований опор мостов и труб."]
    yield made("overpass", "statistics", "docx", parts, stated=stated, elements=held(spec, rows))


def fieldwork() -> Iterator[Document]:
    hole = {"borehole": "27", "elevation": 148.62, "final_depth": 8.0, "date": date(2024, 5, 21), "_pk": "ПК 147+20"}
    hole |= {"water_struck": 4.6, "water_depth": 4.1}
    head = "borehole=Скважина №|_pk=Пикет, плюс|elevation=Отметка устья, м|final_depth=Глубина скважины, м|"
    head += "date=Дата проходки|water_struck=Вода появилась, м|water_depth=Установившийся уровень, м"
    spec = "layer=№ слоя|age=Геол. индекс|top=Глубина, м^от|bottom=Глубина, м^до|thickness=Мощность, м|"
    spec += "base_elevation=Абс. отм. подошвы, м|description=Описание пород|element=ИГЭ|_group=Группа по ГЭСН"
    strata = (
        ("tQIV", "Дорожная одежда: асфальтобетон (0,14 м) на щебёночном основании", None, None),
        ("tQIV", "Насыпной грунт: песок мелкий жёлтый, маловлажный, с гравием до 5 %", "1а", "29а"),
        ("dQIII", "Суглинок бурый лёгкий тугопластичный, с пятнами ожелезнения", "1", "35б"),
        ("aQIII", "Песок серый средней крупности, водонасыщенный", "6", "29а"),
        ("gQII", "Суглинок красно-коричневый тяжёлый полутвёрдый, с дресвой до 10 %", "2", "10б"),
    )
    rows = [dict(zip(("age", "description", "element", "_group"), stratum, strict=True)) for stratum in strata]
    for i, (top, bottom) in enumerate(pairwise((0.0, 0.4, 2.1, 4.6, 6.3, 8.0))):
        rows[i] |= {"borehole": "27", "layer": str(i + 1), "top": top, "bottom": bottom}
        rows[i] |= {"thickness": round(bottom - top, 1), "base_elevation": round(148.62 - bottom, 2)}
    parts = ["Буровой журнал", ROAD, form(head, hole), table(spec, rows), "Бурение колонковое, УРБ-2А2, 132 мм."]
    yield made("borehole", "log", "pdf", parts, boreholes=held(head, [hole]), layers=held(f"borehole=|{spec}", rows))

    chance = random.Random(15)
    point = {"point": "СЗ-9", "_pk": "км 211 ПК 4+50", "elevation": 96.35, "date": date(2024, 8, 7), "cone_area": 10}
    head = "point=Точка зондирования|_pk=Привязка|elevation=Абс. отметка, м|date=Дата|cone_area=Площадь конуса, см2"
    spec = "depth=Глубина, м|qc=Лобовое сопротивление qз, МПа|fs=Боковое трение fз, кПа|_rf=fз/qз, %"
    rows = []
    for i, depth in enumerate(accumulate([0.2] * 20)):
        qc = round(chance.uniform(1.1, 2.0) if i < 12 else chance.uniform(7, 10), 2)
        fs = round(qc * (chance.uniform(25, 35) if i < 12 else chance.uniform(6, 9)))
        rows.append({"point": "СЗ-9", "depth": round(depth, 1), "qc": qc, "fs": fs, "_rf": round(fs / qc / 10, 1)})
    parts = ["Журнал статического зондирования (ГОСТ 19912-2012), зонд II типа", form(head, point), ""]
    truth = {"cpt": held(head, [point]), "cpt_readings": held(f"point=|{spec}", rows)}
    yield made("cone", "sounding", "csv", [*parts, table(spec, rows)], **truth)


def foreign() -> Iterator[Document]:
    grid = typed(
        "№ керна|Место отбора|Толщина слоя, см|Средняя плотность, г/см³|Водонасыщение, %|Остаточная пористость, %\n"
        "1|ПК 124+10, право|5,2|2,39|2,6|4,0\n2|ПК 128+60, лево|5,0|2,41|2,1|3,2\n3|ПК 133+00, ось|4,9|2,38|3,0|4,4\n"
        "4|ПК 137+40, право|5,3|2,40|2,4|3,6\nНорма|тип Б, марка II|5,0||не более 4,5|2,5–5,0"
    )
    yield made("asphalt", FOREIGN, "docx", [LAB, "Протокол испытания кернов асфальтобетонного покрытия", grid, SIGNED])
    grid = typed(
        "Слой конструкции|Толщина, см|Модуль упругости Е, МПа|Угол внутреннего трения, град|Сцепление, МПа\n"
        "Асфальтобетон плотный|5|3200||\nАсфальтобетон пористый|7|2000||\nЩебень с заклинкой|24|450||\n"
        "Песок средней крупности|35|120|32|0,004\nГрунт рабочего слоя – суглинок лёгкий||41|18|0,019"
    )
    note = "Дорожно-климатическая зона II. Расчётная влажность грунта 0,70 Wт, надёжность 0,95."
    yield made("pavement", FOREIGN, "pdf", ["Исходные данные к расчёту нежёсткой дорожной одежды", ROAD, note, grid])
    chance, grid = random.Random(18), typed("ПК|Отметка земли, м|Отметка бровки, м|Рабочая отметка, м|Площадь, м2")
    for picket in range(120, 136):
        ground, edge = round(141 + chance.random(), 2), round(143 + (picket - 120) * 0.05, 2)
        grid.append([picket, ground, edge, h := round(edge - ground, 2), round(h * (12 + 1.5 * h), 1)])
    yield made("earthworks", FOREIGN, "xlsx", ["Попикетная ведомость поперечных сечений насыпи", ROAD, grid])
    grid = typed(
        "Км|ПК|Отступление|Степень|Отклонение, мм|Длина, м|Ширина колеи, мм\n211|2|Просадка|2|14|5|1522\n"
        "211|7|Перекос|2|11|9|1521\n212|1|Уширение|2|15|4|1535\n212|6|Просадка|3|22|6|1524\n213|4|Уровень|2|13|24|1520"
    )
    yield made("track", FOREIGN, "csv", ["Ведомость отступлений геометрии рельсовой колеи, путь I", grid])
    grid = typed(
        "№|Вид испытания|Ед. изм.|Кол-во|Цена, руб.|Сумма, руб.\n1|Влажность грунта|проба|60|250|15000\n"
        "2|Плотность грунта|проба|40|400|16000\n3|Границы текучести и раскатывания|проба|45|900|40500\n"
        "4|Гранулометрический состав|проба|20|1100|22000\n5|Сопротивление срезу|опыт|12|4500|54000\n|Итого||||147500"
    )
    yield made("estimate", FOREIGN, "xls", [LAB, "Исполнительная смета № 3 на лабораторные работы", ROAD, "", grid])


def documents() -> Iterator[Document]:
    for group in (summaries, protocols, elements, fieldwork, foreign):
        yield from group()
