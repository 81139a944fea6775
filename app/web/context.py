"""What is known of the request being answered, where templates and replies can reach it."""

import base64
import hmac
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from urllib.parse import urlencode, urlsplit

from fastapi import Request, Response

from app.core.caller import CALLER, Caller
from app.core.settings import Settings
from app.models import User

SESSION_COOKIE = "kouro_session"
LANGUAGE_COOKIE = "kouro_language"
CSRF_FIELD = "csrf_token"
CSRF_HEADER = "X-CSRF-Token"
_NOTICE_COOKIE = "kouro_notice"
_LONGEST_NOTICE = 600

_current: ContextVar["RequestContext"] = ContextVar("request")


@dataclass
class RequestContext:
    request: Request
    secure: bool
    # Detached from any transaction, so that an error page can still name them.
    visitor: User | None = None
    # The same user, in the route's transaction.
    user: User | None = None
    sign_in_id: int | None = None
    read_only: bool = False
    redirect: tuple[str, str] | None = None
    _new_cookies: dict[str, tuple[str, int | None]] = field(default_factory=dict)

    @property
    def address(self) -> str:
        return self.request.client.host if self.request.client else ""

    @property
    def settings(self) -> Settings:
        settings: Settings = self.request.app.state.settings
        return settings

    @property
    def origin(self) -> str:
        """How other people reach this server."""
        return self.settings.public_url or str(self.request.base_url).removesuffix("/")

    @property
    def is_api(self) -> bool:
        return str(self.request.scope["path"]).startswith("/api/")

    @property
    def is_htmx(self) -> bool:
        return "hx-request" in self.request.headers

    @property
    def here(self) -> str:
        """The page to come back to. The address of a post cannot be opened again."""
        direct = self.request.method == "GET" and not self.is_htmx
        try:
            url = urlsplit(str(self.request.url) if direct else self.request.headers["referer"])
        except (KeyError, ValueError):
            return "/"
        return local_path(f"{url.path}?{url.query}".removesuffix("?"))

    def query_with(self, **changes: object) -> str:
        kept = [item for item in self.request.query_params.multi_items() if item[0] not in changes]
        return "?" + urlencode([*kept, *changes.items()])

    def cookie(self, name: str) -> str:
        if name in self._new_cookies:
            return self._new_cookies[name][0]
        return self.request.cookies.get(self._full_name(name), "")

    def set_cookie(self, name: str, value: str, seconds: int | None = None) -> None:
        """An empty value removes it."""
        self._new_cookies[name] = (value, seconds if value else 0)

    def send_cookies(self, response: Response) -> None:
        for name, (value, seconds) in self._new_cookies.items():
            response.set_cookie(
                self._full_name(name), value, seconds, secure=self.secure, httponly=True
            )

    def _full_name(self, name: str) -> str:
        """A browser takes a cookie with this prefix only from this very host, over HTTPS."""
        return f"__Host-{name}" if self.secure else name

    def signature(self, purpose: str, text: str) -> str:
        """Keyed by the browser's session cookie, so the server needs no secret of its own."""
        return signature(self.cookie(SESSION_COOKIE), purpose, text)

    def csrf_token(self) -> str:
        if not self.cookie(SESSION_COOKIE):
            self.set_cookie(SESSION_COOKIE, secrets.token_urlsafe())
        return csrf_token(self.cookie(SESSION_COOKIE))

    def accepts(self, token: str) -> bool:
        nonce, _, signed = token.partition(".")
        return self._has_signed("csrf", nonce, signed)

    def leave_notice(self, text: str) -> None:
        coded = base64.urlsafe_b64encode(text[:_LONGEST_NOTICE].encode()).decode().rstrip("=")
        self.set_cookie(_NOTICE_COOKIE, f"{coded}.{self.signature('notice', coded)}", 60)

    def take_notice(self) -> str:
        coded, _, signed = self.cookie(_NOTICE_COOKIE).partition(".")
        if not self._has_signed("notice", coded, signed):
            return ""
        self.set_cookie(_NOTICE_COOKIE, "")
        return base64.urlsafe_b64decode(coded + "==").decode()

    def _has_signed(self, purpose: str, text: str, signed: str) -> bool:
        if not self.cookie(SESSION_COOKIE):
            return False
        return hmac.compare_digest(signed.encode(), self.signature(purpose, text).encode())


def signature(secret: str, purpose: str, text: str) -> str:
    return hmac.new(secret.encode(), f"{purpose} {text}".encode(), "sha256").hexdigest()


def csrf_token(secret: str) -> str:
    """New each time: that names the form, and leaves nothing to learn from a compressed size."""
    nonce = secrets.token_hex(12)
    return f"{nonce}.{signature(secret, 'csrf', nonce)}"


def local_path(path: str) -> str:
    """`path`, unless a browser could read it as another site's address."""
    plain = path.isprintable() and "\\" not in path
    return path if plain and path.startswith("/") and not path.startswith("//") else "/"


def current_request() -> RequestContext:
    return _current.get()


def request_if_any() -> RequestContext | None:
    return _current.get(None)


@contextmanager
def answering(incoming: RequestContext) -> Iterator[None]:
    caller = Caller("api" if incoming.is_api else "page", incoming.address, incoming.settings)
    request_token, caller_token = _current.set(incoming), CALLER.set(caller)
    try:
        yield
    finally:
        CALLER.reset(caller_token)
        _current.reset(request_token)
