"""Today and tomorrow as the railway counts them, and the timetable that each has so far."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise

from sqlalchemy.orm import Session

from app.core.database import StoredTables
from app.models import BasicPlan, Phase, TimetableVersion
from app.services.incidents.lookup import timetable_on, timetables_of
from app.services.railways.lookup import basic_plans_of, trains_in, trains_of
from app.services.rosters.almanac import almanac_of
from app.services.rosters.dates import ONE_DAY
from solver.crew import Train
from solver.crew.closure.track import Pair, Track, pair
from solver.crew.dates import on_clock


@dataclass(frozen=True)
class Day:
    """`timetable` is its phase's, or failing that the one that other crews work the date by."""

    date: date
    basic: BasicPlan
    phase: Phase | None
    timetable: TimetableVersion | None

    @property
    def has_own(self) -> bool:
        return bool(self.phase and self.timetable and self.timetable.phase_id == self.phase.id)

    @property
    def tables(self) -> StoredTables:
        return (self.timetable or self.basic).tables


def days_around(session: Session, basic: BasicPlan, moment: datetime) -> tuple[Day, Day]:
    """After midnight it is still yesterday, for as long as only yesterday's trains run."""
    eve, own = (_day(session, basic, moment.date() - ONE_DAY * n) for n in (1, 0))
    ends = (train.calls[-1].arrival for train in trains_in(eve.tables).values())
    starts = (train.calls[0].departure for train in trains_in(own.tables).values())
    still_runs = on_clock(moment, eve.date) < max(ends, default=0)
    if still_runs and on_clock(moment, own.date) < min(starts, default=0):
        return eve, own
    return own, _day(session, basic, own.date + ONE_DAY)


def _day(session: Session, basic: BasicPlan, day: date) -> Day:
    """Drivers and conductors of the same trains need not be given the timetable twice."""
    own = _of_crews(session, basic, day)
    others = (one for one in basic_plans_of(session, basic.railway) if one.crew != basic.crew)
    for other in () if own.timetable else others:
        theirs = _of_crews(session, other, day)
        if theirs.timetable and trains_of(theirs.basic) == trains_of(own.basic):
            return Day(day, own.basic, own.phase, theirs.timetable)
    return own


def _of_crews(session: Session, basic: BasicPlan, day: date) -> Day:
    almanac = almanac_of(session, basic)
    phase = almanac.phase_on(day)
    versions = timetables_of(session, phase) if phase else ()
    timetable = timetable_on(versions, day, almanac.is_holiday(day))
    return Day(day, almanac.basic_on(day), phase, timetable)


def closed_from(basic: Iterable[Train], running: Iterable[Train], now: int) -> list[Pair]:
    """The sections that no train enters from now on, and that have lost their last trains."""
    normal = list(basic)
    track = Track(normal)
    usual, today = _last_entries(track, normal), _last_entries(track, running)
    return [one for one, last in usual.items() if today.get(one, -1) < min(now, last)]


def _last_entries(track: Track, trains: Iterable[Train]) -> dict[Pair, int]:
    last: dict[Pair, int] = {}
    for train in trains:
        for before, after in pairwise(train.calls) if train.type == "train" else ():
            for ends in pairwise(track.way(before.station, after.station)):
                last[pair(*ends)] = max(last.get(pair(*ends), 0), before.departure)
    return last
