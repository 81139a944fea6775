"""Numbers and times in the words of the pages."""

import math
from datetime import datetime


def clock(seconds: float) -> str:
    """A time of day or a duration as H:MM. Seconds are left to the downloaded tables."""
    hours, minutes = divmod(int(abs(seconds)) // 60, 60)
    return f"{'−' if seconds < 0 else ''}{hours}:{minutes:02}"


def minutes_as_clock(minutes: float) -> str:
    return clock(round(minutes) * 60)


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


def count(value: float, one: str, many: str = "") -> str:
    return f"{number(value)} {one if value == 1 else many or one + 's'}"


def elapsed(seconds: float) -> str:
    if seconds < 10:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def moment(value: datetime) -> str:
    """In the server's time zone."""
    return f"{value.astimezone():%Y-%m-%d %H:%M}"


def gap_in_words(cost: float, lower_bound: float | None) -> str:
    if lower_bound is None:
        return "It is not known how much cheaper a plan could be."
    gap = cost - max(lower_bound, 0)
    if gap < 1e-6:
        return "No plan can be cheaper."
    # Rounded up, so that the sentence stays true.
    tenths = math.ceil(round(gap / cost * 1000, 6))
    return f"No plan can be more than {number(tenths / 10)}% cheaper."
