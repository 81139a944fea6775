"""A new token or link is shown on a page that can be reloaded, though only its hash is stored.

It is worked out from a random name in the page's address and the session's cookie. The server
keeps neither the cookie nor the secret, and the address is worth nothing in another browser.
"""

import base64
import secrets
from datetime import timedelta

from app.web.context import current_request

SHOWN_FOR = timedelta(minutes=10)


def new_name() -> str:
    return secrets.token_hex(16)


def secret_named(name: str) -> str:
    signed = bytes.fromhex(current_request().signature("secret", name))
    return base64.urlsafe_b64encode(signed).decode().rstrip("=")
