"""Messages that were written for a terminal, as the page says them."""

import re
from collections.abc import Iterable

from grunt_rules.language.model import Quantity
from grunt_rules.text.bilingual import Lang, Text

_LEADING_FLAG = re.compile(r"^--(?:map|set)(?: (\S+))?: ")
# The last sentence of a line, if it tells which flag to give. A flag inside the user's own «words» is left alone.
_ADVICE = re.compile(r'(?:^|(?<=\.) )(?:Если|If) (?:(?!\. (?:Если|If) ).)*?--map ".*"\.?$', re.MULTILINE)


def without_flags(text: Text, fields: Iterable[Quantity] = ()) -> Text:
    """The page has a control for what a flag does, and knows a field by its label."""
    titles = {each.id: each.title for each in fields}

    def said(lang: Lang) -> str:
        def label(flag: re.Match[str]) -> str:
            return f"{titles[flag[1]](lang)}: " if flag[1] in titles else ""

        return _ADVICE.sub("", _LEADING_FLAG.sub(label, text(lang))).strip()

    return Text(said("ru"), said("en"))
