import pytest
from making import checked, docx, xlsx

HEADER = ["Лаб. №", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %", "Наименование грунта"]


def table(name):
    return [HEADER, [1, 24.1, 33.5, 19.1, name], [2, 24.5, 33.0, 19.5, name]]


@pytest.mark.parametrize(
    ("title", "name", "edition", "why"),
    [
        ("по ГОСТ 25100–2020", "Суглинок тугопластичный", "2020", "ссылка на ГОСТ 25100-2020"),
        ("по ГОСТ 25100-2011", "Суглинок тугопластичный", "2020", "этой редакции у нас нет"),
        ("по ГОСТ 25100-95", "Суглинок тугопластичный", "2020", "этой редакции у нас нет"),
        ("по ГОСТ 25100-82", "Суглинок тяжелый тугопластичный", "82", "ссылка на ГОСТ 25100-82"),
        ("по ГОСТ 5180-2015", "Суглинок тяжелый тугопластичный", "2020", "«тяжелый»"),
        ("заказ 125100-2020", "Суглинок тугопластичный", "82", "нет терминов"),
        ("Ведомость", "", "2020", "она действует"),
    ],
)
def test_auto_takes_the_edition_that_the_files_follow_and_says_why(tmp_path, title, name, edition, why):
    result = checked(tmp_path, {"a.xlsx": xlsx([[title], *table(name)])}, edition="auto")
    assert (result["edition"], result["settings"]["edition"]) == (edition, "auto")
    assert why in result["notices"][0]


def test_a_citation_counts_anywhere_in_a_report(tmp_path):
    files = {"a.docx": docx(table("Суглинок тугопластичный"), "Литература", "3. ГОСТ 25100-2020. Грунты.")}
    assert checked(tmp_path, files, edition="auto")["edition"] == "2020"


def test_the_default_stays_and_only_hints(tmp_path):
    result = checked(tmp_path, {"a.xlsx": xlsx(table("Суглинок тяжелый тугопластичный"))})
    assert (result["edition"], "Вероятно, нужна редакция 2020:" in result["notices"][-1]) == ("82", True)
