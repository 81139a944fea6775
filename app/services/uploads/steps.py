"""What the user does on an upload's page."""

from collections.abc import Mapping

from sqlalchemy.orm import Session

from app.core.errors import NotFoundError
from app.core.i18n import _
from app.models import Upload, User
from app.services.uploads.flow import PURPOSES, Files, add_files
from app.services.uploads.mappings import remember, remembered
from app.services.uploads.preview import Preview, faults_of
from solver.errors import BadInputError, Fault, KouroError
from solver.tables.answers import check_answers
from solver.tables.limits import MAX_BYTES, MAX_FILES, MEGABYTE


def own_upload(session: Session, user: User, upload_id: int, lock: bool = False) -> Upload:
    """Only its user sees an upload, as the form that began it is what checked their rights."""
    upload = session.get(Upload, upload_id, with_for_update=lock)
    if upload is None or upload.user_id != user.id or upload.purpose not in PURPOSES:
        raise NotFoundError
    return upload


def apply_answers(session: Session, preview: Preview, answers: Mapping[str, list[str]]) -> None:
    """They hold for this upload alone until it is used."""
    changes = {}
    for key, values in answers.items():
        # A question can be on the page twice, and then the changed one counts.
        if new := [value for value in values if value != preview.answers.get(key, "")]:
            changes[key] = new[0]
    given = check_answers({key: value for key, value in changes.items() if value})
    upload = preview.upload
    known = remembered(session, upload.railway_id)
    taken_back = {key: "" for key in changes if key in known}
    kept = {key: value for key, value in upload.answers.items() if key not in changes}
    upload.answers = kept | taken_back | given


def change_files(upload: Upload, added: Files, removed: str) -> None:
    names = {name.casefold() for name, _content in added}
    kept = [f for f in upload.files if str(f.id) != removed and f.name.casefold() not in names]
    size = sum(file.size for file in kept) + sum(len(content) for _name, content in added)
    if added and (size > MAX_BYTES or len(kept) + len(added) > MAX_FILES):
        message = _(
            "An upload may have %(count)s files and %(size)s MB in all. Remove some first.",
            count=MAX_FILES,
            size=MAX_BYTES // MEGABYTE,
        )
        raise BadInputError([Fault(_("Files"), message)])
    upload.files = kept
    add_files(upload, added)


def accept(session: Session, user: User, preview: Preview) -> None:
    """Hand the tables to their subject. If it refuses them, the preview gains its faults."""
    upload = preview.upload
    try:
        with session.begin_nested():
            result = preview.purpose.accept(session, user, upload, preview.survey.tables)
    except KouroError as error:
        preview.faults = faults_of(error)
    else:
        if upload.railway_id:
            known, decided = remembered(session, upload.railway_id), sorted(preview.decided.items())
            news = {key: value for key, value in decided if known.get(key) != value}
            remember(session, user, upload.railway_id, news)
        upload.result, upload.files = result, []
