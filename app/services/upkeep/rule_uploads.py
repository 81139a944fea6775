"""The rules and limits tables of an upload to a railway, which make a version of its rules."""

from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, only
from app.models import Railway, Upload, User
from app.services.rules.agreement import Agreement
from app.services.rules.limits import identified
from app.services.rules.reading import read_limits_table, read_values
from app.services.rules.store import agreement_of, current_version
from app.services.upkeep import network
from app.services.upkeep.limit_checks import limit_faults, named_faults
from solver.crew.reading.limits import LIMITS
from solver.errors import BadInputError
from solver.rules import RULES_TABLE
from solver.tables import Tables

RULE_LAYOUTS = (RULES_TABLE, LIMITS)


@dataclass(frozen=True)
class UploadedRules:
    railway: Railway
    old: Agreement
    new: Agreement


def uploaded_rules(session: Session, upload: Upload, tables: Tables) -> UploadedRules | None:
    """None unless there is a table of rules or of limits, from someone who may change them.

    Each replaces its own part, and leaves the other.
    """
    given = filled(tables)
    if not only(given, *RULE_LAYOUTS) or not session.get_one(User, upload.user_id).is_admin:
        return None
    railway = found(session.get(Railway, upload.railway_id))
    depots = network.depots_with(railway, given)
    old = new = agreement_of(current_version(session, railway.id)).for_depots(depots)
    if RULES_TABLE.name in given:
        new = replace(new, values=read_values(given[RULES_TABLE.name], depots))
    if table := given.get(LIMITS.name):
        limits = read_limits_table(table, new.values, depots)
        new = replace(new, limits=identified(limits, old.limits))
    if faults := limit_faults(session, railway, new, only(given, *network.NETWORK)):
        named = zip(faults, named_faults(new.limits, faults), strict=True)
        raise BadInputError(
            replace(fault, table=f"{table.source}: {fault.table}", row=new.limits[key].row)
            if table
            else fault
            for key, fault in named
        )
    return UploadedRules(railway, old, new)


def refusals(tables: Tables) -> dict[str, str]:
    """By table, for someone who may not change them."""
    said = {
        RULES_TABLE.name: _(
            "The rules table is not used: only an admin may change the labour rules."
        ),
        LIMITS.name: _("The limits table is not used: only an admin may change the labour rules."),
    }
    return {name: text for name, text in said.items() if name in filled(tables)}
