"""What users read. After a deliberate change of wording, run `pytest --snapshot-update` and read the diff."""

import re
from dataclasses import replace

import pytest
from making import SURVEY, WITH_ERRORS
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

import grunt_rules
from grunt_rules.checking.rule_examples import submission_of
from grunt_rules.config.settings import Settings
from grunt_rules.findings.run import Run
from grunt_rules.language.loader import load
from grunt_rules.output import labels, reference, terminal
from grunt_rules.text.bilingual import Text

pytestmark = pytest.mark.parametrize("lang", ["ru", "en"])

SAMPLES = [
    "w=24 wL=35 wP=19",
    "w=15 wL=22 wP=17 rho=2.05 rho_s=2.70",
    "Ip=20 IL=<0 eps_sw=0.09",
    "w=24",
    "w=20 wL=15 wP=19",
    "over_2=3 over_0_5=20 over_0_25=55 e=0.6 Sr=0.9",
    "over_200=0 over_10=60 over_2=70 w=14 wL=30 wP=18",
    "Iom=0.7 Ddp=30 ash=12",
    "rock=известняк Rc=22 Rc_dry=35",
    "w=30 wL=35 wP=19 t=-3 i_i=0.1",
    "kind=fill w=18 wL=29 wP=17",
]


class PlainText(SingleFileSnapshotExtension):
    file_extension = "txt"
    _write_mode = WriteMode.TEXT


@pytest.fixture
def text(snapshot):
    return snapshot.use_extension(PlainText)


def printed(lines, lang):
    return "".join(f"{line(lang) if isinstance(line, Text) else line}\n" for line, _ in lines)


def in_full(finding, lang):
    parts = [
        f"{finding.rule} ({finding.status}, {finding.severity}) {finding.citation}".strip(),
        finding.heading,
        finding.title,
        finding.message,
        labels.place(finding.locations)(lang),
        *finding.calculation,
        *finding.caveats,
        finding.advice,
    ]
    return "\n    ".join(filter(None, parts)) + "\n"


@pytest.mark.parametrize("folder", [SURVEY, WITH_ERRORS], ids=lambda each: each.name)
def test_example(text, folder, lang):
    run = grunt_rules.check(folder, lang=lang)._run
    assert printed(terminal.report(run), lang) + "\n" + "".join(in_full(each, lang) for each in run.findings) == text


@pytest.mark.parametrize("edition", ["82", "2020"])
def test_classify(text, edition, lang):
    answers = []
    for typed in SAMPLES:
        result = grunt_rules.classify(dict(pair.split("=") for pair in typed.split()), edition=edition, lang=lang)
        answers.append(f"$ {typed}\n" + printed(terminal.classification(result._document, result._run.book), lang))
    assert "\n".join(answers) == text


def failures(book, family, lang):
    """The first finding of a check on each of its own failing examples."""
    members = [each for each in book.checks.values() if each.family == family]
    for example in members[0].examples:
        if example.expects == "fails" and example.pack.edition in (None, book.edition):
            yield next(each for check in members for each in findings_on(book, check, example, lang))


def findings_on(book, check, example, lang):
    if "it" in example.given:
        example = replace(example, given={check.id.rpartition(".")[2]: example.given["it"]})
    alone = replace(book, checks={check.id: check})
    run = Run(alone, submission_of(example, check.table, book), Settings(), lang)
    return [each for each in run.findings if each.rule == check.id and each.status == "fail"]


# An id or an English word, a flag, an unknown value, a denied term, and a range that is none.
SLIP = re.compile(r"\b[a-zA-Z]+_\w+|\b[a-z]{4,}\b|--[a-z]+|\?|требуется не «|от (\S+) до \1(?![\d,])")
NO_SLIPS = {"example", "ksof", "wtot", "moed", "arctg"}  # the examples' file, and the standard's own symbols


def slips(finding):
    shown = [finding.heading, finding.title, finding.message, *finding.calculation, *finding.caveats, finding.advice]
    return [each[0] for each in SLIP.finditer("\n".join(shown)) if each[0] not in NO_SLIPS]


def test_checks(text, lang):
    found = [
        finding
        for book in (load("82"), load("2020"))
        for family in reference.families(book)
        for finding in failures(book, family, lang)
    ]
    assert [each.rule for each in found if not (each.locations and all(at.file for at in each.locations))] == []
    if lang == "ru":
        assert [(each.rule, word) for each in found for word in slips(each)] == []
    messages = {in_full(each, lang): None for each in found}
    assert len(messages) >= len(reference.families(load("82")))
    assert "".join(messages) == text
