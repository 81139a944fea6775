"""What an upload to a roster changed, and undoing it."""

from collections.abc import Sequence
from datetime import date

from fastapi import APIRouter, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _, ngettext
from app.models import AttendanceUpload, CrewMember, Roster
from app.pages.rosters.frame import HeldRoster, TheRoster, roster_page
from app.services.rosters import undo
from app.services.rosters.attendance import stored_cells
from app.services.rosters.entries import Entry
from app.services.rosters.upload_effects import cell_change
from app.services.uploads.effects import CellChange
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Id, Transaction

router = APIRouter()


def _upload(session: Session, roster: Roster, key: int) -> AttendanceUpload:
    return found(session.scalar(select(AttendanceUpload).filter_by(id=key, roster_id=roster.id)))


def _named(
    session: Session, changes: Sequence[undo.Change[tuple[int, date], Entry]]
) -> list[CellChange]:
    """Of those who are still crew members."""
    people = select(CrewMember).where(CrewMember.id.in_({change.key[0] for change in changes}))
    titles = {member.id: member.title for member in session.scalars(people)}
    order = {key: n for n, key in enumerate(dict.fromkeys(change.key[0] for change in changes))}
    own = sorted(changes, key=lambda change: (order[change.key[0]], change.key[1]))
    return [
        cell_change(titles[c.key[0]], c.key[1], c.old, c.new) for c in own if c.key[0] in titles
    ]


@router.get("/rosters/{roster_id}/uploads/{change_id}")
def show_changes(user: Reader, session: Transaction, roster: TheRoster, change_id: Id) -> Response:
    upload = _upload(session, roster, change_id)
    made = undo.changes_of(upload)
    standing = undo.standing(session, roster, made)
    since = []
    if upload.first_date and upload.last_date and not upload.undone_at:
        ids, same = {c.key[0] for c in made.cells}, {c.key for c in standing.cells}
        now = stored_cells(session, ids, upload.first_date, upload.last_date)
        since = [undo.Change(c.key, c.new, now.get(c.key)) for c in made.cells if c.key not in same]
    return roster_page(
        roster,
        "undo.html",
        upload=upload,
        made=made,
        standing=standing,
        cells=_named(session, made.cells),
        since=_named(session, since),
    )


@router.post("/rosters/{roster_id}/uploads/{change_id}/undo")
def undo_upload(
    user: Dispatcher, session: Transaction, roster: HeldRoster, change_id: Id
) -> Response:
    upload = _upload(session, roster, change_id)
    place = roster.month_path(upload.last_date) if upload.last_date else f"{roster.path}/members"
    if upload.undone_at:
        return see_other(place, _("That upload has been undone already."))
    made, back = undo.changes_of(upload), undo.undo(session, user, roster, upload)
    said = [_("The upload was undone.")]
    if count := len(back.cells):
        said.append(ngettext("%(num)s cell was put back.", "%(num)s cells were put back.", count))
    if kept := len(made) - len(back):
        said.append(
            ngettext(
                "%(num)s thing that was changed since stays as it is.",
                "%(num)s things that were changed since stay as they are.",
                kept,
            )
        )
    return see_other(place, " ".join(said))
