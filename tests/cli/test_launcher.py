"""Files dropped on the Windows launcher."""

import io
import sys
from pathlib import Path

import pytest
from making import LAB, delimited, write

from grunt_rules.cli import launcher


@pytest.fixture
def drop(monkeypatch, tmp_path):
    """Gives what was opened in the browser."""

    def run(*paths):
        opened = []
        monkeypatch.setattr(launcher.webbrowser, "open", opened.append)
        monkeypatch.setattr(sys, "argv", ["launcher", *map(str, paths)])
        launcher.main()
        return Path(*opened)

    monkeypatch.setattr(launcher, "user_documents_path", lambda: tmp_path / "documents")
    return run


@pytest.fixture
def folder(tmp_path):
    cited = [["Наименования по ГОСТ 25100-2020"], *LAB]
    return write(tmp_path / "Объект №1 & мост", {"ведомость.csv": delimited(cited, ";")})


def test_each_drop_opens_a_new_report_and_leaves_the_folder_alone(drop, folder, tmp_path):
    first, second = drop(folder), drop(folder)
    assert first != second
    assert first.parent == second.parent == tmp_path / "documents" / launcher.REPORTS_FOLDER
    assert first.name.startswith("Объект №1 & мост 20")
    assert [each.name for each in folder.iterdir()] == ["ведомость.csv"]


def test_the_edition_is_the_files_own_unless_the_settings_give_one(drop, folder):
    assert "суглинок тяжелый" in drop(folder).read_text("utf-8")
    (folder / "grunt.toml").write_text('edition = "82"', "utf-8")
    assert "суглинок тяжелый" not in drop(folder).read_text("utf-8")


def test_without_the_documents_the_report_goes_to_the_temporary_folder(drop, folder, tmp_path, monkeypatch):
    (tmp_path / "documents").write_bytes(b"")
    monkeypatch.setattr(launcher.tempfile, "gettempdir", lambda: str(tmp_path / "temporary"))
    assert drop(folder).parent.parent == tmp_path / "temporary"


def test_an_error_stays_on_the_screen_until_it_is_read(drop, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", keys := io.StringIO("\n"))
    with pytest.raises(SystemExit, match="2"):
        drop(tmp_path / "нет.xlsx")
    said = capsys.readouterr().err
    assert ("нет.xlsx" in said, "Нажмите Enter" in said, keys.tell()) == (True, True, 1)
