"""Two crew plans side by side. They need not be of the same case."""

from dataclasses import dataclass, replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.paging import Page, page_of
from app.models import StoredCase, StoredPlan
from app.pages.crew.limits import side_by_side
from app.printing.diagrams.axis import HOUR, Axis, chart_axis
from app.printing.diagrams.duty_chart import Row, duty_row
from app.printing.diagrams.plots import Histogram, histogram
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.plan_dates import PlanDate, plan_on
from app.services.plans.store import is_latest, plans_of_run, versions_of
from app.services.plans.subjects import changed_names
from solver.crew import Duty, Limit, Uncovered
from solver.crew.checking.duty import working_days
from solver.crew.checking.tallies import Tally
from solver.crew.dates import Date
from solver.crew.trips import uncovered_row

_PAIRS_A_PAGE = 40
_MOST_OFFERED = 200


@dataclass(frozen=True)
class Pair:
    """A duty in each plan. `twin` is the duty of the other plan that has this plan's work.

    `own_trips` are, for each plan, those that the duty does not drive in the other.
    """

    name: str
    rows: tuple[Row | None, Row | None]
    own_trips: tuple[set[int], set[int]]
    twin: str


@dataclass(frozen=True)
class Comparison:
    """Of the `days` of the two plans. `differing` counts the duties that differ on each date."""

    days: tuple[PlanDate, PlanDate]
    differing: dict[Date, int]
    labour: Histogram | None
    clock_ins: Histogram | None
    axis: Axis
    changed: Page[Pair]
    unchanged: int
    limits: list[tuple[Limit, list[Tally | None]]]


def compare(this: CrewPlan, other: CrewPlan, page_number: int, date: Date = None) -> Comparison:
    """On a date of this plan, or else of the other. By default, on one that differs."""
    lead = this if this.case.dates else other
    work = {day: [_work(_nearest(p, day)) for p in (this, other)] for day in lead.case.days}
    differing = {day: len(changed_names(*both)) for day, both in work.items()}
    opening = lead.frozen.opening
    usual = next((day for day in (opening, *lead.frozen.planned) if differing[day]), opening)
    date = plan_on(lead, date or usual).date
    days, (mine, theirs) = (_nearest(this, date), _nearest(other, date)), work[date]
    names, twins = changed_names(mine, theirs), {key: name for name, key in theirs.items()}
    axis = chart_axis([this.case, other.case], [d for day in days for d in day.duties.values()])
    named = [{duty.name: duty for duty in day.duties.values()} for day in days]

    def pair(name: str) -> Pair:
        a, b = (own.get(name) for own in named)
        rows = (
            duty_row(this, a.key, axis) if a else None,
            duty_row(other, b.key, axis) if b else None,
        )
        own = (
            (_only_in(this, a, other, b), _only_in(other, b, this, a))
            if a and b
            else (set(), set())
        )
        return Pair(name, rows, own, twins.get(mine.get(name, ""), ""))

    shown = page_of(names, page_number, _PAIRS_A_PAGE)
    return Comparison(
        days=days,
        differing=differing,
        labour=histogram([_daily_labour(day) for day in days], HOUR // 2),
        clock_ins=histogram([[duty.clock_in for duty in d.duties.values()] for d in days], HOUR),
        axis=axis,
        changed=Page([pair(name) for name in shown], shown.number, _PAIRS_A_PAGE, len(names)),
        unchanged=len(mine | theirs) - len(names),
        limits=side_by_side(*days),
    )


def _nearest(plan: CrewPlan, date: Date) -> PlanDate:
    """That date or, if the plan lacks it, the nearest that it plans."""
    if date in plan.case.days:
        return plan_on(plan, date)
    planned = [(abs(day - date), day) for day in plan.frozen.planned if day and date]
    return plan_on(plan, min(planned)[1] if planned else None)


def _work(day: PlanDate) -> dict[str, str]:
    return {duty.name: day.shown.work_keys[key] for key, duty in day.duties.items()}


def _only_in(plan: CrewPlan, duty: Duty, other: CrewPlan, twin: Duty) -> set[int]:
    theirs = set(_trips(other, twin).values())
    return {trip for trip, row in _trips(plan, duty).items() if row not in theirs}


def _trips(plan: CrewPlan, duty: Duty) -> dict[int, Uncovered]:
    case, trips = plan.case, plan.review(duty.key).trips
    return {trip: replace(uncovered_row(case, case.trips[trip]), date=None) for trip in trips}


def _daily_labour(day: PlanDate) -> list[float]:
    """As in the figures, an overnight duty counts twice, with half its labour."""
    return [
        day.shown.review(key).labour / working_days(duty)
        for key, duty in day.duties.items()
        if day.shown.review(key).steps
        for _day in range(working_days(duty))
    ]


def candidates(session: Session, stored: StoredPlan) -> dict[str, list[StoredPlan]]:
    """The plans to offer for comparison, in groups from the nearest."""
    recent = (
        select(StoredPlan)
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(StoredCase.planner == stored.case.planner, is_latest())
        .order_by(StoredCase.railway_id.is_distinct_from(stored.case.railway_id))
        .order_by(StoredPlan.id.desc())
    )
    others = session.scalars(recent.limit(_MOST_OFFERED)).all()
    dates, basic = set(stored.case.own_dates), stored.case.basic_plan_id
    # For a span, the newest plan may be of another incident altogether.
    related = [p for p in others if dates and p.case.basic_plan_id == basic]
    groups = {
        _("Versions of this plan"): reversed(versions_of(session, stored)),
        _("From the same run"): plans_of_run(session, stored.run),
        _("For the same dates"): (p for p in related if dates.intersection(p.case.own_dates)),
        _("Basic plan"): (p for p in related if not p.case.phase_id and not p.run_id),
        _("For the same timetable"): (p for p in others if p.case.path == stored.case.path),
        _("Other plans"): others,
    }
    listed, found = {stored.id}, {}
    for name, plans in groups.items():
        if fresh := [plan for plan in plans if plan.id not in listed]:
            found[name] = fresh
            listed |= {plan.id for plan in fresh}
    return found
