"""The filters of the audit log's page."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from sqlalchemy import Select, select

from app.core.database import LARGEST_ID
from app.core.i18n import _
from app.core.text import storable
from app.models import AuditEntry

NOBODY = "none"


@dataclass(frozen=True)
class Filters:
    """As they were typed. `who` is a user's id or `NOBODY`, and both dates are included."""

    who: str = ""
    action: str = ""
    text: str = ""
    since: str = ""
    until: str = ""

    @property
    def errors(self) -> dict[str, str]:
        typed = {"since": self.since, "until": self.until}
        advice = _("Give a date such as 2026-09-07.")
        return {name: advice for name, text in typed.items() if text and not _midnight(text)}

    def query(self) -> Select[AuditEntry]:
        query = select(AuditEntry).order_by(AuditEntry.id.desc())
        if self.who == NOBODY:
            query = query.where(AuditEntry.user_id.is_(None))
        elif self.who:
            query = query.where(AuditEntry.user_id == _id(self.who))
        if self.action:
            query = query.where(AuditEntry.action == storable(self.action))
        if text := storable(self.text).strip():
            query = query.where(AuditEntry.what.icontains(text, autoescape=True))
        if start := _midnight(self.since):
            query = query.where(AuditEntry.created_at >= start)
        if end := _midnight(self.until, days_later=1):
            query = query.where(AuditEntry.created_at < end)
        return query


def _id(text: str) -> int:
    return min(int(text[:12]), LARGEST_ID) if text.isdecimal() else 0


def _midnight(text: str, days_later: int = 0) -> datetime | None:
    """In the server's time zone, as the page shows its times."""
    try:
        return datetime.combine(
            date.fromisoformat(text) + timedelta(days_later), time()
        ).astimezone()
    except (ValueError, OverflowError):
        return None
