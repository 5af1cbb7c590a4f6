"""What is written, over what, and what happens when it cannot be."""

import errno
import io
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from making import LAB, WITH_ERRORS, delimited, docx, write, xlsx

COMMAND = [sys.executable, "-m", "grunt_rules", "check", WITH_ERRORS]


@pytest.fixture
def lab(tmp_path):
    return write(tmp_path / "in", {"a.csv": delimited(LAB)})


@pytest.mark.parametrize(
    ("name", "content"),
    [("r.xlsx", xlsx(LAB)), ("r.docx", docx(LAB)), ("r.pdf", b"%PDF-1.4"), ("r.html", b"<p>"), ("r.json", b"{}")],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_users_own_file_is_not_replaced(grunt, lab, tmp_path, name, content):
    status, printed = grunt("check", lab, "-o", write(tmp_path, {name: content}) / name)
    assert (status, "уже есть" in printed, (tmp_path / name).read_bytes()) == (2, True, content)


def edit(path):
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        book.active["Q2"] = "Исправлено"
        book.save(path)
    else:
        path.write_bytes(path.read_bytes().replace(b"conforms", b"incomplete") + b" " * (path.suffix == ".pdf"))


@pytest.mark.parametrize("name", ["r.xlsx", "r.pdf", "r.html", "r.json"])
def test_our_report_is_replaced_until_it_is_edited(grunt, lab, tmp_path, name):
    assert [grunt("check", lab, "-o", tmp_path / name)[0] for _ in range(2)] == [0, 0]
    edit(tmp_path / name)
    assert grunt("check", lab, "-o", tmp_path / name)[0] == 2


def test_an_audit_does_not_replace_the_users_index(grunt, lab, tmp_path_factory):
    output = write(tmp_path_factory.mktemp("out"), {"index.xlsx": xlsx(LAB)})
    assert grunt("audit", lab.parent, "-o", output)[0] == 2


@pytest.mark.slow
@pytest.mark.parametrize("format", ["text", "json"])
def test_a_closed_pipe_loses_neither_the_report_nor_the_status(tmp_path, format):
    command = [*COMMAND, "--format", format, "-o", tmp_path / "r.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        running.stdout.close()
        assert (running.stderr.read(), running.wait()) == (b"", 1)
    assert (tmp_path / "r.json").is_file()


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(COMMAND, stdout=full, stderr=subprocess.PIPE, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (2, "Ошибка: stdout: не удалось записать: нет места на диске\n")


def no_space(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_is_one_true_line(grunt, lab, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", no_space)
    target = tmp_path / "r.xlsx"
    assert grunt("check", lab, "-o", target) == (2, f"Ошибка: {target}: не удалось записать: нет места на диске\n")


def test_a_workbook_needs_no_temporary_folder(grunt, lab, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile._mkstemp_inner", no_space)
    assert grunt("check", lab, "-o", tmp_path / "r.xlsx")[0] == 0


def test_characters_that_xml_forbids_spoil_nothing(grunt, tmp_path):
    names = ["a\uffffb\x1bc", "<r><t>x</r>"]
    rows = [["point", "depth", "qc"], *([name, depth, 2] for name in names for depth in (0.1, 0.9))]
    folder = write(tmp_path / "in", {"cpt_readings.csv": delimited(rows)})
    assert grunt("check", folder, *(f"-o{tmp_path / 'r'}.{each}" for each in ("xlsx", "html", "pdf")))[0] == 1
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "r.xlsx").read_bytes()))
    assert {"a b c", names[1]} <= {str(cell.value).strip() for sheet in book for row in sheet for cell in row}
    plots = re.findall('<figure class="plot.*?</figure>', (tmp_path / "r.html").read_text("utf-8"), re.DOTALL)
    titles = {ElementTree.fromstring(each.replace("<br>", "")).find(".//b").text for each in plots}
    assert titles == {f"Статическое зондирование, точка {name}" for name in ("a b c", names[1])}
