"""Documents of modern accredited laboratories and their software (made up, model-labelled)."""

import math
import random
import statistics
from collections.abc import Iterator
from datetime import date
from itertools import groupby, pairwise

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Truth

# A layout is "key=Caption; key=Group|Caption". A key that starts with "_" is none of our fields;
# "key/100" and "key*1000" print the value in another unit.

CENTRE = "Испытательный центр ООО «ГеоТестЦентр». Уникальный номер записи в реестре аккредитованных лиц RA.RU.21ГТ00"
VOLGA = "АО «Волгоизыскания». Грунтовая лаборатория. Заключение о состоянии измерений № 118 от 14.02.2023"
NORTH = "ООО «Северная лаборатория механики грунтов». Аттестат аккредитации № ИЛ/ЛРИ-00000, ГОСТ ISO/IEC 17025-2019"
SOUTH = "ООО «ЮгГрунтЛаб», испытательная лаборатория. 350000, г. Краснодар, ул. Заводская, 12, пом. 4"
ONLY = "Результаты относятся только к образцам, прошедшим испытания. Частичная перепечатка протокола запрещена."
SIGNED = "Исполнитель ______________          Начальник лаборатории ______________"
END = "Конец протокола"

# The name, the consistency, Ip, IL, wP, the particle density, c, φ, Eoed, and the factor β.
CLAYEY = {
    "sandy": ("Супесь", "пластичная", (4.5, 5.8), (0.3, 0.6), (16, 18), 2.69, 13, 25, 9.5, 0.7),
    "soft": ("Суглинок легкий", "мягкопластичный", (9, 11), (0.57, 0.68), (18, 20), 2.71, 18, 18, 4.2, 0.6),
    "stiff": ("Суглинок тяжелый", "тугопластичный", (13, 15.5), (0.31, 0.43), (18, 21), 2.72, 26, 21, 6.3, 0.6),
    "firm": ("Суглинок легкий", "полутвердый", (9, 11), (0.08, 0.19), (16, 18), 2.71, 35, 24, 10.5, 0.6),
    "clay": ("Глина легкая", "полутвердая", (20, 24), (0.07, 0.18), (23, 26), 2.74, 50, 18, 8.4, 0.4),
    "loess": ("Суглинок легкий", "твердый", (9, 11), (-0.6, -0.25), (18, 20), 2.70, 24, 23, 9.0, 0.6),
}
SIEVES = (">10", "10-5", "5-2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")
SANDS = {
    "coarse": ("Песок крупный", (1, 3, 8, 19, 31, 21, 12, 5)),
    "medium": ("Песок средней крупности", (0, 0.6, 2.4, 6, 17, 42, 25, 7)),
    "fine": ("Песок мелкий", (0, 0, 0.4, 1.6, 5, 24, 56, 13)),
    "silty": ("Песок пылеватый", (0, 0, 0, 0.5, 2.5, 12, 48, 37)),
}
FINES = ("2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "0.1-0.05", "0.05-0.01", "0.01-0.002", "<0.002")
STUDENT = {6: (1.16, 2.01), 10: (1.10, 1.83), 12: (1.09, 1.80), 16: (1.07, 1.75)}  # by the number of values


def comma(value) -> str:
    return str(value).replace(".", ",")


def fractions(chance, names, shares) -> dict:
    drawn = [share * chance.uniform(0.9, 1.1) for share in shares]
    parts = [round(100 * share / sum(drawn), 1) for share in drawn]
    largest = parts.index(max(parts))
    parts[largest] = round(parts[largest] + 100 - sum(parts), 1)
    return {f"grains:{name}": part for name, part in zip(names, parts, strict=True)}


def phases(w, rho_s, void) -> dict:
    rho = round(rho_s * (1 + w / 100) / (1 + void), 2)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    row = {"w": w, "rho": rho, "rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3)}
    row |= {"n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2)}
    return row | {"_w_sat": round(100 * e / rho_s, 1), "_rho_sat": round((rho_s + e) / (1 + e), 2)}


def mechanics(chance, row, c, phi, modulus, beta) -> dict:
    sigmas = (0.1, 0.15, 0.2) if row.get("IL", 0) > 0.5 else (0.1, 0.2, 0.3)
    c, tangent = c * chance.uniform(0.88, 1.12) / 1000, math.tan(math.radians(phi + chance.uniform(-1.5, 1.5)))
    taus = [round(c + sigma * tangent + chance.uniform(-0.001, 0.001), 3) for sigma in sigmas]
    slope, intercept = statistics.linear_regression(sigmas, taus)
    scale = 0.1 / (modulus * chance.uniform(0.88, 1.12)) / (0.2**0.75 - 0.1**0.75)
    strains = {p: round(scale * p**0.75, 4) for p in (0.05, 0.1, 0.2, 0.3, 0.4)}
    steps = [{"p": p, "strain": s, "e": round(row["e"] - s * (1 + row["e"]), 3)} for p, s in strains.items()]
    for step, ((p0, s0), (p1, s1)) in zip(steps, pairwise([(0, 0), *strains.items()]), strict=True):
        step |= {"_dh": round(25 * s1, 3), "_m0": round((s1 - s0) * (1 + row["e"]) / (p1 - p0), 3)}
    oedometric = round(0.1 / (strains[0.2] - strains[0.1]), 1)
    shear = [{"sigma": sigma, "tau": tau, "_i": i} for i, (sigma, tau) in enumerate(zip(sigmas, taus, strict=True), 1)]
    for step in shear:
        step["_shift"] = round(chance.uniform(2.5, 5), 2)
    return {
        "c": round(1000 * intercept),
        "phi": round(math.degrees(math.atan(slope)), 1),
        "_tan": round(slope, 3),
        "Eoed": oedometric,
        "beta": beta,
        "Ek": round(beta * oedometric, 1),
        "m_oed": 2.4,
        "E": round(2.4 * oedometric, 1),
        "_m0": steps[2]["_m0"],
        "_shear": shear,
        "_compression": steps,
    }


def soil(chance, kind, graded=False) -> dict:
    if kind in SANDS:
        name, shares = SANDS[kind]
        row = phases(round(chance.uniform(13.5, 16.5), 1), chance.choice((2.65, 2.66)), chance.uniform(0.63, 0.67))
        row |= {"claimed_name": name, "_dry": chance.randint(32, 36), "_wet": chance.randint(27, 31)}
        return row | fractions(chance, SIEVES, shares) | {"_kf": round(shares[5] * chance.uniform(0.1, 0.2), 1)}
    name, state, plasticity, liquidity, plastic, rho_s, *strength = CLAYEY[kind]
    wP, Ip = round(chance.uniform(*plastic), 1), round(chance.uniform(*plasticity), 1)
    w = round(wP + Ip * chance.uniform(*liquidity), 1)
    rho_s = round(rho_s + chance.choice((-0.01, 0, 0.01)), 2)
    void = chance.uniform(0.82, 0.92) if kind == "loess" else w / 100 * rho_s / chance.uniform(0.87, 0.95)
    row = phases(w, rho_s, void) | {"wP": wP, "wL": round(wP + Ip, 1), "Ip": Ip, "IL": round((w - wP) / Ip, 2)}
    if graded:
        clay = Ip * 1.15
        row |= fractions(chance, FINES, (0.3, 0.8, 2.4, 7, 15, 52 - clay, 22.5, clay))
        name += " пылеватый" if name.startswith("Суглинок") else " пылеватая"
    row |= {"claimed_name": f"{name} {state}", "Iom": round(chance.uniform(0.011, 0.026), 3)}
    row["_IL_sat"] = round((0.9 * row["_w_sat"] - wP) / Ip, 2)
    if kind == "loess":
        row["eps_sl"] = round(chance.uniform(0.014, 0.027), 3)
        row["_p_sl"] = round(0.003 / row["eps_sl"], 2)
    return row | mechanics(chance, row, *strength)


def batch(seed, kinds, each, label="{}", hole="{}", graded=False, by_element=False) -> list[dict]:
    """Each borehole passes through all the kinds of soil, with one sample of each."""
    chance, kinds, rows = random.Random(seed), kinds.split(), []
    first = chance.randint(110, 880)
    for well in range(each):
        for level, kind in enumerate(kinds):
            depth = round(1.2 + 2.6 * level + 1.6 * chance.random(), 1)
            row = {"sample": label.format(first + len(rows)), "borehole": hole.format(well + 1 + seed % 7)}
            row |= {"depth": depth, "element": str(level + 1), "_to": round(depth + 0.2, 1)}
            row |= {"_span": comma(f"{depth}-{depth + 0.2:.1f}"), "_date": date(2024, 5, 13 + well)}
            rows.append(row | {"_type": "наруш." if kind in SANDS else "монолит"} | soil(chance, kind, graded))
    if by_element:
        rows.sort(key=lambda row: row["element"])
    return [row | {"_i": i} for i, row in enumerate(rows, 1)]


def one(seed, kind, label="{}", hole="{}", graded=False) -> dict:
    return batch(seed, " ".join([kind] * (1 + seed % 3)), 1, label, hole, graded)[-1]


def without(row, keys) -> None:
    for key in keys.split():
        row.pop(key, None)


def columns(layout) -> list[tuple[str, list[str]]]:
    pairs = (column.split("=", 1) for column in layout.split("; "))
    return [(key, path.split("|")) for key, path in pairs]


def grain_columns(group, names, dash="-") -> str:
    return "; ".join(f"grains:{name}={group}{comma(name).replace('-', dash)}" for name in names)


def shown(row, key, blank=None):
    name, _, divisor = key.partition("/")
    name, _, factor = name.partition("*")
    if name not in row:
        return blank
    return round(row[name] * int(factor or 1) / int(divisor or 1), 6) if divisor or factor else row[name]


def true(row, *layouts, also="") -> Truth:
    keys = [key.split("/")[0].split("*")[0] for layout in layouts for key, _ in columns(layout)] + also.split()
    keys = ["depth" if key == "_span" else key for key in keys]
    return {key: row[key] for key in keys if key in row and not key.startswith("_")}


def header(layout) -> Grid:
    paths = [path for _, path in columns(layout)]
    height = max(map(len, paths))
    grid: Grid = [[None] * len(paths) for _ in range(height)]
    for level in range(height):
        column = 0
        for _, group in groupby(path[: level + 1] for path in paths):
            width, path = len(list(group)), paths[column]
            if level < len(path):
                rows, text = height - level if level == len(path) - 1 else 1, Caption(path[level])
                grid[level][column] = Merged(text, rows, width) if rows * width > 1 else text
            column += width
    return grid


def body(layout, rows, blank=None) -> Grid:
    return [[shown(row, key, blank) for key, _ in columns(layout)] for row in rows]


def table(layout, rows, blank=None, numbered=False, merge=()) -> Grid:
    """The columns in `merge` are merged down for as long as the first of them is the same."""
    lines, top = body(layout, rows, blank), 0
    for size in [len(list(run)) for _, run in groupby(line[merge[0]] for line in lines)] if merge else ():
        for column in merge if size > 1 else ():
            lines[top][column] = Merged(lines[top][column], rows=size)
            for line in lines[top + 1 : top + size]:
                line[column] = None
        top += size
    return header(layout) + ([[*range(1, len(lines[0]) + 1)]] if numbered else []) + lines


def form(layout, row, across=1) -> Grid:
    """Labels and their values; what follows a "|" (a unit, a method) stands between them."""
    lines = [[Caption(path[0]), *path[1:], shown(row, key)] for key, path in columns(layout)]
    return [[cell for line in lines[i : i + across] for cell in line] for i in range(0, len(lines), across)]


def titles(text) -> list:
    return [*map(Caption, text.split("|"))]


def band(text, width) -> list:
    return [Merged(text, columns=width), *[None] * (width - 1)]


def made(name, kind, file, parts, truth=None, faults=()) -> Document:
    sheets = parts if isinstance(parts, dict) else {"Лист1": parts}
    return Document(f"accredited-{name}", kind, (file,), sheets, truth or {}, faults)


def samples(rows, *layouts, also="") -> dict:
    return {"samples": [true(row, *layouts, also=also) for row in rows]}


def steps_of(rows, shear=False, compression="") -> dict:
    wanted = {
        "shear_steps": ("_shear", "sigma tau" if shear else ""),
        "compression_steps": ("_compression", compression),
    }
    return {
        name: [{"sample": row["sample"]} | true(step, also=keys) for row in rows for step in row[source]]
        for name, (source, keys) in wanted.items()
        if keys
    }


def summaries() -> Iterator[Document]:
    rows = batch(1, "stiff soft medium clay", 4)
    layout = (
        "sample=Лаб. № пробы; borehole=№ выработки; depth=Глубина отбора пробы, м; element=№ ИГЭ; "
        + grain_columns("Содержание частиц, %|", SIEVES, " - ")
        + "; w=Влажность природная, %|W; rho_s=Плотность частиц грунта, г/см3|ρs; "
        "rho=Плотность грунта прир. сложения, г/см3|ρ; rho_d=Плотность сухого грунта, г/см3|ρd; "
        "e=Коэф. пористости прир.|e; wL=Влажность на гр. текучести, %|WL; wP=Влажность на гр. раскатывания, %|Wp; "
        "Ip=Число пластичности, %|Ip; IL=Показатель текучести|IL; Sr=Коэф. водонасыщения, д.е.|Sr; "
        "claimed_name=Наименование грунта по ГОСТ 25100-2020"
    )
    parts = ["Приложение Д", "Объект: Жилой дом поз. 4, мкр. «Заречный»", "Ведомость результатов анализа грунтов", ""]
    parts += [table(layout, rows, numbered=True), "", SIGNED]
    yield made("register", "summary", "xls", parts, samples(rows, layout))

    rows = batch(2, "sandy stiff firm", 5, "24-{}", "Скв. {}", by_element=True)
    for row in rows[1::3]:
        without(row, "c phi Eoed Ek")
    layout = (
        "_i=№ п/п; sample=Номер образца; borehole=Наименование и номер выработки; _span=Интервал отбора, м; "
        "w/100=Влажность, д.е.|природная; wL/100=Влажность, д.е.|на границе|текучести; "
        "wP/100=Влажность, д.е.|на границе|раскатывания; Ip/100=Число пластичности, д.е.; IL=Показатель текучести; "
        "rho=Плотность, г/см³|грунта; rho_d=Плотность, г/см³|скелета; rho_s=Плотность, г/см³|частиц; "
        "n=Пористость, %; e=Коэффициент пористости; Sr=Степень влажности; c/1000=Одноплоскостной срез|С, МПа; "
        "phi=Одноплоскостной срез|φ, град.; Eoed=Компрессия (0,1-0,2 МПа)|Eoed, МПа; "
        "Ek=Компрессия (0,1-0,2 МПа)|Ek, МПа"
    )
    grid = header(layout)
    for element, group in groupby(rows, lambda row: row["element"]):
        grid += [band(f"ИГЭ-{element}", len(grid[0])), *body(layout, group, "-")]
    parts = [VOLGA, "Сводная таблица физико-механических свойств грунтов", grid, "Составил ______________"]
    yield made("by-element", "summary", "xlsx", parts, samples(rows, layout, also="element"))

    rows = batch(3, "soft stiff clay", 6, "ГР-24/{}", "BH-{}")
    layout = (
        "_order=Заявка; sample=Шифр пробы; _date=Дата регистрации; borehole=Точка отбора; depth=Глубина от, м; "
        "_to=Глубина до, м; _type=Тип пробы; w=W, %; wL=WL, %; wP=WP, %; Ip=IP, %; IL=IL, д.е.; rho=ρ, г/см3; "
        "rho_s=ρs, г/см3; rho_d=ρd, г/см3; e=e, д.е.; Sr=Sr, д.е.; claimed_name=Классификация; _state=Статус"
    )
    rows = [row | {"_order": "З-0418", "_state": "Утверждено"} for row in rows]
    yield made("lims-export", "summary", "csv", [table(layout, rows)], samples(rows, layout))

    rows = batch(4, "stiff sandy clay", 3, "{}/24", "С-{}")
    rows[3]["claimed_name"] = "Суглинок тяжелый полутвердый"
    layout = (
        "sample=Регистрационный номер; borehole=Место отбора|скважина; depth=Место отбора|глубина, м; "
        "w=Результаты измерений|Влажность, % (ГОСТ 5180-2015, п. 5); "
        "wL=Результаты измерений|Граница текучести, % (ГОСТ 5180-2015, п. 7); "
        "wP=Результаты измерений|Граница раскатывания, % (ГОСТ 5180-2015, п. 8); "
        "rho=Результаты измерений|Плотность, г/см³ (ГОСТ 5180-2015, п. 9); Ip=Расчетные показатели|Ip, %; "
        "IL=Расчетные показатели|IL; rho_d=Расчетные показатели|ρd, г/см³; claimed_name=Разновидность грунта"
    )
    order = [[Caption("Заказчик"), "ООО «Проектстрой»"], [Caption("Дата получения проб"), date(2024, 5, 20)]]
    order += [[Caption("Условия испытаний"), "температура воздуха 22 °С, относительная влажность 48 %"]]
    parts = [CENTRE, "ПРОТОКОЛ ИСПЫТАНИЙ № 412-Г от 31.05.2024", order, table(layout, rows, numbered=True), ONLY, END]
    yield made("many-samples", "summary", "pdf", parts, samples(rows, layout), ("lab.name",))

    rows = batch(5, "loess loess loess", 4, hole="ш-{}")
    layout = (
        "borehole=Выработка; depth=Глубина, м; sample=Лаб. №; w/100=Влажность, д.ед.|естественная; "
        "_w_sat/100=Влажность, д.ед.|при полном водонасыщении; wL/100=Пластичность, д.ед.|WL; "
        "wP/100=Пластичность, д.ед.|Wp; Ip/100=Пластичность, д.ед.|Ip; IL=Показатель текучести|при прир. влажности; "
        "_IL_sat=Показатель текучести|при водонасыщении; rho=Плотность грунта, г/см³|природная; "
        "_rho_sat=Плотность грунта, г/см³|водонасыщенного; rho_d=Плотность грунта, г/см³|сухого; "
        "rho_s=Плотность частиц, г/см³; e=Коэфф. пористости; Sr=Коэфф. водонасыщения; "
        "eps_sl=Относит. деформация просадочности при Р=0,3 МПа; _p_sl=Начальное просадочное давление, МПа"
    )
    parts = [SOUTH, "Физические и просадочные свойства лессовых грунтов", "", table(layout, rows, merge=(0,)), SIGNED]
    yield made("loess", "summary", "xlsx", parts, samples(rows, layout))

    rows = batch(6, "soft firm clay", 3, "{}м")
    physical = (
        "sample=№ обр.; borehole=№ скв.; depth=Глуб., м; w=Прир. влажн. W, %; wL=Предел текуч. WL, %; "
        "wP=Предел раскат. Wp, %; Ip=Число пласт. Ip; IL=Показ. текуч. IL; rho=Плотн. ρ, г/см³; "
        "rho_s=Плотн. частиц ρs, г/см³; e=Коэф. порист. е; Iom*100=Содерж. орг. в-ва, %; claimed_name=Грунт"
    )
    mechanical = (
        "sample=№ обр.; borehole=№ скв.; depth=Глуб., м; phi=Прочность|Угол внутр. трения, °; "
        "c=Прочность|Уд. сцепление, кПа; _m0=Сжимаемость|m0, МПа⁻¹; Eoed=Сжимаемость|Одометр. модуль, МПа; "
        "m_oed=Сжимаемость|moed; E=Сжимаемость|Модуль деформации с учетом moed, МПа"
    )
    parts = [NORTH, "Таблица 1 – Физические характеристики", table(physical, rows)]
    parts += ["Таблица 2 – Механические характеристики", table(mechanical, rows)]
    parts += ["Примечание – коэффициент moed принят по сопоставлению со штамповыми испытаниями.", SIGNED]
    yield made("two-tables", "summary", "docx", parts, samples(rows, physical, mechanical))

    rows = batch(7, "stiff clay", 3, "Л-{}")
    rows[2]["e"] = round(rows[2]["e"] + 0.15, 3)
    layout = (
        "sample=Лабораторный номер|–; borehole=Номер скважины|–; depth=Глубина отбора|м; w=Природная влажность|%; "
        "wL=Влажность на границе текучести|%; wP=Влажность на границе раскатывания|%; Ip=Число пластичности|%; "
        "IL=Показатель текучести|д.е.; rho=Плотность грунта|г/см³; rho_s=Плотность частиц грунта|г/см³; "
        "rho_d=Плотность сухого грунта|г/см³; e=Коэффициент пористости|д.е.; Sr=Коэффициент водонасыщения|д.е."
    )
    grid = [[Caption(path[0]), path[1], *(shown(row, key) for row in rows)] for key, path in columns(layout)]
    grid.insert(0, [*titles("Определяемый показатель|Ед. изм."), *band(Caption("Результат испытаний"), len(rows))])
    parts = [CENTRE, "Протокол № 0733/24 определения физических характеристик грунтов", grid, ONLY, END]
    yield made("sideways", "summary", "docx", parts, samples(rows, layout), ("lab.reported",))

    clayey, sands = batch(8, "sandy stiff", 5, hole="{}а"), batch(9, "fine medium", 3, "{}п")
    start = "_i=№№; sample=Проба; borehole=Скв.; _span=Глубина, м; w=We, %; rho=ρ, т/м³; rho_s=ρs, т/м³; e=e; Sr=Sr; "
    first = start + "wL=Wт, %; wP=Wр, %; Ip=Jp, %; IL=JL; c=Сцепление, кПа; phi=Угол трения, град; claimed_name=Грунт"
    second = start + grain_columns("Гранулометрический состав (мм), %|", SIEVES)
    second += "; _dry=Угол откоса, град|сухой; _wet=Угол откоса, град|под водой; _kf=Кф, м/сут; claimed_name=Грунт"
    sheets = {
        "Титул": [NORTH, "Результаты лабораторных исследований грунтов", "Договор № 57-ИГИ/24", SIGNED],
        "Глинистые": ["Показатели свойств глинистых грунтов", table(first, clayey)],
        "Пески": ["Показатели свойств песчаных грунтов", table(second, sands)],
    }
    truth = {"samples": [true(row, first) for row in clayey] + [true(row, second) for row in sands]}
    yield made("workbook", "summary", "xlsx", sheets, truth)


def gradings() -> Iterator[Document]:
    rows = batch(10, "silty fine medium coarse", 3, "П-{}")
    layout = "sample=Шифр образца; borehole=Скважина №; depth=Глубина, м; "
    layout += grain_columns("Содержание фракций грунта, %, размером, мм|", SIEVES, "–")
    layout = layout.replace("|>", "|более ").replace("|<", "|менее ") + "; claimed_name=Наименование по ГОСТ 25100"
    parts = [SOUTH, "Протокол № 88-С определения гранулометрического (зернового) состава"]
    parts += ["Метод: ситовой с промывкой водой, ГОСТ 12536-2014", table(layout, rows), ONLY]
    yield made("sieves", "grading", "pdf", parts, samples(rows, layout))

    rows = [row | {"_sum": 100} for row in batch(11, "sandy stiff clay", 4, graded=True)]
    layout = "sample=Лаб. номер; borehole=Выработка; _span=Глубина отбора, м; "
    for name, sizes in (("Песок", FINES[:5]), ("Пыль", FINES[5:7]), ("Глина", FINES[7:])):
        layout += grain_columns(f"Размер частиц, мм / содержание, %|{name}|", sizes) + "; "
    layout += "_sum=Сумма, %; Ip=Число пластичности, %; IL=Показатель текучести; claimed_name=Название грунта"
    parts = [VOLGA, "Ведомость гранулометрического анализа (ареометрический метод)", table(layout, rows), SIGNED]
    yield made("hydrometer", "grading", "xls", parts, samples(rows, layout))


def protocols() -> Iterator[Document]:
    def protocol(name, file, row, parts, layouts, also="", shear=False, compression="", faults=()):
        truth = samples([row], *layouts, also=also) | steps_of([row], shear, compression)
        return made(name, "protocol", file, parts, truth, faults)

    head = (
        "sample=Лабораторный номер:; borehole=Номер скважины:; depth=Глубина отбора, м:; element=Номер ИГЭ:; "
        "claimed_name=Наименование грунта:; _date=Дата отбора:"
    )
    symbols = "rho_s=ρs, г/см³; rho=ρ, г/см³; rho_d=ρd, г/см³; n=n, %; e=e, д.е.; w=W, %; Sr=Sr, д.е.; wL=WL, %; "
    symbols += "wP=WP, %; Ip=IP, %; IL=IL, д.е."
    row = one(21, "stiff", "{}-3")
    results = "_tan=tg φ; phi=Угол внутреннего трения φ, град; c/1000=Удельное сцепление с, МПа"
    layout = "sigma=Нормальное напряжение σ, МПа; tau=Касательное напряжение τ, МПа; _shift=Деформация среза, мм"
    parts = [CENTRE, "ИСПЫТАНИЕ ГРУНТА МЕТОДОМ ОДНОПЛОСКОСТНОГО СРЕЗА (ГОСТ 12248.1-2020)", form(head, row)]
    parts += ["Характеристики грунта", table(symbols, [row]), "Схема: консолидированно-дренированный срез"]
    parts += [table(layout, row["_shear"]), form(results, row), SIGNED]
    yield protocol("shear", "pdf", row, parts, (head, symbols, results), shear=True)

    row = one(22, "clay", "{}-1")
    results = "Eoed=Одометрический модуль Eoed (0,1–0,2 МПа), МПа; beta=Коэффициент β; Ek=Компрессионный модуль Ek, МПа"
    layout = "p=Давление P, МПа; _dh=Осадка Δh, мм; strain=Отн. деформация ε; e=Коэф. пористости e; _m0=m0, 1/МПа"
    parts = [CENTRE, "ИСПЫТАНИЕ ГРУНТА МЕТОДОМ КОМПРЕССИОННОГО СЖАТИЯ (ГОСТ 12248.4-2020)", form(head, row, 2), ""]
    parts += [table(symbols, [row]), "", "Высота кольца 25 мм, диаметр 87 мм", table(layout, row["_compression"]), ""]
    parts += [form(results, row), "", SIGNED]
    yield protocol("oedometer", "xlsx", row, parts, (head, symbols, results), compression="p strain e")

    row = one(23, "soft", "2405-{}", "скв. {}") | {"_client": "ООО «Мостпроект»", "_air": 21.5}
    head = (
        "_client=Заказчик; sample=Идентификационный номер образца; borehole=Место отбора; _span=Глубина отбора, м; "
        "_date=Дата поступления в лабораторию; _air=Температура воздуха в помещении, °С"
    )
    results = (
        "w=Влажность|%|ГОСТ 5180-2015 п. 5; wL=Влажность на границе текучести|%|ГОСТ 5180-2015 п. 7; "
        "wP=Влажность на границе раскатывания|%|ГОСТ 5180-2015 п. 8; rho=Плотность грунта|г/см³|ГОСТ 5180-2015 п. 9; "
        "rho_s=Плотность частиц грунта|г/см³|ГОСТ 5180-2015 п. 13; Ip=Число пластичности|%|расчет; "
        "IL=Показатель текучести|д.е.|расчет; e=Коэффициент пористости|д.е.|расчет; "
        "Iom*100=Содержание органического вещества|%|ГОСТ 23740-2016"
    )
    grid = [titles("№ п/п|Определяемая характеристика|Единица измерения|НД на метод|Результат")]
    grid += [[i, *line] for i, line in enumerate(form(results, row), 1)]
    tools = [titles("Средство измерений|Зав. №|Поверено до"), ["Весы лабораторные ВК-600", "031877", date(2025, 2, 4)]]
    parts = [NORTH, "УТВЕРЖДАЮ Руководитель ИЛ ______________", "ПРОТОКОЛ ИСПЫТАНИЙ № 1520 от 28.05.2024"]
    parts += [form(head, row), tools, "Результаты испытаний", grid, ONLY, END]
    yield protocol("lims", "docx", row, parts, (head, results))

    row = one(24, "firm", graded=True)
    head = "sample=Лаб. №; borehole=Выработка; _span=Интервал отбора, м; element=ИГЭ; claimed_name=Наименование грунта"
    grains = grain_columns("Гранулометрический состав, %, по фракциям, мм|", FINES)
    physical = (
        "rho=Плотность, г/см3|грунта; rho_d=Плотность, г/см3|сухого грунта; rho_s=Плотность, г/см3|частиц; "
        "e=Коэф. пористости; Sr=Степень влажности; w=Влажность, %|природная; wL=Влажность, %|на гр. текучести; "
        "wP=Влажность, %|на гр. раскат.; Ip=Число пластичности, %; IL=Показатель текучести"
    )
    results = "Eoed=Eoed 0,1-0,2, МПа; phi=Угол внутр. трения, град.; c/1000=Удельн. сцепление, МПа"
    layout = (
        "p=Компрессия|P, МПа; strain=Компрессия|ε, д.е.; e=Компрессия|e; sigma=Срез|Верт. давление, МПа; "
        "tau=Срез|Сопротивление срезу, МПа"
    )
    both = [a | b for a, b in zip(row["_compression"], [*row["_shear"], {}, {}], strict=True)]
    parts = ["ПАСПОРТ ИСПЫТАНИЯ ГРУНТА", form(head, row), "", table(grains, [row]), "", table(physical, [row]), ""]
    parts += [table(layout, both), "", table(results, [row]), "", "Составил: ________   Проверил: ________"]
    layouts = (head, grains, physical, results)
    yield protocol("passport", "xls", row, parts, layouts, shear=True, compression="p strain e")

    row = one(25, "medium", "П{}")
    head = "sample=Проба №; borehole=Скважина; depth=Глубина, м; claimed_name=Вид грунта"
    results = (
        "w=Природная влажность, %; rho=Плотность, г/см³; rho_s=Плотность частиц, г/см³; e=Коэффициент пористости; "
        "_kf=Коэффициент фильтрации К10, м/сут; _dry=Угол естественного откоса в сухом состоянии, град"
    )
    grains = grain_columns("", SIEVES)
    sizes, shares = table(grains, [row])
    grid = [[Caption("Размер фракций, мм"), *sizes], [Caption("Содержание, %"), *shares]]
    parts = [SOUTH, "Протокол испытаний песчаного грунта № 214", form(head, row, 2), "1. Зерновой состав", grid]
    parts += ["2. Физические свойства", form(results, row), SIGNED]
    yield protocol("sand", "docx", row, parts, (head, grains, results))

    row = one(26, "clay", "{}/2")
    row["claimed_name"] = "Суглинок тяжелый полутвердый"
    results = (
        "w/100=Влажность природная|W|д.е.; wL/100=Граница текучести|WL|д.е.; wP/100=Граница раскатывания|Wp|д.е.; "
        "Ip/100=Число пластичности|Ip|д.е.; IL=Показатель текучести|IL|д.е.; rho=Плотность|ρ|г/см³; "
        "c=Удельное сцепление|c|кПа; phi=Угол внутреннего трения|φ|град"
    )
    parts = [VOLGA, "Протокол № 61 от 03.06.2024", f"Лабораторный номер образца: {row['sample']}"]
    parts += [f"Скважина № {row['borehole']}, глубина отбора {comma(row['depth'])} м"]
    parts += [f"Наименование грунта: {row['claimed_name']}"]
    parts += [[titles("Показатель|Обозначение|Ед. изм.|Значение"), *form(results, row)], ONLY]
    also = "sample borehole depth claimed_name"
    yield protocol("head-in-lines", "pdf", row, parts, (results,), also, faults=("lab.name",))

    row = one(27, "sandy", "A{}") | {"_device": "ГТ 1.2.9", "_height": 35, "_diameter": 71.4, "_speed": 0.5}
    head = (
        "sample=Образец; borehole=Скважина; depth=Глубина, м; claimed_name=Грунт; _device=Прибор; "
        "_height=Высота образца, мм; _diameter=Диаметр образца, мм; _speed=Скорость среза, мм/мин; "
        "w=Влажность, %; rho=Плотность, г/см3"
    )
    layout = "_i=Опыт; sigma*1000=Вертикальное давление, кПа; tau*1000=Срезающее напряжение, кПа; _shift=Смещение, мм"
    results = "phi=Угол внутреннего трения, град; c=Сцепление, кПа"
    parts = ["Отчет об испытании: одноплоскостной срез", form(head, row), "", table(layout, row["_shear"]), ""]
    yield protocol("instrument", "csv", row, [*parts, form(results, row)], (head, results), shear=True)

    row = one(28, "stiff", "К-{}")
    head = "sample=Номер монолита; borehole=Номер выработки; depth=Глубина отбора монолита, м; claimed_name=Грунт"
    state = "w=Влажность, %; rho=Плотность, г/см³; rho_d=Плотность скелета, г/см³; e=Коэффициент пористости"
    e = row["_compression"][-1]["e"]
    after = phases(round(96 * e / row["rho_s"], 1), row["rho_s"], e) | {"e": e}
    grid = [[*line, last] for line, (_, last) in zip(form(state, row), form(state, after), strict=True)]
    layout = "p*1000=Ступень нагрузки, кПа; _dh=Деформация образца, мм; strain*100=Относительная деформация, %"
    results = "Eoed=Одометрический модуль деформации в интервале 100–200 кПа, МПа"
    parts = [NORTH, "Протокол компрессионного испытания № 77-К", table(head, [row])]
    parts += [[titles("Характеристика|До опыта|После опыта"), *grid], table(layout, row["_compression"])]
    parts += [form(results, row), END]
    yield protocol("before-after", "docx", row, parts, (head, state, results), compression="p strain")

    row = one(29, "loess", "{}-П", "Ш-{}")
    head = "borehole=Шурф; depth=Глубина, м; sample=Лаб. номер; claimed_name=Наименование"
    physical = "w/100=W, д.е.; wL/100=WL, д.е.; wP/100=Wp, д.е.; Ip/100=Ip, д.е.; IL=IL; rho=ρ, г/см³; e=e0"
    for step in row["_compression"]:
        step["_sl"] = round(row["eps_sl"] * step["p"] / 0.3, 4)
        step["_soaked"] = round(step["strain"] + step["_sl"], 4)
    layout = (
        "p=Давление, МПа; strain=Относительное сжатие|при природной влажности; "
        "_soaked=Относительное сжатие|в водонасыщенном состоянии; _sl=Разность деформаций"
    )
    results = (
        "Eoed=Одометрический модуль при природной влажности (0,1–0,2 МПа), МПа; "
        "eps_sl=Относительная просадочность при 0,3 МПа, д.е.; _p_sl=Начальное просадочное давление, МПа"
    )
    parts = [SOUTH, "Определение просадочности по схеме «двух кривых» (ГОСТ 23161-2012)", form(head, row, 2)]
    parts += [table(physical, [row]), table(layout, row["_compression"]), form(results, row), SIGNED]
    yield protocol("two-curves", "pdf", row, parts, (head, physical, results), compression="p strain")

    row = one(30, "firm", "24.{}.01")
    row["rho_d"] = round(row["rho_d"] - 0.13, 2)
    head = "sample=Код пробы; borehole=Геологическая выработка; depth=Глубина отбора пробы, м; _type=Вид пробы"
    results = (
        "w=Влажность грунта, %; wL=Верхний предел пластичности, %; wP=Нижний предел пластичности, %; "
        "rho=Плотность методом режущего кольца, г/см³; rho_s=Плотность частиц пикнометрическим методом, г/см³; "
        "rho_d=Плотность сухого грунта, г/см³; Ip=Число пластичности, %; IL=Показатель текучести"
    )
    errors = ("± 2,0", "± 2,0", "± 2,0", "± 0,03", "± 0,02", "–", "–", "–")
    grid = [titles("Наименование показателя|Фактическое значение|Погрешность|Методика")]
    grid += [[*line, error, "ГОСТ 5180-2015"] for line, error in zip(form(results, row), errors, strict=True)]
    parts = {"Протокол": [CENTRE, "Протокол испытаний № 2024/0915", "", form(head, row), "", grid, "", ONLY, END]}
    yield protocol("uncertainty", "xlsx", row, parts, (head, results), faults=("lab.reported",))


def steps() -> Iterator[Document]:
    rows = batch(31, "stiff clay", 3)
    layout = (
        "sample=Лаб. № образца; borehole=Скв.; depth=Глубина, м; sigma*1000=Нормальное давление, кПа; "
        "tau*1000=Сопротивление срезу, кПа; _tan=tg φ; phi=φ, град; c=С, кПа"
    )
    grid = table(layout, [row | step for row in rows for step in row["_shear"]], merge=(0, 1, 2, 5, 6, 7))
    parts = [VOLGA, "Ведомость результатов испытаний грунтов на срез", grid, SIGNED]
    yield made("shear-list", "steps", "xlsx", parts, samples(rows, layout) | steps_of(rows, shear=True))

    rows = batch(32, "soft firm", 4, "{}к")
    rows = [row | {f"_at{step['p']}": step["strain"] for step in row["_compression"]} for row in rows]
    layout = "sample=Номер пробы; borehole=Номер скважины; depth=Глубина отбора, м; e=Нач. коэф. пористости; "
    for p in (0.05, 0.1, 0.2, 0.3, 0.4):
        layout += f"_at{p}=Относительная деформация при давлении, МПа|{comma(p)}; "
    layout += "Eoed=Eoed в интервале 0,1-0,2 МПа, МПа"
    parts = ["Приложение Ж", "Результаты компрессионных испытаний", table(layout, rows)]
    truth = samples(rows, layout) | steps_of(rows, compression="p strain")
    yield made("compression-list", "steps", "xls", parts, truth)


def described(rows, key) -> dict:
    values, digits = [row[key] for row in rows], {"rho": 2, "rho_d": 2, "rho_s": 2, "IL": 2, "e": 3}.get(key, 1)
    mean, deviation = statistics.mean(values), statistics.stdev(values)
    found = {"element": rows[0]["element"], "property": key, "n": len(values), "normative": round(mean, digits)}
    found |= {"minimum": min(values), "maximum": max(values)}
    return found | ({} if key == "IL" else {"S": round(deviation, 3), "V": round(deviation / mean, 3)})


def designed(element, key, normative, count, variation) -> dict:
    found = {"element": element, "property": key, "normative": normative, "n": count, "V": variation}
    for level, student in zip(("085", "095"), STUDENT[count], strict=True):
        accuracy = student * variation / math.sqrt(count)
        found[f"design_{level}"] = round(normative * (1 - accuracy), 2 if key == "rho" else 1)
        found[f"gamma_{level}"] = round(1 / (1 - accuracy), 3)
    return found


def statistical() -> Iterator[Document]:
    rows, stated = batch(41, "stiff clay", 10, by_element=True), []
    layout = (
        "sample=Лаб. №; borehole=№ выработки; depth=Глубина отбора, м; w=Влажность W, %; wL=Граница текучести WL, %; "
        "wP=Граница раскатывания Wp, %; Ip=Число пластичности Ip, %; IL=Показатель текучести IL; "
        "rho=Плотность ρ, г/см³; rho_s=Плотность частиц ρs, г/см³; e=Коэф. пористости e"
    )
    lines = "n=Количество определений; minimum=Мин. значение; maximum=Макс. значение; normative=Нормативное значение; "
    lines += "S=Среднекв. отклонение; V=Коэффициент вариации"
    grid = header(layout)
    for element, group in (("1", rows[:10]), ("2", rows[10:])):
        found = [described(group, key) for key, _ in columns(layout)[3:]]
        grid += [band(f"ИГЭ {element}", len(grid[0])), *body(layout, group)]
        grid += [[*band(Caption(path[0]), 3), *(each.get(key) for each in found)] for key, path in columns(lines)]
        stated += found
    parts = ["Результаты статистической обработки частных значений характеристик грунтов (ГОСТ 20522-2012)", grid]
    truth = samples(rows, layout, also="element") | {"stated": stated}
    yield made("statistics-under", "statistics", "xlsx", parts, truth)

    rows, stated = batch(42, "soft stiff firm clay", 1), []
    layout = "element=№ ИГЭ; claimed_name=Наименование грунта; w=Влажность, %; IL=Показатель текучести; "
    layout += "e=Коэффициент пористости; "
    kinds = (("rho", "Плотность, г/см³", 0.02), ("c", "Удельное сцепление, кПа", 0.16))
    for key, title, variation in (*kinds, ("phi", "Угол внутреннего трения, град", 0.08)):
        layout += f"{key}={title}|норм.; _{key}2={title}|α=0,85; _{key}1={title}|α=0,95; "
        for row in rows:
            found = designed(row["element"], key, row[key], 12 if key == "rho" else 6, variation)
            row |= {f"_{key}2": found["design_085"], f"_{key}1": found["design_095"]}
            stated.append(true(found, also="element property normative design_085 design_095"))
    for row in rows:
        stated += [{"element": row["element"], "property": k, "normative": row[k]} for k in ("w", "IL", "e", "E")]
    parts = ["Таблица 6.1 – Нормативные и расчетные значения характеристик грунтов"]
    parts += [table(layout + "E=Модуль деформации, МПа", rows), "Расчетные значения определены по ГОСТ 20522-2012."]
    truth = {"stated": stated, "elements": [true(row, also="element claimed_name") for row in rows]}
    yield made("design-values", "statistics", "docx", parts, truth)

    rows, stated = batch(43, "sandy stiff clay", 1), []
    layout = (
        "_title=Характеристика; n=Число опред.; normative=Нормативное значение; V=Коэф. вариации; "
        "gamma_085=Коэф. надежности|0,85; gamma_095=Коэф. надежности|0,95; design_085=Расчетное значение|0,85; "
        "design_095=Расчетное значение|0,95"
    )
    names = (
        "w=Природная влажность, %; Ip=Число пластичности, %; rho=Плотность грунта, г/см³; e=Коэффициент пористости; "
        "c=Удельное сцепление, кПа; phi=Угол внутреннего трения, град; Eoed=Одометрический модуль, МПа"
    )
    parts, chance = [NORTH, "Статистические показатели по инженерно-геологическим элементам"], random.Random(43)
    for row, count in zip(rows, (10, 16, 12), strict=True):
        found = []
        for key, (title,) in columns(names):
            variation = chance.choice((0.01, 0.02)) if key == "rho" else round(chance.uniform(0.05, 0.13), 2)
            line = designed(row["element"], key, row[key], 6 if key in ("c", "phi", "Eoed") else count, variation)
            if key not in ("rho", "c", "phi"):
                without(line, "design_085 design_095 gamma_085 gamma_095")
            stated.append(line)
            found.append(line | {"_title": Caption(title)})
        parts += [f"ИГЭ-{row['element']} – {row['claimed_name']}", table(layout, found, "–")]
    truth = {"stated": stated, "elements": [true(row, also="element claimed_name") for row in rows]}
    yield made("statistics-blocks", "statistics", "pdf", parts, truth)


def strata(chance, borehole, elevation) -> list[dict]:
    top, rows = 0.0, []
    for age, element, description in (
        ("tQIV", "1", "Насыпной грунт: суглинок со щебнем и обломками кирпича"),
        ("aQIII", "2", "Суглинок коричневый, тугопластичный, с прослоями песка"),
        ("aQIII", "3", "Песок мелкий, серый, средней плотности, водонасыщенный"),
        ("gQII", "4", "Суглинок красно-бурый, полутвердый, с гравием до 10 %"),
        ("J3", "5", "Глина черная, твердая, слюдистая"),
    ):
        bottom = round(top + (chance.uniform(2.2, 4.5) if rows else chance.uniform(0.6, 1.5)), 1)
        row = {"borehole": borehole, "layer": str(len(rows) + 1), "top": top, "bottom": bottom, "age": age}
        row |= {"thickness": round(bottom - top, 1), "base_elevation": round(elevation - bottom, 2)}
        rows.append(row | {"element": element, "description": description})
        top = bottom
    return rows


def field_work() -> Iterator[Document]:
    chance = random.Random(50)
    layers = strata(chance, "14", 152.36)
    hole = {"borehole": "14", "elevation": 152.36, "final_depth": layers[-1]["bottom"], "date": date(2024, 4, 18)}
    hole |= {"water_struck": layers[2]["top"], "water_depth": round(layers[2]["top"] - 0.6, 1), "_rig": "ПБУ-2"}
    head = (
        "borehole=Скважина №; elevation=Абс. отметка устья, м; final_depth=Общая глубина, м; date=Дата бурения; "
        "water_struck=Появление воды, м; water_depth=Установившийся уровень, м; _rig=Буровая установка"
    )
    layout = (
        "age=Геол. индекс; element=№ ИГЭ; top=Глубина залегания слоя, м|от; bottom=Глубина залегания слоя, м|до; "
        "thickness=Мощность, м; base_elevation=Абс. отм. подошвы, м; description=Литологическое описание пород"
    )
    truth = {"boreholes": [true(hole, head)], "layers": [true(row, layout, also="borehole") for row in layers]}
    parts = ["Инженерно-геологическая колонка", form(head, hole), table(layout, layers), "Геолог ______________"]
    yield made("column", "log", "pdf", parts, truth)

    layers = [row for name in ("С-1", "С-2", "С-3") for row in strata(chance, name, round(chance.uniform(97, 99), 2))]
    layout = (
        "borehole=Имя выработки; layer=№ слоя; bottom=Глубина подошвы, м; thickness=Мощность слоя, м; "
        "base_elevation=Отметка подошвы, м; element=ИГЭ; age=Стратиграфический индекс; description=Описание слоя"
    )
    parts = {"Слои": ["Ведомость описания выработок", table(layout, layers, merge=(0,))]}
    yield made("layers-export", "log", "xlsx", parts, {"layers": [true(row, layout) for row in layers]})

    holes = []
    for i in range(1, 11):
        hole = {"_i": i, "borehole": f"Скв.{i}", "final_depth": chance.choice((12.0, 15.0, 20.0)), "_way": "колонковый"}
        hole |= {"x": round(chance.uniform(452100, 452300), 2), "y": round(chance.uniform(2214500, 2214700), 2)}
        hole |= {"elevation": round(chance.uniform(131, 134), 2), "date": date(2024, 3, 11 + i // 2)}
        if i % 4:
            hole["water_depth"] = round(chance.uniform(3, 5), 1)
            hole["_level"] = round(hole["elevation"] - hole["water_depth"], 2)
        holes.append(hole)
    layout = (
        "_i=№ п/п; borehole=Номер выработки; x=Координаты, м|X; y=Координаты, м|Y; elevation=Отметка устья, м; "
        "final_depth=Глубина, м; _way=Способ бурения; date=Дата проходки; water_depth=Установившийся УГВ|глубина, м; "
        "_level=Установившийся УГВ|абс. отм., м"
    )
    parts = ["Каталог координат и высот геологических выработок", "Система координат МСК-52, система высот Балтийская"]
    truth = {"boreholes": [true(hole, layout) for hole in holes]}
    yield made("catalogue", "catalogue", "xls", [*parts, table(layout, holes, "-")], truth)

    point = {"point": "7", "date": date(2024, 4, 22), "elevation": 148.72, "cone_area": 10, "sleeve_area": 350}
    head = "point=Точка зондирования №; date=Дата опыта; elevation=Отметка устья, м; cone_area=Площадь конуса, см2; "
    head += "sleeve_area=Площадь муфты, см2"
    readings = []
    for i in range(1, 21):
        qc = round(chance.uniform(1.2, 2.1) if i < 13 else chance.uniform(6, 9), 2)
        fs = round(qc * (chance.uniform(24, 34) if i < 13 else chance.uniform(6, 9)))
        readings.append({"point": "7", "depth": round(0.2 * i, 1), "qc": qc, "fs": fs, "_rf": round(fs / qc / 10, 1)})
    layout = "depth=Глубина, м; qc=Лоб qc, МПа; fs=Муфта fs, кПа; _rf=Rf, %"
    parts = ["Паспорт статического зондирования", form(head, point), "", table(layout, readings)]
    truth = {"cpt": [point], "cpt_readings": [true(row, layout, also="point") for row in readings]}
    yield made("cone", "sounding", "csv", parts, truth)

    rows = []
    for i in range(8):
        row = phases(round(chance.uniform(2, 4), 1), 2.71, chance.uniform(0.14, 0.23))
        row |= {"sample": f"{301 + i}-ск", "borehole": str(21 + i // 4), "depth": round(8.4 + i % 4 * 2.3, 1)}
        row["Rc"] = round(chance.uniform(19, 42), 1)
        row["Rc_dry"] = round(row["Rc"] / chance.uniform(0.58, 0.7), 1)
        name = "Известняк средней прочности, плотный, размягчаемый"
        rows.append(row | {"k_sof": round(row["Rc"] / row["Rc_dry"], 2), "claimed_name": name})
    strength = "Предел прочности на одноосное сжатие, МПа"
    layout = (
        "sample=Лаб. №; borehole=Скважина; depth=Глубина отбора керна, м; w=Влажность, %; rho=Плотность, г/см³; "
        f"rho_d=Плотность скелета, г/см³; Rc_dry={strength}|в воздушно-сухом состоянии; "
        f"Rc={strength}|в водонасыщенном состоянии; k_sof=Коэф. размягчаемости; claimed_name=Наименование грунта"
    )
    parts = [CENTRE, "Протокол № 19-СК испытаний скальных грунтов", table(layout, rows), ONLY, END]
    yield made("limestone", "rock", "docx", parts, samples(rows, layout))


def foreign() -> Iterator[Document]:
    def other(name, file, before, captions, lines, after=SIGNED):
        return made(name, FOREIGN, file, [*before, [titles(captions), *map(list, lines)], after])

    lines = [(1, "Влажность грунта", "ГОСТ 5180", 250), (2, "Плотность грунта", "ГОСТ 5180", 400)]
    lines += [(3, "Границы текучести и раскатывания", "ГОСТ 5180", 850), (4, "Зерновой состав", "ГОСТ 12536", 1100)]
    lines += [(5, "Угол внутреннего трения и сцепление", "ГОСТ 12248.1", 4200)]
    before = [CENTRE, "Прейскурант на лабораторные испытания на 2024 год"]
    yield other("prices", "xlsx", before, "№|Вид определения|Методика|Цена за образец, руб.", lines, "Без НДС")

    lines = [("ГОСТ 5180-2015 п. 5", "Влажность", "от 0,1 до 200 %")]
    lines += [("ГОСТ 5180-2015 п. 9", "Плотность", "от 1,0 до 2,5 г/см³")]
    lines += [("ГОСТ 12248.1-2020", "Угол внутреннего трения", "от 1 до 50°")]
    lines += [("ГОСТ 12248.1-2020", "Удельное сцепление", "от 0,001 до 0,3 МПа")]
    lines += [("ГОСТ 12248.4-2020", "Модуль деформации", "от 0,5 до 100 МПа")]
    captions = "Документ на метод|Определяемая характеристика|Диапазон определения"
    yield other("scope", "pdf", [NORTH, "Область аккредитации. Объект: грунты дисперсные"], captions, lines)

    cubes = ((2384, 352), (2401, 368), (2376, 344), (2395, 361), (2410, 373), (2388, 356))
    lines = [(f"Б-{i}", 28, m, m / 1000, load, round(0.095 * load, 1)) for i, (m, load) in enumerate(cubes, 1)]
    captions = "№ образца|Возраст, сут|Масса, г|Плотность, г/см³|Разрушающая нагрузка, кН|Прочность на сжатие, МПа"
    before = [CENTRE, "Протокол испытаний бетона В25, кубы 100×100×100 мм (ГОСТ 10180-2012)"]
    yield other("concrete", "docx", before, captions, lines, END)

    ions = (("Гидрокарбонаты", 305.1, 5.0), ("Хлориды", 42.5, 1.2), ("Сульфаты", 86.5, 1.8), ("Кальций", 92.2, 4.6))
    lines = [*ions, ("Магний", 24.3, 2.0), ("Натрий + калий", 32.2, 1.4), ("Жесткость общая", None, 6.6)]
    before = [VOLGA, "Химический анализ подземной воды. Проба № 12-В", "Скважина № 3, глубина отбора 4,2 м"]
    yield other("water", "pdf", before, "Компонент|мг/дм³|мг-экв/дм³", lines, "Вода неагрессивна к бетону марки W4.")

    lines = [(f"К-{i}", f"ПК {3 * i}+50", 48 + i, round(2.38 + i / 100, 2), round(4.6 - i / 3, 1)) for i in range(1, 6)]
    captions = "№ керна|Место отбора|Толщина слоя, мм|Объемная плотность, г/см³|Содержание воздушных пустот, %"
    yield other("asphalt", "xls", [SOUTH, "Испытания кернов асфальтобетона А16Вн"], captions, lines)

    lines = [("Весы ВК-600", "031877", "0,5–600 г", date(2024, 2, 5), date(2025, 2, 4))]
    lines += [("Прибор одноплоскостного среза", "418", "до 5 кН", date(2024, 1, 17), date(2025, 1, 16))]
    lines += [("Прибор компрессионный", "522", "до 10 кН", date(2024, 1, 17), date(2025, 1, 16))]
    lines += [("Ареометр АГ", "1093", "995–1030 кг/м³", date(2022, 6, 2), date(2026, 6, 1))]
    captions = "Наименование СИ|Заводской номер|Диапазон|Дата поверки|Действует до"
    yield other("instruments", "csv", ["График поверки средств измерений"], captions, lines, "")

    lines = [
        (date(2024, 5, day), "Комн. 4", 21 + day % 3 / 2, 44 + day % 5 * 2, 99 + day % 4 / 2) for day in range(13, 25)
    ]
    captions = "Дата|Помещение|Температура, °С|Влажность, %|Давление, кПа"
    yield other("room", "xlsx", [NORTH, "Журнал контроля условий окружающей среды"], captions, lines)

    captions = "№ п/п|Лаб. номер|Скважина|Глубина, м|Масса бюкса, г|Масса с влажным грунтом, г|Влажность, %"
    before = ["Форма Ф-07. Журнал определения влажности грунта", "Объект ______________   Дата ______________"]
    yield other("blank", "docx", before, captions, [(i, *[""] * 6) for i in range(1, 9)])

    lines = [("Кольцо режущее 87×25 мм", "шт.", 20, 950, 19000), ("Бюкс алюминиевый", "шт.", 200, 85, 17000)]
    lines += [("Сито лабораторное 0,25 мм", "шт.", 2, 3400, 6800), ("Итого", None, None, None, 42800)]
    before = ["Счет на оплату № 318 от 06.05.2024", "Покупатель: ООО «ЮгГрунтЛаб»"]
    yield other("invoice", "xls", before, "Товар|Ед.|Кол-во|Цена, руб.|Сумма, руб.", lines, "Бухгалтер __________")

    parts = [CENTRE, "Памятка заказчику о передаче образцов грунта"]
    parts += ["Монолиты принимаются упакованными по ГОСТ 12071-2014, с этикеткой: объект, скважина, глубина отбора."]
    parts += ["Образцы хранят при температуре от 2 до 10 °С и относительной влажности воздуха 70–80 %."]
    parts += ["Модуль деформации определяется в интервале давлений 0,1–0,2 МПа, если в задании не указан другой."]
    yield made("memo", FOREIGN, "docx", [*parts, "Срок выдачи протоколов – 15 рабочих дней."])


def documents() -> Iterator[Document]:
    for group in (summaries, gradings, protocols, steps, statistical, field_work, foreign):
        yield from group()
