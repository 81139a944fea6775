"""An incident date by date: what runs, which plan is in force, and which is on its way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from sqlalchemy.orm import Session

from app.models import Phase, Publication, StoredPlan, TimetableVersion
from app.services.incidents.lookup import timetable_on, timetables_by_phase
from app.services.incidents.spans import LONGEST_SPAN, Span, incident_dates, next_span
from app.services.plans.of_phases import newest_plans
from app.services.plans.states import State, states
from app.services.publishing.fitness import Fitness, fitness_by_plan
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.dates import today


@dataclass(frozen=True)
class Stretch:
    """Dates in a row that are alike in all this. `draft` is newer than the `publication`."""

    dates: list[date]
    phase: Phase
    timetable: TimetableVersion | None
    publication: Publication | None
    draft: StoredPlan | None
    over: bool

    @property
    def span(self) -> Span:
        return Span(self.phase, self.dates[0], self.dates[:LONGEST_SPAN][-1])


@dataclass(frozen=True)
class CrewDates:
    """The dates of one kind of crews. `next` is what is to be planned, if anything is."""

    name: str
    stretches: list[Stretch]
    next: Span
    fitness: dict[int, Fitness]
    states: dict[int, State]

    @property
    def count(self) -> int:
        return sum(len(each.dates) for each in self.stretches)

    @property
    def published(self) -> int:
        return sum(len(each.dates) for each in self.stretches if each.publication)


def dates_by_crews(session: Session, phases: Sequence[Phase]) -> list[CrewDates]:
    """`phases` are one incident's."""
    versions, newest = timetables_by_phase(session, phases), newest_plans(session, phases)
    known = states(session, [plan.id for plan in newest.values()])
    issued = State.PUBLISHED, State.SUPERSEDED
    drafts = {phase: plan for phase, plan in newest.items() if known[plan.id] not in issued}
    found, seen = [], set[Phase]()
    for phase in (phase for phase in phases if not phase.archived):
        if phase not in seen:
            almanac = almanac_of(session, phase.basic_plan)
            seen.update(almanac.phases)
            stretches = list(_stretches(almanac, phase, versions, drafts))
            plans = [s.publication.plan for s in stretches if s.publication]
            fitness = fitness_by_plan(session, [*plans, *(s.draft for s in stretches if s.draft)])
            name = " / ".join(dict.fromkeys((almanac.weekday.name, almanac.holiday.name)))
            found.append(CrewDates(name, stretches, next_span(almanac, phase), fitness, known))
    return found


def _stretches(
    almanac: Almanac,
    first: Phase,
    versions: dict[int, list[TimetableVersion]],
    drafts: dict[int, StoredPlan],
) -> Iterator[Stretch]:
    now = today(first.railway)

    def on(day: date) -> Stretch | None:
        if (phase := almanac.phase_on(day)) is None or phase.id not in versions:
            return None
        publication, draft = almanac.publication_on(day), drafts.get(phase.id)
        if draft and (
            day not in (draft.case.own_dates or [day])
            or (publication and publication.plan_id > draft.id)
        ):
            draft = None
        timetable = timetable_on(versions[phase.id], day, almanac.is_holiday(day))
        return Stretch([], phase, timetable, publication, draft, day < now)

    for stretch, dates in groupby(incident_dates(almanac, first), on):
        if stretch:
            yield replace(stretch, dates=list(dates))
