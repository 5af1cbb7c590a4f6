"""A regional survey company on the Volga, with old templates edited by many hands (made up, model-labelled)."""

from collections.abc import Iterator
from datetime import date
from math import atan, degrees
from random import Random
from statistics import linear_regression, mean, stdev

from benchmarks.reading.documents import FOREIGN, Caption, Document, Grid, Merged, Part, Truth

FIRM = "ООО «Средневолжсельизыскания». Отдел инженерной геологии"
SIGNED = "Составил ______________      Проверил ______________      Зав. лабораторией ______________"
PERCENTS = ("w", "wL", "wP", "Ip")
SOILS = {  # wP, Ip, IL, Sr, particle density, name
    "1": (18, 12, -0.25, 0.58, 2.71, "суглинок твердый"),
    "2": (18, 14, 0.38, 0.88, 2.72, "суглинок тугопластичный"),
    "3": (23, 22, 0.13, 0.92, 2.74, "глина полутвердая"),
    "4": (16, 5, 0.5, 0.78, 2.69, "супесь пластичная"),
}


def header(spec: str) -> tuple[list[str], Grid]:
    """Keys and header rows from "key=Caption|key=Group>Caption". A key that starts with _ is no field."""
    keys, texts = zip(*(column.split("=", 1) for column in spec.split("|")), strict=True)
    paths = [text.split(">", 1) for text in texts]
    if all(len(path) == 1 for path in paths):
        return [*keys], [[*map(Caption, texts)]]
    top, tops = [], [path[0] for path in paths]
    for i, path in enumerate(paths):
        if len(path) == 1:
            top.append(Merged(Caption(path[0]), rows=2))
        else:
            top.append(None if path[0] in tops[:i] else Merged(Caption(path[0]), columns=tops.count(path[0])))
    return [*keys], [top, [Caption(path[1]) if len(path) > 1 else None for path in paths]]


def table(spec: str, rows: list[dict], numbered=False, fractions=(), once=(), blank=None) -> tuple[Grid, list[Truth]]:
    """A table and its truth. Keys in `fractions` are printed as fractions, and those in `once` when they change."""
    keys, grid = header(spec)
    if numbered:
        grid.append([*range(1, len(keys) + 1)])
    for i, row in enumerate(rows):
        shown = {**row, "_no": i + 1, **{key: round(row[key] / 100, 3) for key in fractions if key in row}}
        shown |= {key: None for key in once if i and rows[i - 1][key] == row[key]}
        grid.append([shown.get(key, blank) for key in keys])
    return grid, [{key: row[key] for key in keys if key in row and key[0] != "_"} for row in rows]


def labels(spec: str, row: dict) -> tuple[Grid, Truth]:
    keys, (captions,) = header(spec)
    grid = [[caption, row[key]] for key, caption in zip(keys, captions, strict=True)]
    return grid, {key: row[key] for key in keys if key[0] != "_"}


def made(name: str, kind: str, form: str, parts: list[Part], truth=None, faults=()) -> Document:
    return Document(f"regional-{name}", kind, (form,), {"Лист1": parts}, truth or {}, faults)


