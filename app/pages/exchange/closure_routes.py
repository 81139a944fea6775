"""Picking a phase's closed sections on a diagram of the network."""

import json
from collections.abc import Collection, Sequence

from fastapi import APIRouter, Response

from app.core.i18n import _, ngettext
from app.models import Phase, StoredDraft
from app.printing.diagrams.network_diagram import network_diagram
from app.services.accounts.edits import Edit
from app.services.exchange.drafts import Basis, basis_of, close_sections, edit_key, pairs
from app.services.railways.locking import lock_to_change, refuse_archived
from app.services.railways.naming import form_fault
from app.web.access import Dispatcher
from app.web.paths import ThePhase
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.crew.closure.cutting import turning_stations
from solver.crew.closure.track import Pair
from solver.errors import BadInputError, Fault

router = APIRouter()


@router.get("/phases/{phase_id}/closure")
def pick_sections(_user: Dispatcher, session: Transaction, phase: ThePhase) -> Response:
    refuse_archived(phase)
    edit, basis = Edit.begin(session, edit_key(phase)), basis_of(session, phase)
    if stored := session.get(StoredDraft, phase.id):
        return _page(phase, basis, edit, pairs(stored.closed), stored.turning)
    turning = turning_stations(basis.case, basis.track)
    return _page(phase, basis, edit, pairs(phase.closed_sections), turning)


@router.post("/phases/{phase_id}/closure")
def draft_closure(
    user: Dispatcher, session: Transaction, phase: ThePhase, posted: Posted
) -> Response:
    lock_to_change(session, phase)
    edit = Edit.resume(session, edit_key(phase), posted.edit_version)
    basis = basis_of(session, phase)
    sections = {_key(section): section for section in basis.track.sections}
    ticked = set(posted.fields.get("closed", ()))
    closed = [sections[key] for key in ticked & sections.keys()]
    turning = basis.track.seconds.keys() & posted.fields.get("turning", ())
    if edit.conflict:
        return _page(phase, basis, edit, closed, turning)
    try:
        if unknown := sorted(ticked - sections.keys()):
            message = _("The basic timetable has no such section.")
            raise BadInputError(form_fault(_("Closed sections"), message, key) for key in unknown)
        lapsed = close_sections(session, user, phase, closed, turning)
    except BadInputError as error:
        return _page(phase, basis, edit, closed, turning, error.faults)
    edit.saved(user)
    notice = ngettext(
        "%(num)s edit was dropped, as its train is now drafted differently.",
        "%(num)s edits were dropped, as their trains are now drafted differently.",
        lapsed,
    )
    return see_other(f"{phase.path}/closure/draft", notice if lapsed else "")


def _key(section: Pair) -> str:
    return json.dumps(section)


def _page(
    phase: Phase,
    basis: Basis,
    edit: Edit,
    closed: Collection[Pair],
    turning: Collection[str],
    faults: Sequence[Fault] = (),
) -> Response:
    return page(
        "exchange/closure.html",
        409 if edit.conflict else 422 if faults else 200,
        phase=phase,
        edit=edit,
        diagram=network_diagram(basis.track, basis.case.stations),
        keys={section: _key(section) for section in basis.track.sections},
        closed=set(closed),
        turning=set(turning),
        drafted=edit.version > 0,
        faults=faults,
    )
