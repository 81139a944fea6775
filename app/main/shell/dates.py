"""What the commands add for a crew case with dates."""

from collections import Counter

from app.main.shell.report import Report, count
from solver import crew
from solver.crew.dates import later
from solver.crew.worked import work_out
from solver.tables import Tables, format_clock
from solver.tables.cells import format_moment


def past_tables(case: crew.Case) -> Tables:
    """The past that a plan was made from, for any checker that cannot work it out."""
    return crew.worked_tables(case.worked.values()) if case.rules.now else {}


def report_dates(report: Report, case: crew.Case, plan: crew.Plan) -> None:
    if not case.dates:
        return
    report.section("Dates", _by_date(case, plan))
    if now := case.rules.now:
        source = "the previous plan" if case.worked_out else "the case's worked table"
        begun = f"Duties begun, going by {source}: {len(case.worked):,}"
        if not case.worked and case.worked_out and not case.previous:
            begun = "No duty has begun, as there is neither a worked table nor a previous plan"
        report.section(f"Now: {format_moment(now)}", [begun, *_left_out_of_the_past(case)])
    stranded = [duty for duty in plan.duties if crew.review_duty(case, duty).stranded]
    report.section(f"Stranded ({len(stranded):,})", map(_whereabouts, stranded), "bold red")


def _left_out_of_the_past(case: crew.Case) -> list[str]:
    """A `worked` table stays as it is when `--now` moves on, which is easily missed."""

    def reach(duty: crew.Duty | None) -> tuple[int, int]:
        return (duty.legs[-1].day, duty.legs[-1].end) if duty else (0, 0)

    planned = {} if case.worked_out else work_out(case)
    behind = [key for key, duty in planned.items() if reach(case.worked.get(key)) < reach(duty)]
    if not behind:
        return []
    more = f" and {len(behind) - 1:,} more" if behind[1:] else ""
    line = (
        f"The previous plan has legs before now that the worked table lacks, in duty {behind[0]}"
        f"{more}. They count as not worked. If they were, add them, or remove the table"
    )
    return [line]


def ways_home_in_words(case: crew.Case, plan: crew.Plan) -> list[str]:
    """A search says this in its plan's notes, which the plan's tables do not hold."""
    if not any(crew.review_duty(case, duty).stranded for duty in plan.duties if case.worked):
        return []
    # It loads the search's compiler, which no other check needs.
    from solver.crew.explain import ways_home

    return [f"Duty {key}: {way.reason} {way.advice}" for key, way in ways_home(case, plan).items()]


def _by_date(case: crew.Case, plan: crew.Plan) -> list[str]:
    duties = Counter(duty.date for duty in plan.duties)
    driven = {trip for duty in plan.duties for trip in crew.review_duty(case, duty).trips}
    due = Counter(case.trips[trip].date for trip in case.due)
    uncovered = Counter(case.trips[trip].date for trip in case.due - driven)
    return [
        f"{day}: {duties[day]:,} {'duty' if duties[day] == 1 else 'duties'}, "
        f"{count(due[day], 'trip')} due, {uncovered[day]:,} uncovered"
        for day in case.dates
    ]


def _whereabouts(duty: crew.Duty) -> str:
    last = max(reversed(duty.legs), key=lambda leg: leg.day)
    when = f"{later(duty.date, last.day - 1)} {format_clock(last.end)}"
    return f"duty {duty.key} of depot {duty.depot}: at {last.destination} from {when}"
