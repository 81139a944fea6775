"""What makes a password good enough, and its Argon2id hash."""

import threading
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from app.core.i18n import _
from app.models import User
from app.services.accounts.hashing import new_secret

SHORTEST = 12
LONGEST = 256
# zxcvbn's score for a password that takes more than 10^8 guesses.
_SAFE_SCORE = 3
# Its time grows steeply with the length, and it refuses more than this.
_JUDGED_LENGTH = 72

_hasher = PasswordHasher()
# Each hash takes 64 MiB, so a crowd at the sign-in page must queue.
_turns = threading.Semaphore(2)


def weakness(password: str, name: str) -> str:
    """Why this password will not do, or nothing."""
    from zxcvbn import zxcvbn  # Its word lists take a while to load.

    if len(password) < SHORTEST:
        return _("Use at least %(count)s characters.", count=SHORTEST)
    if len(password) > LONGEST:
        return _("Use at most %(count)s characters.", count=LONGEST)
    with _turns:
        score = zxcvbn(password[:_JUDGED_LENGTH], [name, "kouro"])["score"]
    if score < _SAFE_SCORE:
        return _("This password is common or easy to guess. A few unrelated words work well.")
    return ""


def hash_password(password: str) -> str:
    with _turns:
        return _hasher.hash(password)


def is_password_of(user: User | None, password: str) -> bool:
    """Takes as long for nobody as for somebody, so that the time gives no name away."""
    stored = (user and user.password_hash) or _decoy()
    try:
        with _turns:
            _hasher.verify(stored, password)
    except (VerificationError, InvalidHashError):
        return False
    if user and _hasher.check_needs_rehash(stored):
        user.password_hash = hash_password(password)
    return True


@cache
def _decoy() -> str:
    return hash_password(new_secret())
