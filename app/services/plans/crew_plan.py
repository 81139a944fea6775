"""A stored crew plan with its case, read once and kept for the pages that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from app.core.cache import Recent
from app.core.errors import NotFoundError
from app.models import StoredPlan
from app.services.plans import store
from app.services.plans.lines import Lines
from solver import crew
from solver.crew.activities import Activity, activities
from solver.crew.checking.limits import depot_standings
from solver.crew.checking.tallies import Tally, tallies
from solver.crew.editing import Network
from solver.crew.trips import uncovered_row

_frozen: Recent["CrewCase"] = Recent(6)
_shown: Recent["CrewPlan"] = Recent(12)


@dataclass(frozen=True)
class CrewCase:
    """What all the plans and versions of one frozen case share."""

    case: crew.Case
    closed: Sequence[Sequence[str]]

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.case, self.closed)

    @cached_property
    def network(self) -> Network:
        return Network(self.case)

    @cached_property
    def has_standby(self) -> bool:
        return any(trip.standby for trip in self.case.trips)


@dataclass(frozen=True, eq=False)
class CrewPlan:
    """Shared between requests, so it holds no database row and no translated text."""

    frozen: CrewCase
    plan: crew.Plan
    # The check found nothing wrong, so the plan's list of uncovered trips can be trusted.
    legal: bool = False
    _reviews: dict[str, crew.DutyReview] = field(default_factory=dict)
    _activities: dict[str, tuple[Activity, ...]] = field(default_factory=dict)

    @property
    def case(self) -> crew.Case:
        return self.frozen.case

    @cached_property
    def duties(self) -> dict[str, crew.Duty]:
        """By depot, and then in the basic plan's order."""
        depots = {name: place for place, name in enumerate(self.case.depots)}
        basics = {name: place for place, name in enumerate(self.case.basic_duties)}

        def place(duty: crew.Duty) -> tuple[int, str, int]:
            return depots.get(duty.depot, len(depots)), duty.depot, basics.get(duty.name, 0)

        return {duty.name: duty for duty in sorted(self.plan.duties, key=place)}

    @cached_property
    def suspended(self) -> dict[str, crew.BasicDuty]:
        basics = self.case.basic_duties
        return {name: basic for name, basic in basics.items() if name not in self.duties}

    @cached_property
    def drivers(self) -> dict[int, crew.Duty]:
        """By trip."""
        duties = self.duties.values()
        return {trip: duty for duty in duties for trip in self.review(duty.name).trips}

    @cached_property
    def uncovered(self) -> dict[int, crew.Uncovered]:
        """By trip, each with the plan's reason and advice."""
        case = self.case
        listed = {replace(row, reason="", advice=""): row for row in self.plan.uncovered}
        trips = {trip for row in listed for trip, _ in case.trips_of_train.get(row.train, ())}
        trips = {trip for trip in trips if uncovered_row(case, case.trips[trip]) in listed}
        if not self.legal or len(trips) != len(self.plan.uncovered):
            trips = set(range(len(case.trips))) - self.drivers.keys()
        rows = {trip: uncovered_row(case, case.trips[trip]) for trip in sorted(trips)}
        return {trip: listed.get(row, row) for trip, row in rows.items()}

    @cached_property
    def tallies(self) -> tuple[Tally, ...]:
        """One for each of the case's limits. With any, every duty has to be reviewed."""
        if not (limits := self.case.limits):
            return ()
        reviews = [(duty, self.review(name)) for name, duty in self.duties.items()]
        measured = [(duty, review.measures) for duty, review in reviews if review.steps]
        own = (standing for _, review in reviews for standing in review.standings)
        return tallies(limits, (*own, *depot_standings(limits, self.case.depots, measured)))

    @cached_property
    def sleepers(self) -> dict[str, list[str]]:
        """The duties that sleep at each station whose beds are limited."""
        stations = self.case.stations.values()
        found: dict[str, list[str]] = {one.id: [] for one in stations if one.beds is not None}
        for name in self.duties if found else ():
            if (sleep := self.review(name).sleep) and sleep.station in found:
                found[sleep.station].append(name)
        return found

    @cached_property
    def changes(self) -> dict[str, int]:
        """Each duty's vehicle changes, unless its legs do not match the case."""
        duties = self.duties.values()
        sound = (duty for duty in duties if self.legal or self.review(duty.name).steps)
        return {duty.name: _changes(self.case, duty) for duty in sound}

    @property
    def unreviewed(self) -> int:
        """How many duties `review` has yet to work out."""
        return len(self.duties) - len(self._reviews)

    def review(self, name: str) -> crew.DutyReview:
        if name not in self._reviews:
            self._reviews[name] = crew.review_duty(self.case, self.duties[name])
        return self._reviews[name]

    def activities(self, name: str, day: int | None = None) -> list[Activity]:
        """Of a whole duty, or of one of its working days. A day duty has one, however late."""
        if name not in self._activities:
            self._activities[name] = activities(self.case, self.duties[name], self.uncovered)
        slept = self.duties[name].kind == "overnight"
        return [a for a in self._activities[name] if day in (None, a.day if slept else 1)]


def _changes(case: crew.Case, duty: crew.Duty) -> int:
    """The measure `changes`, from the rows alone: a large plan's page cannot wait for reviews."""
    drives = (leg for leg in sorted(duty.legs, key=lambda leg: leg.day) if leg.activity == "drive")
    vehicles = pairwise((leg.day, case.trains[leg.train].vehicle) for leg in drives)
    return sum(a != b and (a[0] == b[0] or duty.kind == "day") for a, b in vehicles)


def crew_plan(stored: StoredPlan) -> CrewPlan:
    if stored.case.planner != "crew":
        raise NotFoundError

    def read_case() -> CrewCase:
        return CrewCase(store.read_frozen_case(stored), stored.case.closed_sections)

    def read() -> CrewPlan:
        frozen = _frozen.get(store.case_key(stored), read_case)
        return CrewPlan(frozen, store.read_stored_plan(stored), stored.legal)

    return _shown.get(store.plan_key(stored), read)
