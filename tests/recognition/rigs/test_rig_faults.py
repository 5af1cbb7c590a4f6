"""Each kind of fault, in every rig format where it can occur."""

import pytest
from making import FILES, checked, column, errors, findings, said

from grunt_rules.formats.opening import ForeignFormatError
from grunt_rules.language.loader import load
from grunt_rules.recognition.remarks import Log
from grunt_rules.recognition.rigs import detection
from grunt_rules.text.errors import InputError

GEF, AGS, GXL = ((FILES / f"cone.{each}").read_text("utf-8") for each in ("gef", "ags", "gxl"))
# All three with the same readings, at the largest step allowed, so that any lost row leaves a gap.
GEF = GEF.replace("0.30 ", "0.50 ").replace("0.20 -9999", "0.30 2.6")
AGS = AGS.replace('"0.30"', '"0.50"').replace('"0.20",""', '"0.30","2.6"')
GXL = GXL.replace("<stepzond>0.1", "<stepzond>0.2")
MARKED = GEF.partition("#EOH")[0] + "#COLUMNSEPARATOR= ;\n#RECORDSEPARATOR= !\n#EOH=\n"
MARKED += "0.1;2.4;0.055;!\n0.3;2.6;0.060;!\n0.5;3.1;0.064;!\n"
ROWS = [(0.1, 2.4, 55), (0.3, 2.6, 60), (0.5, 3.1, 64)]
SOUND = {"a.gef": GEF, "a.ags": AGS, "a.gxl": GXL}
PROBE = '"GROUP","DPRB"\n"HEADING","LOCA_ID","DPRG_TESN","DPRB_DPTH","DPRB_BLOW","DPRB_INC"\n"UNIT","","","m","","mm"\n'
PROBE += "".join(f'"DATA","D","1","0.{depth}0","{depth + 5}","100"\n' for depth in range(4))


def readings(result):
    return [(row["depth"], row["qc"], row["fs"]) for row in result["tables"]["cpt_readings"]]


def blamed(result):
    """Every failure and every doubt about the input, with its line. No rig file is a whole journal."""
    found = findings(result) + findings(result, "input", "undetermined")
    return [(each["rule"], each["locations"][0]["row"]) for each in found if each["rule"] != "cpt.journal"]


def line_of(text, piece):
    return text[: text.index(piece)].count("\n") + 1


def cases(*rows):
    return pytest.mark.parametrize(("name", "text", "old", "new"), rows, ids=[f"{row[0]} {row[3]}" for row in rows])


@cases(
    ("a.gef", GEF, "0.30 2.6", "0.30 2 6"),
    ("a.gef", GEF, "0.30 2.6", "0 30 2.6"),
    ("a.gef", GEF, "0.30 2.6", "7 0.30 2.6"),
    ("a.gef", GEF, "2.6 0.060", "0.060"),
    ("a.gef", MARKED, "0.3;2.6;", "0.3;2;6;"),
    ("a.gef", MARKED, "0.3;2.6;0.060", "0.3;0.060"),
    ("a.ags", AGS, '"2.6"', '"2","6"'),
    ("a.ags", AGS, '"0.30"', '"7","0.30"'),
    ("a.ags", AGS, '"2.6","60"', '"2","6",""'),
    ("a.ags", AGS, '"0.30","2.6","60"', '"0.30","60"'),
    ("a.ags", AGS, '"DATA","S-1","1","0.30"', '"DTA","S-1","1","0.30"'),
    ("a.gxl", GXL, "26;60;", "2;6;60;"),
    ("a.gxl", GXL, "26;60;0;0;0;", "60;0;0;0;"),
)
def test_a_damaged_row_is_one_finding_at_its_own_line(tmp_path, name, text, old, new):
    result = checked(tmp_path, {name: text.replace(old, new)})
    assert blamed(result) == [("input.cell", line_of(text, old))]
    assert [row[1:] for row in readings(result)] == [(2.4, 55), (None, None), (3.1, 64)]


