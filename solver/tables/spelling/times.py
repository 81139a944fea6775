"""Times of day, as seconds since midnight."""

import re

from solver.tables.spelling.words import plain

DAY = 86_400
# A time as a fraction of a day is under this, as times end at 72:00.
_MOST_DAYS = 3

_CLOCK = re.compile(
    r"([0-9]{1,3})(?: ?: ?|h)([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?(?: ?(?:h|hrs|uhr))?"
)
_FORMS = (
    _CLOCK,
    re.compile(r"([0-9]{1,2})[.,]([0-5][0-9])(?:\.([0-5][0-9]))?"),
    re.compile(r"([0-9]{1,2}?)([0-5][0-9])([0-5][0-9])?"),
    re.compile(r"([0-9]{1,2}) ?時(?: ?([0-5]?[0-9]) ?分(?: ?([0-5]?[0-9]) ?秒)?)?"),
    re.compile(r"pt([0-9]{1,4})h(?:([0-5]?[0-9])m)?(?:([0-5]?[0-9](?:\.[0-9]{1,9})?)s)?"),
)
_HALF = re.compile(r"(午前|午後|am|pm) ?(.+)|(.+?) ?([ap])(?:\.? ?m\.?)?")
_LATER_DAY = re.compile(r"(?:翌日?|([0-3]) days?,?) ?(.+)|(.+?) ?\(?\+([1-2])d?\)?")
# The days from which spreadsheets count, as they appear once a time has been saved as text.
_EPOCH = re.compile(r"([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:[ t](.+))?")
_BARE = re.compile(r"([0-9]{1,6})(?:[.,]([0-9]{1,20}))?")


def seconds_of(text: str) -> int | None:
    """The time, if this text alone can mean only one."""
    if len(text) > 40:
        return None
    text = plain(text)
    if (seconds := _on_one_day(text)) is not None:
        return seconds
    if found := _LATER_DAY.fullmatch(text):
        seconds = _on_one_day(found[2] or found[3])
        return None if seconds is None else seconds + DAY * int(found[1] or found[4] or 1)
    if found := _EPOCH.fullmatch(text):
        days, seconds = _days_from_epoch(*found.groups()[:3]), _on_one_day(found[4] or "0:00")
        return None if days is None or seconds is None else seconds + DAY * days
    return bare_readings(text).get("days") if is_fraction_of_day(text) else None


def _on_one_day(text: str) -> int | None:
    if (seconds := _on_24_hours(text)) is not None:
        return seconds
    if text in ("noon", "正午"):
        return DAY // 2
    found = _HALF.fullmatch(text)
    if not found:
        return None
    half, clock = found[1] or found[4], found[2] or found[3]
    seconds = _on_24_hours(f"{clock}:00" if len(clock) <= 2 and clock.isdigit() else clock)
    # Only Japanese counts the hours of a half day from 0.
    if seconds is None or not (0 if found[1] else 1) <= seconds // 3600 <= 12:
        return None
    return seconds % (DAY // 2) + DAY // 2 * (half in ("p", "pm", "午後"))


def _on_24_hours(text: str) -> int | None:
    for form in _FORMS:
        if found := form.fullmatch(text):
            hours, minutes, seconds = found.groups("0")
            return int(hours) * 3600 + int(minutes) * 60 + round(float(seconds.replace(",", ".")))
    return None


def _days_from_epoch(*parts: str) -> int | None:
    year, *rest = sorted(map(int, parts), reverse=True)
    if year == 1899 and rest in ([30, 12], [31, 12]):
        return 0
    if year == 1900 and 1 in rest and max(rest) <= _MOST_DAYS:
        return rest[0] * rest[1]
    return None


def is_fraction_of_day(text: str) -> bool:
    """Nobody types `0.213194`: it is a spreadsheet's time that has lost its format."""
    found = _BARE.fullmatch(plain(text))
    return found is not None and int(found[1]) < _MOST_DAYS and len(found[2] or "") > 3


def bare_readings(text: str) -> dict[str, int]:
    """What a plain number could be, by each way of writing a time as one."""
    found = _BARE.fullmatch(plain(text))
    if not found:
        return {}
    whole, fraction = found[1], found[2] or ""
    value, readings = float(f"{whole}.{fraction}0"), {}
    if not fraction.strip("0") and (digits := _on_24_hours(whole.zfill(3))) is not None:
        readings["hmm"] = digits
    if len(whole) <= 2:
        if len(fraction) <= 2 and (minutes := int(fraction.ljust(2, "0"))) < 60:
            readings["h.mm"] = int(whole) * 3600 + minutes * 60
        readings["hours"] = _rounded(value * 3600, 3600 / 10 ** len(fraction))
        if value <= _MOST_DAYS:
            readings["days"] = _rounded(value * DAY, DAY / 10 ** len(fraction))
    return readings


def _rounded(seconds: float, step: float) -> int:
    """The whole minute, if cutting the number's digits to `step` could have moved it from one."""
    minute = round(seconds / 60) * 60
    return minute if abs(seconds - minute) <= step / 2 else round(seconds)
