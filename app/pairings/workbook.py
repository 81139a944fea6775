"""A plan as the sheets of a workbook."""

from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy.orm import object_session

from app.i18n import _, pgettext, solver_text
from app.pairings.labels import LABELS
from app.pairings.schedule import Schedule, schedule_of
from app.pairings.sweep import sweep_of
from app.pairings.words import when
from app.plans.models import StoredPlan
from app.plans.service import plans_of_run
from solver.pairings import RULES
from solver.tables import Tables, make_table
from solver.tables.cells import format_minutes

Rows = Iterable[Sequence[object]]
Sheet = tuple[Sequence[str], Rows]


def sheets(stored: StoredPlan) -> tuple[Tables, Sequence[str]]:
    """The sheets, and the columns that hold numbers."""
    schedule, names = schedule_of(stored), {key: _(label) for key, label in LABELS.items()}
    depot, crew, pairing, train = _("Depot"), pgettext("team", "Crew"), _("Pairing"), _("Train")
    times, stations = (_("Departure"), _("Arrival")), (_("Origin"), _("Destination"))
    day, minutes, load, amount = _("Day"), _("Minutes"), _("Workload in minutes"), _("Amount")
    count, riding = names["pairings"], names["transitions"]
    figures = ((names[key], value) for key, value in stored.summary.items() if key in names)
    missed = ((t, d, solver_text(why)) for t, d, why in schedule.plan.uncovered)
    rules = ((name, rule.show(getattr(schedule.rules, name))) for name, rule in RULES.items())
    content: dict[str, Sheet] = {
        _("Crews"): ((depot, crew, count, riding, load, _("Short")), _crews(schedule)),
        _("Pairings"): ((depot, crew, pairing, *times, minutes, riding), _pairings(schedule)),
        _("Legs"): ((crew, pairing, train, day, *stations, *times, _("Role")), _legs(schedule)),
        _("Uncovered"): ((train, day, _("Reason")), missed),
        _("Figures"): ((_("Figure"), amount), figures),
        _("Rules"): ((_("Rule"), _("Value")), rules),
        **_sweep(stored, names),
    }
    tables = {
        name: make_table(name, columns, ([*map(str, row)] for row in rows))
        for name, (columns, rows) in content.items()
    }
    return tables, (
        day,
        minutes,
        load,
        amount,
        *(names[key] for key in stored.summary if key in names),
    )


def _crews(schedule: Schedule) -> Iterator[Sequence[object]]:
    for line in schedule.lines:
        if line.crew:
            load, short = format_minutes(line.workload), _("Yes") if line.short else ""
            yield line.depot, line.crew, len(line.tours), line.transitions, load, short


def _pairings(schedule: Schedule) -> Iterator[Sequence[object]]:
    for line in schedule.lines:
        for tour in line.tours:
            times = (when(time, schedule.rules) for time in (tour.start, tour.end))
            length = format_minutes(tour.duration)
            yield line.depot, line.crew, tour.name, *times, length, tour.transitions


def _legs(schedule: Schedule) -> Iterator[Sequence[object]]:
    roles = {True: _("Worked"), False: _("Transition")}
    for line in schedule.lines:
        for tour in line.tours:
            for trip, worked in zip(tour.trips, tour.worked, strict=True):
                ends = trip.origin, trip.destination
                times = (when(time, schedule.rules) for time in (trip.start, trip.end))
                yield line.crew, tour.name, *trip.key, *ends, *times, roles[worked]


def _sweep(stored: StoredPlan, names: dict[str, str]) -> dict[str, Sheet]:
    session = object_session(stored)
    plans = plans_of_run(session, stored.run) if session and stored.run else ()
    if len(plans) < 2:
        return {}
    sweep = sweep_of(plans)
    rows = ((p.plan.title, *(p.plan.summary[key] for key in sweep.figures)) for p in sweep.points)
    return {_("Sweep"): ((_("Plan"), *(names[key] for key in sweep.figures)), rows)}
