"""The crew planner's run form as it was typed. Nothing is checked, so all can be shown again."""

import base64
import binascii
from itertools import zip_longest
from typing import Self

from pydantic import BaseModel

from app.i18n import N_
from app.web.requests import Submission
from solver.crew import RULES, Case

UPLOAD, BASIC = "upload", "basic"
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


class RunForm(BaseModel):
    """`previous` is a stored plan's id, `UPLOAD`, `BASIC` for the basic plan, or blank."""

    goal: str = ""
    spare_days_percent: str = ""
    cost_early_hour: str = ""
    caps: dict[str, str] = {}
    previous: str = ""
    # A browser cannot be given its files back, so they travel in hidden fields, in base64.
    uploads: list[tuple[str, str]] = []
    keep: list[str] = []
    locks: list[TripLock] = []
    unavailable_duties: list[str] = []
    unavailable_depots: list[str] = []
    time_limit: str = ""
    seed: str = ""
    # Feedback from a review, which the page has no fields for: overrides that win over the rest,
    # and rows for the table of rejected duties. `feedback_of` is a run to take both from.
    rules: dict[str, str] = {}
    rejected: list[dict[str, str]] = []
    feedback_of: str = ""

    @classmethod
    def from_submission(cls, posted: Submission) -> Self:
        chosen = posted.files.get("plan_files", [])
        uploads = [(name, base64.b64encode(data).decode()) for name, data in chosen]
        previous = posted.text("previous")
        if previous == UPLOAD and not uploads:
            uploads = [(name, data) for name, data in _rows(posted, "upload_name", "upload_data")]
        locks = [
            TripLock(action=action, train=train, origin=origin, duty=duty, depot=depot)
            for action, train, origin, duty, depot in _rows(
                posted, "lock_action", "lock_train", "lock_from", "lock_duty", "lock_depot"
            )
            if train or origin or duty or depot
        ]
        return cls(
            goal=posted.text("goal"),
            spare_days_percent=posted.text("spare_days_percent"),
            cost_early_hour=posted.text("cost_early_hour"),
            caps={depot: days for depot, days in _rows(posted, "cap_depot", "cap_days") if days},
            previous=previous,
            uploads=uploads if previous == UPLOAD else [],
            keep=posted.fields.get("keep", []),
            locks=locks,
            unavailable_duties=posted.fields.get("unavailable_duty", []),
            unavailable_depots=posted.fields.get("unavailable_depot", []),
            time_limit=posted.text("time_limit"),
            seed=posted.text("seed"),
            feedback_of=posted.text("feedback_of"),
        )

    def with_defaults(self, case: Case) -> Self:
        """Blank settings take the case's own."""
        names = ("goal", "spare_days_percent", "cost_early_hour")
        blank = [name for name in names if not getattr(self, name)]
        return self.model_copy(update={n: RULES[n].show(getattr(case.rules, n)) for n in blank})

    def uploaded_files(self) -> list[tuple[str, bytes]]:
        try:
            return [(name, base64.b64decode(data.encode())) for name, data in self.uploads]
        except binascii.Error:
            return []


def _rows(posted: Submission, *names: str) -> list[list[str]]:
    columns = (posted.fields.get(name, []) for name in names)
    return [[cell.strip() for cell in row] for row in zip_longest(*columns, fillvalue="")]
