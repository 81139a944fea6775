"""Which duties are worth trying an exchange with. Each has a few, however large the plan is."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from solver.crew.case import Case
from solver.crew.dates import Date, later
from solver.crew.tidying.drafts import Cut, Draft

# Trips of one vehicle, and departures from one station, to look at on either side.
_ALONG, _AROUND = 3, 3


class Partners:
    """Each method gives trips, whose drivers are the partners."""

    def __init__(self, case: Case) -> None:
        self._workings: dict[tuple[str, str], list[tuple[int, int]]] = {}
        self._departures: dict[tuple[str, Date], list[tuple[int, int]]] = {}
        self._arrivals: dict[tuple[str, Date], list[tuple[int, int]]] = {}
        for index, trip in enumerate(case.trips):
            self._workings.setdefault(trip.vehicle, []).append((trip.start, index))
            self._departures.setdefault((trip.origin, trip.date), []).append((trip.start, index))
            self._arrivals.setdefault((trip.destination, trip.date), []).append((trip.end, index))
        for events in self._arrivals.values():
            events.sort()

    def for_changes(self, draft: Draft) -> Iterator[int]:
        """Those that go on with a vehicle that it leaves, or bring one that it joins."""
        for cut in draft.cuts:
            if cut.last != cut.next:
                if cut.last:
                    yield from _after(self._workings[cut.last], cut.arrives, _ALONG)
                if cut.next:
                    yield from _before(self._workings[cut.next], cut.leaves, _ALONG)

    def for_connections(self, draft: Draft) -> Iterator[int]:
        """Those that come and go around its tight connections."""
        return self._around(draft, (cut for cut in draft.cuts if cut.tight), _AROUND)

    def for_room(self, draft: Draft) -> Iterator[int]:
        """Those that come and go around its clock-in and clock-out, and then its other cuts."""
        if draft.shape.squeeze:
            yield from self._around(draft, [draft.cuts[-1], draft.cuts[0]], 2 * _AROUND)
            yield from self._around(draft, draft.cuts[1:-1], 1)

    def _around(self, draft: Draft, cuts: Iterable[Cut], count: int) -> Iterator[int]:
        for cut in cuts:
            place = cut.station, later(draft.frame.date, cut.day)
            for step, time, events in (
                (cut.before, cut.arrives, self._arrivals),
                (cut.after, cut.leaves, self._departures),
            ):
                if step and place in events:
                    yield from _before(events[place], time, count)
                    yield from _after(events[place], time, count + 1)


def _after(events: list[tuple[int, int]], time: int, count: int) -> list[int]:
    at = bisect_left(events, (time, 0))
    return [trip for _, trip in events[at : at + count]]


def _before(events: list[tuple[int, int]], time: int, count: int) -> list[int]:
    at = bisect_left(events, (time, 0))
    return [trip for _, trip in reversed(events[max(at - count, 0) : at])]
