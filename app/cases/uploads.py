"""The upload of a one-off case."""

from pathlib import PurePath

from sqlalchemy.orm import Session

from app.accounts.models import User
from app.audit.service import record
from app.cases.service import counts_of, create_case
from app.i18n import N_, _
from app.railways.naming import LONGEST_NAME
from app.uploads.flow import Purpose, Upload
from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.tables import Tables

Figures = list[tuple[str, int | str]]


def count_figures(counts: dict[str, int]) -> Figures:
    return [
        (_("Trains"), counts["trains"]),
        (_("Trips"), counts["trips"]),
        (_("Basic duties"), counts["basic_duties"]),
    ]


def _check(_session: Session, _upload: Upload, tables: Tables) -> Figures:
    return count_figures(counts_of(crew.read_case(tables)))


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    stem = PurePath(upload.names[0]).stem.strip() if len(upload.names) == 1 else ""
    name = upload.fields["name"] or stem[:LONGEST_NAME] or _("Untitled case")
    stored = create_case(session, name, tables)
    record(session, user, N_("Uploaded a case"), name, stored.path)
    return stored.path


ONE_OFF_CASE = Purpose("crew-case", layouts=LAYOUTS, check=_check, accept=_accept)
