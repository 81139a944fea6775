"""The work in force that has nobody, in stretches of dates that one run can mend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import StrEnum

from sqlalchemy import func
from sqlalchemy.orm import Session

from app.models import Absence, Phase, Publication, Railway
from app.services.incidents.lookup import timetable_on, timetables_by_phase
from app.services.railways.clock import local_now
from app.services.railways.lookup import trains_in, trains_of
from app.services.replanning.opening import usual_moment
from app.services.rosters.absences import absences_of
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.lookup import rosters_of
from app.services.rosters.presence import is_after
from app.services.rosters.rests import InForce, end_of
from app.services.rosters.staffed import staffing_in_force
from app.services.rosters.staffing import Gap
from solver.crew import BasicDuty, Duty, Leg
from solver.crew.dates import on_clock

# The dates that are always looked at, and how far into an absence.
_NEAR, _FAR = timedelta(13), timedelta(41)
_MOST_DATES, _LONGEST_STRETCH = 92, timedelta(7)


class Way(StrEnum):
    FROM_NOW = "from_now"
    DATES = "dates"
    # A phase's own timetable, with no published plan to stay close to.
    UNPLANNED = "unplanned"
    NO_LEGS = "no_legs"


@dataclass(frozen=True)
class Loss:
    """`duty` is as it is in force. The `publication`, or else the basic plan, answers for it.

    A plan for `day` would settle it.
    """

    gap: Gap
    day: date
    duty: Duty | BasicDuty
    publication: Publication | None

    @property
    def drives(self) -> list[Leg]:
        legs, since = self.duty.legs if isinstance(self.duty, Duty) else (), self.gap.since
        lost = (leg for leg in legs if since is None or is_after(leg, since, in_part=True))
        return [leg for leg in lost if leg.activity == "drive"]


@dataclass(frozen=True)
class Stretch:
    """`phase` is the one that a run would hang on. With none, the basic plan is in force.

    It is `as_usual` if its first loss is on a date with the basic plan's own trains and duties.
    """

    almanac: Almanac
    way: Way
    phase: Phase | None
    losses: list[Loss]
    as_usual: bool

    @property
    def dates(self) -> list[date]:
        """With a lost morning's own date, so that its day duties can take the work."""
        almanac, last = self.almanac, self.losses[-1].day
        after = last + ONE_DAY
        alike = almanac.phase_on(after) is almanac.phase_on(last)
        alike = alike and almanac.publication_on(after) is almanac.publication_on(last)
        if self.way is Way.DATES and alike and any(x.gap.day == after for x in self.losses):
            last = after
        return dates_between(self.losses[0].day, last)

    @property
    def can_be_mended(self) -> bool:
        return self.way in (Way.FROM_NOW, Way.DATES)

    @property
    def key(self) -> str:
        return f"{self.almanac.weekday.id} {self.way} {self.dates[0]} {self.dates[-1]}"

    @property
    def publications(self) -> list[Publication]:
        return list(dict.fromkeys(loss.publication for loss in self.losses if loss.publication))


def stretches_of(session: Session, railway: Railway) -> list[Stretch]:
    """From now on, the soonest first."""
    now = local_now(railway)
    basics = dict.fromkeys(roster.basic_plan for roster in rosters_of(session, railway))
    almanacs = {(one := almanac_of(session, basic)).weekday: one for basic in basics}
    dates = _dates(session, railway, now.date())
    found = (each for one in almanacs.values() for each in _stretches(session, one, dates, now))
    return sorted(found, key=lambda stretch: stretch.dates[0])


def _dates(session: Session, railway: Railway, today: date) -> list[date]:
    dates = set(dates_between(today, today + _NEAR))
    ahead = func.coalesce(Absence.last_day, today) >= today
    for absence in session.scalars(absences_of(railway).filter_by(withdrawn_at=None).where(ahead)):
        first = max(absence.first_day, today)
        dates.update(dates_between(first, min(absence.last_day or date.max, first + _FAR)))
    return sorted(dates)[:_MOST_DATES]


