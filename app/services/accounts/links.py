"""One-time links, by which people choose their own passwords. Nobody else ever knows one."""

from datetime import timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.models import OneTimeLink, User
from app.services.accounts import users
from app.services.accounts.hashing import digest, new_secret

HOURS = 24


def set_up_path(session: Session) -> str | None:
    """A link that makes the first admin, unless there is one."""
    return None if users.working_admins(session) else _create(session, None, new_secret())


def password_path(session: Session, user: User, secret: str = "") -> str:
    """The user's earlier link stops working. Their password works until this one is used."""
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))
    return _create(session, user.id, secret or new_secret())


def path_if_new(session: Session, user: User, secret: str, age: timedelta) -> str:
    """Blank unless this is the user's link, unused and no older than `age`."""
    new = OneTimeLink.expires_at > func.now() + (timedelta(hours=HOURS) - age)
    own = select(OneTimeLink).filter_by(secret_hash=digest(secret), user_id=user.id)
    return _path(secret) if session.scalar(own.where(new)) else ""


def find(session: Session, secret: str) -> OneTimeLink | None:
    """Holds the lock on users, so that a link cannot be used twice at once."""
    users.lock(session)
    valid = (OneTimeLink.secret_hash == digest(secret), OneTimeLink.expires_at > func.now())
    link = session.scalar(select(OneTimeLink).where(*valid))
    if link and link.user is None and users.working_admins(session):
        return None
    return link


def end_set_up(session: Session) -> None:
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id.is_(None)))


def _create(session: Session, user_id: int | None, secret: str) -> str:
    session.execute(delete(OneTimeLink).where(OneTimeLink.expires_at < func.now()))
    expiry = func.now() + timedelta(hours=HOURS)
    session.add(OneTimeLink(secret_hash=digest(secret), user_id=user_id, expires_at=expiry))
    return _path(secret)


def _path(secret: str) -> str:
    return f"/set-up/{secret}"
