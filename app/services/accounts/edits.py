"""Guards a form against two people saving it.

The form carries the version that it was filled from. If someone has saved since, the route shows
the form again as it was typed, now with their version, so that saving once more is a choice.
"""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.models import EditMark, User


@dataclass
class Edit:
    """`key` names the data behind the form. Templates pass this to `edit_guard`."""

    session: Session
    key: str
    version: int
    conflict: EditMark | None = None

    @classmethod
    def begin(cls, session: Session, key: str) -> Self:
        """Call it before reading the data, so that the version is never the newer of the two."""
        mark = session.get(EditMark, key)
        return cls(session, key, mark.version if mark else 0)

    @classmethod
    def resume(cls, session: Session, key: str, seen: str) -> Self:
        """Nobody else can save this data until the request ends."""
        mark = _locked(session, key)
        version = mark.version if mark else 0
        stale = seen != str(version)
        return cls(session, key, version, mark if stale else None)

    def saved(self, user: User) -> None:
        mark = _locked(self.session, self.key) or EditMark(key=self.key, version=0)
        self.version = mark.version = mark.version + 1
        mark.user_id, mark.saved_at = user.id, datetime.now(UTC)
        self.session.add(mark)
        self.session.flush()


def _locked(session: Session, key: str) -> EditMark | None:
    hold_lock(session, f"edit {key}")
    return session.get(EditMark, key, populate_existing=True)
