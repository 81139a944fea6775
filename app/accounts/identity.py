"""Who is asking: by a token in the API, and by the session cookie everywhere else."""

import ipaddress
from urllib.parse import urlsplit

from app.accounts import sign_ins, tokens
from app.accounts.models import User
from app.web.visit import SESSION_COOKIE, Visit

_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


def identify(visit: Visit) -> None:
    """In a transaction of its own, so that no connection waits while an upload arrives."""
    secret = _bearer(visit) if visit.is_api else visit.cookie(SESSION_COOKIE)
    if not secret:
        return
    with visit.request.app.state.sessions.begin() as session:
        if visit.is_api:
            token = tokens.find(session, secret)
            if token and may_enter(token.user, visit):
                visit.visitor, visit.read_only = token.user, token.read_only
        elif (sign_in := sign_ins.find(session, secret)) and may_enter(sign_in.user, visit):
            visit.visitor, visit.sign_in_id = sign_in.user, sign_in.id


def may_enter(user: User, visit: Visit) -> bool:
    return user.active and (not user.demo or offers_demo(visit))


def offers_demo(visit: Visit) -> bool:
    """Only to this machine itself: not to another, and not through a proxy on this one."""
    request = visit.request
    return (
        request.app.state.demo
        and is_loopback(visit.address)
        and is_loopback(urlsplit(f"//{request.headers['host']}").hostname or "")
        and not any(name in request.headers for name in _PROXY_HEADERS)
    )


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _bearer(visit: Visit) -> str:
    scheme, _, secret = visit.request.headers.get("authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""
