"""A plan made by hand. It goes through the same check, and is stored with whatever it breaks."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import number
from app.core.tables import only
from app.models import StoredCase, Upload, User
from app.services.audit.log import record
from app.services.plans.record import PlanRecord, judged_record
from app.services.plans.store import store_plans
from app.services.railways.locking import refuse_archived
from app.services.uploads.flow import Counts, Purpose
from solver import crew
from solver.crew.dates import Date
from solver.crew.editing import with_uncovered
from solver.crew.plan_tables import DUTIES, LEGS, UNCOVERED
from solver.crew.reading.calendar import DATES
from solver.crew.reading.network import DEPOTS, STATIONS
from solver.crew.stated_hours import taking_stated_hours
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json
from solver.tables.reader import Reader, Row, by_name

_NO_REASON = N_("The uploaded plan gives it to no duty.")


def judge_upload(case: StoredCase, name: str, tables: Tables) -> PlanRecord:
    """Raise `BadInputError` if the tables cannot be read. The uncovered trips are worked out."""
    refuse_archived(case)
    given = crew.read_plan(tables)
    frozen = taking_stated_hours(crew.read_case(from_json(case.tables)))
    reader, rows = Reader(tables), dict[Date, list[Row]]()
    listed = reader.rows(DUTIES.dated if frozen.dates else DUTIES) or ()
    for row, duty in zip(listed, given.duties, strict=True):
        if frozen.dates and duty.date is None:
            advice = _("The case has dates, so the duties and the legs each need this column")
            raise BadInputError([Fault(tables[DUTIES.name].source, advice, column="date")])
        rows.setdefault(duty.date, []).append(row)
    for own in rows.values():
        by_name(own, "duty")
    reader.finish()
    plan = with_uncovered(frozen, replace(given, label=name), given.duties, _NO_REASON)
    return judged_record(crew, frozen, plan)


def _case(session: Session, upload: Upload) -> StoredCase:
    return session.get_one(StoredCase, upload.fields["case"])


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    judged = judge_upload(_case(session, upload), upload.fields["name"], tables)
    counts = {
        _("Duties"): judged.summary["duties"],
        _("Working days"): judged.summary["working_days"],
        _("Uncovered trips"): judged.summary["uncovered"],
        _("Broken rules"): len(judged.violations),
    }
    return [(name, number(count or 0)) for name, count in counts.items()]


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    case = _case(session, upload)
    judged = judge_upload(case, upload.fields["name"], tables)
    (stored,) = store_plans(session, case, [judged], author=user)
    record(session, user, N_("Uploaded a plan"), f"{case.name} · {stored.label}", stored.path)
    return stored.path


def _known(session: Session, upload: Upload) -> Tables:
    return only(from_json(_case(session, upload).tables), STATIONS, DEPOTS, DATES)


HAND_MADE_PLAN = Purpose(
    "hand-made-plan",
    layouts=(replace(DUTIES, needed=True), replace(LEGS, needed=True), UNCOVERED),
    check=_check,
    accept=_accept,
    known=_known,
)
