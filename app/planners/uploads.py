"""Uploading a case, and uploading some of its tables again."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath

from sqlalchemy.orm import Session

from app.accounts.models import User
from app.cases.models import StoredCase
from app.i18n import N_, _
from app.incidents.models import Incident
from app.planners import cases
from app.planners.desk import Desk, desks
from app.railways.naming import LONGEST_NAME
from app.uploads.flow import Purpose, Upload
from app.web.requests import found
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json

_LONGEST_NOTE = 200


def name_for(name: str, files: list[str]) -> str:
    stem = PurePath(files[0]).stem.strip() if len(files) == 1 else ""
    return (name or stem)[:LONGEST_NAME] or _("Untitled case")


def replace_tables(session: Session, user: User, root: StoredCase, tables: Tables) -> StoredCase:
    if not tables:
        raise BadInputError([Fault(root.name, _("None of the files is one of its tables."))])
    note = ", ".join(tables)[:_LONGEST_NOTE]
    return cases.revise(session, user, root, lambda old: old | tables, N_("Replaced tables"), note)


def _figures(desk: Desk, tables: Tables) -> list[tuple[str, object]]:
    return [(_(desk.labels[key]), n) for key, n in cases.counts_of(desk, tables).items()]


def _check_new(
    desk: Desk, _session: Session, _upload: Upload, tables: Tables
) -> list[tuple[str, object]]:
    return _figures(desk, tables)


def _accept_new(desk: Desk, session: Session, user: User, upload: Upload, tables: Tables) -> str:
    number = upload.fields["incident"]
    incident = found(session.get(Incident, number)) if number else None
    name = name_for(upload.fields["name"], list(upload.names))
    return cases.create_case(session, user, desk, name, tables, incident).path


def _root(session: Session, upload: Upload) -> StoredCase:
    return found(session.get(StoredCase, upload.fields["case"]))


def _stored(session: Session, upload: Upload) -> Tables:
    return from_json(cases.latest(session, _root(session, upload)).tables)


def _check_again(
    desk: Desk, session: Session, upload: Upload, tables: Tables
) -> list[tuple[str, object]]:
    return _figures(desk, _stored(session, upload) | tables)


def _accept_again(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    return replace_tables(session, user, _root(session, upload), tables).path


NEW = {
    desk.name: Purpose(
        f"{desk.name}-case", desk.layouts, partial(_check_new, desk), partial(_accept_new, desk)
    )
    for desk in desks()
}
AGAIN = {
    desk.name: Purpose(
        f"{desk.name}-tables",
        layouts=[replace(layout, needed=False) for layout in desk.layouts],
        check=partial(_check_again, desk),
        accept=_accept_again,
        known=_stored,
    )
    for desk in desks()
}
