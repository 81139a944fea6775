"""Limits that read well, but under which a basic plan or a phase could not be planned."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import _, solver_text
from app.core.tables import digest_of, records
from app.models import Phase, Railway
from app.services.incidents.assembly import phase_tables
from app.services.railways.assembly import basic_tables
from app.services.railways.lookup import basic_plans_of, phases_of
from app.services.rules.agreement import Agreement
from app.services.rules.limits import Limits, as_tables
from app.services.rules.reading import contradictions
from app.services.upkeep.current_plans import ANY_DISTANCE, needs_distances
from solver import crew
from solver.crew.checking.limit_words import title
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.network import DEPOTS
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json

# The form has some twenty fields for each.
MOST_LIMITS = 200
_unknown: Recent[str] = Recent(16)


def limit_faults(
    session: Session, railway: Railway, agreement: Agreement, network: Tables | None = None
) -> dict[str, Fault]:
    """By limit, its first. The `table` is blank, or says for what alone the fault holds.

    The rules must be sound. `network` has tables that are to replace the railway's.
    """
    if extra := list(agreement.limits)[MOST_LIMITS:]:
        message = _("is one too many: a railway can have %(most)s limits", most=MOST_LIMITS)
        return {extra[0]: Fault("", message)}
    network = network or {}
    faults = contradictions(agreement, _depots(railway, network))
    for basic in basic_plans_of(session, railway) if needs_distances(agreement.limits) else ():
        own = _unmeasured(agreement.limits, basic_tables(session, basic) | network)
        faults = _of(_("Basic plan “%(name)s”", name=basic.name), own) | faults
    for phase in phases_of(session, railway) if agreement.limits else ():
        if phase.relaxed_rules or needs_distances(agreement.limits):
            relaxed = agreement.relaxed(phase.relaxed_rules, phase.relaxed_limits)
            own = phase_limit_faults(session, phase, relaxed, network)
            faults = _of(_("Phase “%(name)s”", name=phase.name), own) | faults
    return faults


def phase_limit_faults(
    session: Session, phase: Phase, relaxed: Agreement, network: Tables | None = None
) -> dict[str, Fault]:
    faults = contradictions(relaxed, _depots(phase.railway, network or {}))
    if not needs_distances(relaxed.limits):
        return faults
    return _unmeasured(relaxed.limits, phase_tables(session, phase) | (network or {})) | faults


def named_faults(limits: Limits, faults: dict[str, Fault]) -> list[Fault]:
    """For a list of faults, in which each must say whose it is."""
    names = {key: _("Limit “%(name)s”", name=solver_text(title(limits[key]))) for key in faults}
    return [
        replace(fault, table=": ".join(filter(None, (fault.table, names[key]))))
        for key, fault in faults.items()
    ]


def _depots(railway: Railway, network: Tables) -> set[str]:
    return {row["depot"] for row in records(from_json(railway.tables) | network, DEPOTS)}


def _of(owner: str, faults: dict[str, Fault]) -> dict[str, Fault]:
    return {key: replace(fault, table=owner) for key, fault in faults.items()}


def _unmeasured(limits: Limits, tables: Tables) -> dict[str, Fault]:
    probed = tables | as_tables(ANY_DISTANCE.values())

    def complaint() -> str:
        try:
            crew.read_case(probed)
        except BadInputError as error:
            own = (fault for fault in error.faults if fault.table == probed[LIMITS.name].source)
            return next((fault.message for fault in own), "")
        return ""

    message = _unknown.get(digest_of(probed), complaint)
    return {key: Fault("", message) for key, x in limits.items() if message and "km" in x.measures}
