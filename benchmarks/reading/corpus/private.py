"""Home-made sheets and passports of small survey firms and a university's soil laboratory (made up, model-labelled)."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from math import atan, degrees
from random import Random
from statistics import linear_regression, mean, stdev

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Part, Truth

SOILS = {  # the name, and the ranges of Ip and IL
    "hard": ("суглинок полутвердый", (13, 16), (0.08, 0.2)),
    "stiff": ("суглинок тугопластичный", (12.6, 15), (0.31, 0.44)),
    "soft": ("суглинок мягкопластичный", (9, 11.4), (0.56, 0.69)),
    "clay": ("глина полутвердая", (20, 25), (0.07, 0.19)),
    "sandy": ("супесь пластичная", (4, 6), (0.3, 0.7)),
}
SIEVES = ("10-5", "5-2", "2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")
SANDS = {
    "песок крупный": (3, 9, 19, 32, 21, 10),
    "песок средней крупности": (0.5, 2, 6, 17, 41, 25),
    "песок мелкий": (0, 0, 1, 5, 24, 56),
    "песок пылеватый": (0, 0, 0, 2, 11, 46),
}
FRACTIONS = "|".join(f"grains:{size}=Содержание фракций (мм), %~{size.replace('.', ',')}" for size in SIEVES)
UNIVERSITY = "Политехнический университет. Кафедра оснований и фундаментов. Учебно-научная лаборатория грунтоведения"


class Form:
    """Columns or lines as "key=caption|key/100=group~caption". A key that begins with "_" is none of our fields."""

    def __init__(self, text: str):
        self.items = [(*key.partition("/")[::2], words) for key, words in (i.split("=", 1) for i in text.split("|"))]

    def cells(self, row: dict) -> list:
        return [round(row[key] / float(by), 5) if by and key in row else row.get(key) for key, by, _ in self.items]

    def table(self, rows: list[dict], blank: str | None = None) -> Grid:
        captions = [words.split("~") for *_, words in self.items]
        levels, top = max(map(len, captions)), []
        for words, group in groupby(captions, lambda caption: caption[0]):
            first, *rest = group
            top += [Merged(Caption(words), levels - len(first) + 1, 1 + len(rest)), *[None] * len(rest)]
        under = [Caption(caption[1]) if caption[1:] else None for caption in captions]
        return [top, under][:levels] + [[blank if v is None else v for v in self.cells(row)] for row in rows]

    def lines(self, row: dict, across: int = 1) -> Grid:
        lines = [[*map(Caption, i[2].split("~")), v] for i, v in zip(self.items, self.cells(row), strict=True)]
        return [[cell for line in lines[at : at + across] for cell in line] for at in range(0, len(lines), across)]

    def truth(self, rows: list[dict], *also: str) -> list[Truth]:
        keys = [*also, *(key for key, *_ in self.items if key[0] != "_")]
        return [{key: row[key] for key in keys if key in row} for row in rows]


def made(name: str, kind: str, form: str, parts: list[Part] | dict, faults: tuple = (), **truth) -> Document:
    sheets = parts if isinstance(parts, dict) else {"Лист1": parts}
    return Document(f"private-{name}", kind, (form,), sheets, truth, faults)


def plain(text: str) -> Grid:
    head, *rows = (line.split("|") for line in text.split(";"))
    numbers = [[float(cell) if cell.replace(".", "", 1).isdigit() else cell or None for cell in row] for row in rows]
    return [[*map(Caption, head)], *numbers]


def phases(w: float, rho_s: float, rho: float) -> dict:
    rho = round(rho, 2)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    row = {"w": w, "rho": rho, "rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3)}
    return row | {"n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2)}


def clayey(soil: str, chance: Random) -> dict:
    name, plasticity, liquidity = SOILS[soil]
    Ip = round(chance.uniform(*plasticity), 1)
    wP = round(13 + Ip * 0.42 + chance.uniform(-1, 1.5), 1)
    w, rho_s = round(wP + Ip * chance.uniform(*liquidity), 1), round(2.67 + Ip / 350 + chance.uniform(-0.01, 0.01), 2)
    row = phases(w, rho_s, rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.84, 0.96)))
    return row | {"claimed_name": name, "wL": round(wP + Ip, 1), "wP": wP, "Ip": Ip, "IL": round((w - wP) / Ip, 2)}


def sand(name: str, chance: Random) -> dict:
    shares = [round(share * chance.uniform(0.95, 1.05), 1) for share in SANDS[name]]
    shares.append(round(100 - sum(shares), 1))
    row = phases(w := round(chance.uniform(5, 9), 1), 2.66, chance.uniform(1.59, 1.64) * (1 + w / 100))
    row |= {"claimed_name": name, "_dry": chance.randint(32, 36), "_wet": chance.randint(27, 30)}
    return row | {f"grains:{size}": share for size, share in zip(SIEVES, shares, strict=True)}


def batch(seed: int, soils: list[str], holes: list[str], number: str = "{}") -> list[dict]:
    chance, rows = Random(seed), []
    for hole in holes:
        for level, soil in enumerate(soils):
            row = (clayey if soil in SOILS else sand)(soil, chance)
            row |= {"_no": len(rows) + 1, "sample": number.format(seed + len(rows)), "borehole": hole}
            row |= {"depth": round(1.2 + 2 * level + chance.random(), 1), "element": str(soils.index(soil) + 1)}
            rows.append(row | {"_span": f"{row['depth']:.1f}-{row['depth'] + 0.2:.1f}".replace(".", ",")})
    return rows


def shear(row: dict, taus: tuple[float, ...]) -> list[dict]:
    slope, cut = linear_regression(sigmas := (0.1, 0.2, 0.3), taus)
    row |= {"c": round(cut * 1000), "phi": round(degrees(atan(slope))), "_tan": round(slope, 3)}
    return [{"sample": row["sample"], "sigma": s, "tau": t} for s, t in zip(sigmas, taus, strict=True)]


def compression(row: dict, strains: tuple[float, ...]) -> list[dict]:
    row["Eoed"] = round(0.1 / (strains[2] - strains[1]), 1)
    row["Ek"], row["beta"] = round(0.06 / (strains[2] - strains[1]), 1), 0.6
    step = {"sample": row["sample"]}
    return [
        step | {"p": p, "strain": s, "e": round(row["e"] - s * (1 + row["e"]), 3), "_mm": round(25 * s, 3)}
        for p, s in zip((0.05, 0.1, 0.2, 0.3, 0.4), strains, strict=True)
    ]


def summaries() -> Iterator[Document]:
    form = Form(
        "_no=№|sample=лаб.№|borehole=скв.|depth=гл., м|w/100=We|wL/100=Wт|wP/100=Wр|Ip/100=Jp|IL=JL|rho=ρ|rho_d=ρd|"
        "rho_s=ρs|e=e|Sr=Sr|claimed_name=грунт|_note=прим."
    )
    rows = batch(41, ["hard", "stiff", "soft", "sandy"], ["1", "2", "3"])
    for row in rows[2::4]:
        row["_note"] = "бюкс"
        for key in ("rho", "rho_d", "rho_s", "e", "Sr"):
            del row[key]
    parts = ["Коттедж, уч. 27. Физика", "", form.table(rows, "-"), "", "влажности в д.е., плотности в г/см3"]
    yield made("cottage", "summary", "xls", parts, samples=form.truth(rows))

    form = Form(
        "sample=Номер образца|borehole=Место отбора~выработка|_span=Место отбора~интервал, м|element=ИГЭ|"
        "w=Влажность, %~естеств.|wL=Влажность, %~на гр. текуч.|wP=Влажность, %~на гр. раскат.|Ip=Число пласт., %|"
        "IL=Консистенция|rho=Плотность, т/м3~влажного грунта|rho_d=Плотность, т/м3~скелета|rho_s=Плотность, т/м3~"
        "частиц|e=Коэф. порист.|Sr=Коэф. водонас.|phi=Сдвиг~φ, град|c/1000=Сдвиг~С, МПа|Eoed=Еoed (0,1-0,2), МПа|"
        "claimed_name=Название грунта по ГОСТ 25100-2020"
    )
    rows, chance = batch(112, ["stiff", "stiff", "clay"], ["Скв.1", "Скв.2", "Скв.3", "Скв.4"], "{}/24"), Random(3)
    for row in rows[::2]:
        row |= {"phi": chance.randint(17, 21), "c": round(row["Ip"] * 1.9), "Eoed": round(chance.uniform(5, 8), 1)}
    rows[4]["claimed_name"] = "суглинок полутвердый"
    parts = ["ООО «Геоточка»", "Объект: автомойка на 4 поста", "Таблица лабораторных данных", form.table(rows)]
    parts += ["", "Составил: инженер-геолог ____________"]
    yield made("car-wash", "summary", "xlsx", parts, ("lab.name",), samples=form.truth(rows, "depth"))

    head = "sample=Шифр пробы|borehole=№ скв.|depth=Глубина, м|claimed_name=Вид грунта|w=Природная влажность w, %|"
    tail = "|rho=Плотность ρ, г/см³|rho_s=Плотность частиц ρs, г/см³|n=Пористость n, %|e=Коэффициент пористости e"
    form = Form(f"{head}wL=Пределы пластичности, %~верхний|wP=Пределы пластичности, %~нижний|Ip=Ip, %|IL=IL{tail}")
    second = Form(head + FRACTIONS + tail)
    rows = batch(5, ["hard", "soft", "песок мелкий", "песок средней крупности"], ["7", "8", "9"], "К-{}")
    clays, sands = [row for row in rows if "Ip" in row], [row for row in rows if "Ip" not in row]
    parts = [UNIVERSITY, "Заключение по хоздоговору № 18/23", "В лабораторию доставлено 12 проб из трёх скважин."]
    parts += ["Таблица 1 – Свойства связных грунтов", form.table(clays), "Таблица 2 – Свойства песков"]
    parts += [second.table(sands), "Зав. лабораторией, канд. техн. наук ____________"]
    yield made("contract", "summary", "docx", parts, samples=form.truth(clays) + second.truth(sands))

    form = Form(
        "borehole=Скв|depth=Глуб|sample=Проба|w=Влажн. прир. %|wL=Текучесть %|wP=Раскатка %|Ip=Ч.пл.|IL=Пок. тек.|"
        "rho=Плотн. г/см3|rho_s=Плотн. частиц|rho_d=Плотн. сух.|e=К-т пор.|Sr=Ст. влажн.|_ring=Кольцо №"
    )
    rows = [row | {"_ring": 30 - row["_no"]} for row in batch(301, ["sandy", "soft", "clay"], ["1", "1а", "2"])]
    rows[5]["rho_d"] = round(rows[5]["rho_d"] + 0.2, 2)
    yield made("hangar", "summary", "csv", [form.table(rows)], ("lab.reported",), samples=form.truth(rows))

    form = Form(
        f"_no=п/п|sample=Рег. №|borehole=Скважина|_span=Глубина взятия, м|{FRACTIONS}|_dry=Угол откоса, °~сухой|"
        "_wet=Угол откоса, °~под водой|claimed_name=Разновидность"
    )
    rows = batch(70, [*SANDS][::-1], ["с-4", "с-5"])
    parts = ["ООО «Бур-Сервис»", "Рассев песков (ситовой метод с промывкой), навеска 100 г", "", form.table(rows)]
    yield made("sieving", "grading", "xlsx", parts, samples=form.truth(rows, "depth"))

    form = Form(
        "sample=№ обр.|borehole=№ скважины|depth=Глубина отбора керна, м|rock=Порода|rho=Плотность, г/см3|"
        "Rc_dry=Прочность на одноосное сжатие, МПа~возд.-сух.|Rc=Прочность на одноосное сжатие, МПа~водонасыщ.|"
        "k_sof=Кразм|_cut=Размер образца, мм"
    )
    rows = []
    for i in range(7):
        wet = round(chance.uniform(19, 38), 1)
        dry = round(wet / chance.uniform(0.58, 0.71), 1)
        row = {"sample": f"{i + 1}к", "borehole": str(2 + i // 4), "depth": round(4.3 + i % 4 * 1.7, 1), "Rc": wet}
        row |= {"rock": "известняк" if i % 4 < 3 else "доломит", "rho": round(2.2 + wet / 150, 2), "_cut": "42×84"}
        rows.append(row | {"Rc_dry": dry, "k_sof": round(wet / dry, 2)})
    parts = [UNIVERSITY, "Результаты раздавливания образцов керна", form.table(rows), "Ведущий инженер ________"]
    yield made("core", "rock", "pdf", parts, samples=form.truth(rows))


def protocols() -> Iterator[Document]:
    head = Form("sample=Лаб. номер|borehole=Скважина №|depth=Глубина отбора, м|claimed_name=Наименование грунта")
    form = Form("w=W, %|wL=WL, %|wP=WP, %|Ip=IP, %|IL=IL|rho=ρ, г/см³|rho_d=ρd, г/см³|rho_s=ρs, г/см³|e=е|Sr=Sr")
    steps = Form("sigma=Верт. нагрузка Р, МПа|tau=Сдвигающее усилие τ, МПа")
    result = Form("_tan=tg φ|phi=Угол внутр. трения, град.|c/1000=Сцепление, МПа")
    (row,) = batch(58, ["stiff"], ["3"])
    rows = shear(row, (0.061, 0.096, 0.135))
    parts = ["ООО «Геоточка»", "ПАСПОРТ ИСПЫТАНИЯ ГРУНТА НА СДВИГ", head.lines(row, 2), form.table([row])]
    parts += ["Прибор ПСГ-2М, площадь среза 40 см²", steps.table(rows), result.lines(row), "Лаборант __________"]
    samples = form.truth([row], "sample", "borehole", "depth", "claimed_name", "c", "phi")
    yield made("shear-passport", "protocol", "docx", parts, samples=samples, shear_steps=steps.truth(rows, "sample"))

    form = Form(
        "sample=Образец №|borehole=Выработка|depth=Глубина, м|claimed_name=Грунт|w/100=Влажность до опыта, д.е.|"
        "wL/100=Предел текучести, д.е.|wP/100=Предел раскатывания, д.е.|rho=Плотность до опыта, г/см3|"
        "rho_s=Плотность частиц, г/см3|e=Нач. коэф. пористости|_h=Высота кольца, мм|_d=Диаметр кольца, мм"
    )
    steps = Form("p=Ступень Р, МПа|_mm=Осадка Δh, мм|strain=Δh/h|e=Коэф. пористости")
    result = Form("Eoed=Eoed в интервале 0,1-0,2 МПа, МПа|beta=β|Ek=Ек в интервале 0,1-0,2 МПа, МПа")
    row = batch(214, ["hard"], ["скв. 6"])[0] | {"_h": 25, "_d": 87.4}
    rows = compression(row, (0.009, 0.017, 0.031, 0.042, 0.051))
    sides = zip(form.lines(row), steps.table(rows) + [[]] * 6, strict=True)
    parts = ["Компрессия (прибор КПр-1)", "", [[*left, None, *right] for left, right in sides], "", result.lines(row)]
    truth = {"samples": form.truth([row], "Eoed", "Ek", "beta"), "compression_steps": steps.truth(rows, "sample")}
    yield made("oedometer", "protocol", "xlsx", {"обр.214": parts}, **truth)

    form = Form(
        "w=Естественная влажность~w~%|wL=Влажность на пределе текучести~wL~%|wP=Влажность на пределе раскатывания~wp~%|"
        "Ip=Число пластичности~Ip~%|IL=Показатель консистенции~IL~д.ед.|rho=Плотность (режущее кольцо)~ρ~г/см³|"
        "rho_s=Плотность твёрдых частиц~ρs~г/см³|rho_d=Плотность скелета~ρd~г/см³|e=Коэффициент пористости~e~д.ед."
    )
    row = batch(9, ["clay"], ["2"], "{}-М")[0] | {"depth": 4.5}
    row["IL"] = round(row["IL"] + 0.5, 2)
    grid = plain("Характеристика|Обозн.|Ед. изм.|Величина") + form.lines(row)
    parts = [UNIVERSITY, "Протокол определения физических характеристик", "Образец № 9-М, скважина № 2, глубина 4,5 м"]
    parts += [grid, "Определения выполнены по ГОСТ 5180-2015.", "Инженер кафедры __________"]
    samples = form.truth([row], "sample", "borehole", "depth")
    yield made("department", "protocol", "pdf", parts, ("lab.reported",), samples=samples)

    head = Form("_client=Заказчик:|sample=Проба №:|borehole=Место отбора:|depth=Глубина, м:|claimed_name=Заключение:")
    form = Form("w=Влажность, %|rho=Плотность, г/см3|rho_d=Плотность в сухом сост., г/см3|_k=Коэф. фильтрации, м/сут")
    row = batch(17, ["песок средней крупности"], ["шурф 1"])[0] | {"_client": "частное лицо", "_k": 7.4}
    top, sieves = head.lines(row), Form(FRACTIONS)
    parts = ["ООО «Фундамент-Тест»", "Паспорт пробы песка", top[:4], sieves.table([row]), form.lines(row), top[4:]]
    samples = [head.truth([row])[0] | form.truth([row])[0] | sieves.truth([row])[0]]
    yield made("sand-passport", "protocol", "docx", parts, samples=samples)

    head = Form("sample=Монолит №|borehole=Скв.|_span=Интервал, м|element=ИГЭ")
    form = Form(
        "w=Влажность, %~природная|wL=Влажность, %~текучести|wP=Влажность, %~раскатывания|Ip=Число пластичн.|IL=Показ. "
        "текуч.|rho=Плотность, г/см3~грунта|rho_s=Плотность, г/см3~частиц|e=Коэфф. пористости|claimed_name=Грунт"
    )
    steps, cuts = Form("p/0.001=Давление, кПа|strain=Отн. сжатие|e=e"), Form("sigma/0.001=σ, кПа|tau/0.001=τ, кПа")
    result = Form("Eoed=Модуль одометрический (100-200 кПа), МПа|c=Уд. сцепление С, кПа|phi=Угол трения φ, °")
    row = batch(86, ["hard", "soft"], ["12"])[1]
    rows, sheared = compression(row, (0.016, 0.029, 0.052, 0.069, 0.083)), shear(row, (0.047, 0.08, 0.11))
    parts = ["ПАСПОРТ ГРУНТА", head.lines(row, 4), "", form.table([row]), "", "Компрессионное сжатие"]
    parts += [steps.table(rows), "", "Срез консолидированный", cuts.table(sheared), "", result.lines(row)]
    truth = {"compression_steps": steps.truth(rows, "sample"), "shear_steps": cuts.truth(sheared, "sample")}
    samples = form.truth([row], "sample", "borehole", "depth", "element", "Eoed", "c", "phi")
    yield made("monolith", "protocol", "xls", {"паспорт": parts}, samples=samples, **truth)


def statistics() -> Iterator[Document]:
    form = Form("sample=Лаб. №|borehole=Скв.|depth=Глубина, м|w=W, %|wL=WL, %|wP=Wp, %|rho=ρ, г/см3|e=e")
    rows, sheets, stated = batch(520, ["stiff", "stiff", "clay", "clay"], ["1", "2", "3", "4"]), {}, []
    labels = {"n": "Кол-во опр.", "average": "Среднее", "minimum": "Мин", "maximum": "Макс", "V": "Коэф. вар."}
    rows = [row | {"element": "1" if row["Ip"] < 17 else "2"} for row in sorted(rows, key=lambda row: row["Ip"] > 17)]
    for element, own in (("1", rows[:8]), ("2", rows[8:])):
        for key, digits in {"w": 1, "wL": 1, "wP": 1, "rho": 2, "e": 3}.items():
            values = [row[key] for row in own]
            row = {"element": element, "property": key, "n": 8, "minimum": min(values), "maximum": max(values)}
            stated.append(row | {"average": round(mean(values), digits), "V": round(stdev(values) / mean(values), 3)})
        under = [[Merged(Caption(t), 1, 3), None, None, *(s[k] for s in stated[-5:])] for k, t in labels.items()]
        sheets[f"ИГЭ-{element}"] = [f"Статобработка по ИГЭ-{element}", form.table(own) + under]
    yield made("by-element", "statistics", "xlsx", sheets, samples=form.truth(rows, "element"), stated=stated)

    groups = {"rho": "Плотность, г/см³~ρ", "c": "Удельное сцепление, кПа~С", "phi": "Угол внутреннего трения, град~φ"}
    levels = {"normative": "н", "design_085": "II (α=0,85)", "design_095": "I (α=0,95)"}
    middle = "|".join(f"{key}.{level}={words}{mark}" for key, words in groups.items() for level, mark in levels.items())
    form = Form(f"element=№ ИГЭ|claimed_name=Наименование грунта|{middle}|E.normative=Модуль деформации Е, МПа")
    values = (
        ("1", "Суглинок тугопластичный", 1.96, 1.94, 1.93, 24, 22, 20, 21, 20, 19, 14),
        ("2", "Супесь пластичная", 2.01, 1.99, 1.98, 13, 11, 10, 24, 23, 22, 17),
        ("3", "Глина полутвердая", 1.92, 1.9, 1.89, 48, 44, 41, 18, 17, 16, 21),
    )
    rows = [{item[0]: value for item, value in zip(form.items, line, strict=True)} for line in values]
    stated = [
        {"element": row["element"], "property": key} | {k: row[f"{key}.{k}"] for k in levels if f"{key}.{k}" in row}
        for row in rows
        for key in (*groups, "E")
    ]
    parts = ["Для расчёта фундаментов магазина рекомендуем принять значения таблицы 3."]
    parts += ["Таблица 3. Нормативные и расчётные характеристики", form.table(rows), "Геолог __________"]
    elements = [{"element": element, "claimed_name": name} for element, name, *_ in values]
    yield made("shop-values", "statistics", "docx", parts, stated=stated, elements=elements)


def field_work() -> Iterator[Document]:
    head = Form("borehole=Скважина №|date=Пробурена|elevation=Отметка устья, м|water_depth=УГВ установ., м")
    form = Form("layer=Слой|top=Глубина, м~от|bottom=Глубина, м~до|thickness=Мощн., м|description=Описание пород")
    soils = ("Почвенно-растительный слой", "Суглинок бурый, тугопластичный, с пятнами ожелезнения")
    soils += ("Песок мелкий, жёлто-серый, водонасыщенный", "Глина тёмно-серая, полутвердая")
    parts, holes, layers = ["ООО «Бур-Сервис». Описание скважин под жилой дом. Бурение шнековое, УБШМ-1-13"], [], []
    for hole, level, depths in (("1", 142.35, (0, 0.3, 2.8, 5.4, 8.0)), ("2", 141.9, (0, 0.4, 2.3, 6.1, 8.0))):
        holes.append({"borehole": hole, "date": date(2024, 6, 11), "elevation": level, "water_depth": depths[2]})
        for i, (top, bottom, soil) in enumerate(zip(depths[:-1], depths[1:], soils, strict=True), 1):
            layer = {"borehole": hole, "layer": str(i), "top": top, "bottom": bottom, "description": soil}
            layers.append(layer | {"thickness": round(bottom - top, 1)})
        parts += [head.lines(holes[-1], 2), form.table(layers[-4:])]
    yield made("house-log", "log", "docx", parts, boreholes=holes, layers=layers)

    form = Form(
        "_no=№ п/п|borehole=Имя точки|x=Коорд. (МСК)~Х|y=Коорд. (МСК)~У|elevation=Н устья, м|final_depth=Пробурено, м|"
        "water_struck=Вода, м~появл.|water_depth=Вода, м~устан.|date=Дата"
    )
    chance, rows = Random(8), []
    for i in range(1, 8):
        row = {"_no": i, "borehole": f"скв-{i}", "final_depth": chance.choice((8, 10, 12))}
        row |= {"x": round(chance.uniform(412300, 412420), 2), "y": round(chance.uniform(1318040, 1318150), 2)}
        row |= {"elevation": round(chance.uniform(96, 98), 2), "date": date(2023, 9, 18 + i // 3)}
        water = round(chance.uniform(2.5, 4), 1)
        rows.append(row | ({"water_depth": water, "water_struck": round(water + 0.6, 1)} if i % 3 else {}))
    total = [[None, Caption("Итого п.м."), None, None, None, sum(row["final_depth"] for row in rows)]]
    parts = ["Склад. Привязка скважин", form.table(rows, "нет") + total, "", "Система высот Балтийская"]
    yield made("points", "catalogue", "xls", parts, boreholes=form.truth(rows))


def foreign() -> Iterator[Document]:
    grid = plain(
        "№|Работы|Ед.|Кол-во|Цена, руб.|Сумма, руб.;1|Бурение скважин глубиной до 10 м|п.м|24|1200|28800;"
        "2|Влажность грунта|опр.|9|250|2250;3|Плотность грунта|опр.|6|400|2400;4|Границы текучести и раскатывания|"
        "опр.|9|700|6300;5|Сцепление и угол внутреннего трения|опр.|3|3000|9000;|Итого||||48750"
    )
    yield made("offer", FOREIGN, "xlsx", ["ООО «Геоточка»", "Коммерческое предложение: геология участка", "", grid])
    grid = plain(
        "Неделя|Тема занятия|Часы|Приборы;2|Плотность и влажность грунта|4|кольца, бюксы, весы;4|Число пластичности|2|"
        "балансирный конус;6|Гранулометрический состав|2|набор сит;8|Модуль деформации|4|одометр"
    )
    yield made("timetable", FOREIGN, "docx", [UNIVERSITY, "График лабораторных работ, 3 курс", grid])
    grid = plain(
        "№ образца|Возраст, сут|Масса, г|Плотность, кг/м3|Разрушающая нагрузка, кН|Прочность, МПа;"
        "1|28|2365|2365|342|32.5;2|28|2381|2381|356|33.8;3|28|2352|2352|335|31.8"
    )
    yield made("cubes", FOREIGN, "pdf", ["ООО «Фундамент-Тест»", "Испытание кубов бетона 100×100×100 мм", grid])
    grid = plain(
        "Слой|z, м|h, м|σzp ср., кПа|Е, МПа|s, мм;1|0.8|0.8|188|14|8.6;2|1.6|0.8|145|14|6.6;3|2.4|0.8|96|17|3.6;"
        "4|3.2|0.8|64|17|2.4;5|4|0.8|46|21|1.4;Итого|||||22.6"
    )
    parts = ["Осадка фундамента Ф-1 послойным суммированием", "Несущий слой: суглинок, с = 22 кПа, φ = 20°", grid]
    yield made("settlement", FOREIGN, "xls", [*parts, "s = 22,6 мм < su = 100 мм, условие выполнено"])
    grid = plain(
        "Дата|Машина|Объект|Пробег, км|Работа станка, ч|Топливо, л;10.06.2024|УАЗ|коттедж|84|5|26;"
        "11.06.2024|УАЗ|жилой дом|46|6.5|22;13.06.2024|ГАЗ-66|автомойка|112|8|79;14.06.2024|ГАЗ-66|склад|38|7|48"
    )
    yield made("fuel", FOREIGN, "csv", [grid])


def documents() -> Iterator[Document]:
    for group in (summaries, protocols, statistics, field_work, foreign):
        yield from group()
