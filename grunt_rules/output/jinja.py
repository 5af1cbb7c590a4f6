"""Jinja2, with everything escaped."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket, FileSystemBytecodeCache

from grunt_rules.config.resources import REPORT_MARK, REPORTS, VERSION
from grunt_rules.language.cache import users_folder
from grunt_rules.output import labels
from grunt_rules.text.bilingual import Lang, Text, printable


class _CompiledTemplates(FileSystemBytecodeCache):
    """Compiling the templates takes longer than filling them in. Where nothing can be kept, it is done anew."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # whatever is wrong with it, it is only a cache
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            Path(self.directory).mkdir(mode=0o700, parents=True, exist_ok=True)
            super().dump_bytecode(bucket)


@cache
def _environment(lang: Lang) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(REPORTS),
        bytecode_cache=_CompiledTemplates(str(users_folder()), f"%s-{VERSION}-{lang}.template"),
        auto_reload=False,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value(lang) if isinstance(value, Text) else "" if value is None else value,
    )
    environment.globals.update(t=Text, lang=lang, labels=labels, mark=REPORT_MARK)
    return environment


def render(template: str, lang: Lang, **values: Any) -> str:
    return printable(_environment(lang).get_template(template).render(values))
