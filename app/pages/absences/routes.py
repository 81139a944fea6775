"""A railway's absences, and what they leave without a driver."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy import func
from sqlalchemy.orm import Session

from app.core.i18n import _, ngettext
from app.core.paging import paginate
from app.models import Absence, Railway
from app.pages.absences.form import AbsenceForm, read_day
from app.pages.rosters.frame import title_of
from app.services.mending.losses import stretches_of
from app.services.mending.runs import mend, plan_to_cover
from app.services.railways.locking import lock_to_change
from app.services.railways.naming import CREWS
from app.services.rosters import absences
from app.services.rosters.absences import DateError
from app.services.rosters.dates import today
from app.services.rosters.lookup import members_of, rosters_of
from app.web.access import Dispatcher, Reader
from app.web.paths import TheAbsence, TheRailway
from app.web.replies import page, see_other
from app.web.requests import PageNumber, Posted, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter()
_PAGE_SIZE = 50


@router.get("/railways/{railway_id}/absences")
def show_absences(
    _user: Reader,
    session: Transaction,
    railway: TheRailway,
    number: PageNumber = 1,
    member: str = "",
    over: bool = False,
) -> Response:
    form = AbsenceForm(member=[member], first_day=today(railway).isoformat())
    return _page(session, railway, form, number=number, over=over)


def _page(
    session: Session,
    railway: Railway,
    form: AbsenceForm | None = None,
    status: int = 200,
    number: int = 1,
    over: bool = False,
    faults: Sequence[Fault] = (),
    **refused: object,
) -> Response:
    rosters, day = rosters_of(session, railway), today(railway)
    members = members_of(session, *rosters)
    holds = Absence.withdrawn_at.is_(None) & (func.coalesce(Absence.last_day, day) >= day)
    listed = absences.absences_of(railway).where(~holds if over else holds)
    return page(
        "absences/absences.html",
        status,
        railway=railway,
        here=absences.path_of(railway),
        form=form or AbsenceForm(first_day=day.isoformat()),
        kinds=[(kind.value, _(label)) for kind, label in absences.KINDS.items()],
        people={title_of(r): [m for m in members if m.roster_id == r.id] for r in rosters},
        rosters={roster.id: roster for roster in rosters},
        anyone=bool(members),
        crews=CREWS if len({roster.crew for roster in rosters}) > 1 else {},
        rows=paginate(session, listed, number, _PAGE_SIZE),
        over=over,
        stretches=stretches_of(session, railway),
        faults=faults,
        refused=refused,
    )


@router.post("/railways/{railway_id}/absences")
def add_absences(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    lock_to_change(session, railway)
    form = posted.read(AbsenceForm)
    people = form.people(members_of(session, *rosters_of(session, railway)))
    if not (spell := form.spell()):
        return _page(session, railway, form, 422)
    count = len(absences.add_absences(session, user, railway, people, spell))
    done = ngettext("%(num)s absence is recorded.", "%(num)s absences are recorded.", count)
    return see_other(absences.path_of(railway), done)


@router.post("/absences/{absence_id}/end")
def end_absence(
    user: Dispatcher, session: Transaction, absence: TheAbsence, posted: Posted
) -> Response:
    railway, typed = absences.railway_of(session, absence), posted.text("last_day")
    try:
        absences.end_absence(session, user, absence, read_day("last_day", typed))
    except DateError as error:
        text = _("%(member)s, last day: %(error)s", member=absence.member.title, error=str(error))
        return _page(session, railway, status=422, absence=absence.id, typed=typed, text=text)
    return see_other(absences.path_of(railway), _("Saved."))


@router.post("/absences/{absence_id}/withdraw")
def withdraw_absence(user: Dispatcher, session: Transaction, absence: TheAbsence) -> Response:
    absences.withdraw_absence(session, user, absence)
    path = absences.path_of(absences.railway_of(session, absence))
    return see_other(path, _("The absence is withdrawn."))


@router.post("/railways/{railway_id}/absences/mend")
def mend_stretch(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    lock_to_change(session, railway)
    offered = (each for each in stretches_of(session, railway) if each.can_be_mended)
    if not (stretch := next((s for s in offered if s.key == posted.text("stretch")), None)):
        text = _("What has nobody has changed while you had this page open. Look at it again.")
        return _page(session, railway, status=409, text=text)
    try:
        if posted.text("cover") and stretch.as_usual:
            return see_other(f"{plan_to_cover(session, user, stretch).path}/cover")
        return see_other(mend(session, user, stretch, posted.text("time_limit")).path)
    except BadInputError as error:
        return _page(session, railway, status=422, faults=error.faults)
