"""Words that several print-outs share."""

from collections.abc import Iterator, Sequence

from app.core.i18n import _
from app.core.i18n.formats import duty_clock, journey
from app.printing.diagrams.itinerary import length, on_day_two
from app.services.plans.crew_plan import CrewPlan
from app.services.rosters.covers import in_place_of
from app.services.rosters.schedules import CrewDay, Doing
from solver import crew
from solver.crew.activities import Activity, through_the_night
from solver.crew.case import DAY


def line(*parts: str) -> str:
    return " / ".join(parts)


def span(duty: crew.Duty | crew.BasicDuty) -> str:
    hours = f"{duty_clock(duty.clock_in)}–{duty_clock(duty.clock_out)}"
    return f"{hours} +1" if duty.kind == "overnight" else hours


def kind_of(duty: crew.Duty) -> str:
    if through_the_night(duty):
        return _("Day duty, through the night")
    return _("Overnight duty") if duty.kind == "overnight" else _("Day duty")


def time_of(seconds: int | None) -> str:
    return "" if seconds is None else duty_clock(seconds)


def legend(shown: CrewPlan) -> list[tuple[str, str]]:
    """The kinds of stroke, and their names."""
    return [
        ("drive", _("Drive")),
        ("pull_out", _("Pull-out, pull-in")),
        ("aboard", _("Stay aboard")),
        ("ride", _("Ride")),
        ("transfer", _("Transfer")),
        *([("standby", _("Standby"))] if shown.frozen.has_standby else []),
        ("break", _("Break")),
        ("meal", _("Meal")),
        ("sleep", _("Sleep")),
    ]


def station(case: crew.Case, code: str) -> str:
    return case.stations[code].name or code if code in case.stations else code


def places(case: crew.Case, duty: crew.Duty) -> tuple[str, str] | None:
    """Where it clocks in and out, unless its depot has only the one place."""
    depot, legs = case.depots.get(duty.depot), sorted(duty.legs, key=lambda leg: leg.day)
    several = depot and len(depot.homes) > 1
    return (legs[0].origin, legs[-1].destination) if legs and several else None


def past_midnight() -> str:
    return _("A time from 24:00 on is after midnight: 24:30 is 0:30 on the next date.")


def undriven(case: crew.Case, done: Sequence[Activity]) -> list[str]:
    """A warning for each ride on a train that nobody drives."""
    rides = (
        journey(a.train, station(case, a.origin), a.start, station(case, a.destination), a.end)
        for a in done
        if a.undriven
    )
    return [_("No driver for the ride on %(ride)s. Ask your depot.", ride=ride) for ride in rides]


def done_on(shown: CrewPlan, day: CrewDay) -> list[Activity]:
    """A crew member's activities on a date."""
    return shown.activities(day.key, day.number) if day.doing is Doing.DUTY else []


def report(done: Sequence[Activity]) -> Activity | None:
    """The sign-on that follows the sleep."""
    return next((each for each in done if each.kind == "sign_on" and each.day == 2), None)


def sleep(done: Sequence[Activity]) -> Activity | None:
    return next((each for each in done if each.kind == "sleep"), None)


def remarks(shown: CrewPlan, day: CrewDay, done: Sequence[Activity]) -> Iterator[str]:
    """What a crew member must not overlook on a date."""
    case, duty = shown.case, shown.duties[day.key] if done else None
    ends = places(case, duty) if duty else None
    if day.covers_from:
        yield in_place_of(day.covers_from, day.own_duty)
    if day.lent_to:
        yield _("Lent to depot %(depot)s", depot=day.lent_to)
    if ends and day.new.clock_in is not None:
        yield _("Clock in at %(station)s", station=station(case, ends[0]))
    if day.key in shown.stranded:
        place = station(case, shown.duties[day.key].legs[-1].destination)
        yield _("No way home from %(station)s: ask your depot", station=place)
    elif morning := report(done):
        place, time = station(case, morning.origin), duty_clock(morning.start)
        yield _("Second day: report at %(station)s at %(time)s", station=place, time=time)
    elif day.number == 2:
        yield _("Second day")
    elif night := sleep(done):
        place, time = station(case, night.destination), duty_clock(night.start)
        yield _("Sleep at %(station)s from %(time)s", station=place, time=time)
    elif duty and through_the_night(duty):
        yield _("Through the night, until %(time)s", time=on_day_two(duty.clock_out - DAY))
    elif day.old.clock_out is None and None not in (day.old.clock_in, day.new.clock_out):
        yield _("Ends on the same day")
    if ends and day.new.clock_out is not None:
        yield _("Clock out at %(station)s", station=station(case, ends[1]))
    if day.relieves:
        yield _("Take over this morning from another crew member")
    if day.leaves is not None:
        yield _("Absent from %(time)s", time=duty_clock(day.leaves))
    if day.provisional:
        yield _("Provisional: ask your depot about this morning")
    if day.earlier:
        yield _("Clock in %(time)s earlier", time=length(day.earlier))
    if day.later:
        yield _("Clock out %(time)s later", time=length(day.later))
