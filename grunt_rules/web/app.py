"""The page's routes. They are the page's own, not a public interface."""

import json
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from grunt_rules import api
from grunt_rules.checking.pipeline import own_settings, run_files
from grunt_rules.config.resources import EXAMPLE, REPORTS, SETTINGS_FILE
from grunt_rules.config.settings import DEFAULT_EDITION, Settings
from grunt_rules.findings import editions
from grunt_rules.findings.notation import BASES, caveats, citation
from grunt_rules.findings.run import Run
from grunt_rules.formats import files
from grunt_rules.output import reference, writers
from grunt_rules.output.blanks import journals
from grunt_rules.output.jinja import render
from grunt_rules.output.saving import check_target
from grunt_rules.text.bilingual import NOTHING, Lang, Text
from grunt_rules.text.errors import InputError, OutputError
from grunt_rules.web import forms
from grunt_rules.web.guard import LocalOnly
from grunt_rules.web.uploads import Upload, Uploads

_LONGEST_FORM = 2**20
_STATIC = {
    "base.css": REPORTS / "base.css",
    "page.css": REPORTS / "web" / "page.css",
    "page.js": REPORTS / "web" / "page.js",
}
_REPORT_POLICY = "sandbox allow-scripts allow-modals; frame-ancestors 'self'"
_BAD_REQUEST = Text("запрос не понят", "the request was not understood")


class Site:
    def __init__(self, lang: Lang, edition: str | None, rules: Sequence[Path]) -> None:
        self._lang, self._edition, self._rules = lang, edition or DEFAULT_EDITION, rules
        self.uploads = Uploads()

    def _language(self, request: Request) -> Lang:
        asked = request.query_params.get("lang")
        return "en" if asked == "en" else "ru" if asked == "ru" else self._lang

    async def refuse(self, request: Request, error: Exception) -> Response:
        error = OutputError.of("", error) if isinstance(error, OSError) else error
        assert isinstance(error, InputError)
        return PlainTextResponse(error.text(self._language(request)), 400)

    def page(self, request: Request) -> Response:
        book = api.rule_book(self._edition, self._rules)
        fields = forms.sample_fields(next(each for each in book.tables.values() if each.naming))
        values = {
            "book": book,
            "checks": reference.families(book),
            "fields": fields,
            "methods": journals.methods(book),
        }
        helpers = {"choices": forms.choices, "citation": citation, "caveats": caveats, "bases": BASES}
        return HTMLResponse(render("web/page.html", self._language(request), **values, **helpers))

    def static(self, request: Request) -> Response:
        path = _STATIC.get(request.path_params["name"])
        # Named outright, as Windows may have another type registered for .js.
        return (
            FileResponse(path, media_type="text/css" if path.suffix == ".css" else "text/javascript")
            if path
            else Response(status_code=404)
        )

    def begin(self, request: Request) -> Response:
        id = self.uploads.begin()
        if "example" in request.query_params:
            self.uploads[id].files = list(files.find([EXAMPLE]))
        return PlainTextResponse(id)

    async def receive(self, request: Request) -> Response:
        await self.uploads[request.path_params["id"]].receive(request.query_params.get("name", ""), request.stream())
        return Response(status_code=204)

    def stage(self, request: Request) -> Response:
        return PlainTextResponse(self.uploads[request.path_params["id"]].stage(self._language(request)))

    async def check(self, request: Request) -> Response:
        id, form = request.path_params["id"], await _form(request)
        try:
            asked = Settings.model_validate(form)
        except ValueError:
            raise InputError(_BAD_REQUEST) from None
        return HTMLResponse(await run_in_threadpool(self._check, id, asked, self._language(request)))

    def _check(self, id: str, asked: Settings, lang: Lang) -> str:
        upload = self.uploads[id]
        with upload.busy:
            found = upload.opened()
            settings = asked.over(own_settings(found))
            settings.edition = settings.edition or self._edition
            settings.set = {name: value for name, value in settings.set.items() if value.strip()}
            upload.run = run = run_files(
                found, settings, self._rules, lang, lambda text: setattr(upload, "stage", text)
            )
            upload.stage = NOTHING
            kinds = [each[1:] for each in writers.REPORTS if each != ".pdf" or find_spec("typst")]
            values = {
                "columns": forms.columns(run),
                "facts": forms.facts(run),
                "choices": forms.choices,
                "notices": editions.notices(run),
            }
            return render("web/result.html", lang, id=id, run=run, kinds=kinds, **values)

    def download(self, request: Request) -> Response:
        upload, name = self.uploads[request.path_params["id"]], request.path_params["name"]
        with upload.busy:
            run = _run_of(upload)
            if name == SETTINGS_FILE:
                return _attachment(run.settings.as_toml().encode(), name)
            check_target(Path("report").with_suffix(f".{name.rpartition('.')[2] or '_'}"), writers.REPORTS)
            suffix = f".{name.rpartition('.')[2].lower()}"
            content = writers.REPORTS[suffix](run)
        if suffix == ".html" and "show" in request.query_params:
            return HTMLResponse(content, headers={"Content-Security-Policy": _REPORT_POLICY})
        return _attachment(content, f"report{suffix}")

    async def classify(self, request: Request) -> Response:
        form, lang = await _form(request), self._language(request)
        edition = str(form.pop("edition", self._edition))
        values = {name: str(value) for name, value in form.items() if str(value).strip()}
        result = await run_in_threadpool(api.classify, values, edition=edition, lang=lang, rules=self._rules)
        table = next(each for each in result._run.tables if each.naming)
        return HTMLResponse(
            render(
                "web/name.html", lang, named=result._document, table=table, ranks=result._run.book.terms["ranks"].by_id
            )
        )

    def blank(self, request: Request) -> Response:
        method = request.path_params["method"]
        return _attachment(
            journals.blank_journal(api.rule_book(self._edition, self._rules), method, self._language(request)),
            f"{method}.xlsx",
        )


def _run_of(upload: Upload) -> Run:
    if upload.run is None:
        raise InputError(Text("эти файлы ещё не проверены", "these files have not been checked yet"))
    return upload.run


async def _form(request: Request) -> dict[str, Any]:
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > _LONGEST_FORM:
            raise InputError(_BAD_REQUEST)
    try:
        form = json.loads(body)
    except (ValueError, RecursionError):
        raise InputError(_BAD_REQUEST) from None
    if not isinstance(form, dict):
        raise InputError(_BAD_REQUEST)
    return form


def _attachment(content: bytes, name: str) -> Response:
    return Response(
        content,
        media_type="application/octet-stream",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


def create(lang: Lang = "ru", edition: str | None = None, rules: Sequence[Path] = ()) -> Starlette:
    site = Site(lang, edition, rules)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        yield
        site.uploads.close()

    routes = [
        Route("/", site.page),
        Route("/static/{name}", site.static),
        Route("/uploads", site.begin, methods=["POST"]),
        Route("/uploads/{id}/file", site.receive, methods=["PUT"]),
        Route("/uploads/{id}/check", site.check, methods=["POST"]),
        Route("/uploads/{id}/stage", site.stage),
        Route("/uploads/{id}/{name}", site.download),
        Route("/classify", site.classify, methods=["POST"]),
        Route("/templates/{method}.xlsx", site.blank),
    ]
    return Starlette(
        routes=routes,
        middleware=[Middleware(LocalOnly)],
        exception_handlers={InputError: site.refuse, OSError: site.refuse},
        lifespan=lifespan,
    )
