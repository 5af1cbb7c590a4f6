"""Dumps of ТЕСТ-К2 and ТЕСТ-К4, alone and beside their exports."""

import random
from contextlib import suppress

import pytest
from making import checked, column, findings, said

from grunt_rules import InputError
from grunt_rules.formats.rigs import geo

MARK, TIME = b"\xff\xff", bytes.fromhex("153010060524")
ROWS = [(20 + at * 7 % 31, 30 + at * 11 % 37) for at in range(40)]
OTHER = [(cone + 3 * (at % 5), sleeve) for at, (cone, sleeve) in enumerate(ROWS[::-1])]


def k2(*soundings, time=TIME):
    blocks = (
        MARK + bytes([name, 30, 10]) + time + bytes(9) + MARK + b"".join(map(bytes, rows)) for name, rows in soundings
    )
    return MARK + bytes(3) + MARK + b"".join(blocks)


def k4(*rows):
    header = MARK + bytes([2, 1, 44, 50, 0]) + TIME + bytes([0, 1, 50, 20, 8, 10, 35, 3, 0, 0, 1, 2, 3]) + MARK
    return MARK + bytes(5) + MARK + header + b"".join(bytes([*cone, 1, 5, *sleeve, 0, 0, 1]) for cone, sleeve in rows)


def gxl(name, rows, date="06.05.2024", start=0):
    settings = {"numtest": name, "date": date, "scaleostria": 30, "scalemufta": 10, "deepbegin": start}
    settings |= {"stepzond": "0,1", "scale": 250, "dat": "\n".join(f"{a};{b};;;;" for a, b in rows)}
    test = "".join(f"<{tag}>{value}</{tag}>" for tag, value in settings.items())
    return f"<exportfile><object><test>{test}</test></object></exportfile>"


def readings(result, field):
    return column(result, field, "cpt_readings")


def test_k2_gives_what_its_export_gives_and_says_what_it_assumes(tmp_path):
    dump = checked(tmp_path / "a", {"a.GEO": k2((7, [*ROWS, (50, 254)]))})
    export = checked(tmp_path / "b", {"a.gxl": gxl(7, [*ROWS, (50, 250)])})
    assert dump["tables"] == export["tables"]
    assert readings(dump, "qc")[0] == pytest.approx(2.4)
    assert all(each in said(dump) for each in ("шаг 0,1 м", "350 см²", "за пределом шкалы (1)"))
    assert any("--set k2.start" in each["hint"] for each in dump["assumptions"])
    assert not any("--set" in each["message"] for each in dump["assumptions"])


def test_k4_has_its_own_depths_and_no_date(tmp_path):
    result = checked(tmp_path, {"dump.bin": k4(((0, 46), (0, 20)), ((1, 32), (1, 5)))})
    assert readings(result, "depth") == [3, 3.05]
    assert readings(result, "qc") == pytest.approx([2.3, 6.6])
    assert readings(result, "fs")[1] == pytest.approx(60)
    assert not result["tables"]["cpt"][0].get("date")
    assert "косвенным" in said(result)


def test_bytes_that_make_no_count_are_reported(tmp_path):
    result = checked(tmp_path, {"a.GEO": k4(((0, 46), (0, 20)), ((1, 200), (1, 5)))})
    assert [each["locations"][0]["row"] for each in findings(result, "input.cell")] == [2]


def test_the_user_gives_k2_its_depths(tmp_path):
    settings = '[set]\nk2.step = "0,05"\nk2.start = 1\nk2.8.start = 2.5\nk2.9.start = 4'
    result = checked(tmp_path, {"a.GEO": k2((7, ROWS[:2]), (8, OTHER[:2])), "grunt.toml": settings})
    assert readings(result, "depth") == [1, 1.05, 2.5, 2.55]
    assert said(result).count("не применено") == 1


@pytest.mark.parametrize("setting", ["step = 0", "step = 10", "start = -1", 'start = "верх"'])
def test_an_impossible_depth_is_refused(tmp_path, setting):
    with pytest.raises(InputError, match="в метрах"):
        checked(tmp_path, {"a.GEO": k2((7, ROWS)), "grunt.toml": f"[set]\nk2.{setting}"})


