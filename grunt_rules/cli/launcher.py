"""What the Windows launcher does. Started by itself it opens the page; with files dropped on it, their report."""

import sys
import tempfile
import webbrowser
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from platformdirs import user_documents_path

from grunt_rules.checking.pipeline import find_files, own_settings, run_paths
from grunt_rules.cli import run_guarded
from grunt_rules.cli.common import LANG, complain, show, watching
from grunt_rules.config.settings import AUTO, Settings
from grunt_rules.output import writers
from grunt_rules.output.saving import save
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import OutputError

REPORTS_FOLDER = "Проверка грунтов"
_LONGEST_NAME = 60  # of the checked file, within the report's: Windows limits a whole path to 260 characters


def main() -> None:
    paths = [Path(each) for each in sys.argv[1:]]
    try:
        run_guarded(lambda: _report(paths) if paths else _serve())
    except KeyboardInterrupt:
        return
    except SystemExit:
        # The window closes with the program, and would take the message with it.
        complain(Text("Нажмите Enter, чтобы закрыть окно.", "Press Enter to close this window.")(LANG))
        with suppress(EOFError, KeyboardInterrupt):
            input()
        raise


def _serve() -> None:
    from grunt_rules.web.server import serve

    keep_open = Text(
        "Не закрывайте это окно, пока работаете со страницей.", "Keep this window open while you use the page."
    )
    serve(0, True, LANG, None, [], lambda text: show([(text, "bold"), (keep_open, "")]))


def _report(paths: list[Path]) -> None:
    with watching() as progress:
        asked = Settings(edition=own_settings(find_files(paths)).edition or AUTO)
        run = run_paths(paths, asked, [], LANG, progress=progress)
        progress(Text("Составление отчёта", "Writing the report"))
        content = writers.REPORTS[".html"](run)
    name = f"{paths[0].absolute().stem[:_LONGEST_NAME]} {datetime.now():%Y-%m-%d %H.%M}".strip()
    try:
        save(target := _unused(user_documents_path() / REPORTS_FOLDER, name), content)
    except OutputError:  # Windows can be set to keep unknown programs out of the documents
        save(target := _unused(Path(tempfile.gettempdir(), REPORTS_FOLDER), name), content)
    show([(Text("Записано: ", "Written: ") + str(target), "")])
    webbrowser.open(str(target))


def _unused(folder: Path, name: str) -> Path:
    candidates = (folder / (f"{name} ({number}).html" if number > 1 else f"{name}.html") for number in count(1))
    return next(each for each in candidates if not each.exists())
