"""What each crew has done and can still do: the plan in force, as the dispatcher corrects it.

A correction becomes rows of the case's own tables. A move or a delay is a worked transfer, a crew
that has left is unavailable, and one that is late for work has a basic duty that starts later.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from solver.crew import BasicDuty, Case, Duty, Leg
from solver.crew.case import DAY
from solver.crew.checking.steps import Step, match_day
from solver.crew.checking.timeline import lay_out
from solver.crew.dates import on_clock
from solver.crew.trips import train_key
from solver.crew.worked import closed

# The modes of the transfers that corrections write.
MOVED, LATE = "moved", "late"


@dataclass(frozen=True)
class Report:
    """All that is known of one crew beyond its plan.

    It did not take its worked steps from the time `missed` on, which is on its first day's clock.
    """

    station: str = ""
    until: datetime | None = None
    gone: bool = False
    missed: int | None = None


@dataclass
class Past:
    """By duty's key. `clock_ins` replace those of basic duties."""

    worked: dict[str, Duty] = field(default_factory=dict)
    absent: list[BasicDuty] = field(default_factory=list)
    clock_ins: dict[str, int] = field(default_factory=dict)


def is_reported(leg: Leg) -> bool:
    return leg.activity == "transfer" and leg.train in (MOVED, LATE)


def span_of(leg: Leg) -> tuple[int, int]:
    """On its duty's first day's clock."""
    return leg.start + DAY * (leg.day - 1), leg.end + DAY * (leg.day - 1)


def end_of(duty: Duty) -> int:
    return duty.clock_out + DAY * (duty.kind == "overnight")


def night_of(case: Case, planned: Duty | None, worked: Duty | None) -> tuple[int, int] | None:
    """From the evening's last leg to the morning's first trip, if the crew has got that far."""
    if not (planned and worked and planned.kind == "overnight") or worked.legs[-1].day == 2:
        return None
    evening = [leg for leg in planned.legs if leg.day == 1 and not is_reported(leg)]
    done = [leg for leg in worked.legs if not is_reported(leg)]
    if evening and (not done or done[-1].train != evening[-1].train):
        return None
    if evening and done[-1].destination != evening[-1].destination:
        return None
    if not (first := next((leg for leg in planned.legs if leg.day == 2), None)):
        return None
    own = case.trips_of_train.get(train_key(first, planned.date), ())
    starts = (case.trips[trip].start for trip, _ in own if first.activity == "drive")
    morning = max((start for start in starts if start <= first.start), default=first.start)
    return span_of(worked.legs[-1])[1], DAY + morning


def corrected(case: Case, reports: Mapping[str, Report]) -> Past:
    """`case` has the plan in force as its previous one, and the past that follows from it."""
    past, planned = Past(), {duty.key: duty for duty in case.previous}
    for key, done in case.worked.items():
        if key not in case.basic_duties:
            past.worked[key] = done
    for key, basic in case.basic_duties.items():
        crew = _Crew(case, basic, planned.get(key))
        crew.correct(reports.get(key, Report()))
        crew.add_to(past, reports.get(key))
    return past


class _Crew:
    def __init__(self, case: Case, basic: BasicDuty, planned: Duty | None) -> None:
        self.case, self.basic, self.planned = case, basic, planned
        self.depot, self.now = case.depot_of(basic), case.now_on(basic.date)
        done = case.worked.get(basic.key)
        self.legs = list(done.legs) if done else []

    @property
    def worked(self) -> Duty | None:
        basic, known = self.basic, self.case.worked.get(self.basic.key)
        if not self.legs or (known and list(known.legs) == self.legs):
            return known if self.legs else None
        return closed(self.case, basic.name, basic.date, basic.depot, self.legs, self.planned)

    @property
    def steps(self) -> tuple[Step, ...]:
        """A review would not do: the case does not know of the transfers that were reported."""
        if not (worked := self.worked):
            return ()
        days = ([leg for leg in self.legs if leg.day == n + 1] for n in range(self.legs[-1].day))
        matched = [match_day(self.case, own, worked.date, self.legs) for own in days]
        return lay_out(self.case, worked, matched).steps

    @property
    def station(self) -> str:
        if self.legs:
            return self.legs[-1].destination
        return self.planned.legs[0].origin if self.planned else self.depot.station

    def correct(self, report: Report) -> None:
        self._resume()
        missed = self._drop(report.missed)
        home = self.station if self.station in self.depot.homes else self.depot.station
        station = home if report.gone else report.station
        if station and station != self.station and (self.legs or not report.gone):
            self._move(station, missed)
        if report.until and self.legs and not report.gone:
            self._hold(self._on_clock(report.until))

    def _on_clock(self, moment: datetime) -> int:
        assert self.basic.date
        return on_clock(moment, self.basic.date)

    def _resume(self) -> None:
        """An earlier planning's move still holds. Its delay lasts only while it is reported."""
        if not (self.legs and self.planned):
            return
        if is_reported(last := self.legs[-1]) and span_of(last)[1] > self.now:
            end = max(last.start, self.now - DAY * (last.day - 1))
            self.legs[-1] = replace(last, end=end)
        for leg in self.planned.legs:
            if is_reported(leg) and leg.train == MOVED and span_of(leg)[0] >= self.now:
                self._move(leg.destination, None)

    def _drop(self, since: int | None) -> Step | None:
        """Whole trips go, since a drive cannot be worked in part. Gives the first step that did."""
        missed = None if since is None else next((s for s in self.steps if s.start >= since), None)
        if missed:
            self.legs = [leg for leg in self.legs if span_of(leg)[0] < missed.start]
        return missed

    def _move(self, station: str, missed: Step | None) -> None:
        """The time since a train that it did not take counts as labour: nobody knows better."""
        if missed:
            self._add(MOVED, station, missed.day, missed.start, self.now)
        elif steps := self.steps:
            self._add(MOVED, station, steps[-1].day, steps[-1].end, steps[-1].end)
        else:
            self._add(MOVED, station, 1, self.now - 60, self.now)

    def _hold(self, until: int) -> None:
        last, night = self.steps[-1], night_of(self.case, self.planned, self.worked)
        if until <= (start := max(last.end, self.now)):
            return
        day = 2 if night and 2 * start >= sum(night) else last.day
        if (leg := self.legs[-1]).train == LATE and is_reported(leg) and last.end >= self.now:
            start, day = span_of(self.legs.pop())[0], leg.day
        self._add(LATE, self.station, day, start, until)

    def _add(self, mode: str, station: str, day: int, start: int, end: int) -> None:
        midnight = DAY * (day - 1)
        times = start - midnight, end - midnight
        self.legs.append(Leg(day, "transfer", mode, self.station, station, *times))

    def add_to(self, past: Past, report: Report | None) -> None:
        basic, rules, planned = self.basic, self.depot.rules, self.planned
        if worked := self.worked:
            past.worked[basic.key] = worked
        if self.now >= basic.end + rules.max_late_clock_out and not (report and report.gone):
            return
        over = planned and end_of(planned) <= self.now and self.station in self.depot.homes
        still_out = worked and span_of(worked.legs[-1])[1] >= self.now
        if report.gone if report else over and not still_out:
            past.absent.append(basic)
        elif not worked:
            # Nobody can be told to have clocked in sooner than they did.
            earliest = min(self.now, planned.clock_in) if planned else self.now
            if report and report.until:
                earliest = max(earliest, self._on_clock(report.until))
            if (clock_in := earliest + rules.max_early_clock_in) > basic.end:
                past.absent.append(basic)
            elif clock_in > basic.clock_in:
                past.clock_ins[basic.key] = clock_in
