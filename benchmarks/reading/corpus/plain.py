"""Plain tables with their derived columns, which prove one another whatever their captions say."""

import random
from collections.abc import Iterator

from benchmarks.reading.documents import Caption, Document, Grid, Truth

CAPTIONS = {
    "sample": "№ пробы",
    "borehole": "Скважина",
    "depth": "Глубина отбора, м",
    "w": "Влажность, %",
    "wL": "Граница текучести, %",
    "wP": "Граница раскатывания, %",
    "Ip": "Число пластичности, %",
    "IL": "Показатель текучести",
    "rho": "Плотность, г/см³",
    "rho_d": "Плотность сухого грунта, г/см³",
    "rho_s": "Плотность частиц, г/см³",
    "e": "Коэффициент пористости",
    "n": "Пористость, %",
    "Sr": "Степень влажности",
}


def loam(number: int, chance: random.Random) -> Truth:
    wP, Ip = round(chance.uniform(16, 22), 1), round(chance.uniform(9, 16), 1)
    w = round(wP + Ip * chance.uniform(0.05, 0.7), 1)
    rho_s = round(chance.uniform(2.69, 2.74), 2)
    rho = round(rho_s * (1 + w / 100) / (1 + w / 100 * rho_s / chance.uniform(0.78, 0.97)), 2)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    return {
        "sample": str(200 + number),
        "borehole": f"С-{1 + number // 4}",
        "depth": round(1 + number % 4 * 1.6 + chance.random(), 1),
        "w": w,
        "wL": round(wP + Ip, 1),
        "wP": wP,
        "Ip": Ip,
        "IL": round((w - wP) / Ip, 2),
        "rho": rho,
        "rho_d": round(rho_d, 2),
        "rho_s": rho_s,
        "e": round(e, 3),
        "n": round(100 * e / (1 + e), 1),
        "Sr": round(w / 100 * rho_s / e, 2),
    }


def summary(seed: int, size: int = 12) -> Document:
    chance = random.Random(seed)
    rows = [loam(number, chance) for number in range(size)]
    grid: Grid = [[*map(Caption, CAPTIONS.values())], *([*row.values()] for row in rows)]
    sheets = {"Лист1": ["Ведомость физических свойств грунтов", grid]}
    return Document(f"summary-{seed}", "summary", ("xlsx", "xls", "csv", "docx", "pdf"), sheets, {"samples": rows})


def documents() -> Iterator[Document]:
    yield summary(1)
    yield summary(2, size=5)
