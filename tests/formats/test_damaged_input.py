"""Any input gives a result or a clear error."""

import io
import re
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import FILES, LAB, LAB_NAMES, ROOT, checked, column, delimited, docx, ods, write, xls, xlsx, zipped

from grunt_rules import InputError, check
from grunt_rules.checking.rule_examples import run_examples
from grunt_rules.config import limits
from grunt_rules.language.loader import load

TEXTS = {each.name: each.read_bytes() for each in FILES.glob("cone.*")} | {"lab.csv": delimited(LAB, ";")}
PACKED = {
    "lab.xlsx": (xlsx(LAB, ["G1:H2"]), "xl/worksheets/sheet1.xml"),
    "lab.ods": (ods(LAB), "content.xml"),
    "lab.docx": (docx("Пробы", LAB), "word/document.xml"),
}
PIECES = [
    "",
    " ",
    "\n",
    ",",
    ";",
    '"',
    "=",
    "-",
    "0",
    "-1",
    "1e999",
    "nan",
    "9" * 30,
    "<",
    "#",
    "|",
    "(",
    "\0",
    "ё",
    "²",
]
edits = st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.sampled_from(PIECES) | st.floats(0, 1)), max_size=5)


def edited(content, changes):
    """Words are replaced by troublesome pieces, or by words from elsewhere in the file."""
    words = re.findall(r"[\w.]+|\W", content.decode())
    for place, piece in changes:
        words[int(place * len(words))] = piece if isinstance(piece, str) else words[int(piece * (len(words) - 1))]
    return "".join(words).encode()


def survives(folder, name, content):
    try:
        result = check(write(folder, {name: content}) / name).to_dict()
    except InputError as error:
        assert name in str(error) or "grunt.toml" in str(error) or "нечего" in str(error)
    else:
        assert result["read"]


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.slow
@given(changes=edits)
def test_damaged_text_files(tmp_path, name, changes):
    survives(tmp_path, name, edited(TEXTS[name], changes))


@pytest.mark.parametrize("name", PACKED)
@pytest.mark.slow
@given(changes=edits)
def test_damaged_office_files(tmp_path, name, changes):
    content, part = PACKED[name]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {each: archive.read(each) for each in archive.namelist()}
    survives(tmp_path, name, zipped(members | {part: edited(members[part], changes)}))


@pytest.mark.parametrize(("name", "content"), [("lab.xls", xls(LAB)), ("lab.zip", zipped(TEXTS))], ids=["xls", "zip"])
@pytest.mark.slow
@given(changes=st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.integers(0, 255)), max_size=4))
def test_damaged_bytes(tmp_path, name, content, changes):
    damaged = bytearray(content)
    for place, value in changes:
        damaged[int(place * len(damaged))] = value
    survives(tmp_path, name, bytes(damaged))


@pytest.mark.slow
@given(st.lists(st.lists(st.sampled_from([None, *LAB[0], *LAB[1], *PIECES[:14], "qc", "Точка №", ">2", "2-1"]))))
def test_any_arrangement_of_cells(tmp_path, rows):
    survives(tmp_path, "lab.csv", delimited(rows + LAB[1:]))


@pytest.mark.slow
@given(edits)
def test_damaged_rule_files(tmp_path, changes):
    pack = (ROOT / "benchmarks" / "reference" / "job.grunt").read_bytes()
    try:
        book = load("reference", base=write(tmp_path, {"job.grunt": edited(pack, changes)}))
    except InputError as error:
        assert "job.grunt" in str(error) or "reference" in str(error)
    else:
        with suppress(InputError):
            assert len(list(run_examples(book))) >= len(book.checks)


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.xls", "a.ods", "a.docx", "a.zip", "a.gef", "a.ags", "a.gxl"])
@pytest.mark.parametrize("content", [b"", bytes(range(256)) * 8], ids=["empty", "binary"])
def test_an_empty_or_damaged_file_is_refused_by_name(tmp_path, name, content):
    with pytest.raises(InputError, match=name):
        check(write(tmp_path, {name: content}) / name)


def test_xml_entities_are_not_expanded(tmp_path):
    text = TEXTS["cone.gxl"].replace(b"<exportfile>", b'<!DOCTYPE exportfile [<!ENTITY e "7">]><exportfile>')
    with pytest.raises(InputError, match=r"a\.gxl"):
        checked(tmp_path, {"a.gxl": text.replace(b"<numtest>1", b"<numtest>&e;")})


def test_a_zip_member_is_written_nowhere(tmp_path):
    result = checked(tmp_path / "in" / "deep", {"a.zip": zipped({"../../lab.csv": delimited(LAB)})})
    assert column(result, "name") == LAB_NAMES
    assert [each.name for each in tmp_path.rglob("*") if each.is_file()] == ["a.zip"]


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "a.csv").open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="200 МБ"):
        check(tmp_path / "a.csv")


def test_a_zip_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("grunt_rules.formats.archives.MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="1 МБ"):
        checked(tmp_path, {"a.zip": zipped({"a.csv": b"0" * 2**21})})
