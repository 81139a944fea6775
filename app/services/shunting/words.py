"""Steps and costs in the words of the pages."""

from babel.numbers import format_decimal

from app.core.i18n import _, language, ngettext, pgettext, solver_text
from app.core.i18n.formats import day_and_time, time_of_day
from app.services.shunting.night import Night, Step
from solver.shunting import Case, Task
from solver.tables.cells import format_clock


def money(cost: float) -> str:
    """Always with two decimals, so that a column lines up."""
    return format_decimal(round(cost, 2) + 0, "#,##0.00", locale=language())


def activity(kind: str) -> str:
    return {
        "shunt": pgettext("depot", "Shunt"),
        "clean": pgettext("depot", "Clean"),
        "walk": pgettext("depot", "Walk"),
        "wait": pgettext("depot", "Wait outside"),
        "lounge": pgettext("depot", "Rest in the lounge"),
    }[kind]


def described(step: Step) -> str:
    what = f"{activity(step.kind)} {step.task.name}" if step.task else activity(step.kind)
    where = step.origin if step.origin == step.target else f"{step.origin} → {step.target}"
    return f"{time_of_day(step.start)}–{time_of_day(step.end)} {what} · {where}"


def route_of(case: Case, step: Step) -> str:
    """A walk's way. Along the same end of several tracks, only the turns are named."""
    if step.kind != "walk":
        return ""
    points = case.walkways.route(step.origin, step.target)
    ends = [point.rpartition(" ")[2] if " " in point else point for point in points]
    last = len(points) - 1
    turns = (
        point
        for place, point in enumerate(points)
        if place in (0, last) or len(set(ends[place - 1 : place + 2])) > 1
    )
    return " → ".join(turns)


def unfinished(balanced: bool) -> str:
    return _("Tasks left undone") if balanced else _("Cancelled tasks")


def hours(minutes: int) -> str:
    return format_clock(60 * minutes)


def blocked(night: Night, task: Task | None) -> str:
    """Blank for a task that can be driven."""
    why = night.blocked.get(task.name) if task else None
    return _("Cannot be driven: %(reason)s", reason=solver_text(why)) if why else ""


def warning(night: Night, task: Task | None) -> str:
    """What the task's driver must know, if anything."""
    displaced = night.displaced.get(task.name) if task else None
    return blocked(night, task) or (solver_text(displaced) if displaced else "")


def cannot_be_driven(count: int) -> str:
    return ngettext("%(num)s task cannot be driven.", "%(num)s tasks cannot be driven.", count)


def too_long(night: Night, driver: str) -> str:
    """Blank for a duty that keeps the longest duty."""
    if driver not in night.overlong:
        return ""
    return _(
        "This duty lasts %(time)s, and the longest duty is %(most)s.",
        time=hours(night.overlong[driver]),
        most=hours(night.case.max_work),
    )


def shut_out(night: Night, train: str) -> str:
    stays = night.shut_out.get(train, ())
    return " · ".join(f"{stay.train} ({day_and_time(stay.arrive)})" for stay in stays)
