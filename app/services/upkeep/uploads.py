"""The uploads of a railway: its own tables, and those of its basic plans."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, only
from app.models import BasicPlan, Railway, Upload, User
from app.services.planners.crew import CREW
from app.services.railways.assembly import network_and_rules
from app.services.railways.lookup import basic_duties_of, railway_tables
from app.services.upkeep import basic_plans, network
from app.services.upkeep.basic_plans import BasicReading, as_basic_tables, read_basic
from app.services.upkeep.impact import breach_figures
from app.services.uploads.flow import Counts, Purpose, optional
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.network import BASIC_DUTIES
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError, Fault
from solver.tables import Tables


def _railway(session: Session, upload: Upload) -> Railway:
    return found(session.get(Railway, upload.railway_id))


def _some(upload: Upload, tables: Tables) -> Tables:
    if not filled(tables):
        raise BadInputError([Fault(", ".join(upload.names), _("None of its tables has a row."))])
    return filled(tables)


def _check_network(session: Session, upload: Upload, tables: Tables) -> Counts:
    breaches = network.try_network(session, _railway(session, upload), _some(upload, tables))
    labels = (_("Stations"), _("Depots"), _("Zones"), _("Transfers"))
    given = only(filled(tables), *network.NETWORK)
    rows = [
        (label, len(given[layout.name].rows))
        for label, layout in zip(labels, network.NETWORK, strict=True)
        if layout.name in given
    ]
    return [*rows, *breach_figures(breaches)]


def _accept_network(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    network.save_network(session, user, railway, filled(tables))
    return railway.path


def _basic_figures(reading: BasicReading) -> Counts:
    legs: Counts = [(_("Legs"), reading.counts["legs"])]
    if reading.violations:
        legs.append((_("Rules that its legs break"), len(reading.violations)))
    return CREW.labelled(reading.counts) + legs


def _check_new_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    network = network_and_rules(session, _railway(session, upload))
    return _basic_figures(read_basic(network, as_basic_tables(tables)))


def _accept_new_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    return basic_plans.add_basic_plan(session, user, railway, tables=tables, **upload.fields).path


def _basic(session: Session, upload: Upload) -> BasicPlan:
    return found(session.get(BasicPlan, upload.fields["basic_plan"]))


def _check_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    basic = _basic(session, upload)
    reading, breaches = basic_plans.try_tables(session, basic, _some(upload, tables))
    figures = _basic_figures(reading)
    if lost := basic_duties_of(basic).keys() - reading.duties:
        figures.append((_("Duties that would go"), len(lost)))
    return [*figures, *breach_figures(breaches)]


def _accept_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    basic = _basic(session, upload)
    basic_plans.replace_tables(session, user, basic, tables)
    return basic.path


_DUTIES = replace(DUTIES, aliases=(*DUTIES.aliases, BASIC_DUTIES.name, "基本行路"))

RAILWAY_TABLES = Purpose(
    "railway-tables",
    layouts=optional(*network.NETWORK),
    check=_check_network,
    accept=_accept_network,
    known=railway_tables,
)
NEW_BASIC_PLAN = Purpose(
    "basic-plan",
    layouts=(TIMETABLE, _DUTIES, LEGS),
    check=_check_new_basic,
    accept=_accept_new_basic,
    known=railway_tables,
)
BASIC_PLAN_TABLES = Purpose(
    "basic-plan-tables",
    layouts=optional(TIMETABLE, _DUTIES, LEGS),
    check=_check_basic,
    accept=_accept_basic,
    known=railway_tables,
)
