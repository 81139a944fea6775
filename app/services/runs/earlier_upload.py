"""An earlier plan whose files cannot be read as they are goes through the upload preview.

The rest of the run form waits with the upload, and using the tables starts the run.
"""

import base64

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import only
from app.models import StoredCase, Upload, User
from app.services.cases.store import Target
from app.services.incidents.spans import Span
from app.services.plans.uploading import HAND_MADE_PLAN
from app.services.runs.control import start_run
from app.services.runs.crew_input import earlier_plan
from app.services.runs.form import UPLOAD, RunForm
from app.services.runs.freeze import freeze
from app.services.runs.targets import case_of, current_case
from app.services.uploads.flow import Counts, Purpose, begin
from solver import crew
from solver.crew.reading.network import DEPOTS, STATIONS
from solver.errors import BadInputError
from solver.tables import Tables, from_json, zip_tables


def only_the_files_fail(session: Session, form: RunForm, refusal: BadInputError) -> bool:
    """The preview has none of the form's other fields, so their faults must be fixed first."""
    if form.previous != UPLOAD or not form.uploaded_files():
        return False
    try:
        earlier_plan(session, form, None)
    except BadInputError as error:
        return list(error.faults) == list(refusal.faults)
    return False


def preview(session: Session, user: User, target: Target | Span, form: RunForm) -> Upload:
    case = case_of(session, target)
    return begin(
        session,
        user,
        EARLIER_PLAN,
        form.uploaded_files(),
        title=_("An earlier plan for %(name)s", name=case.name),
        back=target.path,
        railway_id=case.railway_id,
        fields={"case": case.id, "form": form.model_dump(exclude={"uploads"})},
    )


def _case(session: Session, upload: Upload) -> StoredCase:
    return current_case(session, session.get_one(StoredCase, upload.fields["case"]))


def _form(upload: Upload, tables: Tables) -> RunForm:
    """It holds the clean tables, so that running it again asks nothing twice."""
    clean = [("earlier-plan.zip", base64.b64encode(zip_tables(tables)).decode())]
    return RunForm.model_validate(upload.fields["form"] | {"uploads": clean})


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    duties = crew.read_plan(tables).duties
    freeze(session, _case(session, upload), _form(upload, tables))
    return [(_("Duties"), len(duties))]


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    return start_run(session, _case(session, upload), _form(upload, tables), user).path


def _known(session: Session, upload: Upload) -> Tables:
    return only(from_json(_case(session, upload).tables), STATIONS, DEPOTS)


EARLIER_PLAN = Purpose(
    "earlier-plan",
    layouts=HAND_MADE_PLAN.layouts,
    check=_check,
    accept=_accept,
    known=_known,
    button=N_("Use these tables and start the run"),
)
