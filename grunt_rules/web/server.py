"""Starts the page on the loopback address."""

import socket
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path

import uvicorn

from grunt_rules import api
from grunt_rules.text.bilingual import Lang, Progress, Text
from grunt_rules.text.errors import InputError
from grunt_rules.web.app import create


def serve(port: int, open_browser: bool, lang: Lang, edition: str | None, rules: Sequence[Path], say: Progress) -> None:
    api.rule_book(edition, rules)  # a mistake in the rules shows here rather than on the page
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            Text("порт {port} недоступен: {why}", "port {port} cannot be used: {why}").format(
                port=port, why=error.strerror
            )
        ) from None
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
    say(
        Text("Страница: {address}  (остановить — Ctrl+C)", "The page is at {address}  (Ctrl+C stops it)").format(
            address=address
        )
    )
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    uvicorn.Server(uvicorn.Config(create(lang, edition, rules), log_level="warning", ws="none")).run([listener])
