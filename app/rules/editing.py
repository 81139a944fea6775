"""The admin's form for a railway's rules, or one depot's."""

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Admin
from app.i18n import _
from app.railways.models import Railway
from app.railways.service import depots_of
from app.rules import service
from app.rules.changes import Change, changes
from app.rules.draft import Draft
from app.rules.impact import Impact, impacts
from app.rules.models import RuleVersion
from app.rules.presets import STANDING
from app.rules.saving import Hold, fill, hold, known_depot, refuse_archived, version_number
from app.rules.values import for_depots
from app.web.pages import page, see_other
from app.web.requests import Id, Posted, Transaction, found

router = APIRouter()


@router.get("/railways/{railway_id}/rules/edit")
def show_form(_user: Admin, session: Transaction, railway_id: Id, depot: str = "") -> Response:
    railway = found(session.get(Railway, railway_id))
    current = service.current_version(session, railway_id)
    return _form(session, railway, current, _draft(railway, current, depot), Hold())


@router.post("/railways/{railway_id}/rules/preview")
def preview(
    _user: Admin, session: Transaction, railway_id: Id, posted: Posted, depot: str = ""
) -> Response:
    railway = found(session.get(Railway, railway_id))
    current = service.current_version(session, railway_id)
    draft = fill(_draft(railway, current, depot), posted, {})
    return page("rules/preview.html", draft=draft, impacts=_impacts(session, railway, draft))


@router.post("/railways/{railway_id}/rules/edit")
def save(
    user: Admin, session: Transaction, railway_id: Id, posted: Posted, depot: str = ""
) -> Response:
    railway = found(session.get(Railway, railway_id))
    current = service.lock_rules(session, railway_id)
    draft = fill(_draft(railway, current, depot), posted, STANDING)
    base = version_number(posted.text("base"))
    if current and base != current.number:
        began = service.values_of(service.numbered_version(session, railway_id, base))
        return _form(session, railway, current, draft, Hold(409), changes(began, current.values))
    if held := hold(draft, posted, changed=draft.values != draft.saved):
        return _form(session, railway, current, draft, held)
    version = service.save_version(session, railway_id, draft.values, user, draft.reason)
    notice = _("Saved as version %(number)s. New runs use it.", number=version.number)
    return see_other(f"{railway.path}/rules", notice)


def _draft(railway: Railway, current: RuleVersion | None, depot: str) -> Draft:
    refuse_archived(railway.archived)
    depots = depots_of(railway)
    saved = for_depots(service.values_of(current), depots)
    return Draft(depots, known_depot(depot, depots), saved)


def _impacts(session: Session, railway: Railway, draft: Draft) -> list[Impact]:
    return impacts(session, railway, draft.saved, draft.values) if draft.changes else []


def _form(
    session: Session,
    railway: Railway,
    current: RuleVersion | None,
    draft: Draft,
    held: Hold,
    theirs: list[Change] | None = None,
) -> Response:
    """`theirs` is what was saved while the form was open."""
    return page(
        "rules/edit.html",
        held.status,
        railway=railway,
        current=current,
        draft=draft,
        held=held,
        theirs=theirs,
        presets=STANDING,
        impacts=_impacts(session, railway, draft),
    )
