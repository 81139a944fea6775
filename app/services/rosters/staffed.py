"""Whether each duty has a person who is there, rested, and has the skills for it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, partial

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import CrewMember, Publication, StoredPlan
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.store import plan_key, read_frozen_case, read_stored_plan
from app.services.railways.lookup import stored_plan_of
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.covers import called_out
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.holders import Holders
from app.services.rosters.lookup import books_around
from app.services.rosters.presence import presence_of
from app.services.rosters.rests import BrokenRest, InForce, broken_rests, is_standby, least_rest
from app.services.rosters.skills import Skills, skills_of
from app.services.rosters.staffing import Gap, gaps_of
from app.services.rules.store import current_version, values_of
from solver import crew
from solver.crew import BasicDuty, Duty
from solver.crew.dates import dated

_needs: Recent[dict[str, frozenset[str]]] = Recent(24)


@dataclass(frozen=True)
class MissingSkill:
    """`day` is the one on which the duty begins."""

    day: date
    depot: str
    duty: str
    member: CrewMember
    skills: tuple[str, ...]

    @property
    def key(self) -> str:
        return dated(self.duty, self.day)

    @property
    def text(self) -> str:
        return _(
            "%(member)s lacks %(skills)s for duty %(duty)s.",
            member=self.member.title,
            skills=listed(self.skills),
            duty=self.duty,
        )


@dataclass(frozen=True)
class Staffing:
    """`gaps` have nobody, and those that are `doubled` several people. Each list is by date.

    `unknown` has each depot's dates that the attendance table lacks. Nothing is `checked` if it
    lacks them all.
    """

    checked: bool = False
    gaps: Sequence[Gap] = ()
    doubled: Sequence[Gap] = ()
    rests: Sequence[BrokenRest] = ()
    skills: Sequence[MissingSkill] = ()
    unknown: Mapping[str, Sequence[date]] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not (self.gaps or self.rests or self.skills)


def almanac_with(almanac: Almanac, stored: StoredPlan) -> Almanac:
    """As it would be once the plan is published, unless it is in force already."""
    if any(each.plan_id == stored.id and almanac.held(each) for each in almanac.live):
        return almanac
    draft = Publication(phase_id=stored.case.phase_id, plan_id=stored.id, plan=stored)
    draft.dates, draft.duty_dates = almanac.dates_for(stored)
    return replace(almanac, live=[draft, *almanac.live])


def staffing_of(session: Session, stored: StoredPlan) -> Staffing:
    """By today's attendance table. A published plan answers for the dates that it still has."""
    if (phase := stored.case.phase) is None:
        return Staffing()
    almanac = almanac_with(almanac_of(session, phase.basic_plan), stored)
    own = next(each for each in almanac.live if each.plan_id == stored.id)
    if not (almanac.rosters and (dates := almanac.held(own))):
        return Staffing()
    plans = InForce(almanac)
    nights: Iterable[Duty | BasicDuty]
    if stored.case.first_date:
        nights = [duty for day in almanac.held_duties(own) for duty in almanac.duties_on(day) or ()]
    else:
        nights = list(_mornings(plans, plan_as_named_today(stored).duties, dates))
    return _staffing(session, plans, dates, nights)


def staffing_in_force(session: Session, almanac: Almanac, dates: Sequence[date]) -> Staffing:
    """On these dates, of the published plans, and elsewhere of the basic plan."""
    if not (almanac.rosters and dates):
        return Staffing()
    plans = InForce(almanac)
    nights = [duty for day in dates for duty in plans.on(day - ONE_DAY).values()]
    return _staffing(session, plans, dates, nights)


def _mornings(
    plans: InForce, repeating: Sequence[Duty], dates: Sequence[date]
) -> Iterator[Duty | BasicDuty]:
    """A repeating day works its mornings on its first date too, whatever the eve has in force."""
    for eve in (day - ONE_DAY for day in dates):
        names = {} if eve in dates else plans.almanac.evenings(eve)
        yield from (replace(d, name=names.get(d.name, d.name), date=eve) for d in repeating)