def test_a_damaged_row_of_a_dynamic_probe_is_not_blamed_on_the_next(tmp_path):
    before = blamed(checked(tmp_path, {"a.ags": PROBE}))
    result = checked(tmp_path, {"a.ags": PROBE.replace('"6"', '"6","6"')})
    assert [each for each in blamed(result) if each not in before] == [("input.cell", 5)]
    assert column(result, "blows", "dp_readings") == [5, None, 7, 8]


def test_a_row_with_shifted_ids_makes_no_point(tmp_path):
    result = checked(tmp_path, {"a.ags": AGS + '"DATA","S","1","1","0.70","3.3","66"\n'})
    assert column(result, "point", "cpt") == ["S-1"]
    assert blamed(result) == [("input.cell", 26)]


@cases(
    ("a.gef", GEF, "0.30 ", "rod added here\n"),
    ("a.gef", GEF, "0.30 ", "#COMMENT= late\n"),
    ("a.gef", GEF, "#ZID", "ZID= 31000, 7\n"),
    ("a.gef", MARKED, "0.3;", "rod added\n"),
    ("a.ags", AGS, '"DATA","S-1","1","0.30"', "rod added\n"),
    ("a.ags", AGS, '"DATA","S-1","1","0.30"', '"S-1","1","0.20","9","9"\n'),
    ("a.ags", AGS, '"UNIT","","","m"', "rod added\n"),
    ("a.gxl", GXL, "26;60", "rod added\n"),
    ("a.gxl", GXL, "26;60", "\n"),
    ("a.gxl", GXL, "26;60", "<!-- 25;58;0;0;0; -->\n"),
)
def test_a_stray_line_is_unread_and_spoils_no_neighbour(tmp_path, name, text, old, new):
    result = checked(tmp_path, {name: text.replace(old, new + old)})
    assert blamed(result) == [("input.ambiguous", line_of(text, old))]
    assert readings(result) == ROWS


@cases(
    ("a.gef", GEF, "= 2, MPa, cone resistance, 2", "= 02, MPa, cone resistance, 02"),
    ("a.gef", GEF, "local friction, 3", "local, friction, 3,"),
    ("a.gef", GEF, "VAR= 1,", "VAR= 01,"),
    ("a.gef", GEF, "LASTSCAN= 3", "LASTSCAN= 003,"),
    ("a.gef", GEF, "TESTID= S-1", "TESTID= S-1,"),
    ("a.gef", GEF, "0.30 2.6 0.060", "00.30, 02.6, 0.060,"),
    ("a.gef", MARKED, "0.060;!", "0.060;"),
    ("a.gef", MARKED, "0.060;!", "0.060!"),
    ("a.gef", MARKED.replace("#EOH", "#COLUMNTEXT= 1\n#EOH"), "0.060;!", "0.060;rod 2;!"),
    ("a.ags", AGS, '"1","0.30","2.6","60"', '"01","00.30","02.6","060",'),
    ("a.ags", AGS, '"2.6"', '"2.6,"'),
    ("a.ags", AGS, '"10"', '"010,"'),
    ("a.ags", AGS, '"SCPT_RES",', '"SCPT_RES",\n'),
    ("a.ags", AGS.replace('"', ""), "\n", ",,\n"),
    ("a.gxl", GXL, "26;60;0;0;0;", "026;060,;0;0;0"),
    ("a.gxl", GXL, "\n", "\r\r\n"),
    ("a.gxl", GXL, "<dat>", "<dat>\n"),
    ("a.gxl", GXL, "</dat>", "\n\n</dat>"),
    ("a.gxl", GXL, "<scale>250", "<scale>0250,"),
    ("a.gxl", GXL, "<test>", "<!-- <test> -->\n<test>"),
)
def test_a_harmless_spelling_changes_nothing(tmp_path, name, text, old, new):
    assert old in text
    result = checked(tmp_path, {name: text.replace(old, new)})
    assert (readings(result), blamed(result), column(result, "cone_area", "cpt")) == (ROWS, [], [10])
    assert column(result, "point", "cpt") == ["1" if name == "a.gxl" else "S-1"]


def test_a_void_is_declared_with_a_leading_zero(tmp_path):
    text = GEF.replace("VOID= 3, -9999", "VOID= 03, -9999,").replace("0.060", "-9999")
    assert column(checked(tmp_path, {"a.gef": text}), "fs", "cpt_readings") == [55, None, 64]


