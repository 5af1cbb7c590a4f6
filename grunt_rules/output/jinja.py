"""Jinja2, with everything escaped."""

from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from grunt_rules.config.resources import REPORT_MARK, REPORTS
from grunt_rules.output import labels
from grunt_rules.text.bilingual import Lang, Text, printable


@cache
def _environment(lang: Lang) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(REPORTS),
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
