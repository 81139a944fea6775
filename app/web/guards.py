"""Checks that every request passes, and headers that every reply carries. No route opts out."""

import ipaddress
import socket
from collections.abc import Awaitable, Callable
from urllib.parse import urlsplit

from fastapi import Request, Response

from app.settings import Settings
from app.web.pages import error_page

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, settings: Settings, host: str) -> None:
        names = ("localhost", host, socket.gethostname(), *settings.allowed_hosts.split(","))
        self._names = {name.strip().lower() for name in names} - {""}
        self._settings = settings

    async def __call__(
        self, request: Request, call_next: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        response = self._refusal(request) or await call_next(request)
        response.headers.update(HEADERS)
        # Back must show a run as it is now, and an upgrade must not meet old styles.
        is_static = request.url.path.startswith("/static/")
        response.headers["Cache-Control"] = "no-cache" if is_static else "no-store"
        return response

    def _refusal(self, request: Request) -> Response | None:
        if not self._is_our_host(request.headers.get("host", "")):
            advice = "If this name is meant to reach Kouro, add it to KOURO_ALLOWED_HOSTS."
            return error_page(400, "Kouro does not answer to this host name", advice)
        if request.method not in {"GET", "HEAD"} and _is_from_another_site(request):
            advice = "Nothing was changed. Open Kouro itself, and send the form from there."
            return error_page(403, "This form came from another site", advice)
        if int(request.headers.get("content-length", 0)) > self._settings.max_upload_bytes:
            return too_large(self._settings)
        return None

    def _is_our_host(self, header: str) -> bool:
        """A stranger's page can point its own name at us. It cannot do that with an address."""
        try:
            name = urlsplit(f"//{header}").hostname or ""
            if name not in self._names:
                ipaddress.ip_address(name)
        except ValueError:
            return False
        return True


def too_large(settings: Settings) -> Response:
    advice = f"The limit is {settings.max_upload_mb} MB. Zip the tables, and upload the zip."
    return error_page(413, "The upload is too large", advice)


def _is_from_another_site(request: Request) -> bool:
    """CSRF protection. A browser says where a post comes from, and no page can forge that.

    It sends Sec-Fetch-Site to HTTPS and loopback hosts, and Origin to all. A client that sends
    neither is not a browser, and so cannot have been tricked.
    """
    if site := request.headers.get("sec-fetch-site"):
        return site not in {"same-origin", "none"}
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers["host"]