@pytest.mark.parametrize("export", ["0.gxl", "z/выгрузка.xml"])
@pytest.mark.parametrize(("name", "date"), [("7", "07.05.2024"), ("ТСЗ-1", "06.05.2024")])
def test_a_dump_adds_only_what_its_export_lacks(tmp_path, export, name, date):
    result = checked(tmp_path, {"a.GEO": k2((7, ROWS), (8, OTHER)), export: gxl(name, ROWS, date, start=2)})
    assert column(result, "point", "cpt") == [name, "8"]
    assert readings(result, "depth")[0] == 2
    assert not findings(result, "copy")
    assert f"прочитаны из {export}: 7" in said(result)


def test_a_namesake_is_no_twin(tmp_path):
    assert len(checked(tmp_path, {"a.GEO": k2((7, ROWS)), "a.gxl": gxl(7, OTHER)})["tables"]["cpt"]) == 2


@pytest.mark.parametrize(
    "files",
    [
        {"a.GEO": k2((7, ROWS)), "a.gxl": gxl(9, ROWS, "01.06.2024")},
        {"a.GEO": k2((7, ROWS), (8, ROWS)), "a.gxl": gxl(7, ROWS)},
    ],
)
def test_a_true_copy_is_still_found(tmp_path, files):
    assert findings(checked(tmp_path, files), "copy.sounding")


WHOLE = k2((7, ROWS), (8, OTHER))


@pytest.mark.parametrize(
    ("content", "points", "words"),
    [
        (WHOLE[:-1], ["7", "8"], "обрывается"),
        (WHOLE[:40] + WHOLE[41:], ["8"], "зондирование 7 не прочитано"),
        (WHOLE[:27] + b"\0" + WHOLE[28:], ["8"], "байты 7–108"),
        (WHOLE[:115], ["7"], "байты 109–114"),
        (k2((7, [*ROWS, (255, 255), *ROWS[:8]]), (8, OTHER)), ["7", "8"], "конец зондирования 7"),
    ],
    ids=["cut row", "lost byte", "header", "cut header", "stray mark"],
)
def test_damage_costs_one_sounding_and_is_said(tmp_path, content, points, words):
    result = checked(tmp_path, {"a.GEO": content})
    assert column(result, "point", "cpt") == points
    assert any(words in each["message"] for each in findings(result, "input", "undetermined"))


def test_empty_blocks_erased_memory_and_a_last_count_of_255_are_no_damage(tmp_path):
    result = checked(tmp_path, {"a.GEO": k2((6, []), (7, [*ROWS, (9, 255)]), (8, OTHER)) + b"\xff" * 99})
    assert len(readings(result, "qc")) == 81
    assert not findings(result, "input", "undetermined")
    assert "без отсчётов: 6" in said(result)


def test_an_impossible_date_costs_no_readings(tmp_path):
    result = checked(tmp_path, {"a.GEO": k2((7, ROWS), time=b"\xaa" * 6)})
    assert len(readings(result, "qc")) == len(ROWS)
    assert "невозможные дата" in said(result)


@pytest.mark.parametrize("content", [k2(), k2((1, [])), WHOLE[:20], WHOLE[1:], b"Point(1) = {0, 0, 0};", b"\xff" * 99])
def test_a_file_with_no_sounding_is_refused_by_name(tmp_path, content):
    with pytest.raises(InputError, match=r"a\.GEO"):
        checked(tmp_path, {"a.GEO": content})


def test_any_bytes_end_in_a_result_or_a_refusal(tmp_path):
    chance = random.Random(1)
    for _ in range(15):
        content = bytearray(chance.choice([WHOLE, k4(*[((1, 2), (3, 4))] * 9)]))
        for _ in range(4):
            content[chance.randrange(9, len(content))] = chance.choice([0, 255, 120])
        dump = geo.parse(bytes(content), geo.model_of(bytes(content)))
        assert dump.soundings or dump.faults
        with suppress(InputError):
            checked(tmp_path, {"a.GEO": bytes(content)})
