from typing import Literal

from fastapi import APIRouter, Response
from sqlalchemy import select

from app.core.errors import found
from app.core.i18n import _, ngettext
from app.core.paging import paginate
from app.models import Mapping, Railway
from app.pages.uploads.page import posted_answers, upload_page
from app.services.railways.locking import lock, lock_to_change
from app.services.uploads import steps
from app.services.uploads.blanks import blank_tables
from app.services.uploads.flow import PURPOSES
from app.services.uploads.mappings import mappings_path, remember
from app.services.uploads.preview import read, unread
from app.web.access import Dispatcher, Reader
from app.web.paths import TheRailway
from app.web.replies import download, page, see_other
from app.web.requests import Id, OptionalId, PageNumber, Posted, Transaction
from solver.errors import BadInputError
from solver.tables import workbook_bytes, zip_tables
from solver.tables.writing import csv_download

router = APIRouter()


@router.get("/uploads/{upload_id}")
def show_upload(user: Dispatcher, session: Transaction, upload_id: Id) -> Response:
    upload = steps.own_upload(session, user, upload_id)
    if upload.result:
        return see_other(upload.result, _("That upload is already stored."))
    return upload_page(session, read(session, upload))


@router.post("/uploads/{upload_id}")
def continue_upload(
    user: Dispatcher, session: Transaction, upload_id: Id, posted: Posted
) -> Response:
    upload = steps.own_upload(session, user, upload_id, lock=True)
    if upload.result:
        return see_other(upload.result)
    try:
        steps.apply_answers(session, unread(session, upload), posted_answers(posted))
        steps.change_files(upload, posted.files.get("files", []), posted.text("remove"))
    except BadInputError as error:
        preview = read(session, upload)
        preview.faults[:0] = error.faults
        return upload_page(session, preview, 422)
    session.flush()
    if not posted.text("use"):
        return see_other(upload.path)
    if upload.railway_id:
        # What the user saw would be replaced must not change before it is.
        lock(session, session.get_one(Railway, upload.railway_id))
    preview = read(session, upload)
    if preview.ready and posted.text("use") != preview.fingerprint:
        notice = _("The files were read again. Check them, and then use them.")
        return see_other(upload.path, notice)
    if preview.ready:
        steps.accept(session, user, preview)
    if upload.result:
        notices = _("The tables are stored."), *preview.effects.unused.values()
        return see_other(upload.result, " ".join(notices))
    return upload_page(session, preview, 422)


@router.post("/uploads/{upload_id}/discard")
def discard_upload(user: Dispatcher, session: Transaction, upload_id: Id) -> Response:
    upload = steps.own_upload(session, user, upload_id, lock=True)
    if upload.result:
        return see_other(upload.result, _("That upload is already stored."))
    session.delete(upload)
    return see_other(upload.back, _("The upload was discarded."))


@router.get("/templates/{purpose}/{table}.{extension}")
def download_template(
    _user: Reader,
    session: Transaction,
    purpose: str,
    table: str,
    extension: Literal["csv", "xlsx", "zip"],
    railway: OptionalId = None,
) -> Response:
    owner = found(session.get(Railway, railway)) if railway else None
    tables = found(blank_tables(found(PURPOSES.get(purpose)), table, owner) or None)
    name = next(iter(tables)) if len(tables) == 1 else "tables"
    if extension == "csv":
        return download(csv_download(found(tables.get(name))), name, extension)
    return download((zip_tables if extension == "zip" else workbook_bytes)(tables), name, extension)


@router.get("/railways/{railway_id}/mappings")
def list_mappings(
    _user: Reader, session: Transaction, railway: TheRailway, page_number: PageNumber = 1
) -> Response:
    query = select(Mapping).where(Mapping.railway_id == railway.id).order_by(Mapping.key)
    rows = paginate(session, query, page_number)
    return page("uploads/mappings.html", railway=railway, mappings=rows)


@router.post("/railways/{railway_id}/mappings/forget")
def forget_mappings(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    lock_to_change(session, railway)
    own = select(Mapping).where(Mapping.railway_id == railway.id)
    chosen = posted.fields.get("mapping", [])
    keys = [mapping.key for mapping in session.scalars(own) if str(mapping.id) in chosen]
    remember(session, user, railway.id, dict.fromkeys(keys, ""))
    notice = ngettext(
        "%(num)s mapping was forgotten.", "%(num)s mappings were forgotten.", len(keys)
    )
    return see_other(mappings_path(railway.id), notice)
