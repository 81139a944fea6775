"""Limits on guessing passwords. They are counted in the database, so every process shares them."""

import ipaddress
import math
from datetime import timedelta

from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.models import PasswordAttempt, SignIn, User
from app.services.accounts.hashing import digest

WINDOW = timedelta(minutes=15)
PER_NAME_AND_NETWORK = 5
PER_NAME = 20
PER_NETWORK = 50


def admit(session: Session, name_key: str, address: str) -> int:
    """Count an attempt and return 0, or return the minutes to wait.

    Commit before checking the password: attempts that arrive together then count each other.
    """
    hold_lock(session, "password attempts")
    session.execute(delete(PasswordAttempt).where(PasswordAttempt.created_at < func.now() - WINDOW))
    name_hash, network = digest(name_key), _network(address)
    same_name = PasswordAttempt.name_hash == name_hash
    same_network = PasswordAttempt.network == network
    limits: list[tuple[ColumnElement[bool], int]] = [
        (same_name & same_network, PER_NAME_AND_NETWORK)
    ]
    # Strangers' guesses must not keep a dispatcher from their usual desk.
    if not _has_signed_in_from(session, name_key, address):
        limits += [(same_name, PER_NAME), (same_network, PER_NETWORK)]
    wait = max(_minutes_to_wait(session, *limit) for limit in limits)
    if not wait:
        session.add(PasswordAttempt(name_hash=name_hash, network=network))
    return wait


def forgive(session: Session, name_key: str, address: str | None = None) -> None:
    attempts = delete(PasswordAttempt).where(PasswordAttempt.name_hash == digest(name_key))
    if address is not None:
        attempts = attempts.where(PasswordAttempt.network == _network(address))
    session.execute(attempts)


def _minutes_to_wait(session: Session, which: ColumnElement[bool], allowed: int) -> int:
    query = select(PasswordAttempt.created_at, func.now()).where(which)
    newest_first = query.order_by(PasswordAttempt.id.desc())
    for made, now in session.execute(newest_first.offset(allowed - 1).limit(1)):
        return max(math.ceil((made + WINDOW - now) / timedelta(minutes=1)), 1)
    return 0


def _has_signed_in_from(session: Session, name_key: str, address: str) -> bool:
    query = select(SignIn.id).join(User).where(User.name_key == name_key, SignIn.address == address)
    return session.scalar(query.limit(1)) is not None


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64 to choose addresses from."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
