"""How a span joins the dates on either side of it, in words."""

from collections.abc import Iterator, Sequence
from datetime import date

from app.core.i18n import _
from app.core.i18n.formats import listed, short_day
from app.models import StoredCase
from app.services.incidents.outline import Border
from app.services.rosters.almanac import Almanac
from app.services.rosters.dates import ONE_DAY


def start_in_words(border: str, first: date) -> str:
    eve = short_day(first - ONE_DAY)
    if border == Border.IN_FORCE:
        return _(
            "The overnight duties of %(date)s keep their evenings, and get new mornings.", date=eve
        )
    if border == Border.UNPUBLISHED:
        return _(
            "No plan is published for %(date)s, so its evening and the first morning are "
            "provisional. That date’s own plan will work the morning.",
            date=eve,
        )
    return _(
        "The basic plan has no legs, so it is not known where crews sleep on %(date)s. That "
        "evening is a guess, and the depots must arrange the night. With legs, it is planned.",
        date=eve,
    )


def end_in_words(border: str, last: date) -> str:
    after = short_day(last + ONE_DAY)
    if border == Border.IN_FORCE:
        return _(
            "The duties of %(date)s stay as they are, and the last overnight duties work the "
            "morning that they leave.",
            date=after,
        )
    if border == Border.UNPUBLISHED:
        return _(
            "No plan is published for %(date)s, so its morning is provisional. That date’s own "
            "plan will take the crews from where they sleep.",
            date=after,
        )
    return _(
        "The basic plan has no legs, so it is not known which trains its duties leave on the "
        "morning of %(date)s. That morning is a guess, and the depots must arrange it.",
        date=after,
    )


def not_kept_in_words(duties: Sequence[str], last: date) -> str:
    return _(
        "These duties of %(date)s break a rule or do not fit its timetable, so the last mornings "
        "may not match them: %(names)s.",
        date=short_day(last + ONE_DAY),
        names=listed(duties),
    )


def loose_ends(almanac: Almanac, case: StoredCase) -> Iterator[str]:
    """What a span's case had to leave open, unless a published plan has settled it since."""
    if not (dates := case.own_dates):
        return
    start, end = case.outline["start"], case.outline["end"]
    if start != Border.IN_FORCE and not almanac.publication_on(dates[0] - ONE_DAY):
        yield start_in_words(start, dates[0])
    if end != Border.IN_FORCE and not almanac.publication_on(dates[-1] + ONE_DAY):
        yield end_in_words(end, dates[-1])
    if case.outline["not_kept"]:
        yield not_kept_in_words(case.outline["not_kept"], dates[-1])
