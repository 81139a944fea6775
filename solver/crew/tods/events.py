"""A duty as runs of events. A run belongs to one service date, so a duty on two days gives two."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from solver.crew.activities import Activity, activities
from solver.crew.case import Case
from solver.crew.dates import Date, dated, later
from solver.crew.plan import Duty
from solver.crew.tods.overlay import Overlay

_MID_TRIP, _AT_END = "1", "2"
# A wait or a stand aboard is left as a gap between two events.
_TYPES = {
    "sign_on": "Sign-on",
    "pull_out": "Pull-out",
    "drive": "Drive",
    "pull_in": "Pull-in",
    "ride": "Ride",
    "transfer": "Transfer",
    "standby": "Standby",
    "break": "Break",
    "meal": "Meal",
    "sign_off": "Sign-off",
    "sleep": "Sleep",
}


@dataclass(frozen=True)
class Event:
    """Times are on its day's clock. A `piece` is driving on one vehicle without a break."""

    type: str
    origin: str
    start: int
    destination: str
    end: int
    trip: str = ""
    block: str = ""
    mid_trip: tuple[str, str] = ("", "")
    piece: int = 0


def runs_of(case: Case, overlay_on: Callable[[Date], Overlay], duty: Duty) -> list[list[Event]]:
    """The events of each day. The legs must match the timetable."""
    runs = []
    for day, done in groupby(activities(case, duty), lambda activity: activity.day):
        listed = [a for a in done if a.kind in _TYPES and (a.kind != "sleep" or a.length > 0)]
        run: list[Event] = []
        date = later(duty.date, day - 1)
        events = _events(case, overlay_on(date), listed)
        for event, piece in zip(events, _pieces(case, listed, date), strict=True):
            _append(run, replace(event, piece=piece))
        runs.append(run)
    return runs


def _events(case: Case, overlay: Overlay, day: Sequence[Activity]) -> Iterator[Event]:
    """A station may have several stops, so a stay is placed by the journeys around it."""
    journeys = ((n, each) for n, each in enumerate(day) if each.leg and each.kind != "standby")
    moves = {n: _move(case, overlay, each) for n, each in journeys}
    arrived = ""
    for place, activity in enumerate(day):
        if move := moves.get(place):
            arrived = move.destination
            yield move
            continue
        here = arrived or overlay.stops[activity.origin]
        leaves = next((move.origin for n, move in moves.items() if n > place), here)
        origin = leaves if activity.kind in ("sign_on", "pull_out") else arrived or leaves
        destination = leaves if activity.kind in ("break", "meal") else origin
        yield Event(_TYPES[activity.kind], origin, activity.start, destination, activity.end)
        arrived = destination


def _pieces(case: Case, day: Sequence[Activity], date: Date) -> Iterator[int]:
    count, aboard = 0, None
    for activity in day:
        driving = activity.kind in ("pull_out", "drive", "pull_in")
        vehicle = case.trains[dated(activity.train, date)].vehicle if driving else None
        count += driving and vehicle != aboard
        aboard = vehicle
        yield count if driving else 0


def _append(events: list[Event], event: Event) -> None:
    """Join two rides on one train, and fill a gap that is a way to another platform."""
    if events:
        last = events[-1]
        same = (last.type, last.trip, last.destination) == (event.type, event.trip, event.origin)
        if event.trip and same and last.mid_trip[1] == _MID_TRIP:
            ends = last.mid_trip[0], event.mid_trip[1]
            events[-1] = replace(last, destination=event.destination, end=event.end, mid_trip=ends)
            return
        if last.destination != event.origin:
            gap = last.destination, last.end, event.origin, max(event.start, last.end)
            events.append(Event("Change platform", *gap))
    events.append(event)


def _move(case: Case, overlay: Overlay, activity: Activity) -> Event:
    kind, section = _TYPES[activity.kind], activity.section
    if section is None:
        origin, destination = overlay.stops[activity.origin], overlay.stops[activity.destination]
        return Event(kind, origin, activity.start, destination, activity.end)
    calls, trip = case.trains[section.train].calls, overlay.trips[section.train]
    first, last = section.first, section.last
    ends = trip.stops[first], activity.start, trip.stops[last], activity.end
    mid_trip = _MID_TRIP if first else _AT_END, _MID_TRIP if last < len(calls) - 1 else _AT_END
    return Event(kind, *ends, trip.trip, trip.block, mid_trip)
