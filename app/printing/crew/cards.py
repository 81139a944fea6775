"""Duty cards: a sheet for each distinct duty, with its activities and its diagram."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from app.core.i18n import _, solver_text
from app.core.i18n.formats import days, duty_clock, listed, local_moment
from app.printing.crew import wording
from app.printing.crew.limits import against, paid, short_name
from app.printing.crew.sheets import sheets
from app.printing.crew.typeset import drawn, typeset
from app.printing.diagrams.itinerary import end_of, length, minutes, name_of, on_day_two, place_of
from app.printing.diagrams.labels import wrapped
from app.printing.diagrams.of_plan import plan_diagram, worked_mark
from app.services.plans.crew_plan import CrewPlan
from app.services.publishing.edition import Edition
from solver import crew
from solver.crew.activities import Activity
from solver.crew.case import DAY
from solver.crew.dates import Date, dated, later
from solver.crew.explain import WayHome

# In points: the room that cards.typ has below the hours, and the height of a row of its list.
_WIDTH, _HEIGHT, _ROW = 510, 600, 13
# Points to a pixel. Words are 11 pixels high, and must stay legible in a cab.
_SMALLEST = 0.62
_Row = tuple[str, list[str]]


def cards_pdf(edition: Edition, duties: Iterable[crew.Duty]) -> bytes:
    alike: dict[Hashable, list[crew.Duty]] = {}
    for duty in duties:
        likeness = _likeness(edition.shown, duty), duty.date in edition.replaced
        alike.setdefault(likeness, []).append(duty)
    cards = [_card(edition, same) for same in alike.values()]
    words = {
        "columns": [
            *(_("Starts"), _("Ends"), _("Activity"), _("Train")),
            *(_("Where"), _("Labour"), _("Rest")),
        ],
        "continued": _("Continued on the next page"),
        "midnight": wording.past_midnight(),
    }
    legend = wording.legend(edition.shown)
    content = {"cards": cards, "words": words, "row": _ROW, "legend": legend}
    return typeset("cards.typ", edition, _("Duty cards"), **content)


def _likeness(shown: CrewPlan, duty: crew.Duty) -> Hashable:
    """All that its card says, but for the date."""
    if not duty.date or duty.key in shown.case.worked:
        return duty.key
    basic, review = shown.case.basic_duties.get(duty.key), shown.review(duty.key)
    hours = basic and (basic.kind, basic.clock_in, basic.clock_out)
    rows = (*_rows(shown.case, shown.activities(duty.key), duty.date), *_limits(shown.case, duty))
    said = tuple((look, *cells) for look, cells in rows)
    return duty.name, shown.work_keys[duty.key], hours, bool(review.steps), said


def _card(edition: Edition, same: Sequence[crew.Duty]) -> dict[str, Any]:
    shown, duty = edition.shown, same[0]
    case, done = edition.shown.case, edition.shown.activities(duty.key)
    lead = [_("Depot %(depot)s", depot=duty.depot), wording.kind_of(duty)]
    if duty.key in shown.stranded:
        lead.append(_("Stranded at %(station)s", station=wording.station(case, done[-1].origin)))
    if any(each.undriven for each in done):
        lead.append(_("Rides a train with no driver"))
    if not edition.shown.review(duty.key).steps:
        lead.append(_("Does not match the timetable"))
    warning = edition.for_date(duty.date).warning
    void = [warning] if warning != edition.warning else []
    mark = worked_mark(shown)
    if case.rules.now and shown.frozen.from_now:
        mark = _("↑ Worked, or begun, by %(now)s", now=local_moment(case.rules.now))
    rows = _rows(case, done, duty.date, shown.worked(duty.key), mark)
    home = _way_home(shown.ways_home[duty.key]) if duty.key in shown.stranded else ()
    return {
        "title": wording.line(_("Duty %(duty)s", duty=duty.name), *void),
        "lead": wording.line(*lead),
        "dates": days(d.date for d in same if d.date) if duty.date else edition.dates,
        "facts": list(_facts(edition, duty, done)),
        "sheets": _pages(edition, duty, [*rows, *home, *_limits(case, duty)]),
        "midnight": duty.clock_out >= DAY or any(a.end >= DAY for a in done if not a.into_day_two),
    }


def _pages(edition: Edition, duty: crew.Duty, rows: list[_Row]) -> list[dict[str, Any]]:
    """The list comes first. The diagram goes beneath it if it is legible there, else overleaf."""
    parts = _cut(rows, _HEIGHT // _ROW - 1)
    pages: list[dict[str, Any]] = [{"rows": part, "drawing": None} for part in parts]
    left = _HEIGHT - _ROW * (len(parts[-1]) + 2) if parts else 0
    drawing = plan_diagram(edition.shown, duty.key, _WIDTH)
    room = left if drawing.height * _SMALLEST <= left else _HEIGHT
    if drawing.height > room:
        # It will be scaled down, so it may as well be wider.
        scale = max(room / drawing.height, _SMALLEST)
        drawing = plan_diagram(edition.shown, duty.key, int(_WIDTH / scale))
    if room == left:
        pages[-1]["drawing"] = drawn(drawing)
        return pages
    return pages + [{"rows": [], "drawing": drawn(s)} for s in sheets(drawing, room / _SMALLEST)]


def _cut(rows: list[_Row], most: int) -> list[list[_Row]]:
    """Between the two days if need be. A day that is still too long repeats its heading."""
    if len(rows) <= most:
        return [rows] if rows else []
    days = [place for place, (look, _cells) in enumerate(rows) if look == "day"]
    if len(days) > 1:
        return _cut(rows[: days[1]], most) + _cut(rows[days[1] :], most)
    end = math.ceil(len(rows) / math.ceil(len(rows) / most))
    # A warning stays with its ride.
    end -= rows[end][0] in ("warning", "now")
    return [rows[:end], *_cut(rows[: len(days)] + rows[end:], most)]


def _facts(
    edition: Edition, duty: crew.Duty, done: Sequence[Activity]
) -> Iterator[tuple[str, str, str]]:
    """Each with its name, and a line to go beneath it."""
    case = edition.shown.case
    was_in = was_out = ""
    if basic := case.basic_duties.get(duty.key):
        end = (on_day_two if basic.kind == "overnight" else duty_clock)(basic.clock_out)
        hours = duty_clock(basic.clock_in), end
        was_in, was_out = (_("Basic duty: %(time)s", time=time) for time in hours)
    names = [_("Clock-in"), _("Clock-out, day 2") if duty.kind == "overnight" else _("Clock-out")]
    for end_number, code in enumerate(wording.places(case, duty) or ()):
        names[end_number] = wording.line(names[end_number], wording.station(case, code))
    yield names[0], duty_clock(duty.clock_in), was_in
    if sleep := wording.sleep(done):
        yield _("Sleep"), length(sleep.length), wording.station(case, sleep.destination)
    if report := wording.report(done):
        yield _("Report, day 2"), duty_clock(report.start), wording.station(case, report.origin)
    yield names[1], duty_clock(duty.clock_out), was_out
    yield _("Labour"), length(edition.shown.review(duty.key).labour), ""
    yield _("Breaks"), length(sum(a.length for a in done if a.kind in ("break", "meal"))), ""


def _rows(
    case: crew.Case, done: Sequence[Activity], date: Date, worked: int = 0, mark: str = ""
) -> Iterator[_Row]:
    """Each with its look. A row of one cell goes across the page. `mark` follows those `worked`."""
    day = 1 if all(each.day == 1 for each in done) else 0
    for number, each in enumerate(done, 1):
        if each.day != day:
            day = each.day
            yield "day", [_("Day %(day)s", day=day)]
        place = place_of(each, partial(wording.station, case))
        time = minutes(each.length)
        counted = (time, "") if each.is_labour else ("", time)
        what, look = _instruction(case, each, date), "worked" if number <= worked else each.kind
        yield look, [duty_clock(each.start), end_of(each), what, each.train, place, *counted]
        yield from (("warning", [f"! {words}"]) for words in wording.undriven(case, [each]))
        if number == worked:
            yield "now", [mark]
    if done:
        labour = sum(each.length for each in done if each.is_labour)
        rest = sum(each.length for each in done) - labour
        name = _("In all (labour %(time)s)", time=length(labour))
        yield "total", ["", "", name, "", "", minutes(labour), minutes(rest)]


def _way_home(way: WayHome) -> Iterator[_Row]:
    """A row holds one line, so the sentences are cut to fit."""
    words = f"! {solver_text(way.reason)} {solver_text(way.advice)}"
    yield from (("note", [line]) for line in wrapped(words, _WIDTH - 10, 9))


def _limits(case: crew.Case, duty: crew.Duty) -> Iterator[_Row]:
    """What it uses of each of the railway's own limits, and the skills that it needs."""
    review, cells = crew.review_duty(case, duty), []
    for standing in review.standings:
        words = _("%(name)s: %(value)s", name=short_name(standing.limit), value=against(standing))
        if standing.penalty:
            words += " " + _("(penalty %(paid)s)", paid=paid(standing.penalty))
        cells.append(f"! {words}" if standing.broken else words)
    if case.knowledge and (needs := {s for trip in review.trips for s in case.trips[trip].needs}):
        cells.append(_("%(name)s: %(value)s", name=_("Skills needed"), value=listed(sorted(needs))))
    yield from (("limits", cells[first : first + 2]) for first in range(0, len(cells), 2))


def _instruction(case: crew.Case, activity: Activity, date: Date) -> str:
    if activity.kind == "sign_on":
        return _("Report and sign on")
    if activity.kind not in ("pull_out", "pull_in"):
        return name_of(activity)
    vehicle = case.trains[dated(activity.train, later(date, activity.day - 1))].working
    if activity.kind == "pull_out":
        return _("Pull-out: fetch %(vehicle)s", vehicle=vehicle)
    return _("Pull-in: stable %(vehicle)s", vehicle=vehicle)
