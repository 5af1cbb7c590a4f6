import io
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from urllib.parse import unquote

import httpx
import openpyxl
import pytest
from making import LAB, LAB_NAMES, WITH_ERRORS, delimited, pdf, xlsx
from starlette.testclient import TestClient

from grunt_rules import api
from grunt_rules.config.resources import EXAMPLE, PACKAGE
from grunt_rules.formats.page import Origin
from grunt_rules.output import writers
from grunt_rules.recognition.fates import Entry
from grunt_rules.web import unread
from grunt_rules.web.app import create

MARKUP = "<img src=x onerror=alert(1)>"
NUMBERS = [[11.5, 12.5, 13.5], [21.5, 22.5, 23.5], [31.5, 32.5, 33.5]]
BESIDE = [[*[None] * 10, *row] for row in NUMBERS]
DOUBTFUL = [[*row, value] for row, value in zip(LAB, ["Величина просадки", 0.021, 0.034, 0.005], strict=True)]
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture
def client():
    with TestClient(create(), base_url="http://127.0.0.1:8000") as client:
        yield client


def upload(client, name, content):
    id = client.post("/uploads").text
    return id, client.put(f"/uploads/{id}/file", params={"name": name}, content=content)


@pytest.mark.parametrize("headers", [{"Host": "other.test"}, {"Origin": "http://other.test"}, {"Origin": "null"}])
def test_foreign_hosts_and_origins_are_refused(client, headers):
    assert client.post("/uploads").status_code == 200
    assert client.post("/uploads", headers=headers).status_code == 403


def test_a_bad_file_gives_a_readable_message(client):
    id, _ = upload(client, "ведомость.xlsx", b"junk")
    answer = client.post(f"/uploads/{id}/check", json={})
    assert (answer.status_code, "ведомость.xlsx: книга повреждена" in answer.text) == (400, True)


def test_an_upload_is_limited_in_size(client, monkeypatch):
    monkeypatch.setattr("grunt_rules.web.uploads.MAX_UPLOAD_BYTES", 100)
    assert upload(client, "a.csv", b"0" * 101)[1].status_code == 400


def test_an_upload_carries_neither_paths_nor_rules(client, tmp_path):
    id, _ = upload(client, str(tmp_path / "lab.csv"), delimited(LAB))
    client.put(f"/uploads/{id}/file", params={"name": "own.grunt"}, content='pack own "СТО" "Own"')
    assert client.post(f"/uploads/{id}/check", json={"rules": [str(tmp_path)]}).status_code == 400
    assert client.post(f"/uploads/{id}/check", json={}).status_code == 200
    assert "own" not in [each["id"] for each in client.get(f"/uploads/{id}/report.json").json()["packs"]]
    assert list(tmp_path.iterdir()) == []


def test_parallel_uploads_give_identical_reports(client):
    def report(_):
        id, _ = upload(client, "cpt_readings.csv", (WITH_ERRORS / "cpt_readings.csv").read_bytes())
        client.post(f"/uploads/{id}/check", json={})
        return client.get(f"/uploads/{id}/report.html").content

    with ThreadPoolExecutor(4) as pool:
        (only,) = set(pool.map(report, range(4)))
    assert b"<figure" in only


def check(client, id, **settings):
    answer = client.post(f"/uploads/{id}/check", json=settings)
    assert answer.status_code == 200, answer.text
    return answer.text


def result(client, id):
    return client.get(f"/uploads/{id}/report.json").json()


def asides(shown):
    return [json.loads(unescape(each)) for each in re.findall(r'class="aside" value="([^"]*)"', shown)]


def tabbed(rows):
    return delimited(rows, "\t", mark=",").decode()


def test_the_result_comes_in_the_order_of_work_with_nothing_that_the_policy_forbids(client):
    id = client.post("/uploads?example").text
    answer = client.post(f"/uploads/{id}/check", json={})
    parts = ["verdict nonconforming", 'id="first"', 'id="needs"', 'id="downloads"', 'id="findings"']
    assert sorted(parts, key=answer.text.index) == parts
    assert not re.search(r"<(iframe|script|style)|<[^<>]* style=", answer.text)
    assert answer.headers["content-security-policy"].startswith("default-src 'self'; img-src 'self' data:; frame-anc")


def test_the_example_goes_into_the_wheel():
    project = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    folder = EXAMPLE.relative_to(PACKAGE.parent).as_posix()
    assert included[folder] == f"grunt_rules/_bundled/{folder}"


