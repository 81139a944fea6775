"""The rules in force and their versions: reading, comparing and restoring."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session

from app.core.database import LARGEST_ID
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.models import Railway, RuleVersion
from app.pages.rules import words
from app.pages.rules.saving import Hold, reason_error, refuse_archived, version_number
from app.services.railways.lookup import depots_of, phases_of
from app.services.rules import store
from app.services.rules.changes import changes
from app.services.rules.reading import faults_in
from app.services.rules.values import Values, for_depots, split_key, with_depots_renamed
from app.services.upkeep.rule_impact import impacts
from app.web.access import Admin, Reader
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Id, PageNumber, Posted, Transaction
from app.web.templating import templates

router = APIRouter()
# Other subjects' pages show relaxed rules with one macro, and give it no context.
templates.globals["rule_words"] = words
Other = Annotated[int | None, Query(alias="with", ge=0, le=LARGEST_ID)]


@router.get("/railways/{railway_id}/rules")
def show_rules(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    current = store.current_version(session, railway.id)
    return page(
        "rules/rules.html",
        railway=railway,
        current=current,
        values=store.values_of(current),
        depots=list(depots_of(railway)),
        relaxing=[phase for phase in phases_of(session, railway) if phase.relaxed_rules],
    )


@router.get("/railways/{railway_id}/rules/plans")
def show_plans(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    """Loaded after the page, since it checks every current plan."""
    values = store.values_of(store.current_version(session, railway.id))
    return page("rules/plans.html", impacts=impacts(session, railway, None, values))


@router.get("/railways/{railway_id}/rules/versions")
def show_versions(
    _user: Reader, session: Transaction, railway: TheRailway, page_number: PageNumber = 1
) -> Response:
    versions = paginate(session, store.versions(railway.id), page_number)
    return page("rules/versions.html", railway=railway, versions=versions)


@router.get("/railways/{railway_id}/rules/versions/{number}")
def show_version(
    _user: Reader, session: Transaction, railway: TheRailway, number: Id, other: Other = None
) -> Response:
    versions = {version.number: version for version in session.scalars(store.versions(railway.id))}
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
def show_restore(_user: Admin, session: Transaction, railway: TheRailway, number: Id) -> Response:
    version = found(store.numbered_version(session, railway.id, number))
    return _restore_page(session, railway, version, "", Hold())


@router.post("/railways/{railway_id}/rules/versions/{number}/restore")
def restore(
    user: Admin, session: Transaction, railway: TheRailway, number: Id, posted: Posted
) -> Response:
    version = found(store.numbered_version(session, railway.id, number))
    current, reason = found(store.lock_rules(session, railway.id)), posted.text("reason")
    values = _restorable(railway, version)
    if version_number(posted.text("base")) != current.number:
        return _restore_page(session, railway, version, reason, Hold(409))
    unsound = values == _restorable(railway, current) or faults_in(values, depots_of(railway))
    if (error := reason_error(reason)) or unsound:
        return _restore_page(session, railway, version, reason, Hold(422, reason_error=error))
    saved = store.save_version(session, railway.id, values, user, reason, restores=number)
    notice = _("Saved as version %(number)s. New runs use it.", number=saved.number)
    return see_other(f"{railway.path}/rules", notice)


def _restorable(railway: Railway, version: RuleVersion) -> Values:
    refuse_archived(railway.archived)
    return for_depots(_as_named_today(railway, version), depots_of(railway))


def _as_named_today(railway: Railway, version: RuleVersion) -> Values:
    return with_depots_renamed(version.values, railway.renamed_depots)


def _restore_page(
    session: Session, railway: Railway, version: RuleVersion, reason: str, held: Hold
) -> Response:
    current = found(store.current_version(session, railway.id))
    old, new = _restorable(railway, current), _restorable(railway, version)
    faults = faults_in(new, depots_of(railway))
    lost = _as_named_today(railway, version).keys() - new.keys()
    return page(
        "rules/restore.html",
        held.status,
        railway=railway,
        version=version,
        current=current,
        reason=reason,
        held=held,
        faults=faults,
        gone=sorted({split_key(key)[1] for key in lost}),
        changes=changes(old, new),
        impacts=impacts(session, railway, old, new) if old != new and not faults else [],
    )
