"""API tokens. One acts as its user, and never with more than a dispatcher's rights."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import N_, _
from app.models import ApiToken, User
from app.services.accounts.hashing import digest, new_secret
from app.services.accounts.users import LONGEST_NAME, FieldError
from app.services.audit.log import record

# Lets a secret scanner, or a person, recognise one that has leaked.
_PREFIX = "kouro_"
_SEEN_EVERY = timedelta(minutes=1)
_DOUBLE_CLICK = timedelta(seconds=10)


def create(
    session: Session, user: User, name: str, *, read_only: bool = False, days: int | None = None
) -> str:
    """The token itself, which cannot be had again."""
    hold_lock(session, f"tokens of {user.id}")
    now, secret = datetime.now(UTC), _PREFIX + new_secret()
    token = next((each for each in of_user(session, user) if each.name == name), None)
    if not name or len(name) > LONGEST_NAME:
        advice = _("Give a name of at most %(count)s characters.", count=LONGEST_NAME)
        raise FieldError("token_name", advice)
    if token is None:
        token = ApiToken(user_id=user.id, name=name, created_at=now)
        record(session, user, N_("Made an API token"), name, user.path)
    elif token.last_used_at or now - token.created_at > _DOUBLE_CLICK:
        raise FieldError("token_name", _("You already have a token of this name."))
    # After a double click the browser shows the second reply, so that secret replaces the first.
    token.secret_hash, token.read_only = digest(secret), read_only
    token.expires_at = now + timedelta(days=days) if days else None
    session.add(token)
    return secret


def find(session: Session, secret: str) -> ApiToken | None:
    token = session.scalar(select(ApiToken).where(ApiToken.secret_hash == digest(secret)))
    if token is None or token.expired:
        return None
    now = datetime.now(UTC)
    if token.last_used_at is None or now - token.last_used_at > _SEEN_EVERY:
        token.last_used_at = now
    return token


def of_user(session: Session, user: User) -> Sequence[ApiToken]:
    query = select(ApiToken).where(ApiToken.user_id == user.id).order_by(ApiToken.id.desc())
    return session.scalars(query).all()
