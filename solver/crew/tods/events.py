"""A duty as runs of events. A run belongs to one service date, so an overnight duty gives two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.crew.case import DAY, Case, Section
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.steps import Step
from solver.crew.checking.timeline import Span
from solver.crew.plan import Duty
from solver.crew.tods.overlay import Overlay

_MID_TRIP, _AT_END = "1", "2"


@dataclass(frozen=True)
class Event:
    """Times are on day 1's clock. A `piece` is driving on one vehicle without a break."""

    type: str
    origin: str
    start: int
    destination: str
    end: int
    trip: str = ""
    block: str = ""
    mid_trip: tuple[str, str] = ("", "")
    piece: int = 0


def runs_of(case: Case, overlay: Overlay, duty: Duty) -> list[list[Event]]:
    """The events of each day, on that day's clock. The legs must match the timetable."""
    review, rules = review_duty(case, duty), case.depots[duty.depot].rules
    days: list[Sequence[Step]] = [review.steps]
    if review.sleep:
        wakes = review.sleep.end + rules.sign_on
        split = min(n for n, step in enumerate(review.steps) if n and step.start == wakes)
        days = [review.steps[:split], review.steps[split:]]
    runs = []
    for day, steps in enumerate(days):
        work = _work(case, overlay, steps, day * DAY, review)
        first, last = work[0], work[-1]
        events = [
            _stay("Sign-on", first.origin, first.start - rules.sign_on, first.start),
            *work,
            _stay("Sign-off", last.destination, last.end, last.end + rules.sign_off),
        ]
        if review.sleep and not day and review.sleep.length > 0:
            events.append(_stay("Sleep", last.destination, review.sleep.start, review.sleep.end))
        runs.append([replace(e, start=e.start - day * DAY, end=e.end - day * DAY) for e in events])
    return runs


def _stay(kind: str, stop: str, start: int, end: int) -> Event:
    return Event(kind, stop, start, stop, end)


def _work(
    case: Case, overlay: Overlay, steps: Sequence[Step], night: int, review: DutyReview
) -> list[Event]:
    rests = {(rest.start, rest.end): _rest_type(rest, review.meals) for rest in review.breaks}
    events: list[Event] = []
    piece, aboard = 0, None
    for step in steps:
        rested = bool(events) and (events[-1].end, step.start) in rests
        if step.activity == "drive" and (rested or step.vehicle != aboard):
            piece += 1
        aboard = step.vehicle if step.activity == "drive" else None
        for event in _step_events(case, overlay, step, night, piece if aboard else 0):
            _append(events, event, rests)
    return events


def _rest_type(rest: Span, meals: Sequence[Span]) -> str:
    return "Meal" if any(rest.start < m.end and m.start < rest.end for m in meals) else "Break"


def _append(events: list[Event], event: Event, rests: dict[tuple[int, int], str]) -> None:
    """Join two trips on one train, and fill a gap that is a break or a way to another platform."""
    if events:
        last = events[-1]
        rest = rests.get((last.end, event.start))
        same = (last.type, last.trip, last.destination) == (event.type, event.trip, event.origin)
        if event.trip and same and not rest and last.mid_trip[1] == _MID_TRIP:
            ends = last.mid_trip[0], event.mid_trip[1]
            events[-1] = replace(last, destination=event.destination, end=event.end, mid_trip=ends)
            return
        if rest or last.destination != event.origin:
            gap = last.destination, last.end, event.origin, max(event.start, last.end)
            events.append(Event(rest or "Change platform", *gap))
    events.append(event)


def _step_events(case: Case, overlay: Overlay, step: Step, night: int, piece: int) -> list[Event]:
    if step.ridden:
        return [_on_train("Ride", case, overlay, step.ridden, night)]
    if step.trip is None:
        origin, destination = overlay.stops[step.origin], overlay.stops[step.destination]
        return [Event("Transfer", origin, step.start, destination, step.end)]
    sections = case.trips[step.trip].sections
    events = [_on_train("Drive", case, overlay, section, night) for section in sections]
    first, last = events[0], events[-1]
    if step.start < first.start:
        events.insert(0, _stay("Pull-out", first.origin, step.start, first.start))
    if step.end > last.end:
        events.append(_stay("Pull-in", last.destination, last.end, step.end))
    return [replace(event, piece=piece) for event in events]


def _on_train(kind: str, case: Case, overlay: Overlay, section: Section, night: int) -> Event:
    calls, trip = case.trains[section.train].calls, overlay.trips[section.train]
    first, last = section.first, section.last
    start = trip.stops[first], calls[first].departure + night
    end = trip.stops[last], calls[last].arrival + night
    mid_trip = _MID_TRIP if first else _AT_END, _MID_TRIP if last < len(calls) - 1 else _AT_END
    return Event(kind, *start, *end, trip.trip, trip.block, mid_trip)
