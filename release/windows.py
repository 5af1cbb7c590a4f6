"""Builds grunt-windows.zip on any system: `python -m release.windows python-3.11.9-embed-amd64.zip`."""

import argparse
import io
import shutil
import sys
import tempfile
from importlib.metadata import Distribution, distribution
from importlib.resources import files
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from release import guide, packages

ROOT = Path(__file__).parent.parent
TOP, LAUNCHER, GUIDE, EXAMPLE, LICENCES = "grunt", "Проверка грунтов.exe", "Памятка.html", "Пример", "Лицензии"
_COMMAND = '@"%~dp0python\\python.exe" -m grunt_rules %*\r\n@exit /b %errorlevel%\r\n'
# The catalogue of signatures, and programs and modules that nothing here uses.
_SPARE_IN_PYTHON = ("python.cat", "pythonw.exe", "_msi.pyd", "winsound.pyd")


def build(python: Path, target: Path, constraints: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, TOP)
        site = _unpack_python(python, top / "python")
        packages.install(packages.wheel_of(ROOT, Path(scratch, "wheel")), site, constraints)
        _copy_licences(top, site)
        packages.trim(site)
        (top / LAUNCHER).write_bytes(_launcher())
        (top / "grunt.cmd").write_bytes(_COMMAND.encode("ascii"))
        (top / GUIDE).write_text(guide.as_page(ROOT / "docs" / "geologist.ru.md"), encoding="utf-8")
        shutil.copytree(ROOT / "examples" / "with-errors", top / EXAMPLE)
        _pack(top, target)


def _unpack_python(archive: Path, folder: Path) -> Path:
    """Gives the folder for packages, which the `._pth` file adds to this Python's only paths."""
    # Packages are byte-compiled here, and bytecode suits only the version that made it.
    name = f"python{sys.version_info.major}{sys.version_info.minor}._pth"
    try:
        with ZipFile(archive) as packed:
            if name not in packed.namelist():
                raise SystemExit(
                    f"{archive}: has no {name}; give the embeddable zip of the Python version that runs this"
                )
            packed.extractall(folder, [each for each in packed.namelist() if each not in _SPARE_IN_PYTHON])
    except (OSError, BadZipFile) as error:
        raise SystemExit(f"{archive}: {error}") from None
    (folder / name).write_bytes((folder / name).read_bytes().rstrip() + b"\r\npackages\r\n")
    return folder / "packages"


def _launcher() -> bytes:
    """The stub that pip makes commands of. A batch file would run what follows an "&" in a dropped file's name."""
    with ZipFile(script := io.BytesIO(), "w") as packed:
        packed.writestr("__main__.py", "from grunt_rules.cli.launcher import main\nmain()\n")
    stub = files("distlib").joinpath("t64.exe").read_bytes()
    return stub + b'#!<launcher_dir>\\"python\\python.exe"\n' + script.getvalue()


def _copy_licences(top: Path, site: Path) -> None:
    (top / LICENCES).mkdir()
    (top / "python" / "LICENSE.txt").rename(top / LICENCES / "Python.txt")
    for each in [*Distribution.discover(path=[str(site)]), distribution("distlib")]:
        if each.name != packages.OURS:
            (top / LICENCES / f"{each.name}-{each.version}.txt").write_text(packages.licence_of(each), encoding="utf-8")


def _pack(top: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    members = sorted(each for each in top.rglob("*") if each.is_file())
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=9, strict_timestamps=False) as packed:
        for member in members:
            packed.write(member, member.relative_to(top.parent))
    packed_size, size = target.stat().st_size / 2**20, sum(each.stat().st_size for each in members) / 2**20
    print(f"{target}: {packed_size:.0f} MB; unpacked, {size:.0f} MB in {len(members)} files")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="the 64-bit embeddable zip from python.org")
    parser.add_argument("-o", "--output", type=Path, default=Path("dist", "grunt-windows.zip"))
    parser.add_argument("--constraints", type=Path, help="a pip constraints file")
    asked = parser.parse_args()
    build(asked.python, asked.output, asked.constraints)
