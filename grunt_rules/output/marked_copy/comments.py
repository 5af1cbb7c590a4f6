"""A sheet's comments. Our part of one stands between two lines, which outlive saving in any program."""

import html
import re

from grunt_rules.formats.xlsx.cells import place
from grunt_rules.formats.xlsx.styles import unescaped
from grunt_rules.output.marked_copy.fills import NO_FILL, is_fill
from grunt_rules.output.marked_copy.sheet import Place, address
from grunt_rules.output.marked_copy.splicing import DECLARATION, Element, appended, elements, first, spliced
from grunt_rules.output.spreadsheet.rows import text_element
from grunt_rules.text.bilingual import Lang, Text

_AUTHOR, _OPENING, _CLOSING = "grunt", "[grunt-rules]", "[/grunt-rules]"
_OUR_PART = re.compile(rf"(?:\r?\n){{0,2}}{re.escape(_OPENING)}\r?\n.*?(?:{re.escape(_CLOSING)}|\Z)", re.DOTALL)
# Earlier releases only signed the comment, and began each finding with its kind and its rule.
_EARLIER_PART = re.compile(
    r"(?:\A|\n\n)(?:Ошибка|Предупреждение|Замечание|Исключение|Error|Warning|Note|Waived), [\w-]+\.[\w.-]+.*", re.DOTALL
)
_FORMER_FILL = Text("Прежняя заливка: ", "Former fill: ")
_RECORD = re.compile(rf"(?:{_FORMER_FILL.ru}|{_FORMER_FILL.en})(.*?)\s*{re.escape(_CLOSING)}")
_LONGEST = 32_000  # Excel's limit is 32,767 characters, and our closing lines need some of them


class Comments:
    def __init__(self, xml: str, namespace: str) -> None:
        """Takes our old marks out, and notes in `former_fills` what their cells had before."""
        self._xml = xml or f'{DECLARATION}<comments xmlns="{namespace}"><authors/><commentList/></comments>'
        self._authors = [each.inner for each in elements(self._xml, "author")]
        self._comments: dict[Place, Element] = {}
        self.former_fills: dict[Place, str] = {}
        signed = str(self._authors.index(_AUTHOR)) if _AUTHOR in self._authors else ""
        for comment in elements(self._xml, "comment"):
            at, text = place(comment.attributes.get("ref", "").partition(":")[0]) or (0, 0), _text(comment)
            is_earlier = comment.attributes.get("authorId") == signed and _OPENING not in text
            parts = list((_EARLIER_PART if is_earlier else _OUR_PART).finditer(text))
            for part in reversed(parts):
                record = _RECORD.search(part[0])
                self.former_fills[at] = record[1] if record and is_fill(record[1]) else NO_FILL
                comment = _without(comment, *part.span())
            if not parts or _text(comment).strip():
                self._comments[at] = comment

    @property
    def texts(self) -> dict[Place, str]:
        return {at: _text(each) for at, each in self._comments.items()}

    def add(self, at: Place, said: str, former_fill: str, lang: Lang) -> None:
        comment = self._comments.get(at) or self._blank(at)
        prefix, text, theirs = comment.prefix, first(comment.inner, "text"), _text(comment)
        said = re.sub(r"\[(/?grunt-rules)\]", r"(\1)", said)
        room = max(_LONGEST - len(theirs.encode("utf-16-le", "replace")) // 2, 0)
        said = said.encode("utf-16-le", "ignore")[: 2 * room].decode("utf-16-le", "ignore")
        record = [] if former_fill == NO_FILL else [_FORMER_FILL(lang) + former_fill]
        ours = "\n\n" * bool(theirs) + "\n".join([_OPENING, said, *record, _CLOSING])
        font = f'<{prefix}rPr><{prefix}sz val="9"/><{prefix}rFont val="Tahoma"/></{prefix}rPr>'
        # Runs come before phonetic hints, and Excel does not show a bare text beside runs.
        runs = [f"<{prefix}r>{each.xml}</{prefix}r>" if each.name == "t" else each.xml for each in elements(text.inner)]
        end = sum(each.name in ("t", "r") for each in elements(text.inner))
        runs.insert(end, f"<{prefix}r>{font}{text_element(ours, prefix)}</{prefix}r>")
        inner = spliced(comment.inner, [text.becomes(text.holding("".join(runs)))])
        self._comments[at] = comment._replace(inner=inner)

    def _blank(self, at: Place) -> Element:
        if _AUTHOR not in self._authors:
            authors = first(self._xml, "authors")
            self._xml = appended(self._xml, authors, f"<{authors.prefix}author>{_AUTHOR}</{authors.prefix}author>")
            self._authors.append(_AUTHOR)
        prefix, author = first(self._xml).prefix, self._authors.index(_AUTHOR)
        return first(f'<{prefix}comment ref="{address(at)}" authorId="{author}"><{prefix}text/></{prefix}comment>')

    @property
    def xml(self) -> str:
        listed, inner = first(self._xml, "commentList"), "".join(each.xml for _, each in sorted(self._comments.items()))
        return spliced(self._xml, [listed.becomes(listed.holding(inner))])


def _plain(xml: str) -> str:
    return "".join(unescaped(html.unescape(each.inner)) for each in elements(xml, "t|rPh") if each.name == "t")


def _text(comment: Element) -> str:
    return _plain(comment.inner)


def _without(comment: Element, start: int, end: int) -> Element:
    """The characters may lie in several runs. The rest keep their fonts."""
    edits, at = [], 0
    for run in elements(comment.inner, "r|t"):
        text = _plain(run.xml)
        kept = text[: max(start - at, 0)] + text[max(end - at, 0) :]
        at += len(text)
        if kept != text:
            new = spliced(run.xml, [first(run.xml, "t").becomes(text_element(kept, run.prefix))])
            edits.append(run.becomes(new if kept else ""))
    return comment._replace(inner=spliced(comment.inner, edits))
