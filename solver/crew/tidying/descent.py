"""The local search: take each move that gives its duties a better shape, until none does."""

from collections.abc import Iterable, Iterator, Sequence
from math import isqrt

from solver.crew.case import Case
from solver.crew.changes import trips_like
from solver.crew.checking.duty import review_duty
from solver.crew.plan import Duty
from solver.crew.tidying.drafts import Draft, draft_of, written
from solver.crew.tidying.exchanges import CHANGE, Stretch, exchanges, returns, spliced
from solver.crew.tidying.frames import Frame
from solver.crew.tidying.judge import Judge
from solver.crew.tidying.partners import Partners
from solver.crew.tidying.shapes import Days, total
from solver.crew.tidying.suspended import Suspended
from solver.engine.clock import Clock

# Effort is a count of what is looked at, each weighted by about how long that takes.
_MOVE, _SKETCH, _PAIR, _REVIEW = 1, 8, 24, 150
# The effort for each trip grows with the root of their number, up to a cap, as a run's time does.
_PER_TRIP, _MOST_PER_TRIP, _LEAST_EFFORT = 8, 400, 20_000
# Duties or basic duties that can be looked through for one unit.
_SCANNED = 20
# The first pass returns trips to their previous duties. This is the least gain that each later one
# looks at: a vehicle change, a tight connection, or only room.
_LEAST_GAINS = CHANGE // 2 + 1, 1, 0
_ROOM_PASS = 3

Move = Sequence[tuple[Frame, Days]]


