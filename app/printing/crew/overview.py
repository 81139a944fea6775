"""The depot overview: all of a depot's duties on one time axis, and what is not worked."""

from collections.abc import Iterator
from typing import Any

from app.core.i18n import _, ngettext, solver_text
from app.core.i18n.formats import days, duty_clock, local_moment, on_date
from app.printing.crew import wording
from app.printing.crew.card_choice import duties_to_hand_out
from app.printing.crew.typeset import drawn, typeset
from app.printing.diagrams.axis import Axis
from app.printing.diagrams.drawing import Drawing, Stroke, Text
from app.printing.diagrams.duty_chart import Line, duty_chart
from app.printing.diagrams.itinerary import length
from app.services.publishing.edition import Edition
from solver import crew
from solver.crew.dates import Date, dated

# The time axis in pixels, which overview.typ scales to the page.
_WIDTH = 1100
_TIER = 11


def overview_pdf(edition: Edition) -> bytes:
    parts = [each for depot in edition.depots for each in _like_dates(edition.for_depot(depot))]
    return typeset(
        "overview.typ",
        edition,
        _("Depot overview"),
        depots=parts,
        uncovered=[_uncovered(edition, trip) for trip in edition.uncovered],
        legend=[
            *wording.legend(edition.shown),
            *([("undriven", _("Ride with no driver"))] if edition.shown.uncovered else []),
            ("band", _("Basic duty’s hours")),
        ],
        words={
            "duty": _("Duty"),
            "suspended": _("Suspended duties"),
            "uncovered": _("Uncovered trips"),
            "everywhere": _("All depots"),
            "columns": [_("Train"), _("From station"), _("To station"), _("Hours"), _("Reason")],
        },
    )


def _like_dates(edition: Edition) -> list[dict[str, Any]]:
    """A depot's sheets. Dates that would have the same one share it."""
    shown, found = edition.shown, list[tuple[dict[str, Any], list[Date]]]()
    handed_out = {duty.date for duty in duties_to_hand_out(edition, only_changed=False)}
    for day in [edition.date] if edition.date else shown.case.days:
        part = edition.for_date(day)
        wanted = (
            day == edition.date or day in {*shown.frozen.planned, *handed_out} - edition.replaced
        )
        if not (wanted and shown.frozen.settles(day) and (part.duties or part.suspended)):
            continue
        sheet = _depot(part)
        if same := next((own for other, own in found if other == sheet), None):
            same.append(day)
        else:
            found.append((sheet, [day]))
    return [
        sheet | {"dates": days(filter(None, own)) if own[0] else edition.dates}
        for sheet, own in found
    ]


def _depot(edition: Edition) -> dict[str, Any]:
    duties = edition.duties
    sound = [duty for duty in duties if edition.shown.review(duty.key).steps]
    chart = duty_chart(edition.shown, sound, _WIDTH)
    lines = {
        row.duty.key: [drawn(_line(line, chart.axis)) for line in row.lines] for row in chart.rows
    }
    working = sum(1 + (duty.kind == "overnight") for duty in duties)
    counts = [
        ngettext("%(num)s duty", "%(num)s duties", len(duties)),
        ngettext("%(num)s working day", "%(num)s working days", working),
        _("%(count)s suspended", count=len(edition.suspended)),
    ]
    now = edition.shown.case.rules.now
    if now and any(line.past for row in chart.rows for line in row.lines):
        counts.append(_("Shaded up to %(moment)s", moment=local_moment(now)))
    return {
        "title": _("Depot %(depot)s", depot=edition.depot),
        "lead": wording.line(_("Depot overview"), *counts),
        "axis": drawn(_axis(chart.axis) if sound else Drawing(_WIDTH)),
        "rows": [_row(edition, duty, lines.get(duty.key, [])) for duty in duties],
        "suspended": [(basic.name, wording.span(basic)) for basic in edition.suspended],
    }


def _row(edition: Edition, duty: crew.Duty, lines: list[dict[str, Any]]) -> dict[str, Any]:
    """A duty whose legs do not match the timetable has no `lines`."""
    report = wording.report(edition.shown.activities(duty.key))
    return {
        "name": duty.name,
        "mark": _("Stranded") if duty.key in edition.shown.stranded else "",
        "hours": wording.span(duty),
        "labour": _("Labour %(time)s", time=length(edition.shown.review(duty.key).labour)),
        "report": _("Day 2: report %(time)s", time=duty_clock(report.start)) if report else "",
        "lines": lines,
    }


def _axis(axis: Axis) -> Drawing:
    return Drawing(axis.width, 16, [], [Text("time", hour.text, hour.x, 12) for hour in axis.hours])


def _line(line: Line, axis: Axis) -> Drawing:
    texts = [Text("train", t.text, t.x, line.y - 3 - _TIER * t.tier) for t in line.trains]
    texts += (Text("time", s.text, s.x, line.y + 22 + _TIER * s.tier) for s in line.stations)
    texts += (
        Text("rest", bar.caption, bar.x + bar.width / 2, line.y + 9.5, size=9)
        for bar in line.bars
        if bar.caption
    )
    return Drawing(axis.width, line.height, list(_strokes(line, axis)), texts)


def _strokes(line: Line, axis: Axis) -> Iterator[Stroke]:
    def across(kind: str, x: float, width: float) -> Stroke:
        return Stroke(kind, ((x, line.y + 6), (x + width, line.y + 6)))

    if band := line.band:
        yield Stroke("band", ((band.x, 1), (band.x + band.width, line.height - 1)))
    if x := line.past:
        yield Stroke("past", ((0, 0), (x, 0), (x, line.height), (0, line.height)))
        yield from [Stroke("now", ((x, 0), (x, line.height)))] if x < axis.width else ()
    yield from (Stroke("hour", ((h.x, 1), (h.x, line.height - 1))) for h in axis.hours)
    yield across("wait", line.span.x, line.span.width)
    yield from (Stroke("wait", ((x, line.y), (x, line.y + 12))) for x in line.clock_marks)
    for bar in line.bars:
        # The gaps of a dashed bar must not show the line beneath it.
        yield from (across(kind, bar.x, bar.width) for kind in ("ground", f"bar-{bar.kind}"))


def _uncovered(edition: Edition, trip: crew.Uncovered) -> list[str]:
    ends = (wording.station(edition.shown.case, end) for end in (trip.origin, trip.destination))
    hours = f"{duty_clock(trip.start)}–{duty_clock(trip.end)}"
    train = edition.shown.case.trains.get(dated(trip.train, trip.date))
    name = f"{_('Standby')} {trip.train}" if train and train.type == "standby" else trip.train
    return [on_date(name, trip.date), *ends, hours, solver_text(trip.reason)]
