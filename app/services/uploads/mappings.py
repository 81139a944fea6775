"""What a railway remembers of its uploads: which file, column or name means which."""

from sqlalchemy import delete, func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import Mapping, User
from app.services.audit.log import record
from solver.tables.answers import IGNORE, Answers, is_mapping
from solver.tables.files import is_unnamed

# An index holds no longer key.
_LONGEST_KEY = 400


def mappings_path(railway_id: int) -> str:
    return f"/railways/{railway_id}/mappings"


def remembered(session: Session, railway_id: int | None) -> dict[str, str]:
    if railway_id is None:
        return {}
    query = select(Mapping.key, Mapping.value).where(Mapping.railway_id == railway_id)
    return {key: value for key, value in session.execute(query)}  # noqa: C416


def remember(session: Session, user: User, railway_id: int, changes: Answers) -> None:
    """A changed answer replaces what was remembered, and a blank one forgets it."""
    own = Mapping.railway_id == railway_id
    gone = delete(Mapping).where(own, Mapping.key.in_(changes)).returning(Mapping.key)
    kept = {key: value for key, value in changes.items() if _lasts(key, value)}
    if forgotten := [key for key in session.scalars(gone) if key not in kept]:
        record(
            session, user, N_("Forgot mappings"), ", ".join(forgotten), mappings_path(railway_id)
        )
    if kept:
        rows = insert(Mapping).values(
            [
                {"railway_id": railway_id, "key": key, "value": value, "user_id": user.id}
                for key, value in sorted(kept.items())
            ]
        )
        newer = {"value": rows.excluded.value, "user_id": user.id, "created_at": func.now()}
        session.execute(
            rows.on_conflict_do_update(index_elements=["railway_id", "key"], set_=newer)
        )
        what = ", ".join(f"{key}={value}" for key, value in kept.items())
        record(session, user, N_("Saved mappings"), what, mappings_path(railway_id))


def _lasts(key: str, value: str) -> bool:
    """A sheet that one upload leaves out may be the very one that the next is about."""
    topic, _, subject = key.partition(":")
    if topic == "table" and (value == IGNORE or is_unnamed(subject)):
        return False
    return bool(value) and is_mapping(key) and len(key) <= _LONGEST_KEY