@cases(
    ("a.ags", AGS, '"DATA","S-1","1","0.30"', '"Data","S-1","1","0.30"'),
    ("a.gxl", GXL, "26;60;0;0;0;\n", "26;60;0;0;0;"),
)
def test_a_slip_with_one_reading_only_is_told_and_read(tmp_path, name, text, old, new):
    result = checked(tmp_path, {name: text.replace(old, new)})
    assert (readings(result), blamed(result)) == (ROWS, [("input.layout", line_of(text, old))])


@pytest.mark.parametrize("seam", ["\n", "", "\r\n\x1a\ufeff"])
@pytest.mark.parametrize("name", SOUND)
def test_joined_files_are_read_each_by_its_own_header(tmp_path, name, seam):
    first = SOUND[name]
    second = first.replace("2, MPa", "2, kPa").replace("MN/m2", "kN/m2").replace("ostria>25", "ostria>0.025")
    result = checked(tmp_path, {name: first.rstrip() + seam + second})
    assert column(result, "qc", "cpt_readings") == pytest.approx([2.4, 2.6, 3.1, 0.0024, 0.0026, 0.0031])
    assert len(set(column(result, "point", "cpt"))) == 2
    assert blamed(result) == []
    assert "составлен из нескольких" in said(result)


def test_a_joined_gef_needs_no_second_gefid(tmp_path):
    result = checked(tmp_path, {"a.gef": GEF + GEF.partition("\n")[2].replace("S-1", "S-2")})
    assert (column(result, "point", "cpt"), readings(result)) == (["S-1", "S-2"], ROWS * 2)


@pytest.mark.parametrize(
    ("name", "tail"),
    [
        ("a.gef", GEF[:150]),
        ("a.gef", GEF.replace("GEF-CPT", "GEF-BORE")),
        ("a.gxl", GXL[:200]),
        ("a.gxl", GEF),
        ("a.ags", GXL),
    ],
)
def test_a_joined_part_that_cannot_be_read_costs_only_itself(tmp_path, name, tail):
    result = checked(tmp_path, {name: SOUND[name] + tail})
    assert readings(result) == ROWS
    assert blamed(result) == [("input.ambiguous", SOUND[name].count("\n") + 1)]


@cases(
    ("a.gef", GEF, "2.6", "9999"),
    ("a.gef", GEF, "0.060", "9.999"),
    ("a.gef", GEF, "2.6", "-999"),
    ("a.ags", AGS, '"2.6"', '"9999"'),
    ("a.ags", AGS, '"60"', '"-9999"'),
    ("a.gxl", GXL, "26;", "9999;"),
    ("a.gxl", GXL, ";60;", ";65535;"),
)
def test_an_impossible_resistance_is_one_finding(tmp_path, name, text, old, new):
    result = checked(tmp_path, {name: text.replace(old, new)})
    assert blamed(result) == [(f"cpt_readings.values.{'fs' if '60' in old else 'qc'}", line_of(text, old))]


def test_dense_sand_and_a_drifted_zero_are_possible(tmp_path):
    assert errors(checked(tmp_path, {"a.gef": GEF.replace("2.6 0.060", "110 1.5").replace("2.4", "-0.2")})) == []


def test_a_whole_impossible_column_is_not_rescaled_into_sense(tmp_path):
    result = checked(tmp_path, {"a.gef": GEF.replace(" 0.0", " ")})
    assert 55 not in column(result, "fs", "cpt_readings")
    assert blamed(result)


