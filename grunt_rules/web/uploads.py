"""A visitor's files. The name that came with one is only ever a label."""

import secrets
import tempfile
import threading
from collections.abc import AsyncIterator
from contextlib import suppress
from functools import partial

from grunt_rules.config.limits import MAX_ARCHIVE_MEMBERS, MAX_FILE_BYTES, MAX_UPLOAD_BYTES
from grunt_rules.findings.run import Run
from grunt_rules.formats import files
from grunt_rules.formats.files import File
from grunt_rules.output.marked_copy.copies import Workbook
from grunt_rules.text.bilingual import NOTHING, Text
from grunt_rules.text.errors import InputError

_KEPT = 16
_GONE = Text("эти файлы уже удалены; загрузите их снова", "these files are gone; upload them again")


class Upload:
    """All its files lie in one temporary file with no name, which the system removes however the server ends."""

    def __init__(self) -> None:
        self._store, self._seeking = tempfile.TemporaryFile(), threading.Lock()  # noqa: SIM115
        self.size = 0
        self.files: list[File] = []
        self.run: Run | None = None
        self.workbooks: list[Workbook] = []  # of that run
        self.stage = NOTHING
        self.busy = threading.Lock()

    def close(self) -> None:
        with self._seeking, suppress(OSError):
            self._store.close()

    def _keep(self, label: str, content: bytes, replaces: bool) -> None:
        with self._seeking:
            self._seek(self.size)
            self._store.write(content)
            self._store.flush()
            if replaces:
                self.files = [each for each in self.files if each.name != label]
            self.files.append(File(label, partial(self._read, self.size, len(content))))
            self.size += len(content)

    def _read(self, start: int, size: int) -> bytes:
        with self._seeking:
            self._seek(start)
            return self._store.read(size)

    def _seek(self, position: int) -> None:
        if self._store.closed:
            raise InputError(_GONE)
        self._store.seek(position)

    async def receive(self, name: str, chunks: AsyncIterator[bytes], replaces: bool = False) -> None:
        label = "/".join(part for part in name.replace("\\", "/").split("/") if part.strip(". ") and ":" not in part)[
            -300:
        ]
        if not label or label.lower().endswith(".grunt"):
            problem = Text(
                "{name}: файлы правил сюда не загружаются; их подключают при запуске программы",
                "{name}: rule files cannot be uploaded; they are given when the program is started",
            )
            raise InputError(problem.format(name=label or "?"))
        content = bytearray()
        async for chunk in chunks:
            content += chunk
            is_too_large = len(content) > MAX_FILE_BYTES or self.size + len(content) > MAX_UPLOAD_BYTES
            if is_too_large or len(self.files) >= MAX_ARCHIVE_MEMBERS:
                break
        else:
            return self._keep(label, bytes(content), replaces)
        problem = Text(
            "{name}: предел — {file} МБ на файл и {all} МБ на всё",
            "{name}: the limit is {file} MB a file and {all} MB in all",
        )
        raise InputError(problem.format(name=label, file=MAX_FILE_BYTES // 2**20, all=MAX_UPLOAD_BYTES // 2**20))

    def opened(self) -> list[File]:
        alone = len(self.files) == 1
        ordered = sorted(self.files, key=lambda each: each.name.split("/"))
        return [inner for each in ordered for inner in files.opened(File(each.name, each.read, is_named=alone))]


class Uploads:
    """The last few."""

    def __init__(self) -> None:
        self._by_id: dict[str, Upload] = {}
        self._changing = threading.Lock()

    def begin(self) -> str:
        with self._changing:
            while len(self._by_id) >= _KEPT:
                self._by_id.pop(next(iter(self._by_id))).close()
            self._by_id[id := secrets.token_hex(16)] = Upload()
        return id

    def __getitem__(self, id: str) -> Upload:
        if (upload := self._by_id.get(id)) is None:
            raise InputError(_GONE)
        return upload

    def close(self) -> None:
        for upload in self._by_id.values():
            upload.close()
