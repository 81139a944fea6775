"""A notice for each crew member: their dates in the plan, with the old and the new hours."""

from collections.abc import Iterable
from typing import Any

from app.core.i18n import _
from app.core.i18n.formats import short_day
from app.printing.crew import wording
from app.printing.crew.typeset import typeset
from app.services.plans.crew_plan import CrewPlan
from app.services.publishing.edition import Edition
from app.services.rosters.covers import Source
from app.services.rosters.schedules import CrewDay, Doing, Schedule
from app.services.rosters.straddles import Straddle
from solver.crew.case import DAY


def notices_pdf(edition: Edition, schedules: Iterable[Schedule]) -> bytes:
    words = {
        "date": _("Date"),
        "duty": _("Duty"),
        "doing": _("Work"),
        "old": _("Old hours"),
        "new": _("New hours"),
        "clock_in": _("Clock-in"),
        "clock_out": _("Clock-out"),
        "remarks": _("Remarks"),
        "report": _("Report"),
        "midnight": wording.past_midnight(),
        "card": _("Each duty’s card lists all that you do, with its times and places."),
        "straddles": _("Overnight duties across a change of phase"),
        "suspended": _(
            "A suspended duty has no trains to work. Your depot says what to do instead."
        ),
    }
    notices = [_notice(edition, schedule) for schedule in schedules]
    return typeset("notices.typ", edition, _("Notices"), notices=notices, words=words)


def _notice(edition: Edition, schedule: Schedule) -> dict[str, Any]:
    gone = [
        day for day in schedule.days if day.duty and (day.begins or day.day) in edition.replaced
    ]
    days = [_replaced(day) if day in gone else _row(edition.shown, day) for day in schedule.days]
    return {
        "title": schedule.title,
        "lead": wording.line(_("Notice of duties"), _("Depot %(depot)s", depot=schedule.depot)),
        "intro": _("These are your duties under the temporary timetable. You cover on a day off.")
        if any(day.covers_from == Source.DAY_OFF for day in schedule.days)
        else _("These are your duties under the temporary timetable. Your days off stay."),
        "days": days,
        "midnight": any(day["midnight"] for day in days),
        "suspended": any(day.doing is Doing.SUSPENDED for day in schedule.days),
        "straddles": [_straddle(straddle) for straddle in schedule.straddles],
    }


def _row(shown: CrewPlan, day: CrewDay) -> dict[str, Any]:
    """The time to report on a second day stands where the eye looks for the clock-in."""
    done = wording.done_on(shown, day)
    report = wording.report(done)
    start = report.start if report else day.new.clock_in
    hours = day.old.clock_in, day.old.clock_out, start, day.new.clock_out
    times = (*hours, *(each.start for each in done))
    return {
        "date": short_day(day.day),
        "duty": day.duty,
        "doing": day.doing.label,
        "free": day.doing in (Doing.OFF, Doing.LEAVE, Doing.ABSENT),
        "times": [wording.time_of(time) for time in hours],
        "reports": report is not None,
        "midnight": any(time >= DAY for time in times if time is not None),
        "remarks": list(wording.remarks(shown, day, done)),
        "warnings": wording.undriven(shown.case, done),
    }


def _replaced(day: CrewDay) -> dict[str, Any]:
    old = [wording.time_of(time) for time in (day.old.clock_in, day.old.clock_out)]
    said = {"doing": _("Superseded"), "remarks": [_("See your newer notice")], "warnings": []}
    flags = dict.fromkeys(("free", "reports", "midnight"), False)
    return {"date": short_day(day.day), "duty": day.duty, "times": [*old, "", ""], **said, **flags}


def _straddle(straddle: Straddle) -> list[str]:
    """A heading, and the lines beneath it."""
    evening, morning = straddle.evening, straddle.morning
    return [
        _(
            "Duty %(duty)s, the night of %(date)s",
            duty=evening.duty,
            date=short_day(straddle.night),
        ),
        _("Evening, under “%(plan)s”: %(place)s", plan=evening.plan, place=evening.text),
        _("Morning, under “%(plan)s”: %(place)s", plan=morning.plan, place=morning.text),
        straddle.text,
        *([_("Ask your depot for the arrangements.")] if straddle.needs_arranging else []),
    ]
