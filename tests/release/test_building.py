"""The parts of building the Windows zip that need neither Wine nor downloads."""

from types import SimpleNamespace
from zipfile import ZipFile

import pytest
from making import ROOT

from release import guide, packages, windows


def package(name, *requires, version="1.0"):
    return SimpleNamespace(name=name, version=version, requires=requires)


def test_requirements_are_judged_as_on_windows():
    ours = package("grunt-rules", "typer", "pandas", "typst>=0.13; extra == 'pdf'", "ruff; extra == 'dev'")
    typer = package("Typer", "colorama; platform_system == 'Windows'", "uvloop; sys_platform != 'win32'")
    assert [*map(str, packages.lacking([ours, typer]))] == ["typst>=0.13", "colorama"]


def test_a_version_that_a_later_package_refuses_stops_the_build():
    with pytest.raises(SystemExit, match="b needs a<1"):
        packages.lacking([package("a"), package("b", "a<1")])


def test_another_pythons_zip_is_refused(tmp_path):
    with ZipFile(python := tmp_path / "python.zip", "w") as packed:
        packed.writestr("python38._pth", "")
    with pytest.raises(SystemExit, match="embeddable zip of the Python version"):
        windows.build(python, tmp_path / "out.zip")
    with pytest.raises(SystemExit, match=r"none\.zip"):
        windows.build(tmp_path / "none.zip", tmp_path / "out.zip")


def test_the_guide_stands_alone_and_names_what_is_in_the_zip(tmp_path):
    page = guide.as_page(ROOT / "docs" / "geologist.ru.md")
    assert page.count("<img") == page.count('src="data:image/png') > 2
    assert all(each in page for each in (windows.LAUNCHER, windows.EXAMPLE, "grunt.cmd"))
    (tmp_path / "guide.md").write_text("# Памятка\n[ещё](input.md)", "utf-8")
    with pytest.raises(SystemExit, match="lead nowhere"):
        guide.as_page(tmp_path / "guide.md")
