"""Zips, read in memory and within limits. Workbooks and documents are zips too."""

import zipfile
import zlib
from io import BytesIO

from grunt_rules.config.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES
from grunt_rules.text.bilingual import Text
from grunt_rules.text.encodings import decode
from grunt_rules.text.errors import InputError

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)
_DAMAGED = Text("архив повреждён или обрезан", "the archive is damaged or cut short")
_UTF8_NAMES = 0x800


class Archive:
    """A zip whose size has been checked. Workbooks and documents are zips too."""

    def __init__(self, content: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(BytesIO(content))
        except _ZIP_ERRORS:
            raise InputError(_DAMAGED) from None
        self.members = {_member_name(each): each for each in self._zip.infolist() if not each.filename.endswith("/")}
        self._lowered = {name.lower(): name for name in self.members}
        self.size = sum(each.file_size for each in self._zip.infolist())
        check_unpacked(self.size, len(self._zip.infolist()))

    def find(self, name: str) -> str | None:
        """Office programs ignore the case of a part's name."""
        return name if name in self.members else self._lowered.get(name.lower())

    def read_if_any(self, name: str) -> bytes:
        return self.read(name) if self.find(name) else b""

    def read(self, name: str) -> bytes:
        try:
            member = self.members[self.find(name) or name]
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except (*_ZIP_ERRORS, KeyError):
            raise InputError(_DAMAGED) from None
        except RuntimeError:
            raise InputError(Text("архив защищён паролем", "the archive is protected by a password")) from None


def check_unpacked(size: int, members: int) -> None:
    if size > MAX_UNPACKED_BYTES or members > MAX_ARCHIVE_MEMBERS:
        problem = Text(
            "в распакованном виде больше {size} МБ или {n} файлов", "unpacks to more than {size} MB or {n} files"
        )
        raise InputError(problem.format(size=MAX_UNPACKED_BYTES // 2**20, n=MAX_ARCHIVE_MEMBERS))


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAMES and not name.isascii():
        # Windows writes names in its OEM code page and does not say which.
        name = decode(name.encode("cp437", "replace"))[0]
    return name.replace("\\", "/")
