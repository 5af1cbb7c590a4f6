"""The page's routes. They are the page's own, not a public interface."""

import json
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from grunt_rules import api
from grunt_rules.checking.pipeline import own_settings, run_files
from grunt_rules.config.resources import EXAMPLE, REPORTS, SETTINGS_FILE
from grunt_rules.config.settings import AUTO, DEFAULT_EDITION, Settings
from grunt_rules.findings.notation import BASES, caveats, citation
from grunt_rules.findings.run import Run
from grunt_rules.formats import files
from grunt_rules.output import html, reference, writers
from grunt_rules.output.blanks import journals
from grunt_rules.output.jinja import render
from grunt_rules.output.marked_copy.copies import markable, marked_copy
from grunt_rules.output.saving import check_target
from grunt_rules.text.bilingual import NOTHING, Lang, Text
from grunt_rules.text.errors import InputError, OutputError
from grunt_rules.web import downloads, forms, lookup, unread
from grunt_rules.web.downloads import attachment
from grunt_rules.web.guard import LocalOnly
from grunt_rules.web.uploads import Upload, Uploads

_Form = TypeVar("_Form", bound=BaseModel)
_LONGEST_FORM = 2**20
_STATIC = {
    "base.css": REPORTS / "base.css",
    "report.css": REPORTS / "report.css",
    "report.js": REPORTS / "report.js",
    "lookup.js": REPORTS / "web" / "lookup.js",
    "asking.js": REPORTS / "web" / "asking.js",
    "page.css": REPORTS / "web" / "page.css",
    "page.js": REPORTS / "web" / "page.js",
}
_REPORT_POLICY = "sandbox allow-scripts allow-modals; frame-ancestors 'self'"
_BAD_REQUEST = Text("запрос не понят", "the request was not understood")


class Site:
    def __init__(self, lang: Lang, edition: str | None, rules: Sequence[Path]) -> None:
        self._lang, self._edition, self._rules = lang, edition or AUTO, rules
        # The page always says which edition it wants; a request that does not gets the command's.
        self._unsaid_edition = edition or DEFAULT_EDITION
        self.uploads = Uploads()

    def _language(self, request: Request) -> Lang:
        asked = request.query_params.get("lang")
        return "en" if asked == "en" else "ru" if asked == "ru" else self._lang

    async def refuse(self, request: Request, error: Exception) -> Response:
        error = OutputError.of("", error) if isinstance(error, OSError) else error
        assert isinstance(error, InputError)
        text = forms.by_label(error.text, api.rule_book(self._edition, self._rules))
        return PlainTextResponse(text(self._language(request)), 400)

    def page(self, request: Request) -> Response:
        book = api.rule_book(self._edition, self._rules)
        values = {
            "book": book,
            "checks": reference.families(book),
            "edition": self._edition,
            "fields": forms.lookup_fields(self._rules),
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
        upload, query = self.uploads[request.path_params["id"]], request.query_params
        await upload.receive(query.get("name", ""), request.stream(), replaces="replace" in query)
        return Response(status_code=204)

    def stage(self, request: Request) -> Response:
        return PlainTextResponse(self.uploads[request.path_params["id"]].stage(self._language(request)))

    async def check(self, request: Request) -> Response:
        id, asked = request.path_params["id"], await _form(request, Settings)
        return HTMLResponse(await run_in_threadpool(self._check, id, asked, self._language(request)))

    def _check(self, id: str, asked: Settings, lang: Lang) -> str:
        upload = self.uploads[id]
        with upload.busy:
            found = upload.opened()
            asked.aside = unread.smallest_first(asked.aside)
            settings = asked.over(own_settings(found))
            settings.edition = settings.edition or self._edition
            settings.set = {name: value for name, value in settings.set.items() if value.strip()}
            run = run_files(found, settings, self._rules, lang, lambda text: setattr(upload, "stage", text))
            upload.stage = Text("Составление отчёта", "Writing the report")
            upload.run, upload.workbooks = run, markable(run, found)
            values = html.contents(run) | {"asides": asked.aside, "downloads": downloads.offered(upload.workbooks)}
            upload.stage = NOTHING
            return render("web/result.html", lang, id=id, forms=forms, unread=unread, **values)

    def marked(self, request: Request) -> Response:
        upload, index = self.uploads[request.path_params["id"]], request.path_params["index"]
        with upload.busy:
            run = _run_of(upload)
            if index >= len(upload.workbooks):
                raise InputError(_BAD_REQUEST)
            workbook = upload.workbooks[index]
            return attachment(marked_copy(run, workbook), downloads.marked_name(workbook, run.lang))

    def download(self, request: Request) -> Response:
        upload, name = self.uploads[request.path_params["id"]], request.path_params["name"]
        with upload.busy:
            run = _run_of(upload)
            if name == SETTINGS_FILE:
                return attachment(run.settings.as_toml().encode(), name)
            check_target(Path("report").with_suffix(f".{name.rpartition('.')[2] or '_'}"), writers.REPORTS)
            suffix = f".{name.rpartition('.')[2].lower()}"
            content = writers.REPORTS[suffix](run)
        if suffix == ".html" and "show" in request.query_params:
            return HTMLResponse(content, headers={"Content-Security-Policy": _REPORT_POLICY})
        return attachment(content, f"report{suffix}")

    async def classify(self, request: Request) -> Response:
        asked, lang = await _form(request, lookup.Typed), self._language(request)
        edition = asked.edition or self._unsaid_edition
        return HTMLResponse(await run_in_threadpool(lookup.of_typed, asked, edition, self._rules, lang))

    async def classify_rows(self, request: Request) -> Response:
        asked, lang = await _form(request, lookup.Pasted), self._language(request)
        edition = asked.edition or self._unsaid_edition
        return JSONResponse(await run_in_threadpool(lookup.of_pasted, asked, edition, self._rules, lang))

    def blank(self, request: Request) -> Response:
        method = request.path_params["method"]
        return attachment(
            journals.blank_journal(api.rule_book(self._edition, self._rules), method, self._language(request)),
            f"{method}.xlsx",
        )


def _run_of(upload: Upload) -> Run:
    if upload.run is None:
        raise InputError(Text("эти файлы ещё не проверены", "these files have not been checked yet"))
    return upload.run


async def _form(request: Request, model: type[_Form]) -> _Form:
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > _LONGEST_FORM:
            raise InputError(_BAD_REQUEST)
    try:
        return model.model_validate(json.loads(body))
    except (ValueError, RecursionError):
        raise InputError(_BAD_REQUEST) from None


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
        Route("/uploads/{id}/marked/{index:int}", site.marked),
        Route("/uploads/{id}/{name}", site.download),
        Route("/classify", site.classify, methods=["POST"]),
        Route("/classify/rows", site.classify_rows, methods=["POST"]),
        Route("/templates/{method}.xlsx", site.blank),
    ]
    return Starlette(
        routes=routes,
        middleware=[Middleware(LocalOnly)],
        exception_handlers={InputError: site.refuse, OSError: site.refuse},
        lifespan=lifespan,
    )
