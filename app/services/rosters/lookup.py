"""Reading rosters and attendance. The number of queries does not depend on their size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from sqlalchemy import Select, Text, cast, func, literal, or_, select
from sqlalchemy.dialects.postgresql import aggregate_order_by
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.models import (
    Absence,
    Attendance,
    BasicPlan,
    CalendarDay,
    Cover,
    CrewMember,
    Loan,
    Phase,
    Railway,
    Roster,
    StoredPlan,
)
from app.services.plans.renamed import case_as_named_today, plan_as_named_today, renames_for
from app.services.plans.states import published_plans
from app.services.plans.store import plan_key, read_frozen_case
from app.services.railways.lookup import basic_duties_of, phases_of, stored_plan_of
from app.services.rosters import cycle
from app.services.rosters.almanac import almanac_of
from app.services.rosters.book import Book, Calendar, DutySet, Post
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.postings import days_lent
from app.services.rosters.regimes import Regime
from app.services.rosters.schedules import Schedule, schedules
from app.services.rosters.successions import succession_tables
from solver import crew
from solver.tables import Tables

# How far beyond a phase the duty before or after is looked for.
_MARGIN = timedelta(7)
_successions: Recent[Tables] = Recent(64)


def rosters_of(session: Session, railway: Railway) -> Sequence[Roster]:
    query = select(Roster).filter_by(railway_id=railway.id)
    return session.scalars(query.order_by(Roster.crew.desc(), Roster.depot)).all()


def rosters_on(session: Session, basic_plan_id: int) -> Sequence[Roster]:
    uses = or_(Roster.basic_plan_id == basic_plan_id, Roster.holiday_plan_id == basic_plan_id)
    return session.scalars(select(Roster).where(uses).order_by(Roster.depot)).all()


def rostered_basic_plans(session: Session) -> set[int | None]:
    rows = session.execute(select(Roster.basic_plan_id, Roster.holiday_plan_id))
    return {plan for row in rows for plan in row}


def members_of(session: Session, *rosters: Roster) -> list[CrewMember]:
    """By number, with 9 before 10."""
    query = select(CrewMember).where(CrewMember.roster_id.in_([r.id for r in rosters]))
    return _sorted(session.scalars(query))


def _sorted(members: Iterable[CrewMember]) -> list[CrewMember]:
    return sorted(members, key=lambda member: _in_order(member.number))


def _in_order(number: str) -> tuple[str, str]:
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), number), number


def calendar_of(session: Session, roster: Roster) -> Calendar:
    return _calendars(session, [roster])[0]


def _calendars(session: Session, rosters: Sequence[Roster]) -> list[Calendar]:
    query = select(CalendarDay).filter_by(railway_id=rosters[0].railway_id)
    exceptions = {row.day: row.holiday for row in session.scalars(query)}
    duties = {plan.id: basic_duties_of(plan) for plan in _basic_plans(rosters)}

    def at(depot: str, plan: BasicPlan) -> DutySet:
        own = {name: duty for name, duty in duties[plan.id].items() if duty.depot == depot}
        return DutySet(plan.id, plan.name, own)

    return [
        Calendar(
            at(roster.depot, roster.basic_plan),
            at(roster.depot, roster.holiday_plan) if roster.holiday_plan else None,
            exceptions,
            cycle.twins(cycle.from_json(roster.cycles)),
        )
        for roster in rosters
    ]


def _basic_plans(rosters: Sequence[Roster]) -> list[BasicPlan]:
    plans = (plan for roster in rosters for plan in (roster.basic_plan, roster.holiday_plan))
    return list(dict.fromkeys(filter(None, plans)))


def books_of(session: Session, rosters: Sequence[Roster], first: date, last: date) -> list[Book]:
    """A book for each of one railway's rosters."""
    if not rosters:
        return []
    posts, own = posts_of(session, *rosters), [roster.id for roster in rosters]
    loans: dict[int, list[Loan]] = {}
    for loan in session.scalars(_loans(posts, first, last)):
        loans.setdefault(loan.member_id, []).append(loan)
    names = [name for key in own for name in posts[key].calendar.names]
    guests = _cells(posts.keys() - own, first, last).where(Attendance.duty.in_(names)).subquery()
    wanted = or_(
        CrewMember.roster_id.in_(own),
        CrewMember.id.in_(select(guests.c.member_id)),
        CrewMember.id.in_([k for k, his in loans.items() if any(n.roster_id in own for n in his)]),
    )
    members = _sorted(session.scalars(select(CrewMember).where(wanted)))
    entries: dict[int, dict[date, Entry]] = {}
    for member, day, mark, duty in session.execute(_cells(posts, first, last).where(wanted)):
        entries.setdefault(member, {})[day] = Entry(Mark(mark), duty)
    away: dict[int, list[Absence]] = {}
    for absence in session.scalars(_absences(posts, first, last)):
        away.setdefault(absence.member_id, []).append(absence)
    covers: dict[int, list[Cover]] = {}
    given = select(Cover).where(Cover.member_id.in_(entries), Cover.day.between(first, last))
    for cover in session.scalars(given.order_by(Cover.id)):
        covers.setdefault(cover.member_id, []).append(cover)
    lent = {}
    for m in members if len(posts) > 1 else ():
        cells, home = entries.get(m.id, {}), posts[m.roster_id]
        if days := days_lent(home, posts, loans.get(m.id, ()), cells, (first, last)):
            lent[m.id] = days

    def book(post: Post) -> Book:
        here = [m for m in members if m.roster_id == post.roster_id]
        borrowed = [m for m in members if any(p is post for p in lent.get(m.id, {}).values())]
        own = post.depot, post.calendar, here, entries, post.roster_id
        return Book(*own, borrowed, lent, posts, away, covers)

    return [book(posts[key]) for key in own]


