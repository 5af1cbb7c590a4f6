import re
import subprocess
import sys

import pytest
from making import FILES, SURVEY, WITH_ERRORS, delimited, write


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["check", SURVEY, "--strict"], 0, "Несоответствий не найдено"),
        (["check", WITH_ERRORS], 1, "5 ошибок"),
        (["check", FILES / "cone.gef"], 0, "Протокол тарировки"),
        (["check", FILES / "cone.gef", "--strict"], 1, "Не удалось проверить"),
        (["check", "no-such-file.xlsx"], 2, "no-such-file.xlsx"),
        (["check", WITH_ERRORS, "--sheet", "Лист9"], 2, "Ведомость"),
        (["check", WITH_ERRORS, "--set", "saturation_limt=1"], 2, "saturation_limit"),
        (["check", WITH_ERRORS, "--edition", "95"], 2, "2020"),
        (["check", WITH_ERRORS, "-o", "report.doc"], 2, ".html"),
        (["check"], 2, "не указан аргумент ПУТЬ"),
        (["check", SURVEY, "--stric"], 2, "нет ключа --stric. Возможно, --strict"),
        (["check", SURVEY, "--format", "xml"], 2, "недопустимое значение --format; возможны: text, json"),
        (["check", SURVEY, "-o"], 2, "после ключа -o нужно значение"),
        (["--version"], 0, "grunt-rules 0."),
        (["chek"], 2, "нет команды «chek»"),
        (["explain", "a", "b"], 2, "лишние аргументы: b"),
        (["check", "--help"], 0, "Вызов: grunt check [КЛЮЧИ] ПУТЬ...\n"),
        (["classify", "w=24", "wL=35", "wP=19"], 0, "Суглинок тугопластичный"),
        (["explain", "cpt.step"], 0, "п. 5.4.4"),
        (["explain", "cpt.stepp"], 2, "cpt.step"),
        (["rules", "list"], 0, "lab.name"),
        (["rules", "lint"], 0, "Ошибок нет"),
        (["rules", "coverage"], 0, "не покрыт"),
    ],
)
def test_exit_status_and_output(grunt, arguments, status, words):
    got, printed = grunt(*arguments)
    assert got == status
    assert words in printed


def test_many_like_findings_do_not_scroll_the_rest_away(grunt, tmp_path):
    rows = [["sample", "w", "wL", "wP"], *([number, 20 + number / 100, 15, 19] for number in range(300))]
    _, printed = grunt("check", write(tmp_path, {"samples.csv": delimited(rows)}))
    assert "(300)" in printed
    assert len(printed.splitlines()) < 45


def test_english_in_a_process_of_its_own(tmp_path):
    rows = [["sample", "w", "wL", "wP"], [1, 20, 15, 19], [2, "wet", 35, 19]]
    write(tmp_path, {"samples.csv": delimited(rows), "a.gef": (FILES / "cone.gef").read_bytes()})
    command = [sys.executable, "-m", "grunt_rules", "check", ".", "--lang", "en"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith("Does not conform: 2 errors")
    assert not re.search("[а-я]{2}", done.stdout)


@pytest.mark.slow
def test_the_list_of_commands_can_be_had_in_english():
    command = [sys.executable, "-m", "grunt_rules", "--lang", "en", "--help"]
    assert "Check files, folders or zips." in subprocess.run(command, capture_output=True, text=True, check=True).stdout
