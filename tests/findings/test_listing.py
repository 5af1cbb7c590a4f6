"""A batch written by column says what its findings say when written one at a time."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from grunt_rules.checking.pipeline import finished
from grunt_rules.checking.rule_examples import submission_of
from grunt_rules.config.settings import Settings
from grunt_rules.dataset.programmatic import read_frames
from grunt_rules.findings import slots, writing
from grunt_rules.findings.run import Run
from grunt_rules.language.loader import load
from grunt_rules.text.errors import InputError


@pytest.fixture(scope="module")
def book():
    return load("82")


def compared(run):
    """The rules whose failures were compared."""
    for batch in run.batches:
        written = [writing.write(run.evaluator, batch, index).model_dump() for index in range(len(batch))]
        assert [each.model_dump() for each in run.written(batch)] == written, batch.check.id
        for name, values in run.listed(batch).items():
            assert list(values) == [each[name] for each in written], batch.check.id
    return {batch.check.id for batch in run.batches if batch.status == "fail"}


def run_of(book, lang="en", **tables):
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    return finished(book, read_frames(frames, book, Settings()), Settings(), lang)


def test_every_failing_example(book, monkeypatch):
    monkeypatch.setattr(slots, "_FEWEST_TO_SHARE", 1)
    seen, wanted = set(), set()
    for check in book.checks.values():
        for example in check.examples:
            if example.expects != "fails" or example.pack.edition not in (None, book.edition):
                continue
            given = {check.id.rpartition(".")[2]: example.given["it"]} if "it" in example.given else example.given
            try:
                data = submission_of(replace(example, given=given), check.table, book)
            except InputError:  # a family's example need not suit every member
                continue
            wanted.add(check.family)
            seen |= compared(Run(replace(book, checks={check.id: check}), data, Settings(), "ru"))
    assert wanted and {book.checks[each].family for each in seen} == wanted


@pytest.mark.parametrize("seed", range(4))
def test_random_tables(book, seed):
    random, size = np.random.default_rng(seed), 80

    def mixed(low, high, *odd):
        values = [round(each, int(random.integers(6))) for each in random.uniform(low, high, size).tolist()]
        return [odd[random.integers(len(odd))] if odd and random.random() < 0.3 else each for each in values]

    def among(*options):
        return [options[at] for at in random.integers(len(options), size=size)]

    samples = {
        "sample": [f"{{{at}}} %s" if at % 7 else None for at in range(size)],
        "depth": mixed(-1, 20, None, 20),
        "w": mixed(-10, 60, None, "<5", 0, -1e-12, 1e7),
        "wL": mixed(15, 40, None, 20, 19.99999, 20.0001),
        "wP": mixed(15, 30, 20, 20.001),
        "rho": mixed(1.5, 2.8, None),
        "rho_s": mixed(2.2, 3, 2.7),
        "Ip": mixed(0, 20, None, "<1"),
        "e": mixed(0.3, 1.2, None),
        "claimed_name": among("суглинок тугопластичный", "глина твердая", "супесь", None),
    }
    readings = {
        "point": among("1", "2", "3"),
        "depth": mixed(0, 9),
        "qc": mixed(-5, 90, None),
        "fs": mixed(-50, 900, None),
    }
    rules = compared(run_of(book, ("ru", "en")[seed % 2], samples=samples, cpt_readings=readings))
    assert rules >= {"lab.name", "lab.reported.e", "lab.range.w", "lab.limits-order", "cpt.step"}


def test_rows_that_fail_alike_are_worded_once(book, monkeypatch):
    calls, describe = [], writing.describe
    monkeypatch.setattr(writing, "describe", lambda *arguments: calls.append(1) or describe(*arguments))
    plastic = np.linspace(19, 29, 500)
    run = run_of(book, samples={"sample": [f"s{at}" for at in range(500)], "wL": plastic - 3, "wP": plastic})
    (batch,) = (each for each in run.batches if each.check.id == "lab.limits-order")
    assert (len(set(run.listed(batch)["message"])), len(calls)) == (500, 1)
