"""A plan as the sheets of a workbook."""

from app.core.i18n import _, pgettext, solver_text
from app.printing.workbooks import Rows, Sheets, workbook_of
from app.services.pairings.schedule import Schedule
from app.services.pairings.sweep import Sweep
from app.services.pairings.words import when
from app.services.planners.pairings import PAIRINGS
from solver.pairings import RULES
from solver.planner import Figures
from solver.tables.cells import format_minutes


def schedule_workbook(schedule: Schedule, summary: Figures, sweep: Sweep | None) -> bytes:
    names = {key: _(label) for key, label in PAIRINGS.labels.items()}
    depot, crew, pairing, train = _("Depot"), pgettext("team", "Crew"), _("Pairing"), _("Train")
    times, stations = (_("Departure"), _("Arrival")), (_("Origin"), _("Destination"))
    day, minutes, load, amount = _("Day"), _("Minutes"), _("Workload in minutes"), _("Amount")
    count, riding = names["pairings"], names["transitions"]
    figures = ((names[key], value) for key, value in summary.items() if key in names)
    missed = ((t, d, solver_text(why)) for t, d, why in schedule.uncovered)
    rules = (
        (PAIRINGS.label(name), PAIRINGS.worded(name, rule.show(getattr(schedule.rules, name))))
        for name, rule in RULES.items()
    )
    content: Sheets = {
        _("Crews"): ((depot, crew, count, riding, load, _("Short")), _crews(schedule)),
        _("Pairings"): ((depot, crew, pairing, *times, minutes, riding), _pairings(schedule)),
        _("Legs"): ((crew, pairing, train, day, *stations, *times, _("Role")), _legs(schedule)),
        _("Uncovered"): ((train, day, _("Reason")), missed),
        names["unassigned"]: ((depot, pairing, *times, _("Reason")), _unassigned(schedule)),
        _("Figures"): ((_("Figure"), amount), figures),
        _("Rules"): ((_("Rule"), _("Value")), rules),
        **(_sweep(sweep, names) if sweep else {}),
    }
    numbers = day, minutes, load, amount, *(names[key] for key in summary if key in names)
    return workbook_of(content, numbers)


def _crews(schedule: Schedule) -> Rows:
    for line in schedule.lines:
        if line.crew:
            load, short = format_minutes(line.workload), _("Yes") if line.short else ""
            yield line.depot, line.crew, len(line.tours), line.transitions, load, short


def _pairings(schedule: Schedule) -> Rows:
    for line in schedule.lines:
        for tour in line.tours:
            times = (when(time, schedule.rules) for time in (tour.start, tour.end))
            length = format_minutes(tour.duration)
            yield line.depot, line.crew, tour.name, *times, length, tour.transitions


def _unassigned(schedule: Schedule) -> Rows:
    for name, reason in schedule.unassigned.items():
        tour = schedule.tours[name]
        times = (when(time, schedule.rules) for time in (tour.start, tour.end))
        yield tour.depot, name, *times, solver_text(reason)


def _legs(schedule: Schedule) -> Rows:
    roles = {True: _("Worked"), False: _("Transition")}
    for line in schedule.lines:
        for tour in line.tours:
            for trip, worked in zip(tour.trips, tour.worked, strict=True):
                ends = trip.origin, trip.destination
                times = (when(time, schedule.rules) for time in (trip.start, trip.end))
                yield line.crew, tour.name, *trip.key, *ends, *times, roles[worked]


def _sweep(sweep: Sweep, names: dict[str, str]) -> Sheets:
    rows = ((p.plan.title, *(p.plan.summary[key] for key in sweep.figures)) for p in sweep.points)
    return {_("Sweep"): ((_("Plan"), *(names[key] for key in sweep.figures)), rows)}
