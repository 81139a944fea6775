"""Relaxing the labour rules and limits for one phase."""

from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.models import Phase
from app.pages.rules import limit_words
from app.pages.rules.draft import Draft
from app.pages.rules.easing_draft import EasingDraft
from app.pages.rules.saving import Hold, fill, hold, known_depot, refuse_archived
from app.pages.rules.spreads import Spreads
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.railways.lookup import depots_of, stored_plan_of
from app.services.rules import store
from app.services.rules.agreement import Agreement
from app.services.rules.changes import differences
from app.services.rules.phases import relaxed_limits
from app.services.rules.presets import EMERGENCY
from app.services.rules.values import for_depots, in_order
from app.services.upkeep.current_plans import Current, current_of_phases
from app.services.upkeep.limit_checks import phase_limit_faults
from app.services.upkeep.rule_impact import Impact, impact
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
    _user: Dispatcher,
    session: Transaction,
    phase: ThePhase,
    posted: Posted,
    depot: str = "",
    part: str = "",
) -> Response:
    draft = fill(_draft(session, phase, depot), posted, {})
    if part == "limits":
        return page("rules/limits_typed.html", draft=draft, spreads=_spreads(session, phase, draft))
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
    easings = draft.limits.rows
    relaxing = bool(draft.values or easings)
    reason = draft.reason if relaxing else ""
    now = draft.saved, phase.relaxed_limits, phase.relaxed_reason
    if held := hold(draft, posted, (draft.values, easings, reason) != now, needs_reason=relaxing):
        return _form(session, phase, draft, edit, held)
    phase.relaxed_rules, phase.relaxed_limits, phase.relaxed_reason = draft.values, easings, reason
    edit.saved(user)
    # A phase keeps no versions of this, so the log has the values.
    rules = [f"{key} {draft.values[key]}" for key in in_order(draft.values)]
    values = ", ".join([*rules, *map(limit_words.relaxed, relaxed_limits(phase))])
    action = N_("Relaxed labour rules") if values else N_("Ended relaxed labour rules")
    what = f"{phase.name}: {reason} ({values})" if values else phase.name
    record(session, user, action, what=what, path=f"{phase.path}/rules")
    return see_other(phase.path, _("Saved. New runs of this phase use these rules."))


def _key(phase_id: int) -> str:
    return f"phase {phase_id} rules"


def _normal(session: Session, phase: Phase) -> Agreement:
    version = store.current_version(session, phase.railway.id)
    return store.agreement_of(version).for_depots(depots_of(phase.railway))


def _draft(session: Session, phase: Phase, depot: str) -> Draft:
    depots = depots_of(phase.railway)
    normal = _normal(session, phase)
    return Draft(
        depots,
        known_depot(depot, depots),
        saved=for_depots(phase.relaxed_rules, depots),
        limits=EasingDraft(normal.limits, phase.relaxed_limits),
        check=partial(phase_limit_faults, session, phase),
        normal=normal.values,
        reason=phase.relaxed_reason,
    )


def _impacts(session: Session, phase: Phase, draft: Draft) -> list[Impact]:
    plans = current_of_phases(session, [phase]) if draft.changes else ()
    return [impact(session, plan, draft.before, draft.after) for plan in plans]


def _spreads(session: Session, phase: Phase, draft: Draft) -> Spreads:
    """In its own plan or, until it has one, in its basic plan."""
    plans = list(current_of_phases(session, [phase]))
    if basic := stored_plan_of(session, phase.basic_plan):
        plans.append(Current(phase.basic_plan.name, basic))
    return Spreads.of(plans, draft.spread_of, draft.after.values)


def _form(session: Session, phase: Phase, draft: Draft, edit: Edit, held: Hold) -> Response:
    return page(
        "rules/relax.html",
        held.status,
        phase=phase,
        draft=draft,
        edit=edit,
        held=held,
        presets=EMERGENCY,
        relaxed=differences(_normal(session, phase), draft.before),
        spreads=_spreads(session, phase, draft),
        impacts=_impacts(session, phase, draft),
    )