def test_the_edition_is_the_files_own_until_another_is_chosen(client):
    id, _ = upload(client, "a.xlsx", xlsx({"Пробы": [["Классификация по ГОСТ 25100-2020"], *LAB]}))
    assert "автоматически (2020)" in check(client, id)
    assert "<option selected>82<" in check(client, id, edition="82")
    assert result(client, id)["edition"] == "82"


@pytest.mark.parametrize("sheets", [{"Пробы": LAB, "Черновик": NUMBERS}, {"Пробы": [*LAB, [], *BESIDE]}])
def test_what_is_unread_can_be_set_aside_and_brought_back(client, sheets):
    id, _ = upload(client, "a [1].xlsx", xlsx(sheets))
    shown = check(client, id)
    assert "<span>12,5</span>" in shown
    assert result(client, id)["verdict"] == "incomplete"
    (offered,) = asides(shown)
    assert asides(check(client, id, aside=offered)) == [offered]
    after = result(client, id)
    assert (after["verdict"], len(after["tables"]["samples"])) == ("conforms", 3)


def test_an_area_that_runs_across_read_cells_is_not_offered_alone():
    run = api.check(WITH_ERRORS / "laboratory.xlsx")._run
    sheet = Origin("laboratory.xlsx", "Ведомость")
    run.data.ledger += [Entry(sheet, "unread", area=each) for each in ("A1:BZ90", "BA1:BZ90")]
    (place,) = unread.arranged(run)[1]
    assert [bool(each.aside) for each in place.areas] == [False, True]


def test_a_doubtful_column_shows_its_values_and_takes_a_field_or_goes_aside(client):
    id, _ = upload(client, "a.xlsx", xlsx({"Пробы": DOUBTFUL}))
    doubts = check(client, id).partition('id="doubts"')[2].partition("</details>")[0]
    assert re.findall("<span>(.*?)</span>", doubts) == ["0,021", "0,034", "0,005"]
    field, label = re.findall('<option value="(.+?)">(.*?)<', doubts.partition("</option>")[2])[0]
    assert label.startswith("Относительная просадочность")
    assert 'id="doubts"' not in check(client, id, map={"Величина просадки": field})
    assert result(client, id)["tables"]["samples"][0]["eps_sl"] == 0.021
    assert 'id="doubts"' not in check(client, id, aside=asides(doubts)[0])
    assert result(client, id)["verdict"] == "conforms"


def test_a_missing_document_has_its_fields_and_its_blank_and_a_refusal_names_the_label(client):
    id = client.post("/uploads?example").text
    paper = check(client, id).partition('class="group paper"')[2].partition("</details>")[0]
    assert "Условия испытания" in paper
    assert 'name="cpt.mast_tilt"' in paper
    assert client.get(re.search('href="(.*?)"', paper)[1]).content.startswith(b"PK")
    refusal = client.post(f"/uploads/{id}/check", json={"set": {"cpt.mast_tilt": "много"}})
    assert (refusal.status_code, re.findall("[a-z]", refusal.text)) == (400, [])


def test_every_download_that_is_offered_works_and_the_workbook_is_marked(client, monkeypatch):
    monkeypatch.setitem(writers.REPORTS, ".txt", lambda run: b"new")
    id, _ = upload(client, 'пробы "1".xlsx', (WITH_ERRORS / "laboratory.xlsx").read_bytes())
    marked, *others = map(client.get, re.findall('class="button" href="(.*?)"', check(client, id)))
    assert [each.status_code for each in others] == [200] * (len(writers.REPORTS) + 1)
    assert unquote(marked.headers["content-disposition"]).endswith('пробы "1" (пометки).xlsx')
    sheet = openpyxl.load_workbook(io.BytesIO(marked.content))["Ведомость"]
    assert any(cell.comment for row in sheet for cell in row)
    assert client.get(f"/uploads/{id}/marked/1").status_code == 400


@pytest.mark.parametrize(("name", "make"), [("a.csv", delimited), ("a.pdf", pdf)])
def test_only_a_workbook_gets_a_marked_copy(client, name, make):
    assert "/marked/" not in check(client, upload(client, name, make(LAB))[0])


def test_a_file_that_is_added_again_replaces_itself(client):
    id, _ = upload(client, "a.csv", delimited(LAB))
    client.put(f"/uploads/{id}/file?name=a.csv&replace", content=delimited(LAB[:3]))
    check(client, id)
    assert len(result(client, id)["tables"]["samples"]) == 2


