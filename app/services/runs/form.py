"""The run form as it was typed. Nothing is checked, so all can be shown again."""

import base64
import binascii
from collections.abc import Mapping
from typing import Self

from pydantic import BaseModel, Field

from app.core.i18n import N_
from app.models import Run
from app.services.rules.values import with_depots_renamed
from solver.crew import RULES, Case

UPLOAD, BASIC = "upload", "basic"
OFF, CHOSEN = "off", "chosen"
# A review may set these, and the form has a field for each.
TYPED_RULES = ("spare_days_percent", "cost_early_hour")
GOALS = {
    "fewest_crews": (
        N_("Fewest crews"),
        N_("The cheapest plan: fewest working days, rides and taxis."),
    ),
    "lighter_duties": (
        N_("Lighter duties"),
        N_("Use a few more crews, and share the work out evenly."),
    ),
    "least_change": (N_("Least change"), N_("Keep as much as possible of an earlier plan.")),
    "trade_offs": (
        N_("Trade-offs"),
        N_("Several plans to compare, from fewest crews to lightest duties."),
    ),
}


class TripLock(BaseModel):
    action: str = "assign"
    train: str = ""
    origin: str = ""
    duty: str = ""
    depot: str = ""
    # The duty's, or with only a depot the train's. Blank is every date.
    date: str = ""


class RunForm(BaseModel):
    """Every planner reads the first three fields, and the crew's the rest as well."""

    time_limit: str = ""
    seed: str = ""
    # Values in place of the case's own. For the crew they are a review's, and win over the rest.
    rules: dict[str, str] = {}

    goal: str = ""
    spare_days_percent: str = ""
    cost_early_hour: str = ""
    caps: dict[str, str] = {}
    # A stored plan's id, `UPLOAD`, `BASIC` for the basic plan, or blank.
    previous: str = ""
    # A browser cannot be given its files back, so they travel in hidden fields, in base64.
    uploads: list[tuple[str, str]] = []
    # These and `unavailable_duties` are keys, or names that stand for every date.
    keep: list[str] = []
    locks: list[TripLock] = []
    unavailable_duties: list[str] = Field(default=[], serialization_alias="unavailable_duty")
    unavailable_depots: list[str] = Field(default=[], serialization_alias="unavailable_depot")
    # Reviews fill in `rules` and the next two, unless `feedback` is `OFF` or they were `CHOSEN`.
    feedback: str = ""
    # Rows for the table of rejected duties, and the keys of unworkable ones that may come back.
    rejected: list[dict[str, str]] = []
    waived: list[str] = []
    # The soft limits are set aside, but for those that price overtime.
    hurried: bool = False

    def with_defaults(self, case: Case, reviewed: Mapping[str, str]) -> Self:
        """Blank settings take the values that a review gave them, or else the case's own."""
        blank = [name for name in ("goal", *TYPED_RULES) if not getattr(self, name)]
        values = {n: reviewed.get(n) or RULES[n].show(getattr(case.rules, n)) for n in blank}
        return self.model_copy(update=values)

    def uploaded_files(self) -> list[tuple[str, bytes]]:
        try:
            return [(name, base64.b64decode(data.encode())) for name, data in self.uploads]
        except binascii.Error:
            return []


def form_of_run(run: Run) -> RunForm:
    """To plan again from, and so with its depots as they are named today."""
    form = RunForm.model_validate(run.form)
    if not (railway := run.case.railway):
        return form
    today = railway.depot_today
    renamed = {
        "rules": with_depots_renamed(form.rules, railway.renamed_depots),
        "caps": {today(depot): days for depot, days in form.caps.items()},
        "locks": [lock.model_copy(update={"depot": today(lock.depot)}) for lock in form.locks],
        "unavailable_depots": list(map(today, form.unavailable_depots)),
        "rejected": [row | {"depot": today(row["depot"])} for row in form.rejected],
    }
    return form.model_copy(update=renamed)
