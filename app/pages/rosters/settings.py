"""The form that ties a roster to its basic plans and to the calendar."""

from collections.abc import Sequence
from datetime import date
from typing import Self

from pydantic import BaseModel

from app.core.i18n import _
from app.models import BasicPlan, Days, Roster
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR
from solver.tables.cells import CellError, parse_date


class SettingsForm(BaseModel):
    """As typed. `errors` are by field."""

    basic_plan: str = ""
    holiday_plan: str = ""
    starts_on: str = ""
    depot: str = ""
    errors: dict[str, str] = {}

    @classmethod
    def of(cls, roster: Roster) -> Self:
        holiday = str(roster.holiday_plan_id or "")
        basic, day = str(roster.basic_plan_id), roster.starts_on.isoformat()
        return cls(basic_plan=basic, holiday_plan=holiday, starts_on=day, depot=roster.depot)

    def read(self, plans: Sequence[BasicPlan]) -> tuple[BasicPlan, BasicPlan | None, date] | None:
        """None if there are errors. `plans` are those to choose from."""
        by_id = {str(plan.id): plan for plan in plans}
        basic, holiday = by_id.get(self.basic_plan), by_id.get(self.holiday_plan)
        if basic is None:
            self.errors["basic_plan"] = _("Choose one of the railway’s basic plans.")
        if self.holiday_plan and (holiday is None or holiday is basic):
            self.errors["holiday_plan"] = _("Choose another of the railway’s basic plans, or none.")
        elif basic and holiday and holiday.crew != basic.crew:
            self.errors["holiday_plan"] = _(
                "One basic plan is for drivers, and one for conductors."
            )
        starts_on = self._date()
        return None if self.errors or not (basic and starts_on) else (basic, holiday, starts_on)

    def _date(self) -> date | None:
        try:
            day = parse_date(self.starts_on)
        except CellError:
            day = None
        if day is None or not FIRST_YEAR <= day.year <= LAST_YEAR:
            self.errors["starts_on"] = _("Give a date, such as 2026-09-01.")
        return day


def suggested(plans: Sequence[BasicPlan], month: date, depot: str) -> SettingsForm:
    basic = next((plan for plan in plans if plan.days != Days.HOLIDAY), None)
    twins = (p for p in plans if basic and p.days == Days.HOLIDAY and p.crew == basic.crew)
    usual, holiday = (str(plan.id) if plan else "" for plan in (basic, next(twins, None)))
    return SettingsForm(basic_plan=usual, holiday_plan=holiday, starts_on=str(month), depot=depot)