def test_the_lookup_takes_fractions_and_draws_the_sample(client):
    fractions = [["2–1", "5"], ["1-0,5", "20,5"], ["0,5–0,25", "34,5"], ["0,25–0,1", "30"], ["<0,1", "10"], ["", ""]]
    shown = client.post("/classify", json={"fractions": fractions}).text
    assert "Песок средней крупности" in shown
    assert 'aria-label="Кривые гранулометрического состава"' in shown


@pytest.mark.parametrize("fractions", [[["w", "24"]], [["", "5"]], [["2–1", "5"], ["2–1", "6"]], "2–1"])
def test_the_lookup_refuses_what_is_no_list_of_fractions(client, fractions):
    assert client.post("/classify", json={"fractions": fractions}).status_code == 400


def test_rows_pasted_with_their_header_are_named(client):
    reply = client.post("/classify/rows", json={"rows": tabbed(DOUBTFUL)}).json()
    assert (reply["question"], re.findall("<td><b>(.*?)<", reply["answer"])) == ("", LAB_NAMES)
    assert "Не учтены столбцы:</b> Величина просадки" in reply["answer"]
    assert '<figure class="plot chart">' in reply["answer"]


def test_rows_pasted_without_a_header_are_not_guessed_at(client):
    rows = "24\t\t35\t19,1\r\n"
    reply = client.post("/classify/rows", json={"rows": rows}).json()
    assert (reply["answer"], reply["question"].count("<select"), "selected" in reply["question"]) == ("", 4, False)
    reply = client.post("/classify/rows", json={"rows": rows, "columns": ["w", "", "wL", "wP"]}).json()
    assert "Суглинок тугопластичный" in reply["answer"]
    assert client.post("/classify/rows", json={"rows": rows, "columns": ["w", "", "w"]}).status_code == 400
    assert client.post("/classify/rows", json={"rows": rows * 501}).status_code == 400


@pytest.mark.parametrize(
    "asked", [{"rows": "W\tWL\tWP\nмного\t35\t19\n20\t30\t18"}, {"rows": "много\t35", "columns": ["w", "wL"]}]
)
def test_a_pasted_cell_that_is_no_number_is_told(client, asked):
    assert "«много»" in client.post("/classify/rows", json=asked).json()["answer"]


def test_a_pasted_comma_is_decimal(client):
    assert "<span>0,24</span>" in client.post("/classify/rows", json={"rows": "0,24"}).json()["question"]


def test_an_area_inside_another_goes_aside_with_it_without_a_complaint(client):
    id, _ = upload(client, "a.xlsx", xlsx({"Пробы": [*LAB, [], *BESIDE]}))
    check(client, id, aside=[{"file": "a.xlsx", "cells": each} for each in ("K6:M8", "K6:K7")])
    assert [each for each in result(client, id)["findings"] if each["rule"] != "lab.age"] == []


def test_users_text_stays_text(client):
    doubtful = [[*LAB[0], f"Величина просадки {MARKUP}", MARKUP], *([*row, MARKUP] for row in DOUBTFUL[1:])]
    sheets = {"Пробы": doubtful, MARKUP: [[MARKUP, "б", "в"], *NUMBERS]}
    id, _ = upload(client, f'"{MARKUP}.xlsx', xlsx(sheets))
    named = [LAB[0], *([f"{MARKUP}{row[0]}", *row[1:]] for row in LAB[1:])]
    shown = [
        first := check(client, id),
        check(client, id, aside=asides(first)[-1]),
        client.post("/classify/rows", json={"rows": tabbed(doubtful)}).json()["answer"],
        client.post("/classify/rows", json={"rows": tabbed(named)}).json()["answer"],
        client.post("/classify/rows", json={"rows": f"{MARKUP}\t1"}).json()["question"],
    ]
    assert [("<img src=x" in each, "&lt;img src=x" in each) for each in shown] == [(False, True)] * len(shown)


def test_the_russian_page_shows_no_flag_or_id(client):
    # What stands inside a rule is its own text, with the names that are typed into the settings.
    page = re.sub(r'(?s)</summary>\s*<p><span class="kind.*?</pre>|<[^>]*>', " ", client.get("/").text)
    assert re.findall(r"--\w+|[a-z]+[._][a-z]\w+", page) == []


