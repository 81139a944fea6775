"""The rules in force and their versions: reading, comparing and restoring."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session

from app.accounts.access import Admin, Reader
from app.database import LARGEST_ID
from app.i18n import _
from app.incidents.service import phases_of
from app.railways.models import Railway
from app.railways.service import depots_of
from app.rules import service
from app.rules.changes import changes
from app.rules.impact import impacts
from app.rules.models import RuleVersion
from app.rules.reading import faults_in
from app.rules.saving import Hold, reason_error, refuse_archived, version_number
from app.rules.values import Values, for_depots, split_key
from app.web.pages import page, see_other
from app.web.paging import PageNumber, paginate
from app.web.requests import Id, Posted, Transaction, found

router = APIRouter()
Other = Annotated[int | None, Query(alias="with", ge=0, le=LARGEST_ID)]


@router.get("/railways/{railway_id}/rules")
def show_rules(_user: Reader, session: Transaction, railway_id: Id) -> Response:
    railway = found(session.get(Railway, railway_id))
    current = service.current_version(session, railway_id)
    return page(
        "rules/rules.html",
        railway=railway,
        current=current,
        values=service.values_of(current),
        depots=list(depots_of(railway)),
        relaxing=[phase for phase in phases_of(session, railway) if phase.relaxed_rules],
    )


@router.get("/railways/{railway_id}/rules/plans")
def show_plans(_user: Reader, session: Transaction, railway_id: Id) -> Response:
    """Loaded after the page, since it checks every current plan."""
    railway = found(session.get(Railway, railway_id))
    values = service.values_of(service.current_version(session, railway_id))
    return page("rules/plans.html", impacts=impacts(session, railway, None, values))


@router.get("/railways/{railway_id}/rules/versions")
def show_versions(
    _user: Reader, session: Transaction, railway_id: Id, page_number: PageNumber = 1
) -> Response:
    railway = found(session.get(Railway, railway_id))
    versions = paginate(session, service.versions(railway_id), page_number)
    return page("rules/versions.html", railway=railway, versions=versions)


@router.get("/railways/{railway_id}/rules/versions/{number}")
def show_version(
    _user: Reader, session: Transaction, railway_id: Id, number: Id, other: Other = None
) -> Response:
    railway = found(session.get(Railway, railway_id))
    versions = {
        version.number: version for version in session.scalars(service.versions(railway_id))
    }
    version, other = found(versions.get(number)), number - 1 if other is None else other
    compared = found(versions.get(other)).values if other else {}
    older, newer = (compared, version.values) if other < number else (version.values, compared)
    named = sorted({split_key(key)[1] for key in version.values} - {""})
    return page(
        "rules/version.html",
        railway=railway,
        version=version,
        versions=versions,
        other=other,
        changes=changes(older, newer),
        depots=list(dict.fromkeys([*depots_of(railway), *named])),
    )


@router.get("/railways/{railway_id}/rules/versions/{number}/restore")
def show_restore(_user: Admin, session: Transaction, railway_id: Id, number: Id) -> Response:
    railway = found(session.get(Railway, railway_id))
    version = found(service.numbered_version(session, railway_id, number))
    return _restore_page(session, railway, version, "", Hold())


@router.post("/railways/{railway_id}/rules/versions/{number}/restore")
def restore(
    user: Admin, session: Transaction, railway_id: Id, number: Id, posted: Posted
) -> Response:
    railway = found(session.get(Railway, railway_id))
    version = found(service.numbered_version(session, railway_id, number))
    current, reason = found(service.lock_rules(session, railway_id)), posted.text("reason")
    values = _restorable(railway, version)
    if version_number(posted.text("base")) != current.number:
        return _restore_page(session, railway, version, reason, Hold(409))
    unsound = values == _restorable(railway, current) or faults_in(values, depots_of(railway))
    if (error := reason_error(reason)) or unsound:
        return _restore_page(session, railway, version, reason, Hold(422, reason_error=error))
    saved = service.save_version(session, railway_id, values, user, reason, restores=number)
    notice = _("Saved as version %(number)s. New runs use it.", number=saved.number)
    return see_other(f"{railway.path}/rules", notice)


def _restorable(railway: Railway, version: RuleVersion) -> Values:
    refuse_archived(railway.archived)
    return for_depots(version.values, depots_of(railway))


def _restore_page(
    session: Session, railway: Railway, version: RuleVersion, reason: str, held: Hold
) -> Response:
    current = found(service.current_version(session, railway.id))
    old, new = _restorable(railway, current), _restorable(railway, version)
    faults = faults_in(new, depots_of(railway))
    return page(
        "rules/restore.html",
        held.status,
        railway=railway,
        version=version,
        current=current,
        reason=reason,
        held=held,
        faults=faults,
        gone=sorted({split_key(key)[1] for key in version.values.keys() - new.keys()}),
        changes=changes(old, new),
        impacts=impacts(session, railway, old, new) if old != new and not faults else [],
    )
