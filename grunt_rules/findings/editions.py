"""Which edition of a standard the files follow, and what a result says of the one that it used."""

from dataclasses import dataclass

import numpy as np

from grunt_rules.config.settings import AUTO
from grunt_rules.dataset.submission import Submission
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Pack, RuleBook
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.phrases import Vocabulary

_NAMES_SEARCHED = 2000  # distinct ones; a survey's terms show long before that

_CITED = Text("в файлах есть ссылка на ГОСТ {cited}", "the files cite GOST {cited}")
_NEAREST = Text(
    "в файлах есть ссылка на ГОСТ {cited}; этой редакции у нас нет, и ближайшая к ней — {edition}",
    "the files cite GOST {cited}; we do not hold that edition, and the nearest to it is {edition}",
)
_LATER_TERM = Text("в наименованиях есть её термин {term}", "the names have its term {term}")
_NO_LATER_TERM = Text(
    "в наименованиях нет терминов более поздних редакций", "the names have no term of a later edition"
)
_NO_SIGN = Text(
    "она действует, а в файлах нет признаков другой", "it is in force, and the files show no sign of another"
)
_CHOSEN = Text("Выбрана редакция {edition}: {why}.", "Edition {edition} was chosen: {why}.")
_PROBABLY = Text("Вероятно, нужна редакция {edition}{how}: {why}.", "Edition {edition}{how} is probably wanted: {why}.")


@dataclass(frozen=True)
class Followed:
    edition: str
    why: Text = NOTHING
    is_shown: bool = False  # by something in the files, rather than by the lack of it


def followed(book: RuleBook, data: Submission) -> Followed:
    """A citation outweighs terms, and the commonest citation the others."""
    old = next((each for each in book.packs if each.successor and each.edition), None)
    if not (old and old.successor and old.edition):
        return Followed(book.edition)
    later = [each for each in old.later_terms if each[0].isdigit()]
    cited = next((each for each, _ in data.citations.most_common() if each in later or each in old.standard.ru), None)
    if cited:
        edition = old.successor if cited in later else old.edition
        why = _CITED if cited.endswith(f"-{edition}") else _NEAREST
        return Followed(edition, why.format(cited=cited, edition=edition), is_shown=True)
    names = _claimed_names(book, data)
    if term := _later_term(old, names):
        return Followed(old.successor, _LATER_TERM.format(term=quoted(term)), is_shown=True)
    return Followed(old.edition, _NO_LATER_TERM) if names else Followed(old.successor, _NO_SIGN)


def _claimed_names(book: RuleBook, data: Submission) -> list[str]:
    namings = [(table, table.naming.naming) for table in book.tables.values() if table.naming]
    claimed = [(table.name, naming.claimed.name) for table, naming in namings if naming and naming.claimed]
    columns = [data.tables[table].columns.get(name) for table, name in claimed if table in data.tables]
    codes = (code for column in columns if column for code in np.unique(column.values)[:_NAMES_SEARCHED].tolist())
    return [data.strings.texts[code] for code in codes if code]


def _later_term(old: Pack, names: list[str]) -> str | None:
    vocabulary = Vocabulary((term, term) for term in old.later_terms if not term[0].isdigit())
    return next((each[0] for name in names for each in vocabulary.find(name)), None)


def notices(run: Run, how: Text = NOTHING) -> list[str]:
    """Which edition named the soils and why, or that the files seem to follow another. `how` says how to choose it."""
    named = [each for each in run.tables if each.naming and not each.derived]
    if not named:
        return []
    pack = next((each for each in run.book.packs if each.edition == run.book.edition), named[0].pack)
    found, said = followed(run.book, run.data), [pack.remark]
    if run.settings.edition == AUTO and found.why:
        said.insert(0, _CHOSEN.format(edition=found.edition, why=found.why))
    elif found.is_shown and found.edition != run.book.edition:
        said.append(_PROBABLY.format(edition=found.edition, why=found.why, how=how.format(edition=found.edition)))
    return [each(run.lang) for each in said if each]
