"""All that a plan's print-outs say beyond the plan and its case, which never change."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

from pydantic import TypeAdapter
from sqlalchemy.orm import Session

from app.models import StoredPlan
from app.services.plans.store import read_stored_plan
from app.services.publishing.fitness import Fitness
from app.services.publishing.lookup import publication_of
from app.services.rosters.lookup import crew_schedules
from app.services.rosters.schedules import Doing, Schedule
from solver.crew import Uncovered


@dataclass(frozen=True)
class Handout:
    """`names` lead from the railway to the phase. A plan of no phase has no `dates`.

    `uncovered` are the trips with no driver, if a later input made them other than the plan's own.
    """

    names: tuple[str, ...]
    dates: tuple[date, date] | None
    schedules: tuple[Schedule, ...]
    uncovered: tuple[Uncovered, ...] | None = None

    @classmethod
    def of(cls, fitness: Fitness, schedules: list[Schedule]) -> Self:
        case, uncovered = fitness.plan.case, _uncovered(fitness)
        if phase := case.phase:
            names = phase.railway.name, phase.incident.name, *[phase.name] * (not case.later_phases)
            dates = case.first_date or phase.starts_on, case.last_date or phase.ends_on
            return cls(names, dates, tuple(schedules), uncovered)
        own = (case.railway.name, case.name) if case.railway else (case.name,)
        return cls(own, None, (), uncovered)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = _ADAPTER.dump_python(self, mode="json", exclude_defaults=True)
        return data


_ADAPTER = TypeAdapter(Handout)


def _uncovered(fitness: Fitness) -> tuple[Uncovered, ...] | None:
    """The trips of a plan that no longer fits its timetable cannot be told."""
    if fitness.current or not fitness.legal:
        return None
    now, then = fitness.today.trips, read_stored_plan(fitness.plan).uncovered
    return None if {*map(bare, now)} == {*map(bare, then)} else tuple(map(bare, now))


def bare(trip: Uncovered) -> Uncovered:
    return replace(trip, reason="", advice="")


def read_handout(data: dict[str, Any]) -> Handout:
    return _ADAPTER.validate_python(data)


def worked_dates(session: Session, stored: StoredPlan) -> list[tuple[date, str, str, int]]:
    """The date, the temporary duty, the crew member's number, and which day of the duty it is.

    They are as on the notices, if the plan was published.
    """
    issue = publication_of(session, stored)
    told = read_handout(issue.handout).schedules if issue else crew_schedules(session, stored)
    return sorted(
        (day.day, day.duty, schedule.number, day.number)
        for schedule in told
        for day in schedule.days
        if day.doing is Doing.DUTY
    )
