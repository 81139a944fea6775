"""The uploads of a railway: its own tables, and those of its basic plans."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.accounts.models import User
from app.cases.tables import filled, only
from app.cases.uploads import Figures, count_figures
from app.i18n import _
from app.railways import basic_plans, changes
from app.railways.assembly import standing_tables
from app.railways.basic_plans import BasicReading, as_basic_tables, read_basic
from app.railways.impact import breach_figures
from app.railways.models import BasicPlan, Railway
from app.railways.service import basic_duties_of
from app.uploads.flow import Purpose, Upload
from app.web.requests import found
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.network import BASIC_DUTIES
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json
from solver.tables.reader import Layout


def optional(*layouts: Layout) -> tuple[Layout, ...]:
    return tuple(replace(layout, needed=False) for layout in layouts)


def _railway(session: Session, upload: Upload) -> Railway:
    return found(session.get(Railway, upload.railway_id))


def railway_tables(session: Session, upload: Upload) -> Tables:
    return from_json(_railway(session, upload).tables)


def _some(upload: Upload, tables: Tables) -> Tables:
    if not filled(tables):
        raise BadInputError([Fault(", ".join(upload.names), _("None of its tables has a row."))])
    return filled(tables)


def _check_network(session: Session, upload: Upload, tables: Tables) -> Figures:
    breaches = changes.try_network(session, _railway(session, upload), _some(upload, tables))
    labels = (_("Stations"), _("Depots"), _("Zones"), _("Transfers"))
    given = only(filled(tables), *changes.NETWORK)
    rows = [
        (label, len(given[layout.name].rows))
        for label, layout in zip(labels, changes.NETWORK, strict=True)
        if layout.name in given
    ]
    return [*rows, *breach_figures(breaches)]


def _accept_network(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    changes.save_network(session, user, railway, filled(tables))
    return railway.path


def _basic_figures(reading: BasicReading) -> Figures:
    legs: Figures = [(_("Legs"), reading.counts["legs"])]
    if reading.violations:
        legs.append((_("Rules that its legs break"), len(reading.violations)))
    return count_figures(reading.counts) + legs


def _check_new_basic(session: Session, upload: Upload, tables: Tables) -> Figures:
    standing = standing_tables(session, _railway(session, upload))
    return _basic_figures(read_basic(standing, as_basic_tables(tables)))


def _accept_new_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    return basic_plans.add_basic_plan(session, user, railway, tables=tables, **upload.fields).path


def _basic(session: Session, upload: Upload) -> BasicPlan:
    return found(session.get(BasicPlan, upload.fields["basic_plan"]))


def _check_basic(session: Session, upload: Upload, tables: Tables) -> Figures:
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
    layouts=optional(*changes.NETWORK),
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
