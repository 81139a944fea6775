"""Browser sessions. The cookie holds a random secret, and all else is in the database."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, Select, delete, func, select, update
from sqlalchemy.orm import Session

from app.models import SignIn, User
from app.services.accounts.hashing import digest, new_secret

# A night's shift, with room to spare.
IDLE_LIMIT = timedelta(hours=12)
LIFETIME = timedelta(days=7)
_REMEMBERED_FOR = timedelta(days=90)
_SEEN_EVERY = timedelta(minutes=1)
# In this order, since each browser also claims to be the ones after it.
_BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrome": "Chrome", "Safari": "Safari"}
_SYSTEMS = ("Android", "iPhone", "iPad", "Windows", "Mac", "Linux")


def begin(session: Session, user: User, address: str = "", user_agent: str = "") -> str:
    """The secret for the cookie."""
    session.execute(delete(SignIn).where(SignIn.last_seen_at < func.now() - _REMEMBERED_FOR))
    secret = new_secret()
    browser = _in_brief(user_agent)
    session.add(SignIn(user=user, secret_hash=digest(secret), address=address, browser=browser))
    return secret


def find(session: Session, secret: str) -> SignIn | None:
    stale = SignIn.last_seen_at < func.now() - _SEEN_EVERY
    row = session.execute(_live(SignIn.secret_hash == digest(secret)).add_columns(stale)).first()
    if row is None:
        return None
    sign_in: SignIn = row[0]
    if row[1]:
        sign_in.last_seen_at = func.now()
    return sign_in


def of_user(session: Session, user: User) -> Sequence[SignIn]:
    return session.scalars(_live(SignIn.user_id == user.id).order_by(SignIn.id.desc())).all()


def end(session: Session, *conditions: ColumnElement[bool]) -> None:
    session.execute(update(SignIn).where(~SignIn.ended, *conditions).values(ended=True))


def end_all(session: Session, user: User, keep: int | None = None) -> None:
    end(session, SignIn.user_id == user.id, SignIn.id.is_distinct_from(keep))


def _live(condition: ColumnElement[bool]) -> Select[SignIn]:
    return select(SignIn).where(
        condition,
        ~SignIn.ended,
        SignIn.last_seen_at > func.now() - IDLE_LIMIT,
        SignIn.created_at > func.now() - LIFETIME,
    )


def _in_brief(user_agent: str) -> str:
    browser = next((name for mark, name in _BROWSERS.items() if mark in user_agent), "")
    system = next((name for name in _SYSTEMS if name in user_agent), "")
    return ", ".join(filter(None, (browser, system))) or user_agent[:60]
