"""Documents of old design institutes and regional survey trusts (made up, model-labelled)."""

import math
import random
import statistics
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby, pairwise

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Part, Truth

# A column is "key=Caption^Lower caption", and columns are parted by "|". A key that begins with "_" is no field.
# "w@de" is printed in another unit: these are the multipliers from the field's first unit.
UNITS = {"": 1, "de": 0.01, "pc": 100, "MPa": 0.001, "kPa": 1000, "cm": 100}
CLAYS = {  # name, wP, Ip, IL, rho_s, c, phi, Eoed
    "hard sandy": ("Супесь твердая", 17, 5, -0.5, 2.68, 17, 27, 14),
    "sandy": ("Супесь пластичная", 17, 5, 0.5, 2.68, 13, 24, 9),
    "loess": ("Суглинок легкий твердый", 19, 10, -0.5, 2.70, 24, 22, 8),
    "soft": ("Суглинок легкий мягкопластичный", 18, 10, 0.62, 2.71, 17, 17, 4),
    "stiff": ("Суглинок тяжелый тугопластичный", 19, 14, 0.38, 2.72, 24, 20, 6),
    "firm": ("Суглинок тяжелый полутвердый", 18, 15, 0.13, 2.72, 32, 23, 9),
    "clay": ("Глина легкая полутвердая", 24, 22, 0.13, 2.74, 48, 17, 11),
}
SIEVES = (">10", "10-5", "5-2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")
SANDS = {
    "гравелистый": (8, 11, 15, 16, 19, 17, 9),
    "крупный": (0, 3, 8, 20, 32, 22, 10),
    "средней крупности": (0, 0, 2, 6, 17, 44, 23),
    "мелкий": (0, 0, 0, 1, 5, 23, 57),
    "пылеватый": (0, 0, 0, 0, 2, 11, 47),
}
FINES = ("2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "0.1-0.05", "0.05-0.01", "0.01-0.002", "<0.002")
SIGNED = "Зав. лабораторией ______________          Ст. лаборант ______________"


def ru(value, digits=None):
    return (f"{value:g}" if digits is None else f"{value:.{digits}f}").replace(".", ",")


def columns(spec):
    """Field, multiplier and captions of each column."""
    pairs = (column.split("=", 1) for column in spec.split("|"))
    return [(key.partition("@")[0], UNITS[key.partition("@")[2]], text.split("^")) for key, text in pairs]


def shown(value, unit):
    return round(value * unit, 6) if unit != 1 and value is not None else value


def known(spec, row) -> Truth:
    return {key: row[key] for key, _, _ in columns(spec) if key[0] != "_" and row.get(key) is not None}


def header(paths) -> Grid:
    levels = max(map(len, paths))
    grid: Grid = [[None] * len(paths) for _ in range(levels)]
    for level in range(levels):
        at = 0
        for path, same in groupby(path[: level + 1] for path in paths):
            width = len([*same])
            if len(path) > level:
                height = levels - level if len(paths[at]) == level + 1 else 1
                text = Caption(path[level])
                grid[level][at] = Merged(text, height, width) if height * width > 1 else text
            at += width
    return grid


def table(spec, rows, *, numbered=False, typed=False, blank=None, merge=(), band=None):
    """A grid and its truth. Typed numbers are text with a column's full decimals; a band heads a group of rows."""
    parsed = columns(spec)
    body = [
        [at if key == "_no" else shown(row.get(f"_as_{key}", row.get(key)), unit) for key, unit, _ in parsed]
        for at, row in enumerate(rows, 1)
    ]
    for column, (key, _, _) in enumerate(parsed):
        digits = max((len(str(r[column]).partition(".")[2]) for r in body if isinstance(r[column], float)), default=0)
        for cells in body:
            if cells[column] is None:
                cells[column] = blank
            elif typed and isinstance(cells[column], float):
                cells[column] = ru(cells[column], digits)
        if key in merge:
            for _, same in groupby(range(len(rows)), lambda at: rows[at][merge[0]]):
                first, *rest = same
                body[first][column] = Merged(body[first][column], 1 + len(rest))
                for at in rest:
                    body[at][column] = None
    grid = header([path for _, _, path in parsed]) + ([[*range(1, len(parsed) + 1)]] if numbered else [])
    for at, (row, cells) in enumerate(zip(rows, body, strict=True)):
        if band and (at == 0 or row[band[0]] != rows[at - 1][band[0]]):
            grid.append([Merged(band[1].format(**row), 1, len(parsed))] + [None] * (len(parsed) - 1))
        grid.append(cells)
    return grid, [known(spec, row) | ({band[0]: row[band[0]]} if band else {}) for row in rows]


def form(spec, row, across=1) -> Grid:
    """Labels, each followed by its value, so many to a line."""
    items = [[*map(Caption, path), shown(row.get(key), unit)] for key, unit, path in columns(spec)]
    return [[cell for item in items[at : at + across] for cell in item] for at in range(0, len(items), across)]


def made(name, kind, extension, parts: list[Part] | dict, truth=None, faults=()):
    sheets = parts if isinstance(parts, dict) else {"Лист1": parts}
    return Document(f"institute-{name}", kind, (extension,), sheets, truth or {}, faults)


def packed(w, rho_s, e):
    rho = round(rho_s * (1 + w / 100) / (1 + e), 2)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    return {
        "w": w, "rho": rho, "rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3),
        "n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2), "_full": round(e / rho_s, 3),
    }  # fmt: skip


def clayey(sort, chance, whole):
    name, wP, Ip, IL, rho_s, c, phi, Eoed = CLAYS[sort]
    wP, Ip = (round(x + chance.uniform(-by, by), None if whole else 1) for x, by in ((wP, 1.8), (Ip, 1.1)))
    w = round(wP + Ip * (IL + chance.uniform(-0.07, 0.07)), 1)
    rho_s = round(rho_s + chance.uniform(-0.012, 0.012), 2)
    e = chance.uniform(0.8, 0.92) if sort == "loess" else max(0.52, w / 100 * rho_s / chance.uniform(0.83, 0.96))
    row = packed(w, rho_s, e) | {"wP": wP, "Ip": Ip, "wL": round(wP + Ip, 1), "IL": round((w - wP) / Ip, 2)}
    row |= {"claimed_name": name, "c": round(c * chance.uniform(0.85, 1.15)), "phi": phi + chance.randint(-2, 2)}
    row["Eoed"] = round(Eoed * chance.uniform(0.85, 1.15), 1)
    row["E"] = round(row["Eoed"] * 2.2, 1)
    if sort == "loess":
        row["eps_sl"] = round(chance.uniform(0.014, 0.027), 3)
    return row


def fractions(names, shares, chance):
    values = [round(share * chance.uniform(0.93, 1.07), 1) for share in shares]
    return {f"grains:{n}": v or None for n, v in zip(names, [*values, round(100 - sum(values), 1)], strict=True)}


def sandy(sort, chance):
    row = packed(round(chance.uniform(6, 10), 1), chance.choice((2.65, 2.66)), chance.uniform(0.63, 0.67))
    row |= {"_dry": chance.randint(32, 37), "_wet": chance.randint(27, 31), "_kf": round(chance.uniform(2, 9), 1)}
    return row | fractions(SIEVES, SANDS[sort], chance) | {"claimed_name": f"Песок {sort}"}


def samples(seed, sorts, size, hole="{}", per=4, whole=False, sparse=False):
    """So many to a borehole, with the sorts in order of depth."""
    chance, rows = random.Random(seed), []
    for at in range(size):
        element = at % per * len(sorts) // per
        sort = sorts[element]
        row = sandy(sort, chance) if sort in SANDS else clayey(sort, chance, whole)
        if sparse and at % 3:
            row |= dict.fromkeys(("c", "phi", "E", "Eoed"))
        depth = round(1.2 + at % per * 1.8 + chance.random(), 1)
        row |= {"sample": str(seed * 37 + at), "borehole": hole.format(seed + at // per), "depth": depth}
        rows.append(
            row | {"element": str(element + 1), "_type": "мон.", "_span": f"{ru(depth, 1)}-{ru(depth + 0.2, 1)}"}
        )
    return rows


def spans(rows):
    return [row | {"_as_depth": row["_span"]} for row in rows]


def grains(group, names):
    words = (name.replace(".", ",").replace(">", "более ").replace("<", "менее ") for name in names)
    return "|".join(f"grains:{name}={group}^{word}" for name, word in zip(names, words, strict=True))


def listed(name, extension, above, spec, rows, below=(SIGNED,), kind="summary", faults=(), **layout):
    grid, truth = table(spec, rows, typed=extension in ("docx", "pdf"), **layout)
    return made(name, kind, extension, [*above, grid, *below], {"samples": truth}, faults)


def summaries():
    yield listed(
        "trust-summary", "xls",
        ["Трест инженерно-строительных изысканий. Грунтовая лаборатория", "Заказ № 4127", "",
         "СВОДНАЯ ВЕДОМОСТЬ физико-механических свойств грунтов"],
        "_no=№№ п/п|sample=Лаб. №|borehole=№№ скв.|depth=Глуб. отбора, м|w@de=Прир. влажн., д.е.|"
        "wL@de=Пластичность, д.е.^гран. текуч.|wP@de=Пластичность, д.е.^гран. раскат.|"
        "Ip@de=Пластичность, д.е.^число пласт.|IL=Показ. текуч.|rho_s=Плотность, г/см3^частиц|"
        "rho=Плотность, г/см3^грунта|rho_d=Плотность, г/см3^сух. грунта|e=Коэф. порист.|Sr=Степ. влажн.|"
        "phi=Угол внутр. трения, град.|c@MPa=Уд. сцепл., МПа|E=Модуль деформ., МПа|claimed_name=Номенклатура грунта",
        samples(11, ["stiff", "soft", "clay"], 16, whole=True, sparse=True), numbered=True,
    )  # fmt: skip
    yield listed(
        "bulk-weights", "docx", ["Приложение 5", "Таблица результатов лабораторных определений свойств грунтов"],
        "borehole=Наимен. и № выработки|depth=Интервал опробования, м|sample=Лаборат. номер|"
        "w=Естествен. влажность, %|wL=Пределы пластичности, %^верхний|wP=Пределы пластичности, %^нижний|"
        "Ip=Число пластич-ности|IL=Консис-тенция|rho=Объемный вес, г/см3|rho_d=Объемный вес скелета, г/см3|"
        "rho_s=Удельный вес, г/см3|n=Порис-тость, %|e=Коэф-т порис-тости|Sr=Коэф-т водонасы-щения",
        spans(samples(12, ["sandy", "firm"], 12, "скв. {}")), ["Составил: инженер-геолог ____________"],
        merge=("borehole",), numbered=True,
    )  # fmt: skip
    rows = samples(13, ["firm", "stiff"], 14, "С-{}")
    rows[5]["e"] = round(rows[5]["e"] + 0.2, 3)
    yield listed(
        "symbols", "csv", ["Арх. № 8815. Физ. свойства грунтов"],
        "sample=N обр|borehole=N скв|depth=H, м|element=ИГЭ|w@de=We|wL@de=Wт|wP@de=Wр|Ip@de=Jp|IL=JL|"
        "rho=ρ|rho_d=ρск|rho_s=ρs|e=e|Sr=G", rows, (), faults=("lab.reported",),
    )  # fmt: skip
    yield listed(
        "sands-and-clays", "xls",
        ["Институт по проектированию автомобильных дорог. Отдел изысканий", "Ведомость анализов грунтов", ""],
        "sample=Лаб. номер|borehole=Место отбора^выработка|depth=Место отбора^глубина, м|"
        + grains("Грансостав в %, размер частиц в мм", SIEVES[2:])
        + "|w=Влажн. W, %|wL=Предел текуч. WL, %|wP=Предел раскат. Wp, %|Ip=Число пласт. Ip|IL=Показ. конс. IL|"
        "rho=Плотн. грунта, т/м3|e=Коэф. пор.|_kf=Кф, м/сут|claimed_name=Наименование по ГОСТ 25100-2020",
        samples(14, ["stiff", "мелкий", "средней крупности"], 15, per=5), blank="-",
    )  # fmt: skip
    rows = samples(15, ["loess", "loess", "firm"], 12, "ш-{}", per=3, whole=True)
    for row in rows:
        row |= {"_c": round(row["c"] * 0.00055, 3), "_phi": row["phi"] - 4, "_E": round(row["E"] * 0.5, 1)}
    yield listed(
        "loess", "pdf", ["Южное отделение института сельского строительства", "Приложение Ж (обязательное)",
                         "Показатели физико-механических и просадочных свойств грунтов"],
        "sample=№ монолита|borehole=№ шурфа|depth=Глубина, м|w@de=Влажность, дол. ед.^природная|"
        "wL@de=Влажность, дол. ед.^на пределе текучести|wP@de=Влажность, дол. ед.^на пределе раскатыв.|"
        "Ip@de=Число пластичн.|IL=Показат. текучести|rho=Плотн., г/см3^прир.|rho_d=Плотн., г/см3^скелета|"
        "e=Коэфф. пористости|eps_sl=Относит. просадочн. при Р=0,3 МПа|E=Модуль деф., МПа^ест.|"
        "_E=Модуль деф., МПа^замоч.|c@MPa=Сцепление, МПа^ест.|_c=Сцепление, МПа^замоч.|"
        "phi=Угол трения, град^ест.|_phi=Угол трения, град^замоч.", rows, blank="—",
    )  # fmt: skip
    rows = sorted(samples(16, ["sandy", "stiff", "clay"], 15, per=3), key=lambda row: row["element"])
    rows[7]["claimed_name"] = "Глина тугопластичная"
    yield listed(
        "by-element", "xlsx", ["Объект: Реконструкция котельной. Стадия РД", "Частные значения характеристик грунтов"],
        "sample=Лаб.№|borehole=Скв.|depth=Гл., м|w=Влажн. ест.^W, %|wL=Влажн. на гр. тек.^WL, %|"
        "wP=Влажн. на гр. раск.^WP, %|Ip=Числ. пласт.^IP, %|IL=Пок. тек.^IL|rho=Плотн. гр.^ρ, г/см3|"
        "rho_s=Плотн. част.^ρs, г/см3|e=К-т пор.^е|Sr=Ст. вл.^Sr|claimed_name=Грунт",
        rows, faults=("lab.name",), band=("element", "ИГЭ-{element}"),
    )  # fmt: skip
    spec = (
        "sample=Лабораторный №|borehole=№ скважины|depth=Глубина взятия образца, м|w=Естественная влажность, %|"
        "wL=Предел текучести, %|wP=Предел раскатывания, %|Ip=Число пластичности|IL=Показатель консистенции|"
        "rho_s=Плотность минеральной части, г/см3|rho=Плотность влажного грунта, г/см3|"
        "rho_d=Плотность скелета, г/см3|n=Пористость, %|e=Коэф. пористости|_full=Полная влагоемкость, д.е."
    )
    grid, truth = table(spec, samples(17, ["soft", "firm"], 6, per=3), typed=True)
    parts = ["Институт водного хозяйства", "Таблица 3.2 - Результаты анализов монолитов из основания плотины"]
    parts += [[[*line] for line in zip(*grid, strict=True)], "Анализы выполнены по ГОСТ 5180-2015."]
    yield made("sideways", "summary", "docx", parts, {"samples": truth})
    spec = (
        "_no=№ п.п.|sample=№ пробы|borehole=№ выр.|depth=Глуб., м|_type=Вид пробы|w@de=Влажность^W|"
        "wL@de=Влажность^WL|wP@de=Влажность^Wp|Ip@de=Ip|IL=IL|rho=Плотность, т/м3^ρ|rho_d=Плотность, т/м3^ρd|"
        "rho_s=Плотность, т/м3^ρs|e=е|Sr=Sr|claimed_name=Классификация грунта"
    )
    rows = samples(18, ["hard sandy", "stiff", "firm"], 20, "{}а", per=5)
    for row in rows[2::4]:
        row |= dict.fromkeys(("rho", "rho_d", "rho_s", "e", "Sr")) | {"_type": "наруш."}
    (first, one), (second, two) = table(spec, rows[:10], numbered=True), table(spec, rows[10:], numbered=True)
    stamp = form("_a=Изм.|_b=Кол.уч.|_c=Шифр|_d=Лист", {"_c": "2291-ИГИ-Т", "_d": 41}, 4)
    parts = ["Ведомость лабораторных исследований грунтов", first, "", stamp, "", "Продолжение приложения Д", second]
    yield made("continued", "summary", "xls", [*parts, "", SIGNED], {"samples": one + two})
    rows, ids = samples(19, ["stiff", "clay"], 10, "Скв.{}"), "sample=Лаб. № обр.|borehole=Выработка|depth=Глубина, м|"
    first, one = table(
        ids + "w=Wест, %|wL=Wтек, %|wP=Wраск, %|Ip=Ч. пл.|IL=Пок. конс.|rho=Плотн. прир., г/куб.см|"
        "rho_s=Плотн. частиц, г/куб.см|e=Коэф. пор. прир.", rows,
    )  # fmt: skip
    second, two = table(ids + "c=Срез^С, кПа|phi=Срез^φ, град|Eoed=Модуль одометрич., МПа", rows[::2])
    sheets = {"физика": ["Проектный институт промышленных зданий", "Физические свойства", first]}
    sheets["механика"] = ["Прочностные и деформационные свойства", second, "", SIGNED]
    truth = [row | ({} if at % 2 else two[at // 2]) for at, row in enumerate(one)]
    yield made("two-sheets", "summary", "xls", sheets, {"samples": truth})


def gradings():
    rows = samples(21, [*SANDS][::-1], 10, per=5)
    rows[3]["claimed_name"] = "Песок мелкий"
    yield listed(
        "sieving", "xls", ["Форма № 14", "ВЕДОМОСТЬ результатов механического анализа песков"],
        "sample=Лаб. №|borehole=№ скв.|depth=Глуб., м|" + grains("Содержание фракций в %, диаметр в мм", SIEVES)
        + "|_dry=Угол откоса, град.^сух.|_wet=Угол откоса, град.^под водой|claimed_name=Наимен. грунта",
        rows, kind="grading", faults=("lab.name",), numbered=True,
    )  # fmt: skip
    chance, rows = random.Random(22), samples(22, ["soft", "firm"], 8, "с-{}")
    for row in rows:
        row |= fractions(FINES, (0.4, 1.2, 3, 7, 15, 35, 20), chance)
        row["claimed_name"] = " ".join(row["claimed_name"].split()[:2]) + " пылеватый"
    top = "Гранулометрический состав, %^"
    yield listed(
        "hydrometer", "docx", ["Приложение 7", "Зерновой состав глинистых грунтов (ареометрический метод)"],
        f"sample=№ обр.|borehole=№ выраб.|depth=Глубина отбора, м|{grains(top + 'песок', FINES[:5])}|"
        f"{grains(top + 'пыль', FINES[5:7])}|{grains(top + 'глина', FINES[7:])}|Ip=Число пластичн., %|"
        "claimed_name=Разновидность", spans(rows), kind="grading",
    )  # fmt: skip


def sheared(row, chance, pressures=(0.1, 0.2, 0.3)):
    """The steps, whose fit becomes the row's c and phi."""
    line = (row["c"] / 1000 + p * math.tan(math.radians(row["phi"])) for p in pressures)
    taus = [round(tau + chance.uniform(-0.003, 0.003), 3) for tau in line]
    slope, c = statistics.linear_regression(pressures, taus)
    row |= {"c": round(c * 1000), "phi": round(math.degrees(math.atan(slope))), "_tan": round(slope, 3)}
    return [
        row | {"sigma": p, "tau": tau, "_after": round(row["w"] - 6 * p, 1)}
        for p, tau in zip(pressures, taus, strict=True)
    ]


def compressed(row, pressures=(0.05, 0.1, 0.2, 0.3, 0.4)):
    """The steps, from which the row's moduli between 0.1 and 0.2 MPa follow."""
    strains = {0: 0} | {p: round(0.1 / row["Eoed"] * p**0.75 / (0.2**0.75 - 0.1**0.75), 3) for p in pressures}
    Eoed = 0.1 / (strains[0.2] - strains[0.1])
    row |= {"Eoed": round(Eoed, 1), "Ek": round(Eoed * 0.6, 1), "beta": 0.6}
    return [
        {"p": p, "strain": s, "e": round(row["e"] - s * (1 + row["e"]), 3), "_mm": round(s * 25, 3),
         "m0": round((s - before) * (1 + row["e"]) / (p - low), 3)}
        for (low, before), (p, s) in pairwise(strains.items())
    ]  # fmt: skip


def protocol(name, extension, row, above, blocks, faults=()):
    """A block is a paragraph, or (how, spec): so many labels across, "wide", or a test whose steps it gives."""
    steps = {}
    if "phi" in row:
        steps = {"shear": sheared(row, random.Random(name)), "compression": compressed(row)}
    parts, truth, sample = [*above], {}, {}
    for block in blocks:
        if isinstance(block, str):
            parts.append(block)
            continue
        how, spec = block
        if how == "wide" or isinstance(how, int):
            parts.append(table(spec, [row])[0] if how == "wide" else form(spec, row, how))
            sample |= known(spec, row)
        else:
            test, _, turned = how.partition(" ")
            grid, rows = table(spec, steps[test], typed=extension in ("docx", "pdf"))
            parts.append([[*line] for line in zip(*grid, strict=True)] if turned else grid)
            truth[f"{test}_steps"] = [step | {"sample": row["sample"]} for step in rows]
        parts.append("")
    return made(name, "protocol", extension, [*parts, SIGNED], {"samples": [sample], **truth}, faults)


def protocols():
    def one(seed, sort):
        return samples(seed, [sort], 3)[seed % 3] | {"_order": f"{seed}18-ИГ", "_date": date(2022, 6, seed - 20)}

    yield protocol(
        "shear-passport",
        "xls",
        one(31, "stiff"),
        ["Трест изысканий, отдел № 2", "ПАСПОРТ испытания грунта на срез"],
        [
            (2, "sample=Лаб. №|_order=Заказ|borehole=Скв. №|depth=Глубина, м"),
            (
                "wide",
                "w@de=W, д.е.|wL@de=WL, д.е.|wP@de=Wp, д.е.|Ip@de=Ip, д.е.|IL=IL|rho=ρ, г/см3|rho_s=ρs, г/см3|e=e",
            ),
            "Прибор ПСГ-2М, площадь кольца 40 см2",
            ("shear", "sigma=Верт. нагрузка Р, МПа|tau=Сдвиг. усилие τ, МПа|_after=Влажн. после опыта, %"),
            (1, "_tan=tg φ|phi=Угол внутр. трения, град.|c@MPa=Сцепление, МПа"),
        ],
    )
    yield protocol(
        "oedometer",
        "docx",
        one(32, "firm"),
        ["Приложение 9", "Результаты компрессионного испытания"],
        [
            (1, "sample=Лабораторный номер|borehole=Выработка №|depth=Глубина отбора монолита, м|claimed_name=Грунт"),
            (
                2,
                "w=Влажность ест., %|rho=Плотность, г/см3|wL=Гран. текучести, %|rho_d=Плотн. скелета, г/см3|"
                "wP=Гран. раскатывания, %|rho_s=Плотн. частиц, г/см3|Ip=Число пластичности|e=Нач. коэф. пористости",
            ),
            "Прибор КПр-1, высота кольца 25 мм.",
            (
                "compression",
                "p=Нагрузка, МПа|_mm=Осадка, мм|strain=Относит. сжатие|e=Коэф. порист.|m0=Коэф. уплотн. а, 1/МПа",
            ),
            (1, "Eoed=Одометрический модуль в интервале 0,1-0,2 МПа, МПа"),
        ],
    )
    yield protocol(
        "full-passport",
        "pdf",
        one(33, "stiff"),
        ["Институт гражданского проектирования", "ПАСПОРТ ГРУНТА"],
        [
            (
                "wide",
                "sample=№ образца|borehole=№ скважины|depth=Глубина, м|element=№ ИГЭ|claimed_name=Наименование грунта",
            ),
            (
                "wide",
                "w=Влажность, %^природн.|wL=Влажность, %^текуч.|wP=Влажность, %^раскат.|Ip=Число пласт., %|"
                "IL=Показ. текуч.|rho=Плотность, г/см3^грунта|rho_d=Плотность, г/см3^сухого|"
                "rho_s=Плотность, г/см3^частиц|e=Коэф. порист.|Sr=Степень влажн.",
            ),
            "Компрессия",
            ("compression", "p=Р, МПа|strain=Δh/h|e=е"),
            "Сдвиг",
            ("shear", "sigma=σ, МПа|tau=τ, МПа"),
            ("wide", "Eoed=Еoed, МПа|beta=β|Ek=Ек, МПа|phi=φ, град.|c@MPa=С, МПа"),
        ],
    )
    row = one(34, "clay")
    row["IL"] = round(row["IL"] + 0.3, 2)
    yield protocol("card", "xls", row, ["Форма 6-л", "Карточка лабораторного анализа грунта"], [
        (3, "sample=Проба №|borehole=Скважина|depth=Глуб., м"),
        (1, "w=1. Влажность естественная^%|wL=2. Верхний предел пластичности^%|wP=3. Нижний предел пластичности^%|"
            "Ip=4. Число пластичности^%|IL=5. Консистенция^д.е.|rho=6. Объемная масса^г/см3|"
            "rho_s=7. Плотность частиц^г/см3|n=8. Пористость^%|e=9. Коэф. пористости^д.е."),
    ], ("lab.reported",))  # fmt: skip
    yield protocol(
        "sand",
        "docx",
        one(35, "средней крупности"),
        ["Лаборатория механики грунтов", "ПРОТОКОЛ № 58 анализа песка"],
        [
            (2, "sample=Регистр. № пробы|_date=Дата поступления|borehole=Скважина №|depth=Глубина отбора, м"),
            ("wide", grains("Зерновой состав, %, при размере зерен, мм", SIEVES[2:])),
            (
                1,
                "w=Природная влажность, %|rho=Плотность в естеств. сложении, г/см3|rho_s=Плотность частиц, г/см3|"
                "e=Коэффициент пористости|_dry=Угол естеств. откоса сухого песка, град.|claimed_name=Наимен. по ГОСТ",
            ),
        ],
    )
    yield protocol(
        "shear-across",
        "xlsx",
        one(36, "sandy"),
        ["Отдел инженерной геологии", "Сопротивление грунта сдвигу (ГОСТ 12248.1-2020)"],
        [
            (
                1,
                "sample=Монолит №|borehole=Шурф №|depth=Глубина взятия, м|claimed_name=Наимен. грунта|_date=Дата опыта",
            ),
            ("shear turned", "sigma@kPa=Нормальное давление, кПа|tau@kPa=Сопротивление сдвигу, кПа"),
            (2, "phi=φ, град|c=С, кПа"),
            "Характеристика грунта до опыта",
            ("wide", "w=Влажн., %|wL=Пред. текуч., %|wP=Пред. раскат., %|rho=Плотн., г/см3|e=Коэф. пор."),
        ],
    )
    yield protocol(
        "compression-sheet",
        "xls",
        one(37, "soft"),
        ["Институт транспортного строительства", "Компрессионные свойства грунта"],
        [
            (4, "sample=Обр. №|borehole=Скв.|depth=Гл., м|element=ИГЭ"),
            (2, "w@de=We|rho=ρ, т/м3|wL@de=WL|rho_d=ρd, т/м3|wP@de=Wp|rho_s=ρs, т/м3|Ip@de=Jp|e=eo|IL=JL|Sr=Sr"),
            ("compression turned", "p=Давление Р, МПа|strain=Отн. деформ. ε|e=Коэф. пористости е"),
            (1, "Eoed=Модуль одометр. (0,1-0,2), МПа|beta=Коэф. β|Ek=Модуль компрес. (0,1-0,2), МПа"),
        ],
    )
    row = one(38, "firm")
    head = f"Образец № {row['sample']}, скважина № {row['borehole']}, глубина отбора {ru(row['depth'])} м"
    document = protocol("results", "pdf", row, ["Областной трест изысканий", "Результаты испытаний грунта", head], [
        (1, "w=Влажность природная, %^ГОСТ 5180-2015|wL=Влажность на границе текучести, %^ГОСТ 5180-2015|"
            "wP=Влажность на границе раскатывания, %^ГОСТ 5180-2015|rho=Плотность грунта, г/см3^ГОСТ 5180-2015|"
            "Ip=Число пластичности, %^расчет|IL=Показатель текучести^расчет|"
            "c@MPa=Удельное сцепление, МПа^ГОСТ 12248.1-2020|phi=Угол внутреннего трения, град.^ГОСТ 12248.1-2020"),
        "Перепечатка без разрешения лаборатории не допускается.",
    ])  # fmt: skip
    document.sheets["Лист1"][3].insert(0, [*map(Caption, ("Определяемый показатель", "НД на метод", "Результат"))])
    document.truth["samples"][0] |= {key: row[key] for key in ("sample", "borehole", "depth")}
    yield document


def shear_list():
    chance, rows = random.Random(41), samples(41, ["stiff", "firm", "clay"], 6, per=3)
    steps = [step for row in rows for step in sheared(row, chance)]
    ids, results = "sample=Лаб. №|borehole=№ скв.|depth=Глуб., м|", "phi=φ, град.|c@MPa=С, МПа"
    spec = ids + "sigma=Верт. давл., МПа|tau=Сопрот. сдвигу, МПа|" + results
    grid, _ = table(spec, steps, merge=("sample", "borehole", "depth", "phi", "c"))
    truth = {"samples": [known(ids + results, row) for row in rows]}
    truth["shear_steps"] = [{key: step[key] for key in ("sample", "sigma", "tau")} for step in steps]
    yield made("shear-list", "steps", "xls", ["Ведомость результатов сдвиговых испытаний", "", grid, SIGNED], truth)


def measures(rows, key):
    values = [row[key] for row in rows]
    digits = {"w": 1, "wL": 1, "wP": 1, "Ip": 1, "e": 3}.get(key, 2)
    mean, S = statistics.mean(values), statistics.stdev(values)
    return {
        "n": len(values), "minimum": min(values), "maximum": max(values), "normative": round(mean, digits),
        "average": round(mean, digits), "S": round(S, digits + 1), "V": round(S / mean, 2),
    }  # fmt: skip


def designed(normative, V, n, digits):
    t85, t95 = {10: (1.10, 1.83), 12: (1.09, 1.80), 16: (1.07, 1.75)}[n]
    low85, low95 = (round(normative * (1 - t * V / math.sqrt(n)), digits) for t in (t85, t95))
    return {"normative": normative, "V": V, "n": n, "design_085": low85, "design_095": low95}


def statistical():
    spec = (
        "sample=Лаб. №|borehole=№ выраб.|depth=Глуб., м|w=Прир. влажн., %|wL=Гран. текуч., %|wP=Гран. раскат., %|"
        "Ip=Число пласт., %|rho=Плотн. грунта, г/см3|rho_d=Плотн. сух. гр., г/см3|e=Коэф. порист."
    )
    keys = [key for key, _, _ in columns(spec)][3:]
    feet = {
        "xls": {"n": "Кол-во опред.", "normative": "Норм. знач.", "S": "Ср. кв. откл.", "V": "Коэф. вариации"},
        "docx": {"minimum": "Миним.", "maximum": "Максим.", "average": "Среднее"},
    }
    for seed, extension, sorts in ((51, "xls", ("stiff", "clay")), (53, "docx", ("soft", "firm"))):
        rows, truth = samples(seed, sorts, 16), {"samples": [], "stated": []}
        parts: list[Part] = ["Приложение Е", "Статистическая обработка результатов лабораторных определений"]
        for element in "12":
            own = [row for row in rows if row["element"] == element]
            grid, read = table(spec, own, typed=extension == "docx", band=("element", "ИГЭ № {element}"))
            found = {key: measures(own, key) for key in keys}
            for what, label in feet[extension].items():
                grid.append([Merged(Caption(label), 1, 3), None, None, *(found[key][what] for key in keys)])
            parts += [grid] if extension == "docx" or element == "1" else [grid[1:]]
            truth["samples"] += read
            for key in keys:
                truth["stated"].append(
                    {"element": element, "property": key} | {w: found[key][w] for w in feet[extension]}
                )
        yield made(f"treatment-{seed}", "statistics", extension, [*parts, "Составил ____________"], truth)
    soils = (
        ("2", "Суглинок тугопластичный", 1.94, 23, 20, 13),
        ("3", "Суглинок мягкопластичный", 1.89, 16, 17, 8),
        ("3а", "Супесь пластичная", 1.98, 13, 24, 16),
        ("4", "Глина полутвердая", 1.92, 47, 17, 21),
    )
    rows, stated = [], []
    for element, name, rho, c, phi, E in soils:
        row = {"element": element, "claimed_name": name, "_E": E, "_group": "35в" if element < "4" else "8д"}
        for key, value, V, digits in (("rho", rho, 0.025, 2), ("c", c, 0.22, None), ("phi", phi, 0.13, None)):
            found = {k: v for k, v in designed(value, V, 10, digits).items() if k not in ("n", "V")}
            row |= {f"_{key}{at}": number for at, number in enumerate(found.values())}
            stated.append({"element": element, "property": key} | found)
        stated.append({"element": element, "property": "E", "normative": E})
        rows.append(row)
    grid, elements = table(
        "element=№№ ИГЭ|claimed_name=Номенклатурный вид грунта|_rho0=Плотность, г/см3^ρн|_rho1=Плотность, г/см3^ρII|"
        "_rho2=Плотность, г/см3^ρI|_c0=Уд. сцепление, кПа^Сн|_c1=Уд. сцепление, кПа^СII|_c2=Уд. сцепление, кПа^СI|"
        "_phi0=Угол внутр. трения, град.^φн|_phi1=Угол внутр. трения, град.^φII|_phi2=Угол внутр. трения, град.^φI|"
        "_E=Модуль деформ. Е, МПа|_group=Группа по трудности разработки", rows, typed=True, numbered=True,
    )  # fmt: skip
    parts = ["Таблица 4. Нормативные и расчетные характеристики грунтов", grid]
    parts.append("Примечание. Индекс II - при доверительной вероятности 0,85, индекс I - при 0,95.")
    yield made("design-values", "statistics", "docx", parts, {"stated": stated, "elements": elements})
    spec = (
        "_name=Наименование показателя|n=Кол-во опред.|normative=Нормат. значение|V=Коэф. вариац.|"
        "design_085=Расчетн. значения^α=0,85|design_095=Расчетн. значения^α=0,95"
    )
    parts, stated = ["Институт энергетического строительства", "Характеристики грунтов по элементам"], []
    for (element, name, rho, c, phi, E), w in zip(soils[::3], (24.3, 27.1), strict=True):
        found = {
            "w": {"_name": Caption("Влажность прир., %"), "n": 16, "normative": w, "V": 0.08},
            "rho": {"_name": Caption("Плотность грунта, г/см3")} | designed(rho, 0.02, 16, 2),
            "c": {"_name": Caption("Уд. сцепление, кПа")} | designed(c, 0.19, 12, 1),
            "phi": {"_name": Caption("Угол внутр. трения, град.")} | designed(phi, 0.11, 12, 1),
            "E": {"_name": Caption("Модуль деформации, МПа"), "n": 6, "normative": E, "V": 0.17},
        }
        grid, read = table(spec, [*found.values()], blank="-")
        parts += [f"ИГЭ {element} - {name}", grid]
        stated += [{"element": element, "property": key} | row for key, row in zip(found, read, strict=True)]
    elements = [{"element": element, "claimed_name": name} for element, name, *_ in soils[::3]]
    yield made("by-property", "statistics", "pdf", parts, {"stated": stated, "elements": elements})


def strata(chance, hole, elevation):
    rows, top = [], 0.0
    for at, (age, thickness, description) in enumerate((
        ("tQIV", 0.8, "Насыпной грунт: суглинок со щебнем и битым кирпичом"),
        ("dQIII", 2.6, "Суглинок желто-бурый, тугопластичный, с пятнами ожелезнения"),
        ("aQIII", 1.9, "Песок мелкий, серый, водонасыщенный, с прослоями супеси"),
        ("gQII", 4.1, "Суглинок красно-коричневый, полутвердый, с гравием до 10 %"),
        ("J3", 2.8, "Глина черная, твердая, слюдистая"),
    ), 1):  # fmt: skip
        bottom = round(top + thickness * chance.uniform(0.85, 1.15), 1)
        rows.append({
            "borehole": hole, "layer": str(at), "element": str(at), "age": age, "top": top, "bottom": bottom,
            "thickness": round(bottom - top, 1), "base_elevation": round(elevation - bottom, 2),
            "description": description,
        })  # fmt: skip
        top = bottom
    return rows


def fieldwork():
    chance = random.Random(61)
    rows = strata(chance, "214", 148.35)
    hole = {"borehole": "214", "elevation": 148.35, "final_depth": rows[-1]["bottom"], "date": date(2021, 8, 17)}
    hole |= {"water_struck": 4.1, "water_depth": 3.6}
    head = form(
        "borehole=Скважина №|date=Дата проходки|elevation=Абс. отм. устья, м|final_depth=Общая глубина, м|"
        "water_struck=Появл. уровень воды, м|water_depth=Установ. уровень воды, м", hole, 2,
    )  # fmt: skip
    grid, read = table(
        "layer=№ слоя|age=Геол. индекс|top=Глубина залегания, м^от|bottom=Глубина залегания, м^до|"
        "thickness=Мощн., м|base_elevation=Абс. отм. подошвы, м|description=Литологическое описание пород", rows,
    )  # fmt: skip
    truth = {"boreholes": [hole], "layers": [row | {"borehole": "214"} for row in read]}
    yield made("column", "log", "xls", ["Геолого-литологическая колонка", head, "", grid, "Геолог ________"], truth)
    parts, truth = ["Приложение 3", "Описание буровых скважин"], {"boreholes": [], "layers": []}
    for name, elevation in (("7", 96.42), ("8", 97.15), ("9", 95.88)):
        rows = strata(chance, name, elevation)[: 4 + int(name) % 2]
        spec = "element=№ ИГЭ|description=Описание пород|bottom=Глуб. подошвы слоя, м|thickness=Мощность, м"
        grid, read = table(spec, rows, typed=True)
        depth = rows[-1]["bottom"]
        parts += [f"Скважина № {name}", f"Абс. отметка устья {ru(elevation)} м. Глубина {ru(depth, 1)} м.", grid]
        truth["boreholes"].append({"borehole": name, "elevation": elevation, "final_depth": depth})
        truth["layers"] += [row | {"borehole": name} for row in read]
    yield made("descriptions", "log", "docx", parts, truth)
    rows = [
        {
            "borehole": f"С-{301 + at}",
            "x": round(chance.uniform(21400, 21600), 2),
            "y": round(chance.uniform(8300, 8500), 2),
            "elevation": round(chance.uniform(131, 134), 2),
            "final_depth": chance.choice((8, 10, 15)),
            "_bit": 146,
            "date": date(2020, 9, 7) + timedelta(at // 3),
            "water_depth": round(chance.uniform(3, 6), 1) if at % 4 else None,
        }
        for at in range(12)
    ]
    grid, read = table(
        "_no=№№ пп|borehole=Наимен. и № выраб.|x=Координаты^Х|y=Координаты^У|elevation=Отм. устья, м|"
        "final_depth=Глуб., м|_bit=Диам., мм|date=Дата проходки|water_depth=УГВ уст., м", rows, blank="нет",
    )  # fmt: skip
    parts = ["Каталог координат и высот выработок", "Система координат местная, система высот Балтийская", grid]
    yield made("catalogue", "catalogue", "xls", parts, {"boreholes": read})
    point = {"point": "12", "elevation": 118.6, "date": date(2021, 5, 20), "_rig": "СП-59"}
    spec = "point=Точка зонд. №|elevation=Абс. отм., м|date=Дата|_rig=Установка"
    rows = [
        {"depth": round(0.2 * at, 1), "qc": round(chance.uniform(1.4, 2.4) * (1 if at < 13 else 4), 1),
         "fs": chance.randint(28, 66)}
        for at in range(1, 21)
    ]  # fmt: skip
    grid, read = table(
        "depth=Глуб., м|qc=Уд. сопрот. грунта^под конусом qз, МПа|fs=Уд. сопрот. грунта^на муфте fз, кПа", rows
    )
    truth = {"cpt": [known(spec, point)], "cpt_readings": [row | {"point": "12"} for row in read]}
    yield made("static", "sounding", "xls", ["Журнал статического зондирования", form(spec, point, 2), "", grid], truth)
    point = {"point": "ДЗ-4", "elevation": 74.2, "date": date(2019, 7, 9), "hammer_mass": 60, "drop_height": 80}
    spec = "point=Точка зондирования №|elevation=Отметка устья, м|date=Дата испытания|hammer_mass=Масса молота, кг|"
    spec += "drop_height=Высота падения, см"
    rows, depth = [], 50
    for at in range(18):
        depth += (h := chance.randint(10, 14))
        rows.append({"depth": depth / 100, "blows": 4 + at // 3 + chance.randint(0, 2), "h": h})
    grid, read = table(
        "_no=№ залога|depth@cm=Глуб. погруж. зонда, см|blows=Кол-во ударов в залоге|h=Погруж. за залог, см", rows
    )
    truth = {"dp": [known(spec, point)], "dp_readings": [row | {"point": "ДЗ-4"} for row in read]}
    parts = ["Журнал динамического зондирования (установка УБП-15М)", form(spec, point), grid, "Буровой мастер ______"]
    yield made("dynamic", "sounding", "pdf", parts, truth)
    rows = samples(71, ["firm"], 9, per=3)
    for at, row in enumerate(rows):
        Rc, word = (9, "малопрочный") if at % 3 == 0 else (30, "средней прочности")
        Rc = round(Rc * chance.uniform(0.8, 1.25), 1)
        dry = round(Rc / chance.uniform(0.55, 0.7), 1)
        row |= packed(round(chance.uniform(2, 5), 1), 2.71, chance.uniform(0.16, 0.24))
        row |= {"Rc": Rc, "Rc_dry": dry, "k_sof": round(Rc / dry, 2), "claimed_name": f"Известняк {word} размягчаемый"}
    yield listed(
        "limestone",
        "xlsx",
        ["Институт гидротехнического строительства", "Физико-механические свойства скальных пород"],
        "sample=Лаб. №|borehole=№ скв.|depth=Глуб. отбора керна, м|w=Влажн., %|rho=Плотн., г/см3|"
        "rho_s=Плотн. частиц, г/см3|n=Порист., %|Rc_dry=Врем. сопрот. сжатию, МПа^в возд.-сух. сост.|"
        "Rc=Врем. сопрот. сжатию, МПа^в водонас. сост.|k_sof=Коэф. размягч.|claimed_name=Наименование породы",
        rows,
        kind="rock",
    )


def foreign():
    def other(name, extension, above, captions, rows, *below):
        grid = header([caption.split("^") for caption in captions.split("|")]) + [[*row] for row in rows]
        return made(name, FOREIGN, extension, [*above, grid, *below])

    works = (("Влажность", 40, 4.0), ("Плотность режущим кольцом", 32, 4.5), ("Пределы пластичности", 28, 18.2),
             ("Плотность частиц", 12, 7.2), ("Ситовой анализ песка", 9, 9.1))  # fmt: skip
    yield other(
        "estimate", "xls", ["Форма 2П", "СМЕТА № 3 на лабораторные работы"],
        "№ пп|Виды работ|Ед. изм.|Кол-во|Цена, руб.|Стоим., руб.",
        [(at, name, "опред.", n, price, round(n * price, 1)) for at, (name, n, price) in enumerate(works, 1)],
        f"Итого в базовых ценах: {ru(sum(n * price for _, n, price in works), 1)} руб.",
    )  # fmt: skip
    ions = (
        ("HCO3", 366, 61.02),
        ("Cl", 71, 35.45),
        ("SO4", 96, 48.03),
        ("Ca", 110, 20.04),
        ("Mg", 30, 12.15),
        ("Na+K", 47, 23),
    )
    yield other(
        "water", "docx", ["Приложение 11", "Химический анализ воды", "Скважина № 14, глубина отбора 3,5 м"],
        "Ионы|Содержание в литре^мг|Содержание в литре^мг-экв", [(ion, mg, round(mg / eq, 2)) for ion, mg, eq in ions],
        "Вода гидрокарбонатная кальциевая, неагрессивная к бетону марки W4.",
    )  # fmt: skip
    cubes = enumerate(((2372, 318), (2395, 334), (2361, 309), (2408, 341), (2384, 326), (2390, 330)), 1)
    yield other(
        "concrete", "xls", ["Журнал испытания бетонных кубов 10х10х10 см, класс В22,5"],
        "№ обр.|Возраст, сут.|Масса, г|Плотн., г/см3|Разруш. нагрузка, кН|Предел прочн. при сжатии, МПа",
        [(at, 28, mass, round(mass / 1000, 2), load, round(load * 0.095, 1)) for at, (mass, load) in cubes], SIGNED,
    )  # fmt: skip
    alphas = ((0.4, 0.96), (0.8, 0.8), (1.2, 0.606), (1.6, 0.449), (2.0, 0.336), (2.4, 0.257))
    yield other(
        "settlement", "docx", ["Расчет осадки фундамента Фм-2 методом послойного суммирования",
                               "Принято: b = 2 м, р = 220 кПа; суглинок, γ = 19,2 кН/м3, с = 23 кПа, φ = 20°."],
        "№ слоя|z, м|α|σzp, кПа|Е, МПа|Si, мм",
        [(at, z, a, round(220 * a), 13, round(0.8 * 220 * a * 0.4 / 13, 1)) for at, (z, a) in enumerate(alphas, 1)],
    )  # fmt: skip
    yield other(
        "blank", "docx", ["Форма № 3", "Журнал определения влажности грунта", "Объект ____________ Заказ № ______"],
        "Лаб. №|№ скв.|Глуб., м|№ бюкса|Вес бюкса, г^пустого|Вес бюкса, г^с влажн. грунтом|"
        "Вес бюкса, г^с сух. грунтом|Влажность, %", [[""] * 8] * 8, SIGNED,
    )  # fmt: skip
    marks = (("Рп-1", 1432, 876), ("1", 1105, 1654), ("2", 987, 1320), ("3", 1760, 1211), ("4", 1348, 1571))
    yield other(
        "levelling",
        "csv",
        ["Ведомость технического нивелирования"],
        "№ ст.|Точка|Отсчет задн.|Отсчет передн.|Превыш., мм",
        [(at, name, back, fore, back - fore) for at, (name, back, fore) in enumerate(marks, 1)],
    )
    yield other(
        "asphalt",
        "pdf",
        ["Результаты испытания вырубок из асфальтобетонного покрытия"],
        "№ пробы|Место отбора|Толщ. слоя, см|Средн. плотность, г/см3|Водонасыщ., %|R20, МПа|Коэф. уплотн.",
        [
            (at, f"ПК {at * 4}+50", 5 + at % 2, round(2.33 + at / 100, 2), round(3.9 - at * 0.3, 1), 3.4, 0.99)
            for at in range(1, 6)
        ],
        SIGNED,
    )
    yield other(
        "instruments", "xls", ["График поверки оборудования грунтовой лаборатории"],
        "Наименование|Тип|Зав. №|Год вып.|Периодичн., мес.|Дата поверки",
        [(name, model, 1180 + at * 317, 1978 + at * 3, 12, date(2022, 2 + at, 14)) for at, (name, model) in enumerate((
            ("Прибор компрессионный", "КПр-1"), ("Прибор сдвиговой", "ПСГ-2М"), ("Весы", "ВЛКТ-500"),
            ("Конус балансирный", "КБВ"), ("Индикатор", "ИЧ-10")))],
    )  # fmt: skip
    yield other(
        "piles",
        "xlsx",
        ["Сводная ведомость забитых свай"],
        "№ сваи|Марка|Дата забивки|Глубина забивки, м^по проекту|Глубина забивки, м^факт.|Число ударов|Отказ, см",
        [
            (at, "С90.30-8", date(2021, 4, 12), 8.5, 8.5 - at % 3 / 4, 210 + at * 37 % 60, (3 + at % 4) / 10)
            for at in range(1, 11)
        ],
        "Производитель работ ____________",
    )
    yield made("letter", FOREIGN, "pdf", [
        "Главному инженеру проекта", "О сроках выдачи материалов изысканий по заказу № 4127",
        "Сообщаем, что пробурено 12 скважин глубиной до 15 м, отобрано 46 монолитов. Определения влажности, плотности "
        "и пределов пластичности закончены, компрессионные и сдвиговые испытания продолжаются.",
        "Технический отчет будет выслан в трех экземплярах после оплаты второго этапа работ.",
        "Начальник отдела изысканий ____________",
    ])  # fmt: skip


def documents() -> Iterator[Document]:
    for group in (summaries, gradings, protocols, shear_list, statistical, fieldwork, foreign):
        yield from group()
