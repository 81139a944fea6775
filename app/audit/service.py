from sqlalchemy.orm import Session

from app.accounts.models import User
from app.audit.models import AuditEntry
from app.web.visit import visit_if_any

_LONGEST = 1000


def record(
    session: Session, user: User | None, action: str, what: str = "", path: str = ""
) -> None:
    """In the change's own transaction, so that the log holds exactly what happened.

    `action` is a fixed phrase marked with `N_`, `what` names the thing, and `path` is its page.
    """
    visit = visit_if_any()
    entry = AuditEntry(
        user_id=user.id if user else None,
        action=action,
        what=what[:_LONGEST],
        path=path,
        channel="server" if visit is None else "api" if visit.is_api else "page",
        address=visit.address if visit else "",
    )
    session.add(entry)
