"""Relaxing the labour rules for one phase."""

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.models import Phase
from app.pages.rules.draft import Draft
from app.pages.rules.saving import Hold, fill, hold, known_depot, refuse_archived
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.railways.lookup import depots_of
from app.services.rules import store
from app.services.rules.changes import relaxations
from app.services.rules.presets import EMERGENCY
from app.services.rules.values import for_depots, in_order, with_relaxed
from app.services.upkeep.rule_impact import Impact, current_of_phases, impact
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePhase
from app.web.replies import page, see_other
from app.web.requests import Id, Posted, Transaction

router = APIRouter()


@router.get("/phases/{phase_id}/rules")
def show_relaxed(_user: Reader, session: Transaction, phase_id: Id, depot: str = "") -> Response:
    edit = Edit.begin(session, _key(phase_id))
    phase = found(session.get(Phase, phase_id))
    return _form(session, phase, _draft(session, phase, depot), edit, Hold())


@router.post("/phases/{phase_id}/rules/preview")
def preview(
    _user: Dispatcher, session: Transaction, phase: ThePhase, posted: Posted, depot: str = ""
) -> Response:
    draft = fill(_draft(session, phase, depot), posted, {})
    return page("rules/preview.html", draft=draft, impacts=_impacts(session, phase, draft))


@router.post("/phases/{phase_id}/rules")
def relax(
    user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted, depot: str = ""
) -> Response:
    edit = Edit.resume(session, _key(phase_id), posted.edit_version)
    phase = found(session.get(Phase, phase_id))
    refuse_archived(phase.archived)
    draft = fill(_draft(session, phase, depot), posted, EMERGENCY)
    if edit.conflict:
        return _form(session, phase, draft, edit, Hold(409))
    reason = "" if not draft.values else draft.reason
    changed = (draft.values, reason) != (draft.saved, phase.relaxed_reason)
    if held := hold(draft, posted, changed, needs_reason=bool(draft.values)):
        return _form(session, phase, draft, edit, held)
    phase.relaxed_rules, phase.relaxed_reason = draft.values, reason
    edit.saved(user)
    # A phase keeps no versions of this, so the log has the values.
    values = ", ".join(f"{key} {draft.values[key]}" for key in in_order(draft.values))
    action = N_("Relaxed labour rules") if values else N_("Ended relaxed labour rules")
    what = f"{phase.name}: {reason} ({values})" if values else phase.name
    record(session, user, action, what=what, path=f"{phase.path}/rules")
    return see_other(phase.path, _("Saved. New runs of this phase use these rules."))


def _key(phase_id: int) -> str:
    return f"phase {phase_id} rules"


def _draft(session: Session, phase: Phase, depot: str) -> Draft:
    depots = depots_of(phase.railway)
    normal = store.values_of(store.current_version(session, phase.railway.id))
    return Draft(
        depots,
        known_depot(depot, depots),
        saved=for_depots(phase.relaxed_rules, depots),
        normal=for_depots(normal, depots),
        reason=phase.relaxed_reason,
    )


def _impacts(session: Session, phase: Phase, draft: Draft) -> list[Impact]:
    if not draft.changes:
        return []
    old, new = (with_relaxed(draft.normal or {}, own) for own in (draft.saved, draft.values))
    return [impact(session, plan, old, new) for plan in current_of_phases(session, [phase])]


def _form(session: Session, phase: Phase, draft: Draft, edit: Edit, held: Hold) -> Response:
    return page(
        "rules/relax.html",
        held.status,
        phase=phase,
        draft=draft,
        edit=edit,
        held=held,
        presets=EMERGENCY,
        relaxed=relaxations(draft.normal or {}, draft.saved),
        impacts=_impacts(session, phase, draft),
    )
