"""The upload of a temporary timetable."""

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Phase, Upload, User
from app.services.incidents.changes import add_timetable, read_upload
from app.services.incidents.differences import CHANGES, differences, tally
from app.services.railways.lookup import basic_duties_table, railway_tables, trains_of
from app.services.uploads.flow import Counts, Purpose
from solver.crew import closure
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables


def _phase(session: Session, upload: Upload) -> Phase:
    return found(session.get(Phase, upload.fields["phase"]))


def _known(session: Session, upload: Upload) -> Tables:
    return railway_tables(session, upload) | basic_duties_table(_phase(session, upload).basic_plan)


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    phase = _phase(session, upload)
    case = read_upload(session, phase, tables)
    changes = tally(differences(trains_of(phase.basic_plan), case.trains))
    return [
        (_("Trains"), len(case.trips_of_train)),
        (_("Trips"), len(case.trips)),
        *((_(CHANGES[change]), count) for change, count in changes.items() if count),
        (_("Isolated sections"), len(closure.isolated_sections(case))),
    ]


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    phase = _phase(session, upload)
    add_timetable(session, user, phase, tables, upload.fields["note"])
    return phase.path


PHASE_TIMETABLE = Purpose(
    "phase-timetable",
    layouts=(TIMETABLE, TRANSFERS, UNAVAILABLE),
    check=_check,
    accept=_accept,
    known=_known,
)
