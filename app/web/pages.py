"""Replies: pages, redirects and downloads."""

import re
from urllib.parse import quote

from fastapi.responses import HTMLResponse, RedirectResponse, Response
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from app.resources import TEMPLATES
from app.web import formats

_templates = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update(
    clock=formats.clock,
    minutes_as_clock=formats.minutes_as_clock,
    number=formats.number,
    counted=formats.count,
    elapsed=formats.elapsed,
    moment=formats.moment,
    gap_in_words=formats.gap_in_words,
)


def page(template: str, status: int = 200, /, **context: object) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(template).render(context), status)


def error_page(status: int, title: str, advice: str) -> HTMLResponse:
    return page("error.html", status, title=title, advice=advice)


def see_other(path: str) -> RedirectResponse:
    return RedirectResponse(path, 303)


def zip_download(content: bytes, name: str) -> Response:
    """`name` may be users' text. Only its letters and digits reach the header."""
    stem = "-".join(re.findall(r"\w+", name.lower()))
    plain = "-".join(re.findall(r"[a-z0-9]+", stem))
    disposition = f"attachment; filename=\"{plain}.zip\"; filename*=UTF-8''{quote(stem)}.zip"
    return Response(
        content, media_type="application/zip", headers={"Content-Disposition": disposition}
    )
