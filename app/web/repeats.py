"""A double click sends one form twice. The second gets the first's answer, and changes nothing."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.orm import Session

from app.services.accounts.receipts import keep_receipt, receipt_for
from app.web.context import CSRF_FIELD, RequestContext
from app.web.errors import AnswerInstead
from app.web.replies import see_other
from app.web.requests import Submission


@contextmanager
def only_once(session: Session, incoming: RequestContext) -> Iterator[None]:
    """The receipt is stored in the route's own transaction, and only if the route redirects."""
    posted: Submission | None = getattr(incoming.request.state, "submission", None)
    # An htmx form stays on the page, where sending it again is meant.
    if posted is None or incoming.is_htmx or not posted.text(CSRF_FIELD):
        yield
        return
    digest = _digest(incoming, posted)
    if receipt := receipt_for(session, digest):
        raise AnswerInstead(see_other(receipt.location, receipt.notice))
    yield
    if incoming.redirect:
        keep_receipt(session, digest, *incoming.redirect)


def _digest(incoming: RequestContext, posted: Submission) -> str:
    """The token among the fields is new on every page. Keyed, as a field may be a password."""
    files = [
        (key, name, hashlib.sha256(content).hexdigest())
        for key, chosen in posted.files.items()
        for name, content in chosen
    ]
    url = incoming.request.url  # Without its host: the repeat may reach another web server.
    return incoming.signature("form", json.dumps([url.path, url.query, posted.fields, files]))
