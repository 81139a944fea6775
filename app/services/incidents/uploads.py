"""The upload of a temporary timetable."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, records, table_of
from app.models import Phase, Upload, User
from app.services.incidents.conditions import LISTS, own_tables
from app.services.incidents.differences import CHANGES, differences, tally
from app.services.incidents.lookup import timetables_in_force, timetables_of
from app.services.incidents.timetables import add_timetable, read_serves, read_upload
from app.services.planners.crew import CREW
from app.services.railways.lookup import basic_duties_table, railway_tables, trains_of
from app.services.uploads.effects import Effects, replacements
from app.services.uploads.flow import Counts, Purpose
from solver.crew import closure
from solver.crew.reading.lodgings import LODGINGS
from solver.crew.reading.network import DISTANCES, TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.crew.standby.turns import timetable_of
from solver.tables import Tables, from_json
from solver.tables.answers import answer_key, answer_to


def _phase(session: Session, upload: Upload) -> Phase:
    return found(session.get(Phase, upload.fields["phase"]))


def _known(session: Session, upload: Upload) -> Tables:
    return railway_tables(session, upload) | basic_duties_table(_phase(session, upload).basic_plan)


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    phase = _phase(session, upload)
    read_serves(session, phase, upload.fields.get("days", ""))
    case = read_upload(session, phase, tables)
    changes = tally(differences(trains_of(phase.basic_plan), timetable_of(case)))
    return [
        *CREW.labelled({key: n for key, n in CREW.counts(case).items() if key != "basic_duties"}),
        *((_(CHANGES[change]), count) for change, count in changes.items() if count),
        (_("Isolated sections"), len(closure.isolated_sections(case))),
    ]


def to_store(phase: Phase, upload: Upload, tables: Tables) -> Tables:
    """With the rows of the phase's own lists that the user chose to keep."""
    tables, own = filled(tables), from_json(phase.tables)
    for layout in LISTS:
        answer = answer_to(upload.answers, answer_key("existing", layout.name))
        if layout.name in tables and answer == "keep":
            rows = (*records(own, layout), *records(tables, layout))
            newest = {tuple(row[column] for column in layout.identity): row for row in rows}
            tables[layout.name] = table_of(layout, newest.values())
    return tables


def _effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    phase, found = _phase(session, upload), []
    serves = read_serves(session, phase, upload.fields.get("days", ""))
    if last := timetables_in_force(timetables_of(session, phase)).get(serves):
        kept_in = _("Version %(number)s is kept, and can be used again.", number=last.number)
        found += replacements([TIMETABLE], from_json(last.tables), tables, kept_in)
    given = to_store(phase, upload, tables)
    lists = [layout for layout in LISTS if layout.name in given]
    own = replacements(lists, from_json(phase.tables), own_tables(phase, given))
    return Effects([*(replace(one, keepable=True) for one in own), *found])


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    phase = _phase(session, upload)
    note, days = upload.fields["note"], upload.fields.get("days", "")
    add_timetable(session, user, phase, to_store(phase, upload, tables), note, days=days)
    return phase.path


PHASE_TIMETABLE = Purpose(
    "phase-timetable",
    layouts=(TIMETABLE, TRANSFERS, UNAVAILABLE, STANDBY, LODGINGS, DISTANCES),
    check=_check,
    accept=_accept,
    known=_known,
    effects=_effects,
)
