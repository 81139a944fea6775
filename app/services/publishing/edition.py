"""A plan as it is printed: one of its publications, or else a draft by today's attendance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.i18n.formats import day, moment
from app.models import Publication, StoredPlan
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.states import State
from app.services.publishing.fitness import fitness_of
from app.services.publishing.handout import Handout, bare, read_handout
from app.services.publishing.lookup import publication_of, replaced_dates
from app.services.publishing.recheck import OTHER_INPUT
from app.services.rosters.almanac import almanac_of
from app.services.rosters.lookup import crew_schedules
from app.services.rosters.schedules import Schedule
from solver import crew
from solver.crew.dates import Date


@dataclass(frozen=True)
class Edition:
    """With a `depot`, it leaves out the others' duties and crew members.

    With a `date`, it leaves out the duties that begin on the others, and their trips. A later plan
    has `replaced` the duties that begin on some dates, so those are left out unless asked for.
    """

    stored: StoredPlan
    shown: CrewPlan
    handout: Handout
    publication: Publication | None
    depot: str = ""
    date: Date = None
    replaced: frozenset[Date] = frozenset()

    def for_depot(self, depot: str) -> Self:
        return replace(self, depot=depot)

    def for_date(self, date: Date) -> Self:
        return replace(self, date=date)

    def _has(self, duty: crew.Duty | crew.BasicDuty) -> bool:
        on_date = duty.date == self.date if self.date else duty.date not in self.replaced
        return on_date and self.depot in ("", duty.depot)

    @property
    def depots(self) -> list[str]:
        named = (*self.shown.case.depots, *(one.depot for one in self.shown.duties.values()))
        return [self.depot] if self.depot else list(dict.fromkeys(named))

    @property
    def duties(self) -> list[crew.Duty]:
        return [duty for duty in self.shown.duties.values() if self._has(duty)]

    @property
    def suspended(self) -> list[crew.BasicDuty]:
        return [one for one in self.shown.suspended.values() if self._has(one)]

    @property
    def schedules(self) -> list[Schedule]:
        return [one for one in self.handout.schedules if self.depot in ("", one.depot)]

    @property
    def uncovered(self) -> Sequence[crew.Uncovered]:
        trips: Sequence[crew.Uncovered] = self.shown.plan.uncovered
        if (today := self.handout.uncovered) is not None:
            explained = {bare(trip): trip for trip in trips}
            trips = [explained.get(trip) or replace(trip, reason=OTHER_INPUT) for trip in today]
        return [trip for trip in trips if self.date in (None, trip.date)]

    @property
    def state(self) -> State:
        if self.publication is None:
            return State.DRAFT
        gone = self.publication.superseded_at or self.date in self.replaced
        return State.SUPERSEDED if gone else State.PUBLISHED

    @property
    def warning(self) -> str:
        """On every page that nobody may work by."""
        if self.state is State.PUBLISHED:
            return ""
        return _("SUPERSEDED: do not use") if self.publication else _("DRAFT: not published")

    @property
    def dates(self) -> str:
        own = [each for each in self.shown.frozen.planned if each]
        if not (dates := [self.date] if self.date else self.handout.dates or own):
            return ""
        first, last = dates[0], dates[-1]
        if first == last and self.shown.case.dates:
            return day(first)
        return _("%(first)s to %(last)s", first=day(first), last=day(last))

    @property
    def origin(self) -> str:
        """Enough to tell which of two sheets is the newer."""
        parts = [_("Plan %(id)s", id=self.stored.id)]
        if issue := self.publication:
            time = moment(issue.created_at)
            parts.append(_("Publication %(number)s of %(time)s", number=issue.number, time=time))
        if self.stored.case.synthetic:
            parts.append(_("Synthetic demo"))
        return " / ".join(parts)

    def file_name(self, kind: str, subject: str | None = None) -> str:
        """What tells files apart comes first, since a long name is cut."""
        state = "" if self.state is State.PUBLISHED else self.state.label
        what = str(self.date or ""), self.depot, subject
        parts = (state, kind, *what, str(self.stored.id), self.handout.names[-1])
        return " ".join(filter(None, parts))


def edition_of(session: Session, stored: StoredPlan, number: int | None = None) -> Edition | None:
    """The plan's latest publication, unless `number` names another. None if it has no such one."""
    shown = crew_plan(stored)
    if publication := publication_of(session, stored, number):
        almanac = almanac_of(session, found(stored.case.phase).basic_plan)
        replaced = replaced_dates(almanac, publication)
        return Edition(
            stored, shown, read_handout(publication.handout), publication, replaced=replaced
        )
    if number:
        return None
    return Edition(
        stored,
        shown,
        Handout.of(fitness_of(session, stored), crew_schedules(session, stored)),
        None,
    )
