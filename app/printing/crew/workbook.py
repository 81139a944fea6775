"""A plan as a workbook. In English, it holds the plan's own tables and can be read back."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from app.core.i18n import N_, _, language, solver_text
from app.core.i18n.formats import local_moment
from app.printing.crew import bookings, limit_sheets, wording
from app.printing.crew.limit_sheets import Dated
from app.printing.diagrams.itinerary import end_of, name_of, place_of
from app.services.bookings.lists import Bookings
from app.services.publishing.edition import Edition
from solver import crew
from solver.crew.activities import Activity
from solver.tables import format_clock, make_table, workbook_bytes
from solver.tables.cells import format_minutes

_Row = Sequence[str]
# What the tables' own words are called in another language.
_WORDS = {
    "about": N_("Summary"),
    "duties": N_("Duties"),
    "legs": N_("Legs"),
    "activities": N_("Activities"),
    "suspensions": N_("Suspended duties"),
    "uncovered": N_("Uncovered trips"),
    "crews": N_("Crews"),
    "item": N_("Item"),
    "value": N_("Value"),
    "duty": N_("Duty"),
    "depot": N_("Depot"),
    "kind": N_("Kind"),
    "clock_in": N_("Clock-in"),
    "clock_out": N_("Clock-out"),
    "old_clock_in": N_("Old clock-in"),
    "old_clock_out": N_("Old clock-out"),
    "labour_minutes": N_("Labour (minutes)"),
    "sleep": N_("Sleep station"),
    "sleep_from": N_("Sleep from"),
    "report": N_("Report, day 2"),
    "remarks": N_("Remarks"),
    "begins": N_("Starts"),
    "finishes": N_("Ends"),
    "doing": N_("Activity"),
    "place": N_("Where"),
    "rest_minutes": N_("Rest (minutes)"),
    "day": N_("Day of the duty"),
    "activity": N_("Activity"),
    "train": N_("Train"),
    "from": N_("From station"),
    "to": N_("To station"),
    "start": N_("Departure"),
    "end": N_("Arrival"),
    "reason": N_("Reason"),
    "advice": N_("Advice"),
    "employee": N_("Employee number"),
    "name": N_("Full name"),
    "date": N_("Date"),
    "work": N_("Work"),
    "drive": N_("Drive"),
    "ride": N_("Ride"),
    "transfer": N_("Transfer"),
    "standby": N_("Standby"),
    "starts_at": N_("Clock-in place"),
    "ends_at": N_("Clock-out place"),
    "by_limit": N_("Penalty by limit"),
    "misses": N_("Missed limits"),
    "measures": N_("Measures of duties"),
    "limit": N_("Limit"),
    "title": N_("Name"),
    "hard": N_("Hard"),
    "judged": N_("Duties that it bears on"),
    "missed": N_("Duties that miss it"),
    "amount": N_("Amount"),
    "excess": N_("Missed by"),
    "unit": N_("Unit"),
    "penalty": N_("Penalty"),
    "beds": N_("Beds"),
    "taxis": N_("Taxis"),
    "station": N_("Station"),
    "sleepers": N_("Who sleeps there"),
    "mode": N_("Mode"),
    "riders": N_("Riders"),
    "crew_members": N_("Crew members"),
    "change": N_("Against the list before"),
    "added": N_("Added to the list"),
    "removed": N_("Taken off the list"),
}
_KINDS = {"day": N_("Day duty"), "overnight": N_("Overnight duty")}
_HOURS = "clock_in clock_out old_clock_in old_clock_out"
_NIGHT = "sleep sleep_from report remarks"
_NUMBERS = "day labour_minutes rest_minutes judged missed amount excess penalty beds riders"
_ACTIVITY = "duty day begins finishes doing train place labour_minutes rest_minutes remarks"


def plan_workbook(edition: Edition, to_book: Sequence[Bookings] = ()) -> bytes:
    """It has every duty, even one that a later plan has replaced, so as to be the whole plan."""
    shown = edition.shown
    placed = any(len(depot.homes) > 1 for depot in shown.case.depots.values())
    duties = f"duty depot kind {_HOURS} labour_minutes {_NIGHT}" + " starts_at ends_at" * placed
    suspended = ((basic.date, _duty(basic)) for basic in shown.suspended.values())
    uncovered = ((trip.date, _uncovered(trip)) for trip in edition.uncovered)
    dated = partial(_dated, bool(shown.case.dates))
    sheets: dict[str, tuple[list[str], Iterable[_Row]]] = {
        "about": (_words("item value"), _about(edition)),
        "duties": dated(_words(duties), _duties(edition, placed)),
        "legs": dated(_words("duty day activity train from to start end"), _legs(edition)),
        "activities": dated(_words(_ACTIVITY), _activities(edition)),
        "suspensions": dated(_words("duty depot kind clock_in clock_out"), suspended),
        "uncovered": dated(_words("train from to start end reason advice"), uncovered),
    }
    if edition.schedules:
        columns = f"employee name depot date work duty day {_HOURS} {_NIGHT}"
        sheets["crews"] = (_words(columns), _crews(edition))
    if any(each.beds for each in to_book):
        sheets["beds"] = _words(bookings.BEDS), bookings.bed_rows(to_book)
    if any(each.taxis for each in to_book):
        sheets["taxis"] = _words(bookings.TAXIS), bookings.taxi_rows(to_book)
    if shown.case.limits:
        sheets["by_limit"] = dated(_words(limit_sheets.BY_LIMIT), limit_sheets.by_limit(shown))
        sheets["misses"] = dated(_words(limit_sheets.MISSES), limit_sheets.misses(shown))
    numbers = set(_words(_NUMBERS))
    if measured := list(limit_sheets.limited(shown.case).values()):
        headings = [*_words("duty depot"), *measured, _word("penalty")]
        sheets["measures"] = dated(headings, limit_sheets.measures(shown))
        numbers |= {*measured} - {_word("clock_in"), _word("clock_out")}
    tables = {_word(name): make_table(name, *sheet) for name, sheet in sheets.items()}
    return workbook_bytes(tables, numbers)


def _dated(has_dates: bool, headings: list[str], rows: Dated) -> tuple[list[str], Iterable[_Row]]:
    """A dated plan's sheets begin with a column of dates."""
    if not has_dates:
        return headings, (cells for _day, cells in rows)
    return [_word("date"), *headings], ((str(day or ""), *cells) for day, cells in rows)


