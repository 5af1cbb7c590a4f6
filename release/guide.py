"""The Russian guide as one page with its pictures inside, for a machine that cannot show Markdown."""

import re
from base64 import b64encode
from pathlib import Path

from markdown_it import MarkdownIt

_STYLE = """
body { font: 16px/1.5 "Segoe UI", sans-serif; color: #1c252d; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2rem; border-bottom: 1px solid #dde2e6; }
img { max-width: 100%; border: 1px solid #dde2e6; }
table { border-collapse: collapse; }
th, td { border: 1px solid #dde2e6; padding: .3rem .6rem; text-align: left; vertical-align: top; }
code, pre { background: #f3f5f7; }
pre { padding: .6rem; overflow-x: auto; }
"""


def as_page(source: Path) -> str:
    text = source.read_text(encoding="utf-8")
    body: str = MarkdownIt("commonmark").enable("table").render(text)
    if link := re.search(r'href="([^#"][^"]*)"', body):
        raise SystemExit(f"{source}: the link to {link[1]} would lead nowhere in the zip")

    def embedded(picture: re.Match[str]) -> str:
        return f'src="data:image/png;base64,{b64encode((source.parent / picture[1]).read_bytes()).decode()}"'

    title, body = text.partition("\n")[0].lstrip("# "), re.sub(r'src="([^"]+\.png)"', embedded, body)
    return (
        f'<!doctype html>\n<html lang="ru"><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>\n{body}'
    )
