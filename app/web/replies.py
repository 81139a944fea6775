"""Replies: pages, redirects and downloads."""

import re
from urllib.parse import quote

from fastapi.responses import HTMLResponse, RedirectResponse, Response

from app.web.context import current_request
from app.web.templating import render

_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}
# In characters. With three bytes to each, the name still fits any file system.
_LONGEST_NAME = 80


def page(template: str, status: int = 200, /, **context: object) -> HTMLResponse:
    return HTMLResponse(render(template, **context), status)


def see_other(path: str, notice: str = "") -> RedirectResponse:
    """The next page shows `notice`, once."""
    incoming = current_request()
    incoming.redirect = (path, notice)
    if notice:
        incoming.leave_notice(notice)
    return RedirectResponse(path, 303)


def download(content: bytes, name: str, extension: str) -> Response:
    """`name` may be users' text. Only its letters and digits reach the header."""
    stem = "-".join(re.findall(r"\w+", name.lower()))[:_LONGEST_NAME] or "kouro"
    plain = "-".join(re.findall(r"[a-z0-9]+", stem)) or "kouro"
    names = f"filename=\"{plain}.{extension}\"; filename*=UTF-8''{quote(stem)}.{extension}"
    return Response(
        content,
        media_type=_MEDIA_TYPES.get(extension, "application/octet-stream"),
        headers={"Content-Disposition": f"attachment; {names}"},
    )
