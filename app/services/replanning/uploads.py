"""The upload of today's timetable, which leads on to the board."""

from datetime import datetime

from sqlalchemy.orm import Session

from app.core.errors import found
from app.models import BasicPlan, Incident, Phase, Upload, User
from app.services.incidents.uploads import PHASE_TIMETABLE, to_store
from app.services.railways.lookup import basic_duties_table, railway_tables
from app.services.replanning.days import Day, days_around
from app.services.replanning.opening import Opening, open_board, usual_moment
from app.services.uploads.effects import Effects
from app.services.uploads.flow import Counts, Purpose
from solver.tables import Tables


def upload_fields(opening: Opening, usual: bool) -> dict[str, object]:
    """The `usual` moment moves on while the preview is read."""
    moment = None if usual else opening.moment.isoformat()
    ids = {"incident": opening.incident.id, "basic": opening.basic.id}
    return ids | {"moment": moment, "reopens": opening.reopens}


def _opening(session: Session, upload: Upload) -> Opening:
    fields = upload.fields
    incident = found(session.get(Incident, fields["incident"]))
    basic = found(session.get(BasicPlan, fields["basic"]))
    given = fields["moment"] and datetime.fromisoformat(fields["moment"])
    moment = given or usual_moment(session, incident, basic.crew)
    return Opening(incident, basic, moment, fields["reopens"])


def _today(session: Session, upload: Upload) -> Day:
    opening = _opening(session, upload)
    return days_around(session, opening.basic, opening.moment)[0]


def _known(session: Session, upload: Upload) -> Tables:
    return railway_tables(session, upload) | basic_duties_table(_today(session, upload).basic)


def _to(phase: Phase, upload: Upload, days: str = "") -> Upload:
    """As if it had been sent from that phase's own form."""
    return Upload(fields={"phase": phase.id, "days": days}, answers=upload.answers)


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    """A trial, since the date may have no phase yet to read the tables against."""
    with session.begin_nested() as trial:
        user, opening = session.get_one(User, upload.user_id), _opening(session, upload)
        phase = open_board(session, user, opening, tables).phase
        figures = PHASE_TIMETABLE.check(session, _to(phase, upload), tables)
        trial.rollback()
    return figures


def _effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    today = _today(session, upload)
    if not (today.phase and PHASE_TIMETABLE.effects):
        return Effects([])
    serves = str(today.timetable.serves) if today.timetable and today.has_own else ""
    return PHASE_TIMETABLE.effects(session, _to(today.phase, upload, serves), tables)


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    if phase := _today(session, upload).phase:
        tables = to_store(phase, upload, tables)
    return open_board(session, user, _opening(session, upload), tables).path


TODAYS_TIMETABLE = Purpose(
    "todays-timetable",
    layouts=PHASE_TIMETABLE.layouts,
    check=_check,
    accept=_accept,
    known=_known,
    effects=_effects,
)
