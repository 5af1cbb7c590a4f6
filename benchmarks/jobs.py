"""Made-up data of any size, and the reference job done in each of the ways that are compared."""

from pathlib import Path

import numpy as np
import pandas as pd

import grunt_rules
from grunt_rules.checking.pipeline import finished
from grunt_rules.config.settings import Settings
from grunt_rules.dataset.programmatic import read_frames
from grunt_rules.language.loader import load

WRONG_NAMES = 0.02
RANGES = {
    "w": (0, 200),
    "wL": (10, 200),
    "wP": (5, 100),
    "rho": (1, 2.6),
    "rho_s": (2.4, 2.9),
    "Ip": (0, 100),
    "IL": (-5, 5),
    "e": (0.2, 3),
    "Sr": (0, 1.05),
}


def samples(size: int, failing: float = 0.01) -> pd.DataFrame:
    """Clayey soils, of which a share hold more water than their pores can."""
    random = np.random.default_rng(1)
    plastic, index = random.uniform(14, 26, size), random.uniform(3, 30, size)
    water, particles = plastic + index * random.uniform(-0.2, 1.1, size), random.uniform(2.66, 2.76, size)
    saturation = np.where(
        random.random(size) < failing, random.uniform(1.15, 1.5, size), random.uniform(0.6, 0.97, size)
    )
    density = particles * (1 + water / 100) / (1 + water / 100 * particles / saturation)
    limits = {"w": water, "wL": plastic + index, "wP": plastic}
    return pd.DataFrame(limits).round(1).assign(rho=density.round(2), rho_s=particles.round(2))


def laboratory(count: int, elements: int) -> pd.DataFrame:
    """Stiff loams, a few of them called soft."""
    random, number = np.random.default_rng(1), np.arange(count)
    plastic, index = random.normal(19, 0.7, count).round(1), random.uniform(12.5, 15.5, count).round(1)
    names = np.array(["Суглинок тугопластичный", "Суглинок мягкопластичный"], object)
    return pd.DataFrame(
        {
            "Лаб. №": number + 1,
            "Скважина": np.array([f"С-{each + 1}" for each in range(count // 20 + 1)], object)[number // 20],
            "Глубина отбора, м": (number % 20 + 1) / 2,
            "ИГЭ": number * elements // count + 1,
            "Наименование грунта": names[(random.random(count) < WRONG_NAMES).astype(int)],
            "Влажность, %": (plastic + index * random.uniform(0.3, 0.45, count)).round(1),
            "Граница текучести, %": (plastic + index).round(1),
            "Граница раскатывания, %": plastic,
            "Плотность, г/см³": random.normal(1.92, 0.02, count).round(2),
            "Плотность частиц, г/см³": random.normal(2.71, 0.01, count).round(2),
        }
    )


def soundings(count: int, readings: int = 500) -> pd.DataFrame:
    random = np.random.default_rng(2)
    cone = np.exp(1 + random.normal(0, 0.03, (count, readings)).cumsum(axis=1)).ravel()
    return pd.DataFrame(
        {
            "point": np.repeat([f"P{number}" for number in range(count)], readings),
            "depth": np.tile(np.arange(1, readings + 1) * 0.05, count).round(2),
            "qc": cone.round(2),
            "fs": (cone * random.uniform(15, 25, len(cone))).round(),
        }
    )


def derive(frame: pd.DataFrame) -> dict[str, np.ndarray]:
    columns = {name: frame[name].to_numpy() for name in frame}
    water = columns["w"] / 100
    columns["Ip"] = columns["wL"] - columns["wP"]
    columns["IL"] = (columns["w"] - columns["wP"]) / columns["Ip"]
    columns["e"] = columns["rho_s"] * (1 + water) / columns["rho"] - 1
    columns["Sr"] = water * columns["rho_s"] / columns["e"]
    return columns


def with_numpy(frame: pd.DataFrame) -> int:
    columns = derive(frame)
    index, liquidity = columns["Ip"].round(9), columns["IL"].round(9)
    columns["soil"] = np.select([index < 1, index <= 7, index <= 17], [0, 1, 2], 3)
    columns["consistency"] = np.select(
        [liquidity < 0, *(liquidity <= top for top in (0.25, 0.5, 0.75, 1))], range(5), 5
    )
    failures = [np.flatnonzero((columns[name] < low) | (columns[name] > high)) for name, (low, high) in RANGES.items()]
    return sum(map(len, [*failures, np.flatnonzero(columns["wL"] < columns["wP"])]))


def with_pandera(derived: pd.DataFrame) -> int:
    """The checks only, on columns that are already derived."""
    import pandera.pandas as pa

    columns = {name: pa.Column(float, pa.Check.in_range(*ends)) for name, ends in RANGES.items()}
    try:
        pa.DataFrameSchema(columns, pa.Check(lambda rows: rows["wL"] >= rows["wP"])).validate(derived, lazy=True)
    except pa.errors.SchemaErrors as errors:
        return len(errors.failure_cases)
    return 0


def with_our_language(frame: pd.DataFrame) -> int:
    book = load("reference", base=Path(__file__).parent / "reference")
    run = finished(book, read_frames({"samples": frame}, book, Settings()), Settings(), "en")
    for name in ("soil", "consistency"):
        run.values(book.tables["samples"].quantities[name])
    return len(grunt_rules.Result(run).findings)


def with_all_packs(frame: pd.DataFrame, table: str = "samples") -> int:
    return len(grunt_rules.check({table: frame}).findings)