def _staffing(
    session: Session, plans: InForce, dates: Sequence[date], nights: Iterable[Duty | BasicDuty]
) -> Staffing:
    """For the first days that fall on `dates`, and the second days of `nights`."""
    almanac, railway = plans.almanac, plans.almanac.weekday.railway
    holders = Holders(books_around(session, almanac.rosters, dates[0], dates[-1]))
    firsts = {duty.key: duty for day in dates for duty in plans.on(day).values()}
    seconds = {duty.key: duty for duty in nights if duty.kind == "overnight"}
    called, cuts = called_out(holders.books), cache(partial(_cuts_on, almanac))
    every = (seconds | firsts).values()
    duties = [d for d in every if not ((d.date, d.name) in called and is_standby(d))]
    found = [
        gap
        for duty in duties
        for gap in gaps_of(
            holders, duty, duty.key in firsts, duty.key in seconds, cuts(duty.date).get(duty.key)
        )
    ]
    least = least_rest(almanac, values_of(current_version(session, railway.id)))
    rests = broken_rests(plans, holders.books, set(dates), least)
    skills = skills_of(session, railway, almanac.weekday.crew)
    lacking = _missing_skills(session, almanac, holders, skills, duties) if skills.heeded else ()
    depots = sorted({basic.depot for basic in almanac.basic_duties_on(dates[0]).values()})
    unknown = {depot: [d for d in dates if not holders.knows(depot, d)] for depot in depots}
    found.sort(key=lambda gap: (gap.day, gap.depot, gap.duty))
    return Staffing(
        checked=any(len(own) < len(dates) for own in unknown.values()),
        gaps=[gap for gap in found if not gap.members],
        doubled=[gap for gap in found if gap.members],
        rests=sorted(rests, key=lambda each: each.day),
        skills=sorted(lacking, key=lambda each: each.day),
        unknown={depot: own for depot, own in unknown.items() if own},
    )


def _cuts_on(almanac: Almanac, day: date) -> Mapping[str, int]:
    """The times at which its plan was made to end the duties of that date."""
    issue = almanac.publication_of_duties(day)
    return presence_of(issue.plan.case).cut if issue else {}


def _missing_skills(
    session: Session,
    almanac: Almanac,
    holders: Holders,
    skills: Skills,
    duties: Collection[Duty | BasicDuty],
) -> Iterator[MissingSkill]:
    by_date: dict[date, Mapping[str, frozenset[str]]] = {}
    for duty in duties:
        assert duty.date
        if duty.date not in by_date:
            issue = almanac.publication_of_duties(duty.date)
            stored = issue.plan if issue else stored_plan_of(session, almanac.basic_on(duty.date))
            by_date[duty.date] = needs_of(stored) if stored else {}
        needs = by_date[duty.date].get(duty.key) or by_date[duty.date].get(duty.name, frozenset())
        for member, _turn in holders.of(duty.date, duty.name) if needs else ():
            if lacks := skills.lacking(member, duty, needs):
                yield MissingSkill(duty.date, duty.depot, duty.name, member, tuple(sorted(lacks)))


def needs_of(stored: StoredPlan) -> Mapping[str, frozenset[str]]:
    """By duty's key: the skills that its trips need, as far as they are still to be driven."""

    def work_out() -> dict[str, frozenset[str]]:
        case: crew.Case = read_frozen_case(stored)
        if not any(trip.needs for trip in case.trips):
            return {}
        found = {}
        for duty in read_stored_plan(stored).duties:
            trips = (case.trips[index] for index in crew.review_duty(case, duty).trips)
            found[duty.key] = frozenset().union(*(t.needs for t in trips if not case.is_past(t)))
        return found

    return _needs.get(plan_key(stored), work_out)
