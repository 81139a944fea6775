"""Who is asking: by a token in the API, and by the session cookie everywhere else."""

import ipaddress
from urllib.parse import urlsplit

from app.models import User
from app.services.accounts import sign_ins, tokens
from app.web.context import SESSION_COOKIE, RequestContext

_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


def identify(incoming: RequestContext) -> None:
    """In a transaction of its own, so that no connection waits while an upload arrives."""
    secret = _bearer(incoming) if incoming.is_api else incoming.cookie(SESSION_COOKIE)
    if not secret:
        return
    with incoming.request.app.state.sessions.begin() as session:
        if incoming.is_api:
            token = tokens.find(session, secret)
            if token and may_enter(token.user, incoming):
                incoming.visitor, incoming.read_only = token.user, token.read_only
        elif (sign_in := sign_ins.find(session, secret)) and may_enter(sign_in.user, incoming):
            incoming.visitor, incoming.sign_in_id = sign_in.user, sign_in.id


def may_enter(user: User, incoming: RequestContext) -> bool:
    return user.active and (not user.demo or offers_demo(incoming))


def offers_demo(incoming: RequestContext) -> bool:
    """Only to this machine itself: not to another, and not through a proxy on this one."""
    request = incoming.request
    return (
        request.app.state.demo
        and is_loopback(incoming.address)
        and is_loopback(urlsplit(f"//{request.headers['host']}").hostname or "")
        and not any(name in request.headers for name in _PROXY_HEADERS)
    )


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _bearer(incoming: RequestContext) -> str:
    scheme, _, secret = incoming.request.headers.get("authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""
