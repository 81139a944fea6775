"""A moment as whole minutes since 1970, in local time."""

from datetime import datetime, timedelta

from solver.tables.cells import format_moment, parse_moment

_EPOCH = datetime(1970, 1, 1)  # noqa: DTZ001 - timetables are in local time
_MINUTE = timedelta(minutes=1)


def minutes_of(moment: datetime) -> int:
    return (moment - _EPOCH) // _MINUTE


def moment_of(minutes: int) -> datetime:
    return _EPOCH + minutes * _MINUTE


def parse_minutes(text: str) -> int:
    return minutes_of(parse_moment(text))


def written(minutes: int) -> str:
    return format_moment(moment_of(minutes))
