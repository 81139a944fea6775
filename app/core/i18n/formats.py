"""Numbers, dates and times in the language of the page."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime

from babel.dates import format_date, format_datetime
from babel.lists import format_list
from babel.numbers import format_decimal

from app.core.i18n import _, language, pgettext, solver_text
from solver.crew.dates import split_dated
from solver.engine.moments import moment_of
from solver.tables import format_clock


def clock(seconds: float) -> str:
    """A time of day or a duration as H:MM.

    Seconds are dropped, never rounded up, so that no train is shown later than it leaves.
    """
    whole = int(seconds / 60)
    hours, minutes = divmod(abs(whole), 60)
    return f"{'−' if whole < 0 else ''}{hours}:{minutes:02}"


def exact_clock(seconds: int) -> str:
    """H:MM, or H:MM:SS where there are seconds."""
    return format_clock(seconds).replace("-", "−")


def duty_clock(seconds: int) -> str:
    """A time that a crew works by, on its day's clock. A sign-on may come before its 0:00."""
    if seconds < 0:
        return _("%(time)s the day before", time=exact_clock(seconds % (24 * 3600)))
    return exact_clock(seconds)


def minutes_as_clock(minutes: float) -> str:
    return clock(round(minutes * 60))


def mean_as_clock(seconds: float) -> str:
    """As it reads among a plan's figures, which hold a mean to a tenth of a minute."""
    return minutes_as_clock(round(seconds / 60, 1))


def hundredths(value: float) -> float:
    """A half always goes away from zero, or a penalty of 0.175 and a cost of 12.175 would part."""
    return round(value + math.copysign(1e-9, value), 2)


def signed(value: float) -> str:
    """A difference. One too small to show has no sign."""
    shown = hundredths(value)
    return ("+" if shown > 0 else "−" if shown < 0 else "") + number(abs(shown))


def number(value: float) -> str:
    # Adding zero turns a negative zero into a plain one.
    return format_decimal(hundredths(value) + 0, locale=language())


def elapsed(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if minutes:
        return _("%(minutes)s min %(seconds)s s", minutes=minutes, seconds=rest)
    value, pattern = (max(seconds, 0.01), "0.00") if 0 < seconds <= 0.05 else (seconds, "0.0")
    shown = format_decimal(value, pattern, locale=language()) if seconds < 9.95 else rest
    return _("%(seconds)s s", seconds=shown)


def moment(value: datetime) -> str:
    """In the server's time zone."""
    pattern = pgettext("date pattern", "y-MM-dd HH:mm")
    return format_datetime(value.astimezone(), pattern, locale=language())


def day(value: date) -> str:
    return _date(value, pgettext("date pattern", "EEE d MMM y"))


def short_day(value: date) -> str:
    return _date(value, pgettext("date pattern", "EEE d MMM"))


def short_days(values: Iterable[date]) -> str:
    return _in_ranges({each: short_day(each) for each in sorted(values)})


def days(values: Iterable[date]) -> str:
    """With the year, once if they all have the same."""
    own = sorted(values)
    if own[0].year != own[-1].year:
        return _in_ranges({each: day(each) for each in own})
    return _("%(dates)s %(year)s", dates=short_days(own), year=own[0].year)


def _in_ranges(worded: Mapping[date, str]) -> str:
    """Three or more dates in a row are given by their ends."""
    runs: list[list[date]] = []
    for each in worded:
        if not runs or (each - runs[-1][-1]).days > 1:
            runs.append([])
        runs[-1].append(each)
    words = ([worded[each] for each in run] for run in runs)
    spans = ([_("%(first)s to %(last)s", first=w[0], last=w[-1])] if w[2:] else w for w in words)
    return listed(part for span in spans for part in span)


def local_moment(value: datetime) -> str:
    """One on the railway's own clock, such as a case's `now`."""
    return f"{short_day(value.date())} {minutes_as_clock(value.hour * 60 + value.minute)}"


def on_date(name: str, value: date | None) -> str:
    return _("%(name)s on %(date)s", name=name, date=short_day(value)) if value else name


def key_words(key: str) -> str:
    """The key of a duty or a train, with any date as the pages write it."""
    return on_date(*split_dated(key))


def month(value: date) -> str:
    return _date(value, pgettext("date pattern", "MMMM y"))


def weekday(value: date) -> str:
    return _date(value, "EEE")


def _date(value: date, pattern: str) -> str:
    local = value.astimezone() if isinstance(value, datetime) else value
    return format_date(local, pattern, locale=language())


def listed(items: Iterable[object]) -> str:
    return format_list([str(item) for item in items], locale=language())


def gap_in_words(
    cost: float, lower_bound: float | None, penalties: Sequence[float] = (), *, crew: bool = False
) -> str:
    """`penalties` are the prices of uncovered trips in the cost. They would swamp a percentage.

    A `crew` plan's bound leaves out a few unusual duties, which docs/solver.md lists.
    """
    if lower_bound is None:
        return _("It is not known how much cheaper a plan could be.")
    gap = cost - max(lower_bound, 0)
    if gap < 1e-6 and crew:
        return _("The cost is proven optimal among plans of ordinary duties.")
    if gap < 1e-6:
        return _("The cost is proven optimal. No plan can be cheaper.")
    rest = cost - sum(penalties)
    if penalties and gap >= min(*penalties, rest):
        return _("A plan that leaves fewer trips uncovered may exist.")
    # Rounded up, so that the sentence stays true.
    percent = number(math.ceil(round(gap / rest * 1000, 6)) / 10)
    if penalties:
        return _(
            "For the same trips, ordinary duties cannot be more than %(percent)s%% cheaper.",
            percent=percent,
        )
    if crew:
        return _(
            "No plan of ordinary duties can be more than %(percent)s%% cheaper.", percent=percent
        )
    return _("No plan can be more than %(percent)s%% cheaper.", percent=percent)


def source_text(source: str) -> str:
    """A table's source is stored with it, as plain text."""
    book, found, sheet = source.partition(", sheet ")
    return _("%(book)s, sheet %(sheet)s", book=book, sheet=sheet) if found else solver_text(source)


def journey(train: str, origin: str, start: int, destination: str, end: int) -> str:
    return f"{train} {origin} {exact_clock(start)} → {destination} {exact_clock(end)}"


def time_of_day(minutes: int) -> str:
    return minutes_as_clock(minutes % 1440)


def day_and_time(minutes: int) -> str:
    """Of a moment, as the locomotive and shunting planners count it."""
    return f"{short_day(moment_of(minutes).date())} {time_of_day(minutes)}"
