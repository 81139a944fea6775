"""Archiving, restoring and deleting. Only what no run or plan was made for can be deleted."""

from sqlalchemy import Select, delete, func, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import listed
from app.models import (
    BasicPlan,
    Incident,
    Phase,
    PractitionerDepot,
    Railway,
    RuleVersion,
    Run,
    StoredCase,
    StoredPlan,
    User,
)
from app.services.audit.log import record
from app.services.cases.store import case_ids
from app.services.incidents.changes import phase_faults
from app.services.incidents.lookup import incidents_of, phases_in
from app.services.plans.states import published_plans
from app.services.railways.locking import Part, lock, refuse_archived
from app.services.railways.lookup import basic_plans_of, list_railways, phases_of
from app.services.railways.naming import name_faults
from app.services.rosters.dates import today
from app.services.rosters.lookup import rosters_on
from app.services.rules.starter import is_untouched
from app.services.rules.store import current_version
from app.services.upkeep.impact import misfits
from solver.errors import BadInputError, Fault

Thing = Part | StoredCase


def parent_of(thing: Thing) -> Railway | Incident | None:
    if isinstance(thing, Phase | StoredCase):
        return thing.incident
    return thing.railway if isinstance(thing, BasicPlan | Incident) else None


def rival_names(session: Session, thing: Thing) -> list[str]:
    """A phase's are left to `phase_faults`, and one-off cases may share a name."""
    rivals: list[Thing] = []
    if isinstance(thing, Railway):
        rivals += list_railways(session)
    elif isinstance(thing, BasicPlan):
        rivals += basic_plans_of(session, thing.railway)
    elif isinstance(thing, Incident):
        rivals += incidents_of(session, thing.railway)
    return [rival.name for rival in rivals if rival is not thing]


def hold(session: Session, thing: Thing) -> None:
    """To change its settings or its state, which being archived itself does not prevent.

    Nor does a phase's incident, whose return may wait for other dates of that phase.
    """
    lock(session, thing)
    above = thing.railway if isinstance(thing, Phase) else parent_of(thing)
    if above:
        refuse_archived(above)


def archive(session: Session, user: User, thing: Thing) -> None:
    hold(session, thing)
    if isinstance(thing, BasicPlan):
        used = [p.name for p in phases_of(session, thing.railway) if p.basic_plan_id == thing.id]
        if used:
            message = _("These phases use it: %(names)s. Archive them first.", names=listed(used))
            raise BadInputError([Fault(thing.name, message)])
    if thing.archived_at is None:
        thing.archived_at = func.now()
        record(session, user, N_("Moved to the archive"), thing.name, thing.path)


def restore(session: Session, user: User, thing: Thing) -> None:
    """Its name or its dates may have been given to another since."""
    lock(session, thing)
    if (parent := parent_of(thing)) and parent.archived:
        message = _("It is archived. Restore it first.")
        raise BadInputError([Fault(parent.name, message)])
    faults = name_faults(thing.name, rival_names(session, thing))
    phases = phases_in(session, thing) if isinstance(thing, Incident) else []
    for phase in [thing] if isinstance(thing, Phase) else phases:
        dates = phase.starts_on, phase.ends_on
        found = phase_faults(session, phase.incident, phase.basic_plan, phase.name, dates, phase.id)
        faults += (Fault(phase.name, f.message, None, f.column, f.value) for f in found)
    if faults:
        raise BadInputError(faults)
    if thing.archived_at is not None:
        thing.archived_at = None
        record(session, user, N_("Restored from the archive"), thing.name, thing.path)


def faults_once_restored(session: Session, thing: Thing) -> list[Fault]:
    """What has changed under it in the archive. It must come back before that can be mended."""
    parts = phases_in(session, thing) if isinstance(thing, Incident) else [thing]
    found = (misfits(session, part) for part in parts if isinstance(part, BasicPlan | Phase))
    return [fault for faults in found for fault in faults]


def why_not_archive(session: Session, thing: Thing) -> list[str]:
    """What is in use and would be taken off the lists with it, or be left resting on it."""
    if isinstance(thing, BasicPlan):
        depots = [roster.depot for roster in rosters_on(session, thing.id)]
        message = _(
            "The rosters of these depots use it, and will give no notices in a phase of another "
            "basic plan until you choose that in their settings: %(names)s.",
            names=listed(depots),
        )
        return [message] if depots else []
    if isinstance(thing, StoredCase):
        return []
    railway = thing if isinstance(thing, Railway) else thing.railway
    ahead = [
        phase
        for phase in phases_of(session, railway)
        if thing in (phase, phase.incident, railway) and phase.ends_on >= today(railway)
    ]
    published = published_plans(session, [phase.id for phase in ahead])
    names = [phase.name for phase in ahead if phase.id in published]
    message = _(
        "These phases are not over, and have a published plan that crews may be working by: "
        "%(names)s. Archiving does not withdraw it.",
        names=listed(names),
    )
    return [message] if names else []


def why_kept(session: Session, thing: Thing) -> str:
    """What stops it from being deleted, if anything does."""

    def has(*queries: Select[int]) -> bool:
        return any(session.scalar(query.limit(1)) for query in queries)

    if isinstance(thing, Railway):
        parts = (select(kind.id).filter_by(railway_id=thing.id) for kind in (BasicPlan, Incident))
        if has(*parts):
            return _("It has basic plans or incidents.")
        if has(select(PractitionerDepot.id).filter_by(railway_id=thing.id)):
            return _("Practitioners review for its depots.")
        version = current_version(session, thing.id)
        ruled = version and not is_untouched(version)
        return _("Its labour rules are kept on record.") if ruled else ""
    if isinstance(thing, Incident):
        if has(select(StoredCase.id).filter_by(incident_id=thing.id)):
            return _("It has cases of other planners.")
        return _("It has phases.") if has(select(Phase.id).filter_by(incident_id=thing.id)) else ""
    if isinstance(thing, BasicPlan) and has(select(Phase.id).filter_by(basic_plan_id=thing.id)):
        return _("It has phases.")
    if isinstance(thing, BasicPlan) and rosters_on(session, thing.id):
        return _("Rosters use it.")
    made = (select(kind.id).where(kind.case_id.in_(case_ids(thing))) for kind in (Run, StoredPlan))
    return _("It has runs or plans, which are kept on record.") if has(*made) else ""


def remove(session: Session, user: User, thing: Thing) -> None:
    hold(session, thing)
    name = thing.name
    if reason := why_kept(session, thing):
        raise BadInputError([Fault(name, reason)])
    try:
        with session.begin_nested():
            if isinstance(thing, Phase | BasicPlan):
                session.execute(delete(StoredCase).where(StoredCase.id.in_(case_ids(thing))))
            elif isinstance(thing, StoredCase):
                session.execute(delete(StoredCase).filter_by(root_id=thing.id))
            elif isinstance(thing, Railway):
                session.execute(delete(RuleVersion).filter_by(railway_id=thing.id))
            session.delete(thing)
    except IntegrityError:
        message = _("Other records refer to it. Archive it instead.")
        raise BadInputError([Fault(name, message)]) from None
    record(session, user, N_("Deleted for good"), name)
