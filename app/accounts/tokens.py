"""API tokens. One acts as its user, and never with more than a dispatcher's rights."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from app.accounts.hashing import digest, new_secret
from app.accounts.models import ApiToken, User

# Lets a secret scanner, or a person, recognise one that has leaked.
_PREFIX = "kouro_"
_SEEN_EVERY = timedelta(minutes=1)


def create(
    session: Session, user: User, name: str, *, read_only: bool = False, days: int | None = None
) -> str:
    """The token itself, which cannot be had again."""
    secret = _PREFIX + new_secret()
    expiry = datetime.now(UTC) + timedelta(days=days) if days else None
    token = ApiToken(
        user_id=user.id,
        name=name,
        secret_hash=digest(secret),
        read_only=read_only,
        expires_at=expiry,
    )
    session.add(token)
    return secret


def find(session: Session, secret: str) -> ApiToken | None:
    current = or_(ApiToken.expires_at.is_(None), ApiToken.expires_at > func.now())
    token = session.scalar(select(ApiToken).where(ApiToken.secret_hash == digest(secret), current))
    now = datetime.now(UTC)
    if token and (token.last_used_at is None or now - token.last_used_at > _SEEN_EVERY):
        token.last_used_at = now
    return token


def of_user(session: Session, user: User) -> Sequence[ApiToken]:
    query = select(ApiToken).where(ApiToken.user_id == user.id).order_by(ApiToken.id.desc())
    return session.scalars(query).all()
