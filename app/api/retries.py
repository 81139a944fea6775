"""A client that got no reply sends its request again. Its key keeps that from storing twice."""

import hashlib
import json
from collections.abc import Callable
from typing import Annotated

from fastapi import Header
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import User
from app.services.accounts.receipts import keep_receipt, receipt_for
from app.web.context import current_request
from solver.errors import BadInputError, Fault

RetryKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        description="Any text. For 24 hours, the same request with this key stores nothing more, "
        "and another request to the same address with this key is refused.",
    ),
]


def create_once(
    session: Session, user: User, key: str | None, content: object, create: Callable[[], int]
) -> int:
    """The id that `create` gives, or gave for this key and `content`."""
    if not key:
        return create()
    scope = [user.id, current_request().request.url.path, key]
    of_key, of_request = _digest(scope), _digest([*scope, content])
    key_is_used = receipt_for(session, of_key)
    if receipt := receipt_for(session, of_request):
        return int(receipt.location)
    if key_is_used:
        advice = _("This key was used for a request with other content. Give this one a new key.")
        raise BadInputError([Fault("header", advice, column="Idempotency-Key", value=key)])
    made = create()
    for digest in (of_key, of_request):
        keep_receipt(session, digest, str(made))
    return made


def _digest(parts: list[object]) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
