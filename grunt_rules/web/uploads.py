"""A visitor's files. They are stored under numbers: the name that came with one is only ever a label."""

import secrets
import shutil
import tempfile
import threading
from collections.abc import AsyncIterator
from functools import partial
from pathlib import Path

from grunt_rules.config.limits import MAX_ARCHIVE_MEMBERS, MAX_FILE_BYTES, MAX_UPLOAD_BYTES
from grunt_rules.findings.run import Run
from grunt_rules.formats import files
from grunt_rules.formats.files import File
from grunt_rules.text.bilingual import NOTHING, Text
from grunt_rules.text.errors import InputError

_KEPT = 8


class Upload:
    def __init__(self, folder: Path) -> None:
        self.folder, self.size = folder, 0
        self.files: list[File] = []
        self.run: Run | None = None
        self.stage = NOTHING
        self.busy = threading.Lock()

    async def receive(self, name: str, chunks: AsyncIterator[bytes]) -> None:
        label = "/".join(part for part in name.replace("\\", "/").split("/") if part.strip(". ") and ":" not in part)[
            -300:
        ]
        if not label or label.lower().endswith(".grunt"):
            problem = Text(
                "{name}: файлы правил сюда не загружаются; для них есть ключ --rules",
                "{name}: rule files cannot be uploaded; there is --rules for them",
            )
            raise InputError(problem.format(name=label or "?"))
        path, size = self.folder / secrets.token_hex(8), 0
        with path.open("wb") as stream:
            async for chunk in chunks:
                size += len(chunk)
                if (
                    size > MAX_FILE_BYTES
                    or self.size + size > MAX_UPLOAD_BYTES
                    or len(self.files) >= MAX_ARCHIVE_MEMBERS
                ):
                    break
                stream.write(chunk)
            else:
                self.size += size
                self.files.append(File(label, partial(files.read_path, path)))
                return
        path.unlink()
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
    """The last few, gone when the server stops."""

    def __init__(self) -> None:
        self._root = tempfile.TemporaryDirectory(prefix="grunt-", ignore_cleanup_errors=True)
        self._by_id: dict[str, Upload] = {}

    def begin(self) -> str:
        while len(self._by_id) >= _KEPT:
            shutil.rmtree(self._by_id.pop(next(iter(self._by_id))).folder, ignore_errors=True)
        id = secrets.token_hex(16)
        self._by_id[id] = Upload(Path(tempfile.mkdtemp(dir=self._root.name)))
        return id

    def __getitem__(self, id: str) -> Upload:
        if id not in self._by_id:
            raise InputError(
                Text("эти файлы уже удалены; загрузите их снова", "these files are gone; upload them again")
            )
        return self._by_id[id]

    def close(self) -> None:
        self._root.cleanup()