def _stretches(
    session: Session, almanac: Almanac, dates: Sequence[date], now: datetime
) -> Iterator[Stretch]:
    today, plans = dates[0], InForce(almanac)
    if (phase := almanac.phase_on(today)) and phase.incident.exercise_at:
        played = usual_moment(session, phase.incident, almanac.weekday.crew)
        now = played if played.date() == today else now
    gaps = sorted(staffing_in_force(session, almanac, dates).gaps, key=lambda gap: gap.begins)
    ways, stretch = _Ways(session, almanac), None
    losses = [
        Loss(gap, gap.begins, duty, _answering(almanac, gap))
        for gap in gaps
        if end_of(duty := plans.on(gap.begins)[gap.duty]) > on_clock(now, gap.begins)
    ]
    # A plan from now has tomorrow's duties too.
    if losses and losses[0].gap.begins <= today and ways.has_legs(today):
        soon = [loss for loss in losses if loss.gap.begins <= today + ONE_DAY]
        losses = losses[len(soon) :]
        yield Stretch(almanac, Way.FROM_NOW, ways.on(today)[1], soon, ways.is_usual(soon[0]))
    for loss in sorted(map(ways.settled, losses), key=lambda loss: loss.day):
        if stretch and ways.reaches(stretch, loss.day):
            stretch.losses.append(loss)
        else:
            stretch = Stretch(almanac, *ways.on(loss.day), [loss], ways.is_usual(loss))
            yield stretch


def _answering(almanac: Almanac, gap: Gap) -> Publication | None:
    """Of its eve's duties, a plan answers only for the mornings."""
    if gap.number == 2:
        return almanac.publication_of_duties(gap.begins)
    return almanac.publication_on(gap.day)


class _Ways:
    def __init__(self, session: Session, almanac: Almanac) -> None:
        self.almanac, self._versions = almanac, timetables_by_phase(session, almanac.phases)
        self._known: dict[date, tuple[Way, Phase | None]] = {}

    def has_legs(self, day: date) -> bool:
        return self.almanac.duties_as_made(day) is not None

    def on(self, day: date) -> tuple[Way, Phase | None]:
        if day not in self._known:
            almanac, issue = self.almanac, self.almanac.publication_on(day)
            phase = almanac.phase_on(day) or (issue.plan.case.phase if issue else None)
            way = Way.DATES if self.has_legs(day) else Way.NO_LEGS
            unplanned = phase and not issue and not self._runs_as_usual(phase, day)
            self._known[day] = Way.UNPLANNED if unplanned else way, phase
        return self._known[day]

    def settled(self, loss: Loss) -> Loss:
        """A morning under a timetable that is not planned yet is left to that date's own plan."""
        day = loss.gap.day
        return replace(loss, day=day) if self.on(day)[0] is Way.UNPLANNED else loss

    def is_usual(self, loss: Loss) -> bool:
        day = loss.gap.day
        published = loss.publication or self.almanac.publication_on(day)
        return not published and self.on(day)[0] is Way.DATES

    def _runs_as_usual(self, phase: Phase, day: date) -> bool:
        own = timetable_on(self._versions[phase.id], day, self.almanac.is_holiday(day))
        return own is not None and trains_in(own.tables) == trains_of(self.almanac.basic_on(day))

    def reaches(self, stretch: Stretch, day: date) -> bool:
        """Whether one run can have that date too, and all between."""

        def kind(way: Way, phase: Phase | None) -> object:
            return way, phase and (phase.incident_id, phase.relaxed_rules)

        first, own = stretch.dates[0], kind(stretch.way, stretch.phase)
        if stretch.can_be_mended and day - first >= _LONGEST_STRETCH:
            return False
        return all(kind(*self.on(each)) == own for each in dates_between(first, day))
