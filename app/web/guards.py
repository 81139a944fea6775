"""Checks that every request passes, and headers that every reply carries. No route opts out."""

import ipaddress
import logging
import socket
from collections.abc import Awaitable, Callable
from urllib.parse import urlsplit

from fastapi import Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from app.core.database import AWAY
from app.core.i18n import LANGUAGES, _, speaking
from app.core.i18n.languages import negotiate
from app.core.settings import Settings
from app.web.context import LANGUAGE_COOKIE, RequestContext, answering
from app.web.errors import broken, database_away, error_reply, token_needed, too_large
from app.web.identity import identify

logger = logging.getLogger("app.web")

_Next = Callable[[Request], Awaitable[Response]]
_HEADERS = {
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
        public = urlsplit(settings.public_url)
        names = ("localhost", host, socket.gethostname(), public.hostname or "")
        listed = settings.allowed_hosts.split(",")
        self._names = {name.strip().lower() for name in (*names, *listed)} - {""}
        self._always_secure = public.scheme == "https"
        self._settings = settings

    async def __call__(self, request: Request, call_next: _Next) -> Response:
        incoming = RequestContext(
            request, secure=self._always_secure or request.scope["scheme"] == "https"
        )
        with answering(incoming), speaking(_language(incoming)):
            try:
                response = self._refusal(request) or await _answer(incoming, call_next)
            except AWAY as error:
                cause = type(getattr(error, "orig", error)).__name__
                logger.warning("database_away", extra=_described(incoming) | {"cause": cause})
                response = database_away()
            except ClientDisconnect:
                response = Response(status_code=400)  # An upload that was given up is no failure.
            except Exception:
                logger.exception("request_failed", extra=_described(incoming))
                response = broken()
        incoming.send_cookies(response)
        response.headers.update(_HEADERS)
        if incoming.secure:
            response.headers["Strict-Transport-Security"] = "max-age=31536000"
        # Back must show a run as it is now, and an upgrade must not meet old styles.
        response.headers["Cache-Control"] = "no-cache" if _is_static(request) else "no-store"
        return response

    def _refusal(self, request: Request) -> Response | None:
        if not self._is_our_host(request.headers.get("host", "")):
            advice = _("If this name is meant to reach Kouro, add it to KOURO_ALLOWED_HOSTS.")
            return error_reply(400, _("Kouro does not answer to this host name"), advice)
        if request.method not in {"GET", "HEAD"} and _is_from_another_site(request):
            advice = _("Nothing was changed. Open Kouro itself, and send the form from there.")
            return error_reply(403, _("This form came from another site"), advice)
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


async def _answer(incoming: RequestContext, call_next: _Next) -> Response:
    if not _is_static(incoming.request) and incoming.request.scope["path"] != "/healthz":
        await run_in_threadpool(identify, incoming)
    # The API's routes read their body before any dependency, so a stranger is stopped here.
    if incoming.is_api and incoming.visitor is None:
        return token_needed()
    return await call_next(incoming.request)


def _described(incoming: RequestContext) -> dict[str, object]:
    """For the log: the route and the ids in the address, which may also hold a secret."""
    scope = incoming.request.scope
    ids = {
        name.removesuffix("_id"): int(value)
        for name, value in scope.get("path_params", {}).items()
        if name.endswith("_id") and value.isascii() and value.isdigit() and len(value) < 12
    }
    route = getattr(scope.get("route"), "path", None)
    return ids | {
        "method": scope["method"],
        "route": route,
        "by": incoming.visitor and incoming.visitor.id,
    }


def _is_static(request: Request) -> bool:
    return str(request.scope["path"]).startswith("/static/")


def _language(incoming: RequestContext) -> str:
    chosen = "" if incoming.is_api else incoming.cookie(LANGUAGE_COOKIE)
    if chosen in LANGUAGES:
        return chosen
    return negotiate(incoming.request.headers.get("accept-language", ""))


def _is_from_another_site(request: Request) -> bool:
    """The first of two checks against CSRF. A form's token is the second.

    A browser says where a post comes from, and no page can forge that. It sends Sec-Fetch-Site to
    HTTPS and loopback hosts, and Origin to all.
    """
    if site := request.headers.get("sec-fetch-site"):
        return site not in {"same-origin", "none"}
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers["host"]
