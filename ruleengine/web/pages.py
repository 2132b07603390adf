"""Serving the site's pages and the form."""

from pathlib import PurePosixPath

from starlette.requests import Request
from starlette.responses import Response

from ruleengine.web.editions import Shelf
from ruleengine.web.form import Form
from ruleengine.web.problems import Problem, not_found
from ruleengine.web.requests import read_query

# Not the `mimetypes` module: on Windows it takes a script's type from the registry, where it is often wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'self'; object-src 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class PageRoutes:
    """Pages are made in threads, when asked for, so that neither starting nor the API waits for a proof."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf

    def file(self, request: Request) -> Response:
        site, fault = self.shelf.edition.site, self.shelf.fault
        path = request.scope["path"].removeprefix("/") or "index.html"
        if path not in site.paths:
            return _page(site.render("missing.html", "../" * path.count("/"), fault), 404)
        return Response(site.content(path, fault), 200, _HEADERS, _TYPES[PurePosixPath(path).suffix])

    def ask(self, request: Request) -> Response:
        edition = self.shelf.edition
        if not edition.engine.vocabulary.decisions:
            raise not_found("this rulebook has no decisions to ask")
        try:
            form = Form(edition, read_query(request, ("decision", "date", "known", "answer"), with_facts=True))
        except Problem as problem:
            form = Form(edition, {}, problem)
        page = edition.site.render("ask.html", fault=self.shelf.fault, form=form)
        return _page(page, form.problem.status if form.problem else 200)


def _page(text: str, status: int) -> Response:
    return Response(text.encode(errors="replace"), status, _HEADERS, "text/html")
