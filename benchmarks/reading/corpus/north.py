"""The laboratory and field party of an oil-and-gas field surveyor in the far north (made up, model-labelled)."""

import math
import random
import statistics
from collections.abc import Iterator
from datetime import date

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Truth

FIRM = "ООО «Заполярнефтегазизыскания». Отдел инженерной геологии"
SITE = "Шифр 0417Д. «Обустройство Верхне-Тундрового НГКМ. Куст газовых скважин № 14 с коридором коммуникаций»"
SIGNED = "Нач. грунтовой лаборатории ____________    Нормоконтроль ____________"
PARTY = "Геолог полевой партии № 3 ____________    Нач. партии ____________"
# Columns are "key=caption" or "key=group>caption". A key "w/100" is printed divided by 100; "_key" is no field.
WHO = "sample=Лаб. №|borehole=№ скв.|depth=Глуб. отбора, м"
NAME = "claimed_name=Номенклатура грунта по ГОСТ 25100-2020"
SIEVES = ("2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "<0.1")


def columns(spec: str) -> list[tuple[str, str, str]]:
    split = (column.split("=", 1) for column in spec.split("|"))
    return [(key, *text.rpartition(">")[::2]) for key, text in split]


def printed(row: Truth, key: str):
    name, _, divisor = key.partition("/")
    return round(row[name] / int(divisor), 5) if divisor and name in row else row.get(name)


def held(spec: str, rows: list[Truth], **more) -> list[Truth]:
    keys = [key.partition("/")[0] for key, _, _ in columns(spec) if key[0] != "_"]
    return [more | {key: row[key] for key in keys if key in row} for row in rows]


def table(spec: str, rows: list[Truth], numbered: bool = False, blank: str | None = None) -> Grid:
    cols = columns(spec)
    groups = [group for _, group, _ in cols]
    head: Grid = [[Caption(text) for _, _, text in cols]]
    if any(groups):
        head = [[None] * len(cols), [None] * len(cols)]
        for at, (_, group, text) in enumerate(cols):
            head[bool(group)][at] = Caption(text) if group else Merged(Caption(text), rows=2)
            if group and groups.index(group) == at:
                head[0][at] = Merged(Caption(group), columns=groups.count(group))
    if numbered:
        head.append([*range(1, len(cols) + 1)])
    return head + [[blank if (cell := printed(row, key)) is None else cell for key, _, _ in cols] for row in rows]


def card(spec: str, row: Truth, across: int = 1) -> Grid:
    cells = [cell for key, _, text in columns(spec) for cell in (Caption(text), printed(row, key))]
    return [cells[at : at + 2 * across] for at in range(0, len(cells), 2 * across)]


def taken(number: int, chance: random.Random) -> Truth:
    depth = round(1.2 + number % 4 * 2.4 + chance.random(), 1)
    return {"sample": str(3100 + number), "borehole": f"К14-{1 + number // 4 % 20}", "depth": depth}


def thawed(number: int, chance: random.Random, soft: bool = False) -> Truth:
    wP, Ip = round(chance.uniform(18, 21), 1), round(chance.uniform(13, 15.5), 1)
    w = round(wP + Ip * (chance.uniform(0.56, 0.68) if soft else chance.uniform(0.31, 0.43)), 1)
    rho_s = round(chance.uniform(2.69, 2.72), 2)
    rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.88, 0.96)), 2)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    row = taken(number, chance) | {
        "w": w,
        "wL": round(wP + Ip, 1),
        "wP": wP,
        "Ip": Ip,
        "IL": round((w - wP) / Ip, 2),
        "rho": rho,
    }
    row |= {"rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3), "n": round(100 * e / (1 + e), 1)}
    row |= {"Sr": round(w / 100 * rho_s / e, 2), "element": "204" if soft else "203"}
    return row | {"claimed_name": f"Суглинок тяжелый {'мягко' if soft else 'туго'}пластичный"}


def frozen(number: int, chance: random.Random) -> Truth:
    icy, wP, Ip = number % 4 == 0, round(chance.uniform(18, 21), 1), round(chance.uniform(10.3, 11.5), 1)
    w_m, w_w = round(wP + chance.uniform(4, 7), 1), round(wP * 0.5, 1)
    w_i, rho_s = round(chance.uniform(19, 25) if icy else chance.uniform(4, 8), 1), round(chance.uniform(2.68, 2.71), 2)
    w_tot = round(w_m + w_i, 1)
    rho = round(0.99 * (100 + w_tot) / (100 / rho_s + w_w + (w_tot - w_w) / 0.9), 2)
    rho_d = rho / (1 + w_tot / 100)
    row = taken(number, chance) | {
        "w_tot": w_tot,
        "w_m": w_m,
        "w_i": w_i,
        "w_w": w_w,
        "w_ic": round(w_m - w_w, 1),
        "wP": wP,
        "Ip": Ip,
    }
    row |= {
        "wL": round(wP + Ip, 1),
        "rho": rho,
        "rho_s": rho_s,
        "rho_d": round(rho_d, 2),
        "e": round(rho_s / rho_d - 1, 3),
    }
    row |= {"i_i": round(rho_d * w_i / 90, 2), "i_tot": round(rho_d * (w_tot - w_w) / 90, 2), "_freezing": -0.2}
    row |= {"t": round(chance.uniform(-2.3, -1.8), 1), "texture": "сетчатая" if icy else "слоистая"}
    return row | {
        "_heat": round(chance.uniform(1.5, 1.8), 2),
        "claimed_name": f"Суглинок мерзлый {'' if icy else 'слабо'}льдистый",
    }


def sheared(row: Truth, chance: random.Random) -> list[Truth]:
    sigmas, c, slope = (0.1, 0.2, 0.3), chance.uniform(0.02, 0.026), chance.uniform(0.35, 0.4)
    taus = [round(c + slope * sigma + chance.uniform(-0.002, 0.002), 3) for sigma in sigmas]
    slope, c = statistics.linear_regression(sigmas, taus)
    row |= {"c": round(c * 1000), "phi": round(math.degrees(math.atan(slope)))}
    row |= {f"_tau{at}": tau for at, tau in enumerate(taus)}
    return [{"sample": row["sample"], "sigma": sigma, "tau": tau} for sigma, tau in zip(sigmas, taus, strict=True)]


def made(name: str, kind: str, form: str, parts: list, faults: tuple[str, ...] = (), **truth) -> Document:
    return Document(f"north-{name}", kind, (form,), {"Приложение": parts}, truth, faults)


def listed(name: str, kind: str, form: str, title: str, spec: str, rows: list[Truth], *faults: str) -> Document:
    parts = [FIRM, SITE, title, "", table(spec, rows, form in ("xlsx", "pdf"), "-"), "", SIGNED]
    return made(name, kind, form, parts, faults, samples=held(spec, rows))


def summaries(chance: random.Random) -> Iterator[Document]:
    spec = (
        f"{WHO}|element=№ ИГЭ|w/100=Влажность, д.е.>природная W|wL/100=Влажность, д.е.>на гр. текуч. WL"
        "|wP/100=Влажность, д.е.>на гр. раскат. Wp|Ip/100=Число пластичн. Jp, д.е.|IL=Показатель текучести JL, д.е."
        "|rho=Плотность, г/см3>грунта ρ|rho_d=Плотность, г/см3>скелета ρd|rho_s=Плотность, г/см3>частиц ρs"
        f"|e=Коэф. порист. е, д.е.|Sr=Коэф. водонасыщ. Sr, д.е.|_ohm=УЭС, Ом·м|{NAME}"
    )
    rows = [thawed(at, chance, at % 4 < 2) | ({} if at % 3 else {"_ohm": chance.randint(22, 48)}) for at in range(14)]
    rows[6]["claimed_name"] = "Суглинок тяжелый твердый"
    yield listed("thawed", "summary", "xlsx", "Ведомость физических свойств талых грунтов", spec, rows, "lab.name")
    spec = (
        f"{WHO}|w_tot/100=Влажность, д.е.>суммарная Wtot|w_m/100=Влажность, д.е.>между ледяных включений Wm"
        "|w_i/100=Влажность, д.е.>за счет ледяных включений Wi|w_w/100=Влажность, д.е.>за счет незамерзшей воды Ww"
        "|wL/100=Пластичность, д.е.>WL|wP/100=Пластичность, д.е.>Wp|Ip/100=Пластичность, д.е.>Jp"
        "|rho=Плотность, г/см3>мерзлого грунта ρf|rho_d=Плотность, г/см3>сухого мерзлого грунта ρdf"
        "|rho_s=Плотность, г/см3>частиц ρs|e=Коэф. пористости ef|i_tot=Льдистость, д.е.>суммарная itot"
        f"|i_i=Льдистость, д.е.>за счет видимых включений ii|_freezing=Т-ра начала замерзания Tbf, °С|{NAME}"
    )
    rows = [frozen(at, chance) for at in range(16, 28)]
    yield listed("permafrost", "frozen", "xls", "Сводная ведомость физических свойств ММГ", spec, rows)
    spec = (
        f"{WHO}|t=Т-ра грунта, °С|texture=Криотекстура|w_tot=Wtot, %|w_m=Wm, %|w_ic=Wic, %|w_w=Ww, %|wL=WL, %|wP=Wp, %"
        "|rho=ρf, г/см³|rho_d=ρdf, г/см³|i_i=ii, д.е.|_heat=λf, Вт/(м·°С)"
    )
    rows = [frozen(at, chance) for at in range(28, 36)]
    yield listed("cores", "frozen", "pdf", "Результаты исследований монолитов мерзлых грунтов", spec, rows)
    rows = []
    for at in range(8):
        ash, Ddp = round(chance.uniform(4, 12), 1), chance.randint(26, 39) if at % 2 else chance.randint(9, 16)
        w, rho = chance.randint(520, 880), round(chance.uniform(0.96, 1.0), 2)
        row = taken(at * 4, chance) | {
            "w": w,
            "rho": rho,
            "rho_d": round(rho / (1 + w / 100), 2),
            "ash": ash,
            "Ddp": Ddp,
        }
        row |= {"Iom": round(1 - ash / 100, 3), "pH": round(chance.uniform(3.6, 4.8), 1), "_bog": "II"}
        rows.append(row | {"claimed_name": f"Торф {'средне' if at % 2 else 'слабо'}разложившийся"})
    spec = (
        f"{WHO}|w/100=Влажн. прир., д.е.|rho=Плотн. торфа, г/см3|rho_d=Плотн. скелета, г/см3|ash=Зольность Das, %"
        f"|Iom=Отн. содерж. орг. в-ва Ir, д.е.|Ddp=Степ. разлож. Ddp, %|pH=рН|_bog=Тип болота по проходимости|{NAME}"
    )
    yield listed("peat", "summary", "docx", "Ведомость свойств торфов по трассе газосборного коллектора", spec, rows)
    rows = []
    for at in range(40, 50):
        dusty = at % 3 == 0
        shares = [
            round(chance.uniform(*span), 1) for span in ((0.1, 0.6), (1, 3), (12, 22), (35, 42) if dusty else (67, 72))
        ]
        row = {
            f"grains:{size}": share for size, share in zip(SIEVES, [*shares, round(100 - sum(shares), 1)], strict=True)
        }
        row |= {"_k": round(chance.uniform(0.6, 1.2) * (1 if dusty else 4), 1), "w": round(chance.uniform(9, 21), 1)}
        rows.append(taken(at, chance) | row | {"claimed_name": "Песок пылеватый" if dusty else "Песок мелкий"})
    sizes = "|".join(f"grains:{size}=Грансостав в %, размер частиц в мм>{size.replace('.', ',')}" for size in SIEVES)
    spec = f"{WHO}|{sizes}|w/100=W, д.е.|_k=Кф, м/сут|{NAME}"
    yield listed("quarry", "grading", "xlsx", "Ситовой анализ песков карьера № 6 (с промывкой водой)", spec, rows)
    rows = []
    for at in range(52, 59):
        Rc = round(chance.uniform(20, 42), 1)
        dry = round(Rc / chance.uniform(0.55, 0.7), 1)
        row = taken(at, chance) | {
            "Rc": Rc,
            "Rc_dry": dry,
            "k_sof": round(Rc / dry, 2),
            "rho": round(2.3 + Rc / 300, 2),
        }
        rows.append(row | {"claimed_name": "Песчаник средней прочности размягчаемый"})
    rows[3]["k_sof"] = 0.36
    spec = (
        f"{WHO}|rho=Плотн., г/см3|Rc_dry=Прочность на одноосное сжатие, МПа>возд.-сух."
        f"|Rc=Прочность на одноосное сжатие, МПа>водонас.|k_sof=Коэф. размягч. Ksof|{NAME}"
    )
    yield listed(
        "bedrock", "rock", "docx", "Испытания керна коренных пород после оттаивания", spec, rows, "lab.reported"
    )


def mechanics(chance: random.Random) -> Iterator[Document]:
    head = "sample=Лабораторный №|borehole=Скважина №|depth=Глубина отбора, м|element=ИГЭ"
    body = "w/100=W, д.е.|wL/100=WL, д.е.|wP/100=Wp, д.е.|Ip/100=Jp, д.е.|IL=JL|rho=ρ, г/см3|rho_s=ρs, г/см3|e=е"
    row = thawed(61, chance)
    curve = ((0.05, 0.014), (0.1, 0.024), (0.2, 0.04), (0.3, 0.053), (0.4, 0.064))
    steps = [
        {"p": p, "strain": s, "e": round(row["e"] - s * (1 + row["e"]), 3), "_h": round(25 * s, 3)} for p, s in curve
    ]
    row["Eoed"], result = 6.25, "Eoed=Одометрический модуль в интервале 0,1-0,2 МПа, МПа"
    spec = "p=Нагрузка Р, МПа|_h=Осадка Δh, мм|strain=Относит. сжатие ε, д.е.|e=Коэф. пористости е"
    parts = [FIRM, "Паспорт компрессионного испытания талого грунта (ГОСТ 12248.4-2020)", card(head, row, 2)]
    parts += ["Физические свойства до опыта", table(body, [row]), "Высота кольца 25 мм", table(spec, steps)]
    truth = {
        "samples": held(f"{head}|{body}|{result}", [row]),
        "compression_steps": held(spec, steps, sample=row["sample"]),
    }
    yield made("oedometer", "protocol", "pdf", [*parts, card(result, row), SIGNED], **truth)
    row = thawed(66, chance)
    steps, result = sheared(row, chance), "phi=Угол внутр. трения φ, град|c/1000=Уд. сцепление С, МПа"
    parts = [FIRM, SITE, "Паспорт испытания на одноплоскостной срез", "", card(f"{head}|{body}|{NAME}", row), ""]
    parts += [
        table("sigma=Верт. нагрузка σ, МПа|tau=Сдвигающее напряжение τ, МПа", steps),
        "",
        card(result, row),
        SIGNED,
    ]
    yield made(
        "shear", "protocol", "xlsx", parts, samples=held(f"{head}|{body}|{NAME}|{result}", [row]), shear_steps=steps
    )
    rows = [thawed(at, chance) for at in range(68, 75)]
    steps = [step for row in rows for step in sheared(row, chance)]
    taus = "|".join(f"_tau{at}=Сопротивление срезу τ, МПа, при σ, МПа>0,{at + 1}" for at in range(3))
    spec = f"{WHO}|w/100=W до опыта, д.е.|{taus}|{result}"
    parts = [SITE, "Ведомость сдвиговых испытаний грунтов таликовой зоны", table(spec, rows), "", SIGNED]
    yield made("shears", "steps", "xls", parts, samples=held(spec, rows), shear_steps=steps)
    spec = (
        "element=№ ИГЭ|claimed_name=Наименование грунта|w/100=Wn, д.е.|e=е, д.е.|rho=Плотность, г/см3>ρн"
        "|rho2=Плотность, г/см3>ρII (α=0,85)|rho1=Плотность, г/см3>ρI (α=0,95)|c=Сцепление, кПа>Сн"
        "|c2=Сцепление, кПа>СII (α=0,85)|c1=Сцепление, кПа>СI (α=0,95)|phi=Угол внутр. трения, град>φн"
        "|phi2=Угол внутр. трения, град>φII (α=0,85)|phi1=Угол внутр. трения, град>φI (α=0,95)"
        "|E=Модуль деформации Е, МПа"
    )
    values = (
        ("203", "Суглинок тугопластичный", 24.5, 0.72, 1.95, 1.93, 1.92, 23, 21, 20, 21, 20, 19, 14),
        ("204", "Суглинок мягкопластичный", 28.4, 0.82, 1.91, 1.89, 1.88, 17, 15, 14, 17, 16, 15, 9),
        ("307", "Супесь пластичная", 21.0, 0.65, 1.96, 1.94, 1.93, 13, 12, 11, 24, 23, 22, 16),
    )
    keys = [key.partition("/")[0] for key, _, _ in columns(spec)]
    rows = [dict(zip(keys, line, strict=True)) for line in values]
    stated = [
        {"element": row["element"], "property": key, "normative": row[key]}
        | ({"design_085": row[f"{key}2"], "design_095": row[f"{key}1"]} if f"{key}1" in row else {})
        for row in rows
        for key in ("w", "e", "rho", "c", "phi", "E")
    ]
    parts = ["Таблица 6.3 – Нормативные и расчетные характеристики талых грунтов", table(spec, rows)]
    parts += ["Примечание – Грунты основания используются по принципу II (СП 25.13330.2020)."]
    yield made("design", "statistics", "docx", parts, stated=stated, elements=held(f"element=|{NAME}", rows))


def field(chance: random.Random) -> Iterator[Document]:
    soils = (
        ("bIV", "101", "Торф бурый среднеразложившийся, мерзлый, с корнями кустарничков"),
        ("laIII", "214", "Суглинок серый мерзлый льдистый, криотекстура сетчатая, шлиры льда до 8 мм"),
        ("laIII", "312", "Супесь серая мерзлая слабольдистая, криотекстура слоистая"),
        ("mII", "441", "Песок мелкий светло-серый твердомерзлый, криотекстура массивная"),
    )

    def drilled(number: int) -> tuple[Truth, list[Truth]]:
        hole = {"borehole": f"К14-{number}", "elevation": round(chance.uniform(41, 46), 2), "final_depth": 15.0}
        hole |= {
            "date": date(2024, 3, 3 + number),
            "_rig": "УРБ-2А2 на МТ-ЛБ",
            "_thaw": round(chance.uniform(0.5, 1.4), 1),
        }
        hole |= {"x": round(chance.uniform(7512100, 7512500), 2), "y": round(chance.uniform(4438200, 4438700), 2)}
        edges, rows = [0.0, *(round(mean + chance.uniform(-0.3, 0.3), 1) for mean in (0.8, 4.5, 9.2)), 15.0], []
        for at, (age, element, text) in enumerate(soils):
            top, bottom = edges[at : at + 2]
            row = {
                "borehole": hole["borehole"],
                "layer": str(at + 1),
                "age": age,
                "element": element,
                "description": text,
            }
            row |= {
                "top": top,
                "bottom": bottom,
                "thickness": round(bottom - top, 1),
                "_core": chance.choice((85, 90, 100)),
            }
            rows.append(row | {"base_elevation": round(hole["elevation"] - bottom, 2)})
        return hole, rows

    hole, rows = drilled(2)
    head = "borehole=Скважина №|date=Дата проходки|elevation=Абс. отм. устья, м|final_depth=Забой, м"
    head += "|_rig=Станок|_thaw=СТС, м"
    spec = (
        "layer=№ слоя|age=Геол. индекс|bottom=Подошва слоя, м>глубина|base_elevation=Подошва слоя, м>абс. отм."
        "|thickness=Мощн., м|description=Литологическое и мерзлотное описание|element=ИГЭ|_core=Выход керна, %"
    )
    parts = [
        FIRM,
        "Геокриологическая колонка",
        card(head, hole, 2),
        table(spec, rows),
        "Подземные воды не встречены",
        PARTY,
    ]
    yield made("column", "log", "pdf", parts, boreholes=held(head, [hole]), layers=held(spec, rows, borehole="К14-2"))
    rows = [row for number in (5, 6, 7) for row in drilled(number)[1]]
    spec = "borehole=№ скв.|top=Интервал, м>от|bottom=Интервал, м>до|thickness=Мощн., м"
    spec += "|element=ИГЭ|description=Описание керна"
    grid = table(spec, rows)
    for at, line in enumerate(grid[2:]):
        line[0] = None if at % 4 else Merged(line[0], rows=4)
    yield made("journal", "log", "xlsx", [SITE, "Послойное описание скважин", grid, "", PARTY], layers=held(spec, rows))
    rows = [drilled(at)[0] | {"_no": at, "_tube": "нет" if at % 3 else "да"} for at in range(1, 13)]
    spec = (
        "_no=№ п/п|borehole=Наим. выработки|x=Х (север), м|y=Y (восток), м|elevation=Н устья, м|final_depth=Глубина, м"
        "|date=Дата проходки|_thaw=Глубина СТС, м|_tube=Термотрубка"
    )
    parts = ["Каталог координат и высот горных выработок", "Система высот Балтийская 1977 г.", table(spec, rows)]
    yield made("catalogue", "catalogue", "csv", parts, boreholes=held(spec, rows))
    point = {"point": "СЗ-9", "date": date(2024, 8, 21), "elevation": 38.62, "borehole": "К14-9", "cone_area": 10}
    head = "point=ТСЗ №|date=Дата опыта|elevation=Абс. отм., м|borehole=У скважины|cone_area=Площадь конуса, см2"
    rows = [
        {
            "depth": round(at / 5, 1),
            "qc": round(chance.uniform(1, 1.8) * (1 if at < 14 else 5), 2),
            "fs": chance.randint(24, 58),
        }
        for at in range(1, 21)
    ]
    spec = "depth=Глуб., м|qc=Лобовое qc, МПа|fs=Боковое fs, кПа"
    parts = [FIRM, "Журнал статического зондирования", card(head, point), "", table(spec, rows), ""]
    parts += ["Опыт остановлен на кровле ММГ", PARTY]
    yield made("cone", "sounding", "xls", parts, cpt=[point], cpt_readings=held(spec, rows, point="СЗ-9"))
    point = {"point": "ДЗ-3", "date": date(2024, 8, 27), "elevation": 45.1, "hammer_mass": 60, "drop_height": 80}
    head = "point=Точка №|date=Дата опыта|elevation=Абс. отм., м|hammer_mass=Молот, кг|drop_height=Высота сброса, см"
    rows, depth = [], 50
    for _ in range(16):
        depth += (h := chance.randint(10, 15))
        rows.append({"depth": depth / 100, "blows": chance.randint(5, 10), "h": h})
    spec = "depth=Глубина конуса, м|blows=Ударов в залоге|h=Погружение за залог, см"
    parts = ["Журнал динамического зондирования отсыпки куста № 14", card(head, point), "", table(spec, rows), PARTY]
    yield made("hammer", "sounding", "csv", parts, dp=[point], dp_readings=held(spec, rows, point="ДЗ-3"))


def foreign(chance: random.Random) -> Iterator[Document]:
    def other(name: str, form: str, title: str, head: str, rows: Grid) -> Document:
        return made(name, FOREIGN, form, [FIRM, title, "", [[*map(Caption, head.split("|"))], *rows]])

    snow = [(at, chance.randint(35, 90), round(chance.uniform(0.22, 0.36), 2)) for at in range(10)]
    rows = [[f"ПК{at * 5}", height, rho, round(10 * height * rho), "тундра"] for at, height, rho in snow]
    head = "Пикет|Высота снега, см|Плотность, г/см3|Запас воды, мм|Ландшафт"
    yield other("snow", "xlsx", "Ведомость маршрутной снегосъемки", head, rows)
    spans = ((5.4, 6.6), (12, 40), (3, 12), (2, 9), (3, 10), (0.4, 3))
    rows = [[f"В-{at}", f"озеро б/н № {at}", *(round(chance.uniform(*s), 1) for s in spans)] for at in range(1, 7)]
    head = "№ пробы|Место отбора|рН|HCO3, мг/дм3|Cl, мг/дм3|SO4, мг/дм3|Ca, мг/дм3|Fe общ., мг/дм3"
    yield other("lakes", "pdf", "Химический анализ поверхностных вод", head, rows)
    works = (("Бурение колонковое", "п.м", 180, 4200), ("Отбор мерзлых монолитов", "шт.", 46, 950))
    works += (("Суммарная влажность", "опр.", 92, 380), ("Плотность мерзлого грунта", "опр.", 46, 610))
    rows = [[*work, work[2] * work[3]] for work in works]
    rows.append(["Итого без НДС", None, None, None, sum(row[4] for row in rows)])
    yield other("estimate", "xls", "Исполнительная смета № 2", "Вид работ|Ед. изм.|Объем|Цена, руб.|Сумма, руб.", rows)
    rows = [[f"Л-{at}", 20 * at, round(chance.uniform(1.5, 4.2), 1), chance.randint(78, 110), 20] for at in range(1, 9)]
    head = "№ лунки|От левого берега, м|Глубина воды, м|Толщина льда, см|Допустимая нагрузка, т"
    yield other("crossing", "docx", "Акт промеров ледовой переправы автозимника", head, rows)
    runs = [(day, chance.randint(18, 70)) for day in range(4, 14)]
    rows = [[date(2024, 3, day), "МТ-ЛБ", km, round(km * 1.2, 1), -chance.randint(18, 37)] for day, km in runs]
    head = "Дата|Техника|Пробег, км|Расход ДТ, л|Температура воздуха, °С"
    yield other("fuel", "csv", "Отчет о расходе ГСМ полевой партии № 3", head, rows)


def documents() -> Iterator[Document]:
    for seed, group in enumerate((summaries, mechanics, field, foreign), 140):
        yield from group(random.Random(seed))
