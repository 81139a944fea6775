"""What holds on each date for one kind of crews: its basic plan, its phase, its plan in force."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from sqlalchemy import or_, select
from sqlalchemy.orm import Session, joinedload

from app.models import (
    BasicPlan,
    CalendarDay,
    Days,
    Incident,
    Phase,
    Publication,
    Roster,
    StoredPlan,
)
from app.services.plans.renamed import plan_as_named_today
from app.services.railways.lookup import basic_duties_of, basic_plans_of, legs_of, phases_of
from app.services.rosters import cycle
from app.services.rosters.dates import ONE_DAY, is_weekend
from solver.crew import BasicDuty, Duty, Leg

Duties = tuple[Duty, ...]


@dataclass(frozen=True)
class Almanac:
    """`holiday` is `weekday` too where there is one basic plan. `live` is newest first.

    `twins` pairs weekday duties with the holiday duties that the rosters put in their place.
    """

    weekday: BasicPlan
    holiday: BasicPlan
    exceptions: Mapping[date, bool]
    rosters: Sequence[Roster]
    phases: Sequence[Phase]
    live: Sequence[Publication]
    twins: Sequence[tuple[str, str]]
    _duties: dict[BasicPlan | Publication, Duties] = field(default_factory=dict)
    _basics: dict[BasicPlan, dict[str, BasicDuty]] = field(default_factory=dict)

    def is_holiday(self, day: date) -> bool:
        return self.exceptions.get(day, is_weekend(day))

    def basic_on(self, day: date) -> BasicPlan:
        return self.holiday if self.is_holiday(day) else self.weekday

    def phase_on(self, day: date) -> Phase | None:
        """Where weekdays and holidays have a phase each, the one for that kind of day."""
        around = [phase for phase in self.phases if phase.starts_on <= day <= phase.ends_on]
        own = (phase for phase in around if phase.basic_plan_id == self.basic_on(day).id)
        return next(own, around[0] if around else None)

    def publication_on(self, day: date) -> Publication | None:
        return next((p for p in self.live if self._covers(p, p.dates, day)), None)

    def publication_of_duties(self, day: date) -> Publication | None:
        """For those that begin on it. The next date's plan may have given them new mornings."""
        return next((p for p in self.live if self._covers(p, p.duty_dates, day)), None)

    def _covers(self, publication: Publication, dates: list[date] | None, day: date) -> bool:
        """A date lapses when it leaves its phase, or joins one, as its timetable is another."""
        if dates is not None and day not in dates:
            return False
        case, phase = publication.plan.case, self.phase_on(day)
        if case.first_date is None:
            usual = self.basic_on(day).id == case.basic_plan_id
            return usual and phase is not None and phase.id == publication.phase_id
        day = max(day, case.first_date)
        return (self.phase_on(day) is None) == (day.isoformat() in case.outline["unphased"])

    def held(self, publication: Publication) -> list[date]:
        """The dates on which it is in force."""
        return [day for day in publication.issued_for if self.publication_on(day) is publication]

    def version_in_force(self, stored: StoredPlan) -> Publication | None:
        """The publication of this plan, in any of its versions, that still has dates."""
        own = (each for each in self.live if each.plan.family_id == stored.family_id)
        return next(filter(self.held, own), None)

    def dates_for(self, stored: StoredPlan) -> tuple[list[date] | None, list[date] | None]:
        """The `dates` and `duty_dates` that it would be published with.

        Published again or edited, a plan does not take back the dates that were planned since.
        """
        if own := self.version_in_force(stored):
            alone = replace(self, live=[own])
            if own.dates or self.held_duties(own) != alone.held_duties(own):
                return self.held(own), self.held_duties(own)
        phase = stored.case.phase
        if phase and not stored.case.first_date and self._leaves_night(stored, phase.ends_on):
            return phase.dates, phase.dates[:-1]
        return stored.case.own_dates or None, stored.case.duty_dates or None

    def _leaves_night(self, repeating: StoredPlan, day: date) -> bool:
        """The next date's plan has new mornings for that date's evenings, and they still fit."""
        if not (before := self.before_new_mornings(day)):
            return False
        return _evenings(before) == _evenings(plan_as_named_today(repeating).duties)

    def before_new_mornings(self, day: date) -> Duties:
        """Its own plan's duties, if it is the eve of a plan that has taken them over."""
        own = self.publication_on(day)
        if self.publication_of_duties(day) in (None, own):
            return ()
        return on_dates(self._read(own or self.basic_on(day)), [day])

    def held_duties(self, publication: Publication) -> list[date]:
        own = publication.duty_dates
        dates = publication.issued_for if own is None else own
        return [day for day in dates if self.publication_of_duties(day) is publication]

    def is_open(self, day: date) -> bool:
        """It is in a phase, and has no published plan."""
        return self.phase_on(day) is not None and self.publication_on(day) is None

    def basic_duties_on(self, day: date) -> dict[str, BasicDuty]:
        """By name. A night before another kind of day ends as its counterpart does."""
        today, tomorrow = (self._basic_duties(self.basic_on(d)) for d in (day, day + ONE_DAY))
        found = {}
        for name, basic in today.items():
            twin = tomorrow.get(self._twin(name, day))
            ends = twin if twin and twin.kind == basic.kind == "overnight" else basic
            found[name] = replace(basic, clock_out=ends.clock_out, date=day)
        return found

    def duties_on(self, day: date) -> Duties | None:
        """Those in force that begin on it. None under a basic plan that has no legs."""
        own, source = self.duties_as_made(day), self._source(day)
        following = self._source(day + ONE_DAY)
        if own is None or source is following or _is_dated(source) or _is_dated(following):
            return own
        mornings = {duty.name: duty for duty in self._read(following)}
        return tuple(_joined(duty, mornings.get(self._twin(duty.name, day))) for duty in own)

    def duties_as_made(self, day: date) -> Duties | None:
        """A repeating day's duties keep their own mornings, whatever the next date runs."""
        source = self._source(day)
        if isinstance(source, BasicPlan) and not self._read(source):
            return None
        return on_dates(self._read(source), [day])

    def is_dated_on(self, day: date) -> bool:
        """Whether its duties in force were planned for that very date."""
        return _is_dated(self._source(day))

    def evenings(self, eve: date) -> dict[str, str]:
        """By the names that the next date's basic plan gives them, those of that date's duties."""
        return {self._twin(name, eve): name for name in self._basic_duties(self.basic_on(eve))}

    def _source(self, day: date) -> BasicPlan | Publication:
        return self.publication_of_duties(day) or self.basic_on(day)

    def _read(self, source: BasicPlan | Publication) -> Duties:
        if source not in self._duties:
            if isinstance(source, BasicPlan):
                self._duties[source] = legs_of(source)
            else:
                self._duties[source] = plan_as_named_today(source.plan).duties
        return self._duties[source]

    def _basic_duties(self, basic: BasicPlan) -> dict[str, BasicDuty]:
        if basic not in self._basics:
            self._basics[basic] = basic_duties_of(basic)
        return self._basics[basic]

    def _twin(self, name: str, day: date) -> str:
        """What the next date's basic plan calls this duty."""
        if self.basic_on(day) is self.basic_on(day + ONE_DAY):
            return name
        pairs = [pair[::-1] for pair in self.twins] if self.is_holiday(day) else self.twins
        return next((other for one, other in pairs if one == name), name)


