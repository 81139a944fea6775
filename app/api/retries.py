"""A client that got no reply sends its request again. Its key keeps that from storing twice."""

import hashlib
import json
from collections.abc import Callable
from typing import Annotated

from fastapi import Header
from sqlalchemy.orm import Session

from app.models import User
from app.services.accounts.receipts import keep_receipt, receipt_for
from app.web.context import current_request

RetryKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        description="Any text. For 24 hours, the same request with this key stores nothing more.",
    ),
]


def create_once(
    session: Session, user: User, key: str | None, content: object, create: Callable[[], int]
) -> int:
    """The id that `create` gives, or gave for this key and `content`."""
    if not key:
        return create()
    request = json.dumps([user.id, current_request().request.url.path, key, content])
    digest = hashlib.sha256(request.encode()).hexdigest()
    if receipt := receipt_for(session, digest):
        return int(receipt.location)
    made = create()
    keep_receipt(session, digest, str(made))
    return made
