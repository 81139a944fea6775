"""A double click sends one form twice. The second gets the first's answer, and changes nothing."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.database import hold_lock
from app.web.errors import AnswerInstead
from app.web.models import Receipt
from app.web.pages import see_other
from app.web.requests import Submission
from app.web.visit import CSRF_FIELD, Visit

_KEPT_FOR = timedelta(hours=24)


@contextmanager
def only_once(session: Session, visit: Visit) -> Iterator[None]:
    """The receipt is stored in the route's own transaction, and only if the route redirects."""
    posted: Submission | None = getattr(visit.request.state, "submission", None)
    # An htmx form stays on the page, where sending it again is meant.
    if posted is None or visit.is_htmx or not posted.text(CSRF_FIELD):
        yield
        return
    digest = _digest(visit, posted)
    if receipt := receipt_for(session, digest):
        raise AnswerInstead(see_other(receipt.location, receipt.notice))
    yield
    if visit.redirect:
        keep_receipt(session, digest, *visit.redirect)


def receipt_for(session: Session, digest: str) -> Receipt | None:
    """If the first of the two is still being answered, this waits for it."""
    hold_lock(session, f"receipt {digest}")
    return session.get(Receipt, digest)


def keep_receipt(session: Session, digest: str, location: str, notice: str = "") -> None:
    old = select(Receipt.digest).where(Receipt.created_at < func.now() - _KEPT_FOR)
    session.execute(
        delete(Receipt).where(Receipt.digest.in_(old.with_for_update(skip_locked=True)))
    )
    session.add(Receipt(digest=digest, location=location, notice=notice))


def _digest(visit: Visit, posted: Submission) -> str:
    """The token among the fields is new on every page. Keyed, as a field may be a password."""
    files = [
        (key, name, hashlib.sha256(content).hexdigest())
        for key, chosen in posted.files.items()
        for name, content in chosen
    ]
    url = visit.request.url  # Without its host: the repeat may reach another web server.
    return visit.signature("form", json.dumps([url.path, url.query, posted.fields, files]))
