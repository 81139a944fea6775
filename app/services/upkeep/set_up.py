"""The upload to a railway with no basic plan. A timetable among its tables becomes the first."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, only
from app.models import Railway, Upload, User
from app.services.railways.assembly import network_and_rules
from app.services.railways.locking import lock_to_change
from app.services.upkeep.basic_plans import add_basic_plan, as_basic_tables, read_basic
from app.services.upkeep.network import NETWORK
from app.services.upkeep.uploads import BASIC_PLAN_TABLES, RAILWAY_TABLES, basic_figures
from app.services.uploads.effects import Effects
from app.services.uploads.flow import Counts
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError, Fault
from solver.rules import RULES_TABLE
from solver.tables import Tables


def _railway(session: Session, upload: Upload) -> Railway:
    return found(session.get(Railway, upload.railway_id))


def _parts(tables: Tables) -> tuple[Tables, Tables]:
    """Those of the railway itself, and those of a basic plan."""
    basic = as_basic_tables(tables)
    return filled(only(tables, *RAILWAY_TABLES.layouts)), basic if TIMETABLE.name in basic else {}


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    own, basic = _parts(tables)
    if not (own or basic) and as_basic_tables(tables):
        raise BadInputError([Fault(", ".join(upload.names), _lacks_timetable())])
    counts = RAILWAY_TABLES.check(session, upload, own) if own or not basic else []
    if not basic:
        return counts
    network = network_and_rules(session, _railway(session, upload)) | only(own, *NETWORK)
    if session.get_one(User, upload.user_id).is_admin:
        network |= only(own, RULES_TABLE, LIMITS)
    return [*counts, *basic_figures(read_basic(network, basic))]


def _lacks_timetable() -> str:
    return _("Duties, legs and standby turns are used only together with their timetable.")


def _effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    own, basic = _parts(tables)
    assert RAILWAY_TABLES.effects
    effects = RAILWAY_TABLES.effects(session, upload, own | basic)
    if not basic:
        unused = dict.fromkeys(as_basic_tables(tables), _lacks_timetable())
        return replace(effects, unused={**effects.unused, **unused})
    note = _("The timetable becomes the railway’s first basic plan, for drivers on every day.")
    return replace(effects, notes=[note, *effects.notes])


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway, (own, basic) = _railway(session, upload), _parts(tables)
    lock_to_change(session, railway)
    if own:
        RAILWAY_TABLES.accept(session, user, upload, own)
        session.flush()
    if basic:
        add_basic_plan(session, user, railway, _("Basic plan"), basic)
    return railway.path


RAILWAY_SET_UP = replace(
    RAILWAY_TABLES,
    name="railway-set-up",
    layouts=(*RAILWAY_TABLES.layouts, *BASIC_PLAN_TABLES.layouts),
    check=_check,
    accept=_accept,
    effects=_effects,
)