def _words(words: str) -> list[str]:
    return [_word(word) for word in words.split()]


def _word(word: str, words: dict[str, str] = _WORDS) -> str:
    return word if language() == "en" else _(words[word])


def _about(edition: Edition) -> Iterator[_Row]:
    yield _("Status"), edition.warning or edition.state.label
    yield _("Name"), " / ".join(edition.handout.names)
    if edition.dates:
        yield _("Dates"), edition.dates
    if edition.shown.frozen.from_now and (now := edition.shown.case.rules.now):
        yield _("Now"), local_moment(now)
    yield _("Plan"), edition.origin
    if issue := edition.publication:
        yield _("Published by"), issue.author.name
        if issue.reason:
            yield _("Reason"), issue.reason


def _duty(duty: crew.Duty | crew.BasicDuty) -> _Row:
    hours = format_clock(duty.clock_in), format_clock(duty.clock_out)
    return duty.name, duty.depot, _word(duty.kind, _KINDS), *hours


def _duties(edition: Edition, placed: bool) -> Dated:
    for duty in edition.shown.duties.values():
        basic = edition.shown.case.basic_duties.get(duty.key)
        labour = format_minutes(edition.shown.review(duty.key).labour)
        old = _duty(basic)[-2:] if basic else ("", "")
        done = edition.shown.activities(duty.key)
        ends = (done[0].origin, done[-1].destination) if done else ("", "")
        *night, remarks = _night(edition, done)
        if duty.date in edition.replaced:
            remarks = _("SUPERSEDED: do not use")
        elif duty.key in edition.shown.stranded:
            remarks = _("Stranded at %(station)s", station=ends[1])
        elif not edition.shown.frozen.settles(duty.date):
            remarks = _("Not settled by this plan")
        yield duty.date, (*_duty(duty), *old, labour, *night, remarks, *(ends if placed else ()))


def _night(edition: Edition, done: Sequence[Activity]) -> _Row:
    """Where the night is spent, when it begins and ends, and any warnings."""
    sleep, report = wording.sleep(done), wording.report(done)
    bed = sleep.destination if sleep else report.origin if report else ""
    times = (wording.time_of(each.start) if each else "" for each in (sleep, report))
    return bed, *times, " ".join(wording.undriven(edition.shown.case, done))


def _activities(edition: Edition) -> Dated:
    past = _("Already worked") if edition.shown.frozen.from_now else ""
    for duty in edition.shown.duties.values():
        worked = edition.shown.worked(duty.key)
        for number, each in enumerate(edition.shown.activities(duty.key)):
            when = str(each.day), wording.time_of(each.start), end_of(each)
            time = format_minutes(each.length)
            counted = (time, "") if each.is_labour else ("", time)
            warning = " ".join(wording.undriven(edition.shown.case, [each]))
            what = name_of(each), each.train, place_of(each)
            remarks = past if number < worked else warning
            yield duty.date, (duty.name, *when, *what, *counted, remarks)


def _legs(edition: Edition) -> Dated:
    for duty in edition.shown.duties.values():
        for leg in duty.legs:
            yield duty.date, (duty.name, str(leg.day), _word(leg.activity), *_journey(leg))


def _uncovered(trip: crew.Uncovered) -> _Row:
    return *_journey(trip), solver_text(trip.reason), solver_text(trip.advice)


def _journey(way: crew.Leg | crew.Uncovered) -> _Row:
    return way.train, way.origin, way.destination, format_clock(way.start), format_clock(way.end)


def _crews(edition: Edition) -> Iterator[_Row]:
    for one in edition.schedules:
        for day in one.days:
            times = day.new.clock_in, day.new.clock_out, day.old.clock_in, day.old.clock_out
            work = (
                day.day.isoformat(),
                day.doing.label,
                day.duty,
                str(day.number) if day.duty else "",
            )
            night = _night(edition, wording.done_on(edition.shown, day))
            yield one.number, one.name, one.depot, *work, *map(wording.time_of, times), *night
