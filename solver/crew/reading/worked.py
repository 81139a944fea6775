"""The past: the moments `now` and `until`, and the legs that were worked before now."""

from collections.abc import Iterator
from itertools import groupby

from solver.crew.case import DAY, LONG_AGO, Case
from solver.crew.checking.steps import MismatchError, Step, match_day
from solver.crew.dates import Date, dated, later, on_clock
from solver.crew.plan import Duty, Leg
from solver.crew.plan_tables import WORKED, read_leg
from solver.crew.reading.calendar import Calendar
from solver.crew.trips import describe_trip, drive_legs, section_of, train_key
from solver.crew.worked import closed, work_out
from solver.messages import COMMA, msg
from solver.rules import Settings
from solver.tables.cells import format_clock, format_moment
from solver.tables.reader import Names, Reader, Row

_Rows = list[tuple[Leg, Row]]


def check_moments(case: Case, settings: Settings, calendar: Calendar) -> bool:
    """Whether `now` and `until` make sense."""
    problems = list(_moment_problems(case, calendar))
    for name, message in problems:
        row, column = settings.origins[name, ""]
        row.fault(column, message)
    return not problems


def _moment_problems(case: Case, calendar: Calendar) -> Iterator[tuple[str, str]]:
    now, until = case.rules.now, case.rules.until
    if not case.dates:
        message = msg("is a moment, but the case has no dates table to place it in")
        yield from ((name, message) for name, given in (("now", now), ("until", until)) if given)
        return
    if now and now.date() not in case.dates:
        # The last date's trains may run on past its midnight.
        eve = later(now.date(), -1) if now.date() > case.dates[0] else None
        ends = (train.calls[-1].arrival for train in case.trains.values() if train.date == eve)
        if max(ends, default=LONG_AGO) < case.now_on(eve) or not eve:
            yield "now", calendar.lacks()
    if until and now and until <= now:
        yield "until", msg("is not after now, which is {now}", format_moment(now))
    elif until and on_clock(until, case.dates[0]) <= 0:
        yield "until", msg("is not after the first date begins, so no trip would be due")


def read_worked(reader: Reader, case: Case, calendar: Calendar) -> dict[str, Duty]:
    """Without the table, it is worked out from the previous plan."""
    if not case.dates:
        return {}
    if WORKED.name not in reader.tables:
        return work_out(case) if case.rules.now else {}
    rows = reader.rows(WORKED) or []
    if rows and not case.rules.now:
        rows[0].fault("duty", msg("has worked legs, but the rule now is not set"))
        return {}
    if rows and not any(row.text("date") for row in rows):
        rows[0].fault("date", msg("is needed: each worked leg must have its duty’s date"))
        return {}
    duties: dict[tuple[str, Date], _Rows] = {}
    for row in rows:
        row.name("date")
        duties.setdefault((row.name("duty"), calendar.date_of(row)), []).append(
            (read_leg(row), row)
        )
    past = _Worked(case)
    depots = {key: past.depot(*key, own) for key, own in duties.items()}
    if not all(row.ok for row in rows):
        return {}  # A row that has lost its duty would leave a gap in another.
    found = (past.duty(*key, depots[key], own) for key, own in duties.items())
    return {duty.key: duty for duty in found if duty}