@pytest.mark.slow
def test_uploads_do_not_outlive_a_server_that_is_killed(tmp_path):
    command = [sys.executable, "-m", "grunt_rules", "serve", "--no-browser"]
    environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(tmp_path))
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as server:
        try:
            with httpx.Client(base_url=server.stdout.readline().split()[1], trust_env=False, timeout=60) as client:
                assert upload(client, "a.csv", delimited(LAB))[1].status_code == 204
        finally:
            server.kill()
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium and not os.environ.get("GRUNT_NEEDS_CHROMIUM"):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "grunt_rules", "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server, sync_playwright() as driver:
        try:
            page = driver.chromium.launch(executable_path=chromium, args=QUIET).new_page()
            page.set_default_timeout(90_000)
            page.goto(server.stdout.readline().split()[1])
            yield page
        finally:
            server.terminate()


@pytest.mark.slow
def test_a_geologists_way_through_the_page(page):
    def downloaded(text):
        with page.expect_download() as download:
            page.click(f"#result a.button:has-text('{text}')")
        return download.value

    def again(verdict):
        page.click("text=Проверить заново")
        page.wait_for_selector(f"#result[aria-busy=false] .verdict >> text={verdict}")

    def file(name, content):
        return {"name": name, "mimeType": "application/octet-stream", "buffer": content}

    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)

    page.click("#example")
    page.wait_for_selector("#result >> text=5 ошибок")
    assert downloaded("Книга с пометками").suggested_filename == "laboratory (пометки).xlsx"
    page.click("#columns > summary")
    page.click("#columns summary:has-text('laboratory.xlsx')")
    page.select_option("#columns select:has([value=e][selected])", "-")
    page.fill("[name='cpt.mast_tilt']", "0,5")
    again("4 ошибки")
    settings = tomllib.loads(downloaded("Настройки").path().read_text("utf-8"))
    assert (list(settings["map"].values()), settings["set"]) == (["-"], {"cpt.mast_tilt": "0,5"})
    page.fill("#search", "шаг отсчётов")
    page.wait_for_selector("#shown:text-is('1')")
    with page.expect_file_chooser() as chooser:
        page.click("text=добавить его к файлам")
    chooser.value.set_files(file("черновик.csv", delimited(NUMBERS)))
    page.wait_for_selector("#unread >> text=черновик.csv")
    assert page.input_value("[name='cpt.mast_tilt']") == "0,5"

    page.set_input_files("#files", file("a.xlsx", xlsx({"Пробы": DOUBTFUL, MARKUP: NUMBERS})))
    page.select_option("#doubts select", index=1)
    page.check("#unread .aside")
    again("Несоответствий не найдено")
    page.select_option("#result [name=edition]", "82")
    page.wait_for_selector("#result[aria-busy=false] [name=edition] [selected]", state="attached")
    assert page.locator("#result .verdict.conforms").count() == 1
    page.uncheck("#asides .aside")
    again("Не прочитано")
    assert MARKUP in page.inner_text("#unread")

    def paste(selector, text):
        data = page.evaluate_handle("t => { const d = new DataTransfer(); d.setData('text', t); return d; }", text)
        event = "(box, d) => box.dispatchEvent(new ClipboardEvent('paste', { clipboardData: d, bubbles: true }))"
        page.locator(selector).evaluate(event, data)

    page.click("header >> text=Наименование грунта")
    paste(".share >> nth=3", "5\t20\t35\t30\t10\r\n")
    page.wait_for_selector("#named >> text=Песок средней крупности")
    paste("#sample [name=w]", "24\t35\t19,1")
    for index, field in enumerate(["w", "wL", "wP"]):
        page.select_option(f"#question select >> nth={index}", field)
    page.wait_for_selector("#named >> text=Суглинок тяжелый тугопластичный")
    assert page.locator("#named .plot > svg").is_visible()

    page.click("header >> text=Правила")
    page.fill("#rule-search", "5.4.5")
    found = page.locator("#rules .group:visible").all()
    assert {each.get_attribute("data-rule").startswith("cpt.speed") for each in found} == {True}
    assert complaints == []


def test_what_else_could_be_measured_is_said_in_words(client):
    wanted = client.post("/classify", json={"w": "24", "wL": "35", "wP": "19"}).text.partition("Что ещё можно")[2]
    assert ("граница засоленности суглинков" in wanted, "salt_limit" in wanted) == (True, False)
