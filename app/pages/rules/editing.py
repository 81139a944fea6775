"""The admin's form for a railway's rules and limits, or one depot's."""

from collections.abc import Iterable
from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Railway, RuleVersion
from app.pages.rules.draft import Draft
from app.pages.rules.limit_draft import LimitDraft
from app.pages.rules.saving import Hold, fill, hold, known_depot, refuse_archived, version_number
from app.pages.rules.spreads import Spreads
from app.services.railways.lookup import depots_of
from app.services.rules import store
from app.services.rules.changes import Differences, differences
from app.services.rules.presets import NORMAL
from app.services.rules.values import Values
from app.services.upkeep.current_plans import current_plans
from app.services.upkeep.limit_checks import limit_faults
from app.services.upkeep.rule_impact import Impact, impacts
from app.web.access import Admin
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.crew import Limit

router = APIRouter()


@router.get("/railways/{railway_id}/rules/edit")
def show_form(_user: Admin, session: Transaction, railway: TheRailway, depot: str = "") -> Response:
    current = store.current_version(session, railway.id)
    return _form(session, railway, current, _draft(session, railway, current, depot), Hold())


def open_draft(
    session: Session, railway: Railway, values: Values, limits: Iterable[Limit], reason: str = ""
) -> Response:
    """The form and its preview, with these on top of what is in force. Nothing is saved.

    `values` are by `RULE` or `RULE@DEPOT`.
    """
    current = store.current_version(session, railway.id)
    draft = _draft(session, railway, current, "", limits)
    draft.propose(values)
    draft.reason = reason
    return _form(session, railway, current, draft, Hold())


@router.post("/railways/{railway_id}/rules/preview")
def preview(
    _user: Admin,
    session: Transaction,
    railway: TheRailway,
    posted: Posted,
    depot: str = "",
    part: str = "",
) -> Response:
    """The `limits` part checks no plan, so it can keep up with the typing."""
    current = store.current_version(session, railway.id)
    draft = fill(_draft(session, railway, current, depot), posted, {})
    if part == "limits":
        spreads = _spreads(session, railway, draft)
        return page("rules/limits_typed.html", draft=draft, spreads=spreads)
    return page("rules/preview.html", draft=draft, impacts=_impacts(session, railway, draft))


@router.post("/railways/{railway_id}/rules/edit")
def save(
    user: Admin, session: Transaction, railway: TheRailway, posted: Posted, depot: str = ""
) -> Response:
    current = store.lock_rules(session, railway.id)
    draft = fill(_draft(session, railway, current, depot), posted, NORMAL)
    base = version_number(posted.text("base"))
    if current and base != current.number:
        began = store.agreement_of(store.numbered_version(session, railway.id, base))
        theirs = differences(began, store.agreement_of(current))
        return _form(session, railway, current, draft, Hold(409), theirs)
    if held := hold(draft, posted, changed=draft.after != draft.before):
        return _form(session, railway, current, draft, held)
    version = store.save_version(
        session, railway.id, draft.values, user, draft.reason, limits=draft.after.limits
    )
    notice = _("Saved as version %(number)s. New runs use it.", number=version.number)
    return see_other(f"{railway.path}/rules", notice)


def _draft(
    session: Session,
    railway: Railway,
    current: RuleVersion | None,
    depot: str,
    proposed: Iterable[Limit] = (),
) -> Draft:
    refuse_archived(railway.archived)
    depots = depots_of(railway)
    saved = store.agreement_of(current).for_depots(depots)
    limits, check = LimitDraft(saved.limits, depots), partial(limit_faults, session, railway)
    limits.propose(proposed)
    return Draft(depots, known_depot(depot, depots), saved.values, limits, check)


def _spreads(session: Session, railway: Railway, draft: Draft) -> Spreads:
    return Spreads.of(list(current_plans(session, railway)), draft.spread_of, draft.after.values)


def _impacts(session: Session, railway: Railway, draft: Draft) -> list[Impact]:
    return impacts(session, railway, draft.before, draft.after) if draft.changes else []


def _form(
    session: Session,
    railway: Railway,
    current: RuleVersion | None,
    draft: Draft,
    held: Hold,
    theirs: Differences | None = None,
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
        spreads=_spreads(session, railway, draft),
        impacts=_impacts(session, railway, draft),
    )
