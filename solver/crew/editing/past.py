"""What dates and the past rule out, before any duty is rebuilt."""

from collections.abc import Iterable, Iterator, Mapping

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.editing.crews import Crew
from solver.crew.editing.edits import Edit, Mend, Move, Swap
from solver.crew.plan import Duty
from solver.crew.rules import RULES
from solver.crew.trips import describe_trip
from solver.messages import msg
from solver.planner import Violation


def in_the_past(case: Case, edit: Edit, duties: Mapping[str, Duty]) -> Iterator[Violation]:
    if not case.rules.now:
        return
    now = RULES["now"].at(case.rules.now)
    if isinstance(edit, Move | Swap):
        if case.is_past(case.trips[edit.trip]):
            facts = describe_trip(case, edit.trip), now
            message = msg("cannot take {trip}, which began before {now}", *facts)
            if edit.source:
                message = msg("cannot give up {trip}, which began before {now}", *facts)
            yield Violation("now", message, msg("duty {name}", edit.source or edit.target))
        return
    review = review_duty(case, duties[edit.source])
    mendable = isinstance(edit, Mend) and review.stranded
    if review.closed and not (review.violations or mendable):
        message = msg("has only legs that began before {now}", now)
        yield Violation("now", message, msg("duty {name}", edit.source))


def out_of_date(case: Case, edit: Edit, crews: Mapping[str, Crew]) -> Iterator[Violation]:
    if isinstance(edit, Move | Swap) and edit.target:
        trip = case.trips[edit.trip]
        if not crews[edit.target].days_for(trip):
            message = msg("does not work on {date}", str(trip.date))
            yield Violation("date", message, msg("duty {name}", edit.target))


def newly_stranded(case: Case, changed: Iterable[Duty | None]) -> Iterator[str]:
    for duty in changed:
        if duty and duty.key in case.worked and review_duty(case, duty).stranded:
            station = duty.legs[-1].destination
            yield msg("Duty {duty} is then stranded at {station}.", duty.key, station)
