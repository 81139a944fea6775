"""What a plan's duties share with one more: the stations' beds, and the depots' limits."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import product

from solver.crew.case import Case
from solver.crew.check import shared_violations
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.limits import Measures, Standing, depot_standings
from solver.crew.dates import Date
from solver.crew.explain.graded_fixes import MOVING_RULES
from solver.crew.explain.hindrances import clocked
from solver.crew.explain.room import room_left
from solver.crew.limits import ROUNDING, Limit
from solver.crew.plan import Duty
from solver.planner import Violation

_Reviews = list[tuple[Duty, DutyReview]]


class Sharing:
    """Its methods take the plan's case, or that case with a change.

    One more duty that has begun takes the place of the plan's own.
    """

    def __init__(self, case: Case, duties: Sequence[Duty]) -> None:
        reviews = ((duty, review_duty(case, duty)) for duty in duties)
        self._case, self._reviews = case, [pair for pair in reviews if not pair[1].closed]
        self._asleep = Counter((review.bed, duty.date) for duty, review in self._reviews)

    def full(self, case: Case) -> list[tuple[str, Date]]:
        """The stations with no bed left, each with the date of the night."""
        nights = product((name for name, s in case.stations.items() if s.sleep), case.days)
        beds = {night: case.beds(*night) for night in nights}
        return [key for key, most in beds.items() if most is not None and self._asleep[key] >= most]

    def confined(self, case: Case) -> Case:
        """The case in which a duty is legal only if the depots' limits have room for it."""
        room: list[Limit] = []
        for day in case.days:
            joint = [limit for limit in case.limits_on(day) if limit.hard and limit.scope != "duty"]
            measured = _measured(self._under(case), day) if joint else []
            for limit in joint:
                own = replace(limit, dates=frozenset([day]) if day else None)
                room += room_left(case, own, measured)
        return replace(case, limits=(*case.limits, *room)) if room else case

    def broken_by(
        self, case: Case, duty: Duty, among: Container[str] | None = None
    ) -> list[Violation]:
        """What the plan would break with one more duty, or the duties `among` it would."""
        if not binds(case):
            return []
        others = [pair for pair in self._under(case) if among is None or pair[0].key in among]
        return list(shared_violations(case, self._joined(case, others, duty)))

    def standings(self, duty: Duty) -> list[Standing]:
        """The depots' on its date with one more duty, in the plan's own case."""
        return self._together(self._joined(self._case, self._reviews, duty), duty.date)

    def penalties(self, duty: Duty) -> dict[Limit, float]:
        """What each soft limit takes more with one more duty, or less."""
        more: dict[Limit, float] = defaultdict(float)
        for standing in (*review_duty(self._case, duty).standings, *self.standings(duty)):
            more[standing.limit] += standing.penalty
        gone = (r for d, r in self._reviews if d.key == duty.key and d.key in self._case.worked)
        own = (standing for review in gone for standing in review.standings)
        for standing in (*self._together(self._reviews, duty.date), *own):
            more[standing.limit] -= standing.penalty
        return {limit: amount for limit, amount in more.items() if abs(amount) > ROUNDING}

    def _joined(self, case: Case, reviews: _Reviews, duty: Duty) -> _Reviews:
        if duty.key in case.worked:
            reviews = [pair for pair in reviews if pair[0].key != duty.key]
        return [*reviews, (duty, review_duty(case, duty))]

    def _together(self, reviews: _Reviews, day: Date) -> list[Standing]:
        limits = self._case.limits_on(day)
        return list(depot_standings(limits, self._case.depots, _measured(reviews, day), day))

    def _under(self, case: Case) -> _Reviews:
        """The plan's duties are measured again only if a change moves their measures."""
        if not case.limits or _measured_by(case) == _measured_by(self._case):
            return self._reviews
        return [(duty, review_duty(case, clocked(case, duty))) for duty, _ in self._reviews]


def _measured(reviews: _Reviews, day: Date) -> list[tuple[Duty, Measures]]:
    return [(duty, own.measures) for duty, own in reviews if own.steps and duty.date == day]


def binds(case: Case) -> bool:
    """Whether duties that are legal alone, and share no crew or trip, may not go together."""
    joint = any(limit.hard and limit.scope != "duty" for limit in case.limits)
    return joint or any(case.fewest_beds(name) is not None for name in case.stations)


def _measured_by(case: Case) -> list[int]:
    depots = (case.depot(name, day) for name in case.depots for day in case.days)
    return [getattr(depot.rules, name) for depot in depots for name in MOVING_RULES]
