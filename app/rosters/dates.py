"""Runs of dates. A month is named by its first day."""

from calendar import monthrange
from datetime import date, datetime, timedelta

ONE_DAY = timedelta(1)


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


def today() -> date:
    """In the server's time zone."""
    return datetime.now().astimezone().date()
