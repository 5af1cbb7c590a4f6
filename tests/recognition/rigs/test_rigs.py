import pytest
from making import FILES, checked, column, findings, said, write

from grunt_rules import InputError, check

GEF, AGS, GXL = ((FILES / f"cone.{each}").read_text("utf-8") for each in ("gef", "ags", "gxl"))
GEF_HEAD = GEF.partition("#EOH=")[0]
SAME = {
    "plain.gef": GEF,
    "bom.gef": GEF.replace("\n", "\r\n").encode("utf-8-sig"),
    "latin.gef": GEF.replace("mm2, cone area", "mm², oppervlakte coëfficiënt").encode("cp1252"),
    "negative.gef": GEF.replace("\n0.", "\n-0."),
    "exponent.gef": GEF.replace("0.20 -9999 0.060", "2.0e-001 -9.999E+003 6e-2"),
    "tabs.gef": GEF_HEAD + "#EOH=\n0.1\t2.4\t0.055\n0.2\t-9999\t0.06\n0.3\t3.1\t0.064",
    "marks.gef": GEF_HEAD
    + "#COLUMNSEPARATOR= ;\n#RECORDSEPARATOR= !\n#EOH=\n0.1;2.4;0.055;!0.2;-9999;\n0.06;!\n0.3;3.1;0.064;!",
    "kpa.gef": GEF.replace("3, MPa", "3, kPa").replace(" 0.0", " "),
    "predrilled.gef": GEF.replace("#EOH", "#MEASUREMENTVAR= 13, 0.25, m, pre-excavated depth\n#EOH"),
    "plain.ags": AGS,
    "break.ags": AGS.replace("level ground", "level\nground"),
    "quote.ags": AGS.replace("level ground", 'a 6" pipe'),
    "other-group.ags": AGS.replace('"DATA","1","Made-up site"', '"DATA","1"'),
    "misnamed.txt": AGS,
}


def readings(result):
    return [(row["depth"], row["qc"], row["fs"]) for row in result["tables"]["cpt_readings"]]


@pytest.mark.parametrize("name", SAME)
def test_a_void_is_missing_and_no_row_is_dropped(tmp_path, name):
    result = checked(tmp_path, {name: SAME[name]})
    assert readings(result) == [(0.1, 2.4, 55), (0.2, None, 60), (0.3, 3.1, 64)]
    assert [(row["point"], row["elevation"], row["cone_area"]) for row in result["tables"]["cpt"]] == [
        ("S-1", 1.25, 10)
    ]
    assert findings(result, "input") == []


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("count.gef", GEF.replace("LASTSCAN= 3", "LASTSCAN= 9"), "прочитаны все"),
        ("date.gef", GEF.replace("2025, 6, 11", "2025, 2, 30"), "невозможное значение"),
        ("twice.ags", AGS.replace('"LOCA_REM"', '"LOCA_GL"'), "повторяется"),
    ],
)
def test_a_fault_in_the_header_is_told_and_the_rows_are_read(tmp_path, name, text, words):
    result = checked(tmp_path, {name: text})
    assert len(readings(result)) == 3
    assert words in said(result)


def test_rows_out_of_order_stay_in_place_and_are_a_finding(tmp_path):
    result = checked(tmp_path, {"a.gef": GEF.replace("0.10 2.4", "0.25 2.4")})
    assert column(result, "depth", "cpt_readings") == [0.25, 0.2, 0.3]
    assert [at["row"] for at in findings(result, "cpt.step.order")[0]["locations"]] == [16]


def test_a_single_row(tmp_path):
    assert readings(checked(tmp_path, {"a.gef": GEF.partition("0.20 ")[0]})) == [(0.1, 2.4, 55)]


def test_several_pushes_in_one_hole_are_several_points(tmp_path):
    result = checked(tmp_path, {"a.ags": AGS + '"DATA","S-1","2","5.00","7.0","90"\n'})
    assert column(result, "point", "cpt") == ["S-1/1", "S-1/2"]


def test_a_dynamic_probes_depth_is_the_end_of_its_increment(tmp_path):
    text = """"GROUP","DPRB"
"HEADING","LOCA_ID","DPRG_TESN","DPRB_DPTH","DPRB_BLOW","DPRB_INC"
"UNIT","","","m","","mm"
"DATA","D","1","1.00","7","100"
"""
    (row,) = checked(tmp_path, {"a.ags": text})["tables"]["dp_readings"]
    assert (row["depth"], row["blows"], row["h"]) == (1.1, 7, 10)


@pytest.mark.parametrize("encoding", ["utf-8", "windows-1251"])
def test_geoexplorer_counts_become_resistances(tmp_path, encoding):
    result = checked(tmp_path, {"a.gxl": GXL.replace("UTF-8", encoding).encode(encoding)})
    assert readings(result) == [(0.1, 2.4, 55), (0.2, 2.6, 60), (0.3, 3.1, 64)]
    assert column(result, "date", "cpt") == ["2025-06-11"]


def test_a_table_beside_a_rig_file_supplies_its_facts(tmp_path):
    result = checked(tmp_path, {"a.gef": GEF, "cpt.csv": "point,calibrated\nS-1,2025-01-01\n"})
    assert [each["key"] for each in findings(result, "cpt.calibration")] == [["S-1"]]


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.GEO", bytes(range(256)), ".gxl"),
        ("a.ags", '"**PROJ"\n"*PROJ_ID"\n"1"\n', "AGS4"),
        ("a.xml", '<dispatchDataResponse xmlns="http://www.broservices.nl/xsd/dscpt/1.1"/>', "GEF"),
    ],
)
def test_a_format_that_is_not_read_says_what_to_export(tmp_path, name, content, advice):
    with pytest.raises(InputError, match=advice):
        check(write(tmp_path, {name: content}) / name)
