"""The board of crews, and the page on which one crew's position is corrected."""

from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Correction, Replan
from app.pages.replanning.board_page import Board, board_of, steps_of
from app.pages.replanning.frame import replan_page, unchanged
from app.services.replanning import corrections, issuing
from app.services.replanning.lookup import corrections_of
from app.web.access import Dispatcher, Reader
from app.web.paths import TheReplan
from app.web.replies import see_other
from app.web.requests import Id, Posted, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter(prefix="/replans/{replan_id}")

_FIELDS = ("said", "station", "until", "missed")


@router.get("")
def show_board(_user: Reader, session: Transaction, replan: TheReplan, seen: str = "") -> Response:
    return unchanged(session, replan, seen) or _board_page(session, replan)


@router.post("/runs")
def plan(user: Dispatcher, session: Transaction, replan: TheReplan, posted: Posted) -> Response:
    try:
        limit, hurried = posted.text("time_limit"), not posted.text("soft_limits")
        return see_other(issuing.start(session, user, replan, limit, hurried).path)
    except BadInputError as error:
        return _board_page(session, replan, error.faults)


@router.get("/crew")
def show_crew(_user: Reader, session: Transaction, replan: TheReplan, duty: str = "") -> Response:
    return _crew_page(session, board_of(session, replan), duty)


@router.post("/crew")
def correct(
    user: Dispatcher, session: Transaction, replan: TheReplan, posted: Posted, duty: str = ""
) -> Response:
    corrections.hold_unissued(session, replan)
    board, typed = board_of(session, replan), {name: posted.text(name) for name in _FIELDS}
    row = found(board.rows.get(duty))
    if posted.text("seen") not in ("", row.stamp):
        message = _(
            "Someone has just corrected this crew. Look at that, and save again if need be."
        )
        return _crew_page(session, board, duty, typed, [Fault(_("This form"), message)], 409)
    try:
        correction = corrections.read_correction(board.case, row.position.basic, typed)
    except BadInputError as error:
        return _crew_page(session, board, duty, typed, error.faults, 422)
    corrections.add_correction(session, user, replan, correction)
    return see_other(replan.path, _("Duty %(name)s is corrected.", name=correction.duty))


@router.post("/corrections/{correction_id}/undo")
def undo(user: Dispatcher, session: Transaction, replan: TheReplan, correction_id: Id) -> Response:
    corrections.hold_unissued(session, replan)
    own: dict[int, Correction] = {one.id: one for one in corrections_of(session, replan)}
    correction = found(own.get(correction_id))
    corrections.undo_correction(session, user, replan, correction)
    return see_other(replan.path, _("The correction is undone.") if correction.undone_at else "")


def _board_page(session: Session, replan: Replan, faults: Sequence[Fault] = ()) -> Response:
    status, board = 422 if faults else 200, None
    try:
        board = board_of(session, replan)
    except BadInputError as error:
        faults = error.faults
    context = {"board": board, "faults": faults, "seconds": issuing.usual_seconds()}
    return replan_page(session, replan, "replanning/board.html", status, **context)


def _crew_page(
    session: Session,
    board: Board,
    key: str,
    typed: dict[str, str] | None = None,
    faults: Sequence[Fault] = (),
    status: int = 200,
) -> Response:
    row = found(board.rows.get(key))
    return replan_page(
        session,
        board.replan,
        "replanning/crew.html",
        status,
        board=board,
        row=row,
        steps=steps_of(board.case, key),
        action=f"{board.replan.path}/crew?{urlencode({'duty': key})}",
        typed=typed or dict.fromkeys(_FIELDS, ""),
        faults=faults,
    )
