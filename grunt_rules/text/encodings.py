"""Bytes to text, in whichever encoding they were saved."""

import codecs
import re

from grunt_rules.text.bilingual import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("windows-1251", "cp866", "koi8-r")
_COMMON_LETTERS = re.compile("[оеаинтсрвл]")
_RUSSIAN_WORD = re.compile(r"(?<![^\W\d_])(?:[А-ЯЁ]?[а-яё]{2,}|[А-ЯЁ]{2,})(?![^\W\d_])")
# Text in a code page forms UTF-8 sequences only by chance, far fewer than this for each byte that fits none.
_SOUND_PER_STRAY = 3
_HEAD, _BYTES_JUDGED, _WORDS_JUDGED = 2000, 1_000_000, 5000  # enough to tell, however large the file
_ZEROS_IN_UTF16 = 1 / 8  # half of each digit, space and separator is a zero byte; other texts have none


def judged(code_page: str) -> Text:
    note = Text("кодировка определена по тексту: {name}", "the encoding was judged from the text: {name}")
    return note.format(name=code_page)


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and the code page if it had to be judged from the letters."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), None
    head = content[:_HEAD]
    if head.count(0) > len(head) * _ZEROS_IN_UTF16:
        return content.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", "replace"), None
    try:
        return content.decode("utf-8"), None
    except UnicodeDecodeError:
        sample = b" ".join(re.findall(rb"\S*[\x80-\xff]\S*", content[:_BYTES_JUDGED])[:_WORDS_JUDGED])
    lenient = content[:_BYTES_JUDGED].decode("utf-8", "replace")
    strays = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) - strays >= _SOUND_PER_STRAY * max(strays, 1):
        # The commonest stray is a no-break space pasted from a code page.
        text = content.decode("utf-8", "surrogateescape").replace("\udca0", " ")
        return re.sub("[\udc80-\udcff]", "\ufffd", text), "utf-8"

    def russianness(encoding: str) -> float:
        found = _RUSSIAN_WORD.findall(sample.decode(encoding, "replace"))
        return sum(len(word) + len(_COMMON_LETTERS.findall(word)) for word in found)

    best = max(("utf-8", *_CODE_PAGES), key=russianness)
    if not russianness(best):
        # No Russian words: a lone letter of an id, or accents inside Latin words.
        best = "windows-1252" if re.search(rb"[a-z][\xc0-\xff]|[\xe0-\xff][a-z]", sample) else _CODE_PAGES[0]
    return content.decode(best, "replace"), best
