"""Two crew plans side by side. They need not be of the same case."""

from dataclasses import dataclass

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
from app.services.plans.store import is_latest, plans_of_run, versions_of
from app.services.plans.subjects import changed_names
from solver.crew import Limit
from solver.crew.changes import duty_key
from solver.crew.checking.duty import working_days
from solver.crew.checking.tallies import Tally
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
    labour: Histogram | None
    clock_ins: Histogram | None
    axis: Axis
    changed: Page[Pair]
    unchanged: int
    limits: list[tuple[Limit, list[Tally | None]]]


def compare(this: CrewPlan, other: CrewPlan, page_number: int) -> Comparison:
    plans = this, other
    mine, theirs = ({name: duty_key(duty) for name, duty in p.duties.items()} for p in plans)
    names = changed_names(mine, theirs)
    twins = {key: name for name, key in theirs.items()}
    axis = chart_axis([this.case, other.case], this.plan.duties + other.plan.duties)

    def row(plan: CrewPlan, name: str) -> Row | None:
        return duty_row(plan, name, axis) if name in plan.duties else None

    shown = page_of(names, page_number, _PAIRS_A_PAGE)
    pairs = [
        Pair(
            name,
            (row(this, name), row(other, name)),
            (_only_in(this, other, name), _only_in(other, this, name)),
            twins.get(mine.get(name, ""), ""),
        )
        for name in shown
    ]
    return Comparison(
        labour=histogram([_daily_labour(plan) for plan in plans], HOUR // 2),
        clock_ins=histogram([[duty.clock_in for duty in p.plan.duties] for p in plans], HOUR),
        axis=axis,
        changed=Page(pairs, shown.number, _PAIRS_A_PAGE, len(names)),
        unchanged=len(mine | theirs) - len(names),
        limits=side_by_side(this, other),
    )


def _only_in(plan: CrewPlan, other: CrewPlan, name: str) -> set[int]:
    if name not in plan.duties or name not in other.duties:
        return set()
    theirs = {uncovered_row(other.case, other.case.trips[t]) for t in other.review(name).trips}
    trips = plan.case.trips
    return {t for t in plan.review(name).trips if uncovered_row(plan.case, trips[t]) not in theirs}


def _daily_labour(plan: CrewPlan) -> list[float]:
    """As in the figures, an overnight duty counts twice, with half its labour."""
    return [
        plan.review(name).labour / working_days(duty)
        for name, duty in plan.duties.items()
        if plan.review(name).steps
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
    groups = {
        _("Versions of this plan"): reversed(versions_of(session, stored)),
        _("From the same run"): plans_of_run(session, stored.run),
        _("For the same timetable"): (p for p in others if p.case.path == stored.case.path),
        _("Other plans"): others,
    }
    listed, found = {stored.id}, {}
    for name, plans in groups.items():
        if fresh := [plan for plan in plans if plan.id not in listed]:
            found[name] = fresh
            listed |= {plan.id for plan in fresh}
    return found
