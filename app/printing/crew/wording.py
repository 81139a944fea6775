"""Words that several print-outs share."""

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.printing.diagrams.itinerary import length
from app.services.rosters.schedules import CrewDay, Doing
from solver import crew


def line(*parts: str) -> str:
    return " / ".join(parts)


def span(duty: crew.Duty | crew.BasicDuty) -> str:
    hours = f"{clock(duty.clock_in)}–{clock(duty.clock_out)}"
    return f"{hours} +1" if duty.kind == "overnight" else hours


def kind_of(duty: crew.Duty | crew.BasicDuty) -> str:
    return _("Overnight duty") if duty.kind == "overnight" else _("Day duty")


def time_of(seconds: int | None) -> str:
    return "" if seconds is None else clock(seconds)


def legend() -> list[tuple[str, str]]:
    """The kinds of stroke, and their names."""
    return [
        ("drive", _("Drive")),
        ("ride", _("Ride")),
        ("transfer", _("Transfer")),
        ("break", _("Break")),
        ("meal", _("Meal")),
        ("sleep", _("Sleep")),
    ]


def remarks(day: CrewDay) -> list[str]:
    """What a crew member must not overlook on a date."""
    found = []
    if day.number == 2:
        start = _("Second day, from %(station)s", station=day.sleep)
        found.append(start if day.sleep else _("Second day"))
    elif day.sleep:
        found.append(_("Sleep at %(station)s", station=day.sleep))
    elif day.doing is Doing.DUTY and day.old.clock_out is None:
        found.append(_("Ends on the same day"))
    if day.earlier:
        found.append(_("Clock in %(time)s earlier", time=length(day.earlier)))
    if day.later:
        found.append(_("Clock out %(time)s later", time=length(day.later)))
    return found
