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


def create(
    session: Session,
    user: User,
    name: str,
    *,
    read_only: bool = False,
    days: int | None = None,
    secret: str = "",
) -> str:
    """The token itself, of which only a hash is stored. `secret` is random unless given."""
    hold_lock(session, f"tokens of {user.id}")
    if not name or len(name) > LONGEST_NAME:
        advice = _("Give a name of at most %(count)s characters.", count=LONGEST_NAME)
        raise FieldError("token_name", advice)
    if any(each.name == name for each in of_user(session, user)):
        raise FieldError("token_name", _("You already have a token of this name."))
    now, text = datetime.now(UTC), _PREFIX + (secret or new_secret())
    token = ApiToken(user_id=user.id, name=name, secret_hash=digest(text), read_only=read_only)
    token.created_at, token.expires_at = now, now + timedelta(days=days) if days else None
    session.add(token)
    record(session, user, N_("Made an API token"), name, user.path)
    return text


def text_if_new(session: Session, user: User, secret: str, age: timedelta) -> str:
    """Blank unless the user has a token of this secret, no older than `age`."""
    text = _PREFIX + secret
    own = select(ApiToken.id).filter_by(secret_hash=digest(text), user_id=user.id)
    return text if session.scalar(own.where(ApiToken.created_at > datetime.now(UTC) - age)) else ""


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