class _Worked:
    """Each duty gets one fault at most, as its later rows mean little after a false one."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.previous = {duty.key: duty for duty in case.previous}
        self.drivers: dict[int, tuple[str, Row]] = {}
        self.stations = Names(msg("is not in the stations table"), case.stations)

    def depot(self, name: str, day: Date, rows: _Rows) -> str:
        """Blank if a row has a name that the case lacks."""
        for _, row in rows:
            for column in ("from", "to") if row.ok else ():
                row.name(column, self.stations)
        first = min(rows, key=lambda pair: pair[0].day)
        return self._depot(name, day, *first) if all(row.ok for _, row in rows) else ""

    def duty(self, name: str, day: Date, depot: str, rows: _Rows) -> Duty | None:
        rows = sorted(rows, key=lambda pair: pair[0].day)
        if rows[0][0].day == 2:
            rows[0][1].fault("day", msg("is the duty’s first leg, so it must be on day 1"))
            return None
        key, free = dated(name, day), LONG_AGO
        if not all(self._runs(leg, row, day) for leg, row in rows):
            return None
        began = LONG_AGO
        for step, row in self._steps(rows, day):
            if step is None or not self._is_sound(step, row, key, day, began, free):
                return None
            began, free = (
                time + DAY * (int(row.text("day")) - 1) for time in (step.start, step.end)
            )
        return closed(self.case, name, day, depot, [leg for leg, _ in rows], self.previous.get(key))

    def _depot(self, name: str, day: Date, leg: Leg, row: Row) -> str:
        """From scratch, a duty that nothing else names belongs to the depot where it began."""
        case, key = self.case, dated(name, day)
        if known := case.basic_duties.get(key) or self.previous.get(key):
            if known.depot in case.depots:
                return known.depot
            row.fault("duty", msg("is at depot {depot}, which is not in the case", known.depot))
        elif case.basic_duties:
            names = {duty.name for duty in case.basic_duties.values() if duty.date == day}
            what = msg("is neither a basic duty nor a previous one on {date}", str(day))
            row.name("duty", Names(what, sorted(names)))
        else:
            homes = [depot.name for depot in case.depots.values() if leg.origin in depot.homes]
            if len(homes := homes or list(case.depots)) == 1:
                return homes[0]
            message = msg(
                "could be of any of the depots {depots}. List it in previous_duties",
                COMMA.join(homes),
            )
            row.fault("duty", message)
        return ""

    def _runs(self, leg: Leg, row: Row, day: Date) -> bool:
        """Whether the row on its own is something that could have been done."""
        if leg.activity == "transfer":
            if leg.end < leg.start:
                row.fault("end", msg("is before the start at {start}", format_clock(leg.start)))
        elif not (train := self.case.trains.get(train_key(leg, day))):
            message = msg("does not run on {date}", str(own := later(day, leg.day - 1)))
            if all(other.date != own for other in self.case.trains.values()):
                message += msg(", nor does any other. Look at that date in the dates table")
            row.fault("train", message)
        elif "standby" not in (leg.activity, train.type) and not section_of(self.case, leg, day):
            first, *others = train.calls
            calls = [(first.station, first.departure), *((c.station, c.arrival) for c in others)]
            message = msg(
                "does not run from {origin} at {start} to {destination} at {end} on {date}. "
                "It calls at {calls}",
                *(leg.origin, format_clock(leg.start), leg.destination, format_clock(leg.end)),
                str(train.date),
                ", ".join(f"{station} {format_clock(time)}" for station, time in calls),
            )
            row.fault("train", message)
        return row.ok

    def _steps(self, rows: _Rows, day: Date) -> Iterator[tuple[Step | None, Row]]:
        """Each with the row in which it begins. None follows a fault."""
        for _, group in groupby(rows, lambda pair: (pair[0].day, pair[0].activity == "drive")):
            waiting: _Rows = []
            error = None
            for leg, row in group:
                waiting.append((leg, row))
                legs = [leg for leg, _ in waiting]
                try:
                    steps = match_day(self.case, legs, day, legs)
                except MismatchError as caught:
                    error = caught
                    if caught.rule == "whole_trip":
                        continue  # The trip may go on in the next row.
                    waiting = waiting[-1:]
                    break
                yield from ((step, self._row_of(step, waiting)) for step in steps)
                waiting = []
            if waiting:
                waiting[0][1].fault("duty", str(error))
                yield None, waiting[0][1]

    def _row_of(self, step: Step, rows: _Rows) -> Row:
        if step.trip is None:
            return rows[0][1]
        first = drive_legs(self.case, self.case.trips[step.trip], 1)[0]
        own = [row for leg, row in rows if leg.train == first.train and leg.start <= first.start]
        return own[-1] if own else rows[0][1]

    def _is_sound(self, step: Step, row: Row, key: str, day: Date, began: int, free: int) -> bool:
        """`began` and `free` are the start and the end of the step before, on day 1's clock."""
        start, now = step.start + DAY * (int(row.text("day")) - 1), self.case.now_on(day)
        # A delay, or a move to where the crew really is, may follow the leg that is under way.
        goes_on = step.activity == "transfer" and began > LONG_AGO and start <= max(free, now)
        if start >= now and not goes_on:
            assert self.case.rules.now
            moment = format_moment(self.case.rules.now)
            if step.trip is None or step.start <= read_leg(row).start:
                row.fault("start", msg("is not before now, {now}, so it is not yet worked", moment))
            else:
                what = describe_trip(self.case, step.trip)
                row.fault("to", msg("takes in {trip}, which has not begun by {now}", what, moment))
        elif step.trip is not None and step.trip in self.drivers:
            (other, first), what = self.drivers[step.trip], describe_trip(self.case, step.trip)
            message = msg(
                "drives {trip}, which duty {duty} already drives in row {row}",
                what,
                other,
                first.number,
            )
            row.fault("duty", message)
        elif start < began:
            row.fault("start", msg("is before the duty’s leg above it. List the legs in order"))
        elif step.trip is not None:
            self.drivers[step.trip] = key, row
        return row.ok
