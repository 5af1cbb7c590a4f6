import json
import os
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from making import LAB, WITH_ERRORS, delimited
from starlette.testclient import TestClient

from grunt_rules.web.app import create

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
        return download.value.path().read_text("utf-8")

    page.set_input_files("#files", list(WITH_ERRORS.iterdir()))
    page.wait_for_selector("#result >> text=5 ошибок")
    page.frame_locator("iframe").get_by_text("шаг отсчётов 0,5 м").first.wait_for()

    page.click("#columns > summary")
    page.click("#columns summary:has-text('laboratory.xlsx')")
    page.select_option("select[data-was=e]", "-")
    page.click("#facts > summary")
    page.fill("[name='cpt.mast_tilt']", "0,5")
    page.click("text=Проверить заново")
    page.wait_for_selector("#result >> text=4 ошибки")
    assert {each["status"] for each in json.loads(downloaded("JSON"))["findings"]} == {"fail"}
    settings = tomllib.loads(downloaded("grunt.toml"))
    assert (list(settings["map"].values()), settings["set"]) == (["-"], {"cpt.mast_tilt": "0,5"})

    page.click("#example")
    page.wait_for_selector("#result >> text=Несоответствий не найдено")

    page.click("nav >> text=Наименование грунта")
    for name, value in {"w": "24", "wL": "35", "wP": "19,1"}.items():
        page.fill(f"#sample [name={name}]", value)
    page.wait_for_selector("#named >> text=Суглинок тугопластичный")

    page.click("nav >> text=Правила")
    page.fill("#rule-search", "5.4.5")
    assert all("cpt.speed" in each for each in page.locator("#rules summary:visible").all_inner_texts())
