"""The scoreboard must notice each way in which a reading can be wrong."""

from dataclasses import replace

from benchmarks.reading.corpus.plain import summary
from benchmarks.reading.scoring import score

DOCUMENT = summary(1, size=3)
ROWS = DOCUMENT.truth["samples"]


def counts(rows, document=DOCUMENT):
    found = score(replace(document, truth={"samples": rows}), "csv").counts
    return {measure: count for measure, count in found.items() if measure != "right"}


def test_a_right_reading_has_no_fault():
    assert score(DOCUMENT, "csv").counts == {"right": sum(map(len, ROWS))}


def test_each_fault_is_counted():
    assert counts([ROWS[0] | {"w": 99.0}, *ROWS[1:]]) == {"wrong": 1}
    assert counts([ROWS[0] | {"c": 20.0}, *ROWS[1:]]) == {"lost": 1}
    assert counts(ROWS[1:]) == {"invented": 1}


def test_an_error_is_false_unless_it_was_planted():
    title, (header, first, *rest) = DOCUMENT.sheets["Лист1"]
    spoiled = replace(DOCUMENT, sheets={"Лист1": [title, [header, [*first[:-1], 0.2], *rest]]})
    rows = [ROWS[0] | {"Sr": 0.2}, *ROWS[1:]]
    assert counts(rows, spoiled) == {"false errors": 1}
    assert counts(rows, replace(spoiled, faults=("lab.reported",))) == {}
