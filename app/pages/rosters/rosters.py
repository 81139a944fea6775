"""A railway's rosters: the list, and each one's settings."""

from fastapi import APIRouter, Response
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import Attendance, BasicPlan, CrewMember, Railway, Roster
from app.pages.rosters.frame import HeldRoster, TheRoster, roster_page
from app.pages.rosters.settings import SettingsForm, suggested
from app.services.accounts.edits import Edit
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_plans_of, depots_of
from app.services.railways.naming import CREWS
from app.services.rosters.changes import edit_key, note
from app.services.rosters.dates import today
from app.services.rosters.lookup import rosters_of
from app.web.access import Dispatcher, Reader
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction

router = APIRouter()


@router.get("/railways/{railway_id}/rosters")
def list_rosters(user: Reader, session: Transaction, railway: TheRailway) -> Response:
    return _list_page(session, railway)


def _list_page(session: Session, railway: Railway, form: SettingsForm | None = None) -> Response:
    rosters, plans = rosters_of(session, railway), _with_duties(session, railway)
    depots, taken = list(depots_of(railway)), {(each.depot, each.crew) for each in rosters}
    lacking = [d for d in depots if any((d, plan.crew) not in taken for plan in plans)]
    free = [plan for plan in plans if lacking and (lacking[0], plan.crew) not in taken]
    sizes = (
        select(CrewMember.roster_id, func.count(CrewMember.id.distinct()), func.max(Attendance.day))
        .outerjoin(Attendance)
        .where(CrewMember.roster_id.in_([each.id for each in rosters]))
        .group_by(CrewMember.roster_id)
    )
    return page(
        "rosters/list.html",
        422 if form else 200,
        railway=railway,
        rosters=rosters,
        sizes={roster: (members, last) for roster, members, last in session.execute(sizes)},
        crews=CREWS,
        plans=plans,
        depots=depots,
        lacking=lacking,
        form=form or suggested(free, today().replace(day=1), next(iter(lacking), "")),
    )


def _with_duties(session: Session, railway: Railway) -> list[BasicPlan]:
    return [plan for plan in basic_plans_of(session, railway) if plan.counts.get("basic_duties")]


@router.post("/railways/{railway_id}/rosters")
def add_roster(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    form = posted.read(SettingsForm)
    lock_to_change(session, railway)
    chosen = form.read(_with_duties(session, railway))
    taken = {(each.depot, each.crew) for each in rosters_of(session, railway)}
    if form.depot not in depots_of(railway):
        form.errors["depot"] = _("Choose one of the railway’s depots.")
    elif chosen and (form.depot, chosen[0].crew) in taken:
        form.errors["depot"] = _("This depot already has a roster for that crew.")
    if form.errors or not chosen:
        return _list_page(session, railway, form)
    roster = Roster(railway=railway, depot=form.depot, crew=chosen[0].crew)
    roster.basic_plan, roster.holiday_plan, roster.starts_on = chosen
    session.add(roster)
    session.flush()
    note(session, user, roster, N_("Added a roster"))
    return see_other(roster.path)


@router.get("/rosters/{roster_id}/settings")
def show_settings(user: Reader, session: Transaction, roster: TheRoster) -> Response:
    edit = Edit.begin(session, edit_key(roster, "settings"))
    session.refresh(roster)
    return _settings_page(session, roster, SettingsForm.of(roster), edit, 200)


def _settings_page(
    session: Session, roster: Roster, form: SettingsForm, edit: Edit, status: int
) -> Response:
    plans = _choices(session, roster)
    return roster_page(roster, "settings.html", status, form=form, edit=edit, plans=plans)


def _choices(session: Session, roster: Roster) -> list[BasicPlan]:
    """Its own plans stay among them, even once they are archived."""
    plans = (roster.basic_plan, roster.holiday_plan, *_with_duties(session, roster.railway))
    return [plan for plan in dict.fromkeys(plans) if plan and plan.crew == roster.crew]


@router.post("/rosters/{roster_id}/settings")
def save_settings(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    form = posted.read(SettingsForm)
    edit = Edit.resume(session, edit_key(roster, "settings"), posted.edit_version)
    chosen = form.read(_choices(session, roster))
    if edit.conflict or not chosen:
        return _settings_page(session, roster, form, edit, 409 if edit.conflict else 422)
    roster.basic_plan, roster.holiday_plan, roster.starts_on = chosen
    note(session, user, roster, N_("Changed a roster’s settings"), "", "settings")
    return see_other(f"{roster.path}/settings", _("Saved."))


@router.post("/rosters/{roster_id}/delete")
def delete_roster(user: Dispatcher, session: Transaction, roster: HeldRoster) -> Response:
    note(session, user, roster, N_("Deleted a roster"))
    path = f"{roster.railway.path}/rosters"
    session.execute(delete(Roster).filter_by(id=roster.id))
    return see_other(path, _("The roster is deleted."))