def soils(seed: int, elements: str) -> list[dict]:
    chance, rows = Random(seed), []
    for i, element in enumerate(elements):
        wP, Ip, IL, Sr, rho_s, name = SOILS[element]
        wP, Ip = round(wP + chance.uniform(-1, 1), 1), round(Ip + chance.uniform(-1, 1), 1)
        w = round(wP + Ip * (IL + chance.uniform(-0.06, 0.06)), 1)
        rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / (Sr + chance.uniform(-0.03, 0.03))), 2)
        rho_d = rho / (1 + w / 100)
        e = rho_s / rho_d - 1
        row = {"sample": str(seed * 37 + i), "borehole": str(1 + i // 4), "element": element, "claimed_name": name}
        row |= {
            "depth": round(1.2 + i % 4 * 1.8 + chance.random(), 1),
            "w": w,
            "wL": round(wP + Ip, 1),
            "wP": wP,
            "Ip": Ip,
        }
        row |= {"IL": round((w - wP) / Ip, 2), "rho": rho, "rho_s": rho_s, "rho_d": round(rho_d, 2), "e": round(e, 3)}
        row |= {"n": round(100 * e / (1 + e), 1), "Sr": round(w / 100 * rho_s / e, 2), "_full": round(e / rho_s, 2)}
        row["_span"] = f"{row['depth']:.1f}-{row['depth'] + 0.2:.1f}".replace(".", ",")
        rows.append(row)
    return rows


def sheared(row: dict) -> list[Truth]:
    """Shear steps, whose c and φ go into the row."""
    chance, sigmas = Random(row["sample"]), (0.1, 0.2, 0.3)
    c, tan = (0.045, 0.32) if row["element"] == "3" else (0.022, 0.38)
    taus = [round(c + tan * sigma + chance.uniform(-0.004, 0.004), 3) for sigma in sigmas]
    slope, intercept = linear_regression(sigmas, taus)
    row |= {"c": round(intercept * 1000), "_c": round(intercept, 3), "phi": round(degrees(atan(slope)))}
    row |= {f"_tau{i}": tau for i, tau in enumerate(taus)}
    return [{"sample": row["sample"], "sigma": sigma, "tau": tau} for sigma, tau in zip(sigmas, taus, strict=True)]


def summaries() -> Iterator[Document]:
    spec = (
        "_no=№№ п/п|sample=Лаб. №№|borehole=№№ выраб.|depth=Глуб. взятия обр., м|w=Естеств. влажн., д.ед.|"
        "wL=Пределы пластичности>верхний Wт|wP=Пределы пластичности>нижний Wр|Ip=Число пласт. Мр|IL=Консис-тенция В|"
        "rho_s=Уд. вес, г/см3|rho=Объемный вес, г/см3>влажного грунта|rho_d=Объемный вес, г/см3>скелета|"
        "n=Порис-тость, %|e=Коэф. порист.|Sr=Степень влажн. G|claimed_name=Номенклатура грунта"
    )
    grid, rows = table(spec, soils(3, "112312231233"), numbered=True, fractions=PERCENTS, once=("borehole",))
    parts = ["Форма № 7", FIRM, "ВЕДОМОСТЬ лабораторных анализов грунтов", "Объект: коровник на 400 голов", grid]
    yield made("cowshed", "summary", "xls", [*parts, "", SIGNED], {"samples": rows})

    rows = soils(5, "1223142312")
    for row in rows[::2]:
        sheared(row)
        row["E"] = round(9 / row["e"], 1)
    for row in rows:
        row["_hcl"] = "вскип." if row["element"] == "1" else "нет"
    rows[5]["claimed_name"] = "суглинок мягкопластичный"
    spec = (
        "sample=№ монолита|borehole=Место отбора>скв.|depth=Место отбора>глуб., м|element=№ ИГЭ|"
        "w=Влажность, %>прир.|wL=Влажность, %>на гр. текуч.|wP=Влажность, %>на гр. раскат.|Ip=Jp, %|IL=JL|"
        "rho=Плотность, т/м3>прир. сложения|rho_d=Плотность, т/м3>в сухом сост.|rho_s=Плотность, т/м3>частиц|"
        "e=Коэф-т пористости|Sr=Коэф-т водонас.|_full=Полная влагоемк., д.е.|phi=Угол вн. трения, град.|"
        "c=Сцепление, кПа|E=Модуль деф., МПа|_hcl=Реакция с HCl|claimed_name=Наимен. грунта по ГОСТ 25100-2020"
    )
    grid, rows = table(spec, rows, blank="-")
    parts = ["Приложение Ж", "Школа на 220 мест. Таблица физико-механических свойств грунтов", grid, SIGNED]
    yield made("school", "summary", "xlsx", parts, {"samples": rows}, ("lab.name",))

    rows = soils(7, "14231223")
    for i, row in enumerate(rows):
        row["_pole"] = f"оп. {12 + i // 4 * 9}"
        for key in ("rho", "rho_d", "e") if i % 3 == 1 else ():
            del row[key]
        row["_kind"] = "мон." if "rho" in row else "нар."
    spec = (
        "_pole=№ опоры|borehole=№ скв|depth=Гл. отб. м|sample=Ан. №|_kind=Вид обр.|w=We %|wL=Wт %|wP=Wр %|"
        "Ip=Ч.пл.|IL=Пок. конс.|rho=Плотн. г/куб.см|rho_d=Плотн. скел. г/куб.см|rho_s=Плотн. част. г/куб.см|"
        "e=К пор.|claimed_name=Грунт"
    )
    grid, rows = table(spec, rows)
    yield made("line", "summary", "csv", ["ВЛ-35 кВ. Результаты анализов по трассе", grid], {"samples": rows})

    chance, rows = Random(9), soils(9, "4" * 7)
    sizes = ("2-1", "1-0.5", "0.5-0.25", "0.25-0.1", "0.1-0.05", "<0.05")
    for i, row in enumerate(rows):
        shares = [
            round(x * chance.uniform(0.93, 1.07), 1) for x in ((3, 14, 45, 28, 6) if i % 2 else (1, 4, 24, 56, 9))
        ]
        shares[3] = round(shares[3] + 96 - sum(shares) + chance.uniform(-1, 1), 1)
        row |= {f"grains:{size}": x for size, x in zip(sizes, [*shares, round(100 - sum(shares), 1)], strict=True)}
        row |= {"claimed_name": "песок средней крупности" if i % 2 else "песок мелкий", "_dry": 32 + i % 3, "_wet": 28}
    spec = "sample=Лаб. №|borehole=Наимен. и № выработки|depth=Глубина, м|"
    spec += "".join(f"grains:{s}=Мехсостав в % при диаметре частиц в мм>{s.replace('.', ',')}|" for s in sizes)
    spec += "_dry=Угол откоса, град>сухого|_wet=Угол откоса, град>под водой|claimed_name=Название грунта"
    grid, rows = table(spec, rows, numbered=True)
    parts = [FIRM, "Ведомость механического анализа песков (ситовой, с промывкой)", "Насосная станция орошения", grid]
    yield made("sands", "grading", "docx", [*parts, SIGNED], {"samples": rows})


def tests() -> Iterator[Document]:
    (row,) = soils(11, "2")
    steps = sheared(row)
    head, first = labels("sample=Лабор. номер|borehole=Скважина №|depth=С глубины, м|claimed_name=Грунт", row)
    spec = (
        "w=Влажн. до опыта, д.е.|wL=Предел текуч., д.е.|wP=Предел раскат., д.е.|Ip=Число пластичн., д.е.|"
        "IL=Консистенция|rho=Объемн. масса, г/см3|rho_s=Плотн. частиц, г/см3|e=Коэф. порист."
    )
    body, (second,) = table(spec, [row], fractions=PERCENTS)
    grid, _ = table("_no=№ кольца|sigma=Вертик. нагрузка Р, МПа|tau=Сдвигающее усилие τ, МПа", steps)
    foot, _ = labels("phi=Угол внутр. трения, град.|_c=Сила сцепления С, МПа", row)
    parts = [FIRM, "ПАСПОРТ испытания грунта на сдвиг", head, body, "Прибор ГГП-30. Срез медленный", grid, foot]
    truth = {"samples": [first | second | {"c": row["c"], "phi": row["phi"]}], "shear_steps": steps}
    yield made("shear-card", "protocol", "docx", [*parts, SIGNED], truth)

    (row,) = soils(13, "3")
    steps = [
        {
            "sample": row["sample"],
            "p": p,
            "strain": s,
            "e": round(row["e"] - s * (1 + row["e"]), 3),
            "_h": round(25 * s, 3),
        }
        for p, s in ((0.05, 0.007), (0.1, 0.013), (0.2, 0.023), (0.3, 0.031), (0.4, 0.038))
    ]
    spec = (
        "sample=Монолит №|borehole=Выработка|depth=Глубина взятия, м|claimed_name=Наименование грунта|"
        "w=Естественная влажность, %|wL=Верхний предел пластичности, %|wP=Нижний предел пластичности, %|"
        "rho=Объемный вес, г/см3|rho_d=Объемный вес скелета, г/см3|rho_s=Плотность мин. части, г/см3|"
        "e=Нач. коэф. пористости|Sr=Степень влажности|_ring=Высота кольца, мм"
    )
    head, first = labels(spec, row | {"_ring": 25})
    grid, _ = table("p=Нагрузка, МПа|_h=Осадка, мм|strain=Относит. сжатие Δh/h|e=Коэф. пористости", steps)
    foot, last = labels("Eoed=Модуль одометрич. в инт. 0,1-0,2 МПа, МПа", {"Eoed": 10.0})
    steps = [{key: value for key, value in step.items() if key != "_h"} for step in steps]
    parts = [FIRM, "Карточка компрессионного испытания. Зерносклад", head, "", grid, "", foot, SIGNED]
    yield made("oedometer-card", "protocol", "xls", parts, {"samples": [first | last], "compression_steps": steps})

    rows = soils(15, "2233223")
    steps = [step for row in rows for step in sheared(row)]
    spec = "sample=№ обр.|borehole=№ скв.|depth=Глуб., м|element=ИГЭ|"
    spec += "".join(f"_tau{i}=Сопротивление сдвигу, МПа, при нагрузке>Р=0,{i + 1} МПа|" for i in range(3))
    grid, truth = table(spec + "phi=Параметры сдвига>φ, град|_c=Параметры сдвига>С, МПа", rows)
    truth = [known | {"c": row["c"]} for known, row in zip(truth, rows, strict=True)]
    parts = [FIRM, "ПС 110/10 кВ «Заволжская». Ведомость сдвиговых испытаний", grid, SIGNED]
    yield made("shears", "steps", "pdf", parts, {"samples": truth, "shear_steps": steps})

    rows = soils(17, "11111111")
    for i, row in enumerate(rows):
        row["eps_sl"] = round(0.034 - i % 4 * 0.006 + i // 4 * 0.002, 3)
    rows[2]["e"] = round(rows[2]["e"] + 0.1, 3)
    spec = (
        "borehole=№ шурфа|_span=Интервал отбора, м|sample=Лаб. N|w=Прир. влаж-ть, %|wL=Пластичность, %>гр. тек.|"
        "wP=Пластичность, %>гр. раск.|Ip=Пластичность, %>число|rho=ρ, г/см3|rho_s=ρs, г/см3|e=е прир.|"
        "Sr=Ст. вл.|eps_sl=Отн. просад. при Р=0,3 МПа, д.е."
    )
    grid, truth = table(spec, rows, once=("borehole",))
    truth = [known | {"depth": row["depth"]} for known, row in zip(truth, rows, strict=True)]
    parts = ["Птичник № 4. Ведомость просадочных свойств грунтов", grid, "Испытания по схеме одной кривой", SIGNED]
    yield made("collapse", "summary", "pdf", parts, {"samples": truth}, ("lab.reported",))


def statistics() -> Iterator[Document]:
    spec = (
        "sample=Лаб. №|borehole=Скв.|depth=Глуб., м|w=W ест., %|wL=W тек., %|wP=W раск., %|rho=Плотн., г/см3|e=К-т пор."
    )
    (keys, grid), samples, stated = header(spec), [], []
    everything = soils(19, "2233" * 3 + "23")
    for element in "23":
        rows = [row for row in everything if row["element"] == element]
        grid.append([Merged(f"ИГЭ-{element}. {SOILS[element][-1].capitalize()}", columns=len(keys))])
        grid += [[row[key] for key in keys] for row in rows]
        samples += [{key: row[key] for key in (*keys, "element")} for row in rows]
        found = []
        for key in keys[3:]:
            x = [row[key] for row in rows]
            known = {"element": element, "property": key, "n": len(x), "V": round(stdev(x) / mean(x), 3)}
            found.append(known | {"normative": round(mean(x), {"rho": 2, "e": 3}.get(key, 1))})
        for key, label in (("n", "Кол-во опред."), ("normative", "Нормат. знач."), ("V", "Коэф. вариации")):
            grid.append([Merged(Caption(label), columns=3), None, None, *(known[key] for known in found)])
        stated += found
    parts = [FIRM, "Детский сад. Выборка частных значений по элементам", grid, SIGNED]
    yield made("selection", "statistics", "xlsx", parts, {"samples": samples, "stated": stated})

    spec = "element=№№ ИГЭ|claimed_name=Наименование грунта|"
    for key, group in (("rho", "Плотность, т/м3"), ("c", "Уд. сцепление, кПа"), ("phi", "Угол внутр. трения, град")):
        spec += "".join(f"_{key}{i}={group}>{text}|" for i, text in enumerate(("норм.", "α=0,85", "α=0,95")))
    _, grid = header(spec + "_E=Модуль деформ. Е, МПа|_group=Группа по трудн. разработки")
    stated, elements = [], []
    for element, *values in (
        ("1", 1.83, 1.81, 1.79, 27, 24, 22, 23, 22, 21, 15, "35в"),
        ("2", 1.94, 1.92, 1.91, 22, 20, 18, 21, 20, 19, 12, "35б"),
        ("3", 1.95, 1.93, 1.92, 46, 42, 39, 18, 17, 16, 19, "8г"),
    ):
        grid.append([element, SOILS[element][-1], *values])
        elements.append({"element": element, "claimed_name": SOILS[element][-1]})
        for i, key in enumerate(("rho", "c", "phi")):
            three = zip(("normative", "design_085", "design_095"), values[3 * i : 3 * i + 3], strict=True)
            stated.append(dict(three, element=element, property=key))
        stated.append({"element": element, "property": "E", "normative": values[9]})
    parts = ["Для расчета фундаментов мехмастерской приняты нормативные и расчетные значения:", "Таблица 3", grid]
    yield made("design", "statistics", "docx", parts, {"stated": stated, "elements": elements})


def layers(hole: str, elevation: float, bottoms: tuple[float, ...]) -> list[dict]:
    texts = (
        "Суглинок желто-бурый, твердый, макропористый, с прожилками карбонатов",
        "Суглинок коричневый, тугопластичный, с пятнами ожелезнения",
        "Глина шоколадная, полутвердая, слоистая, с присыпками песка",
    )
    return [
        {
            "borehole": hole,
            "layer": str(i + 1),
            "element": str(i + 1),
            "top": top,
            "bottom": bottom,
            "description": texts[i],
        }
        | {"thickness": round(bottom - top, 1), "base_elevation": round(elevation - bottom, 2)}
        | {"age": ("dQIII", "aQIII", "mQIIIhv")[i]}
        for i, (top, bottom) in enumerate(zip((0.0, *bottoms), bottoms, strict=False))
    ]


def fieldwork() -> Iterator[Document]:
    hole = {"borehole": "14", "elevation": 62.35, "final_depth": 10.0, "date": date(2023, 6, 19), "_rig": "УГБ-1ВС"}
    spec = (
        "borehole=Скважина №|elevation=Абс. отм. устья, м|final_depth=Общая глубина, м|date=Пройдена|_rig=Станок|"
        "water_struck=Вода появилась, м|water_depth=Вода установилась, м"
    )
    head, hole = labels(spec, hole | {"water_struck": 5.6, "water_depth": 4.9})
    spec = (
        "layer=№№ слоев|age=Геол. индекс|top=Глубина залегания, м>от|bottom=Глубина залегания, м>до|"
        "thickness=Мощн., м|base_elevation=Отм. подошвы, м|description=Литологическое описание пород"
    )
    grid, rows = table(spec, layers("14", 62.35, (2.8, 6.4, 10.0)), numbered=True)
    truth = {"boreholes": [hole], "layers": [row | {"borehole": "14"} for row in rows]}
    yield made("log", "log", "pdf", [FIRM, "БУРОВОЙ ЖУРНАЛ. Водонапорная башня", head, grid], truth)

    rows = [row for i in range(4) for row in layers(str(21 + i), 70, (round(1.4 + 0.3 * i, 1), 4.5 - i / 2, 6.0))]
    spec = "borehole=№ скв.|element=№ ИГЭ|description=Описание пройденных пород|bottom=Подошва, м|thickness=Мощ-ть, м"
    grid, rows = table(spec, rows, once=("borehole",))
    yield made("line-logs", "log", "xlsx", ["Описание скважин по трассе ВЛ-10 кВ", "", grid], {"layers": rows})

    chance = Random(21)
    rows = [
        {"borehole": f"скв.{i + 1}", "x": round(412300 + chance.uniform(0, 150), 2), "final_depth": 8.0 + i % 2 * 4}
        | {"y": round(1387400 + chance.uniform(0, 150), 2), "elevation": round(chance.uniform(54, 56), 2), "_d": 127}
        | {"date": date(2022, 8, 9 + i // 3)}
        | ({"water_depth": round(chance.uniform(4, 6), 1)} if i % 4 else {})
        for i in range(8)
    ]
    spec = (
        "_no=№№ пп|borehole=Наимен. и номер выраб.|x=Координаты>Х|y=Координаты>У|elevation=Отметка устья, м|"
        "final_depth=Глуб., м|_d=Диам., мм|water_depth=УГВ устан., м|date=Дата проходки"
    )
    grid, rows = table(spec, rows, blank="не встр.")
    parts = ["КАТАЛОГ координат и высот выработок", "Система координат местная, высот Балтийская", grid]
    yield made("catalogue", "catalogue", "xls", parts, {"boreholes": rows})

    point = {"point": "3", "elevation": 48.72, "date": date(2023, 9, 5), "_rig": "СП-59"}
    head, point = labels("point=Точка зондирования №|elevation=Отм. поверхности, м|date=Дата|_rig=Установка", point)
    rows = [
        {
            "depth": round(0.2 * i, 1),
            "qc": round(chance.uniform(1.2, 1.9) + i / 15, 1),
            "fs": chance.randint(32, 58) + i,
        }
        for i in range(1, 21)
    ]
    grid, rows = table(
        "depth=Глуб. погруж., м|qc=Уд. сопротивление>лобовое, МПа|fs=Уд. сопротивление>боковое, кПа", rows
    )
    truth = {"cpt": [point], "cpt_readings": [row | {"point": "3"} for row in rows]}
    yield made("cpt", "sounding", "xlsx", [FIRM, "Журнал статического зондирования. Элеватор", head, "", grid], truth)

    rows = soils(23, "222222")
    for row in rows:
        Rc, k = round(chance.uniform(18, 34), 1), chance.uniform(0.55, 0.68)
        row |= {"Rc": Rc, "Rc_dry": round(Rc / k, 1), "k_sof": round(Rc / round(Rc / k, 1), 2)}
        row |= {"rho": round(2.2 + Rc / 150, 2), "claimed_name": "известняк средней прочности, размягчаемый"}
    spec = (
        "sample=№ обр.|borehole=Скв.|depth=Глуб., м|claimed_name=Наименование|rho=Объемн. масса, г/см3|"
        "Rc_dry=Врем. сопротивление сжатию, МПа>в возд.-сух. сост.|Rc=Врем. сопротивление сжатию, МПа>в водонас. сост.|"
        "k_sof=Коэф. размягч."
    )
    grid, rows = table(spec, rows)
    yield made(
        "limestone", "rock", "csv", ["Переход ВЛ-110 кВ, правый берег. Испытания керна", grid], {"samples": rows}
    )


def foreign() -> Iterator[Document]:
    def other(name: str, form: str, title: str, captions: str, rows: Grid) -> Document:
        return made(name, FOREIGN, form, [FIRM, title, [[*map(Caption, captions.split("|"))], *rows], SIGNED])

    works = (("Бурение скважин до 15 м", "п.м", 96, 1150), ("Отбор монолитов", "шт.", 18, 640))
    works += (("Влажность грунта", "опр.", 30, 180), ("Плотность грунта", "опр.", 18, 260))
    rows = [[i + 1, *work, work[2] * work[3]] for i, work in enumerate(works)]
    captions = "№№ пп|Виды работ|Ед. изм.|Кол-во|Цена, руб.|Стоимость, руб."
    yield other("estimate", "xls", "Исполнительная смета. Телятник", captions, rows)
    ions = (
        ("HCO3", 366, 61),
        ("Cl", 71, 35.5),
        ("SO4", 192, 48),
        ("Ca", 120, 20),
        ("Mg", 36.6, 12.2),
        ("Na+K", 69, 23),
    )
    rows = [[ion, mg, round(mg / weight, 2), round(mg / weight / 0.12, 1)] for ion, mg, weight in ions]
    yield other("water", "docx", "Химический анализ воды. Скв. 14, глубина 4,9 м", "Ионы|мг/л|мг-экв/л|% мг-экв", rows)
    rows = [[i + 1, f"ПК {2 * i}+{15 + 9 * i}", "ПБ10-1" if i % 5 else "А10-1", 2.5, 8 * i + 4] for i in range(8)]
    captions = "№ опоры|Пикет|Шифр опоры|Глубина заделки, м|Длина заземлителя, м"
    yield other("poles", "xlsx", "Ведомость опор ВЛ-10 кВ", captions, rows)
    rows = [[f"К-{i + 1}", 28, 2340 + 10 * i, 240 + 6 * i, round((240 + 6 * i) * 0.095, 1)] for i in range(6)]
    captions = "Маркировка|Возраст, сут|Плотность, кг/м3|Разруш. нагрузка, кН|Прочность, МПа"
    yield other("cubes", "pdf", "Испытание бетонных кубов 100х100х100. Силосная траншея", captions, rows)
    rows = [[f"Рп {i + 1}", 1420 + 37 * i, 1210 + 61 * i, 210 - 24 * i] for i in range(7)]
    captions = "№ точки|Отсчет задний, мм|Отсчет передний, мм|Превышение, мм"
    yield other("levelling", "csv", "Журнал технического нивелирования", captions, rows)


def documents() -> Iterator[Document]:
    for group in (summaries, tests, statistics, fieldwork, foreign):
        yield from group()