class Descent:
    """Setting it up raises `TimeUpError` if the clock ends."""

    def __init__(self, case: Case, duties: Sequence[Duty], clock: Clock) -> None:
        clock.check()
        self._case, self._clock = case, clock
        trips = len(case.due)
        self._effort = max(trips * min(_PER_TRIP * isqrt(trips), _MOST_PER_TRIP), _LEAST_EFFORT)
        drafts = [draft_of(case, duty, review_duty(case, duty)) for duty in clock.heeding(duties)]
        self._judge = Judge(case, drafts)
        self._suspended = Suspended(case, {duty.key for duty in duties})
        partners = Partners(case)
        self._finders = partners.for_changes, partners.for_connections, partners.for_room
        self._drivers: dict[int, Draft] = {}
        self._movable: dict[str, Draft] = {}
        priced = case.previous if case.rules.cost_changed_duty else ()
        self._owners = {trip: duty.key for duty in priced for trip in trips_like(case, duty)}
        self._waiting: list[dict[Draft, None]] = [{} for _ in range(1 + len(_LEAST_GAINS))]
        # The least gain for which each pair has been tried.
        self._tried: dict[frozenset[Draft], int] = {}
        self._replace((), drafts)

    def run(self) -> list[Duty]:
        """A pass gets effort only while those before it have nothing to do."""
        while self._goes_on() and any(self._waiting):
            number, waiting = next((n, drafts) for n, drafts in enumerate(self._waiting) if drafts)
            draft = next(iter(waiting))
            del waiting[draft]
            for old, move in self._moves(draft, number) if number else self._returns(draft):
                if not self._goes_on():
                    break
                if self._is_promising(old, move) and (new := self._made(old, move)):
                    for before, after in zip(old, new, strict=True):
                        self._suspended.swap(before.frame, after.frame)
                    self._replace(old, new)
                    break
        return [draft.duty for draft in self._judge.plan]

    def _goes_on(self) -> bool:
        return self._effort > 0 and self._clock.left > 0

    def _replace(self, old: Sequence[Draft], new: Sequence[Draft]) -> None:
        for draft in old:
            del self._movable[draft.frame.key]
            for trip in draft.trips:
                del self._drivers[trip]
            for waiting in self._waiting:
                waiting.pop(draft, None)
        for draft in new:
            if not self._judge.is_settled(draft):
                self._drivers.update(dict.fromkeys(draft.trips, draft))
                self._movable[draft.frame.key] = draft
                for waiting in self._waiting[0 if self._owners else 1 :]:
                    waiting[draft] = None

    def _returns(self, draft: Draft) -> Iterator[tuple[Sequence[Draft], Move]]:
        """With the duties that have its previous trips, and those whose trips it has."""
        owners = dict.fromkeys(self._owners.get(trip, "") for trip in draft.trips)
        for frame in self._suspended.like(draft.frame):
            if frame.key in owners and frame.fits(*frame.hours(draft.days)):
                yield (draft,), [(frame, draft.days)]
        drivers = map(self._drivers.get, sorted(draft.frame.had))
        for other in dict.fromkeys((*drivers, *map(self._movable.get, owners))):
            if other is not None and other is not draft:
                self._effort -= _PAIR
                moves = self._exchanging(draft, other, returns(draft, other))
                yield from (((draft, other), move) for move in moves)

    def _moves(self, draft: Draft, number: int) -> Iterator[tuple[Sequence[Draft], Move]]:
        if number == _ROOM_PASS and (frame := self._roomiest(draft.frame, draft.days)):
            yield (draft,), [(frame, draft.days)]
        least = _LEAST_GAINS[number - 1]
        for other in dict.fromkeys(map(self._drivers.get, self._finders[number - 1](draft))):
            if other is None or other is draft:
                continue
            pair = frozenset((draft, other))
            if gains := range(least, self._tried.get(pair, 9 * CHANGE)):
                self._tried[pair] = least
                self._effort -= _PAIR
                yield from (((draft, other), move) for move in self._between(draft, other, gains))

    def _exchanging(
        self, one: Draft, other: Draft, stretches: Iterable[tuple[Stretch, Stretch]]
    ) -> Iterator[Move]:
        for ours, theirs in stretches:
            self._effort -= _MOVE
            first = spliced(one.days, ours, other.days, theirs)
            second = spliced(other.days, theirs, one.days, ours)
            frame = self._frame_for(one, first)
            if frame and (another := self._frame_for(other, second, frame)):
                yield (frame, first), (another, second)

    def _between(self, one: Draft, other: Draft, gains: range) -> Iterator[Move]:
        yield from self._exchanging(one, other, exchanges(one, other, gains))
        if 0 in gains and one.frame.kind != other.frame.kind and one.frame.date == other.frame.date:
            # A day duty may hold an overnight basic duty, and so trade it with an overnight duty.
            frames = one.frame.for_kind(other.frame.kind), other.frame.for_kind(one.frame.kind)
            if frames[0] and frames[1]:
                yield (frames[0], other.days), (frames[1], one.days)

    def _frame_for(self, draft: Draft, days: Days, taken: Frame | None = None) -> Frame | None:
        """The duty's own if the new steps fit its basic duty's hours, or else a suspended one."""
        frame = draft.frame
        if not (all(days) and frame.is_home(days)):
            return None
        return frame if frame.fits(*frame.hours(days)) else self._roomiest(frame, days, taken)

    def _roomiest(self, like: Frame, days: Days, taken: Frame | None = None) -> Frame | None:
        self._effort -= len(self._suspended.like(like)) // _SCANNED
        return self._suspended.roomiest(like, days, taken)

    def _is_promising(self, old: Sequence[Draft], move: Move) -> bool:
        sketches = []
        for frame, days in move:
            self._effort -= _SKETCH
            sketch = frame.sketch(days)
            if not (sketch.promising and frame.within_limits(sketch)):
                return False
            sketches.append(sketch)
        framed = [(frame, sketch) for (frame, _), sketch in zip(move, sketches, strict=True)]
        return (
            total(frame.shape(sketch, sketch.measures) for frame, sketch in framed)
            < total(draft.shape for draft in old)
            and all(frame.may_drive(sketch.trips) for frame, sketch in framed)
            and self._judge.suits_goal(old, framed)
        )

    def _made(self, old: Sequence[Draft], move: Move) -> list[Draft]:
        """The duties after the move, if they are better and the plan takes them."""
        new = []
        for frame, days in move:
            self._effort -= _REVIEW
            duty = written(self._case, frame, days)
            review = review_duty(self._case, duty)
            if review.violations:
                return []
            new.append(Draft(frame, days, duty, review))
        self._effort -= len(self._judge.plan) // _SCANNED
        better = total(draft.shape for draft in new) < total(draft.shape for draft in old)
        return new if better and self._judge.take(old, new) else []
