"""What a view of a plan shows. All of it is in the address, so Back and bookmarks work."""

import datetime
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Depends
from sqlalchemy.orm import Session

from app.core.i18n import language
from app.core.i18n.formats import on_date
from app.models import StoredPlan
from app.pages.crew.problems import Problem, checklist, one_limit
from app.printing.diagrams.axis import FITTING_WIDTH, Axis
from app.printing.diagrams.of_plan import plan_axis
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.plan_dates import PlanDate, plan_on
from app.services.plans.store import plan_key
from app.services.reviews.marks import Marks, marks
from solver.crew import BasicDuty, Duty
from solver.crew.dates import dated

_REVIEWED_AT_ONCE = 200


@dataclass(frozen=True)
class Choices:
    """`duty` is a key or, with a `date`, a name."""

    depot: str = ""
    problem: str = ""
    duty: str = ""
    line: str = ""
    zoom: str = ""
    date: datetime.date | None = None

    def query(self, **changes: object) -> str:
        given = {key: value for key, value in (vars(self) | changes).items() if value}
        return f"?{urlencode(given)}" if given else ""


Chosen = Annotated[Choices, Depends()]


def chosen_date(shown: CrewPlan, choices: Choices) -> tuple[PlanDate, Choices]:
    """The date to show, and the choices with that and the duty's key. A duty brings its date."""
    key, day = choices.duty, plan_on(shown, choices.date)
    keys = (key, dated(key, day.date)) if key else ()
    crews = (shown.duties.get(each) or shown.suspended.get(each) for each in keys)
    if crew := next(filter(None, crews), None):
        key = crew.key
        if not (choices.date and key in day.carried):
            day = plan_on(shown, shown.frozen.date_of(crew))
    return day, replace(choices, duty=key, date=day.date)


@dataclass(frozen=True)
class Selection:
    stored: StoredPlan
    day: PlanDate
    marks: Marks
    choices: Choices
    # What needs every duty's review is left for the page to fetch once it can be used.
    brief: bool = False

    @staticmethod
    def of(session: Session, stored: StoredPlan, choices: Choices) -> "Selection":
        day, choices = chosen_date(crew_plan(stored), choices)
        brief = day.shown.unreviewed(day.at_work) > _REVIEWED_AT_ONCE and not choices.problem
        return Selection(stored, day, marks(session, stored), choices, brief)

    @property
    def shown(self) -> CrewPlan:
        return self.day.shown

    @cached_property
    def problems(self) -> dict[str, Problem]:
        depot = self.choices.depot
        listed = checklist(self.stored, self.day, self.marks, depot, self.brief)
        return listed | one_limit(self.day, self.choices.problem, depot)

    @cached_property
    def axis(self) -> Axis:
        axis = plan_axis(self.shown)
        return replace(axis, width=FITTING_WIDTH) if self.choices.zoom == "day" else axis

    @cached_property
    def depots(self) -> list[str]:
        worked = (duty.depot for duty in self.shown.duties.values())
        return list(dict.fromkeys([*self.shown.case.depots, *worked]))

    @cached_property
    def duties(self) -> list[Duty]:
        """Each depot's own of the date, and then those that it has from the eve."""
        passing = (duty for duty in self.day.at_work.values() if self._passes(duty))
        return sorted(passing, key=lambda duty: self.depots.index(duty.depot))

    @cached_property
    def suspended(self) -> list[BasicDuty]:
        return [basic for basic in self.day.suspended.values() if self._passes(basic)]

    def name_of(self, duty: Duty) -> str:
        """With its date, unless that is the one shown."""
        return duty.name if duty.date == self.day.date else on_date(duty.name, duty.date)

    def drawing_key(self, duty: Duty) -> Hashable:
        """All that the duty's row of the chart depends on."""
        commented = frozenset(self.marks[duty.key].legs)
        return plan_key(self.stored), duty.key, self.axis, commented, language()

    @property
    def limits_key(self) -> Hashable:
        """All that the table of the plan's limits depends on."""
        return "limits", plan_key(self.stored), self.day.date, language()

    def _passes(self, duty: Duty | BasicDuty) -> bool:
        depot, key = self.choices.depot, self.choices.problem
        if depot not in ("", duty.depot):
            return False
        if key == "uncovered":
            # The crews who are free are the likeliest to take an uncovered trip.
            return isinstance(duty, BasicDuty)
        return not key or (key in self.problems and duty.key in self.problems[key].duties)

    @cached_property
    def place(self) -> int | None:
        """Of the chosen duty among those that pass the filters."""
        names = [duty.key for duty in self.duties]
        return names.index(self.choices.duty) if self.choices.duty in names else None

    @property
    def before(self) -> Duty | None:
        return self.duties[self.place - 1] if self.place else None

    @property
    def after(self) -> Duty | None:
        place = 0 if self.place is None else self.place + 1
        return self.duties[place] if place < len(self.duties) else None
