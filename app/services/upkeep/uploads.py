"""The uploads of a railway: its own tables, and those of its basic plans."""

from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, only
from app.models import BasicPlan, Railway, Upload, User
from app.services.planners.crew import CREW
from app.services.railways.assembly import network_and_rules
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_duties_of, railway_tables
from app.services.rules.changes import changes
from app.services.rules.reading import read_values
from app.services.rules.store import current_version, lock_rules, save_version, values_of
from app.services.rules.values import Values, as_table, for_depots
from app.services.upkeep import basic_plans, dependants, network
from app.services.upkeep.basic_plans import BasicReading, as_basic_tables, read_basic
from app.services.upkeep.impact import breach_figures
from app.services.uploads.effects import Effects, replacements
from app.services.uploads.flow import Counts, Purpose, optional
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.network import BASIC_DUTIES, DEPOTS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError, Fault
from solver.rules import RULES_TABLE
from solver.tables import Tables, from_json, make_table


def _railway(session: Session, upload: Upload) -> Railway:
    return found(session.get(Railway, upload.railway_id))


def _some(upload: Upload, tables: Tables) -> Tables:
    if not filled(tables):
        raise BadInputError([Fault(", ".join(upload.names), _("None of its tables has a row."))])
    return filled(tables)


@dataclass(frozen=True)
class UploadedRules:
    railway: Railway
    old: Values
    new: Values


def uploaded_rules(session: Session, upload: Upload, tables: Tables) -> UploadedRules | None:
    """None unless there is a table of rules, from someone who may change them."""
    table = filled(tables).get(RULES_TABLE.name)
    if table is None or not session.get_one(User, upload.user_id).is_admin:
        return None
    railway = _railway(session, upload)
    depots = network.depots_with(railway, filled(tables))
    old = for_depots(values_of(current_version(session, railway.id)), depots)
    return UploadedRules(railway, old, read_values(table, depots))


def _rules_refused() -> str:
    return _("The rules table is not used: only an admin may change the labour rules.")


def _check_network(session: Session, upload: Upload, tables: Tables) -> Counts:
    given = only(_some(upload, tables), *network.NETWORK)
    breaches = network.try_network(session, _railway(session, upload), given) if given else []
    rules = uploaded_rules(session, upload, tables)
    if not (given or rules):
        raise BadInputError([Fault(tables[RULES_TABLE.name].source, _rules_refused())])
    sizes = {name: len(table.rows) for name, table in given.items()}
    if DEPOTS.name in given:
        sizes[DEPOTS.name] = len(network.depots_with(_railway(session, upload), given))
    rows = [(_(network.TITLES[name]), size) for name, size in sizes.items()]
    if rules:
        rows.append((_("Changed rules"), len(changes(rules.old, rules.new))))
    return [*rows, *breach_figures(breaches)]


def _network_effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    railway, given = _railway(session, upload), filled(tables)
    replaced = replacements(network.NETWORK, from_json(railway.tables), given)
    unused = {}
    if rules := uploaded_rules(session, upload, tables):
        old, new = ({RULES_TABLE.name: as_table(values)} for values in (rules.old, rules.new))
        kept_in = _("The rules become a new version, and the old one can be restored.")
        replaced += replacements([RULES_TABLE], old, new, kept_in)
    elif RULES_TABLE.name in given:
        unused[RULES_TABLE.name] = _rules_refused()
    notes = dependants.of_lost_depots(session, railway, given)
    return Effects(replaced, notes + dependants.of_strange_duties(session, railway, given), unused)


def _accept_network(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    lock_to_change(session, railway)
    if given := only(filled(tables), *network.NETWORK):
        network.save_network(session, user, railway, given)
    lock_rules(session, railway.id)
    if (rules := uploaded_rules(session, upload, tables)) and rules.new != rules.old:
        source = _("Uploaded in %(files)s", files=", ".join(upload.names))
        save_version(session, railway.id, rules.new, user, upload.fields.get("reason") or source)
    return railway.path


def basic_figures(reading: BasicReading) -> Counts:
    legs: Counts = [(_("Legs"), reading.counts["legs"])]
    if reading.violations:
        legs.append((_("Rules that its legs break"), len(reading.violations)))
    return CREW.labelled(reading.counts) + legs


def _check_new_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    network = network_and_rules(session, _railway(session, upload))
    return basic_figures(read_basic(network, as_basic_tables(tables)))


def _new_basic_effects(session: Session, upload: Upload, _tables: Tables) -> Effects:
    railway = _railway(session, upload)
    return Effects(notes=dependants.of_other_basic_plans(session, railway, upload.fields["crew"]))


def _accept_new_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    return basic_plans.add_basic_plan(session, user, railway, tables=tables, **upload.fields).path


def _basic(session: Session, upload: Upload) -> BasicPlan:
    return found(session.get(BasicPlan, upload.fields["basic_plan"]))


def _check_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    basic = _basic(session, upload)
    reading, breaches = basic_plans.try_tables(session, basic, _some(upload, tables))
    figures = basic_figures(reading)
    if lost := basic_duties_of(basic).keys() - reading.duties:
        figures.append((_("Duties that would go"), len(lost)))
    return [*figures, *breach_figures(breaches)]


def _basic_effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    basic, given = _basic(session, upload), as_basic_tables(tables)
    stored, notes = from_json(basic.tables), dependants.of_basic_plan(session, basic, given)
    if DUTIES.name in given and LEGS.name not in given and LEGS.name in stored:
        given[LEGS.name] = make_table(LEGS.name, LEGS.columns, ())
        notes.insert(0, _("New duties without legs remove the old legs, and so the duty chart."))
    return Effects(replacements(basic_plans.BASIC_LAYOUTS, stored, given), notes)


def _accept_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    basic = _basic(session, upload)
    basic_plans.replace_tables(session, user, basic, tables)
    return basic.path


_DUTIES = replace(DUTIES, aliases=(*DUTIES.aliases, BASIC_DUTIES.name, "基本行路"))

RAILWAY_TABLES = Purpose(
    "railway-tables",
    layouts=optional(*network.NETWORK, RULES_TABLE),
    check=_check_network,
    accept=_accept_network,
    effects=_network_effects,
    known=railway_tables,
)
NEW_BASIC_PLAN = Purpose(
    "basic-plan",
    layouts=(TIMETABLE, _DUTIES, LEGS, STANDBY),
    check=_check_new_basic,
    accept=_accept_new_basic,
    effects=_new_basic_effects,
    known=railway_tables,
)
BASIC_PLAN_TABLES = Purpose(
    "basic-plan-tables",
    layouts=optional(TIMETABLE, _DUTIES, LEGS, STANDBY),
    check=_check_basic,
    accept=_accept_basic,
    effects=_basic_effects,
    known=railway_tables,
)