def on_dates(duties: Iterable[Duty], dates: Sequence[date]) -> Duties:
    """A dated plan's duties that begin on these dates, or a repeating day's on each."""
    return tuple(
        duty if duty.date else replace(duty, date=day)
        for day in dates
        for duty in duties
        if duty.date in (None, day)
    )


def _is_dated(source: BasicPlan | Publication) -> bool:
    return isinstance(source, Publication) and source.plan.case.first_date is not None


def _evenings(duties: Iterable[Duty]) -> dict[str, list[Leg]]:
    return {duty.name: [leg for leg in duty.legs if leg.day == 1] for duty in duties}


def _joined(evening: Duty, morning: Duty | None) -> Duty:
    if not (morning and evening.kind == morning.kind == "overnight"):
        return evening
    legs = [leg for leg in evening.legs if leg.day == 1]
    legs += (leg for leg in morning.legs if leg.day == 2)
    return replace(evening, legs=tuple(legs), clock_out=morning.clock_out)


def almanac_of(session: Session, basic: BasicPlan) -> Almanac:
    """For the crews of this basic plan."""
    weekday, holiday = _pair(session, basic)
    own = {weekday.id, holiday.id}
    uses = or_(Roster.basic_plan_id.in_(own), Roster.holiday_plan_id.in_(own))
    rosters = session.scalars(select(Roster).where(uses).order_by(Roster.depot)).all()
    calendar = session.scalars(select(CalendarDay).filter_by(railway_id=basic.railway_id))
    live = (
        select(Publication)
        .join(Phase, Phase.id == Publication.phase_id)
        .join(Incident)
        .where(Phase.basic_plan_id.in_(own), Incident.archived_at.is_(None))
        .where(Publication.superseded_at.is_(None))
        .options(joinedload(Publication.plan))
        .order_by(Publication.id.desc())
    )
    return Almanac(
        weekday,
        holiday,
        {row.day: row.holiday for row in calendar},
        rosters,
        [phase for phase in phases_of(session, basic.railway) if phase.basic_plan_id in own],
        session.scalars(live).all(),
        [pair for roster in rosters for pair in cycle.twins(cycle.from_json(roster.cycles))],
    )


def _pair(session: Session, basic: BasicPlan) -> tuple[BasicPlan, BasicPlan]:
    """As a roster pairs it, or else with these crews' only plan for the other kind of day."""
    uses = or_(Roster.basic_plan_id == basic.id, Roster.holiday_plan_id == basic.id)
    paired = select(Roster).where(uses, Roster.holiday_plan_id.is_not(None)).order_by(Roster.id)
    if (roster := session.scalar(paired.limit(1))) and roster.holiday_plan:
        return roster.basic_plan, roster.holiday_plan
    if basic.days != Days.DAILY:
        plans = basic_plans_of(session, basic.railway)
        theirs = [p for p in plans if p.crew == basic.crew and p.counts.get("basic_duties")]
        kinds = [[p for p in theirs if p.days == days] for days in (Days.WEEKDAY, Days.HOLIDAY)]
        if basic in theirs and all(len(kind) == 1 for kind in kinds):
            return kinds[0][0], kinds[1][0]
    return basic, basic
