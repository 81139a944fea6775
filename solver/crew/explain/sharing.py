"""What a plan's duties share with one more: the stations' beds, and the depots' limits."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.check import shared_violations
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.limits import Standing, depot_standings
from solver.crew.explain.agreement_fixes import with_stations
from solver.crew.explain.graded_fixes import MOVING_RULES
from solver.crew.explain.hindrances import clocked
from solver.crew.explain.room import room_left
from solver.crew.limits import ROUNDING, Limit
from solver.crew.plan import Duty
from solver.planner import Violation

_Reviews = list[tuple[Duty, DutyReview]]


class Sharing:
    """Its methods take the plan's case, or that case with a change."""

    def __init__(self, case: Case, duties: Sequence[Duty]) -> None:
        self._case, self._reviews = case, [(duty, review_duty(case, duty)) for duty in duties]
        self._asleep = Counter(r.sleep.station for _, r in self._reviews if r.sleep)

    def full(self, case: Case) -> list[str]:
        """The stations with no bed left."""
        beds = ((name, station.beds) for name, station in case.stations.items() if station.sleep)
        return [name for name, most in beds if most is not None and self._asleep[name] >= most]

    def confined(self, case: Case) -> Case:
        """The case in which a duty is legal only if there is room for it beside the plan's."""
        if not binds(case):
            return case
        measured = [(duty, review.measures) for duty, review in self._under(case)]
        joint = [limit for limit in case.limits if limit.hard and limit.scope != "duty"]
        room = (each for limit in joint for each in room_left(case, limit, measured))
        full = (replace(case.stations[name], beds=0) for name in self.full(case))
        return with_stations(replace(case, limits=(*case.limits, *room)), *full)

    def broken_by(
        self, case: Case, duty: Duty, among: Container[str] | None = None
    ) -> list[Violation]:
        """What the plan would break with one more duty, or the duties `among` it would."""
        if not binds(case):
            return []
        others = [pair for pair in self._under(case) if among is None or pair[0].name in among]
        return list(shared_violations(case, [*others, (duty, review_duty(case, duty))]))

    def standings(self, duty: Duty) -> list[Standing]:
        """The depots' with one more duty, in the plan's own case."""
        return self._together([*self._reviews, (duty, review_duty(self._case, duty))])

    def penalties(self, duty: Duty) -> dict[Limit, float]:
        """What each soft limit takes more with one more duty, or less."""
        more: dict[Limit, float] = defaultdict(float)
        for standing in (*review_duty(self._case, duty).standings, *self.standings(duty)):
            more[standing.limit] += standing.penalty
        for standing in self._together(self._reviews):
            more[standing.limit] -= standing.penalty
        return {limit: amount for limit, amount in more.items() if abs(amount) > ROUNDING}

    def _together(self, reviews: Iterable[tuple[Duty, DutyReview]]) -> list[Standing]:
        measured = [(duty, review.measures) for duty, review in reviews if review.steps]
        return list(depot_standings(self._case.limits, self._case.depots, measured))

    def _under(self, case: Case) -> _Reviews:
        """The plan's duties are measured again only if a change moves their measures."""
        if not case.limits or _measured_by(case) == _measured_by(self._case):
            return self._reviews
        return [(duty, review_duty(case, clocked(case, duty))) for duty, _ in self._reviews]


def binds(case: Case) -> bool:
    """Whether duties that are legal alone, and share no crew or trip, may not go together."""
    joint = any(limit.hard and limit.scope != "duty" for limit in case.limits)
    return joint or any(station.beds is not None for station in case.stations.values())


def _measured_by(case: Case) -> list[int]:
    return [getattr(depot.rules, name) for depot in case.depots.values() for name in MOVING_RULES]
