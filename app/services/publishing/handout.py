"""All that a plan's print-outs say beyond the plan and its case, which never change."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Self

from pydantic import TypeAdapter
from sqlalchemy.orm import Session

from app.models import StoredPlan
from app.services.publishing.lookup import publication_of
from app.services.rosters.lookup import crew_schedules
from app.services.rosters.schedules import Doing, Schedule


@dataclass(frozen=True)
class Handout:
    """`names` lead from the railway to the phase. A plan of no phase has no `dates`."""

    names: tuple[str, ...]
    dates: tuple[date, date] | None
    schedules: tuple[Schedule, ...]

    @classmethod
    def of(cls, stored: StoredPlan, schedules: list[Schedule]) -> Self:
        case = stored.case
        if phase := case.phase:
            names = phase.railway.name, phase.incident.name, phase.name
            return cls(names, (phase.starts_on, phase.ends_on), tuple(schedules))
        return cls((case.railway.name, case.name) if case.railway else (case.name,), None, ())

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = _ADAPTER.dump_python(self, mode="json", exclude_defaults=True)
        return data


_ADAPTER = TypeAdapter(Handout)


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
