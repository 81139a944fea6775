from sqlalchemy.orm import Session

from app.core.caller import CALLER
from app.core.i18n import N_
from app.models import AuditEntry, User

_LONGEST = 1000
# Nothing records this any more, but stored entries are still read in either language.
_RETIRED = N_("Drafted a roster")


def record(
    session: Session, user: User | None, action: str, what: str = "", path: str = ""
) -> None:
    """In the change's own transaction, so that the log holds exactly what happened.

    `action` is a fixed phrase marked with `N_`, `what` names the thing, and `path` is its page.
    """
    caller = CALLER.get()
    entry = AuditEntry(
        user_id=user.id if user else None,
        user_name=user.name if user else "",
        action=action,
        what=what[:_LONGEST],
        path=path,
        channel=caller.channel if caller else "server",
        address=caller.address if caller else "",
    )
    session.add(entry)