def timed(delays, standing=0):
    """Two metres at the standard rate, with the seconds lost before reaching some depths (cm)."""
    rows, clock = [], 0
    for depth in range(2, 202, 2):
        clock += 1 + delays.get(depth, 0)
        for _ in range(standing if depth == 100 else 0):
            rows.append(f"0.98 2 0.02 {clock}")
            clock += 1
        rows.append(f"{depth / 100} {2 + depth % 7} {0.02 + depth % 3 / 100:.2f} {clock}")
    head = GEF.partition("#LASTSCAN")[0].replace("COLUMN= 3", "COLUMN= 4")
    return head + "#COLUMNINFO= 4, s, time, 12\n#EOH=\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("delays", "standing", "stops"),
    [
        ({100: 40, 102: 40, 104: 40}, 0, 0),
        ({100: 40, 106: 40}, 0, 0),
        ({}, 60, 0),
        ({100: 40, 102: 40, 140: 40, 142: 40, 144: 40}, 0, 1),
        ({100: 40, 140: 15, 142: 15, 144: 15}, 0, 1),
        ({100: 40, 140: 10, 142: 10}, 0, 0),
        ({140: 40}, 60, 1),
    ],
)
def test_a_stop_spread_over_several_rows_is_one_stop(tmp_path, delays, standing, stops):
    result = checked(tmp_path, {"a.gef": timed(delays, standing)})
    assert [rule for rule, _ in blamed(result)] == ["cpt.pauses"] * stops


@cases(
    ("a.ags", AGS, '"GROUP","SCPG"', '"GROUP","LNMC"\n"HEADING","LOCA_ID","LNMC_MC"\n"DATA","S-1","24"\n'),
    ("a.ags", AGS, '"GROUP","SCPG"', '"GROUP","SCTP"\n"HEADING","LOCA_ID","SCPT_RES"\n"DATA","S-1","2"\n'),
    ("a.ags", AGS, '\n"GROUP","SCPG"', '"DATA","S-1","7.5",""\n'),
    ("a.gef", GEF, "#COLUMNVOID= 2", "#COLUMNINFO= 4, MPa, no number\n"),
    ("a.gef", GEF, "#COLUMN= 3", "#ZID= 31000, 7.5\n"),
    ("a.gxl", GXL, "</test>", "<soils><soil>суглинок</soil></soils>"),
    ("a.gxl", GXL, "</test>", "<dat>1;2;0;0;0;</dat>"),
)
def test_what_may_be_ours_and_was_not_taken_is_a_doubt(tmp_path, name, text, old, new):
    result = checked(tmp_path, {name: text.replace(old, new + old)})
    assert [rule for rule, _ in blamed(result)] == ["input.ambiguous"]
    assert (readings(result), result["verdict"]) == (ROWS, "incomplete")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.gef", GEF.replace("local friction, 3", "pore pressure, 6"), "не нужны: pore pressure"),
        ("a.ags", AGS, "не нужны: PROJ"),
        ("a.ags", AGS, "не нужны: LOCA_REM"),
        ("a.gxl", GXL, "после первых двух"),
    ],
)
def test_what_no_rule_needs_is_listed(tmp_path, name, text, words):
    result = checked(tmp_path, {name: text})
    assert words in said(result)
    assert blamed(result) == []


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.ags", AGS.partition('"GROUP","SCPG"')[0], ForeignFormatError),
        ("a.gef", GEF.replace("GEF-CPT", "GEF-BORE"), ForeignFormatError),
        ("a.ags", '"**PROJ"\n"*PROJ_ID"\n"1"\n', ForeignFormatError),
        ("a.xml", '<a xmlns="http://www.broservices.nl/xsd/dscpt/1.1"/>', ForeignFormatError),
        ("a.GEO", "\x01\x02", ForeignFormatError),
        ("a.gef", GEF[:150], InputError),
        ("a.gef", "words", InputError),
        ("a.gxl", GXL[:200], InputError),
        ("a.ags", PROBE.replace('"100"', '"100","1"'), InputError),
        ("a.ags", PROBE.replace('"UNIT","",', '"UNIT",'), InputError),
        ("a.ags", PROBE.replace('"DPRB"', '"DRPB"'), InputError),
    ],
)
def test_a_sound_file_that_we_do_not_read_is_told_from_a_damaged_one(name, text, kind):
    with pytest.raises(InputError) as raised:
        detection.read(name, text, load("82"), Log())
    assert raised.type is kind


def test_a_refusal_names_the_header_line_that_caused_it():
    with pytest.raises(InputError, match="строка 8: #COLUMNINFO"):
        detection.read("a.gef", GEF.replace("resistance, 2", "resistance, 2x"), load("82"), Log())
