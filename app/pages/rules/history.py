"""The rules in force and their versions: reading, comparing and restoring."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session

from app.core.database import LARGEST_ID
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.models import Railway, RuleVersion
from app.pages.rules import limit_words, words
from app.pages.rules.saving import Hold, reason_error, refuse_archived, version_number
from app.services.railways.lookup import depots_of, phases_of
from app.services.rules import store
from app.services.rules.agreement import Agreement
from app.services.rules.changes import differences
from app.services.rules.phases import relaxed_limits, relaxes
from app.services.rules.reading import faults_in
from app.services.upkeep.limit_checks import limit_faults, named_faults
from app.services.upkeep.rule_impact import impacts
from app.web.access import Admin, Reader
from app.web.paths import TheRailway
from app.web.replies import download, page, see_other
from app.web.requests import Id, PageNumber, Posted, Transaction
from app.web.templating import templates
from solver.crew.reading.limits import LIMITS, limits_table
from solver.errors import Fault
from solver.tables import zip_tables

router = APIRouter()
# Other subjects' pages show relaxed rules with one macro, and give it no context.
templates.globals.update(
    rule_words=words, limit_words=limit_words, relaxed_limits=relaxed_limits, relaxes=relaxes
)
Other = Annotated[int | None, Query(alias="with", ge=0, le=LARGEST_ID)]


@router.get("/railways/{railway_id}/rules")
def show_rules(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    current = store.current_version(session, railway.id)
    return page(
        "rules/rules.html",
        railway=railway,
        current=current,
        agreement=_in_force(session, railway),
        depots=list(depots_of(railway)),
        relaxing=[phase for phase in phases_of(session, railway) if relaxes(phase)],
    )


@router.get("/railways/{railway_id}/rules/plans")
def show_plans(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    """Loaded after the page, since it checks every current plan."""
    agreement = _in_force(session, railway)
    return page("rules/plans.html", impacts=impacts(session, railway, None, agreement))


@router.get("/railways/{railway_id}/rules/tables.zip")
def download_rules(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    """As an upload takes them."""
    tables = {LIMITS.name: limits_table(())} | _in_force(session, railway).tables
    return download(zip_tables(tables), f"{railway.name} rules", "zip")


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
    own = store.agreement_of(version)
    compared = store.agreement_of(found(versions.get(other)) if other else None)
    older, newer = (compared, own) if other < number else (own, compared)
    return page(
        "rules/version.html",
        railway=railway,
        version=version,
        versions=versions,
        other=other,
        agreement=own,
        changes=differences(older, newer),
        depots=list(dict.fromkeys([*depots_of(railway), *sorted(own.depots)])),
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
    new = _restorable(railway, version)
    if version_number(posted.text("base")) != current.number:
        return _restore_page(session, railway, version, reason, Hold(409))
    unsound = new == _restorable(railway, current) or any(_faults(session, railway, new))
    if (error := reason_error(reason)) or unsound:
        return _restore_page(session, railway, version, reason, Hold(422, reason_error=error))
    saved = store.save_version(session, railway.id, new.values, user, reason, number, new.limits)
    notice = _("Saved as version %(number)s. New runs use it.", number=saved.number)
    return see_other(f"{railway.path}/rules", notice)


def _in_force(session: Session, railway: Railway) -> Agreement:
    version = store.current_version(session, railway.id)
    return store.agreement_of(version).for_depots(depots_of(railway))


def _restorable(railway: Railway, version: RuleVersion) -> Agreement:
    refuse_archived(railway.archived)
    return _as_named_today(railway, version).for_depots(depots_of(railway))


def _as_named_today(railway: Railway, version: RuleVersion) -> Agreement:
    return store.agreement_of(version).renamed(railway.renamed_depots)


def _faults(
    session: Session, railway: Railway, agreement: Agreement
) -> tuple[dict[str, Fault], list[Fault]]:
    """Of its rules or, if those are sound, of its limits."""
    if faults := faults_in(agreement.values, depots_of(railway)):
        return faults, []
    return {}, named_faults(agreement.limits, limit_faults(session, railway, agreement))


def _restore_page(
    session: Session, railway: Railway, version: RuleVersion, reason: str, held: Hold
) -> Response:
    current = found(store.current_version(session, railway.id))
    old, new = _restorable(railway, current), _restorable(railway, version)
    faults, of_limits = _faults(session, railway, new)
    sound = not (faults or of_limits)
    return page(
        "rules/restore.html",
        held.status,
        railway=railway,
        version=version,
        current=current,
        reason=reason,
        held=held,
        faults=faults,
        limit_faults=of_limits,
        gone=sorted(_as_named_today(railway, version).depots - new.depots),
        changes=differences(old, new),
        impacts=impacts(session, railway, old, new) if old != new and sound else [],
    )
