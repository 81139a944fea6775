"""The form on an incident's page that planning from now begins with."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.i18n.formats import short_day
from app.models import BasicPlan, Incident, Replan, User
from app.services.incidents.lookup import phases_in
from app.services.railways.clock import server_zone
from app.services.railways.lookup import basic_plans_of
from app.services.railways.naming import form_fault
from app.services.replanning.days import Day, days_around
from app.services.replanning.lookup import calls_of, replans_in
from app.services.replanning.opening import Opening, open_board, refuse_going_back, usual_moment
from app.services.replanning.uploads import TODAYS_TIMETABLE, upload_fields
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR
from app.services.uploads.flow import Files, begin
from solver.errors import BadInputError, Fault

FIELDS = ("moment", "offered", "basic_plan", "tomorrow")


@dataclass(frozen=True)
class OpeningForm:
    """`offered` is the moment that the form came with. Sent back as it is, it follows the clock."""

    incident: Incident
    basics: Sequence[BasicPlan]
    basic: BasicPlan
    moment: str
    offered: str
    reopens: bool
    days: tuple[Day, Day]
    faults: Sequence[Fault] = ()

    @property
    def zone(self) -> str:
        return self.incident.railway.time_zone or server_zone()

    def send(self, session: Session, user: User, files: Files) -> str:
        """The address of the board, or of the files' preview. Raise `BadInputError`."""
        if (moment := _read_moment(self.moment)) is None:
            message = _("is not a date with a time, such as 2026-03-03 14:10")
            raise BadInputError([form_fault(_("Plan from"), message, self.moment)])
        incident, opening = self.incident, Opening(self.incident, self.basic, moment, self.reopens)
        if not files:
            return open_board(session, user, opening).path
        refuse_going_back(session, incident, self.basic.crew, moment)
        title = _("Today’s timetable: %(day)s", day=short_day(self.days[0].date))
        place = title, incident.path, incident.railway_id
        fields = upload_fields(opening, usual=self.moment == self.offered)
        return begin(session, user, TODAYS_TIMETABLE, files, *place, fields).path


def opening_form(
    session: Session, incident: Incident, typed: Mapping[str, str]
) -> OpeningForm | None:
    """None while the railway has no basic plan with duties."""
    basics = [b for b in basic_plans_of(session, incident.railway) if b.counts.get("basic_duties")]
    if not basics:
        return None
    used = [phase.basic_plan for phase in phases_in(session, incident)]
    chosen = [basic for basic in basics if str(basic.id) == typed.get("basic_plan")]
    basic = next(one for one in (*chosen, *used, *basics) if one in basics)
    usual = usual_moment(session, incident, basic.crew)
    offered, text = usual.isoformat(timespec="minutes"), typed.get("moment", "")
    if text == typed.get("offered", ""):
        text = offered
    days = days_around(session, basic, _read_moment(text) or usual)
    reopens = typed.get("tomorrow") == "normal"
    return OpeningForm(incident, basics, basic, text, offered, reopens, days)


def with_calls_to_make(session: Session, incident: Incident) -> list[tuple[Replan, int | None]]:
    """Its plannings, newest first. Only the last list of each kind of crews has calls to count."""
    found: list[tuple[Replan, int | None]] = []
    counted = set[str]()
    for replan in replans_in(session, incident):
        untold = None
        if replan.publication and replan.crew not in counted:
            counted.add(replan.crew)
            untold = sum(not call.told_at for call in calls_of(session, replan).values())
        found.append((replan, untold))
    return found


def _read_moment(text: str) -> datetime | None:
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        if ":" in text and moment.tzinfo is None and FIRST_YEAR <= moment.year <= LAST_YEAR:
            return moment.replace(second=0, microsecond=0)
    return None
