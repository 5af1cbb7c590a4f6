"""The one error that callers need to catch."""

import errno
from collections.abc import Iterable
from difflib import get_close_matches

from grunt_rules.text.bilingual import NOTHING, Lang, Text, join, quoted


class InputError(Exception):
    """The input or the call is unusable. The message names the place and the cause."""

    def __init__(self, text: Text, hint: Text = NOTHING) -> None:
        super().__init__(text)
        self.text = text
        self.hint = hint  # the flags that would help, which only the command shows
        self.lang: Lang = "ru"

    def __str__(self) -> str:
        return self.text(self.lang)


def suggestion(word: str, known: Iterable[str]) -> Text:
    """A sentence that offers the nearest known word, if any is near."""
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_case, n=1)
    return (
        Text(" Возможно, {name}?", " Did you mean {name}?").format(name=quoted(by_case[close[0]])) if close else NOTHING
    )


class OutputError(InputError):
    """Something could not be written. No submission is to blame, so an audit stops."""

    @classmethod
    def of(cls, place: object, error: OSError) -> "OutputError":
        why = Text.same(error.strerror or str(error))
        if error.errno == errno.ENOSPC:
            why = Text("нет места на диске", "the disk is full")
        elif isinstance(error, PermissionError):
            why = Text(
                "нет прав, или файл открыт в другой программе", "no permission, or it is open in another program"
            )
        return cls(
            join(": ", filter(None, [str(place or ""), Text("не удалось записать: ", "cannot be written: ") + why]))
        )
