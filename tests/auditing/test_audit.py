import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from making import FILES, WITH_ERRORS, checked, delimited, errors, findings, write, zipped

import grunt_rules

HEADER = ["sample", "w", "wL", "wP"]
SWAPPED = {"samples.csv": delimited([HEADER, [1, 20, 15, 19], [2, 20, 16, 19], [3, 24, 35, 19]])}
WAIVER = '[[waiver]]\nrule = "lab.limits-order"\nsubject = "{}"\nreason = "Переопределено"\n'


@pytest.fixture
def saved(grunt, tmp_path):
    folder = write(tmp_path / "in", SWAPPED | {"grunt.toml": "[set]\nsaturation_limit = 1.1\n"})
    grunt("check", folder, "--edition", "2020", "-o", tmp_path / "r.json")
    return tmp_path / "r.json", folder


def test_a_result_is_confirmed_with_its_recorded_settings(grunt, saved, tmp_path):
    assert grunt("verify", saved[0], shutil.copytree(saved[1], tmp_path / "moved"))[0] == 0


def test_a_changed_input_is_named(grunt, saved):
    write(saved[1], {"samples.csv": SWAPPED["samples.csv"].replace(b"2,20,16", b"2,20,36")})
    status, printed = grunt("verify", *saved)
    assert status == 1
    assert "samples.csv: изменён" in printed
    assert "только в результате" in printed


@pytest.mark.parametrize("reseal", [False, True])
def test_an_edited_result_is_caught(grunt, saved, reseal):
    from grunt_rules.findings.schema import digest_of

    document = json.loads(saved[0].read_text("utf-8"))
    del document["findings"][0]
    saved[0].write_text(json.dumps(document | ({"digest": digest_of(document)} if reseal else {})), "utf-8")
    status, printed = grunt("verify", *saved)
    assert status == 1
    assert "только сейчас" in printed


def test_other_rules_are_named(grunt, saved, tmp_path):
    rules = write(tmp_path / "rules", {"own.grunt": 'pack own "СТО" "Own"\n'})
    status, printed = grunt("verify", *saved, "--rules", rules)
    assert (status, "own: добавлен" in printed) == (1, True)


def test_a_result_stored_by_an_earlier_release_still_opens(grunt, tmp_path):
    status, printed = grunt("check", write(tmp_path, SWAPPED), "--since", FILES / "result-format-1.json")
    assert (status, "исправлено: 0, осталось: 3, новых: 0" in printed) == (1, True)


def test_a_resubmission_is_compared_though_its_rows_have_moved(grunt, saved):
    write(
        saved[1],
        {"samples.csv": delimited([HEADER, [4, 20, 17, 19], [3, 24, 35, 19], [2, 20, 16, 19], [1, 20, 35, 19]])},
    )
    result = json.loads(grunt("check", saved[1], "--edition", "2020", "--since", saved[0], "--format", "json")[1])

    def samples(listed):
        return [each["key"][0] for each in listed if each["rule"] == "lab.limits-order"]

    remaining, new = ([result["findings"][at] for at in result["since"][key]] for key in ("remaining", "new"))
    assert (samples(result["since"]["fixed"]), samples(remaining), samples(new)) == (["1"], ["2"], ["4"])


def test_deleting_a_row_is_not_fixing_it(grunt, saved):
    write(saved[1], {"samples.csv": delimited([HEADER, [3, 24, 35, 19]])})
    since = json.loads(grunt("check", saved[1], "--since", saved[0], "--format", "json")[1])["since"]
    assert (len(since["fixed"]), len(since["unverified"])) == (0, 2)


def test_a_waived_finding_stays_and_an_idle_waiver_is_reported(grunt, tmp_path):
    files = SWAPPED | {"grunt.toml": "[set]\nsaturation_limit = 1.5\n" + "".join(map(WAIVER.format, "123"))}
    result = checked(tmp_path, files)
    assert result["verdict"] == "conforms"
    assert [each["waived"] for each in findings(result, "lab.limits-order")] == ["Переопределено"] * 2
    assert len(findings(result, "input.waiver")) == 1
    beside_verdict = "\n".join(grunt("check", tmp_path)[1].splitlines()[:3])
    assert "не учтено: 2" in beside_verdict
    assert "saturation_limit" in beside_verdict


def test_a_column_read_against_its_header_is_shown_and_fixes_nothing(grunt, saved):
    write(saved[1], {"grunt.toml": '[map]\nwP = "ash"\nwL = "Dsal"\n'})
    printed = grunt("check", saved[1], "--edition", "2020", "--since", saved[0])[1]
    assert "wP (граница раскатывания wP → " in printed.splitlines()[1]
    assert "исправлено: 0" in printed


@pytest.mark.parametrize("field", ["-", "ash"])
def test_a_submission_cannot_pass_itself(tmp_path, field):
    files = SWAPPED | {"grunt.toml": f'[map]\nwP = "{field}"\n[set]\nsaturation_limit = 9\n' + WAIVER.format(1)}
    result = checked(tmp_path, files, waivers=False)
    assert (result["verdict"], errors(result)) == ("nonconforming", ["lab.limits-order"] * 2)
    assert result["settings"]["set"] == {}


@pytest.fixture
def archive(tmp_path):
    shutil.copytree(WITH_ERRORS, tmp_path / "in" / "worst")
    files = {
        "two/samples.csv": SWAPPED["samples.csv"],
        "clean/samples.csv": delimited([HEADER, [3, 24, 35, 19]]),
        "broken/a.xlsx": b"junk",
        "copy.zip": zipped({"cpt_readings.csv": (WITH_ERRORS / "cpt_readings.csv").read_bytes()}),
    }
    return write(tmp_path / "in", files), tmp_path / "out"


def audited(archive):
    with ThreadPoolExecutor(1) as executor:
        return grunt_rules.audit(*archive, executor=executor).set_index("submission")


def test_an_archive_is_ranked_and_only_changes_are_redone(archive):
    index = audited(archive)
    assert list(index.index) == ["broken", "worst", "two", "copy.zip", "clean"]
    assert list(index.repeats) == [0, 1, 0, 1, 0]
    assert "a.xlsx" in index.message["broken"]
    assert 'href="reports/worst/report.html"' in (archive[1] / "index.html").read_text("utf-8")
    assert (archive[1] / "index.xlsx").is_file()
    write(archive[0], {"two/samples.csv": delimited([HEADER, [1, 20, 35, 19]])})
    again = audited(archive)
    assert set(again.index[again.reused]) == {"worst", "copy.zip", "clean"}
    assert again.verdict["two"] == "conforms"


@pytest.mark.slow
def test_a_killed_run_resumes(archive):
    command = [sys.executable, "-m", "grunt_rules", "audit", archive[0], "-o", archive[1]]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as running:
        finished = next(name for line in running.stderr if (name := line.split()[-1]) != "broken")
        running.kill()
    assert not (archive[1] / "index.html").exists()
    index = audited(archive)
    assert index.reused[finished]
    assert list(index.errors) == [0, 5, 2, 1, 0]
