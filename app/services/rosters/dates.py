"""Runs of dates. A month is named by its first day."""

import re
from calendar import monthrange
from datetime import date, datetime, timedelta

from app.models import Railway
from app.services.railways.clock import local_now

ONE_DAY = timedelta(1)
FIRST_YEAR, LAST_YEAR = 1970, 2199


def dates_between(first: date, last: date) -> list[date]:
    return [first + timedelta(day) for day in range((last - first).days + 1)]


def last_of(month: date) -> date:
    return month.replace(day=monthrange(month.year, month.month)[1])


def dates_of(month: date) -> list[date]:
    return dates_between(month, last_of(month))


def month_before(month: date) -> date:
    return (month - ONE_DAY).replace(day=1)


def month_after(month: date) -> date:
    return last_of(month) + ONE_DAY


def is_weekend(day: date) -> bool:
    return day.weekday() >= 5


def today(railway: Railway | None = None) -> date:
    """In the railway's time zone, or with none in the server's."""
    return (local_now(railway) if railway else datetime.now().astimezone()).date()


def parse_month(text: str) -> date | None:
    """From `2026-09`."""
    found = re.fullmatch(r"([0-9]{4})[-/](0?[1-9]|1[0-2])", text.strip())
    if found and FIRST_YEAR <= int(found[1]) <= LAST_YEAR:
        return date(int(found[1]), int(found[2]), 1)
    return None
