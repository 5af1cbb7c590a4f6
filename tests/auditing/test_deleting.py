"""`--since` and `verify` cannot be satisfied by deleting or forging."""

import json

import pytest
from making import FILES, LAB, delimited, write, xlsx

from grunt_rules.findings.schema import digest_of

HEADER = ["sample", "w", "wL", "wP"]
GOOD, SWAPPED = [2, 24, 35, 19], [1, 20, 15, 19]


def sounding(*tenths):
    return {
        "cpt_readings.csv": delimited([["point", "depth", "qc"], *(["A", each / 10, 2 + each / 10] for each in tenths)])
    }


def samples(*rows):
    return {"samples.csv": delimited([HEADER, *rows])}


@pytest.fixture
def resubmit(grunt, tmp_path):
    def run(first, second):
        grunt("check", write(tmp_path / "1", first), "-o", tmp_path / "1.json")
        printed = grunt(
            "check", write(tmp_path / "2", second), "--since", tmp_path / "1.json", "-o", tmp_path / "2.json"
        )[1]
        return json.loads((tmp_path / "2.json").read_text("utf-8"))["since"], printed

    return run


GAP = sounding(1, 2, 3, 9, 10)
DAMAGED, SCRATCH = {"b.xlsx": b"PK cut"}, {"a.xlsx": xlsx([*LAB, [], [], [], [None, None, None, 1.5, 2.5]])}


@pytest.mark.parametrize(
    ("first", "second", "rule", "is_fixed"),
    [
        (GAP, sounding(*range(1, 11)), "cpt.step", True),
        (GAP, sounding(1, 2, 3), "cpt.step", False),
        (GAP, sounding(9, 10), "cpt.step", False),
        (samples(GOOD) | DAMAGED, samples(GOOD) | {"b.xlsx": xlsx(LAB)}, "input.file", True),
        (samples(GOOD) | DAMAGED, samples(GOOD), "input.file", False),
        (samples(GOOD) | DAMAGED, samples(GOOD) | {"b.xlsx": xlsx([["Пусто"]])}, "input.file", False),
        (SCRATCH, {"a.xlsx": xlsx(LAB)}, "input.unread", False),
        (samples(GOOD, [1, "x1", 35, 19]), samples(GOOD, [1, 21, 35, 19]), "input.cell", True),
        (samples(GOOD, [1, "x1", 35, 19]), samples(GOOD, [1, "", 35, 19]), "input.cell", False),
        (samples(GOOD, [1, "x1", 35, 19]), samples(GOOD), "input.cell", False),
        (samples(SWAPPED, [1, 24, 35, 19]), samples([1, 24, 35, 19]), "lab.limits-order", False),
        (samples(GOOD, [1, 20, "", 19]), samples(GOOD), "lab.limits-order", False),
        (samples(GOOD, [1, 20, "", 19]), samples(GOOD, [1, 20, 30, 19]), "lab.limits-order", True),
    ],
)
def test_what_counts_as_fixed(resubmit, first, second, rule, is_fixed):
    since, _ = resubmit(first, second)
    assert [key for key in ("fixed", "unverified") for each in since[key] if each["rule"] == rule] == [
        "fixed" if is_fixed else "unverified"
    ]


def test_loosening_a_parameter_is_no_fix(resubmit):
    files = {"samples.csv": "sample,w,rho,rho_s\n1,24.3,2.2,2.71\n"}
    since, _ = resubmit(files, files | {"grunt.toml": "[set]\nsaturation_limit = 1.5\n"})
    assert (since["fixed"], [each["rule"] for each in since["unverified"]]) == ([], ["lab.saturation"])


def test_rows_that_vanished_are_listed(resubmit):
    since, printed = resubmit(GAP | samples(GOOD, SWAPPED), sounding(1, 2, 3) | samples(SWAPPED))
    assert sum(each["rows"] for each in since["vanished"]) == 3
    assert all(each in printed for each in ("точка A, глубина 0,9–1 м (2 строки)", "проба 2", "удалено строк: 3"))


def forge(path, change):
    document = json.loads(path.read_text("utf-8"))
    change(document)
    path.write_text(json.dumps(document | {"digest": digest_of(document)}), "utf-8")


@pytest.mark.parametrize(
    "change",
    [
        lambda result: [row.pop("wL") for row in result["tables"]["samples"]],
        lambda result: result.pop("ledger"),
        lambda result: result["since"].update(fixed=result["since"]["unverified"], unverified=[]),
        lambda result: result["since"].update(vanished=[]),
        lambda result: result["since"].pop("baseline"),
        lambda result: result.update(approved=True),
    ],
)
def test_a_forgery_is_caught_though_the_digest_was_recomputed(grunt, resubmit, tmp_path, change):
    resubmit(samples(GOOD, SWAPPED), samples(GOOD))
    assert grunt("verify", tmp_path / "2.json", tmp_path / "2")[0] == 0
    forge(tmp_path / "2.json", change)
    status, printed = grunt("verify", tmp_path / "2.json", tmp_path / "2")
    assert (status, printed.splitlines()[0]) == (1, "Результат не подтверждён")


def test_a_forged_baseline_is_caught_with_the_earlier_result(grunt, resubmit, tmp_path):
    resubmit(samples(GOOD, SWAPPED), samples(GOOD))
    command = "verify", tmp_path / "2.json", tmp_path / "2", "--since", tmp_path / "1.json"
    assert grunt(*command)[0] == 0
    forge(
        tmp_path / "2.json",
        lambda result: (result["since"]["baseline"].update(findings=[]), result["since"].update(unverified=[])),
    )
    assert grunt(*command)[0] == 1


def test_verify_says_what_it_confirmed_and_minds_files_that_it_does_not_read(grunt, tmp_path):
    folder = write(tmp_path / "in", samples(GOOD) | {"фото.jpg": b"1"})
    grunt("check", folder, "--set", "saturation_limit=1.5", "-o", folder / "r.json")
    status, printed = grunt("verify", folder / "r.json", folder)
    assert (status, "Несоответствий не найдено" in printed, "saturation_limit = 1.5" in printed) == (0, True, True)
    assert "фото.jpg: изменён" in grunt("verify", folder / "r.json", write(folder, {"фото.jpg": b"2"}))[1]


def test_an_earlier_releases_result_is_not_called_tampering(grunt, tmp_path):
    folder = write(tmp_path, samples([1, 20, 15, 19], [2, 20, 16, 19], [3, 24, 35, 19]))
    printed = grunt("verify", FILES / "result-format-1.json", folder)[1]
    assert printed.startswith("Правила с тех пор изменились")
    assert all(f"{each} — без изменений" in printed for each in ("Файл результата", "Исходные файлы", "Таблицы"))