def posts_of(session: Session, *rosters: Roster) -> dict[int, Post]:
    """These rosters, and those that they can lend to: the railway's others for the same crews."""
    query = select(Roster).filter_by(railway_id=rosters[0].railway_id).order_by(Roster.depot)
    every = session.scalars(query.where(Roster.crew.in_({r.crew for r in rosters}))).all()
    calendars = zip(every, _calendars(session, every), strict=True)
    return {roster.id: Post(roster.id, roster.depot, calendar) for roster, calendar in calendars}


def _loans(rosters: Iterable[int], first: date, last: date) -> Select[Loan]:
    query = select(Loan).where(Loan.roster_id.in_(list(rosters))).order_by(Loan.id)
    return query.where(Loan.first_date <= last, first <= Loan.last_date)


def _absences(rosters: Iterable[int], first: date, last: date) -> Select[Absence]:
    members = select(CrewMember.id).where(CrewMember.roster_id.in_(list(rosters)))
    return (
        select(Absence)
        .where(Absence.member_id.in_(members), Absence.withdrawn_at.is_(None))
        .where(Absence.first_day <= last, func.coalesce(Absence.last_day, last) >= first)
        .order_by(Absence.id)
    )


def roster_tables(session: Session, phase: Phase) -> Tables:
    """The tables that let the search and the check keep rest at home and days off."""
    if not (rosters := rosters_on(session, phase.basic_plan_id)):
        return {}
    span, regimes = _span(phase), [phase_regime(phase, None), *_others(session, phase, rosters)]
    # Every page that shows a plan's state asks, so the answer is kept by all that it rests on.
    posts = posts_of(session, *rosters)
    cells = _cells(posts, *span).add_columns(CrewMember.roster_id).subquery()
    joined = func.string_agg(
        cast(cells.table_valued(), Text), aggregate_order_by(literal(""), *cells.c)
    )
    key = (
        session.scalar(select(func.md5(joined))),
        repr(([roster.id for roster in rosters], posts)),
        tuple(
            (loan.member_id, loan.roster_id, loan.first_date, loan.last_date)
            for loan in session.scalars(_loans(posts, *span))
        ),
        tuple(
            (one.member_id, one.first_day, one.from_time, one.last_day)
            for one in session.scalars(_absences(posts, *span))
        ),
        *((r.basic_plan_id, r.starts_on, r.ends_on, r.plan_key, r.duty_dates) for r in regimes),
    )

    def work_out() -> Tables:
        return succession_tables(books_of(session, rosters, *span), regimes[0], regimes[1:])

    return dict(_successions.get(key, work_out))


