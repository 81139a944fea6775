"""The admin's form for a railway's rules, or one depot's."""

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Railway, RuleVersion
from app.pages.rules.draft import Draft
from app.pages.rules.saving import Hold, fill, hold, known_depot, refuse_archived, version_number
from app.services.railways.lookup import depots_of
from app.services.rules import store
from app.services.rules.changes import Change, changes
from app.services.rules.presets import NORMAL
from app.services.rules.values import for_depots
from app.services.upkeep.rule_impact import Impact, impacts
from app.web.access import Admin
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction

router = APIRouter()


@router.get("/railways/{railway_id}/rules/edit")
def show_form(_user: Admin, session: Transaction, railway: TheRailway, depot: str = "") -> Response:
    current = store.current_version(session, railway.id)
    return _form(session, railway, current, _draft(railway, current, depot), Hold())


@router.post("/railways/{railway_id}/rules/preview")
def preview(
    _user: Admin, session: Transaction, railway: TheRailway, posted: Posted, depot: str = ""
) -> Response:
    current = store.current_version(session, railway.id)
    draft = fill(_draft(railway, current, depot), posted, {})
    return page("rules/preview.html", draft=draft, impacts=_impacts(session, railway, draft))


@router.post("/railways/{railway_id}/rules/edit")
def save(
    user: Admin, session: Transaction, railway: TheRailway, posted: Posted, depot: str = ""
) -> Response:
    current = store.lock_rules(session, railway.id)
    draft = fill(_draft(railway, current, depot), posted, NORMAL)
    base = version_number(posted.text("base"))
    if current and base != current.number:
        began = store.values_of(store.numbered_version(session, railway.id, base))
        return _form(session, railway, current, draft, Hold(409), changes(began, current.values))
    if held := hold(draft, posted, changed=draft.values != draft.saved):
        return _form(session, railway, current, draft, held)
    version = store.save_version(session, railway.id, draft.values, user, draft.reason)
    notice = _("Saved as version %(number)s. New runs use it.", number=version.number)
    return see_other(f"{railway.path}/rules", notice)


def _draft(railway: Railway, current: RuleVersion | None, depot: str) -> Draft:
    refuse_archived(railway.archived)
    depots = depots_of(railway)
    saved = for_depots(store.values_of(current), depots)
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
        presets=NORMAL,
        impacts=_impacts(session, railway, draft),
    )
