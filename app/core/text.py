"""Typed text, as the database can hold it."""

from app.core.database import LARGEST_ID


def storable(text: str) -> str:
    """PostgreSQL holds neither NUL nor half a surrogate pair."""
    return text.replace("\0", "").encode(errors="replace").decode()


def whole_number(text: str) -> int | None:
    """None unless it fits a column of ids."""
    try:
        number = int(text)
    except ValueError:
        return None
    return number if 0 <= number <= LARGEST_ID else None