def _cells(rosters: Iterable[int], first: date, last: date) -> Select[int, date, str, str]:
    return (
        select(Attendance.member_id, Attendance.day, Attendance.mark, Attendance.duty)
        .join(CrewMember)
        .where(CrewMember.roster_id.in_(list(rosters)))
        .where(Attendance.day.between(first, last))
    )


def crew_schedules(session: Session, stored: StoredPlan) -> list[Schedule]:
    """By today's attendance table. There are none for a plan that is not a phase's."""
    if (phase := stored.case.phase) is None:
        return []
    found = schedules(*surroundings(session, phase, stored))
    # They go out with the plan's own duties, and so under its names for the depots.
    then = {
        now: old
        for old, now in renames_for(stored).items()
        if old in read_frozen_case(stored).depots
    }
    return [replace(one, depot=then[one.depot]) if one.depot in then else one for one in found]


def surroundings(
    session: Session, phase: Phase, stored: StoredPlan
) -> tuple[list[Book], Regime, list[Regime]]:
    """The attendance in and around a plan's dates, the plan, and the others next to it."""
    if dates := stored.case.own_dates:
        rosters = almanac_of(session, phase.basic_plan).rosters
        own = _dated_regime(stored, [dates[0] - ONE_DAY, *dates])
        return books_around(session, rosters, dates[0], dates[-1]), own, []
    rosters = rosters_on(session, phase.basic_plan_id)
    books = books_of(session, rosters, *_span(phase))
    return books, phase_regime(phase, stored), _others(session, phase, rosters) if books else []


def books_around(
    session: Session, rosters: Sequence[Roster], first: date, last: date
) -> list[Book]:
    return books_of(session, rosters, first - _MARGIN, last + _MARGIN)


def _span(phase: Phase) -> tuple[date, date]:
    first = max(phase.starts_on, date.min + 2 * _MARGIN) - _MARGIN
    return first, min(phase.ends_on, date.max - 2 * _MARGIN) + _MARGIN


def _others(session: Session, phase: Phase, rosters: Sequence[Roster]) -> list[Regime]:
    first, last = _span(phase)
    phases = [other for other in phases_of(session, phase.railway) if other.id != phase.id]
    near = [other for other in phases if other.starts_on <= last and first <= other.ends_on]
    almanac = almanac_of(session, phase.basic_plan)
    published = published_plans(session, [other.id for other in near])
    published |= {p.phase_id: p.plan for p in reversed(almanac.live) if not p.plan.case.first_date}
    repeating = {key: plan for key, plan in published.items() if not plan.case.first_date}
    regimes = [phase_regime(other, repeating.get(other.id)) for other in near]
    dated = (each for each in almanac.live if each.plan.case.first_date)
    planned = [_dated_regime(each.plan, almanac.held_duties(each)) for each in dated]
    return [*planned, *regimes, *_basic_regimes(session, rosters)]


def _dated_regime(stored: StoredPlan, duty_dates: Sequence[date]) -> Regime:
    case, own = stored.case, stored.case.own_dates
    whole = _regime(case.name, case.basic_plan_id or 0, (own[0], own[-1]), stored, temporary=True)
    mornings = {"start": own[0], "end": own[-1] + ONE_DAY}
    guessed = frozenset(day for end, day in mornings.items() if case.outline[end] != "in_force")
    return replace(whole, duty_dates=frozenset(duty_dates), guessed=guessed)


def phase_regime(phase: Phase, stored: StoredPlan | None) -> Regime:
    dates = phase.starts_on, phase.ends_on
    return _regime(phase.name, phase.basic_plan_id, dates, stored, temporary=True)


def _basic_regimes(session: Session, rosters: Sequence[Roster]) -> Iterator[Regime]:
    for basic in _basic_plans(rosters):
        stored = stored_plan_of(session, basic)
        yield _regime(basic.name, basic.id, (date.min, date.max), stored, temporary=False)


def _regime(
    name: str, basic: int, dates: tuple[date, date], stored: StoredPlan | None, temporary: bool
) -> Regime:
    def plan() -> crew.Plan | None:
        return plan_as_named_today(stored) if stored else None

    def case() -> crew.Case:
        assert stored
        return case_as_named_today(stored, read_frozen_case(stored))

    return Regime(name, basic, *dates, plan, case, temporary, stored and plan_key(stored))
