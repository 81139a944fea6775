"""A plan as the sheets of a workbook."""

from collections.abc import Sequence
from dataclasses import astuple

from app.core.i18n import _, pgettext, solver_text
from app.printing.workbooks import Rows, Sheets, workbook_of
from app.services.shunting import words
from app.services.shunting.night import Night, Work
from solver.engine.moments import written
from solver.shunting.plan import rounded


def nights_workbook(nights: Sequence[Night]) -> bytes:
    plan, balanced = nights[0].plan, nights[0].case.balanced
    metres, cost = _("Walking (m)"), _("Cost")
    minutes = _("Driving (min)"), _("Walking (min)"), _("Waiting (min)"), _("Lounge (min)")
    whose = (_("Trade-off"),) * balanced + (pgettext("depot", "Driver"),)
    totals = *minutes, metres, _("Workload (min)") if balanced else cost
    span = _("Starts"), pgettext("depot", "From"), _("Ends"), pgettext("depot", "To")
    task, hours = (_("Task"), _("Trainset")), (_("Signs in"), _("Signs out"))
    curve = _("Drivers available"), _("Drivers on duty"), words.unfinished(balanced)
    curve_costs = metres if balanced else cost, _("Lower bound")
    warning = _("Warning")
    content: Sheets = {
        _("Drivers"): ((*whose, *hours, *totals, warning), _duties(nights)),
        _("Drivers’ sheets"): (
            (*whose, _("Activity"), *task, *span, metres, _("Walking route"), warning),
            _steps(nights),
        ),
    }
    if balanced:
        columns = _("Trade-off"), _("Drivers on duty"), metres, _("Imbalance")
        content[_("Frontier")] = columns, map(astuple, plan.frontier)
    else:
        columns_lost = *task, *span, _("Penalty"), _("Reason")
        content[_("Cancelled tasks")] = columns_lost, _cancelled(nights[0])
    if nights[0].blocked:
        columns_blocked = *task, *span, *whose, _("Reason")
        content[_("Blocked tasks")] = columns_blocked, _blocked(nights[0])
    if nights[0].obstacles.standing:
        left = _("Trainset"), _("Track"), _("Was to leave"), _("Move not driven")
        columns_left = *left, _("Arrivals that need another track")
        content[_("Trains left standing")] = columns_left, _standing(nights[0])
    if plan.staffing:
        content[_("Staffing")] = (*curve, *curve_costs), map(astuple, plan.staffing)
    return workbook_of(content, (*totals, *curve, *curve_costs, _("Imbalance"), _("Penalty")))


def _whose(work: Work) -> tuple[str, ...]:
    return (work.point, work.name) if work.point else (work.name,)


def _duties(nights: Sequence[Night]) -> Rows:
    for night in nights:
        for work in night.works.values():
            day = work.itinerary
            hours = written(day.duty.sign_in), written(day.duty.sign_out)
            minutes = (work.minutes[kind] for kind in ("drive", "walk", "wait", "lounge"))
            total = day.workload if night.case.balanced else work.cost
            yield *_whose(work), *hours, *minutes, day.metres, total, _warning(night, work)


def _warning(night: Night, work: Work) -> str:
    count = sum(task.name in night.blocked for task in work.itinerary.tasks)
    return words.cannot_be_driven(count) if count else words.too_long(night, work.name)


def _steps(nights: Sequence[Night]) -> Rows:
    for night in nights:
        for work in night.works.values():
            for step in work.steps:
                task = (step.task.name, step.task.train) if step.task else ("", "")
                span = written(step.start), step.origin, written(step.end), step.target
                walk = step.metres or "", words.route_of(night.case, step)
                yield (
                    *_whose(work),
                    words.activity(step.kind),
                    *task,
                    *span,
                    *walk,
                    words.warning(night, step.task),
                )


def _cancelled(night: Night) -> Rows:
    for task, reason in night.cancelled:
        span = written(task.start), task.origin, written(task.end), task.target
        yield task.name, task.train, *span, rounded(task.penalty), solver_text(reason)


def _blocked(night: Night) -> Rows:
    for name, reason in night.blocked.items():
        task = night.case.tasks[name]
        span = written(task.start), task.origin, written(task.end), task.target
        yield name, task.train, *span, night.drivers_of[name].name, solver_text(reason)


def _standing(night: Night) -> Rows:
    for train, (move, track) in night.obstacles.standing.items():
        yield train, track, written(move.start), move.name, words.shut_out(night, train)
