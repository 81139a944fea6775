"""Dates, and the names that they make unique. A case whose days are all alike has the date None."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from solver.messages import msg

Date = date | None


@lru_cache(maxsize=1 << 16)
def dated(name: str, day: Date) -> str:
    """The key of a train, a working or a duty. It reads well in a message."""
    return name if day is None else msg("{name} on {date}", name, day.isoformat())


def split_dated(key: str) -> tuple[str, Date]:
    """The name and the date of a key, even one that has been through a form or a database."""
    if parts := re.fullmatch(r"(.+) on (\d{4}-\d\d-\d\d)", key, re.DOTALL):
        with suppress(ValueError):
            return parts[1], date.fromisoformat(parts[2])
    return key, None


def later(day: Date, days: int = 1) -> Date:
    return day and day + timedelta(days)


def on_clock(moment: datetime, day: date) -> int:
    """In seconds from that date's midnight."""
    return (moment - datetime.combine(day, time())) // timedelta(seconds=1)
