"""A drafted timetable: look at it, edit it, download it and adopt it."""

from collections import Counter
from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Phase, StoredDraft
from app.pages.exchange import transfer_form
from app.pages.exchange.draft_trains import Shown, find_rows, train_rows
from app.pages.exchange.train_form import TrainForm
from app.printing.diagrams.network_diagram import network_diagram
from app.services.accounts.edits import Edit
from app.services.exchange.drafts import Closure, edit_key
from app.services.incidents.lookup import current_timetable
from app.services.railways.locking import lock_to_change
from app.web.access import Dispatcher
from app.web.errors import AnswerInstead
from app.web.replies import download, page, see_other
from app.web.requests import Id, PageNumber, Posted, Submission, Transaction
from solver.errors import BadInputError, Fault
from solver.tables import zip_tables

router = APIRouter(prefix="/phases/{phase_id}/closure")


@router.get("/draft")
def show_draft(
    _user: Dispatcher,
    session: Transaction,
    phase_id: Id,
    show: Shown = "changed",
    q: str = "",
    page_number: PageNumber = 1,
) -> Response:
    return _draft_page(*_open(session, phase_id), listing=(show, q, page_number))


@router.get("/draft.zip")
def download_draft(_user: Dispatcher, session: Transaction, phase_id: Id) -> Response:
    closure = _open(session, phase_id)[0]
    return download(zip_tables(closure.whole_case()), f"{closure.phase.name} draft", "zip")


@router.post("/draft")
def save_draft(user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted) -> Response:
    """Both buttons save the transfers, so that adopting never loses what was typed."""
    closure, edit = _open(session, phase_id, posted)
    phase, rows = closure.phase, transfer_form.posted_rows(posted)
    if edit.conflict:
        return _draft_page(closure, edit, rows)
    try:
        with session.begin_nested():
            stations = closure.basis.case.stations
            transfers = transfer_form.read_rows(rows, stations, closure.proposals)
            if transfers != closure.transfers:
                closure.set_transfers(user, transfers)
                closure = Closure(session, phase, closure.stored)
            version = closure.adopt(user) if posted.text("adopt") else None
    except BadInputError as error:
        return _draft_page(Closure(session, phase, closure.stored), edit, rows, error.faults)
    edit.saved(user)
    if version is None:
        return see_other(f"{phase.path}/closure/draft", _("The transfers are saved."))
    notice = _("The draft is now timetable version %(number)s.", number=version.number)
    return see_other(phase.path, notice)


@router.get("/train")
def show_train(_user: Dispatcher, session: Transaction, phase_id: Id, name: str = "") -> Response:
    closure, edit = _open(session, phase_id)
    return _train_page(closure, edit, found(TrainForm.of(closure.draft, name)))


@router.post("/train")
def save_train(
    user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted, name: str = ""
) -> Response:
    closure, edit = _open(session, phase_id, posted)
    form = found(TrainForm.of(closure.draft, name))
    form.fill(posted)
    if edit.conflict:
        return _train_page(closure, edit, form)
    if posted.text("do") == "cancel":
        change, notice = form.cancellation(), _("Train %(name)s is cancelled.", name=name)
    elif posted.text("do") == "restore":
        change, notice = None, _("Train %(name)s is as drafted again.", name=name)
    else:
        try:
            name, change = form.read(closure.draft)
        except BadInputError:
            return _train_page(closure, edit, form)
        notice = _("Train %(name)s is saved, and the workings are rebuilt.", name=name)
    closure.set_train(user, name, change)
    edit.saved(user)
    return see_other(f"{closure.phase.path}/closure/draft", notice)


def _open(
    session: Session, phase_id: int, posted: Submission | None = None
) -> tuple[Closure, Edit]:
    """With a form, nobody else can change the draft until the request ends."""
    phase = found(session.get(Phase, phase_id))
    if posted:
        lock_to_change(session, phase)
    key = edit_key(phase)
    edit = Edit.resume(session, key, posted.edit_version) if posted else Edit.begin(session, key)
    if (stored := session.get(StoredDraft, phase.id)) is None:
        raise AnswerInstead(see_other(f"{phase.path}/closure"))
    return Closure(session, phase, stored), edit


def _status(edit: Edit, faults: Sequence[Fault]) -> int:
    return 409 if edit.conflict else 422 if faults else 200


def _draft_page(
    closure: Closure,
    edit: Edit,
    typed: list[transfer_form.TransferRow] | None = None,
    faults: Sequence[Fault] = (),
    listing: tuple[Shown, str, int] = ("changed", "", 1),
) -> Response:
    draft, rows = closure.draft, train_rows(closure.draft)
    in_force = current_timetable(closure.session, closure.phase)
    return page(
        "exchange/draft.html",
        _status(edit, faults),
        phase=closure.phase,
        closure=closure,
        draft=draft,
        stations=draft.basic.stations,
        edit=edit,
        in_force=in_force,
        adopted=in_force is not None and in_force.number == closure.stored.adopted_as,
        diagram=network_diagram(draft.track, draft.basic.stations),
        cut_off={station for part in draft.isolated for station in part},
        fates=Counter(row.fate for row in rows if row.train.type != "ride"),
        cut=len({row.basic.name for row in rows if row.fate == "cut"}),
        basic_trains=len(draft.basic.trips_of_train),
        workings=[
            len({train.working for train in trains.values() if train.type != "ride"} - {""})
            for trains in (draft.trains, draft.basic.trains)
        ],
        transfers=typed or transfer_form.rows_of(closure.transfers),
        rows=find_rows(rows, *listing),
        show=listing[0],
        q=listing[1],
        faults=faults,
    )


def _train_page(closure: Closure, edit: Edit, form: TrainForm) -> Response:
    return page(
        "exchange/train.html",
        _status(edit, form.faults),
        phase=closure.phase,
        stations=closure.basis.case.stations,
        edit=edit,
        form=form,
        edited=form.name in closure.draft.edits,
        running=closure.draft.trains.get(form.name),
    )
