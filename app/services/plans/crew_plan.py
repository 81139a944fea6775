"""A stored crew plan with its case, read once and kept for the pages that follow."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from app.core.cache import Recent
from app.core.errors import NotFoundError
from app.models import StoredPlan
from app.services.plans import store
from app.services.plans.crew_case import CrewCase
from solver import crew
from solver.crew.activities import Activity, activities
from solver.crew.case import DAY
from solver.crew.changes import changed_from_previous, duty_key
from solver.crew.checking.limits import depot_standings
from solver.crew.checking.tallies import Tally, tallies
from solver.crew.dates import Date, dated, split_dated
from solver.crew.explain import WayHome, ways_home
from solver.crew.trips import train_key, uncovered_row

_frozen: Recent[CrewCase] = Recent(6)
_shown: Recent["CrewPlan"] = Recent(12)


@dataclass(frozen=True, eq=False)
class CrewPlan:
    """Shared between requests, so it holds no database row and no translated text.

    It knows each duty by its key.
    """

    frozen: CrewCase
    plan: crew.Plan
    # The check found nothing wrong, so the plan's list of uncovered trips can be trusted.
    legal: bool = False
    # What `plan_on` has made of it.
    by_date: dict[Date, Any] = field(default_factory=dict)
    _reviews: dict[str, crew.DutyReview] = field(default_factory=dict)
    _activities: dict[str, tuple[Activity, ...]] = field(default_factory=dict)

    @property
    def case(self) -> crew.Case:
        return self.frozen.case

    @cached_property
    def duties(self) -> dict[str, crew.Duty]:
        """By date and depot, and then in the basic plan's order."""
        depots = {name: place for place, name in enumerate(self.case.depots)}
        basics = {key: place for place, key in enumerate(self.case.basic_duties)}

        def place(duty: crew.Duty) -> tuple[int, int, str, int]:
            day = duty.date.toordinal() if duty.date else 0
            return day, depots.get(duty.depot, len(depots)), duty.depot, basics.get(duty.key, 0)

        return {duty.key: duty for duty in sorted(self.plan.duties, key=place)}

    @cached_property
    def suspended(self) -> dict[str, crew.BasicDuty]:
        basics = self.case.basic_duties
        return {key: basic for key, basic in basics.items() if key not in self.duties}

    @cached_property
    def work_keys(self) -> dict[str, str]:
        """Each duty's `duty_key`, which it shares with the same duty on other dates."""
        return {key: duty_key(duty) for key, duty in self.duties.items()}

    @cached_property
    def closed(self) -> set[str]:
        """The duties that have begun, and get no more legs."""
        return {key for key in self.case.worked if key in self.duties and self.review(key).closed}

    @cached_property
    def open(self) -> dict[str, crew.Duty]:
        """The duties that have work to come, on the dates that it settles."""
        duties, settles = self.duties.items(), self.frozen.settles
        return {key: duty for key, duty in duties if settles(duty.date) and key not in self.closed}

    @cached_property
    def stranded(self) -> set[str]:
        return {key for key in self.closed if self.review(key).stranded}

    @cached_property
    def ways_home(self) -> dict[str, WayHome]:
        """For each stranded duty."""
        return ways_home(self.case, self.plan, self.frozen.network) if self.stranded else {}

    @cached_property
    def changed(self) -> set[str]:
        """Those that `duties_changed` counts, the dropped ones too, on the dates it settles."""
        keys = changed_from_previous(self.case, self.plan.duties)
        return {key for key in keys if self.frozen.settles(split_dated(key)[1])}

    @cached_property
    def drivers(self) -> dict[int, crew.Duty]:
        """By trip."""
        return {trip: duty for key, duty in self.duties.items() for trip in self.review(key).trips}

    @cached_property
    def uncovered(self) -> dict[int, crew.Uncovered]:
        """By trip, each with the plan's reason and advice."""
        case = self.case
        listed = {replace(row, reason="", advice=""): row for row in self.plan.uncovered}
        trains = {dated(row.train, row.date) for row in listed}
        trips = {trip for train in trains for trip, _ in case.trips_of_train.get(train, ())}
        trips = {trip for trip in trips if uncovered_row(case, case.trips[trip]) in listed}
        if not self.legal or len(trips) != len(self.plan.uncovered):
            trips = set(case.due) - self.drivers.keys()
        rows = {trip: uncovered_row(case, case.trips[trip]) for trip in sorted(trips)}
        return {trip: listed.get(row, row) for trip, row in rows.items()}

    @cached_property
    def tallies(self) -> tuple[Tally, ...]:
        """One for each of the case's limits. With any, every duty has to be reviewed."""
        keys: dict[Date, list[str]] = {day: [] for day in self.case.days}
        for key, duty in self.duties.items():
            keys[self.frozen.date_of(duty)].append(key)
        return tallies(
            self.case.limits, (s for each in keys.items() for s in self.standings(*each))
        )

    def standings(self, day: Date, keys: Iterable[str]) -> list[crew.Standing]:
        """Those of a date's duties, and then of its depots. No limit holds for a closed duty."""
        if not (limits := self.case.limits_on(day)):
            return []
        reviews = [(self.duties[key], self.review(key)) for key in keys]
        measured = [(duty, r.measures) for duty, r in reviews if r.steps and not r.closed]
        own = (standing for _, review in reviews for standing in review.standings)
        return [*own, *depot_standings(limits, self.case.depots, measured, day)]

    @cached_property
    def changes(self) -> dict[str, int]:
        """Each duty's vehicle changes, unless its legs do not match the case."""
        sound = (key for key in self.duties if self.legal or self.review(key).steps)
        return {key: _changes(self.case, self.duties[key]) for key in sound}

    def unreviewed(self, keys: Iterable[str]) -> int:
        """How many of these `review` has yet to work out."""
        return sum(key not in self._reviews for key in keys)

    def review(self, key: str) -> crew.DutyReview:
        if key not in self._reviews:
            self._reviews[key] = crew.review_duty(self.case, self.duties[key])
        return self._reviews[key]

    def activities(self, key: str, day: int | None = None) -> list[Activity]:
        """Of a whole duty, or of one of its working days. A day duty has one, however late."""
        if key not in self._activities:
            self._activities[key] = activities(self.case, self.duties[key], self.uncovered)
        slept = self.duties[key].kind == "overnight"
        return [a for a in self._activities[key] if day in (None, a.day if slept else 1)]

    def worked(self, key: str) -> int:
        """How many of its activities are over at now, or part of a leg that has begun."""
        review = self.review(key)
        if not review.begun:
            return 0
        fixed = max(review.steps[review.begun - 1].end, self.case.now_on(self.duties[key].date))
        return sum(each.end + DAY * (each.day - 1) <= fixed for each in self.activities(key))


def _changes(case: crew.Case, duty: crew.Duty) -> int:
    """The measure `changes`, from the rows alone: a large plan's page cannot wait for reviews."""
    drives = (leg for leg in sorted(duty.legs, key=lambda leg: leg.day) if leg.activity == "drive")
    vehicles = pairwise((g.day, case.trains[train_key(g, duty.date)].vehicle) for g in drives)
    return sum(a != b and (a[0] == b[0] or duty.kind == "day") for a, b in vehicles)


def crew_plan(stored: StoredPlan) -> CrewPlan:
    if stored.case.planner != "crew":
        raise NotFoundError

    def read_case() -> CrewCase:
        return CrewCase.of(stored.case, store.read_frozen_case(stored))

    def read() -> CrewPlan:
        frozen = _frozen.get(store.case_key(stored), read_case)
        return CrewPlan(frozen, store.read_stored_plan(stored), stored.legal)

    return _shown.get(store.plan_key(stored), read)
