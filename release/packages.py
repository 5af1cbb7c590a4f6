"""Our wheel and what it needs, installed for Windows from any system, and cut down to what the command runs."""

import py_compile
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

OURS = "grunt-rules"
# pip judges these markers by the system that it runs on, whatever --platform says.
_WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}
_LEFT_OUT = {
    "pandas",  # only the Python functions take and give DataFrames
    "markdown-it-py",  # these two are for what rich can print and we never do
    "pygments",
}
_SPARE = (
    "**/tests",
    "**/__pycache__",
    *(f"**/*.{suffix}" for suffix in ("pyi", "pyx", "pxd", "pxi", "h", "c", "lib")),
    *(f"numpy/{each}" for each in ("distutils", "f2py", "fft", "random", "testing", "_core/_simd.*")),
    *(f"lxml/{each}" for each in ("html", "includes", "isoschematron", "objectify.*")),
    "pydantic/v1",
    "rapidfuzz/**/*_x86_64_v3.*",  # twins for newer processors; it falls back to the plain ones
    "rapidfuzz/**/*_avx2.*",
    "*.dist-info/*/",  # licences, which have a folder of their own
    *(f"*.dist-info/{each}" for each in ("RECORD", "direct_url.json")),
)
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def _pip(*arguments: object) -> None:
    if subprocess.run([sys.executable, "-m", "pip", "--quiet", *map(str, arguments)], check=False).returncode:
        raise SystemExit("pip failed, and says why above")


def wheel_of(project: Path, folder: Path) -> Path:
    _pip("wheel", "--no-deps", "--wheel-dir", folder, project)
    return next(folder.glob("*.whl"))


def install(wheel: Path, site: Path, constraints: Path | None) -> None:
    """Round by round, each time what the installed ones need on Windows."""
    options = ["--no-deps", "--no-compile", "--platform", "win_amd64", "--only-binary", ":all:", "--target", site]
    wanted: list[Path] | list[Requirement] = [wheel]
    while wanted:
        _pip("install", *options, *(["--constraint", constraints] if constraints else []), *wanted)
        shutil.rmtree(site / "bin", ignore_errors=True)
        wanted = lacking(Distribution.discover(path=[str(site)]))


def lacking(installed: Iterable[Distribution]) -> list[Requirement]:
    by_name = {canonicalize_name(each.name): each for each in installed}
    found = []
    for owner in by_name.values():
        environment = _WINDOWS | {"extra": "pdf" if owner.name == OURS else ""}
        for needed in map(Requirement, owner.requires or []):
            name = canonicalize_name(needed.name)
            if name in _LEFT_OUT or (needed.marker and not needed.marker.evaluate(environment)):
                continue
            if name not in by_name:
                found.append(Requirement(f"{name}{needed.specifier}"))
            elif not needed.specifier.contains(by_name[name].version, prereleases=True):
                raise SystemExit(f"{owner.name} needs {needed}, not {by_name[name].version}; say so in --constraints")
    return found


def licence_of(package: Distribution) -> str:
    """Its own, and those of the libraries that it carries."""
    listed = (each for each in package.files or [] if _LICENCE.search(str(each)) and each.suffix not in (".py", ".pyc"))
    texts = [f"===== {each}\n\n{each.read_binary().decode(errors='replace')}" for each in listed]
    if not texts:
        raise SystemExit(f"{package.name} has no licence file")
    return "\n\n".join(texts).replace("\r\n", "\n")


def trim(site: Path) -> None:
    """Byte-compiles everything too, since the folder may be read-only. Only our own package keeps its sources."""
    for path in [each for pattern in _SPARE for each in site.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    for source in list(site.rglob("*.py")):
        name = source.relative_to(site)
        is_ours = name.parts[0] == "grunt_rules"  # its compiled rule books are found by a hash of its sources
        py_compile.compile(
            str(source),
            None if is_ours else str(source.with_suffix(".pyc")),
            name.as_posix(),
            doraise=True,
            invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,  # unpacking changes files' times
        )
        if not is_ours:
            source.unlink()
