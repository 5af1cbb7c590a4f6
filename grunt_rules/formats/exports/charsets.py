"""The text of a file that names its own encoding."""

import re
from contextlib import suppress

from grunt_rules.text.encodings import decode

_DECLARED = re.compile(rb"""<(?:meta\b[^<>]*?charset|\?xml\b[^<>]*?encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_WESTERN = re.compile(r"(windows-|cp)1252|iso-8859-1|latin-?1", re.IGNORECASE)
_HEAD = 4096  # bytes in which the declaration stands


def decode_as_declared(content: bytes) -> tuple[str, str | None]:
    """The text, and the code page if it had to be judged. Sound Unicode is believed whatever is declared."""
    text, code_page = decode(content)
    if code_page and (found := _DECLARED.search(content[:_HEAD])):
        declared = found[1].decode()
        # Many programs declare a Western code page whatever they write.
        is_doubtful = _WESTERN.fullmatch(declared) and re.search("[а-яё]{3}", text, re.IGNORECASE)
        with suppress(LookupError, ValueError):
            if not is_doubtful and b"<".decode(declared) == "<":
                return content.decode(declared), None
    return text, code_page
