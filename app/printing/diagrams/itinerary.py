"""The words for a duty's activities. Times and lengths keep their seconds, so they add up."""

from collections.abc import Callable

from app.core.i18n import N_, _
from app.core.i18n.formats import duty_clock, journey
from solver.crew import Leg
from solver.crew.activities import Activity
from solver.crew.case import DAY

NAMES = {
    "sign_on": N_("Sign-on"),
    "pull_out": N_("Pull-out"),
    "drive": N_("Drive"),
    "aboard": N_("Stay aboard"),
    "pull_in": N_("Pull-in"),
    "ride": N_("Ride"),
    "transfer": N_("Transfer"),
    "standby": N_("Standby"),
    "wait": N_("Wait"),
    "break": N_("Break"),
    "meal": N_("Meal"),
    "breakfast": N_("Breakfast"),
    "lunch": N_("Lunch"),
    "dinner": N_("Dinner"),
    "sign_off": N_("Sign-off"),
    "sleep": N_("Sleep"),
    "clock-in": N_("Clock-in"),
    "clock-out": N_("Clock-out"),
}


def name_of(activity: Activity) -> str:
    """A rest is named for the meals that are taken in it."""
    if activity.kind == "wait" and activity.length < 0:
        return _("Overlap")
    own = () if activity.kind == "meal" else (activity.kind,)
    return " + ".join(_(NAMES[part]) for part in (*own, *activity.meals))


def end_of(activity: Activity) -> str:
    """What leads into day 2 ends on that day's clock, and says so."""
    if activity.into_day_two and activity.end >= DAY:
        return on_day_two(activity.end - DAY)
    return duty_clock(activity.end)


def on_day_two(time: int) -> str:
    return _("%(time)s on day 2", time=duty_clock(time))


def hours_of(activity: Activity) -> str:
    start = duty_clock(activity.start)
    return f"{start}–{end_of(activity)}" if activity.length else start


def place_of(activity: Activity, named: Callable[[str], str] = str) -> str:
    """`named` words a station's code."""
    if _travels(activity) or activity.origin != activity.destination:
        return f"{named(activity.origin)} → {named(activity.destination)}"
    return named(activity.origin)


def _travels(activity: Activity) -> bool:
    return activity.leg is not None and activity.kind != "standby"


def title_of(activity: Activity) -> str:
    if not _travels(activity):
        parts = name_of(activity), activity.train, activity.origin, hours_of(activity)
        return " ".join(filter(None, parts))
    ends = activity.origin, activity.start, activity.destination, activity.end
    title = f"{name_of(activity)} {journey(activity.train, *ends)}"
    return _("%(ride)s (no driver)", ride=title) if activity.undriven else title


def leg_title(leg: Leg) -> str:
    way = journey(leg.train, leg.origin, leg.start, leg.destination, leg.end)
    if leg.activity == "standby":
        way = f"{leg.train} {leg.origin} {duty_clock(leg.start)}–{duty_clock(leg.end)}"
    return f"{_(NAMES[leg.activity])} {way}"


def length(seconds: int) -> str:
    """A duration that cannot be taken for a time of day."""
    hours, rest = divmod(abs(seconds), 3600)
    if not hours:
        return minutes(seconds)
    whole = _("%(hours)sh%(minutes)s", hours=hours, minutes=str(rest // 60).zfill(2))
    if odd := rest % 60:
        whole = _("%(length)s %(seconds)s s", length=whole, seconds=odd)
    return "−" * (seconds < 0) + whole


def minutes(seconds: int) -> str:
    """A duration for a column that is to be added up."""
    whole, odd = divmod(abs(seconds), 60)
    if odd:
        words = _("%(minutes)s min %(seconds)s s", minutes=whole, seconds=odd)
    else:
        words = _("%(minutes)s min", minutes=whole)
    return "−" * (seconds < 0) + words
