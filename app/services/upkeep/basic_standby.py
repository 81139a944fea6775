"""Changing a basic plan's standby turns alone. Unlike an upload, this can remove them all."""

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import filled, only
from app.models import BasicPlan, User
from app.services.audit.log import record
from app.services.railways.assembly import network_and_rules
from app.services.railways.locking import lock_to_change
from app.services.upkeep.basic_plans import read_basic, store_again
from app.services.upkeep.impact import Breach
from solver.crew.editing.misses import worsened
from solver.crew.reading.standby import STANDBY
from solver.tables import Tables, from_json, to_json


def try_standby(session: Session, basic: BasicPlan, tables: Tables) -> list[Breach]:
    """What its own legs would then break. Raise `BadInputError` with every fault."""
    network = network_and_rules(session, basic.railway)
    after = read_basic(network, _with(basic, tables)).violations
    before = read_basic(network, from_json(basic.tables)).violations if after else []
    owner, new = _("Basic plan “%(name)s”", name=basic.name), worsened(before, after)
    return [Breach(owner, basic.path, new)] if new else []


def save_standby(session: Session, user: User, basic: BasicPlan, tables: Tables) -> None:
    lock_to_change(session, basic)
    try_standby(session, basic, tables)
    if (changed := to_json(_with(basic, tables))) != basic.tables:
        basic.tables = changed
        store_again(session, user, basic)
        record(session, user, N_("Changed a basic plan’s standby turns"), basic.name, basic.path)


def _with(basic: BasicPlan, tables: Tables) -> Tables:
    return filled(from_json(basic.tables) | only(tables, STANDBY))
