"""`[[read]]` in grunt.toml, and `grunt explain FILE`, which shows what to pin."""

import tomllib

import pytest
from making import checked, column, errors, said, write, xlsx

import grunt_rules
from grunt_rules.config.settings import Settings

OPAQUE = [["Код", "Аа", "Бб", "Вв"], ["П-1", 24.0, 33.0, 20.0], ["П-2", 29.0, 38.0, 22.0], ["П-3", 21.0, 31.0, 19.0]]
PLAIN = [["№ пробы", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"], *OPAQUE[1:]]
BY_CAPTION = 'table = "samples"\ncolumns = { "Код" = "sample", "Аа" = "w:%", "Бб" = "wL:%", "Вв" = "wP:%" }'


def pinned(folder, rows, pin, **options):
    return checked(folder, {"a.xlsx": xlsx(rows), "grunt.toml": f"[[read]]\n{pin}"}, **options)


def test_an_area_with_no_header_is_read_by_letters(tmp_path):
    columns = 'columns = { A = "sample", B = "w:%", C = "wL:%", D = "wP:%" }'
    pin = f'file = "a.xlsx"\ncells = "A1:D3"\ntable = "samples"\nheader_rows = 0\n{columns}'
    result = pinned(tmp_path, OPAQUE[1:], pin)
    assert column(result, "wL") == [33, 38, 31]
    assert result["read"][0]["pinned"]


def test_a_layout_holds_wherever_its_captions_are(tmp_path):
    later = [["Ведомость"], [], OPAQUE[0], ["П-4", 25.0, 35.0, 21.0], ["П-5", 26.0, 36.0, 21.0]]
    result = pinned(tmp_path, {"1": OPAQUE, "2": later}, f'captions = ["Аа", "Бб"]\n{BY_CAPTION}')
    assert column(result, "w") == [24, 29, 21, 25, 26]


def test_a_layout_leaves_other_headers_alone(tmp_path):
    result = pinned(tmp_path, PLAIN, 'captions = ["Аа", "Бб"]\ncolumns = { B = "-" }')
    assert column(result, "w") == [24, 29, 21]
    assert not result["read"][0]["pinned"]


def test_a_table_on_its_side(tmp_path):
    pin = f'file = "a.xlsx"\ncells = "A1:D4"\nturned = true\nheader_rows = 1\n{BY_CAPTION}'
    assert column(pinned(tmp_path, [*map(list, zip(*OPAQUE, strict=True))], pin), "wP") == [20, 22, 19]


def test_a_row_is_given_its_role(tmp_path):
    assert column(pinned(tmp_path, PLAIN, 'file = "a.xlsx"\nrows = { "3" = "-" }'), "sample") == ["П-1", "П-3"]


def test_a_pin_that_meets_nothing_is_reported(tmp_path):
    assert "b.xlsx" in said(pinned(tmp_path, PLAIN, 'file = "b.xlsx"\ntable = "samples"'))


@pytest.mark.parametrize(
    ("pin", "cause"),
    [
        ('file = "a.xlsx"\ntable = "sampels"', "samples"),
        ('file = "a.xlsx"\ncolumns = { B = "wet" }', "wet"),
        ('table = "samples"', "grunt.toml"),
        ('file = "a.xlsx"\nrows = { "три" = "data" }', "grunt.toml"),
    ],
)
def test_a_bad_pin_is_a_clear_error(tmp_path, pin, cause):
    with pytest.raises(grunt_rules.InputError, match=cause):
        pinned(tmp_path, PLAIN, pin)


def test_pins_are_written_as_they_were_read():
    settings = Settings(**tomllib.loads(f'[[read]]\nfile = "a.xlsx"\nrows = {{ "3:4" = "caption" }}\n{BY_CAPTION}'))
    assert Settings(**tomllib.loads(settings.as_toml())) == settings


@pytest.mark.parametrize(
    "hiding", ['columns = { C = "wP", D = "wL" }', 'rows = { "3" = "caption" }', 'rows = { "3" = "-" }']
)
def test_an_examiner_drops_a_pin_that_hides_an_error(tmp_path, hiding):
    rows = [PLAIN[0], ["П-1", 24.0, 33.0, 20.0], ["П-2", 29.0, 22.0, 38.0], PLAIN[3]]
    honest = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    strict = pinned(tmp_path, rows, f'file = "a.xlsx"\n{hiding}', waivers=False)
    assert errors(strict) == errors(honest) != []
    assert strict["tables"] == honest["tables"]


def test_an_examiner_keeps_a_pin_that_explains_unknown_columns(tmp_path):
    result = pinned(tmp_path, OPAQUE, f'file = "a.xlsx"\n{BY_CAPTION}', waivers=False)
    assert column(result, "w") == [24, 29, 21]


def test_explain_shows_how_a_file_was_read(tmp_path, grunt):
    rows = [[*row, extra] for row, extra in zip(PLAIN, ["Зюмбра", 1.7, 1.9, 1.8], strict=True)]
    status, printed = grunt("explain", write(tmp_path, {"a.xlsx": xlsx(rows)}) / "a.xlsx")
    assert status == 0
    assert all(each in " ".join(printed.split()) for each in ("A1:E4", "(samples)", "(wL)", "Зюмбра", "не прочитан"))


def test_explain_shows_why_a_file_was_refused(tmp_path, grunt):
    _, printed = grunt("explain", write(tmp_path, {"a.xlsx": xlsx(OPAQUE)}) / "a.xlsx")
    assert "A1:D4" in printed
    assert "не распознана" in printed
