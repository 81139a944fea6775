"""The answers that requests got lately, so that one sent twice is carried out once."""

from datetime import timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.models import Receipt

_EXPIRED = Receipt.created_at < func.now() - timedelta(hours=24)


def receipt_for(session: Session, digest: str) -> Receipt | None:
    """If the first of the two is still being answered, this waits for it."""
    hold_lock(session, f"receipt {digest}")
    session.execute(delete(Receipt).where(Receipt.digest == digest, _EXPIRED))
    return session.get(Receipt, digest)


def keep_receipt(session: Session, digest: str, location: str, notice: str = "") -> None:
    old = select(Receipt.digest).where(_EXPIRED)
    session.execute(
        delete(Receipt).where(Receipt.digest.in_(old.with_for_update(skip_locked=True)))
    )
    session.add(Receipt(digest=digest, location=location, notice=notice))
